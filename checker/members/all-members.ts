import { semanticIndex } from "../binding/index.js";
import { resolveAlias } from "../types/aliases.js";
import { classOfInstance } from "../types/classes.js";
import { knownClass, knownInstance, objectType } from "../types/known-classes.js";
import { Policy } from "../types/lookup.js";
import { fallbackInstanceOf, instanceTypeOf } from "../types/meta.js";
import type { ClassLiteral, ClassType, Type } from "../types/model.js";
import { upperBoundOf } from "../types/typevars.js";
import { isForm } from "./hierarchy/bases.js";
import { ancestorsOf, mroOf } from "./hierarchy/mro.js";
import { slotsOf } from "./hierarchy/slots.js";
import { memberOf } from "./lookup/member.js";
import { metaclassInstanceOf, positiveMembersOf } from "./lookup/type-members.js";
import { upcalls } from "./upcalls.js";

/** Every name that the class mentions. Whether each is a member is for a lookup to say. */
function namesInClass(cls: ClassLiteral): string[] {
  const { origin } = cls;
  const synthesized = [...upcalls.featureMemberNames(cls), ...(slotsOf(cls)?.names ?? [])];
  if (origin.kind !== "statement") return [...(origin.members?.keys() ?? []), ...synthesized];
  return [
    ...origin.body.places.symbols().flatMap((place) => (place.isLocal ? [place.name] : [])),
    ...semanticIndex(cls.file).attributeAssignments(origin.body).keys(),
    ...synthesized,
  ];
}

function namesAlongMro(cls: ClassType): string[] {
  const isTypedDict = mroOf(cls).some((entry) => isForm(entry, "TypedDict"));
  return ancestorsOf((isTypedDict && knownClass("TypedDictFallback")) || cls).flatMap(namesInClass);
}

function candidateNames(given: Type): string[] {
  const type = resolveAlias(given);
  switch (type.kind) {
    case "union":
      return type.members.flatMap(candidateNames);
    case "intersection":
      return positiveMembersOf(type).flatMap(candidateNames);
    case "typevar":
      return candidateNames(upperBoundOf(type));
    case "module":
      return [...upcalls.moduleNames(type), ...candidateNames(knownInstance("ModuleType"))];
    case "class":
    case "generic-alias":
    case "subclass-of":
      return [instanceTypeOf(type)!, metaclassInstanceOf(type), knownInstance("type")].flatMap(
        candidateNames,
      );
    default: {
      const cls = classOfInstance(type);
      if (cls) return namesAlongMro(cls);
      const own = type.kind === "protocol" ? (type.members?.keys() ?? []) : [];
      return [...own, ...candidateNames(fallbackInstanceOf(type) ?? objectType())];
    }
  }
}

/** The names of the attributes that every value of the type has, leaving `__getattr__` aside. */
export function allMembers(given: Type): ReadonlySet<string> {
  const type = resolveAlias(given);
  if (type.kind === "typevar") return allMembers(upperBoundOf(type));
  if (type.kind === "union") {
    const [first, ...others] = type.members
      .filter((each) => each.kind !== "dynamic")
      .map(allMembers);
    return new Set([...(first ?? [])].filter((name) => others.every((names) => names.has(name))));
  }
  const names = [...new Set(candidateNames(type))];
  if (type.kind === "module") return new Set(names);
  return new Set(names.filter((name) => memberOf(type, name, Policy.NoGetattr).type));
}
