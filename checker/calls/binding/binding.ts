import { UNKNOWN } from "../../types/atoms.js";
import type { Type, TypeVarType } from "../../types/model.js";
import { indexOfVariable } from "../../types/generics.js";
import type { Signature } from "../../types/signature.js";
import type { Argument } from "../arguments.js";
import type { Solution } from "../solver/solve.js";
import type { BindingError } from "./errors.js";
import type { Slot } from "./matching.js";

/** The outcome of passing arguments to one signature. */
export class Binding {
  readonly errors: BindingError[] = [];
  /** The type of the value in each slot. */
  readonly actuals: Type[] = [];
  /** Each contextual argument, and then the expected type under which it was inferred. */
  private readonly contexts: (Argument | Type | undefined)[] = [];
  solution: Solution = [];
  returnType: Type;
  /** The call that the arguments for a ParamSpec make. */
  forwarded: Binding | undefined = undefined;

  constructor(
    readonly signature: Signature,
    readonly slots: readonly Slot[],
  ) {
    this.returnType = signature.returnType;
  }

  setContext(arg: Argument, expected: Type | undefined): void {
    this.contexts.push(arg, expected);
  }

  takeContextsOf(other: Binding): void {
    this.contexts.push(...other.contexts);
  }

  /** The expected type under which the argument was last inferred. */
  contextOf(arg: Argument): Type | undefined {
    const at = this.contexts.lastIndexOf(arg);
    return at < 0 ? undefined : (this.contexts[at + 1] as Type | undefined);
  }

  valueOf(variable: TypeVarType): Type | undefined {
    const { context } = this.signature;
    return context && this.solution[indexOfVariable(context, variable)];
  }

  /** The first slot of a parameter, given by its position or name. */
  private slotIndex(parameter: number | string): number {
    const { parameters } = this.signature;
    return this.slots.findIndex((slot) =>
      typeof parameter === "number"
        ? slot.parameterIndex === parameter
        : parameters[slot.parameterIndex].name === parameter,
    );
  }

  /** The type passed for a parameter; undefined if it was left to its default. */
  typeFor(parameter: number | string): Type | undefined {
    const at = this.slotIndex(parameter);
    return at < 0 ? undefined : (this.actuals[at] ?? UNKNOWN);
  }

  argumentFor(parameter: number | string): Argument | undefined {
    return this.slots[this.slotIndex(parameter)]?.arg;
  }
}
