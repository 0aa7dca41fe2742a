import type { FlowState, Snapshot } from "./flow-state.js";
import { implies, UNREACHABLE } from "./formula.js";

/** A `try` or `with` statement whose body is being bound. */
export interface Frame {
  /** The states in which an exception may reach it. */
  readonly raised: Snapshot[];
  /** No exception gets past it. */
  readonly catchesAll: boolean;
  /** It is a `with` statement, which sees an exception only after the `finally` clauses within it. */
  readonly isManager: boolean;
  /** For a `finally` clause: the states that `return`, `raise`, `break` and `continue` leave in. */
  readonly jumps: Snapshot[] | undefined;
}

/** Follows the ways in which control leaves a block early. */
export class ExitTracker {
  readonly frames: Frame[] = [];
  /** Some operation of the scope can raise. */
  canRaise = false;

  constructor(private readonly flow: FlowState) {}

  /** Binds a block, and gives the exits that it takes. */
  watch(
    options: { catchesAll?: boolean; hasFinally?: boolean; isManager?: boolean },
    bindBlock: () => void,
  ): Frame {
    const jumps = options.hasFinally ? [] : undefined;
    const { catchesAll = false, isManager = false } = options;
    const frame: Frame = { raised: [], catchesAll, isManager, jumps };
    this.frames.push(frame);
    bindBlock();
    this.frames.pop();
    return frame;
  }

  /** The operation at this point can raise. */
  mayRaise(): void {
    const { frames, flow } = this;
    if (flow.reachability === UNREACHABLE) return;
    this.canRaise = true;
    if (frames.length === 0) return;
    const snapshot = flow.snapshot();
    let awaitsCleanup = false;
    for (let at = frames.length - 1; at >= 0; at--) {
      const { raised, catchesAll, isManager, jumps } = frames[at];
      awaitsCleanup ||= jumps !== undefined;
      if (isManager && awaitsCleanup) continue;
      const last = raised.at(-1);
      const isKnown =
        last?.slots === snapshot.slots && implies(snapshot.reachability, last.reachability);
      if (!isKnown) raised.push(snapshot);
      if (catchesAll) return;
    }
  }

  /** Control leaves through the nearest `finally` clause, among the frames from `outermost` on. */
  jump(outermost = 0): void {
    for (let at = this.frames.length - 1; at >= outermost; at--) {
      const { jumps } = this.frames[at];
      if (jumps) return void jumps.push(this.flow.snapshot());
    }
  }
}
