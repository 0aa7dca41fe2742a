import type * as ast from "../../syntax/ast.js";
import { show } from "../../types/display.js";
import type { Reporter } from "../../types/inference-context.js";
import type { PropertyType, Type } from "../../types/model.js";
import { functionNameSpan } from "../../types/spans.js";

const WORDING = {
  setter: { verb: "assign to", attempt: "assignment to" },
  deleter: { verb: "delete", attempt: "deletion of" },
};

/** A write to a property with no setter, or a deletion of one with no deleter. */
export function reportReadOnlyProperty(
  cx: Reporter,
  target: ast.Attribute,
  receiver: Type,
  { getter }: PropertyType,
  accessor: "setter" | "deleter",
): void {
  const { verb, attempt } = WORDING[accessor];
  const name = target.attr.text;
  const owner = show(receiver);
  const headline = `Cannot ${verb} read-only property \`${name}\` on object of type \`${owner}\``;
  const diagnostic = cx.report("invalid-assignment", target, headline);
  if (getter?.kind !== "function") return;
  diagnostic
    .label(`Attempted ${attempt} \`${owner}.${name}\` here`)
    .secondary(
      functionNameSpan(getter),
      `Property \`${owner}.${name}\` defined here with no ${accessor}`,
    );
}
