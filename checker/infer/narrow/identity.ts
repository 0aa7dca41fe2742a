import { runtimeTypeOf, singletonOf } from "../../calls/comparison/index.js";
import { isDisjointFrom } from "../../relations/index.js";
import { NEVER } from "../../types/atoms.js";
import type { Type } from "../../types/model.js";
import { exclude, mapMembers, restrict, soleMemberAsClass } from "./sets.js";

/** `x is other`. Two values of one type are different objects, unless it has only one value. */
export function narrowByIdentity(type: Type, other: Type, isPositive: boolean): Type {
  if (!isPositive) {
    const singleton = singletonOf(other);
    return singleton ? exclude(type, soleMemberAsClass(singleton)) : type;
  }
  const shared = soleMemberAsClass(runtimeTypeOf(other));
  return mapMembers(type, (member) => {
    const narrowed = restrict(member, shared);
    // `~Literal["a"]` excludes a static type, and may still be the same object as `"a"`.
    return narrowed === NEVER && !isDisjointFrom(runtimeTypeOf(member), shared) ? member : narrowed;
  });
}
