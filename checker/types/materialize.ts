import { aliasType } from "./aliases.js";
import { NEVER } from "./atoms.js";
import { genericAlias, nominalInstanceOf } from "./classes.js";
import { specialization } from "./generics.js";
import { objectType } from "./known-classes.js";
import { mapClass, mapSignatureParts, mapType, type TypeMapping } from "./mapper.js";
import { type ClassType, Holds, type Materialization, type Type, type Variance } from "./model.js";
import { semantics } from "./semantics.js";
import { isVariadic, type Signature, updateSignature, variadicPair } from "./signature.js";
import { materializedProtocol, materializedTypedDict } from "./structural.js";
import { composeVariance } from "./variance.js";

export function oppositeMaterialization(side: Materialization): Materialization {
  return side === "top" ? "bottom" : "top";
}

class Materializer implements TypeMapping {
  readonly interest = Holds.Dynamic | Holds.Lazy;
  readonly followsVariance = true;

  constructor(private readonly side: Materialization) {}

  private sideAt(variance: Variance): Materialization {
    return variance === "contravariant" ? oppositeMaterialization(this.side) : this.side;
  }

  visit(type: Type, variance: Variance): Type | undefined {
    switch (type.kind) {
      case "dynamic":
        return this.sideAt(variance) === "top" ? objectType() : NEVER;
      case "alias":
        return aliasType(
          type.name,
          type.definition,
          type.specialization,
          type.materialization ?? this.sideAt(variance),
        );
      case "instance":
        return nominalInstanceOf(this.materializeClass(type.cls, variance));
      case "generic-alias":
        return this.materializeClass(type, variance);
      case "protocol":
        return (
          type.cls &&
          materializedProtocol(this.materializeClass(type.cls, variance), type.materialization)
        );
      case "typed-dict":
        return (
          type.cls &&
          materializedTypedDict(this.materializeClass(type.cls, variance), type.materialization)
        );
      case "function":
      case "bound-method":
      case "property":
      case "known-object":
        return type;
      default:
        return undefined;
    }
  }

  /** No type stands for every `list[X]`, so a gradual invariant argument marks the specialization. */
  private materializeClass(cls: ClassType, variance: Variance): ClassType {
    if (cls.kind === "class" || cls.specialization.tuple) return mapClass(cls, this, variance);
    const spec = cls.specialization;
    if (spec.materialization) return cls;
    let isMarked = false;
    const types = spec.types.map((type, at) => {
      const own = semantics.varianceOf(spec.context.variables[at]);
      if (own === "bivariant") return materialize(type, "top");
      const mapped = mapType(
        type,
        this,
        composeVariance(variance, own === "invariant" ? "covariant" : own),
      );
      if (own !== "invariant") return mapped;
      isMarked ||= mapped !== type;
      return type;
    });
    return genericAlias(
      cls.origin,
      specialization(spec.context, types, undefined, isMarked ? this.sideAt(variance) : undefined),
    );
  }

  visitSignature(original: Signature, variance: Variance): readonly Signature[] {
    const mapped = mapSignatureParts(original, this, variance);
    if (original.form !== "gradual") return [mapped];
    const parameters = [
      ...mapped.parameters.filter((param) => !isVariadic(param)),
      ...variadicPair(objectType()),
    ];
    return [
      updateSignature(mapped, {
        parameters,
        form: this.sideAt(variance) === "top" ? "top" : "standard",
      }),
    ];
  }
}

const MATERIALIZERS = { top: new Materializer("top"), bottom: new Materializer("bottom") };

/** The widest or the narrowest fully static type that a gradual type can stand for. */
export function materialize(type: Type, side: Materialization): Type {
  return mapType(type, MATERIALIZERS[side]);
}

/** An argument of `Top[C[X]]` or `Bottom[C[X]]`, where a member uses it with this variance. */
export function materializeArgument(
  argument: Type,
  side: Materialization,
  variance: Variance,
): Type {
  return variance === "invariant" ? argument : mapType(argument, MATERIALIZERS[side], variance);
}
