import type { Definition } from "../binding/definition.js";
import { moduleOfFile } from "../modules/index.js";
import { interner, key } from "../query/intern.js";
import type * as ast from "../syntax/ast.js";
import { UNKNOWN } from "./atoms.js";
import {
  type BoundMethodType,
  type CallableForm,
  type CallableType,
  flagsOf,
  type FunctionType,
  Holds,
  type PropertyType,
  type Type,
} from "./model.js";
import { semantics } from "./semantics.js";
import { type Signature, updateSignature } from "./signature.js";
import { union } from "./union.js";

const internFunction = interner<FunctionType>();
const internMethod = interner<BoundMethodType>();
const internCallable = interner<CallableType>();
const internProperty = interner<PropertyType>();

type FunctionParts = Partial<
  Pick<FunctionType, "decorators" | "deprecation" | "transform" | "mappedSignatures">
>;

function knownFunctionName(definition: Definition, name: string): string | undefined {
  const { file, scope } = definition;
  if (scope.kind !== "module" || !moduleOfFile(file)?.isStandardLibrary) return undefined;
  return `${file.moduleName === "typing_extensions" ? "typing" : file.moduleName}.${name}`;
}

export function functionType(definition: Definition, parts: FunctionParts = {}): FunctionType {
  const { decorators = 0, deprecation, transform, mappedSignatures } = parts;
  const identity = key().ref(definition).tag(decorators);
  if (mappedSignatures) identity.refs(mappedSignatures);
  if (deprecation || transform) identity.data([deprecation, transform]);
  return internFunction(identity, (id) => {
    const node = definition.node as ast.FunctionDef;
    const name = node.name.text;
    const flags = mappedSignatures ? flagsOf(mappedSignatures) : Holds.Lazy;
    return {
      kind: "function",
      id,
      flags,
      name,
      known: knownFunctionName(definition, name),
      definition,
      node,
      decorators,
      deprecation,
      transform,
      mappedSignatures,
    };
  });
}

export function updateFunction(fn: FunctionType, changes: FunctionParts): FunctionType {
  const { decorators, deprecation, transform, mappedSignatures } = fn;
  return functionType(fn.definition, {
    decorators,
    deprecation,
    transform,
    mappedSignatures,
    ...changes,
  });
}

/** The overloads if there are any, or else the one signature. */
export function signaturesOf(fn: FunctionType): readonly Signature[] {
  return fn.mappedSignatures ?? semantics.declaredSignatures(fn);
}

export function boundMethod(fn: FunctionType, receiver: Type): BoundMethodType {
  return internMethod(key().ref(fn).ref(receiver), (id) => ({
    kind: "bound-method",
    id,
    flags: fn.flags | receiver.flags,
    fn,
    receiver,
  }));
}

export function callableType(
  signatures: readonly Signature[],
  form: CallableForm = "regular",
): CallableType {
  return internCallable(key().refs(signatures).minor(form), (id) => ({
    kind: "callable",
    id,
    flags: flagsOf(signatures),
    signatures,
    form,
  }));
}

/** The value of a ParamSpec: these parameter lists, whatever the signatures return. */
export function parametersValue(signatures: readonly Signature[]): CallableType {
  return callableType(
    signatures.map((each) => updateSignature(each, { returnType: UNKNOWN })),
    "parameters",
  );
}

export function propertyType(
  parts: Partial<Pick<PropertyType, "getter" | "setter" | "deleter" | "cls">>,
): PropertyType {
  const { getter, setter, deleter, cls } = parts;
  return internProperty(key().ref(getter).ref(setter).ref(deleter).ref(cls), (id) => ({
    kind: "property",
    id,
    flags: flagsOf([getter, setter, deleter, cls] satisfies (Type | undefined)[]),
    getter,
    setter,
    deleter,
    cls,
  }));
}

/** What a call of any of the signatures may return. */
export function signaturesReturnType(signatures: readonly Signature[]): Type {
  return union(signatures.map((each) => each.returnType));
}
