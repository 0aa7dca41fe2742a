import type * as ast from "../../syntax/ast.js";
import type { Inference } from "../context.js";

const SPECIFICATION = "See https://typing.python.org/en/latest/spec/generics.html";

/** Checks the TypeVarTuples among the type parameters of a class, function or alias. */
export function checkVariadicParameters(
  cx: Inference,
  owner: ast.ClassDef | ast.FunctionDef | ast.TypeAlias,
): void {
  const items = owner.typeParams?.items ?? [];
  const [first, second] = items.filter(({ paramKind }) => paramKind === "TypeVarTuple");
  if (!first) return;
  if (second && owner.kind !== "FunctionDef") {
    const subject =
      owner.kind === "ClassDef"
        ? `Generic class \`${owner.name.text}\``
        : `Type alias \`${owner.name.name}\``;
    cx.report(
      "invalid-type-form",
      second,
      `${subject} cannot have multiple \`TypeVarTuple\` type parameters`,
    )
      .label(`\`${second.name.text}\` is an additional TypeVarTuple`)
      .secondary(cx.span(first), `\`${first.name.text}\` is the first TypeVarTuple`)
      .info(`${SPECIFICATION}#multiple-type-variable-tuples-not-allowed`);
  }
  // In brackets, Python itself refuses even a ParamSpec's default here.
  const [defaulted, ...others] = items
    .slice(items.indexOf(first) + 1)
    .filter((item) => item.default);
  if (!defaulted) return;
  const names = [defaulted, ...others].map(({ name }) => `\`${name.text}\``);
  const subject =
    others.length === 0
      ? `Type parameter ${names[0]} with a default follows`
      : `Type parameters ${enumerate(names)} with defaults follow`;
  const diagnostic = cx
    .report(
      "invalid-type-variable-default",
      defaulted,
      "Type parameters with defaults cannot follow a TypeVarTuple parameter",
    )
    .label(`${names[0]} has a default`)
    .concise(`${subject} TypeVarTuple \`${first.name.text}\``)
    .secondary(cx.span(first), `\`${first.name.text}\` is a TypeVarTuple`)
    .info(`${SPECIFICATION}#defaults-following-typevartuple`);
  for (const other of others)
    diagnostic.secondary(cx.span(other), `\`${other.name.text}\` also has a default`);
}

/** "a, b and c". */
export function enumerate(names: readonly string[]): string {
  return names.length > 1
    ? `${names.slice(0, -1).join(", ")} and ${names[names.length - 1]}`
    : names[0];
}
