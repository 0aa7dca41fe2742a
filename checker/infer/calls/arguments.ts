import {
  type Argument,
  argument,
  type CallResult,
  contextualArgument,
  mappingItemsOf,
} from "../../calls/index.js";
import { iterate } from "../../calls/operations/index.js";
import type * as ast from "../../syntax/ast.js";
import type { TextRange } from "../../text/range.js";
import { resolveAlias } from "../../types/aliases.js";
import { show } from "../../types/display.js";
import type { InferenceContext } from "../../types/inference-context.js";
import type { Type } from "../../types/model.js";
import { membersOf } from "../../types/union.js";
import type { Inference } from "../context.js";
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
  return membersOf(resolveAlias(expected)).some(
    (member) =>
      member.kind === "type-form" || (plainType.kind === "class" && member.kind === "callable"),
  );
}

/**
 * The arguments of one call. Each may be inferred several times, under the parameters of different
 * overloads; `commit` keeps the inference that the call settled on.
 */
export class PendingArguments {
  readonly list: Argument[] = [];
  private readonly pending = new Map<Argument, ast.Expr>();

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
    if (expr === this.typeExpression)
      return void this.list.push(argument(this.cx.inferTypeExpression(expr), { name, node }));
    const arg = contextualArgument(
      (expected) => this.cx.attempt(expr, this.usefulContext(expr, expected)).type,
      { name, node },
    );
    this.pending.set(arg, expr);
    this.list.push(arg);
  }

  private usefulContext(expr: ast.Expr, expected: Type | undefined): Type | undefined {
    if (!expected || !isPlain(expr)) return expected;
    return isSpecialContext(expected, this.cx.attempt(expr, undefined).type) ? expected : undefined;
  }

  /** An argument keeps a context only if every signature that decided the call agrees on the result. */
  commit(call: CallResult | undefined): void {
    const { cx } = this;
    const bindings = call?.bindings ?? [];
    for (const [arg, expr] of this.pending) {
      const attempts = bindings.map((binding) =>
        cx.attempt(expr, this.usefulContext(expr, binding.contexts.get(arg))),
      );
      const [first] = attempts.sort((a, b) => a.diagnostics.length - b.diagnostics.length);
      const isAgreed = first && attempts.every((each) => each.type === first.type);
      (isAgreed ? first : cx.attempt(expr, undefined)).commitTo(cx);
    }
  }
}
