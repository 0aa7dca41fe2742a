import { aliasValueOf } from "./aliases.js";
import { callableType, signaturesOf } from "./callables.js";
import { Decorated } from "./decorator-data.js";
import { intersection } from "./intersection.js";
import { knownClassOfInstance, knownInstance } from "./known-classes.js";
import { isLiteral, literalFallback } from "./literals.js";
import { mapChildren, mapType, type TypeMapping } from "./mapper.js";
import { annotatedInstanceOf } from "./meta.js";
import type { AliasType, CallableForm, FunctionType, Type, Variance } from "./model.js";

function callableFormOf({ decorators }: FunctionType): CallableForm {
  if (decorators & Decorated.StaticMethod) return "staticmethod";
  return decorators & Decorated.ClassMethod ? "classmethod" : "function";
}

class Promotion implements TypeMapping {
  readonly interest = undefined;
  readonly followsVariance = true;
  private readonly entered = new Set<Type>();
  private tuples: Map<Type, Type> | undefined = undefined;

  visit(type: Type, variance: Variance): Type | undefined {
    if (type.kind === "bound-method" || type.kind === "property") return type;
    // Widening anywhere but in a covariant position would not give a supertype.
    if (variance === "invariant") return type;
    if (type.kind === "alias") return this.throughAlias(type, variance);
    if (variance === "contravariant") return undefined;
    if (isLiteral(type) || type.kind === "literal-string")
      return type.promotable ? literalFallback(type) : type;
    switch (type.kind) {
      case "function":
        return this.once(type, () =>
          mapChildren(callableType(signaturesOf(type), callableFormOf(type)), this, variance),
        );
      case "intersection":
        return intersection(type.positive.map((member) => mapType(member, this, variance)));
      case "instance": {
        const known = knownClassOfInstance(type);
        if (known === "tuple") return this.tuple(type);
        return known === "float" || known === "complex" ? annotatedInstanceOf(type.cls) : undefined;
      }
      case "known-object":
        if (type.object.form === "range") return knownInstance("range");
        return type.object.form === "partial" ? undefined : type;
      case "generic-alias":
      case "subclass-of":
      case "type-form":
      case "type-guard":
        return type;
      default:
        return undefined;
    }
  }

  /** After `b = (a, a)` and `c = (b, b)`, the same tuple is met again and again. */
  private tuple(type: Type): Type {
    let promoted = (this.tuples ??= new Map<Type, Type>()).get(type);
    if (!promoted) this.tuples.set(type, (promoted = mapChildren(type, this, "covariant")));
    return promoted;
  }

  /** An alias stays unless its value changes. */
  private throughAlias(alias: AliasType, variance: Variance): Type {
    if (
      [...this.entered].some(
        (outer) => outer.kind === "alias" && outer.definition === alias.definition,
      )
    )
      return alias;
    return this.once(alias, () => {
      const value = aliasValueOf(alias);
      const promoted = mapType(value, this, variance);
      return promoted === value ? alias : promoted;
    });
  }

  private once(type: Type, work: () => Type): Type {
    if (this.entered.has(type)) return type;
    this.entered.add(type);
    const result = work();
    this.entered.delete(type);
    return result;
  }
}

/**
 * The type that a user most likely means for a value that goes into a mutable place: inferred
 * literals become their class, functions their callable type, `float*` becomes `float`, and
 * negations are dropped.
 */
export function promote(type: Type): Type {
  if (isLiteral(type)) return type.promotable ? literalFallback(type) : type;
  return mapType(type, new Promotion());
}
