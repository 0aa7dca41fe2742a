import { assignedValue, type Definition } from "../../binding/definition.js";
import { moduleOfFile } from "../../modules/index.js";
import { query } from "../../query/query.js";
import type * as ast from "../../syntax/ast.js";
import { isClassType, originOf } from "../../types/classes.js";
import type { KnownClassName } from "../../types/known-classes.js";
import type { ClassLiteral, ClassType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { minimumLengthOf } from "../../types/tuples.js";
import { upcalls } from "../upcalls.js";
import { explicitBasesOf, isForm } from "./bases.js";
import { mroOf } from "./mro.js";

/** What the `__slots__` of one class says. */
export interface Slots {
  /** Undefined if they are not all known. */
  readonly names: readonly string[] | undefined;
  /** Whether some slot adds a field to the instances. */
  readonly isNonEmpty: boolean;
}

const UNKNOWN_SLOTS: Slots = { names: undefined, isNonEmpty: false };

function slotsNamed(names: readonly string[]): Slots {
  return { names, isNonEmpty: names.some((name) => name !== "__weakref__" && name !== "__dict__") };
}

function slotsOfElements(elements: readonly Type[]): Slots {
  const names = elements.flatMap((type) => (type.kind === "str-literal" ? [type.value] : []));
  return names.length === elements.length
    ? slotsNamed(names)
    : { names: undefined, isNonEmpty: true };
}

function slotsOfType(type: Type): Slots {
  if (type.kind === "str-literal") return slotsNamed([type.value]);
  const shape = semantics.tupleShapeOf(type);
  if (!shape) return UNKNOWN_SLOTS;
  return shape.variable
    ? { names: undefined, isNonEmpty: minimumLengthOf(shape) > 0 }
    : slotsOfElements(shape.prefix);
}

/** The type of a list, set or dictionary does not say what is in it, but its display does. */
function slotsOfDisplay(definition: Definition): Slots | undefined {
  const value = assignedValue(definition);
  let elements: readonly (ast.Expr | undefined)[];
  if (value?.kind === "List" || value?.kind === "Set") elements = value.elements;
  else if (value?.kind === "Dict") elements = value.items.map((item) => item.key);
  else return undefined;
  if (elements.some((element) => !element || element.kind === "Starred")) return UNKNOWN_SLOTS;
  return slotsOfElements(
    elements.map((element) => semantics.typeInDefinition(definition, element!)),
  );
}

function findSlots(cls: ClassLiteral): Slots | undefined {
  const { origin } = cls;
  if (origin.kind === "named-tuple") return slotsNamed([]);
  if (origin.kind === "statement" && origin.body.places.get("__slots__")?.isBound) {
    const { type, possiblyUndefined, definition } = semantics.bindingAtEnd(
      origin.body,
      "__slots__",
    );
    if (type && (possiblyUndefined || type.kind === "union")) return UNKNOWN_SLOTS;
    if (type) return (definition && slotsOfDisplay(definition)) ?? slotsOfType(type);
  }
  const given = origin.kind === "statement" ? undefined : origin.members?.get("__slots__");
  if (given) return slotsOfType(given.type);
  if (cls.known) return undefined;
  if (explicitBasesOf(cls).some((base) => isForm(base, "NamedTuple"))) return slotsNamed([]);
  const synthesized = upcalls.featureSlots(cls);
  return synthesized && slotsNamed(synthesized);
}

/** Undefined if the class does not define `__slots__`. */
export const slotsOf: (cls: ClassLiteral) => Slots | undefined = query(findSlots, {
  initial: () => undefined,
});

export function hasOwnSlot(cls: ClassLiteral, name: string): boolean {
  return name !== "__dict__" && (slotsOf(cls)?.names?.includes(name) ?? false);
}

/** Whether the class or an ancestor has a slot of this name. */
export function hasSlot(cls: ClassType, name: string): boolean {
  return mroOf(originOf(cls)).some(
    (entry) => isClassType(entry) && hasOwnSlot(originOf(entry), name),
  );
}

const CORE_CLASSES_WITH_DICT = new Set<KnownClassName>([
  "type",
  "staticmethod",
  "classmethod",
  "BaseException",
  "FunctionType",
  "ModuleType",
  "DynamicClassAttribute",
]);
const MODULES_WITHOUT_DICTS = new Set(["builtins", "types", "typing", "_collections_abc"]);

/** Typeshed does not spell out the layout of the interpreter's own classes, nor of the ABCs. */
function addsNoDictionary(cls: ClassLiteral): boolean {
  const slots = slotsOf(cls);
  if (slots) return slots.names !== undefined && !slots.names.includes("__dict__");
  if (!moduleOfFile(cls.file)?.isStandardLibrary) return false;
  if (cls.known && CORE_CLASSES_WITH_DICT.has(cls.known)) return false;
  if (cls.known === "ABC") return true;
  return (
    (cls.known !== undefined || cls.file.moduleName === "typing") &&
    MODULES_WITHOUT_DICTS.has(cls.file.moduleName ?? "")
  );
}

/** Whether instances certainly have no `__dict__`, so that only slots can store attributes. */
export const lacksInstanceDictionary: (cls: ClassLiteral) => boolean = query(
  (cls: ClassLiteral) =>
    slotsOf(cls) !== undefined &&
    mroOf(cls).every((entry) =>
      isClassType(entry) ? addsNoDictionary(originOf(entry)) : entry.kind !== "dynamic",
    ),
  { initial: () => false },
);
