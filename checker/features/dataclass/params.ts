import { classDecoratorsOf, classKeyword, metaclassOf, mroOf } from "../../members/index.js";
import { moduleOfFile, resolveStandardModule } from "../../modules/index.js";
import { query } from "../../query/query.js";
import { isClassType, originOf } from "../../types/classes.js";
import type { DataclassParams, TransformParams } from "../../types/decorator-data.js";
import { asKnownObject } from "../../types/known-objects.js";
import type { ClassLiteral, ClassType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { defaultTypeOf } from "../../types/signature.js";
import { keywordNamed } from "../call-arguments.js";
import { upcalls } from "../upcalls.js";

/** What makes a class a dataclass. */
export interface DataclassInfo {
  readonly params: DataclassParams;
  /** It names a transforming metaclass itself, so it is neither frozen nor not frozen. */
  readonly isRoot: boolean;
}

/** The options of `dataclass`, by their names in Python. */
const OPTIONS = {
  init: "init",
  repr: "repr",
  eq: "eq",
  order: "order",
  unsafe_hash: "unsafeHash",
  frozen: "frozen",
  match_args: "matchArgs",
  kw_only: "kwOnly",
  slots: "slots",
  weakref_slot: "weakrefSlot",
} as const;

const DEFAULTS: DataclassParams = {
  init: true,
  repr: true,
  eq: true,
  order: false,
  unsafeHash: false,
  frozen: false,
  matchArgs: true,
  kwOnly: false,
  slots: false,
  weakrefSlot: false,
  fieldSpecifiers: [],
};

export function withOptions(
  params: DataclassParams,
  given: (name: string) => Type | undefined,
): DataclassParams {
  const changed = { ...params };
  for (const [name, option] of Object.entries(OPTIONS)) {
    const type = given(name);
    if (type?.kind === "bool-literal") changed[option] = type.value;
  }
  return changed;
}

export function standardParams(): DataclassParams {
  const file = resolveStandardModule("dataclasses")?.file;
  const field = file && semantics.importedSymbol(file, "field").type;
  return { ...DEFAULTS, fieldSpecifiers: field ? [field] : [] };
}

export function paramsOfTransform(transform: TransformParams): DataclassParams {
  const { eqDefault, orderDefault, kwOnlyDefault, frozenDefault, fieldSpecifiers } = transform;
  return {
    ...DEFAULTS,
    eq: eqDefault,
    order: orderDefault,
    kwOnly: kwOnlyDefault,
    frozen: frozenDefault,
    fieldSpecifiers,
  };
}

export function transformParamsOf(decorator: Type): TransformParams | undefined {
  return asKnownObject(decorator, "dataclass-transformer")?.params;
}

/** `dataclass_transform` may stand on the implementation or on any one overload. */
export function transformOfFunction(type: Type): TransformParams | undefined {
  const fn = type.kind === "bound-method" ? type.fn : type;
  if (fn.kind !== "function" || fn.known) return undefined;
  return fn.transform ?? upcalls.overloadsOf(fn).find((overload) => overload.transform)?.transform;
}

export function isStandardDataclass(type: Type): boolean {
  return type.kind === "function" && type.known === "dataclasses.dataclass";
}

export function paramsOfDecorator(decorator: Type): DataclassParams | undefined {
  if (isStandardDataclass(decorator)) return standardParams();
  const partial = asKnownObject(decorator, "partial");
  if (partial) {
    // The keywords that `functools.partial` was given are now the defaults of its signature.
    const wrapped = paramsOfDecorator(partial.wrapped);
    const parameters = partial.type.signatures[0]?.parameters ?? [];
    return (
      wrapped &&
      withOptions(wrapped, (name) => {
        const option = parameters.find((each) => each.name === name);
        return option && defaultTypeOf(option);
      })
    );
  }
  const transform = transformOfFunction(decorator);
  return transform
    ? paramsOfTransform(transform)
    : asKnownObject(decorator, "dataclass-decorator")?.params;
}

/** Whether a class decorator leaves the class as it is, and only gives it dataclass behaviour. */
export function isFeatureDecorator(decorator: Type): boolean {
  return paramsOfDecorator(decorator) !== undefined || transformParamsOf(decorator) !== undefined;
}

function isStandard(cls: ClassLiteral): boolean {
  return moduleOfFile(cls.file)?.isStandardLibrary === true;
}

function decoratorsOf(cls: ClassLiteral): readonly Type[] {
  return cls.origin.kind === "statement" && cls.origin.node.decorators.length > 0
    ? classDecoratorsOf(cls)
    : [];
}

function transformAmong(classes: readonly Type[]): TransformParams | undefined {
  for (const each of classes) {
    if (!isClassType(each) || isStandard(originOf(each))) continue;
    for (const decorator of decoratorsOf(originOf(each))) {
      const transform = transformParamsOf(decorator);
      if (transform) return transform;
    }
  }
  return undefined;
}

function inheritedInfo(cls: ClassLiteral): DataclassInfo | undefined {
  const { origin } = cls;
  if (!origin.node.arguments || isStandard(cls)) return undefined;
  const metaclass = metaclassOf(cls);
  const fromMetaclass = isClassType(metaclass) ? transformAmong(mroOf(metaclass)) : undefined;
  const transform = fromMetaclass ?? transformAmong(mroOf(cls).slice(1));
  if (!transform) return undefined;
  return {
    params: withOptions(paramsOfTransform(transform), (name) => classKeyword(cls, name)),
    isRoot:
      fromMetaclass !== undefined && keywordNamed(origin.node.arguments, "metaclass") !== undefined,
  };
}

export const dataclassInfoOf: (cls: ClassLiteral) => DataclassInfo | undefined = query(
  (cls: ClassLiteral) => {
    const params = cls.appliedDataclass ?? decoratorsOf(cls).map(paramsOfDecorator).find(Boolean);
    return params ? { params, isRoot: false } : inheritedInfo(cls);
  },
  { initial: () => undefined },
);

export function dataclassParamsOf(cls: ClassType): DataclassParams | undefined {
  return dataclassInfoOf(originOf(cls))?.params;
}
