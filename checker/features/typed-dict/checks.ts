import { explicitBasesOf } from "../../members/index.js";
import type * as ast from "../../syntax/ast.js";
import { isClassType, originOf } from "../../types/classes.js";
import { show } from "../../types/display.js";
import type { InferenceContext, Reporter } from "../../types/inference-context.js";
import type { ClassLiteral, ClassStatement } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { classHeaderSpan } from "../../types/spans.js";
import { keywordNamed } from "../call-arguments.js";
import { checkOptionVersion } from "./backport.js";
import { inferExtraItems } from "./functional.js";
import { checkInheritedExtraItems, checkInheritedItems } from "./inheritance.js";
import { isTypedDictClass } from "./schema.js";

export function checkTypedDictClass(
  cx: InferenceContext,
  cls: ClassLiteral,
  origin: ClassStatement,
): void {
  checkBases(cx, cls, origin.node);
  checkKeywords(cx, cls, origin);
  checkBody(cx, origin.node.body);
  checkInheritedItems(cx, cls);
  checkInheritedExtraItems(cx, cls);
}

function checkBases(cx: Reporter, cls: ClassLiteral, node: ast.ClassDef): void {
  explicitBasesOf(cls).forEach((base, at) => {
    if (!isClassType(base) || isTypedDictClass(originOf(base))) return;
    const { name } = originOf(base);
    cx.report(
      "invalid-typed-dict-header",
      node.arguments?.args[at] ?? node.name,
      `TypedDict class \`${cls.name}\` can only inherit from TypedDict classes`,
    )
      .label(`\`${name}\` is not a \`TypedDict\` class`)
      .secondary(classHeaderSpan(originOf(base)), `\`${name}\` defined here`);
  });
}

function checkKeywords(
  cx: InferenceContext,
  cls: ClassLiteral,
  { node, body, definition }: ClassStatement,
): void {
  for (const keyword of node.arguments?.keywords ?? []) {
    const name = keyword.name?.text;
    if (name === "closed" || name === "extra_items") checkOptionVersion(cx, cls, keyword);
    if (name === undefined || name === "metaclass") {
      const what = name ? "Custom metaclasses" : "Keyword-variadic arguments";
      cx.report(
        "invalid-typed-dict-header",
        keyword,
        `${what} are not supported in \`TypedDict\` definitions`,
      );
    } else if (name === "extra_items") {
      cx.within({ scope: body.parent!, binder: definition }, () =>
        inferExtraItems(cx, keyword.value),
      );
      if (!keywordNamed(node.arguments, "closed")) continue;
      cx.report(
        "invalid-typed-dict-header",
        classHeaderSpan(cls),
        "`closed` and `extra_items` cannot both be specified",
      );
    } else if (name !== "total" && name !== "closed") {
      cx.report(
        "unknown-argument",
        keyword,
        `Unknown keyword argument \`${name}\` in \`TypedDict\` definition`,
      );
    } else if (keyword.value.kind !== "BooleanLiteral") {
      const type = semantics.typeInDefinition(definition, keyword.value);
      cx.report(
        "invalid-argument-type",
        keyword,
        `Invalid argument to parameter \`${name}\` in \`TypedDict\` definition`,
      ).label(`Expected either \`True\` or \`False\`, got object of type \`${show(type)}\``);
    }
  }
}

function checkBody(cx: Reporter, body: readonly ast.Stmt[]): void {
  for (const statement of body) {
    if (statement.kind === "Pass") continue;
    if (
      statement.kind === "ExprStmt" &&
      ["StringLiteral", "EllipsisLiteral"].includes(statement.value.kind)
    )
      continue;
    if (statement.kind === "If") for (const clause of statement.clauses) checkBody(cx, clause.body);
    else if (statement.kind === "AnnAssign") {
      if (statement.value)
        cx.report(
          "invalid-typed-dict-statement",
          statement.value,
          "TypedDict item cannot have a value",
        );
    } else if (statement.kind === "FunctionDef") {
      cx.report("invalid-typed-dict-statement", statement, "TypedDict class cannot have methods");
    } else {
      cx.report(
        "invalid-typed-dict-statement",
        statement,
        "invalid statement in TypedDict class body",
      ).info("Only annotated declarations (`<name>: <type>`) are allowed.");
    }
  }
}
