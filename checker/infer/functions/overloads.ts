import type { Definition, FunctionDefinition } from "../../binding/definition.js";
import { asCallables } from "../../calls/index.js";
import { query } from "../../query/query.js";
import { DIVERGENT, UNKNOWN } from "../../types/atoms.js";
import { Decorated } from "../../types/decorator-data.js";
import type { FunctionType } from "../../types/model.js";
import { gradualSignature, type Signature, updateSignature } from "../../types/signature.js";
import { bindingsBefore } from "../places/index.js";
import { undecoratedFunction } from "./decorators.js";
import { hasCalledDecorators, inferDecoratedOverload } from "./definition.js";
import { collapseSignatures, ownSignatureOf } from "./signatures.js";

export interface Overloads {
  /** Empty if the function is not overloaded. */
  readonly overloads: readonly FunctionType[];
  readonly implementation: FunctionType | undefined;
}

/** The `@overload` that this `def` follows. */
export function previousOverload(definition: FunctionDefinition): FunctionDefinition | undefined {
  const previous = bindingsBefore(definition).findLast(
    (each) => each.kind !== "loop-header" && each.node.start < definition.node.start,
  );
  if (previous?.kind !== "function" || previous.node.decorators.length === 0) return undefined;
  return undecoratedFunction(previous).decorators & Decorated.Overload ? previous : undefined;
}

const overloadsEndingAt: (definition: Definition) => Overloads = query(
  (definition: Definition): Overloads => {
    const chain: FunctionType[] = [];
    let link = definition as FunctionDefinition | undefined;
    for (; link; link = previousOverload(link)) chain.unshift(undecoratedFunction(link));
    const isOverload = chain[chain.length - 1].decorators & Decorated.Overload;
    const implementation = isOverload ? undefined : chain.pop();
    return { overloads: chain, implementation };
  },
  { initial: () => ({ overloads: [], implementation: undefined }) },
);

/** The `def`s that make up a function, in source order. */
export function overloadsOf(fn: FunctionType): Overloads {
  return overloadsEndingAt(fn.definition);
}

/** What one overload adds to the function, once its decorators are applied. */
export function signaturesOfOverload(definition: FunctionDefinition): readonly Signature[] {
  if (!hasCalledDecorators(definition)) return [ownSignatureOf(definition)];
  const callables = asCallables(inferDecoratedOverload(definition).binding ?? UNKNOWN);
  if (callables?.length !== 1) return [ownSignatureOf(definition)];
  return callables[0].signatures.map((each) => updateSignature(each, { definition }));
}

const signaturesEndingAt: (definition: Definition) => readonly Signature[] = query(
  (definition: Definition): readonly Signature[] => {
    const { overloads } = overloadsEndingAt(definition);
    return overloads.length === 0
      ? [ownSignatureOf(definition as FunctionDefinition)]
      : overloads.flatMap((each) => signaturesOfOverload(each.definition as FunctionDefinition));
  },
  {
    initial: () => [gradualSignature(DIVERGENT, UNKNOWN)],
    widen: (_, next) => collapseSignatures(next),
  },
);

export function declaredSignatures(fn: FunctionType): readonly Signature[] {
  return signaturesEndingAt(fn.definition);
}
