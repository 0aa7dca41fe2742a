import { assignedValue } from "../../binding/definition.js";
import type { PythonFile } from "../../binding/python-file.js";
import { ancestorsOf, classKeyword, explicitBasesOf, metaclassOf } from "../../members/index.js";
import { moduleOfFile } from "../../modules/index.js";
import { query } from "../../query/query.js";
import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { isClassType, originOf } from "../../types/classes.js";
import type { ClassLiteral, Type } from "../../types/model.js";
import { upcalls } from "../upcalls.js";

/** The file belongs to an installed Pydantic, not to a project's own package of that name. */
export function isPydanticFile(file: PythonFile): boolean {
  const name = file.moduleName ?? "";
  return (
    /^pydantic(_settings)?\.(?!v1\b)/.test(name) &&
    moduleOfFile(file)?.searchPathKind !== "first-party"
  );
}

export function inheritsPydantic(cls: ClassLiteral, name: string): ClassLiteral | undefined {
  return ancestorsOf(cls).find((base) => base.name === name && isPydanticFile(base.file));
}

export const isModel: (cls: ClassLiteral) => boolean = query(
  (cls: ClassLiteral) => {
    if (!cls.origin.node.arguments || moduleOfFile(cls.file)?.isStandardLibrary) return false;
    const metaclass = metaclassOf(cls);
    return (
      isClassType(metaclass) &&
      inheritsPydantic(originOf(metaclass), "ModelMetaclass") !== undefined
    );
  },
  { initial: () => false },
);

/** The values of `model_config`, by key. */
export type ModelConfig = ReadonlyMap<string, Type>;

function configEntries(value: ast.Expr | undefined): [string, ast.Expr][] {
  if (value?.kind === "Call")
    return value.arguments.keywords.flatMap(({ name, value }) =>
      name ? [[name.text, value]] : [],
    );
  if (value?.kind !== "Dict") return [];
  return value.items.flatMap(({ key, value }) =>
    key?.kind === "StringLiteral" ? [[key.value, value]] : [],
  );
}

function hidesEntries(value: ast.Expr): boolean {
  if (value.kind === "Call") return value.arguments.keywords.some(({ name }) => !name);
  return value.kind !== "Dict" || value.items.some(({ key }) => key?.kind !== "StringLiteral");
}

/** Later bases override earlier ones, the body overrides the bases, and class keywords override all. */
export const configOf: (cls: ClassLiteral) => ModelConfig = query(
  (cls: ClassLiteral) => {
    const bases = explicitBasesOf(cls).filter(isClassType);
    const config = new Map(bases.flatMap((base) => [...configOf(originOf(base))]));
    const { origin } = cls;
    if (origin.kind !== "statement") return config;
    const definition = origin.body.places.get("model_config")?.definitions.at(-1);
    const written = definition && assignedValue(definition);
    if (written && !isPydanticFile(cls.file) && hidesEntries(written)) config.set("extra", UNKNOWN);
    for (const [name, value] of configEntries(written)) {
      config.set(name, upcalls.valueIn(origin.body, value));
    }
    for (const { name } of origin.node.arguments?.keywords ?? []) {
      const type = name && classKeyword(cls, name.text);
      if (type) config.set(name.text, type);
    }
    return config;
  },
  { initial: () => new Map() },
);

export function booleanOf(type: Type | undefined): boolean | undefined {
  return type?.kind === "bool-literal" ? type.value : undefined;
}

export function stringOf(type: Type | undefined): string | undefined {
  return type?.kind === "str-literal" ? type.value : undefined;
}
