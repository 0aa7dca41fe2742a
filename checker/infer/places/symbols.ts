/** A scope's names as they are seen from outside it. */
import {
  type Definition,
  isBinding,
  isDeclaration,
  isSynthetic,
} from "../../binding/definition.js";
import { bindingsIn, declarationsIn } from "../../binding/flow-state.js";
import { semanticIndex } from "../../binding/index.js";
import type { Place } from "../../binding/place.js";
import type { PythonFile } from "../../binding/python-file.js";
import type { Scope } from "../../binding/scope.js";
import { query2 } from "../../query/query.js";
import { isAssignableTo } from "../../relations/index.js";
import { NEVER, UNKNOWN } from "../../types/atoms.js";
import { classOfDefinition } from "../../types/classes.js";
import { found, type Lookup, LOOKUP_CYCLE, NOT_FOUND, Qualifier } from "../../types/lookup.js";
import type { ClassLiteral } from "../../types/model.js";
import { union } from "../../types/union.js";
import { type Live, liveIn } from "../flow/live.js";
import { isReachable } from "../flow/reachability.js";
import { starImportedSymbol } from "../imports/star.js";
import { type Admits, definitionsIn, lookUpBindings, lookUpDeclarations } from "./combine.js";

function bindingsAtEnd(scope: Scope, place: Place): readonly Live[] {
  return liveIn(bindingsIn(scope.exit.slots, place));
}

function declarationsAtEnd(scope: Scope, place: Place): readonly Live[] {
  return liveIn(declarationsIn(scope.exit.slots, place));
}

function ownPlace(scope: Scope, name: string): Place | undefined {
  const place = scope.places.get(name);
  return place && !place.isGlobal && !place.isNonlocal ? place : undefined;
}

export function bindingAtEnd(scope: Scope, name: string, admits?: Admits): Lookup {
  const place = ownPlace(scope, name);
  const live = place && bindingsAtEnd(scope, place);
  return live?.length ? lookUpBindings(live, admits) : NOT_FOUND;
}

export function declarationAtEnd(scope: Scope, name: string, admits?: Admits): Lookup {
  const place = ownPlace(scope, name);
  const declared = place?.isDeclared && lookUpDeclarations(declarationsAtEnd(scope, place), admits);
  return declared && declared.type ? found(declared.type, declared) : NOT_FOUND;
}

/** A declaration wins. Where there may be none, the values count too. */
function declaredOrBound(declaration: Lookup, lookUpBinding: () => Lookup): Lookup {
  const { type: declared, qualifiers } = declaration;
  if (!declared) return lookUpBinding();
  const isBare =
    declared === UNKNOWN && (qualifiers & (Qualifier.Final | Qualifier.ClassVar)) !== 0;
  if (!isBare && !declaration.possiblyUndefined) return declaration;
  const binding = lookUpBinding();
  if (!binding.type) return found(declared, { ...declaration, possiblyUndefined: false });
  const isSame =
    binding.type === declared ||
    (declared !== UNKNOWN &&
      isAssignableTo(binding.type, declared) &&
      isAssignableTo(declared, binding.type));
  const type = isSame
    ? declared
    : isBare && qualifiers & Qualifier.Final
      ? binding.type
      : union(isBare ? [declared, binding.type] : [binding.type, declared]);
  return found(type, { ...declaration, possiblyUndefined: binding.possiblyUndefined });
}

export function admittedSymbolAtEnd(scope: Scope, name: string, admits?: Admits): Lookup {
  const lookup = declaredOrBound(declarationAtEnd(scope, name, admits), () =>
    bindingAtEnd(scope, name, admits),
  );
  const { definition } = lookup;
  return definition && !isReachable(definition.reachability) ? found(NEVER) : lookup;
}

const memoisedSymbolAtEnd = query2(
  (scope: Scope, name: string) => admittedSymbolAtEnd(scope, name),
  LOOKUP_CYCLE,
);

export function symbolAtEnd(scope: Scope, name: string): Lookup {
  return scope.places.get(name) ? memoisedSymbolAtEnd(scope, name) : NOT_FOUND;
}

export function symbolsAtEnd(
  scope: Scope,
): readonly { name: string; declaration: Lookup; binding: Lookup }[] {
  const startOf = (place: Place): number => (place.definitions[0] ?? place.bindings[0]).node.start;
  return scope.places
    .symbols()
    .filter((place) => place.definitions.length + place.bindings.length > 0)
    .sort((left, right) => startOf(left) - startOf(right))
    .map(({ name }) => ({
      name,
      declaration: declarationAtEnd(scope, name),
      binding: bindingAtEnd(scope, name),
    }))
    .filter(({ declaration, binding }) => declaration.type ?? binding.type);
}

function takesEffect(definition: Definition): boolean {
  return (
    isReachable(definition.reachability) &&
    (definition.kind !== "star-import" || starImportedSymbol(definition).type !== undefined)
  );
}

/** The reachable ones among `definitions`, as if each of them came straight to the point of use. */
export function asLive(definitions: readonly Definition[]): Live[] {
  return definitions.filter(takesEffect).map((definition, order) => ({
    source: { kind: "defined", id: definition.id, order, definition, isDeclaration: false },
    path: undefined,
  }));
}

/** Every value that the place is ever given, which is what a deferred annotation sees. */
export function bindingAnywhere(place: Place): Lookup {
  const live = asLive(place.bindings);
  const lookup = live.length > 0 ? lookUpBindings(live) : NOT_FOUND;
  return lookup.definition ? lookup : NOT_FOUND;
}

/** The name as a nested function sees it, which may run at any time. It is taken to be bound. */
export const symbolAnywhere: (scope: Scope, name: string) => Lookup = query2(
  (scope: Scope, name: string): Lookup => {
    const place = scope.places.get(name);
    if (!place) return NOT_FOUND;
    const declared = lookUpDeclarations(asLive(place.definitions.filter(isDeclaration)));
    const possiblyUndefined =
      declared.type !== undefined &&
      place.bindings.some((binding) => !isDeclaration(binding)) &&
      declarationsAtEnd(scope, place).some(({ source }) => source.kind !== "defined");
    const declaration = declared.type
      ? found(declared.type, { ...declared, possiblyUndefined })
      : NOT_FOUND;
    return declaredOrBound(declaration, () => bindingAnywhere(place));
  },
  LOOKUP_CYCLE,
);

export function reachableDefinitions(scope: Scope, name: string): readonly Definition[] {
  return scope.places.get(name)?.definitions.filter(takesEffect) ?? [];
}

export function bindingsBefore(definition: Definition): readonly Definition[] {
  return definitionsIn(liveIn(definition.shadows)).filter(
    (earlier) => !isSynthetic(earlier) && isBinding(earlier),
  );
}

/** Infers nothing, so that the classes which inference itself needs can be found first. */
export function topLevelClass(file: PythonFile, name: string): ClassLiteral | undefined {
  const scope = semanticIndex(file).moduleScope;
  const place = scope.places.get(name);
  const definition = place && definitionsIn(bindingsAtEnd(scope, place)).at(-1);
  if (definition?.kind === "class") return classOfDefinition(definition);
  if (definition?.kind === "star-import") return topLevelClass(definition.importedFile, name);
  if (definition?.kind !== "import-from") return undefined;
  const { module, level } = definition.statement;
  const source = file.resolveImportedFile(module?.text, level);
  return source && source !== file ? topLevelClass(source, definition.node.name.text) : undefined;
}
