import { solveTypeVars } from "../../calls/index.js";
import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { NEVER } from "../../types/atoms.js";
import {
  defaultSpecialized,
  genericAlias,
  identitySpecialized,
  isClassType,
  originOf,
} from "../../types/classes.js";
import { show } from "../../types/display.js";
import { specializeWithDefaults } from "../../types/generics.js";
import type { InferenceContext } from "../../types/inference-context.js";
import { objectType } from "../../types/known-classes.js";
import { someType } from "../../types/mapper.js";
import {
  type ClassLiteral,
  type GenericContext,
  Holds,
  type Type,
  type TypedDictType,
} from "../../types/model.js";
import { promote } from "../../types/promote.js";
import { semantics } from "../../types/semantics.js";
import { synthesizedTypedDict, typedDictOfClass } from "../../types/structural.js";
import { inferArguments } from "../call-arguments.js";
import { typedDictsIn } from "./alternatives.js";
import { Construction } from "./construction.js";
import { itemFor } from "./items.js";
import { isReportedDisplay } from "./reports.js";
import { isTypedDictClass, typedDictSchemaOf } from "./schema.js";
import { spreadSchemaOf } from "./spread.js";

/** `Movie(...)`. Undefined if the callee is no TypedDict class. */
export function inferTypedDictConstructor(
  cx: InferenceContext,
  call: ast.Call,
  callee: Type,
  expected: Type | undefined,
): Type | undefined {
  let typedDict: TypedDictType;
  if (callee.kind === "subclass-of" && callee.instance.kind === "typed-dict")
    typedDict = callee.instance;
  else if (!isClassType(callee) || !isTypedDictClass(originOf(callee))) return undefined;
  else
    typedDict =
      callee.kind === "class"
        ? solveArguments(cx, call, callee, expected)
        : typedDictOfClass(callee);
  // Type arguments that the user did not write are left out of messages.
  checkConstructorCall(cx, call, typedDict, callee.kind === "class" ? callee.name : undefined);
  return typedDict;
}

/** `dict(key=value)` where a TypedDict is expected. */
export function inferDictCallAsTypedDict(
  cx: InferenceContext,
  call: ast.Call,
  expected: Type,
): Type | undefined {
  const { args, keywords } = call.arguments;
  const candidates = args.length === 0 ? typedDictsIn(expected) : [];
  if (candidates.length === 0) return undefined;
  const hasKnownKeys = keywords.every(({ name, value }) => {
    if (name) return true;
    const type = resolveAlias(cx.attempt(value, undefined).type);
    return type.kind === "dynamic" || type === NEVER || spreadSchemaOf(type) !== undefined;
  });
  if (!hasKnownKeys) return undefined;
  for (const candidate of candidates) {
    const trial = cx.speculate();
    if (!checkConstructorCall(trial, call, candidate) && candidates.length > 1) continue;
    trial.commit();
    return candidate;
  }
  return undefined;
}

function checkConstructorCall(
  cx: InferenceContext,
  call: ast.Call,
  typedDict: TypedDictType,
  shownAs?: string,
): boolean {
  const { args, keywords } = call.arguments;
  if (args.length > 1 || args[0]?.kind === "Starred") {
    inferArguments(cx, call.arguments);
    if (args.some((arg) => arg.kind === "Starred")) return true;
    cx.report(
      "too-many-positional-arguments",
      args[1],
      `Too many positional arguments to TypedDict \`${show(typedDict)}\` constructor: expected 1, got ${args.length}`,
    );
    return false;
  }
  const [source] = args;
  const owner = source?.kind === "Dict" && keywords.length === 0 ? source : call.func;
  const construction = new Construction(cx, typedDict, owner, shownAs);
  for (const keyword of keywords.toReversed()) {
    if (keyword.name) construction.addEntry(keyword.name.text, keyword, keyword.value);
    else construction.addSpread(keyword.value, keyword, true);
  }
  checkRepeatedKeywords(cx, keywords, typedDict);
  if (source?.kind === "Dict") {
    construction.addDisplay(source);
    cx.record(source, typedDict);
  } else if (source && !addSource(cx, construction, source, keywords.length > 0))
    return construction.isValid;
  return construction.finish();
}

/** Adds the positional argument. Returns whether its keys are known, so that missing ones can be named. */
function addSource(
  cx: InferenceContext,
  construction: Construction,
  source: ast.Expr,
  hasKeywords: boolean,
): boolean {
  const { schema, typedDict } = construction;
  const remaining = new Map([...schema.items].filter(([key]) => !construction.isReplaced(key)));
  const anything = { type: objectType(), required: false, readOnly: true };
  const replaced = [...schema.items.keys(), ...construction.supplied].map(
    (key) => [key, anything] as const,
  );
  const context = hasKeywords
    ? synthesizedTypedDict({ ...schema, items: new Map([...replaced, ...remaining]) })
    : typedDict;
  const type = cx.infer(source, context);
  const sourceSchema = hasKeywords ? spreadSchemaOf(type) : undefined;
  if (sourceSchema) {
    construction.addItemsOf(sourceSchema, source, true);
    return true;
  }
  if (hasKeywords && remaining.size === 0 && !schema.extraItems) return false;
  const target = hasKeywords ? synthesizedTypedDict({ ...schema, items: remaining }) : typedDict;
  if (!isAssignableTo(type, target) && !isReportedDisplay(source, target)) {
    construction.isValid = false;
    cx.report(
      "invalid-argument-type",
      source,
      `Argument of type \`${show(type)}\` is not assignable to \`${show(target)}\``,
    );
  }
  return false;
}

/** Unlike the entries of a display, keywords do not replace each other: Python raises. */
function checkRepeatedKeywords(
  cx: InferenceContext,
  keywords: readonly ast.Keyword[],
  typedDict: TypedDictType,
): void {
  if (keywords.every(({ name }) => name)) return;
  const seen = new Set<string>();
  for (const keyword of keywords) {
    for (const key of new Set(
      keyword.name ? [keyword.name.text] : certainKeysOf(cx, keyword.value),
    )) {
      if (seen.has(key)) {
        cx.report(
          "parameter-already-assigned",
          keyword,
          `Multiple values provided for key "${key}" in TypedDict \`${show(typedDict)}\` constructor`,
        );
      }
      seen.add(key);
    }
  }
}

function certainKeysOf(cx: InferenceContext, mapping: ast.Expr): string[] {
  if (mapping.kind !== "Dict") {
    const items = [...(spreadSchemaOf(cx.typeOf(mapping))?.items ?? [])];
    return items.filter(([, item]) => item.required).map(([key]) => key);
  }
  return mapping.items.flatMap(({ key, value }) => {
    if (!key) return certainKeysOf(cx, value);
    const type = cx.typeOf(key);
    return type.kind === "str-literal" ? [type.value] : [];
  });
}

function holdsGenericTypedDict(type: Type): boolean {
  return someType(type, (part) =>
    part.kind === "alias"
      ? (part.flags & Holds.TypeVar) !== 0 && typedDictsIn(part).length > 0
      : part.kind === "typed-dict" && (part.flags & Holds.TypeVar) !== 0,
  );
}

/** The type arguments of a generic class, from the expected type or else from the keywords. */
function solveArguments(
  cx: InferenceContext,
  call: ast.Call,
  cls: ClassLiteral,
  expected: Type | undefined,
): TypedDictType {
  const context = semantics.genericContextOf(cls);
  if (!context) return typedDictOfClass(cls);
  const wanted = (expected ? typedDictsIn(expected) : []).filter(
    (each) => each.cls && originOf(each.cls) === cls,
  );
  const preferred =
    wanted.length === 1 && !(wanted[0].flags & (Holds.Dynamic | Holds.TypeVar))
      ? wanted[0]
      : undefined;
  const isConsumer = context.variables.some(
    (each) => semantics.varianceOf(each) === "contravariant",
  );
  if (preferred && (isConsumer || checkConstructorCall(cx.speculate(), call, preferred)))
    return preferred;
  const solved = solveFromKeywords(cx, call, cls, context);
  // Where the arguments fit no specialization, their faults are best told against the expected one.
  return preferred && !checkConstructorCall(cx.speculate(), call, solved) ? preferred : solved;
}

function solveFromKeywords(
  cx: InferenceContext,
  call: ast.Call,
  cls: ClassLiteral,
  context: GenericContext,
): TypedDictType {
  const schema = typedDictSchemaOf(typedDictOfClass(identitySpecialized(cls)));
  const given = call.arguments.keywords.flatMap(({ name, value }): [string, Type][] => {
    if (value.kind === "Lambda") return [];
    const { type } = cx.attempt(value, undefined);
    if (name) return [[name.text, type]];
    return [...(spreadSchemaOf(type)?.items ?? [])].map(([key, item]) => [key, item.type]);
  });
  const pairs = given.flatMap(([key, actual]) => {
    const formal = itemFor(schema, key)?.type;
    return formal && formal.flags & Holds.TypeVar ? [{ formal, actual }] : [];
  });
  // A nested display has no type until the arguments are known, so the other items must not fix them.
  if (pairs.some(({ formal }) => holdsGenericTypedDict(formal)))
    return typedDictOfClass(defaultSpecialized(cls));
  const solved = solveTypeVars(context, pairs).map((type, at) =>
    type && semantics.varianceOf(context.variables[at]) !== "covariant" ? promote(type) : type,
  );
  return typedDictOfClass(genericAlias(cls, specializeWithDefaults(context, solved)));
}
