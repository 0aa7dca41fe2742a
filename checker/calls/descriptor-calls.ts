import { descriptorGet } from "../members/index.js";
import { UNKNOWN } from "../types/atoms.js";
import { isNone, noneType } from "../types/known-classes.js";
import { metaTypeOf } from "../types/meta.js";
import type { PropertyType, Type } from "../types/model.js";
import { argument } from "./arguments.js";
import type { Binding } from "./binding/binding.js";
import { callType } from "./call.js";

const ACCESSORS = { __get__: "getter", __set__: "setter", __delete__: "deleter" } as const;

/** An explicit call of `__get__`, `__set__` or `__delete__` on a function or a property. */
export function callDescriptorMethod(
  descriptor: Type,
  name: string,
  binding: Binding,
): Type | undefined {
  const instance = binding.typeFor("instance") ?? UNKNOWN;
  if (descriptor.kind === "property") return callAccessor(descriptor, name, instance, binding);
  if (name !== "__get__") return undefined;
  const given = binding.typeFor("owner");
  const owner = given && !isNone(given) ? given : metaTypeOf(instance);
  return descriptorGet(descriptor, isNone(instance) ? undefined : instance, owner);
}

function callAccessor(
  property: PropertyType,
  name: string,
  instance: Type,
  binding: Binding,
): Type | undefined {
  if (!Object.hasOwn(ACCESSORS, name)) return undefined;
  if (name === "__get__" && isNone(instance)) return property;
  const role = ACCESSORS[name as keyof typeof ACCESSORS];
  const accessor = property[role];
  if (!accessor) {
    binding.errors.push({ kind: "internal", message: `property has no ${role}` });
    return UNKNOWN;
  }
  const names = name === "__set__" ? ["instance", "value"] : ["instance"];
  const args = names.map((each) =>
    argument(binding.typeFor(each) ?? UNKNOWN, { node: binding.argumentFor(each)?.node }),
  );
  const call = callType(accessor, args);
  if (call.error) binding.errors.push({ kind: "nested", call });
  return name === "__get__" || call.returnType.kind === "never" ? call.returnType : noneType();
}
