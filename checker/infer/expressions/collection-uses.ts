import type { CollectionUse } from "../../binding/index.js";
import { asCallables, solveTypeVars } from "../../calls/index.js";
import { memberOf } from "../../members/index.js";
import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { DIVERGENT, UNKNOWN } from "../../types/atoms.js";
import { identitySpecialized, instanceOf, originOf } from "../../types/classes.js";
import { knownInstance } from "../../types/known-classes.js";
import { collectTypeVars, someType } from "../../types/mapper.js";
import { type ClassLiteral, Holds, type Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { substitute } from "../../types/substitute.js";
import { union } from "../../types/union.js";
import type { Inference } from "../context.js";
import type { ElementCollector } from "./elements.js";
import { matchArguments, typesFromContext } from "./use-contexts.js";

/** A call of one of the collection's methods. An item assignment is a call of `__setitem__`. */
interface MethodUse {
  readonly method: string;
  readonly args: readonly ast.Expr[];
  readonly keywords: readonly ast.Keyword[];
}

/** Where the scope reads the variable that this expression is assigned to. */
export function laterUsesOf(cx: Inference, value: ast.Expr): readonly CollectionUse[] {
  return cx.index.collectionUses(value);
}

/**
 * If the expression is the whole value of an unannotated assignment, adds what the rest of the
 * scope puts into it: after `names = []`, `names.append("a")` makes it a `list[str]`.
 */
export function addLaterUses(
  cx: Inference,
  expr: ast.Expr,
  cls: ClassLiteral,
  collectors: readonly ElementCollector[],
): void {
  for (const { statement, name } of laterUsesOf(cx, expr)) {
    const use = methodUseOf(statement, name);
    const types = use ? typesFromCall(cx, cls, use) : typesFromContext(cx, cls, statement, name);
    types?.forEach((type, at) => {
      const written = use?.args.at(at - types.length);
      if (!type || type === UNKNOWN) return;
      const current = mayEcho(type, cls) ? cx.attempt(name, undefined).type : undefined;
      // `stack.append(stack.pop() + 1)` says nothing until the first round has found the other elements.
      if (current === DIVERGENT && type.flags & Holds.Divergent) collectors[at].fallback = type;
      else collectors[at].add(current && contains(type, current) ? DIVERGENT : type, written);
    });
  }
}

/** Whether an element's type may have come from the collection itself. */
function mayEcho(type: Type, cls: ClassLiteral): boolean {
  return someType(
    type,
    (part) => part === DIVERGENT || (part.kind === "instance" && originOf(part.cls) === cls),
  );
}

function contains(type: Type, collection: Type): boolean {
  const wanted = collection.kind === "intersection" ? collection.positive[0] : collection;
  return someType(type, (part) => part === wanted);
}

function methodUseOf(statement: ast.Stmt, collection: ast.Expr): MethodUse | undefined {
  if (statement.kind === "Assign") {
    const [target, ...others] = statement.targets;
    if (target.kind !== "Subscript" || target.value !== collection || others.length > 0)
      return undefined;
    return { method: "__setitem__", args: [target.slice, statement.value], keywords: [] };
  }
  const call = statement.kind === "ExprStmt" ? statement.value : undefined;
  if (call?.kind !== "Call" || call.func.kind !== "Attribute" || call.func.value !== collection)
    return undefined;
  const { args, keywords } = call.arguments;
  return { method: call.func.attr.text, args, keywords };
}

function typesFromCall(
  cx: Inference,
  cls: ClassLiteral,
  use: MethodUse,
): readonly (Type | undefined)[] | undefined {
  const context = semantics.genericContextOf(cls);
  const isUnpacked =
    use.args.some(({ kind }) => kind === "Starred") || use.keywords.some(({ name }) => !name);
  if (!context || isUnpacked) return undefined;
  if (cls.known === "dict" && use.method === "update" && use.args.length === 0) {
    const values = use.keywords.map(({ value }) => cx.attempt(value, undefined).type);
    return values.length > 0 ? [knownInstance("str"), union(values)] : undefined;
  }
  const method = memberOf(instanceOf(identitySpecialized(cls)), use.method).type;
  for (const signature of (method && asCallables(method))?.[0]?.signatures ?? []) {
    const matched = matchArguments(signature, use);
    const mentionsElements = matched?.some(
      ({ formal }) =>
        formal.kind !== "callable" &&
        collectTypeVars(formal).some((variable) => context.variables.includes(variable)),
    );
    if (!matched || !mentionsElements) continue;
    const pairs = matched.map(({ formal, expr }) => ({
      formal,
      actual: cx.attempt(expr, formal.kind === "typevar" ? undefined : UNKNOWN).type,
    }));
    const fits = ({ formal, actual }: (typeof pairs)[number]): boolean =>
      isAssignableTo(
        actual,
        substitute(formal, () => UNKNOWN),
      );
    if (pairs.every(fits)) return solveTypeVars(context, pairs);
  }
  return undefined;
}
