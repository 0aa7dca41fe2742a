import type { DiagnosticId } from "../../diagnostics/diagnostic.js";
import { memberOf } from "../../members/index.js";
import type { Subscript } from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { NEVER, UNKNOWN } from "../../types/atoms.js";
import { isClassType, specializationOf } from "../../types/classes.js";
import { show } from "../../types/display.js";
import type { Reporter } from "../../types/inference-context.js";
import { intersection } from "../../types/intersection.js";
import {
  isNone,
  type KnownClassName,
  knownClassOfInstance,
  objectType,
} from "../../types/known-classes.js";
import { bytesLiteral, intLiteral, strLiteral } from "../../types/literals.js";
import type { Type, TypedDictType, TypeVarType } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { elementAt, type SliceBounds, sliceList, sliceShape } from "./shapes.js";
import { tupleOf } from "../../types/tuples.js";
import { union } from "../../types/union.js";
import { argument, callType } from "../index.js";
import { integerOf } from "./constant-folding.js";
import {
  callWith,
  constraintsOf,
  type DunderFault,
  dunderTypeOf,
  faultOf,
  joinOverConstraints,
} from "./dunders.js";
import { upcalls } from "./upcalls.js";

export interface SubscriptFault {
  readonly rule: DiagnosticId;
  report(cx: Reporter, expr: Subscript): void;
}

export interface SubscriptOutcome {
  readonly type: Type;
  readonly faults: readonly SubscriptFault[];
}

/** Reads an item of a TypedDict. */
type ItemReader = (value: TypedDictType, index: Type) => SubscriptOutcome;

const REJECT_ZERO_STEP: ReadonlySet<KnownClassName | undefined> = new Set<KnownClassName>([
  "list",
  "tuple",
  "str",
  "bytes",
  "bytearray",
  "memoryview",
  "range",
]);

function success(type: Type): SubscriptOutcome {
  return { type, faults: [] };
}

function failure(
  rule: DiagnosticId,
  message: () => string,
  type: Type = UNKNOWN,
): SubscriptOutcome {
  const report = (cx: Reporter, expr: Subscript): void =>
    void cx.report(rule, rule === "not-subscriptable" ? expr : expr.value, message());
  return { type, faults: [{ rule, report }] };
}

function join(
  outcomes: readonly SubscriptOutcome[],
  combine: (types: readonly Type[]) => Type,
): SubscriptOutcome {
  return {
    type: combine(outcomes.map((each) => each.type)),
    faults: outcomes.flatMap((each) => each.faults),
  };
}

/** One member that supports the subscript is enough, and those without the method say the least. */
function joinIntersection(outcomes: readonly SubscriptOutcome[]): SubscriptOutcome {
  const valid = outcomes.filter((each) => each.faults.length === 0);
  if (valid.length > 0) return join(valid, intersection);
  const capable = outcomes.filter((each) => each.faults[0].rule !== "not-subscriptable");
  return join(capable.length > 0 ? capable : outcomes, intersection);
}

export function subscriptType(value: Type, index: Type): Type | undefined {
  const { type, faults } = subscriptOutcome(value, index, (dict, key) => {
    const item = upcalls.typedDictItemType(dict, key);
    return item ? success(item) : failure("invalid-key", () => `Unknown key \`${show(key)}\``);
  });
  return faults.length === 0 ? type : undefined;
}

/** The type of `value[index]` for an ordinary value, which is not a generic class or a special form. */
export function subscriptOutcome(
  givenValue: Type,
  givenIndex: Type,
  readItem: ItemReader,
): SubscriptOutcome {
  const value = resolveAlias(givenValue);
  const index = resolveAlias(givenIndex);
  const overValues = (values: readonly Type[]): SubscriptOutcome[] =>
    values.map((each) => subscriptOutcome(each, index, readItem));
  const overIndices = (indices: readonly Type[]): SubscriptOutcome[] =>
    indices.map((each) => subscriptOutcome(value, each, readItem));

  if (value.kind === "dynamic" || value === NEVER) return success(value);
  if (value.kind === "union") return join(overValues(value.members), union);
  if (value.kind === "typed-dict") return readItem(value, index);
  if (index.kind === "union") return join(overIndices(index.members), union);
  if (value.kind === "intersection") {
    const parts = joinIntersection(
      overValues(value.positive.length > 0 ? value.positive : [objectType()]),
    );
    // Only the whole intersection may satisfy an annotated `self`.
    const whole =
      parts.faults[0]?.rule === "invalid-argument-type" ? callGetitem(value, index) : undefined;
    return whole?.faults.length === 0 ? whole : parts;
  }
  if (index.kind === "intersection" && index.positive.length > 0)
    return joinIntersection(overIndices(index.positive));
  const constraints = constraintsOf(value);
  if (constraints)
    return join(overValues(constraints), (types) =>
      joinOverConstraints(value as TypeVarType, types),
    );
  return subscriptByConstant(value, index) ?? callGetitem(value, index);
}

/** The bounds of a slice that is made of literals. */
function sliceBoundsOf(index: Type): SliceBounds | undefined {
  if (index.kind !== "instance" || knownClassOfInstance(index) !== "slice") return undefined;
  const parts = specializationOf(index.cls)?.types.map(resolveAlias);
  if (!parts?.every((part) => isNone(part) || integerOf(part) !== undefined)) return undefined;
  const [start, stop, step] = parts.map((part) =>
    isNone(part) ? undefined : Number(integerOf(part)),
  );
  return { start, stop, step };
}

function subscriptByConstant(value: Type, index: Type): SubscriptOutcome | undefined {
  const position = integerOf(index);
  if (position !== undefined) return itemAt(value, position);
  const bounds = sliceBoundsOf(index);
  if (!bounds) return undefined;
  const shape = value.kind === "instance" ? semantics.tupleShapeOf(value) : undefined;
  const isText = value.kind === "str-literal" || value.kind === "bytes-literal";
  if (bounds.step === 0) {
    if (!shape && !isText && !REJECT_ZERO_STEP.has(knownClassOfInstance(value))) return undefined;
    const sliced = isText ? UNKNOWN : value;
    return failure("zero-stepsize-in-slice", () => "Slice step size cannot be zero", sliced);
  }
  if (shape) return success(tupleOf(sliceShape(shape, bounds)));
  if (!isText) return undefined;
  const text = sliceList([...value.value], bounds).join("");
  return success(value.kind === "str-literal" ? strLiteral(text) : bytesLiteral(text));
}

function itemAt(value: Type, position: bigint): SubscriptOutcome | undefined {
  const outOfBounds = (noun: string, length: number): SubscriptOutcome =>
    failure(
      "index-out-of-bounds",
      () =>
        `Index ${position} is out of bounds for ${noun} \`${show(value)}\` with length ${length}`,
    );
  if (value.kind === "str-literal" || value.kind === "bytes-literal") {
    const characters = [...value.value];
    const character = characters.at(Number(position));
    const isString = value.kind === "str-literal";
    if (character === undefined)
      return outOfBounds(isString ? "string" : "bytes literal", characters.length);
    return success(isString ? strLiteral(character) : intLiteral(character.charCodeAt(0)));
  }
  const shape = value.kind === "instance" ? semantics.tupleShapeOf(value) : undefined;
  if (!shape) return undefined;
  const element = elementAt(shape, Number(position));
  return element ? success(element) : outOfBounds("tuple", shape.prefix.length);
}

function callGetitem(value: Type, index: Type): SubscriptOutcome {
  const result = callWith(value, "__getitem__", index);
  const fault = faultOf(result);
  if (!fault) return success(result.returnType!);
  if (fault !== "missing") {
    const method = dunderTypeOf(value, "__getitem__");
    return methodFailure("__getitem__", method, fault, value, index, result.returnType);
  }
  const isClass = isClassType(value) || value.kind === "subclass-of";
  const lookup = isClass ? memberOf(value, "__class_getitem__") : undefined;
  if (!lookup?.type) {
    const name = isClass ? "__class_getitem__" : "__getitem__";
    return failure(
      "not-subscriptable",
      () => `Cannot subscript object of type \`${show(value)}\` with no \`${name}\` method`,
    );
  }
  const { error, returnType } = callType(lookup.type, [argument(index)]);
  const classFault = error ?? (lookup.possiblyUndefined ? "possibly-missing" : undefined);
  if (!classFault) return success(returnType);
  return methodFailure("__class_getitem__", lookup.type, classFault, value, index, returnType);
}

function methodFailure(
  name: string,
  method: Type,
  fault: DunderFault,
  value: Type,
  index: Type,
  returned: Type | undefined,
): SubscriptOutcome {
  const describe = (problem: string): string =>
    `Method \`${name}\` of type \`${show(method)}\` ${problem} on object of type \`${show(value)}\``;
  switch (fault) {
    case "binding":
      return failure(
        "invalid-argument-type",
        () => describe(`cannot be called with key of type \`${show(index)}\``),
        returned,
      );
    case "not-callable":
      return failure("call-non-callable", () => describe("is not callable"), returned);
    case "possibly-not-callable":
      return failure("call-non-callable", () => describe("may not be callable"), returned);
    default:
      return failure(
        "possibly-missing-implicit-call",
        () => `Method \`${name}\` of type \`${show(value)}\` may be missing`,
        returned,
      );
  }
}
