import type { Definition } from "../binding/definition.js";
import { query } from "../query/query.js";
import { aliasType } from "./aliases.js";
import { NEVER } from "./atoms.js";
import { genericAlias, nominalInstanceOf } from "./classes.js";
import { specialization } from "./generics.js";
import { intersection } from "./intersection.js";
import { objectType } from "./known-classes.js";
import { mapClass, mapSignatureParts, mapType, type TypeMapping } from "./mapper.js";
import {
  type ClassType,
  Holds,
  type Materialization,
  type ProtocolType,
  type Type,
  type TypedDictType,
  type TypeVarType,
  type Variance,
} from "./model.js";
import { semantics } from "./semantics.js";
import { type Signature, updateSignature, variadicPair } from "./signature.js";
import { materializedProtocol, materializedTypedDict } from "./structural.js";
import { boundsOf, isSelf, updateTypeVar } from "./typevars.js";
import { union } from "./union.js";
import { argumentVarianceOf, composeVariance } from "./variance.js";

export function oppositeMaterialization(side: Materialization): Materialization {
  return side === "top" ? "bottom" : "top";
}

/** Only a higher layer can see the members of a protocol. `checker/wiring` supplies this. */
export const structures = {} as {
  hasGradualMember(type: ProtocolType): boolean;
};

class Materializer implements TypeMapping {
  readonly interest: number | undefined;
  readonly followsVariance = true;

  /** `entersFunctions`: also look into signatures, bounds and members, which forces their inference. */
  constructor(
    private readonly side: Materialization,
    readonly entersFunctions: boolean,
  ) {
    this.interest = entersFunctions ? undefined : Holds.Dynamic | Holds.Lazy;
  }

  private sideAt(variance: Variance): Materialization {
    return variance === "contravariant" ? oppositeMaterialization(this.side) : this.side;
  }

  visit(type: Type, variance: Variance): Type | undefined {
    switch (type.kind) {
      case "dynamic":
        return this.sideAt(variance) === "top" ? objectType() : NEVER;
      case "alias":
        if (!isGradual(type)) return type;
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
      case "typed-dict":
        return type.cls && this.materializeStructure(type, type.cls, variance);
      case "typevar":
        return this.materializeBounds(type, variance);
      case "property":
      case "known-object":
        return type;
      default:
        return undefined;
    }
  }

  /** The mark goes on the type as a whole, so that members are read and written by their own variance. */
  private materializeStructure(
    type: ProtocolType | TypedDictType,
    given: ClassType,
    variance: Variance,
  ): Type {
    if (type.materialization) return type;
    const cls = this.materializeClass(given, variance);
    const make = type.kind === "protocol" ? materializedProtocol : materializedTypedDict;
    const plain = make(unmarked(cls), undefined);
    const isMarked =
      plain.cls !== cls ||
      (this.entersFunctions && plain.kind === "protocol" && structures.hasGradualMember(plain));
    return isMarked ? make(plain.cls!, this.sideAt(variance)) : plain;
  }

  private materializeBounds(variable: TypeVarType, variance: Variance): Type {
    if (!this.entersFunctions || isSelf(variable) || variable.component) return variable;
    const { upper, constraints } = boundsOf(variable);
    if (!(constraints ?? (upper ? [upper] : [])).some(isGradual)) return variable;
    const map = (type: Type): Type => materialize(type, this.sideAt(variance));
    return updateTypeVar(variable, {
      bounds: { upper: upper && map(upper), constraints: constraints?.map(map) },
    });
  }

  /** No type stands for every `list[X]`, so a gradual invariant argument marks the specialization. */
  private materializeClass(cls: ClassType, variance: Variance): ClassType {
    if (cls.kind === "class" || cls.specialization.tuple) return mapClass(cls, this, variance);
    const spec = cls.specialization;
    if (spec.materialization) return cls;
    let isMarked = false;
    const types = spec.types.map((type, at) => {
      if (this.interest !== undefined && !(type.flags & this.interest)) return type;
      const variable = spec.context.variables[at];
      const own = argumentVarianceOf(variable);
      if (own !== "invariant" && !isGradual(type))
        return mapType(type, this, composeVariance(variance, own));
      if (own !== "invariant" && !boundsOf(variable).constraints)
        return materializeWithin(type, this.sideAt(composeVariance(variance, own)), variable);
      isMarked ||= isGradual(type);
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
    const parameters = variadicPair(objectType());
    return [
      updateSignature(mapped, {
        parameters,
        form: this.sideAt(variance) === "top" ? "top" : "standard",
      }),
    ];
  }
}

function unmarked(cls: ClassType): ClassType {
  if (cls.kind === "class" || !cls.specialization.materialization) return cls;
  return genericAlias(
    cls.origin,
    specialization(cls.specialization.context, cls.specialization.types),
  );
}

const SHALLOW = { top: new Materializer("top", false), bottom: new Materializer("bottom", false) };
const DEEP = { top: new Materializer("top", true), bottom: new Materializer("bottom", true) };

/** The widest or the narrowest fully static type that a gradual type can stand for. */
export function materialize(type: Type, side: Materialization): Type {
  return mapType(type, SHALLOW[side]);
}

/** Also materializes the members of protocols, the signatures of functions and the bounds of variables. */
export function materializeDeeply(type: Type, side: Materialization): Type {
  return mapType(type, DEEP[side]);
}

/** A bound may mention its own class, as in `class Node[T: Node[Any]]`. It is then unfolded once. */
const widestBound: (bound: Type) => Type = query((bound: Type) => materialize(bound, "top"), {
  initial: () => objectType(),
  equals: () => true,
});

/** Materializes a type argument, which stays within the bound or constraints of its parameter. */
export function materializeWithin(
  argument: Type,
  side: Materialization,
  variable: TypeVarType,
): Type {
  if (!isGradual(argument)) return argument;
  const plain = materialize(argument, side);
  const { upper, constraints } = boundsOf(variable);
  if (upper && side === "top") return intersection([plain, widestBound(upper)]);
  if (!constraints) return plain;
  const possible = constraints
    .filter(
      (each) =>
        semantics.isAssignableTo(each, argument) && semantics.isAssignableTo(argument, each),
    )
    .map((each) => materialize(each, side));
  if (possible.length === 0) return plain;
  return side === "top" ? union(possible) : intersection(possible);
}

/** An argument of `Top[C[X]]` or `Bottom[C[X]]`, where a member uses it with this variance. */
export function materializeArgument(
  argument: Type,
  side: Materialization,
  variance: Variance,
  variable?: TypeVarType,
): Type {
  if (variance === "invariant") return argument;
  const own = variance === "contravariant" ? oppositeMaterialization(side) : side;
  return variable ? materializeWithin(argument, own, variable) : materialize(argument, own);
}

/** By the declared value, as expanding `A[T] = T | A[list[T]]` for each argument would never end. */
const isGradualAlias: (alias: Definition) => boolean = query(
  (alias: Definition) => isGradual(semantics.aliasValue(alias)),
  { initial: () => false },
);

/** Whether the type has more than one materialization. */
export function isGradual(type: Type): boolean {
  let found = false;
  const finder: TypeMapping = {
    interest: Holds.Dynamic | Holds.Lazy,
    visit(each) {
      if (each.kind === "dynamic") found = true;
      else if (each.kind === "callable")
        found ||= each.signatures.some(({ form }) => form === "gradual");
      else if (each.kind === "alias" && !each.materialization)
        found ||= isGradualAlias(each.definition);
      return found || isMaterialized(each) ? each : undefined;
    },
  };
  mapType(type, finder);
  return found;
}

function isMaterialized(type: Type): boolean {
  if ("materialization" in type && type.materialization) return true;
  const cls = type.kind === "generic-alias" ? type : "cls" in type ? type.cls : undefined;
  return cls?.kind === "generic-alias" && cls.specialization.materialization !== undefined;
}
