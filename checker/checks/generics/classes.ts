import type { ClassDefinition } from "../../binding/definition.js";
import type { Inference } from "../../infer/context.js";
import { checkVariadicParameters } from "../../infer/generics/bracket-checks.js";
import { definedHere } from "../../infer/generics/default-checks.js";
import { hasDefault } from "../../infer/generics/index.js";
import { checkTypeArgumentsGiven } from "../../infer/type-expressions/bare-forms.js";
import { isDottedName } from "../../infer/type-expressions/position.js";
import { explicitBasesOf } from "../../members/index.js";
import { varianceIn } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { rangeCovering, type TextRange } from "../../text/range.js";
import { instanceOf } from "../../types/classes.js";
import { asKnownObject } from "../../types/known-objects.js";
import { collectTypeVars } from "../../types/mapper.js";
import type { ClassLiteral, Type, TypeVarType } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { classHeaderSpan } from "../../types/spans.js";
import { specialForm } from "../../types/special-forms.js";
import { isSelf, isTypeVarTuple } from "../../types/typevars.js";
import { misorderedDefaults, ORDER_HEADLINE, strayReferences } from "./defaults.js";
import { checkShadowing } from "./shadowing.js";

interface Base {
  readonly node: ast.Expr;
  readonly type: Type;
  /** For `Generic[...]` and `Protocol[...]`, which of them it is. */
  readonly lists: "generic" | "protocol" | undefined;
  readonly variables: readonly TypeVarType[];
}

function basesOf(cls: ClassLiteral, { node }: ClassDefinition): Base[] {
  const nodes = node.arguments?.args ?? [];
  return explicitBasesOf(cls).map((type, at) => {
    const listing = asKnownObject(type, "generic") ?? asKnownObject(type, "protocol");
    const variables = listing ? (listing.context?.variables ?? []) : collectTypeVars(type);
    return { node: nodes[Math.min(at, nodes.length - 1)], type, lists: listing?.form, variables };
  });
}

/** Checks how a `class` statement declares and uses its type parameters. */
export function checkGenericClass(cx: Inference, cls: ClassLiteral): void {
  if (cls.origin.kind !== "statement") return;
  const definition = cls.origin.definition as ClassDefinition;
  const bases = basesOf(cls, definition);
  for (const { node, type } of bases)
    if (isDottedName(node) && (type.kind === "class" || type.kind === "special-form"))
      checkTypeArgumentsGiven(cx, node, type);
  const own = semantics.genericContextOf(cls)?.variables ?? [];
  const inherited = new Set(bases.flatMap(({ variables }) => variables));
  if (own.length === 0 && inherited.size === 0) return;
  if (definition.node.typeParams) checkBracketedClass(cx, definition, bases);
  else checkLegacyClass(cx, cls, bases, own);
  const listed = bases.flatMap(({ lists, variables }) => (lists ? variables : []));
  checkShadowing(cx, definition, [
    ...new Set([...own.filter(({ binder }) => binder === definition), ...listed]),
  ]);
  checkShadowing(
    cx,
    definition,
    [...inherited].filter(({ binder }) => binder !== definition),
  );
  for (const { variable, referenced, isLater } of strayReferences(own)) {
    const other = `${isLater ? "later type parameter" : "out-of-scope type variable"} \`${referenced.declaration.name}\``;
    const diagnostic = cx
      .report(
        "invalid-generic-class",
        classHeaderSpan(cls),
        `Default of \`${variable.declaration.name}\` cannot reference ${other}`,
      )
      .secondary(...definedHere(variable.declaration));
    if (isLater) diagnostic.secondary(...definedHere(referenced.declaration));
  }
}

function reportSubscriptedProtocol(cx: Inference, { node }: Base, conflict: string): void {
  const diagnostic = cx.report(
    "invalid-generic-class",
    node,
    `Cannot both inherit from subscripted \`Protocol\` and ${conflict}`,
  );
  if (node.kind !== "Subscript") return;
  diagnostic
    .help("Remove the type parameters from the `Protocol` base")
    .withFix([{ start: node.value.end, end: node.end, content: "" }], "unsafe");
}

function checkBracketedClass(
  cx: Inference,
  definition: ClassDefinition,
  bases: readonly Base[],
): void {
  checkVariadicParameters(cx, definition.node);
  for (const base of bases) {
    const legacy = base.variables.find(
      ({ declaration, binder }) => declaration.style === "legacy" && binder === definition,
    );
    if (base.lists === "protocol")
      reportSubscriptedProtocol(cx, base, "use PEP 695 type variables");
    else if (base.lists || base.type === specialForm("Generic"))
      cx.report(
        "invalid-generic-class",
        definition.node,
        "Cannot both inherit from `typing.Generic` and use PEP 695 type variables",
      );
    else if (legacy)
      cx.report(
        "invalid-generic-class",
        definition.node,
        `Legacy type variable \`${legacy.declaration.name}\` cannot be used in a PEP 695 class base`,
      );
  }
}

function checkLegacyClass(
  cx: Inference,
  cls: ClassLiteral,
  bases: readonly Base[],
  own: readonly TypeVarType[],
): void {
  const generic = bases.find(({ lists }) => lists === "generic");
  const protocol = bases.find(({ lists }) => lists === "protocol");
  if (generic && protocol) reportSubscriptedProtocol(cx, protocol, "subscripted `Generic`");
  const listing = bases.find(({ lists }) => lists);
  const isUnlisted = (variable: TypeVarType): boolean =>
    !isSelf(variable) && !listing!.variables.includes(variable);
  if (listing && bases.some((base) => !base.lists && base.variables.some(isUnlisted))) {
    cx.report(
      "invalid-generic-class",
      cls.origin.node,
      "`Generic` base class must include all type variables used in other base classes",
    );
  }
  const list = listing?.node.kind === "Subscript" ? listing.node.slice : undefined;
  // Variables that come from other bases have no order that the author chose.
  if (list) checkOrder(cx, rangeOfList(list), own);
  for (const base of bases) checkBaseVariance(cx, base);
}

function rangeOfList(list: ast.Expr): TextRange {
  return list.kind === "Tuple" && list.elements.length > 0
    ? rangeCovering(list.elements[0], list.elements[list.elements.length - 1])
    : list;
}

function checkOrder(cx: Inference, range: TextRange, variables: readonly TypeVarType[]): void {
  const variadicAt = variables.findIndex(isTypeVarTuple);
  const ambiguous = variables.find(
    ({ declaration }, at) =>
      variadicAt >= 0 &&
      at > variadicAt &&
      declaration.varKind === "TypeVar" &&
      hasDefault(declaration),
  );
  if (ambiguous) {
    cx.report(
      "invalid-type-variable-default",
      range,
      `Type parameter \`${ambiguous.declaration.name}\` with a default follows TypeVarTuple \`${variables[variadicAt].declaration.name}\``,
    );
  }
  const misordered = misorderedDefaults(variables);
  if (!misordered) return;
  const { defaulted, required, label, concise } = misordered;
  cx.report("invalid-generic-class", range, ORDER_HEADLINE)
    .label(label)
    .concise(concise)
    .primary(cx.span(range), `Earlier TypeVar \`${defaulted.declaration.name}\` does`)
    .secondary(...definedHere(defaulted.declaration))
    .secondary(...definedHere(required[0].declaration));
}

/** A variable may not promise more variance than a base class that it is passed to allows. */
function checkBaseVariance(cx: Inference, { node, type, variables }: Base): void {
  if (type.kind !== "generic-alias") return;
  for (const variable of variables) {
    const { variance: declared, name } = variable.declaration;
    if (!declared || declared === "invariant") continue;
    const required = varianceIn(instanceOf(type), variable);
    if (required === declared || required === "bivariant") continue;
    const base = `base class \`${type.origin.name}\``;
    cx.report(
      "invalid-generic-class",
      node,
      `Variance of type variable \`${name}\` is incompatible with ${base}`,
    ).help(
      `Type variable \`${name}\` is declared as ${declared}, but ${base} requires it to be ${required}`,
    );
  }
}
