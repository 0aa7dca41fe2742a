import { asCallables } from "../../calls/index.js";
import { allMembers, mroOf } from "../../members/index.js";
import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { callableType, signaturesOf } from "../../types/callables.js";
import { defaultSpecialized, isClassType } from "../../types/classes.js";
import { showFull, showTogether } from "../../types/display.js";
import type { InferenceContext } from "../../types/inference-context.js";
import { noneType } from "../../types/known-classes.js";
import { knownObject } from "../../types/known-objects.js";
import { boolLiteral, strLiteral } from "../../types/literals.js";
import type { GenericContext, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { qualifiedNameOfForm } from "../../types/special-forms.js";
import { fixedTuple } from "../../types/tuples.js";
import { membersOf, union } from "../../types/union.js";
import { enumMembersOf } from "../enum/index.js";
import { upcalls } from "./upcalls.js";

function tupleOfNames(names: Iterable<string>): Type {
  return fixedTuple([...names].map((name) => strLiteral(name)));
}

/** The functions that look at a value, as opposed to a type. */
export function inspect(cx: InferenceContext, name: string, args: ast.Expr[]): Type | undefined {
  const [value, second] = args.map((node) => cx.typeOf(node));
  switch (name) {
    case "generic_context": {
      const contexts = membersOf(value)
        .flatMap(contextsOf)
        .filter((each) => each !== undefined);
      // Overloads have copies of one context, which differ only in bounds or freshness.
      const byText = new Map(
        contexts
          .map((context) => knownObject({ form: "generic-context", context }))
          .map((type) => [showFull(type), type]),
      );
      return contexts.length > 0 ? union([...byText.values()]) : noneType();
    }
    case "into_callable":
    case "into_regular_callable": {
      const callables = asCallables(value);
      const convert = name === "into_regular_callable";
      return (
        callables &&
        union(callables.map((each) => (convert ? callableType(each.signatures) : each)))
      );
    }
    case "dunder_all_names": {
      const file = value.kind === "module" ? value.module.file : undefined;
      const names = file && upcalls.dunderAllOf(file);
      return names ? tupleOfNames([...new Set(names)].sort()) : noneType();
    }
    case "enum_members": {
      const isKnown =
        value.kind === "class" && (value.origin.kind === "statement" || !value.origin.open);
      const members = isKnown ? enumMembersOf(value) : undefined;
      return members ? tupleOfNames(members) : UNKNOWN;
    }
    case "all_members":
      return tupleOfNames([...allMembers(value)].sort());
    case "has_member":
      return second.kind === "str-literal"
        ? boolLiteral(allMembers(value).has(second.value))
        : undefined;
    case "reveal_mro":
      revealMro(cx, args[0], value);
  }
  return undefined;
}

function contextsOf(value: Type): readonly (GenericContext | undefined)[] {
  switch (value.kind) {
    case "class":
      return [semantics.genericContextOf(value)];
    case "function":
      return signaturesOf(value).map((each) => each.context);
    case "bound-method":
      return contextsOf(value.fn);
    case "callable":
      return value.signatures.map((each) => each.context);
    case "known-object":
      return value.object.form === "alias"
        ? [semantics.aliasContext(value.object.type.definition)]
        : [];
    default:
      return [];
  }
}

function revealMro(cx: InferenceContext, node: ast.Expr, value: Type): void {
  const classes = membersOf(value);
  if (classes.length === 0 || !classes.every(isClassType)) return;
  const orders = classes.map((cls) => [defaultSpecialized(cls), ...mroOf(cls).slice(1)]);
  const texts = showTogether(orders.flat(), { full: true });
  const shown = orders.map((order) => {
    const entries = order.map((entry) => {
      const text = texts.shift();
      return entry.kind === "special-form" ? qualifiedNameOfForm(entry.name) : text;
    });
    return `(${entries.join(", ")}${entries.length === 1 ? "," : ""})`;
  });
  cx.report("revealed-type", node, "Revealed MRO").label(shown.join(" | "));
}
