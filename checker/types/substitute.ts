import type { Definition } from "../binding/definition.js";
import { sameItems } from "../query/intern.js";
import { query2 } from "../query/query.js";
import { UNKNOWN } from "./atoms.js";
import { classOfInstance } from "./classes.js";
import { genericContext, mergeContexts, typeArgumentOf } from "./generics.js";
import {
  collectTypeVars,
  mapChildren,
  mapSignatureParts,
  mapSignatures,
  mapType,
  type TypeMapping,
} from "./mapper.js";
import { isGradual, materializeArgument } from "./materialize.js";
import {
  type GenericContext,
  Holds,
  type Materialization,
  type Specialization,
  type Type,
  type TypeVarType,
  type Variance,
} from "./model.js";
import {
  gradualSignature,
  type Parameter,
  paramSpecOf,
  type Signature,
  updateSignature,
} from "./signature.js";
import { spreadOut } from "./spread-parameters.js";
import { exactTupleOf } from "./tuples.js";
import { isSelf, isTypeVarTuple, updateTypeVar } from "./typevars.js";

/** The replacement for a variable, or undefined to keep it. For `P.args`, it is asked about `P`. */
export type Substitution = (variable: TypeVarType, variance: Variance) => Type | undefined;

class Substituter implements TypeMapping {
  readonly interest = Holds.TypeVar | Holds.Lazy;
  readonly entersFunctions = true;

  constructor(
    private readonly replace: Substitution,
    readonly followsVariance = false,
  ) {}

  visit(type: Type, variance: Variance): Type | undefined {
    // A top-level function has no outer variables, and its own are for its callers to solve.
    if (
      type.kind === "function" &&
      !type.mappedSignatures &&
      type.definition.scope.kind === "module"
    )
      return type;
    if (type.kind !== "typevar") return undefined;
    const value = this.replace(type.component ? type.identity : type, variance);
    if (!value) return this.withMappedBound(type);
    if (!type.component) return value;
    return value.kind === "typevar" ? updateTypeVar(value, { component: type.component }) : UNKNOWN;
  }

  /** The bound of `Self` mentions its class's variables. */
  private withMappedBound(variable: TypeVarType): TypeVarType {
    const upper = variable.bounds?.upper;
    const mapped = upper && mapType(upper, this);
    return mapped === upper
      ? variable
      : updateTypeVar(variable, { bounds: { upper: mapped, constraints: undefined } });
  }

  visitSignature(original: Signature, variance: Variance): readonly Signature[] {
    const paramSpec = paramSpecOf(original);
    const value = paramSpec && this.replace(paramSpec, variance);
    const isExpanded = value !== undefined && value.kind !== "typevar";
    const own = isExpanded
      ? updateSignature(original, { parameters: original.parameters.slice(0, -2) })
      : original;
    const mapped = mapSignatureParts(own, this, variance);
    const context = this.remainingContext(original.context);
    if (mapped === original && context === original.context) return [original];
    const parameters = spreadVariadic(own.parameters, mapped.parameters);
    if (!isExpanded) return [updateSignature(mapped, { parameters, context })];
    const tails =
      value.kind === "callable"
        ? value.signatures
        : [gradualSignature(UNKNOWN, value.kind === "dynamic" ? value : UNKNOWN)];
    return tails.map((tail) =>
      updateSignature(mapped, {
        parameters: [...parameters, ...tail.parameters],
        form: tail.form,
        context: mergeContexts(context, tail.context),
        definition: mapped.definition ?? tail.definition,
      }),
    );
  }

  /** A variable that was given a value is no longer the signature's to solve; a renamed one is. */
  private remainingContext(context: GenericContext | undefined): GenericContext | undefined {
    if (!context) return undefined;
    const remaining: TypeVarType[] = [];
    for (const variable of context.variables) {
      const value = this.replace(variable, "covariant");
      if (!value) {
        remaining.push(this.withMappedBound(variable));
        continue;
      }
      const renamed = isTypeVarTuple(variable) ? (exactTupleOf(value)?.variable ?? value) : value;
      const isCopy =
        renamed.kind === "typevar" &&
        renamed.declaration === variable.declaration &&
        renamed.binder === variable.binder;
      if (isCopy) remaining.push(renamed);
    }
    return sameItems(remaining, context.variables) ? context : genericContext(remaining);
  }
}

/** Turns `*args: *Ts` into positional parameters once `Ts` has a value. */
function spreadVariadic(
  before: readonly Parameter[],
  after: readonly Parameter[],
): readonly Parameter[] {
  const at = before.findIndex((param) => param.kind === "variadic" && param.unpacked);
  return at < 0 || before[at].type === after[at].type ? after : spreadOut(after);
}

export function substitute(type: Type, replace: Substitution): Type {
  return type.flags & (Holds.TypeVar | Holds.Lazy) ? mapType(type, new Substituter(replace)) : type;
}

/** Like `substitute`, and tells `replace` the true variance of each position. */
export function substituteByVariance(type: Type, replace: Substitution): Type {
  return mapType(type, new Substituter(replace, true));
}

export function substituteSignatures(
  signatures: readonly Signature[],
  replace: Substitution,
): readonly Signature[] {
  return mapSignatures(signatures, new Substituter(replace));
}

/** Specializes a member of `Top[C[X]]` or `Bottom[C[X]]`. */
class MaterializingSubstituter extends Substituter {
  constructor(
    private readonly spec: Specialization,
    private readonly side: Materialization,
  ) {
    super((variable, variance) => {
      const argument = typeArgumentOf(spec, variable);
      return argument && materializeArgument(argument, side, variance, variable);
    }, true);
  }

  /** An invariant position keeps its gradual argument, so the type around it takes the mark. */
  override visit(type: Type, variance: Variance): Type | undefined {
    if (variance === "invariant" || !classOfInstance(type)) return super.visit(type, variance);
    const mapped = mapChildren(type, this, variance);
    const usesGradualArgument = collectTypeVars(type).some((variable) =>
      isGradual(typeArgumentOf(this.spec, variable) ?? variable),
    );
    return usesGradualArgument ? materializeArgument(mapped, this.side, variance) : mapped;
  }
}

function substituterFor(spec: Specialization): Substituter {
  return spec.materialization
    ? new MaterializingSubstituter(spec, spec.materialization)
    : new Substituter((variable) => typeArgumentOf(spec, variable));
}

const specialized = query2(
  (type: Type, spec: Specialization) => mapType(type, substituterFor(spec)),
  { initial: (type) => type },
);

export function specialize(type: Type, spec: Specialization | undefined): Type {
  return spec && type.flags & (Holds.TypeVar | Holds.Lazy) ? specialized(type, spec) : type;
}

/** Replaces `Self`: that of `binder` if one is given, and otherwise any. */
export function bindSelf(type: Type, selfType: Type, binder?: Definition): Type {
  if (!(type.flags & Holds.Self)) return type;
  return substitute(type, (variable) =>
    isSelf(variable) && (!binder || variable.binder === binder) ? selfType : undefined,
  );
}
