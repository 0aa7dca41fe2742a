/** From the definitions that reach a point to one lookup. */
import type { Definition } from "../../binding/definition.js";
import { DIVERGENT, NEVER } from "../../types/atoms.js";
import { Decorated } from "../../types/decorator-data.js";
import { found, type Lookup, NOT_FOUND } from "../../types/lookup.js";
import type { FunctionType, Type } from "../../types/model.js";
import { union } from "../../types/union.js";
import type { Defined } from "../../binding/place-state.js";
import { query } from "../../query/query.js";
import { TYPE_CYCLE } from "../../types/recursion.js";
import type { Group, Live } from "../flow/live.js";
import { anyPath, narrowAlong, type Path } from "../flow/narrowing-paths.js";
import { annotationOf, valueOf } from "./definition-types.js";
import { contributesValue } from "./synthetic.js";

export type Admits = (definition: Definition) => boolean;

export function definitionsIn(live: readonly Live[]): Definition[] {
  const definitions = new Set<Definition>();
  const seen = new Set<Group>();
  const collect = ({ source }: Live): void => {
    if (source.kind !== "defined") return;
    if (!("members" in source)) return void definitions.add(source.definition);
    if (!seen.has(source)) source.members.forEach(collect);
    seen.add(source);
  };
  live.forEach(collect);
  return [...definitions];
}

/** The type that a binding has when it arrives. */
export function arrivingType(source: Defined | Group, path: Path): Type {
  return narrowAlong(path, "members" in source ? typeOfGroup(source) : valueOf(source.definition));
}

const typeOfGroup: (group: Group) => Type = query(
  (group: Group) => lookUpBindings(group.members).type ?? NEVER,
  TYPE_CYCLE,
);

/** The conditions that hold where the place is not bound. They narrow whatever it falls back to. */
export function unboundPath(live: readonly Live[]): Path {
  return anyPath(live.filter(({ source }) => source.kind !== "defined").map(({ path }) => path));
}

export function lookUpBindings(live: readonly Live[], admits?: Admits): Lookup {
  if (live.length === 0) return found(DIVERGENT);
  const types: Type[] = [];
  let possiblyUndefined = false;
  let first: Definition | undefined;
  for (let at = 0; at < live.length; at++) {
    const { source, path } = live[at];
    if (source.kind !== "defined" || (admits && !admits(source.definition))) {
      possiblyUndefined = true;
    } else if ("members" in source || contributesValue(source.definition)) {
      first ??= source.definition;
      types.push(arrivingType(source, path));
    }
  }
  if (types.length === 0) return possiblyUndefined ? NOT_FOUND : found(NEVER);
  return found(unionOfDefinitions(types), { possiblyUndefined, definition: first });
}

/** Whether the other is a `def` of the same name in the same scope, not a function that was assigned to the name. */
function isSameFunction({ definition }: FunctionType, other: Type | undefined): boolean {
  return other?.kind === "function" && other.definition.place === definition.place;
}

/** The overloads of a function are one value with its implementation, or with the last of them. */
function unionOfDefinitions(types: readonly Type[]): Type {
  if (types.length === 1) return types[0];
  const isSuperseded = (type: Type, at: number): boolean =>
    type.kind === "function" &&
    (type.decorators & Decorated.Overload) !== 0 &&
    isSameFunction(type, types[at + 1]);
  return union(types.filter((type, at) => !isSuperseded(type, at)));
}

export interface Declared extends Lookup {
  readonly declarations: readonly Definition[];
  /** What each of them declares. */
  readonly types: readonly Type[];
}

const UNDECLARED: Declared = { ...NOT_FOUND, declarations: [], types: [] };

export function lookUpDeclarations(live: readonly Live[], admits?: Admits): Declared {
  const types: Type[] = [];
  const declarations: Definition[] = [];
  let qualifiers = 0;
  let possiblyUndefined = false;
  for (const { source } of live) {
    const isAdmitted = source.kind === "defined" && (!admits || admits(source.definition));
    const annotation = isAdmitted ? annotationOf(source.definition) : undefined;
    if (!isAdmitted || !annotation) {
      possiblyUndefined = true;
      continue;
    }
    declarations.push(source.definition);
    types.push(annotation.type);
    qualifiers |= annotation.qualifiers;
  }
  if (types.length === 0) return UNDECLARED;
  return {
    type: unionOfDefinitions(types),
    possiblyUndefined,
    declared: true,
    qualifiers,
    definition: declarations[0],
    declarations,
    types,
  };
}
