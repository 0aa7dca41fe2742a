/** Python's rules for finding a name: its own scope, the functions around it, the module, builtins. */
import type { Definition } from "../../binding/definition.js";
import { bindingsIn } from "../../binding/flow-state.js";
import type { Place } from "../../binding/place.js";
import { originOf, UNBOUND } from "../../binding/place-state.js";
import type { Scope } from "../../binding/scope.js";
import type { Use } from "../../binding/semantic-index.js";
import { memo2 } from "../../query/memo.js";
import { NEVER } from "../../types/atoms.js";
import {
  found,
  type Lookup,
  mapLookup,
  NOT_FOUND,
  orFallBack,
  unionOfLookups,
} from "../../types/lookup.js";
import { type Live, liveIn } from "../flow/live.js";
import { narrowAlong } from "../flow/narrowing-paths.js";
import { isReachable } from "../flow/reachability.js";
import { definitionsIn, lookUpBindings, unboundPath } from "./combine.js";
import { builtinSymbol, classCell, implicitClassName, implicitGlobal } from "./implicit-names.js";
import { asLive, bindingAnywhere, symbolAnywhere } from "./symbols.js";

interface Search {
  readonly name: string;
  /** Where the name is written. */
  readonly scope: Scope;
  readonly isDeferred: boolean;
  /** Collects the definitions that were found, if the caller wants them. */
  readonly definitions: Definition[] | undefined;
}

/** Without `use`, the name resolves as in a deferred annotation. */
export function resolveName(
  scope: Scope,
  name: string,
  use: Use | undefined,
  definitions?: Definition[],
): Lookup {
  if (!use)
    return definitions
      ? resolveDeferred(scope, name, definitions)
      : rememberedDeferred(scope, name);
  const search: Search = { name, scope, isDeferred: false, definitions };
  const isDead = !isReachable(use.reachability);
  if (isDead && originOf(use.state) !== UNBOUND) return found(NEVER);
  const lookup =
    use.state === UNBOUND
      ? beyondScope(search, use.place)
      : boundOr(search, liveIn(use.state), () => beyondScope(search, use.place));
  // Where control never comes, no variable has a value. Builtins and `reveal_type` are left.
  const isVariable =
    isDead && lookup.definition?.file === scope.file && search.name !== "reveal_type";
  return isVariable ? found(NEVER) : lookup;
}

function resolveDeferred(scope: Scope, name: string, definitions?: Definition[]): Lookup {
  const search: Search = { name, scope, isDeferred: true, definitions };
  const place = scope.places.get(name);
  if (place) definitions?.push(...definitionsIn(asLive(place.bindings)));
  return orFallBack(place ? bindingAnywhere(place) : NOT_FOUND, () => beyondScope(search, place));
}

/** The annotations of a scope use the same few names again and again. */
const rememberedDeferred = memo2((scope: Scope, name: string) => resolveDeferred(scope, name));

function boundOr(search: Search, live: readonly Live[], fallback: () => Lookup): Lookup {
  search.definitions?.push(...definitionsIn(live));
  return orFallBack(lookUpBindings(live), () => narrowedAsUnbound(live, fallback()));
}

function narrowedAsUnbound(live: readonly Live[], lookup: Lookup): Lookup {
  const path = lookup.type && unboundPath(live);
  return path ? mapLookup(lookup, (type) => narrowAlong(path, type)) : lookup;
}

function beyondScope(search: Search, place: Place | undefined): Lookup {
  const { scope, name } = search;
  if (scope.kind === "module") return beyondModule(search);
  if (place?.isLocal && scope.isFunctionLike) return NOT_FOUND;
  if (name.startsWith("__") && !place?.isGlobal) {
    const implicit =
      scope.kind === "class"
        ? implicitClassName(scope, name)
        : name === "__class__"
          ? classCell(scope)
          : NOT_FOUND;
    if (implicit.type) return implicit;
  }
  // A class body that binds a name itself looks for it in the module, not in a function around it.
  const skipsFunctions = place !== undefined && (place.isGlobal || place.isLocal);
  const outer = inParentOf(search, scope, !search.isDeferred, skipsFunctions);
  return place?.isLocal && outer.type
    ? found(outer.type, { ...outer, possiblyUndefined: false })
    : outer;
}

/** `isEager` holds as long as every scope that was left runs where it stands. */
function inParentOf(search: Search, inner: Scope, isEager: boolean, isGlobal: boolean): Lookup {
  const { name } = search;
  const scope = inner.parent;
  if (!scope) return beyondModule(search);
  isEager &&= inner.isEager;
  const place = scope.places.get(name);
  if (!place || (isGlobal && scope.parent && !place.isGlobal))
    return inParentOf(search, scope, isEager, isGlobal);
  const further = (): Lookup => inParentOf(search, scope, isEager, isGlobal || place.isGlobal);
  const atEntry = (): readonly Live[] => liveIn(bindingsIn(inner.entry.slots, place));

  if (scope.kind === "class" && !seesClassBody(search.scope, scope)) {
    const outer = inParentOf(search, scope, isEager, isGlobal);
    const stillHolds = isEager || (!search.isDeferred && !place.isLocal && isStable(scope, name));
    return stillHolds ? narrowedAsUnbound(lastUnbound(atEntry()), outer) : outer;
  }
  const endsHere = place.isLocal && scope.isFunctionLike;
  if (isEager) return boundOr(search, atEntry(), endsHere ? (): Lookup => NOT_FOUND : further);
  if (scope.isFunctionLike && !place.isLocal) {
    const outer = further();
    return search.isDeferred || !isStable(scope, name)
      ? outer
      : narrowedAsUnbound(atEntry(), outer);
  }
  if (endsHere && !search.isDeferred) {
    const captured = capturedBindings(search, inner, place);
    if (captured) return captured;
  }
  const anywhere = symbolAnywhere(scope, name);
  search.definitions?.push(...definitionsIn(asLive(place.bindings)));
  if (endsHere || (anywhere.type && place.isLocal)) return anywhere;
  // Only a `global` statement or unreachable code defines it, so it may still be the builtin.
  const builtin = further();
  if (builtin.type) return unionOfLookups([anywhere, builtin].filter(({ type }) => type));
  // A function that uses what only another platform defines is meant for that platform.
  const isForElsewhere = !scope.parent && place.bindings.some(({ kind }) => kind !== "star-import");
  return anywhere.type || !isForElsewhere ? anywhere : found(NEVER);
}

/** What a class body had learnt of an outer variable before it bound the same name itself. */
function lastUnbound(live: readonly Live[]): readonly Live[] {
  const first = live.at(0)?.source;
  return first?.kind === "defined" ? lastUnbound(liveIn(first.definition.shadows)) : live;
}

function seesClassBody(from: Scope, classBody: Scope): boolean {
  return from.isAnnotation && (from.parent === classBody || from.outer === classBody);
}

/** The free variable belongs to a function that assigns it once, so conditions on it keep holding. */
function isStable(from: Scope, name: string): boolean {
  for (let scope = from; scope.parent; scope = scope.parent) {
    const place = scope.isFunctionLike ? scope.places.get(name) : undefined;
    if (place?.isGlobal || place?.isReassigned) return false;
    if (place?.isLocal) return true;
  }
  return false;
}

/** A closure sees the variable as it is where the closure is made, and whatever it is given later. */
function capturedBindings(search: Search, closure: Scope, place: Place): Lookup | undefined {
  if (place.bindings.some((binding) => binding.kind === "nested-bindings" && !binding.isEager))
    return undefined;
  const atEntry = liveIn(bindingsIn(closure.entry.slots, place));
  const current = atEntry.filter(({ source }) => source.kind === "defined");
  const later = place.bindings.filter((binding) => binding.id > closure.id);
  if (
    later.length === 0 &&
    atEntry.length > 0 &&
    atEntry.every(({ source }) => source.kind === "deleted")
  )
    return NOT_FOUND;
  if (current.length === 0) return undefined;
  const live = [...current, ...asLive(later)];
  search.definitions?.push(...definitionsIn(live));
  return lookUpBindings(live);
}

function beyondModule({ scope: { file }, name }: Search): Lookup {
  return orFallBack(implicitGlobal(file, name), () => builtinSymbol(file, name));
}
