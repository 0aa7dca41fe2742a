import type { Predicate } from "../../binding/formula.js";
import type { Narrowed } from "../../binding/place-state.js";
import { query2 } from "../../query/query.js";
import { defineTable, isLocal, type Keyed, newId } from "../../query/store.js";
import { DIVERGENT, NEVER } from "../../types/atoms.js";
import type { Type } from "../../types/model.js";
import { TYPE_CYCLE } from "../../types/recursion.js";
import { narrowByExpression, narrowByPattern } from "../narrow/index.js";
import { eitherOutcome } from "../narrow/sets.js";

/** The conditions between a binding and a later point. Undefined stands for none. Interned. */
export type Path = Step | Fork | undefined;

interface Step extends Keyed {
  readonly kind: "step";
  readonly parent: Path;
  readonly depth: number;
  readonly place: string;
  readonly predicate: Predicate;
  readonly isPositive: boolean;
  /** Rises with the order in which the tests are bound. */
  readonly rank: number;
}
interface Fork extends Keyed {
  readonly kind: "fork";
  /** What all the options start with. */
  readonly parent: Path;
  readonly depth: number;
  readonly options: readonly (Step | Fork)[];
}

const internedSteps = defineTable<Narrowed, Map<Path, Step>>();
const internedForks = defineTable<string, Fork>();

function depthOf(path: Path): number {
  return path?.depth ?? 0;
}

export function extendPath(parent: Path, state: Narrowed): Path {
  const table = internedSteps(isLocal(state));
  let byParent = table.get(state);
  if (!byParent) table.set(state, (byParent = new Map()));
  let step = byParent.get(parent);
  if (!step) {
    const { predicate, isPositive } = state;
    const id = newId(isLocal(state));
    const depth = depthOf(parent) + 1;
    step = {
      kind: "step",
      id,
      parent,
      depth,
      place: state.place.name,
      predicate,
      isPositive,
      rank: state.id,
    };
    byParent.set(parent, step);
  }
  return step;
}

/** Any one of the paths. Both outcomes of a test cancel out, and a path absorbs its extensions. */
export function anyPath(paths: readonly Path[]): Path {
  if (paths.every((path) => path === paths[0])) return paths[0];
  const open = cancelOutcomes(
    paths.flatMap((path) => (path?.kind === "fork" ? path.options : path)),
  );
  if (open.includes(undefined)) return undefined;
  const all = new Set(open as (Step | Fork)[]);
  const shallowest = Math.min(...open.map(depthOf));
  const options = [...all].filter((path) => !extendsAny(path, all, shallowest));
  if (options.length === 1) return options[0];

  const table = internedForks(isLocal(options[0]));
  const key = options.map(({ id }) => id).join();
  let fork = table.get(key);
  if (!fork) {
    const parent = options.reduce<Path>(commonStart, options[0]);
    const id = newId(isLocal(options[0]));
    table.set(key, (fork = { kind: "fork", id, parent, depth: depthOf(parent) + 1, options }));
  }
  return fork;
}

function cancelOutcomes(paths: readonly Path[]): Path[] {
  const kept: (Path | null)[] = [];
  const positions = new Map<Predicate, number[]>();
  const add = (path: Path, at: number): void => {
    while (path?.kind === "step") {
      const step: Step = path;
      const opposite = positions.get(step.predicate)?.find((position) => {
        const other = kept[position];
        return (
          other?.kind === "step" &&
          other.predicate === step.predicate &&
          other.parent === step.parent &&
          other.isPositive !== step.isPositive
        );
      });
      if (opposite === undefined) {
        positions.set(step.predicate, [...(positions.get(step.predicate) ?? []), at]);
        break;
      }
      kept[Math.max(at, opposite)] = null;
      at = Math.min(at, opposite);
      path = step.parent;
    }
    kept[at] = path;
  };
  paths.forEach(add);
  return kept.filter((path) => path !== null);
}

function extendsAny(path: Step | Fork, others: ReadonlySet<Path>, shallowest: number): boolean {
  for (let start = path.parent; start && start.depth >= shallowest; start = start.parent)
    if (others.has(start)) return true;
  return false;
}

function commonStart(left: Path, right: Path): Path {
  while (left !== right) {
    if (depthOf(left) >= depthOf(right)) left = left?.parent;
    else right = right?.parent;
  }
  return left;
}

export function narrowAlong(path: Path, type: Type): Type {
  return path && type !== NEVER && type !== DIVERGENT ? narrowedType(path, type) : type;
}

const narrowedType: (path: Step | Fork, type: Type) => Type = query2(
  (path: Step | Fork, type: Type): Type => {
    if (path.kind === "fork")
      return eitherOutcome(narrowAlong(path.parent, type), typesOfOptions(path.options, type));
    return applyStep(path, narrowAlong(path.parent, type));
  },
  TYPE_CYCLE,
);

/** Past this many options, a fork is not searched for conditions that it can do without. */
const MAX_SIMPLIFIED_OPTIONS = 32;

function rankOf(path: Step | Fork): number {
  return path.kind === "step" ? path.rank : Math.max(...path.options.map(rankOf));
}

/**
 * The members of the union come in ty's order: an option whose latest test succeeded stands before
 * the options with earlier tests, and one whose test failed stands after them. `A or (not A and B)`
 * is read as `A or B`.
 */
function typesOfOptions(options: readonly (Step | Fork)[], type: Type): Type[] {
  const types: Type[] = [];
  const earlier: (Step | Fork)[] = [];
  for (const option of options.toSorted((left, right) => rankOf(left) - rankOf(right))) {
    const standsAlone =
      option.kind === "step" &&
      option.parent !== undefined &&
      options.length <= MAX_SIMPLIFIED_OPTIONS &&
      anyPath([...earlier, option.parent]) === undefined;
    const narrowed = standsAlone ? applyStep(option, type) : narrowAlong(option, type);
    if (option.kind === "step" && option.isPositive) types.unshift(narrowed);
    else types.push(narrowed);
    earlier.push(option);
  }
  return types;
}

function applyStep({ predicate, isPositive, place }: Step, type: Type): Type {
  if (type === NEVER) return type;
  if (predicate.kind === "truthy")
    return narrowByExpression(predicate.test, isPositive, place, type);
  if (predicate.kind === "matches")
    return narrowByPattern(predicate.pattern, isPositive, place, type);
  return type;
}
