import { argument, callType } from "../../calls/index.js";
import { moduleOfFile } from "../../modules/index.js";
import { query } from "../../query/query.js";
import { UNKNOWN } from "../../types/atoms.js";
import { defaultSpecialized, isClassType, originOf } from "../../types/classes.js";
import { knownClass, knownClassObject, knownInstance } from "../../types/known-classes.js";
import { metaTypeOf, subclassOf } from "../../types/meta.js";
import { type ClassLiteral, type ClassType, Holds, type Type } from "../../types/model.js";
import { explicitBasesOf, isProtocolBase, resolveBase } from "./bases.js";
import { hasDynamicBase, isSubclassOf, mroErrorOf } from "./mro.js";
import { classKeyword } from "./traits.js";

export interface MetaclassCandidate {
  readonly metaclass: ClassType;
  /** The base that brings it in; undefined for the class's own `metaclass=`. */
  readonly base: Type | undefined;
}

export type MetaclassError =
  | { readonly kind: "conflict"; readonly candidates: readonly MetaclassCandidate[] }
  | { readonly kind: "not-callable" | "possibly-not-callable" | "generic"; readonly type: Type };

interface MetaclassChoice {
  readonly type: Type;
  /**
   * Typeshed lists `Protocol` as a base of classes that are plain ABCs at run time. They are taken
   * to have `ABCMeta`, but a subclass is free to choose another metaclass.
   */
  readonly isGuess: boolean;
  readonly error: MetaclassError | undefined;
}

function chosen(type: Type, isGuess = false): MetaclassChoice {
  return { type, isGuess, error: undefined };
}

function failed(error?: MetaclassError): MetaclassChoice {
  return { type: subclassOf(UNKNOWN), isGuess: false, error };
}

/** The ABCs among the bases of these classes exist only in the stubs. */
function isImplementedInC({ known, file }: ClassLiteral): boolean {
  if (!known) return false;
  return known === "deque" || file.moduleName === "builtins" || file.moduleName === "types";
}

/** Any callable can be a metaclass: the class is then whatever it returns. */
function chooseByCalling(callee: Type): MetaclassChoice {
  if (callee.kind === "dynamic") return chosen(subclassOf(callee));
  const args = (["str", "tuple", "dict"] as const).map((name) => argument(knownInstance(name)));
  const { error, returnType } = callType(callee, args);
  return error === "not-callable" || error === "possibly-not-callable"
    ? failed({ kind: error, type: callee })
    : chosen(metaTypeOf(returnType));
}

function chooseMetaclass(cls: ClassLiteral): MetaclassChoice {
  if (isImplementedInC(cls)) return chosen(knownClassObject("type"));
  if (mroErrorOf(cls)?.kind === "cycle") return failed();
  const candidates: MetaclassCandidate[] = [];
  const explicit = classKeyword(cls, "metaclass");
  if (explicit && !isClassType(explicit)) return chooseByCalling(explicit);
  if (explicit && explicit.flags & Holds.TypeVar)
    return failed({ kind: "generic", type: explicit });
  if (explicit) candidates.push({ metaclass: defaultSpecialized(explicit), base: undefined });

  let isGuess = false;
  let opaque: Type | undefined;
  for (const written of explicitBasesOf(cls)) {
    if (isProtocolBase(written)) {
      const metaclass = knownClass("_ProtocolMeta");
      if (moduleOfFile(cls.file)?.isStandardLibrary) isGuess = true;
      else if (metaclass) candidates.push({ metaclass, base: resolveBase(written, cls) });
      continue;
    }
    const base = written.kind === "special-form" ? undefined : resolveBase(written, cls);
    if (!base || !isClassType(base)) continue;
    const inherited = metaclassChoiceOf(originOf(base));
    if (inherited.isGuess) isGuess = true;
    else if (!isClassType(inherited.type)) opaque ??= inherited.type;
    else if (originOf(inherited.type).known !== "type")
      candidates.push({ metaclass: inherited.type, base });
  }
  return opaque && candidates.length === 0 ? chosen(opaque) : mostDerived(candidates, isGuess);
}

function mostDerived(candidates: readonly MetaclassCandidate[], isGuess: boolean): MetaclassChoice {
  let winner: MetaclassCandidate | undefined;
  for (const candidate of candidates) {
    if (!winner || isSubclassOf(candidate.metaclass, originOf(winner.metaclass))) {
      if (winner?.metaclass !== candidate.metaclass) winner = candidate;
    } else if (!isSubclassOf(winner.metaclass, originOf(candidate.metaclass))) {
      const mayBeRelated = hasDynamicBase(winner.metaclass) || hasDynamicBase(candidate.metaclass);
      return failed(
        mayBeRelated ? undefined : { kind: "conflict", candidates: [winner, candidate] },
      );
    }
  }
  if (winner) return chosen(winner.metaclass);
  return chosen(knownClassObject(isGuess ? "ABCMeta" : "type"), isGuess);
}

export const metaclassChoiceOf: (cls: ClassLiteral) => MetaclassChoice = query(chooseMetaclass, {
  initial: () => chosen(knownClassObject("type")),
});

export function metaclassOf(cls: ClassType): Type {
  return metaclassChoiceOf(originOf(cls)).type;
}

/** The metaclass, if it is a known class that the program chose, and not plain `type`. */
export function customMetaclassOf(cls: ClassType): ClassType | undefined {
  const { type, isGuess } = metaclassChoiceOf(originOf(cls));
  return !isGuess && isClassType(type) && originOf(type).known !== "type" ? type : undefined;
}
