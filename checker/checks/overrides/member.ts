import type { Definition, FunctionDefinition } from "../../binding/definition.js";
import type { Span } from "../../diagnostics/diagnostic.js";
import { spanOf } from "../../diagnostics/diagnostic.js";
import { undecoratedFunction } from "../../infer/functions/index.js";
import { reachableDefinitions } from "../../infer/places/index.js";
import { mroOf, ownClassMember, ownInstanceMember } from "../../members/index.js";
import { identitySpecialized, isClassType, originOf } from "../../types/classes.js";
import { Decorated } from "../../types/decorator-data.js";
import type { Lookup } from "../../types/lookup.js";
import type { ClassLiteral, ClassType, FunctionType } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";

/** A name as one class defines it. */
export interface Member {
  readonly name: string;
  /** As the class being checked inherits from it. */
  readonly owner: ClassType;
  readonly cls: ClassLiteral;
  /** None if the member is synthesized. */
  readonly definitions: readonly Definition[];
  readonly lookup: Lookup;
}

export function memberIn(owner: ClassType, name: string): Member | undefined {
  const cls = originOf(owner);
  const { origin } = cls;
  const place = origin.kind === "statement" ? origin.body.places.get(name) : undefined;
  const definitions =
    origin.kind === "statement" && place?.isLocal ? reachableDefinitions(origin.body, name) : [];
  let lookup = ownClassMember(owner, name);
  if (!lookup.type && definitions.length > 0) lookup = ownInstanceMember(owner, name);
  return lookup.type || definitions.length > 0
    ? { name, owner, cls, definitions, lookup }
    : undefined;
}

/** The definitions of a name in the bases of a class, nearest first. */
export function inheritedMembers(cls: ClassLiteral, name: string): Member[] {
  return mroOf(identitySpecialized(cls))
    .slice(1)
    .flatMap((base) => (isClassType(base) && memberIn(base, name)) || []);
}

export function functionsOf({ definitions }: Member): FunctionType[] {
  return definitions.flatMap((each) =>
    each.kind === "function" ? [undecoratedFunction(each)] : [],
  );
}

export function hasDecorator(fn: FunctionType, decorator: keyof typeof Decorated): boolean {
  return (fn.decorators & Decorated[decorator]) !== 0;
}

/** The first `def` of the member, after the overloads that lead up to it. */
export function firstFunctionGroup(functions: readonly FunctionType[]): FunctionType[] {
  const implementation = functions.findIndex((fn) => !hasDecorator(fn, "Overload"));
  return implementation < 0 ? [...functions] : functions.slice(0, implementation + 1);
}

export function decoratorSpan(fn: FunctionType, known: string): Span | undefined {
  const definition = fn.definition as FunctionDefinition;
  const decorator = fn.node.decorators.find(({ expression }) => {
    const type = semantics.typeInDefinition(definition, expression);
    return type.kind === "function" && type.known === known;
  });
  return decorator && spanOf(definition.file.source, decorator);
}

/** The base's name, with its module where it is also the name of the class being checked. */
export function baseNameFor(cls: ClassLiteral, base: ClassLiteral): string {
  return cls.name === base.name && base.file.moduleName
    ? `${base.file.moduleName}.${base.name}`
    : base.name;
}
