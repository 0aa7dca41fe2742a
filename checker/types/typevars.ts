import type { Definition } from "../binding/definition.js";
import { interner, key } from "../query/intern.js";
import { ANY } from "./atoms.js";
import { knownInstance, objectType } from "./known-classes.js";
import { materialize } from "./materialize.js";
import {
  flagsOf,
  Holds,
  type Type,
  type TypeVarBounds,
  type TypeVarDeclaration,
  type TypeVarType,
} from "./model.js";
import { semantics } from "./semantics.js";
import { union } from "./union.js";

export const NO_BOUNDS: TypeVarBounds = { upper: undefined, constraints: undefined };

const internDeclaration = interner<TypeVarDeclaration>();
const internVariable = interner<TypeVarType>();

export function typeVarDeclaration(parts: Omit<TypeVarDeclaration, "id">): TypeVarDeclaration {
  const { name, varKind, style, definition, variance } = parts;
  return internDeclaration(
    key().ref(definition).tag(name).tag(varKind).tag(style).tag(variance),
    (id) => ({ id, name, varKind, style, definition, variance }),
  );
}

type TypeVarParts = Pick<
  TypeVarType,
  "declaration" | "binder" | "freshness" | "component" | "bounds"
>;

function typeVarOf({
  declaration,
  binder,
  freshness,
  component,
  bounds,
}: TypeVarParts): TypeVarType {
  const parts = key().ref(declaration).ref(binder).tag(freshness).tag(component);
  if (bounds) parts.ref(bounds.upper).refs(bounds.constraints ?? []);
  return internVariable(parts, (id) => {
    const own = declaration.varKind === "Self" ? Holds.TypeVar | Holds.Self : Holds.TypeVar;
    // Dynamic parts of a bound do not make the variable itself gradual.
    const flags = own | (flagsOf([bounds?.upper]) & Holds.Divergent);
    const variable = {
      kind: "typevar" as const,
      id,
      flags,
      declaration,
      binder,
      freshness,
      component,
      bounds,
      identity: undefined as never as TypeVarType,
    };
    variable.identity =
      component || bounds
        ? typeVarOf({ declaration, binder, freshness, component: undefined, bounds: undefined })
        : variable;
    return variable;
  });
}

export function boundTypeVar(
  declaration: TypeVarDeclaration,
  binder: Definition | undefined,
): TypeVarType {
  return typeVarOf({ declaration, binder, freshness: 0, component: undefined, bounds: undefined });
}

export function updateTypeVar(variable: TypeVarType, changes: Partial<TypeVarParts>): TypeVarType {
  return typeVarOf({ ...variable, ...changes });
}

/** A variable for a synthesized signature. */
export function syntheticTypeVar(name: string, upper?: Type): TypeVarType {
  const declaration = typeVarDeclaration({
    name,
    varKind: "TypeVar",
    style: "synthetic",
    definition: undefined,
    variance: "invariant",
  });
  return updateTypeVar(boundTypeVar(declaration, undefined), {
    bounds: upper && { upper, constraints: undefined },
  });
}

/** `Self@binder` within the class defined by `owner`, whose own instance type is `upper`. */
export function selfTypeVar(
  owner: Definition | undefined,
  binder: Definition | undefined,
  upper: Type,
): TypeVarType {
  const declaration = typeVarDeclaration({
    name: "Self",
    varKind: "Self",
    style: "synthetic",
    definition: owner,
    variance: "invariant",
  });
  return typeVarOf({
    declaration,
    binder,
    freshness: 0,
    component: undefined,
    bounds: { upper, constraints: undefined },
  });
}

/** `P.args` is some tuple, and `P.kwargs` some dict with string keys. */
function componentBound(component: "args" | "kwargs"): Type {
  if (component === "args") return knownInstance("tuple", [objectType()]);
  return materialize(knownInstance("dict", [knownInstance("str"), ANY]), "top");
}

export function boundsOf(variable: TypeVarType): TypeVarBounds {
  if (variable.component)
    return { upper: componentBound(variable.component), constraints: undefined };
  return (
    variable.bounds ??
    (variable.declaration.style === "synthetic"
      ? NO_BOUNDS
      : semantics.declaredBounds(variable.declaration))
  );
}

/** The bound, the union of the constraints, or `object`. */
export function upperBoundOf(variable: TypeVarType): Type {
  const { upper, constraints } = boundsOf(variable);
  return upper ?? (constraints ? union(constraints) : objectType());
}

export function isSelf(type: Type): boolean {
  return type.kind === "typevar" && type.declaration.varKind === "Self";
}

/** `P` itself, not `P.args` or `P.kwargs`. */
export function isParamSpec(type: Type): boolean {
  return type.kind === "typevar" && type.declaration.varKind === "ParamSpec" && !type.component;
}

export function isTypeVarTuple(type: Type | undefined): boolean {
  return type?.kind === "typevar" && type.declaration.varKind === "TypeVarTuple";
}
