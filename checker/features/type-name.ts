import type { Definition } from "../binding/definition.js";
import type * as ast from "../syntax/ast.js";
import { show } from "../types/display.js";
import type { InferenceContext } from "../types/inference-context.js";
import type { Type } from "../types/model.js";

/** The assignment `Name = call`, if the region being inferred is one. */
export function assignmentOfCall(cx: InferenceContext, call: ast.Call): Definition | undefined {
  const { definition } = cx;
  const isDirect =
    definition?.kind === "assignment" &&
    definition.node.kind === "Name" &&
    definition.statement.value === call;
  return isDirect ? definition : undefined;
}

/** `A = Maker("B", ...)` makes a type whose name is not the one that it goes by. */
export function checkTypeName(
  cx: InferenceContext,
  call: ast.Call,
  maker: string,
  nameNode: ast.Expr,
  nameType: Type,
): void {
  const expected = assignmentOfCall(cx, call)?.place.name;
  if (expected === undefined || (nameType.kind === "str-literal" && nameType.value === expected))
    return;
  const actual =
    nameType.kind === "str-literal"
      ? `"${nameType.value}"`
      : `variable of type \`${show(nameType)}\``;
  cx.report(
    "mismatched-type-name",
    nameNode,
    `The name passed to \`${maker}\` must match the variable it is assigned to`,
  ).label(`Expected "${expected}", got ${actual}`);
}
