import { spanOf } from "../../diagnostics/diagnostic.js";
import { query } from "../../query/query.js";
import { isAssignableTo } from "../../relations/index.js";
import type { TextRange } from "../../text/range.js";
import { resolveAlias } from "../../types/aliases.js";
import { truthinessOfBoolean } from "../../types/atoms.js";
import { originOf } from "../../types/classes.js";
import { show } from "../../types/display.js";
import type { Reporter } from "../../types/inference-context.js";
import { type KnownClassName, knownInstance } from "../../types/known-classes.js";
import { intLiteral, literalFallback } from "../../types/literals.js";
import { instanceTypeOf, metaTypeOf } from "../../types/meta.js";
import type { IntersectionType, Truthiness, Type, TypedDictType } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { functionNameSpan } from "../../types/spans.js";
import { minimumLengthOf } from "../../types/tuples.js";
import { upperBoundOf } from "../../types/typevars.js";
import { membersOf, union } from "../../types/union.js";
import { callWith, dunderFunctionOf, faultOf } from "./dunders.js";
import { upcalls } from "./upcalls.js";

interface Fault {
  readonly reason: "not-callable" | "parameters" | "return-type" | "union" | "other";
  readonly type: Type;
  /** What `__bool__` returns, or the member of a union that is at fault. */
  readonly detail?: Type;
}
interface Conversion {
  readonly truthiness: Truthiness;
  readonly fault?: Fault;
}

const CONVERSIONS: Record<Truthiness, Conversion> = {
  true: { truthiness: "true" },
  false: { truthiness: "false" },
  ambiguous: { truthiness: "ambiguous" },
};

const KNOWN_TRUTHINESS: Partial<Record<KnownClassName, Truthiness>> = {
  NoneType: "false",
  bool: "ambiguous",
  int: "ambiguous",
  str: "ambiguous",
  object: "ambiguous",
  list: "ambiguous",
  dict: "ambiguous",
  NotImplementedType: "ambiguous",
  EllipsisType: "true",
  _NoDefaultType: "true",
  _version_info: "true",
  slice: "true",
  FunctionType: "true",
  MethodType: "true",
  MethodWrapperType: "true",
  WrapperDescriptorType: "true",
  TypeVar: "true",
  ParamSpec: "true",
  TypeVarTuple: "true",
  TypeAliasType: "true",
  UnionType: "true",
};

/** The truthiness of the types that need no method call. */
function evidentTruthiness(type: Type): Truthiness | undefined {
  switch (type.kind) {
    case "bool-literal":
    case "int-literal":
    case "str-literal":
    case "bytes-literal":
      return truthinessOfBoolean(Boolean(type.value));
    case "always-falsy":
      return "false";
    case "always-truthy":
    case "function":
    case "bound-method":
    case "property":
    case "super":
    case "module":
    case "special-form":
      return "true";
    case "dynamic":
    case "never":
    case "callable":
    case "literal-string":
    case "type-guard":
    case "type-form":
      return "ambiguous";
    case "known-object":
      if (type.object.form === "range") return truthinessOfBoolean(type.object.nonEmpty);
      if (type.object.form !== "constraint-set") return "true";
      return truthinessOfBoolean(type.object.summary === "always");
    case "instance": {
      const { known } = originOf(type.cls);
      return known && KNOWN_TRUTHINESS[known];
    }
    default:
      return undefined;
  }
}

function convert(type: Type): Conversion {
  const evident = evidentTruthiness(type);
  return evident ? CONVERSIONS[evident] : convertByMethods(type);
}

const convertByMethods: (type: Type) => Conversion = query(
  (type: Type): Conversion => {
    switch (type.kind) {
      case "alias":
        return convert(resolveAlias(type));
      case "union":
        return convertUnion(type, type.members);
      case "intersection":
        return convertIntersection(type);
      case "typevar":
        return convert(upperBoundOf(type));
      case "newtype":
        return convert(semantics.newTypeBase(type));
      case "enum-literal":
        return convert(literalFallback(type));
      case "typed-dict":
        return CONVERSIONS[typedDictTruthiness(type)];
      case "class":
      case "generic-alias":
      case "subclass-of": {
        const metaclassInstance = instanceTypeOf(metaTypeOf(type));
        return metaclassInstance ? convert(metaclassInstance) : CONVERSIONS.ambiguous;
      }
      default:
        return convertInstance(type);
    }
  },
  { initial: () => CONVERSIONS.ambiguous },
);

function typedDictTruthiness(type: TypedDictType): Truthiness {
  const { items, extraItems } = upcalls.typedDictSchemaOf(type);
  const all = [...items.values()];
  if (all.some((item) => item.required)) return "true";
  const isEmpty = [...all, extraItems].every((item) => item?.type.kind === "never");
  return isEmpty ? "false" : "ambiguous";
}

/** An enum without some of its members converts as the whole enum does. */
function convertIntersection({ positive, negative }: IntersectionType): Conversion {
  const isEnumRest = positive.length === 1 && negative.every(({ kind }) => kind === "enum-literal");
  return isEnumRest ? convert(positive[0]) : CONVERSIONS.ambiguous;
}

function convertUnion(type: Type, members: readonly Type[]): Conversion {
  const conversions = members.map(convert);
  const first = conversions[0].truthiness;
  const truthiness = conversions.every((each) => each.truthiness === first) ? first : "ambiguous";
  const faults = conversions.flatMap((each) => each.fault ?? []);
  if (faults.length === 0) return CONVERSIONS[truthiness];
  if (faults.every((fault) => fault.reason === "not-callable"))
    return { truthiness: "ambiguous", fault: { reason: "not-callable", type } };
  return { truthiness, fault: { reason: "union", type, detail: faults[0].type } };
}

function truthinessOfResult(returned: Type): Truthiness {
  const type = resolveAlias(returned);
  return type.kind === "bool-literal" || type.kind === "int-literal"
    ? truthinessOf(type)
    : "ambiguous";
}

function convertInstance(type: Type): Conversion {
  const result = callWith(type, "__bool__");
  const fault = faultOf(result);
  if (fault === "missing") return CONVERSIONS[truthinessWithoutMethod(type)];
  if (fault === "not-callable")
    return { truthiness: "ambiguous", fault: { reason: "not-callable", type } };
  if (fault === "possibly-not-callable")
    return { truthiness: "ambiguous", fault: { reason: "other", type } };
  const returned = result.returnType!;
  if (fault === "binding")
    return { truthiness: truthinessOfResult(returned), fault: { reason: "parameters", type } };
  if (!isAssignableTo(returned, knownInstance("bool")))
    return { truthiness: "ambiguous", fault: { reason: "return-type", type, detail: returned } };
  return CONVERSIONS[fault ? "ambiguous" : truthinessOfResult(returned)];
}

/** A subclass could add `__bool__`, so `__len__` decides only for tuples and final classes. */
function truthinessWithoutMethod(type: Type): Truthiness {
  if (type.kind !== "instance") return "ambiguous";
  const shape = semantics.tupleShapeOf(type);
  if (shape) return minimumLengthOf(shape) > 0 ? "true" : shape.variable ? "ambiguous" : "false";
  if (!semantics.isFinalClass(originOf(type.cls))) return "ambiguous";
  const length = callWith(type, "__len__");
  if (length.status === "missing") return "true";
  return length.status === "ok" ? truthinessOfResult(length.returnType!) : "ambiguous";
}

export function truthinessOf(type: Type): Truthiness {
  return convert(type).truthiness;
}

/** The truthiness of a condition, with a diagnostic if converting it would raise. */
export function checkTruthiness(cx: Reporter, type: Type, range: TextRange): Truthiness {
  const { truthiness, fault } = convert(type);
  if (fault) reportFault(cx, fault, range);
  return truthiness;
}

function reportFault(cx: Reporter, { reason, type, detail }: Fault, range: TextRange): void {
  const subject = `${reason === "union" ? "union" : "type"} \`${show(type)}\``;
  const diagnostic = cx.report(
    "unsupported-bool-conversion",
    range,
    `Boolean conversion is not supported for ${subject}`,
  );
  const method = dunderFunctionOf(type, "__bool__");
  const explain = (message: string, part: TextRange | undefined, label: string): void => {
    const note = diagnostic.sub("info", message);
    if (!method || !part) return;
    note.primary(spanOf(method.definition.file.source, part), label);
    note.secondary(functionNameSpan(method), "Method defined here");
  };
  switch (reason) {
    case "not-callable":
      diagnostic.info(`\`__bool__\` on \`${show(type)}\` must be callable`);
      return;
    case "parameters":
      return explain(
        "`__bool__` methods must only have a `self` parameter",
        method?.node.parameters,
        "Incorrect parameters",
      );
    case "return-type":
      return explain(
        `\`${show(detail!)}\` is not assignable to \`bool\``,
        method?.node.returns,
        "Incorrect return type",
      );
    case "union":
      diagnostic.headline += ` because \`${show(detail!)}\` doesn't implement \`__bool__\` correctly`;
      return;
    case "other":
      diagnostic.headline += "; it incorrectly implements `__bool__`";
  }
}

/** What `len()` gives, if that is made of literals. */
export function lengthOf(given: Type): Type | undefined {
  const type = resolveAlias(given);
  if (type.kind === "str-literal") return intLiteral([...type.value].length);
  if (type.kind === "bytes-literal") return intLiteral(type.value.length);
  if (type.kind === "union") return unionOfAll(type.members.map(lengthOf));
  const result = callWith(type, "__len__");
  if (result.status === "failed" || !result.returnType) return undefined;
  return unionOfAll(
    membersOf(resolveAlias(result.returnType)).map((member) => {
      if (member.kind === "bool-literal") return intLiteral(Number(member.value));
      return member.kind === "int-literal" && member.value >= 0 ? member : undefined;
    }),
  );
}

function unionOfAll(types: readonly (Type | undefined)[]): Type | undefined {
  return types.length > 0 && types.every((type) => type !== undefined) ? union(types) : undefined;
}
