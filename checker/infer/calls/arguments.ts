import {
  argument,
  type Argument,
  type Binding,
  type CallResult,
  contextualArgument,
  mappingItemsOf,
} from "../../calls/index.js";
import { iterate } from "../../calls/operations/index.js";
import type * as ast from "../../syntax/ast.js";
import type { TextRange } from "../../text/range.js";
import { resolveAlias } from "../../types/aliases.js";
import { show } from "../../types/display.js";
import { type Attempt, type InferenceContext } from "../../types/inference-context.js";
import type { Type } from "../../types/model.js";

import type { Inference } from "../context.js";
import { inferTypeArgument } from "../type-expressions/type-form.js";
import { knownItemsOf } from "../places/index.js";

/** Expressions that have one type, whatever is expected of them, but for `isSpecialContext`. */
function isPlain(expr: ast.Expr): boolean {
  switch (expr.kind) {
    case "Name":
    case "Attribute":
    case "StringLiteral":
    case "BytesLiteral":
    case "IntLiteral":
    case "FloatLiteral":
    case "ComplexLiteral":
    case "BooleanLiteral":
    case "NoneLiteral":
    case "EllipsisLiteral":
    case "FString":
    case "Compare":
      return true;
    default:
      return false;
  }
}

/** `TypeForm` makes a type expression of any value, and `Callable` can specialize a generic class. */
function isSpecialContext(expected: Type, plainType: Type): boolean {
  const type = resolveAlias(expected);
  if (type.kind === "union")
    return type.members.some(
      (member) => member.kind !== "alias" && isSpecialContext(member, plainType),
    );
  return type.kind === "type-form" || (type.kind === "callable" && plainType.kind === "class");
}

/** An argument that is inferred when a parameter asks for it, under that parameter's type. */
class PendingValue {
  readonly arg: Argument;
  private withoutContext: Attempt | undefined = undefined;
  private wasGuided = false;

  constructor(
    private readonly cx: InferenceContext,
    private readonly expr: ast.Expr,
    node: TextRange,
    name: string | undefined,
  ) {
    this.arg = contextualArgument((expected) => this.attempt(expected).type, { name, node });
  }

  /** It keeps a context only if every signature that decided the call agrees on the result. */
  commit(bindings: readonly Binding[]): void {
    const attempts = this.wasGuided
      ? bindings.map((binding) => this.attempt(binding.contextOf(this.arg)))
      : [];
    if (attempts.length > 1) attempts.sort((a, b) => a.diagnostics.length - b.diagnostics.length);
    const isAgreed = attempts.length > 0 && attempts.every(({ type }) => type === attempts[0].type);
    (isAgreed ? attempts[0] : this.attempt(undefined)).commitTo(this.cx);
  }

  private attempt(expected: Type | undefined): Attempt {
    const { cx, expr } = this;
    if (!expected || (isPlain(expr) && !isSpecialContext(expected, this.attempt(undefined).type)))
      return (this.withoutContext ??= cx.attempt(expr, undefined));
    this.wasGuided = true;
    return cx.attempt(expr, expected);
  }
}

/**
 * The arguments of one call. Each may be inferred several times, under the parameters of different
 * overloads; `commit` keeps the inference that the call settled on.
 */
export class PendingArguments {
  readonly list: Argument[] = [];
  private readonly values: PendingValue[] = [];

  constructor(
    private readonly cx: InferenceContext,
    private readonly typeExpression?: ast.Expr,
  ) {}

  /** An argument that is a type expression stands for the type that it spells. */
  static of(
    cx: InferenceContext,
    { args, keywords }: ast.Arguments,
    typeExpression?: ast.Expr,
  ): PendingArguments {
    const pending = new PendingArguments(cx, typeExpression);
    for (const arg of args) pending.addExpression(arg);
    for (const keyword of keywords) {
      if (keyword.name) pending.addValue(keyword.value, keyword, keyword.name.text);
      else pending.addMapping(keyword);
    }
    return pending;
  }

  addExpression(expr: ast.Expr): void {
    if (expr.kind !== "Starred") return this.addValue(expr, expr, undefined);
    const type = this.cx.infer(expr.value);
    this.cx.record(expr, type);
    const isParamSpecArgs = type.kind === "typevar" && type.component === "args";
    if (!isParamSpecArgs) iterate(type).report?.(this.cx, expr.value);
    this.list.push(argument(type, { kind: "starred", node: expr }));
  }

  private addMapping(keyword: ast.Keyword): void {
    const type = this.cx.infer(keyword.value);
    const mapping = mappingItemsOf(type);
    if (!mapping)
      this.cx
        .report(
          "invalid-argument-type",
          keyword.value,
          "Argument expression after ** must be a mapping type",
        )
        .label(`Found \`${show(type)}\``);
    const items = mapping && knownItemsOf(this.cx as Inference, keyword.value, mapping.value);
    this.list.push(argument(type, { kind: "double-starred", node: keyword, items }));
  }

  private addValue(expr: ast.Expr, node: TextRange, name: string | undefined): void {
    if (expr === this.typeExpression) {
      const type = inferTypeArgument(this.cx as Inference, expr);
      return void this.list.push(argument(type, { name, node }));
    }
    const value = new PendingValue(this.cx, expr, node, name);
    this.values.push(value);
    this.list.push(value.arg);
  }

  commit(call: CallResult | undefined): void {
    if (this.values.length === 0) return;
    const bindings = call?.bindings ?? [];
    this.values.forEach((value) => value.commit(bindings));
  }
}
