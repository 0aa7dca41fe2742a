import type { StandaloneExpression } from "../../binding/definition.js";
import type { Predicate } from "../../binding/formula.js";
import { environmentTruth } from "../../binding/static-conditions.js";
import { asCallables } from "../../calls/index.js";
import { awaitedType, mayExitSwallow, truthinessOf } from "../../calls/operations/index.js";
import { activeProgram } from "../../modules/index.js";
import { query } from "../../query/query.js";
import { resolveAlias } from "../../types/aliases.js";
import { NEVER, truthinessOfBoolean } from "../../types/atoms.js";
import { signaturesOf } from "../../types/callables.js";
import { asKnownObject } from "../../types/known-objects.js";
import { Holds, type Truthiness, type Type } from "../../types/model.js";
import type { Signature } from "../../types/signature.js";
import { Inference } from "../context.js";
import { starImportedSymbol } from "../imports/star.js";
import { patternTruthiness } from "../narrow/index.js";
import { standaloneType } from "../regions.js";
import { isReachable } from "./reachability.js";

type Returns = Extract<Predicate, { kind: "returns" }>;

export function truthOfPredicate(predicate: Predicate): Truthiness {
  switch (predicate.kind) {
    case "truthy":
      return truthOfTest(predicate.test);
    case "matches":
      return patternTruthiness(predicate.pattern);
    case "returns":
      return truthinessOfBoolean(!neverReturns(predicate));
    case "swallows":
      return truthinessOfBoolean(
        mayExitSwallow(standaloneType(predicate.manager), predicate.isAsync),
      );
    case "yields": {
      const range = asKnownObject(standaloneType(predicate.iterable), "range");
      return range ? truthinessOfBoolean(range.nonEmpty) : "ambiguous";
    }
    case "imports": {
      const { type, possiblyUndefined } = starImportedSymbol(predicate.definition);
      return type && possiblyUndefined ? "ambiguous" : truthinessOfBoolean(type !== undefined);
    }
    case "reached":
      return truthinessOfBoolean(isReachable(predicate.formula));
  }
}

export const truthOfTest: (test: StandaloneExpression) => Truthiness = query(
  (test: StandaloneExpression): Truthiness => {
    const { file, node } = test;
    if (file.source.isStub) {
      const { pythonPlatform } = activeProgram().settings;
      const platform = pythonPlatform === "all" ? undefined : pythonPlatform;
      const truth = environmentTruth(node, file.pythonVersion, platform);
      if (truth !== undefined) return truthinessOfBoolean(truth);
    }
    return truthinessOf(standaloneType(test));
  },
  { initial: (): Truthiness => "ambiguous" },
);

function signaturesOfCallee(callee: Type): readonly Signature[] {
  switch (callee.kind) {
    case "function":
      return signaturesOf(callee);
    case "bound-method":
      return signaturesOf(callee.fn);
    case "dynamic":
    case "never":
    case "class":
    case "generic-alias":
      return [];
    default: {
      const callables = asCallables(callee);
      return callables?.length === 1 ? callables[0].signatures : [];
    }
  }
}

/** The arguments are inferred only if the signatures leave it open, which is rare. */
function neverReturns({ callee, statement }: Returns): boolean {
  const results = signaturesOfCallee(standaloneType(callee)).map(({ returnType }) =>
    resolveAlias(statement.kind === "Await" ? (awaitedType(returnType) ?? returnType) : returnType),
  );
  if (results.length > 0 && results.every((result) => result === NEVER)) return true;
  const isOpen = results.some(
    (result) => result === NEVER || (result.kind === "typevar" && result.flags & Holds.TypeVar),
  );
  return isOpen && new Inference(callee.scope).inferHere(statement) === NEVER;
}
