import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import {
  ALWAYS_FALSY,
  ALWAYS_TRUTHY,
  ANY,
  DIVERGENT,
  NEVER,
  TODO,
  UNKNOWN,
} from "../../types/atoms.js";
import { callableType } from "../../types/callables.js";
import { show } from "../../types/display.js";
import { intersection } from "../../types/intersection.js";
import { isNone, knownClassObject, knownInstance, objectType } from "../../types/known-classes.js";
import { type KnownObject } from "../../types/known-objects.js";
import { LITERAL_STRING } from "../../types/literals.js";
import { annotatedInstanceOf } from "../../types/meta.js";
import type { Type } from "../../types/model.js";
import { gradualSignature } from "../../types/signature.js";
import { LEGACY_ALIASES, type SpecialFormName } from "../../types/special-forms.js";
import { homogeneousTuple } from "../../types/tuples.js";
import { unionKeepingAliases } from "../../types/union.js";
import { typeForm } from "../../types/wrappers.js";
import type { Inference } from "../context.js";
import { bindTypeVar } from "../generics/scoping.js";
import { moduleMember } from "../places/index.js";
import {
  checkTypeArgumentsGiven,
  listingRefusalOf,
  reportBareComponent,
  reportBareForm,
  reportBareVariable,
} from "./bare-forms.js";
import { withDefaultArguments } from "./implicit-aliases.js";
import { reportUnbound } from "./named-values.js";
import { Accept, isValidated, Position, reportForm, thisPosition } from "./position.js";
import { evaluateSelf } from "./self.js";

/** The type that a name spells, given its value. */
export function typeFromName(cx: Inference, expr: ast.Expr, value: Type, accepted = 0): Type {
  switch (value.kind) {
    case "class":
      if (value.known === "InitVar") return reportBareForm(cx, expr, "InitVar");
      if (isValidated(cx)) checkTypeArgumentsGiven(cx, expr, value);
      return annotatedInstanceOf(value);
    case "union":
      return unionKeepingAliases(
        value.members.map((member) =>
          member.kind === "class"
            ? annotatedInstanceOf(member)
            : typeFromName(cx, expr, member, accepted),
        ),
      );
    case "special-form":
      if (value.name === "Self") return evaluateSelf(cx, expr);
      if (isValidated(cx)) checkTypeArgumentsGiven(cx, expr, value);
      return typeOfBareForm(value.name) ?? reportBareForm(cx, expr, value.name);
    case "typevar":
      if (!value.component) break;
      if (accepted & Accept.ParamSpecComponent) return value;
      return reportBareComponent(cx, expr, value);
    case "known-object":
      if (value.object.form === "typevar" && !value.object.variable)
        return typeFromVariable(cx, expr, value.object, accepted);
      if (value.object.form === "unpacked" && accepted & Accept.Unpacked) return value;
      if (value.object.form === "union" && value.object.invalid) {
        const culprit = value.object.types?.find(
          (each) => each.kind === "special-form" && !typeFromValue(each),
        );
        if (culprit) return typeFromName(cx, expr, culprit);
      }
      break;
    case "intersection": {
      const named = value.positive.find((member) => typeFromValue(member) !== undefined);
      if (named) return typeFromName(cx, expr, named, accepted);
      break;
    }
  }
  const type = typeFromValue(value);
  if (type) return withDefaultArguments(type);
  reportNotAType(cx, expr, value);
  return UNKNOWN;
}

function typeFromVariable(
  cx: Inference,
  expr: ast.Expr,
  { declaration }: Extract<KnownObject, { form: "typevar" }>,
  accepted: number,
): Type {
  const { varKind, name } = declaration;
  if (
    (varKind === "ParamSpec" && !(accepted & Accept.ParamSpec)) ||
    (varKind === "TypeVarTuple" && !(accepted & Accept.TypeVarTuple))
  )
    return reportBareVariable(cx, expr, declaration);
  const variable = bindTypeVar(cx, declaration);
  if (variable) return variable;
  if (cx.mode.flags & Position.FreeVariables)
    return varKind === "ParamSpec" ? knownInstance("ParamSpec") : UNKNOWN;
  if (varKind === "ParamSpec")
    cx.report("invalid-type-arguments", expr, `ParamSpec \`${name}\` is unbound`);
  else reportUnbound(cx, expr, name);
  return UNKNOWN;
}

function reportNotAType(cx: Inference, expr: ast.Expr, value: Type): void {
  const position = thisPosition(cx);
  if (value.kind === "module") {
    const { name } = value.module;
    const diagnostic = reportForm(cx, expr, `Module \`${name}\` is not valid in ${position}`);
    const last = name.slice(name.lastIndexOf(".") + 1);
    const namesake = moduleMember(value, last).type;
    if (namesake && typeFromValue(namesake)) {
      diagnostic
        .label(`Did you mean to use the module's member \`${last}.${last}\`?`)
        .withFix([{ start: expr.end, end: expr.end, content: `.${last}` }], "unsafe");
    }
  } else if (value.kind === "function") {
    const diagnostic = reportForm(
      cx,
      expr,
      `Function \`${value.name}\` is not valid in ${position}`,
    );
    if (value.known === "builtins.callable")
      diagnostic.label("Did you mean `collections.abc.Callable`?");
  } else {
    const diagnostic = reportForm(
      cx,
      expr,
      listingRefusalOf(cx, value) ??
        `Variable of type \`${show(value)}\` is not allowed in ${position}`,
    );
    if (value === NEVER) {
      diagnostic.help(
        "The variable may have been inferred as `Never` because its definition was inferred as being unreachable",
      );
    }
  }
}

/** The type that a value stands for, if it stands for one. With `cx`, type variables and `Self` do. */
export function typeFromValue(value: Type, cx?: Inference): Type | undefined {
  switch (value.kind) {
    case "dynamic":
      return value;
    case "class":
    case "generic-alias":
      return annotatedInstanceOf(value);
    case "special-form":
      return typeOfBareForm(value.name);
    case "known-object":
      return typeFromObject(value, value.object, cx);
    case "union": {
      const members = value.members.map((member) => typeFromValue(member, cx));
      return members.every((each) => each !== undefined) ? unionKeepingAliases(members) : undefined;
    }
    case "alias":
      return typeFromValue(resolveAlias(value), cx);
    case "subclass-of":
      return value.instance.kind === "dynamic" ? value.instance : undefined;
    default:
      return isNone(value) ? value : undefined;
  }
}

function typeFromObject(value: Type, object: KnownObject, cx?: Inference): Type | undefined {
  switch (object.form) {
    case "typevar":
      return object.variable ?? (cx && bindTypeVar(cx, object.declaration));
    case "union":
      return object.invalid ? undefined : object.type;
    case "alias":
    case "literal":
    case "annotated":
    case "type-of":
    case "callable":
    case "subscripted":
    case "string-annotation":
      return object.type;
    case "newtype":
      return object.instance;
    case "sentinel":
      return value;
    default:
      return undefined;
  }
}

function typeOfBareForm(name: SpecialFormName): Type | undefined {
  switch (name) {
    case "Any":
      return ANY;
    case "Unknown":
      return UNKNOWN;
    case "Divergent":
      return DIVERGENT;
    case "Todo":
      return TODO;
    case "Never":
    case "NoReturn":
      return NEVER;
    case "LiteralString":
      return LITERAL_STRING;
    case "AlwaysTruthy":
      return ALWAYS_TRUTHY;
    case "AlwaysFalsy":
      return ALWAYS_FALSY;
    case "Tuple":
      return homogeneousTuple(UNKNOWN);
    case "Type":
      return typeFromValue(knownClassObject("type"));
    case "TypeForm":
      return typeForm(ANY);
    case "Callable":
    case "AbcCallable":
      return callableType([gradualSignature(UNKNOWN, UNKNOWN)]);
    case "NamedTuple":
      return intersection([homogeneousTuple(objectType()), knownInstance("NamedTupleLike")]);
    default:
      return isLegacyAlias(name) ? knownInstance(LEGACY_ALIASES[name]) : undefined;
  }
}

export function isLegacyAlias(name: SpecialFormName): name is keyof typeof LEGACY_ALIASES {
  return Object.hasOwn(LEGACY_ALIASES, name);
}
