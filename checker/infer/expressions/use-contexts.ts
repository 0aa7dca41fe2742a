/** The type that is expected of a variable where it is read, which says what a collection is meant to hold. */
import { asCallables } from "../../calls/index.js";
import type * as ast from "../../syntax/ast.js";
import { rangeContains } from "../../text/range.js";
import { knownClass } from "../../types/known-classes.js";
import type { ClassLiteral, Type } from "../../types/model.js";
import { isKeyword, isPositional, type Signature } from "../../types/signature.js";
import type { Inference } from "../context.js";
import { expectedReturnType } from "../statements/returns.js";
import { displayContexts } from "./contexts.js";
import { tupleContexts } from "./tuples.js";

/** Each argument with the type of its parameter, unless the arguments do not match the signature. */
export function matchArguments(
  { parameters }: Signature,
  { args, keywords }: Pick<ast.Arguments, "args" | "keywords">,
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
  const isSupplied = positional.every(
    (param) => param.hasDefault || matched.some((each) => each.param === param),
  );
  if (!isSupplied || matched.some(({ param }) => !param)) return undefined;
  return matched.map(({ param, expr }) => ({ formal: param!.type, expr }));
}

/** What is expected of `part`, if what is expected of `expr` reaches it. */
function contextOfPart(
  cx: Inference,
  expr: ast.Expr | undefined,
  part: ast.Expr,
  expected: () => Type | undefined,
): Type | undefined {
  const among = (parts: readonly ast.Expr[]): Type | undefined =>
    parts.map((each) => contextOfPart(cx, each, part, expected)).find(Boolean);
  switch (expr?.kind) {
    case "IfExp":
      return among([expr.body, expr.orelse]);
    case "BoolOp":
      return among(expr.values);
    case "Call": {
      const isReveal = expr.func.kind === "Name" && expr.func.name === "reveal_type";
      const { args, keywords } = expr.arguments;
      if (isReveal) return among(args.slice(0, 1));
      const holder = [...args, ...keywords.map(({ value }) => value)].find((each) =>
        rangeContains(each, part),
      );
      return holder && contextOfPart(cx, holder, part, () => parameterTypeOf(cx, expr, holder));
    }
    case "Tuple":
    case "List":
    case "Set":
    case "Dict": {
      const holder = partsOfDisplay(expr).find((each) => rangeContains(each, part));
      return (
        holder && contextOfPart(cx, holder, part, () => contextWithin(expr, holder, expected()))
      );
    }
    default:
      return expr === part ? expected() : undefined;
  }
}

/** The type of the parameter that takes `given`, if no overload or type variable leaves it open. */
function parameterTypeOf(cx: Inference, call: ast.Call, given: ast.Expr): Type | undefined {
  const { args, keywords } = call.arguments;
  if (args.some(({ kind }) => kind === "Starred") || keywords.some(({ name }) => !name))
    return undefined;
  const callables = asCallables(cx.attempt(call.func, undefined).type) ?? [];
  const [only, ...others] = callables.flatMap(({ signatures }) => signatures);
  if (!only || others.length > 0 || only.context) return undefined;
  return matchArguments(only, call.arguments)?.find(({ expr }) => expr === given)?.formal;
}

type Display = ast.Tuple | ast.List | ast.SetDisplay | ast.Dict;

function partsOfDisplay(display: Display): readonly ast.Expr[] {
  if (display.kind !== "Dict") return display.elements;
  return display.items.flatMap(({ key, value }) => (key ? [value] : []));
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

/** The type arguments that a `return` or an annotated assignment asks of a collection in its value. */
export function typesFromContext(
  cx: Inference,
  cls: ClassLiteral,
  statement: ast.Stmt,
  collection: ast.Expr,
): readonly (Type | undefined)[] | undefined {
  if (statement.kind !== "Return" && statement.kind !== "AnnAssign") return undefined;
  const expected = contextOfPart(cx, statement.value, collection, () =>
    statement.kind === "Return"
      ? expectedReturnType(cx.scope)
      : cx.speculate().inferAnnotation(statement.annotation).type,
  );
  const contexts = expected ? displayContexts(cls, expected) : [];
  if (contexts.length !== 1) return undefined;
  return contexts[0].elements.map((element) => (element?.isExact ? element.type : undefined));
}
