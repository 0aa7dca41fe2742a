import type { Predicate } from "../../binding/formula.js";
import type { Narrowed } from "../../binding/place-state.js";
import { query2 } from "../../query/query.js";
import { defineTable, isLocal, type Keyed, newId } from "../../query/store.js";
import { DIVERGENT, NEVER } from "../../types/atoms.js";
import type { Type } from "../../types/model.js";
import { TYPE_CYCLE } from "../../types/recursion.js";
import { union } from "../../types/union.js";
import { narrowByExpression, narrowByPattern } from "../narrow/index.js";

/** The conditions between a binding and a later point. Undefined stands for none. Interned. */
export type Path = Step | Fork | undefined;

interface Step extends Keyed {
  readonly kind: "step";
  readonly parent: Path;
  readonly depth: number;
  readonly place: string;
  readonly predicate: Predicate;
  readonly isPositive: boolean;
}
interface Fork extends Keyed {
  readonly kind: "fork";
  /** What all the options start with. */
  readonly parent: Path;
  readonly depth: number;
  readonly options: readonly (Step | Fork)[];
}

const internedPaths = defineTable<string, Step | Fork>();

function depthOf(path: Path): number {
  return path?.depth ?? 0;
}

export function extendPath(parent: Path, state: Narrowed): Path {
  const table = internedPaths(isLocal(state));
  const key = `${state.id}<${parent?.id}`;
  let step = table.get(key);
  if (!step) {
    const { predicate, isPositive } = state;
    const id = newId(isLocal(state));
    const depth = depthOf(parent) + 1;
    step = { kind: "step", id, parent, depth, place: state.place.name, predicate, isPositive };
    table.set(key, step);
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

  const table = internedPaths(isLocal(options[0]));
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
    if (path.kind === "fork") return union(path.options.map((option) => narrowAlong(option, type)));
    const { predicate, isPositive, place } = path;
    const before = narrowAlong(path.parent, type);
    if (before === NEVER) return before;
    if (predicate.kind === "truthy")
      return narrowByExpression(predicate.test, isPositive, place, before);
    if (predicate.kind === "matches")
      return narrowByPattern(predicate.pattern, isPositive, place, before);
    return before;
  },
  TYPE_CYCLE,
);
