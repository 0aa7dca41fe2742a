import { ancestorsOf } from "../../members/index.js";
import { query } from "../../query/query.js";
import type * as ast from "../../syntax/ast.js";
import { ANY, UNKNOWN } from "../../types/atoms.js";
import { signaturesOf } from "../../types/callables.js";
import {
  identitySpecialized,
  instanceOf,
  isClassType,
  originOf,
  specializationOf,
} from "../../types/classes.js";
import type { Reporter } from "../../types/inference-context.js";
import type { ClassLiteral, ClassType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { type Parameter, parameter } from "../../types/signature.js";
import { bindSelf, specialize } from "../../types/substitute.js";

import { type ModelField, modelFieldsOf, preValidatedFieldsOf } from "./fields.js";
import { laxInputOf } from "./lax.js";
import {
  booleanOf,
  configOf,
  inheritsPydantic,
  isModel,
  isPydanticFile,
  type ModelConfig,
  stringOf,
} from "./model.js";

function ownInitParameters({ origin }: ClassLiteral): readonly Parameter[] | undefined {
  const init =
    origin.kind === "statement" ? semantics.bindingAtEnd(origin.body, "__init__").type : undefined;
  return init?.kind === "function" ? signaturesOf(init)[0].parameters : undefined;
}

/** The parameters of the nearest `__init__` that is not Pydantic's own. */
function customInitOf(cls: ClassLiteral): readonly Parameter[] | undefined {
  const owner = ancestorsOf(cls).find(ownInitParameters);
  return owner && !isPydanticFile(owner.file) ? ownInitParameters(owner) : undefined;
}

function acceptedNames({ name, alias }: ModelField, config: ModelConfig): string[] {
  if (alias === undefined || booleanOf(config.get("validate_by_alias")) === false) return [name];
  const byName = booleanOf(config.get("validate_by_name") ?? config.get("populate_by_name"));
  return byName && alias !== name ? [alias, name] : [alias];
}

/** The underscore-prefixed options of `BaseSettings.__init__`. */
function settingsOptions(settings: ClassLiteral): Parameter[] {
  const options = (ownInitParameters(settings) ?? [])
    .slice(1)
    .filter(({ name }) => name?.startsWith("_"));
  return options.map((option) => ({ ...option, kind: "keyword-only" }));
}

/** The parameters after `self`. Undefined if a custom `__init__` with a fixed list of them applies. */
export const modelParametersOf: (model: ClassType) => readonly Parameter[] | undefined = query(
  (model: ClassType) => {
    const cls = originOf(model);
    const self = instanceOf(model.kind === "class" ? identitySpecialized(cls) : model);
    const custom = customInitOf(cls);
    if (custom && custom.at(-1)?.kind !== "keyword-variadic") return undefined;
    const config = configOf(cls);
    const settings = inheritsPydantic(cls, "BaseSettings");
    const isRoot = inheritsPydantic(cls, "RootModel") !== undefined;
    const options = settings ? settingsOptions(settings) : [];
    const preValidated = preValidatedFieldsOf(cls);
    const parameters = modelFieldsOf(cls).flatMap((field) => {
      if (field.init === false) return [];
      const declared = bindSelf(specialize(field.type, specializationOf(model)), self);
      let type =
        (field.strict ?? booleanOf(config.get("strict"))) ? declared : laxInputOf(declared);
      if (preValidated.has(field.name) || preValidated.has("*")) type = ANY;
      const names = acceptedNames(field, config).filter(
        (name) => !options.some((option) => option.name === name),
      );
      // A setting may come from the environment, and either of two names may be left out.
      const defaultType = field.defaultType ?? (settings || names.length > 1 ? UNKNOWN : undefined);
      return names.map((name) =>
        parameter(isRoot ? "positional-or-keyword" : "keyword-only", name, type, { defaultType }),
      );
    });
    parameters.push(...options);
    if (isRoot || stringOf(config.get("extra")) === "forbid") return parameters;
    let name = "extra";
    while (parameters.some((other) => other.name === name)) name += "_";
    return [...parameters, parameter("keyword-variadic", name, ANY)];
  },
  { initial: () => undefined },
);

/** By default a model accepts an unknown keyword and drops it, which is usually a typo. */
export function checkModelCall(cx: Reporter, call: ast.Call, callee: Type): void {
  if (!isClassType(callee) || (callee.kind === "class" && callee.known)) return;
  const cls = originOf(callee);
  const { keywords } = call.arguments;
  if (keywords.length === 0 || !isModel(cls) || customInitOf(cls)) return;
  const extra = configOf(cls).get("extra");
  const parameters = modelParametersOf(cls);
  if ((extra && stringOf(extra) !== "ignore") || parameters?.at(-1)?.kind !== "keyword-variadic")
    return;
  const named = parameters.slice(0, -1);
  const isGiven = ({ name }: Parameter): boolean =>
    keywords.some((keyword) => !keyword.name || keyword.name.text === name);
  if (!named.every((param) => param.hasDefault || isGiven(param))) return;
  for (const keyword of keywords) {
    const name = keyword.name?.text;
    if (name === undefined || named.some((param) => param.name === name)) continue;
    cx.report(
      "pydantic-discarded-extra-argument",
      call.arguments,
      `Extra argument \`${name}\` is discarded by Pydantic`,
    ).info('Set `extra="allow"` to keep it, or `extra="forbid"` to reject it');
  }
}
