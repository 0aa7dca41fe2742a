import type { FunctionDefinition } from "../../binding/definition.js";
import { semanticIndex } from "../../binding/index.js";
import type { PythonFile } from "../../binding/python-file.js";
import { expandUnpackedKwargs } from "../../features/index.js";
import { settingsOf } from "../../modules/index.js";
import { query } from "../../query/query.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { ANY, DIVERGENT, UNKNOWN } from "../../types/atoms.js";
import { callableType } from "../../types/callables.js";
import { classOfDefinition, instanceOf } from "../../types/classes.js";
import { genericContext } from "../../types/generics.js";
import { knownInstance } from "../../types/known-classes.js";
import { asKnownObject } from "../../types/known-objects.js";
import { collectTypeVars } from "../../types/mapper.js";
import { subclassOf } from "../../types/meta.js";
import { flagsOf, type GenericContext, Holds, type Type } from "../../types/model.js";
import { collapseRecursion } from "../../types/recursion.js";
import { semantics } from "../../types/semantics.js";
import {
  gradualSignature,
  isVariadic,
  type Parameter,
  parameter,
  type Signature,
  signature,
  updateSignature,
  withParameterType,
} from "../../types/signature.js";
import { upperBoundOf } from "../../types/typevars.js";
import { typeParamsContext } from "../generics/type-parameters.js";
import { inferDeferred } from "../regions.js";
import { selfOf } from "../type-expressions/self.js";
import { receiverKindOf } from "./decorators.js";
import { rescopeReturnedCallables } from "./returned-callables.js";

/** A signature can mention itself, through `CallableTypeOf`. It is cut off where it recurs. */
export function collapseSignatures(signatures: readonly Signature[]): readonly Signature[] {
  const collapsed = collapseRecursion(callableType(signatures));
  return collapsed.kind === "callable" ? collapsed.signatures : signatures;
}

const SIGNATURE_CYCLE = {
  initial: (): Signature => gradualSignature(DIVERGENT, UNKNOWN),
  widen: (_: Signature, next: Signature): Signature => collapseSignatures([next])[0],
};

/** The signature of one `def` as callers see it. */
export const ownSignatureOf: (definition: FunctionDefinition) => Signature = query(
  (definition: FunctionDefinition) => {
    const written = writtenSignatureOf(definition);
    const last = written.parameters[written.parameters.length - 1];
    const hasKeywords = last?.kind === "keyword-variadic" && last.unpacked;
    if (!hasKeywords) return rescopeReturnedCallables(written);
    // A type variable's bound gives the parameters; calls solve the variable from their keywords.
    const bound = last.type.kind === "typevar" ? upperBoundOf(last.type) : last.type;
    const rescoped = rescopeReturnedCallables(written);
    const parameters = rescoped.parameters.with(-1, withParameterType(last, bound));
    return expandUnpackedKwargs(updateSignature(rescoped, { parameters }));
  },
  SIGNATURE_CYCLE,
);

/** The signature with one parameter for each in the source, and every variable that the `def` binds. */
export const writtenSignatureOf: (definition: FunctionDefinition) => Signature = query(
  (definition: FunctionDefinition) => {
    const { node } = definition;
    const index = semanticIndex(definition.file);
    const annotations = inferDeferred(definition);
    const positionalOnly = Math.max(
      historicalPositionalCount(definition),
      hasProtocolReceiver(definition) ? 1 : 0,
    );
    const parameters = node.parameters.items.map((item, at): Parameter => {
      const written = item.annotation ? annotations.typeOf(item.annotation) : UNKNOWN;
      const unpacked = asKnownObject(written, "unpacked")?.type;
      const isUnpacked =
        unpacked !== undefined &&
        (item.parameterKind === "variadic" || isKeywordsType(definition.file, unpacked));
      const type = isUnpacked ? unpacked : unpacked ? UNKNOWN : written;
      return parameter(
        at < positionalOnly ? "positional-only" : item.parameterKind,
        item.name.text,
        type,
        {
          annotated: item.annotation !== undefined,
          unpacked: isUnpacked,
          hasDefault: item.default !== undefined,
          definition: index.definitionOf(item),
        },
      );
    });
    const returned = node.returns ? annotations.typeOf(node.returns) : UNKNOWN;
    const types = [...parameters.map(({ type }) => type), returned];
    const receiver = parameters[0]?.annotated === false && implicitReceiver(definition, types);
    if (receiver)
      parameters[0] = parameter(
        parameters[0].kind,
        parameters[0].name,
        (types[0] = receiver),
        parameters[0],
      );
    return signature({
      parameters,
      returnType: isCoroutineFunction(definition)
        ? knownInstance("CoroutineType", [ANY, ANY, returned])
        : returned,
      context: contextOf(definition, types),
      form: isGradual(parameters) ? "gradual" : "standard",
      definition,
    });
  },
  SIGNATURE_CYCLE,
);

/** Whether `**kwargs` can unpack the type: a TypedDict, or under a draft a variable bound by one. */
export function isKeywordsType(file: PythonFile, type: Type): boolean {
  return (
    type.kind === "typed-dict" ||
    (isKeywordsVariable(type) && settingsOf(file).analysis.draftKwargsTypeVar)
  );
}

export function isKeywordsVariable(type: Type): boolean {
  return type.kind === "typevar" && resolveAlias(upperBoundOf(type)).kind === "typed-dict";
}

function isCoroutineFunction({ node, file }: FunctionDefinition): boolean {
  if (!node.isAsync) return false;
  const body = semanticIndex(file).scopeOfNode(node);
  body.bindBody();
  return !body.isGenerator;
}

/** `*args: Any, **kwargs: Any` mean the same as `...`. */
function isGradual(parameters: readonly Parameter[]): boolean {
  return parameters.filter((each) => isVariadic(each) && each.type.kind === "dynamic").length === 2;
}

/** `Self` first, then the brackets, then legacy variables in order of appearance. */
function contextOf(
  definition: FunctionDefinition,
  types: readonly Type[],
): GenericContext | undefined {
  const bracketed = typeParamsContext(definition);
  if (!(flagsOf(types) & Holds.TypeVar)) return bracketed;
  const own = collectTypeVars(...types).filter(({ binder }) => binder === definition);
  if (!bracketed) return genericContext(own);
  const self = own.filter(({ declaration }) => declaration.varKind === "Self");
  return genericContext([...self, ...bracketed.variables, ...own]);
}

/** An unannotated receiver is `Self`. Where nothing depends on that, the class itself is cheaper. */
function implicitReceiver(
  definition: FunctionDefinition,
  types: readonly Type[],
): Type | undefined {
  const kind = receiverKindOf(definition);
  if (!kind) return undefined;
  const owner = definition.scope.definition!;
  const cls = classOfDefinition(owner);
  const needsSelf =
    flagsOf(types) & Holds.Self ||
    semantics.genericContextOf(cls) ||
    cls.known === "NamedTupleFallback" ||
    cls.known === "TypedDictFallback";
  const instance = needsSelf ? selfOf(owner, definition) : instanceOf(cls);
  return kind === "class" ? subclassOf(instance) : instance;
}

/** An implementation of a protocol may name its receiver as it likes. */
function hasProtocolReceiver(definition: FunctionDefinition): boolean {
  const owner = receiverKindOf(definition) && definition.scope.definition;
  return owner ? semantics.classCategory(classOfDefinition(owner)) === "protocol" : false;
}

export function isHistoricalPositional({ name: { text } }: ast.Parameter): boolean {
  return text.startsWith("__") && !text.endsWith("__");
}

/** Before `/` existed, leading parameters named `__x` were positional-only, and a receiver with them. */
export function historicalPositionalCount(definition: FunctionDefinition): number {
  const { items } = definition.node.parameters;
  if (items[0]?.parameterKind !== "positional-or-keyword" || !items.some(isHistoricalPositional))
    return 0;
  const start = receiverKindOf(definition) ? 1 : 0;
  let count = start;
  while (
    items[count]?.parameterKind === "positional-or-keyword" &&
    isHistoricalPositional(items[count])
  )
    count++;
  return count > start || isHistoricalPositional(items[0]) ? count : 0;
}
