import type * as ast from "../syntax/ast.js";
import type { TextRange } from "../text/range.js";
import { show } from "../types/display.js";
import type { InferenceContext, Reporter } from "../types/inference-context.js";
import type { Type } from "../types/model.js";

/** Helpers for calls that make a class, whose arguments are read rather than bound. */

export function keywordNamed(
  node: ast.Arguments | undefined,
  name: string,
): ast.Keyword | undefined {
  return node?.keywords.find((keyword) => keyword.name?.text === name);
}

export function inferArguments(cx: InferenceContext, { args, keywords }: ast.Arguments): void {
  for (const arg of args) cx.infer(arg.kind === "Starred" ? arg.value : arg);
  for (const { value } of keywords) cx.infer(value);
}

/** The `*` and `**` arguments of a call, and the words for them. */
export function unpackedArguments({
  args,
  keywords,
}: ast.Arguments): { nodes: TextRange[]; description: string } | undefined {
  const starred = args.filter((arg) => arg.kind === "Starred");
  const doubleStarred = keywords.filter(({ name }) => !name);
  const kinds = [starred.length > 0 && "positional", doubleStarred.length > 0 && "keyword"];
  const nodes = [...starred, ...doubleStarred];
  if (nodes.length === 0) return undefined;
  return { nodes, description: `Variadic ${kinds.filter(Boolean).join(" and ")} arguments` };
}

export function reportUnknownKeyword(cx: Reporter, keyword: ast.Keyword, maker: string): void {
  cx.report(
    "unknown-argument",
    keyword,
    `Argument \`${keyword.name!.text}\` does not match any known parameter of function \`${maker}\``,
  );
}

export function checkPositionalCount(
  cx: Reporter,
  { args }: ast.Arguments,
  limit: number,
  maker: string,
): void {
  if (args.length <= limit) return;
  cx.report(
    "too-many-positional-arguments",
    args[limit],
    `Too many positional arguments to function \`${maker}\`: expected ${limit}, got ${args.length}`,
  );
}

export function reportWrongArgument(
  cx: Reporter,
  node: ast.Expr,
  maker: string,
  parameter: { name: string; expected: string },
  actual: Type,
): void {
  cx.report(
    "invalid-argument-type",
    node,
    `Invalid argument to parameter \`${parameter.name}\` of \`${maker}()\``,
  ).label(`Expected ${parameter.expected}, found \`${show(actual)}\``);
}
