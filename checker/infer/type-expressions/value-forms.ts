import type { Definition } from "../../binding/definition.js";
import { memberOf, metaclassOf, mroOf } from "../../members/index.js";
import type * as ast from "../../syntax/ast.js";
import { TODO, UNKNOWN } from "../../types/atoms.js";
import { classOfInstance, genericAlias } from "../../types/classes.js";
import { Mode } from "../../types/inference-context.js";
import { isNone } from "../../types/known-classes.js";
import { asKnownObject, knownObject } from "../../types/known-objects.js";
import type { ClassLiteral, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { specialForm, type SpecialFormName } from "../../types/special-forms.js";
import { tupleClassOf } from "../../types/tuples.js";
import { union } from "../../types/union.js";
import type { Inference } from "../context.js";
import { evaluateGenericBase } from "./generic-bases.js";
import { isLegacyAlias, typeFromValue } from "./names.js";
import { Accept, argumentsOf, inferAsValue, inferStray, reportForm } from "./position.js";
import { evaluateLegacyAlias, evaluateSpecialForm, evaluateTypeOf } from "./special-forms.js";
import { specializeAlias, specializeImplicitAlias } from "./subscripts.js";
import { evaluateTupleShape } from "./tuples.js";
import { evaluateSpecialization } from "./type-arguments.js";

/** The assignment being inferred, if its value is shaped like a type: it then binds type variables. */
function implicitAliasOf({ definition }: Inference): Definition | undefined {
  if (definition?.kind !== "assignment" || definition.node.kind !== "Name") return undefined;
  const { kind } = definition.statement.value;
  return kind === "Subscript" || kind === "BinOp" ? definition : undefined;
}

/** Runs `work` on the parts of a value expression that spell types. */
export function asTypeExpression<T>(cx: Inference, work: () => T): T {
  const { flags, binder } = cx.mode;
  return cx.within(
    { flags: flags | Mode.InTypeExpression, binder: binder ?? implicitAliasOf(cx) },
    work,
  );
}

/** The object that `list[int]`, `Literal[1]` and the like make. Undefined for an ordinary subscript. */
export function inferTypeSubscriptValue(
  cx: Inference,
  expr: ast.Subscript,
  valueType: Type,
): Type | undefined {
  if (valueType.kind === "class" && isFullySpecializedSubclass(valueType)) {
    inferStray(cx, expr.slice);
    cx.report(
      "not-subscriptable",
      expr,
      `Cannot specialize non-generic class \`${valueType.name}\``,
    );
    return UNKNOWN;
  }
  if (!isTypeConstructor(valueType)) return undefined;
  return asTypeExpression(cx, () => subscriptValue(cx, expr, valueType));
}

/** `class Names(Box[str])` inherits `Generic.__class_getitem__`, which refuses every argument. */
function isFullySpecializedSubclass(cls: ClassLiteral): boolean {
  return (
    !semantics.genericContextOf(cls) &&
    mroOf(cls).includes(specialForm("Generic")) &&
    !memberOf(cls, "__class_getitem__").type &&
    !memberOf(metaclassOf(cls), "__getitem__").type
  );
}

function isTypeConstructor(value: Type): boolean {
  switch (value.kind) {
    case "class":
      return value.known === "type" || semantics.genericContextOf(value) !== undefined;
    case "generic-alias":
      return true;
    case "special-form":
      return value.name !== "Any" && value.name !== "NamedTuple";
    case "known-object": {
      const { form } = value.object;
      return (
        form !== "sentinel" &&
        form !== "newtype" &&
        form !== "string-annotation" &&
        typeFromValue(value) !== undefined
      );
    }
    case "union":
      return value.members.every(isTypeConstructor);
    default:
      return false;
  }
}

function subscriptValue(cx: Inference, expr: ast.Subscript, value: Type): Type {
  if (value.kind === "class") return classSubscriptValue(cx, expr, value);
  if (value.kind === "special-form") return formSubscriptValue(cx, expr, value.name);
  if (value.kind === "union")
    return union(
      value.members.map((member, at) =>
        subscriptValue(at === 0 ? cx : cx.speculate(), expr, member),
      ),
    );
  const alias = asKnownObject(value, "alias")?.type;
  if (!alias || alias.specialization) return specializeImplicitAlias(cx, expr, value, value);
  const type = specializeAlias(cx, expr, alias, "subscript");
  return type.kind === "alias" ? knownObject({ form: "alias", type }) : type;
}

function classSubscriptValue(cx: Inference, expr: ast.Subscript, cls: ClassLiteral): Type {
  if (cls.known === "tuple") return tupleClassOf(evaluateTupleShape(cx, expr)) ?? UNKNOWN;
  if (cls.known === "type") return knownObject({ form: "type-of", type: evaluateTypeOf(cx, expr) });
  return genericAlias(cls, evaluateSpecialization(cx, expr, semantics.genericContextOf(cls)!, cls));
}

/** `Union[X]` is `X` itself. A tuple that is computed at runtime gives a union of unknown members. */
function soleUnionArgument(cx: Inference, { slice }: ast.Subscript): Type | undefined {
  if (slice.kind === "Tuple" || slice.kind === "StringLiteral" || slice.kind === "Starred")
    return undefined;
  const trial = cx.speculate();
  const value = inferAsValue(trial, slice);
  const isComputed = value.kind === "dynamic" || semantics.tupleShapeOf(value) !== undefined;
  if (!isComputed && !asKnownObject(value, "literal")) return undefined;
  trial.commit();
  return isComputed && value.kind !== "dynamic" ? UNKNOWN : value;
}

function formSubscriptValue(cx: Inference, expr: ast.Subscript, name: SpecialFormName): Type {
  if (isLegacyAlias(name))
    return classOfInstance(evaluateLegacyAlias(cx, expr, name, "value")) ?? UNKNOWN;
  switch (name) {
    case "Union": {
      const sole = soleUnionArgument(cx, expr);
      if (sole) return sole;
      break;
    }
    case "Generic":
    case "Protocol":
      return evaluateGenericBase(cx, expr, name);
    case "Final":
    case "ClassVar":
    case "Required":
    case "NotRequired":
    case "ReadOnly":
    case "TypedDict":
      inferStray(cx, expr.slice);
      return TODO;
  }
  const type = evaluateSpecialForm(cx, expr, name, Accept.Unpacked | Accept.Concatenate);
  switch (name) {
    case "Tuple":
      return classOfInstance(type) ?? UNKNOWN;
    case "Type":
      return knownObject({ form: "type-of", type });
    case "Literal":
      return type.kind === "dynamic" ? type : knownObject({ form: "literal", type });
    case "Annotated":
      return knownObject({ form: "annotated", type });
    case "Callable":
    case "AbcCallable":
      return knownObject({ form: "callable", type });
    case "Unpack":
      return type;
    case "Union":
    case "Optional": {
      if (name === "Union" && argumentsOf(expr).length === 0)
        reportForm(cx, expr, "`typing.Union` requires at least one type argument");
      const isSingle = name === "Union" ? argumentsOf(expr).length === 1 : isNone(type);
      const single = isSingle ? (isNone(type) ? type : classOfInstance(type)) : undefined;
      return single ?? knownObject({ form: "union", type });
    }
    default:
      return knownObject({ form: "subscripted", type });
  }
}
