import { definedAttribute, knownObject } from "../../types/known-objects.js";
import { knownClassOfInstance, noneType } from "../../types/known-classes.js";
import { intLiteral } from "../../types/literals.js";
import type { PropertyType, Type } from "../../types/model.js";
import { updateTypeVar } from "../../types/typevars.js";
import { tupleShapeOf } from "../hierarchy/traits.js";
import { classMemberOf } from "./class-members.js";
import { inheritsKnownClass } from "../hierarchy/mro.js";

function methodWrapper(name: string, type: Type): Type {
  return knownObject({ form: "method-wrapper", name, type });
}

function propertyMember(property: PropertyType, name: string): Type | undefined {
  switch (name) {
    case "fget":
      return property.getter ?? noneType();
    case "fset":
      return property.setter ?? noneType();
    case "fdel":
      return property.deleter ?? noneType();
    case "__get__":
    case "__set__":
    case "__delete__": {
      const { cls } = property;
      const isOverridden =
        cls &&
        inheritsKnownClass(cls, "property") &&
        classMemberOf(cls, name).type?.kind === "function";
      return isOverridden ? undefined : methodWrapper(name, property);
    }
    default:
      return undefined;
  }
}

/** An attribute of which the type of the object says more than its class does. */
export function specialMember(type: Type, name: string): Type | undefined {
  switch (type.kind) {
    case "function":
      return name === "__get__" || name === "__call__" ? methodWrapper(name, type) : undefined;
    case "bound-method":
      if (name === "__self__") return type.receiver;
      if (name === "__func__") return type.fn;
      return name === "__call__" ? type : undefined;
    case "callable":
      return name === "__call__" ? type : undefined;
    case "property":
      return propertyMember(type, name);
    case "instance":
      return (name === "major" || name === "minor") &&
        knownClassOfInstance(type) === "_version_info"
        ? tupleShapeOf(type)?.prefix[name === "major" ? 0 : 1]
        : undefined;
    case "str-literal":
      return name === "startswith" ? methodWrapper(name, type) : undefined;
    case "int-literal":
      return name === "real" || name === "numerator" ? type : undefined;
    case "bool-literal":
      return name === "real" || name === "numerator" ? intLiteral(+type.value) : undefined;
    case "typevar":
      return type.declaration.varKind === "ParamSpec" &&
        !type.component &&
        (name === "args" || name === "kwargs")
        ? updateTypeVar(type, { component: name })
        : undefined;
    case "known-object": {
      const { object } = type;
      if (object.form === "partial" && name === "__call__")
        return knownObject({ ...object, form: "partial-call" });
      if (object.form === "partial" && name === "func") return object.wrapped;
      const isCallable = object.form === "method-wrapper" || object.form === "partial-call";
      return isCallable && name === "__call__" ? type : definedAttribute(object, name);
    }
    default:
      return undefined;
  }
}
