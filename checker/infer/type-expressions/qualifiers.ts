import { dataclassParamsOf, isPydanticModel } from "../../features/index.js";
import type * as ast from "../../syntax/ast.js";
import { classOfDefinition } from "../../types/classes.js";
import { type Annotation, Qualifier } from "../../types/lookup.js";
import { semantics } from "../../types/semantics.js";
import type { Inference } from "../context.js";
import { QUALIFIER_NAMES } from "./annotation.js";
import { isValidated, reportForm } from "./position.js";

/** Reports the qualifiers that mean nothing on this statement. */
export function checkQualifiers(
  cx: Inference,
  statement: ast.AnnAssign,
  { qualifiers }: Annotation,
): void {
  if (qualifiers === 0 || !isValidated(cx)) return;
  const owner = cx.scope.kind === "class" ? cx.scope.definition : undefined;
  const cls = owner && classOfDefinition(owner);
  const isTypedDict = cls !== undefined && semantics.classCategory(cls) === "typed-dict";
  const isDataclass = cls !== undefined && dataclassParamsOf(cls) !== undefined;
  // In a dataclass, `Final` alone makes a field, so `ClassVar` does add something.
  if (
    qualifiers & Qualifier.Final &&
    qualifiers & Qualifier.ClassVar &&
    cls &&
    !isDataclass &&
    semantics.classCategory(cls) === "nominal"
  )
    cx.report(
      "redundant-final-classvar",
      statement.annotation,
      "Combining `ClassVar` and `Final` is redundant",
    );
  for (const name of QUALIFIER_NAMES) {
    if (!(qualifiers & Qualifier[name])) continue;
    const problem = problemWith(name);
    if (problem) reportForm(cx, statement.annotation, `\`${name}\` ${problem}`);
  }

  function problemWith(name: (typeof QUALIFIER_NAMES)[number]): string | undefined {
    if (name === "Required" || name === "NotRequired" || name === "ReadOnly") {
      if (isTypedDict) return undefined;
      if (cls && isPydanticModel(cls)) return "is not allowed in Pydantic model fields";
      return isDataclass
        ? "is not allowed in dataclass fields"
        : "is only allowed in TypedDict fields";
    }
    if (isTypedDict) return "is not allowed in TypedDict fields";
    if (name === "Final") return undefined;
    if (statement.target.kind !== "Name") return "annotations are not allowed for non-name targets";
    if (name === "ClassVar") return cls ? undefined : "is only allowed in class bodies";
    return isDataclass ? undefined : "is only allowed in dataclass fields";
  }
}
