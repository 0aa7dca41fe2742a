/** Where calls meet the features. */
import type { Definition } from "../binding/definition.js";
import type * as ast from "../syntax/ast.js";
import { instanceOf, originOf } from "../types/classes.js";
import type { InferenceContext } from "../types/inference-context.js";
import type { ClassLiteral, ClassType, Type } from "../types/model.js";
import { semantics } from "../types/semantics.js";
import type { Signature } from "../types/signature.js";
import { typedDictOfClass } from "../types/structural.js";
import { inferArguments } from "./call-arguments.js";
import { refineDataclassCall } from "./dataclass/index.js";
import {
  enumLookupSignature,
  hasEnumMembers,
  inferFunctionalEnum,
  isEnumLookup,
} from "./enum/index.js";
import {
  inferCollectionsNamedTuple,
  inferNamedTupleTypes,
  inferTypingNamedTuple,
} from "./named-tuple/index.js";
import { checkModelCall } from "./pydantic/index.js";
import {
  constructorSignatures,
  inferDictCallAsTypedDict,
  inferFunctionalTypedDict,
  inferTypedDictConstructor,
  inferTypedDictMethodCall,
  inferTypedDictTypes,
  isTypedDictClass,
} from "./typed-dict/index.js";

/** A call that a feature infers whole, arguments included. Undefined for any other. */
export function inferFeatureCall(
  cx: InferenceContext,
  call: ast.Call,
  callee: Type,
  expected: Type | undefined,
): Type | undefined {
  switch (callee.kind) {
    case "special-form":
      if (callee.name === "TypedDict") return inferFunctionalTypedDict(cx, call);
      return callee.name === "NamedTuple" ? inferTypingNamedTuple(cx, call) : undefined;
    case "function":
      return callee.known === "collections.namedtuple"
        ? inferCollectionsNamedTuple(cx, call)
        : undefined;
    case "callable":
      return inferTypedDictMethodCall(cx, call);
    case "class":
      if (callee.known === "dict") return expected && inferDictCallAsTypedDict(cx, call, expected);
      if (!isEnumLookup(callee)) return inferTypedDictConstructor(cx, call, callee, expected);
      return inferFunctionalEnum(cx, call, callee) ?? inferEnumLookup(cx, call, callee);
    default:
      return inferTypedDictConstructor(cx, call, callee, expected);
  }
}

function inferEnumLookup(
  cx: InferenceContext,
  call: ast.Call,
  cls: ClassLiteral,
): Type | undefined {
  // An enum with no members may be making a new one, as `Enum` itself does.
  const { args } = call.arguments;
  if (!hasEnumMembers(cls) && args.length > 1 && args[0].kind === "StringLiteral") return undefined;
  inferArguments(cx, call.arguments);
  return instanceOf(cls);
}

/** The type of a call that was bound as usual, from what its signature returns. */
export function refineFeatureCall(
  cx: InferenceContext,
  call: ast.Call,
  callee: Type,
  returned: Type,
): Type {
  checkModelCall(cx, call, callee);
  return refineDataclassCall(cx, call, callee, returned);
}

/** Checks the field types of a functional form, which may mention the class that it makes. */
export function inferFeatureCallDeferred(
  cx: InferenceContext,
  definition: Definition,
  call: ast.Call,
): void {
  const callee = semantics.typeInDefinition(definition, call.func);
  if (callee.kind !== "special-form") return;
  if (callee.name === "TypedDict") inferTypedDictTypes(cx, call);
  else if (callee.name === "NamedTuple") inferNamedTupleTypes(cx, call);
}

/** The signatures of a class whose call does not go through `__new__` and `__init__`. */
export function featureConstructor(cls: ClassType): readonly Signature[] | undefined {
  const origin = originOf(cls);
  if (origin.known) return undefined;
  if (isTypedDictClass(origin))
    return constructorSignatures(typedDictOfClass(cls), typedDictOfClass(cls));
  const lookup = enumLookupSignature(origin);
  return lookup && [lookup];
}
