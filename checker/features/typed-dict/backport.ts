/** `typing_extensions.TypedDict` has on every version what `typing.TypedDict` gained later. */
import type { Definition } from "../../binding/definition.js";
import type { Scope } from "../../binding/scope.js";
import type * as ast from "../../syntax/ast.js";
import { ANY } from "../../types/atoms.js";
import { originOf } from "../../types/classes.js";
import type { Reporter } from "../../types/inference-context.js";
import { knownInstance, noneType } from "../../types/known-classes.js";
import type { ClassLiteral, Type } from "../../types/model.js";
import { union } from "../../types/union.js";
import { semanticIndex } from "../../binding/index.js";
import { rangeContains } from "../../text/range.js";
import { typedDictBasesOf } from "./schema.js";

const EXTRA_ITEMS_VERSION = 315;

function isInHandler({ node }: Scope, { node: target }: Definition): boolean {
  return (
    node.kind === "Module" &&
    node.body.some(
      (each) =>
        each.kind === "Try" && each.handlers.some((handler) => rangeContains(handler, target)),
    )
  );
}

/** Both modules export one special form, so the import that names it has to tell them apart. */
function namesStandardForm(scope: Scope, expr: ast.Expr): boolean {
  const root = expr.kind === "Attribute" ? expr.value : expr;
  if (root.kind !== "Name") return false;
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent) {
    const earlier = outer.places
      .get(root.name)
      ?.definitions.filter(({ node }) => node.start < expr.start);
    // Of `try: from typing ... except ImportError: from typing_extensions ...`, the first applies.
    const definition = earlier?.findLast((each) => !isInHandler(outer!, each));
    if (!definition) continue;
    if (expr.kind === "Attribute") {
      return (
        definition.kind === "import" &&
        definition.node.name.text === "typing" &&
        expr.attr.text === "TypedDict"
      );
    }
    return (
      definition.kind === "import-from" &&
      definition.statement.module?.text === "typing" &&
      definition.node.name.text === "TypedDict"
    );
  }
  return false;
}

export function usesStandardForm(cls: ClassLiteral): boolean {
  const { origin } = cls;
  if (origin.kind === "typed-dict") return namesStandardForm(origin.scope, origin.node.func);
  const bases = typedDictBasesOf(cls);
  if (bases.length > 0)
    return bases.every((base) => base !== cls && usesStandardForm(originOf(base)));
  if (origin.kind !== "statement") return false;
  return (origin.node.arguments?.args ?? []).some((base) =>
    namesStandardForm(origin.definition.scope, base),
  );
}

export function backportedAttribute(cls: ClassLiteral, name: string): Type | undefined {
  let type: Type;
  if (name === "__closed__") type = union([knownInstance("bool"), noneType()]);
  else if (name === "__extra_items__") type = ANY;
  else if (name === "__readonly_keys__" || name === "__mutable_keys__") {
    type = knownInstance("frozenset", [knownInstance("str")]);
  } else return undefined;
  return usesStandardForm(cls) ? undefined : type;
}

/** Reports `closed` or `extra_items` where the running Python would reject it. */
export function checkOptionVersion(cx: Reporter, cls: ClassLiteral, keyword: ast.Keyword): void {
  const { file } = cx;
  if (file.pythonVersion >= EXTRA_ITEMS_VERSION || file.source.isStub) return;
  if (semanticIndex(file).isInTypeCheckingBlock(keyword) || !usesStandardForm(cls)) return;
  cx.report(
    "unknown-argument",
    keyword,
    `The \`${keyword.name!.text}\` parameter of \`typing.TypedDict\` was added in Python 3.15`,
  );
}
