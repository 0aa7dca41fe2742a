/** A TypedDict has to stay assignable to each of its bases. */
import { fullRange } from "../../binding/definition.js";
import { isAssignableTo } from "../../relations/index.js";
import { identitySpecialized, originOf } from "../../types/classes.js";
import { show } from "../../types/display.js";
import type { Reporter } from "../../types/inference-context.js";
import type {
  ClassLiteral,
  ClassType,
  Type,
  TypedDictItem,
  TypedDictSchema,
} from "../../types/model.js";
import { classHeaderSpan } from "../../types/spans.js";
import { typedDictOfClass } from "../../types/structural.js";
import { isClosed, isRemovable } from "./items.js";
import { noteDeclaration } from "./reports.js";
import { ownItemsOf, typedDictBasesOf, typedDictSchemaOf } from "./schema.js";

function schemaOfClass(cls: ClassType): TypedDictSchema {
  return typedDictSchemaOf(typedDictOfClass(cls));
}

function isConsistent(left: Type, right: Type): boolean {
  return isAssignableTo(left, right) && isAssignableTo(right, left);
}

function overrideFault(item: TypedDictItem, inherited: TypedDictItem): string | undefined {
  if (item.readOnly && !inherited.readOnly)
    return "Mutable inherited fields cannot be redeclared as read-only";
  if (inherited.required && !item.required)
    return "Required inherited fields cannot be redeclared as `NotRequired`";
  if (inherited.readOnly) {
    if (isAssignableTo(item.type, inherited.type)) return undefined;
    return `Inherited read-only field type \`${show(inherited.type)}\` is not assignable from \`${show(item.type)}\``;
  }
  if (item.required && !inherited.required)
    return "Mutable inherited `NotRequired` fields cannot be redeclared as required";
  if (isConsistent(item.type, inherited.type)) return undefined;
  return `Inherited mutable field type \`${show(inherited.type)}\` is incompatible with \`${show(item.type)}\``;
}

export function checkInheritedItems(cx: Reporter, cls: ClassLiteral): void {
  const bases = typedDictBasesOf(cls);
  if (bases.length === 0) return;
  const own = ownItemsOf(cls);
  for (const [key, item] of schemaOfClass(identitySpecialized(cls)).items) {
    for (const base of bases) {
      const inherited = schemaOfClass(base).items.get(key);
      const fault =
        inherited &&
        inherited.definition !== (item.definition ?? null) &&
        overrideFault(item, inherited);
      if (!fault) continue;
      const declaration = own.get(key)?.definition;
      const diagnostic = cx
        .report(
          "invalid-typed-dict-field",
          declaration ? fullRange(declaration) : classHeaderSpan(cls),
          `Cannot overwrite TypedDict field \`${key}\`${declaration ? "" : " while merging base classes"}`,
        )
        .label(fault);
      if (!declaration)
        noteDeclaration(
          diagnostic,
          item,
          "Field declaration",
          `Field \`${key}\` already inherited from another base here`,
        );
      noteDeclaration(
        diagnostic,
        inherited,
        "Field declaration",
        `Inherited field \`${key}\` declared here on base \`${originOf(base).name}\``,
      );
      break;
    }
  }
}

function extraItemsFault(
  name: string,
  schema: TypedDictSchema,
  baseName: string,
  base: TypedDictSchema,
): string | undefined {
  const inherited = base.extraItems!;
  const own = schema.extraItems;
  const subject = `TypedDict \`${name}\``;
  if (isClosed(base))
    return isClosed(schema)
      ? undefined
      : `${subject} must remain closed because base \`${baseName}\` is closed`;
  if (inherited.readOnly) {
    if (!own) return `${subject} cannot be open because base \`${baseName}\` has extra items`;
    if (isAssignableTo(own.type, inherited.type)) return undefined;
    return `Extra items type \`${show(own.type)}\` is not assignable to \`${show(inherited.type)}\` from base \`${baseName}\``;
  }
  if (!own || isClosed(schema))
    return `${subject} must preserve mutable extra items from base \`${baseName}\``;
  if (!own.readOnly && isConsistent(own.type, inherited.type)) return undefined;
  return `${subject} must preserve mutable extra items type \`${show(inherited.type)}\` from base \`${baseName}\``;
}

function addedItemFault(
  key: string,
  item: TypedDictItem,
  baseName: string,
  base: TypedDictSchema,
): string | undefined {
  const { type, readOnly } = base.extraItems!;
  const extraItems = `extra items type \`${show(type)}\` from base \`${baseName}\``;
  if (isClosed(base)) return `Cannot add item \`${key}\` to closed TypedDict base \`${baseName}\``;
  if (readOnly) {
    return isAssignableTo(item.type, type)
      ? undefined
      : `Item \`${key}\` of type \`${show(item.type)}\` is not assignable to ${extraItems}`;
  }
  if (isRemovable(item) && isConsistent(item.type, type)) return undefined;
  return `Item \`${key}\` must be mutable, not required, and consistent with ${extraItems}`;
}

export function checkInheritedExtraItems(cx: Reporter, cls: ClassLiteral): void {
  for (const baseClass of typedDictBasesOf(cls)) {
    const base = schemaOfClass(baseClass);
    if (!base.extraItems) continue;
    const schema = schemaOfClass(identitySpecialized(cls));
    const baseName = originOf(baseClass).name;
    let fault = extraItemsFault(cls.name, schema, baseName, base);
    for (const [key, item] of schema.items) {
      if (!base.items.has(key)) fault ??= addedItemFault(key, item, baseName, base);
    }
    if (fault) cx.report("invalid-typed-dict-header", classHeaderSpan(cls), fault);
  }
}
