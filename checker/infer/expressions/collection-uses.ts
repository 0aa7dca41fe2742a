import { type CollectionUse, semanticIndex } from "../../binding/index.js";
import type { PythonFile } from "../../binding/python-file.js";
import { asCallables, solveTypeVars } from "../../calls/index.js";
import { memberOf } from "../../members/index.js";
import { query } from "../../query/query.js";
import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { DIVERGENT, UNKNOWN } from "../../types/atoms.js";
import { identitySpecialized, instanceOf, originOf } from "../../types/classes.js";
import { knownClass, knownInstance } from "../../types/known-classes.js";
import { collectTypeVars, someType } from "../../types/mapper.js";
import { type ClassLiteral, Holds, type Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { isKeyword, isPositional, type Signature } from "../../types/signature.js";
import { substitute } from "../../types/substitute.js";
import { union } from "../../types/union.js";
import type { Inference } from "../context.js";
import { expectedReturnType } from "../statements/returns.js";
import { displayContexts } from "./contexts.js";
import type { ElementCollector } from "./elements.js";
import { tupleContexts } from "./tuples.js";

/** A call of one of the collection's methods. An item assignment is a call of `__setitem__`. */
interface MethodUse {
  readonly method: string;
  readonly args: readonly ast.Expr[];
  readonly keywords: readonly ast.Keyword[];
}

const usesByValue: (file: PythonFile) => ReadonlyMap<ast.Expr, readonly CollectionUse[]> = query(
  (file: PythonFile) => {
    const byValue = new Map<ast.Expr, readonly CollectionUse[]>();
    for (const [definition, uses] of semanticIndex(file).collections)
      if (definition.kind === "assignment" && definition.statement.targets.length === 1)
        byValue.set(definition.statement.value, uses);
    return byValue;
  },
  { initial: () => new Map() },
);

/** Where the scope reads the variable that this expression is assigned to. */
export function laterUsesOf(cx: Inference, value: ast.Expr): readonly CollectionUse[] {
  return usesByValue(cx.file).get(value) ?? [];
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

/** Each argument with the type of its parameter, unless the arguments do not match the signature. */
function matchArguments(
  { parameters }: Signature,
  { args, keywords }: MethodUse,
): { formal: Type; expr: ast.Expr }[] | undefined {
  const positional = parameters.filter(isPositional);
  const matched = [
    ...args.map((expr, at) => ({
      param: positional[at] ?? parameters.find(({ kind }) => kind === "variadic"),
      expr,
    })),
    ...keywords.map(({ name, value }) => ({
      param:
        parameters.find((param) => isKeyword(param) && param.name === name?.text) ??
        parameters.find(({ kind }) => kind === "keyword-variadic"),
      expr: value,
    })),
  ];
  const isSupplied = positional.every((param, at) => param.hasDefault || at < args.length);
  if (!isSupplied || matched.some(({ param }) => !param)) return undefined;
  return matched.map(({ param, expr }) => ({ formal: param!.type, expr }));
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

/** What is expected of `part`, if what is expected of `expr` reaches it. */
function contextOfPart(
  expr: ast.Expr | undefined,
  part: ast.Expr,
  expected: () => Type | undefined,
): Type | undefined {
  const among = (parts: readonly ast.Expr[]): Type | undefined =>
    parts.map((each) => contextOfPart(each, part, expected)).find(Boolean);
  switch (expr?.kind) {
    case "IfExp":
      return among([expr.body, expr.orelse]);
    case "BoolOp":
      return among(expr.values);
    case "Call": {
      const isReveal = expr.func.kind === "Name" && expr.func.name === "reveal_type";
      return isReveal ? among(expr.arguments.args.slice(0, 1)) : undefined;
    }
    case "Tuple":
    case "List":
    case "Set":
    case "Dict": {
      const holder = partsOfDisplay(expr).find((each) => isWithin(part, each));
      return holder && contextOfPart(holder, part, () => contextWithin(expr, holder, expected()));
    }
    default:
      return expr === part ? expected() : undefined;
  }
}

type Display = ast.Tuple | ast.List | ast.SetDisplay | ast.Dict;

function partsOfDisplay(display: Display): readonly ast.Expr[] {
  if (display.kind !== "Dict") return display.elements;
  return display.items.flatMap(({ key, value }) => (key ? [value] : []));
}

function isWithin(inner: ast.Expr, outer: ast.Expr): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** What is expected of one element of a display, or of one value of a dict. */
function contextWithin(display: Display, element: ast.Expr, expected?: Type): Type | undefined {
  if (!expected) return undefined;
  if (display.kind === "Tuple") {
    const [only, ...others] = tupleContexts(display, expected);
    return others.length > 0 ? undefined : only?.elements[display.elements.indexOf(element)];
  }
  const cls = knownClass(
    display.kind === "Dict" ? "dict" : display.kind === "Set" ? "set" : "list",
  );
  const [only, ...others] = cls ? displayContexts(cls, expected) : [];
  return others.length > 0 ? undefined : only?.elements.at(-1)?.type;
}

function typesFromContext(
  cx: Inference,
  cls: ClassLiteral,
  statement: ast.Stmt,
  collection: ast.Expr,
): readonly (Type | undefined)[] | undefined {
  if (statement.kind !== "Return" && statement.kind !== "AnnAssign") return undefined;
  const expected = contextOfPart(statement.value, collection, () =>
    statement.kind === "Return"
      ? expectedReturnType(cx.scope)
      : cx.speculate().inferAnnotation(statement.annotation).type,
  );
  const contexts = expected ? displayContexts(cls, expected) : [];
  if (contexts.length !== 1) return undefined;
  return contexts[0].elements.map((element) => (element?.isExact ? element.type : undefined));
}
