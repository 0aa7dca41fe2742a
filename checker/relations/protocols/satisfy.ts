import { query } from "../../query/query.js";
import { isLocal } from "../../query/store.js";
import { callableType } from "../../types/callables.js";
import { classOfInstance, identitySpecialized, originOf } from "../../types/classes.js";
import { show } from "../../types/display.js";
import {
  isObject,
  knownClass,
  knownClassOfInstance,
  knownInstance,
  objectType,
} from "../../types/known-classes.js";
import { type Lookup, NOT_FOUND, Policy } from "../../types/lookup.js";
import { collectTypeVars, someType } from "../../types/mapper.js";
import { isGradual } from "../../types/materialize.js";
import { fallbackInstanceOf, spellOutBareType } from "../../types/meta.js";
import { type ClassLiteral, Holds, type ProtocolType, type Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { protocolOfClass } from "../../types/structural.js";
import { isClassObject } from "../class-objects.js";
import type { Comparison } from "../comparison.js";
import {
  ALWAYS,
  both,
  type ConstraintSet,
  either,
  UNSATISFIABLE,
  whenAll,
} from "../constraints/constraint-set.js";
import { relateText, relateThroughBase } from "../nominal.js";
import { coinductive } from "../recursion.js";
import { relateOverloads } from "../signatures/callables.js";
import { relateTypedDictToClass } from "../typed-dicts.js";
import { upcalls } from "../upcalls.js";
import {
  boundMethodOf,
  explicitReceiverOf,
  readTypeOf,
  takesReceiver,
  unboundMethodOf,
} from "./access.js";
import { relateAttribute } from "./attributes.js";
import { type ProtocolMember, protocolMembersOf } from "./members.js";
import { isSpecialMethod } from "./special-methods.js";
import { classOfValue } from "./writes.js";

export function relateToProtocol(c: Comparison, source: Type, target: ProtocolType): ConstraintSet {
  if (source.kind === "dynamic") return c.relate(objectType(), target);
  if (source.kind === "newtype" && c.explanation)
    return c.relate(semantics.newTypeBase(source), target);
  // A class of which nothing is known may have any member, but is only sure to have those of `type`.
  const spelled = spellOutBareType(source);
  if (!c.isAssignability && spelled.kind === "subclass-of" && spelled.instance.kind === "dynamic")
    return c.relate(knownInstance("type"), target);
  // Stubs say that `object` has `__hash__`, but subclasses can take it away.
  if (!c.isAssignability && mayBeAnyObject(source) && protocolMembersOf(target).has("__hash__"))
    return UNSATISFIABLE;
  const nominal = relateByInheritance(c.silent, source, target);
  if (nominal && nominal !== UNSATISFIABLE && dropsInferable(c, source, target)) {
    const structural = relateStructurally(c, source, target);
    return structural === UNSATISFIABLE ? nominal : structural;
  }
  if (nominal === ALWAYS) return nominal;
  if (nominal && nominal !== UNSATISFIABLE)
    return mayAskLessThanItsArguments(target)
      ? either(relateStructurally(c, source, target), nominal)
      : nominal;
  // No member of `Generator` is sure to mention what it returns.
  if (nominal && knownClassOfInstance(target) === "Generator") return nominal;
  return relateStructurally(c, source, target);
}

function mayBeAnyObject(type: Type): boolean {
  if (type.kind === "instance") return isObject(type) || upcalls.hasDynamicBase(type.cls);
  return type.kind === "always-truthy" || type.kind === "always-falsy";
}

/** In `class C[T](P[Any])`, only the members of `C` say what `T` must be. */
function dropsInferable(c: Comparison, source: Type, target: ProtocolType): boolean {
  if (!c.inferable || source.kind !== "instance" || !(source.flags & Holds.TypeVar)) return false;
  const base = upcalls.baseSpecialization(source.cls, originOf(target.cls!));
  if (!base || !(base.flags & Holds.Dynamic)) return false;
  const kept = collectTypeVars(base);
  return collectTypeVars(source).some((variable) => c.infers(variable) && !kept.includes(variable));
}

/** With `def get(self) -> T | int`, a `P[int | str]` is also a `P[str]`. */
export function mayAskLessThanItsArguments(protocol: ProtocolType): boolean {
  return protocol.cls !== undefined && hasVariableInUnion(originOf(protocol.cls));
}

const hasVariableInUnion = query(
  (cls: ClassLiteral) => {
    // The standard library's protocols are compared all the time, and are not written this way.
    if (!isLocal(cls)) return false;
    const isMixed = (type: Type): boolean =>
      type.kind === "union" && type.members.some((member) => member.kind === "typevar");
    const protocol = protocolOfClass(identitySpecialized(cls));
    return [...protocolMembersOf(protocol).values()].some((member) =>
      someType(readTypeOf(member, protocol) ?? protocol, isMixed, Holds.TypeVar),
    );
  },
  { initial: () => false },
);

/** A class that names the protocol as a base satisfies it, even if it overrides a member badly. */
function relateByInheritance(
  c: Comparison,
  source: Type,
  target: ProtocolType,
): ConstraintSet | undefined {
  if (!target.cls) return undefined;
  if (source.kind === "typed-dict") {
    const mapping = knownClass("Mapping");
    const isInherited = mapping && upcalls.baseSpecialization(mapping, originOf(target.cls));
    return isInherited ? relateTypedDictToClass(c, source, target) : undefined;
  }
  if (source.kind === "str-literal" || source.kind === "bytes-literal") {
    const inherited = relateByInheritance(c, fallbackInstanceOf(source)!, target);
    return inherited === UNSATISFIABLE ? relateText(c, source, target) : inherited;
  }
  if (target.materialization) {
    // Whatever fits a protocol by inheritance also fits its widest materialization.
    if (target.materialization !== "top" || isGradual(target.cls)) return undefined;
    const plain = relateByInheritance(c, source, protocolOfClass(target.cls));
    return plain === ALWAYS ? plain : undefined;
  }
  if (source.kind === "protocol" && source.materialization && !inheritsStatically(source, target))
    return undefined;
  const cls = classOfInstance(fallbackInstanceOf(source) ?? source);
  return cls && relateThroughBase(c, cls, target.cls);
}

/** Whether materializing `source` leaves alone the members that it has from `target`. */
function inheritsStatically(source: ProtocolType, target: ProtocolType): boolean {
  const base = source.cls && upcalls.baseSpecialization(source.cls, originOf(target.cls!));
  return base !== undefined && base !== source.cls && base.flags === 0;
}

const relateStructurally = coinductive((c, source, target: ProtocolType) => {
  const members = [...protocolMembersOf(target).values()];
  const kind = source.kind === "protocol" ? "protocol" : "type";
  // A missing member is found without inferring any signature.
  if (!c.explanation && !members.every((member) => isPresent(source, member))) return UNSATISFIABLE;
  // Between protocols, a missing member is also the better reason.
  const missing =
    c.explanation && kind === "protocol" && members.find((member) => !isPresent(source, member));
  const result = whenAll(missing ? [missing] : members, (member) =>
    c.explanation && !isPresent(source, member)
      ? explainMissing(c, source, member)
      : relateMember(c, source, target, member),
  );
  return c.annotate(
    result,
    () => `${kind} \`${show(source)}\` is not ${c.verb} protocol \`${show(target)}\``,
  );
});

function explainMissing(c: Comparison, source: Type, { name }: ProtocolMember): ConstraintSet {
  c.explanation?.take();
  if (name === "__call__" && source.kind !== "protocol")
    return c.fail(() => `protocol member \`${name}\` is incompatible`);
  const mayBeOnObject =
    isClassObject(source) ||
    (source.kind !== "protocol" &&
      !upcalls.memberOf(source, name, Policy.NoGetattr).possiblyUndefined);
  if (mayBeOnObject && isSpecialMethod(name))
    c.fail(() => "special methods must be defined on the meta-type when matching a protocol");
  return c.annotate(
    UNSATISFIABLE,
    () => `protocol member \`${name}\` is not defined on type \`${show(source)}\``,
  );
}

/** How a value of type `source` offers a member. */
export function lookUpMember(source: Type, member: ProtocolMember): Lookup {
  const { name } = member;
  if (source.kind === "protocol" && name === "__hash__" && !protocolMembersOf(source).has(name))
    return NOT_FOUND;
  const isSpecial = isSpecialMethod(name) && member.isMethod;
  return upcalls.memberOf(source, name, isSpecial ? Policy.NoInstanceFallback : 0);
}

function isPresent(source: Type, member: ProtocolMember): boolean {
  if (source.kind === "protocol" && protocolMembersOf(source).has(member.name)) return true;
  if (member.name === "__call__" && member.isMethod)
    return upcalls.asCallables(source) !== undefined;
  return !lookUpMember(source, member).possiblyUndefined && !isAbsentFromClass(source, member);
}

/** Methods and class variables belong to a value's class. A class object or module has its own. */
function isAbsentFromClass(source: Type, member: ProtocolMember): boolean {
  if (!member.isMethod && !member.isClassVar) return false;
  const isOwnNamespace = isClassObject(source) || source.kind === "module";
  if (member.isMethod && (isOwnNamespace || isSpecialMethod(member.name))) return false;
  const cls = source.kind === "typed-dict" ? undefined : classOfValue(source);
  return cls !== undefined && upcalls.classMemberOf(cls, member.name).possiblyUndefined;
}

function relateMember(
  c: Comparison,
  source: Type,
  target: ProtocolType,
  member: ProtocolMember,
): ConstraintSet {
  c.explanation?.take();
  const own = source.kind === "protocol" ? protocolMembersOf(source).get(member.name) : undefined;
  const result = member.isMethod
    ? relateMethod(c, source, own, member)
    : relateAttribute(c, source, own, member);
  if (result !== UNSATISFIABLE || !c.explanation) return result;
  const cause = c.explanation.take();
  const keyword = cause?.needlessKeyword;
  c.explanation.set(cause);
  const helps =
    keyword && member.owner
      ? [
          `\`${show(source)}\` might be ${c.verb} \`${show(target)}\` if the parameter \`${keyword}\` were made positional-only in \`${originOf(member.owner).name}.${member.name}\``,
        ]
      : [];
  c.explanation.add(`protocol member \`${member.name}\` is incompatible`, helps);
  return result;
}

/** Compares by signatures alone, and with no note about how the value became a callable. */
export function relateAsCallable(c: Comparison, value: Type, wanted: Type): ConstraintSet {
  if (wanted.kind !== "callable" || value.kind === "dynamic") return c.relate(value, wanted);
  if (wanted.signatures.length === 0) return UNSATISFIABLE;
  const callables = upcalls.asCallables(value);
  if (!callables) return value.kind === "never" ? ALWAYS : UNSATISFIABLE;
  return whenAll(callables, (each) => relateOverloads(c, each.signatures, wanted.signatures));
}

function relateMethod(
  c: Comparison,
  source: Type,
  own: ProtocolMember | undefined,
  member: ProtocolMember,
): ConstraintSet {
  const selfType =
    source.kind === "known-object" || source.kind === "function" ? source : widenLiteral(source);
  const wanted = boundMethodOf(member, selfType);
  if (own) {
    const read = readTypeOf(own, source);
    const result = read ? relateAsCallable(c, read, wanted) : UNSATISFIABLE;
    if (result === UNSATISFIABLE) return result;
    if (member.form === "method") return own.isMethod ? result : UNSATISFIABLE;
    if (own.form === "method")
      return both(result, relateAsCallable(c, unboundMethodOf(own, source), wanted));
    return own.isMethod || own.isClassVar ? result : UNSATISFIABLE;
  }
  if (member.name === "__call__")
    return c.explanation ? relateAsCallable(c, source, wanted) : c.relate(source, wanted);
  const given = lookUpMember(source, member).type!;
  if (given.kind === "bound-method" && !takesReceiver(given.fn, given.receiver))
    return UNSATISFIABLE;
  // Where `self` is annotated with a protocol, it only says when the method may be called.
  const receiver = explicitReceiverOf(member);
  if (receiver?.kind === "instance" && !takesReceiver(member.type, source)) return UNSATISFIABLE;
  const result = relateAsCallable(c, given, wanted);
  const isOwnNamespace = isClassObject(source) || source.kind === "module";
  if (result === UNSATISFIABLE || isOwnNamespace || isSpecialMethod(member.name)) return result;

  // A static or class method is the same when it is read from the class.
  const cls = source.kind === "typed-dict" ? undefined : classOfValue(source);
  if (!cls || member.form === "method") return result;
  const onClass = upcalls.classMemberOf(cls, member.name).type!;
  const unbound = upcalls.descriptorGet(onClass, undefined, cls) ?? onClass;
  return both(result, relateAsCallable(c, unbound, callableType(wanted.signatures)));
}

/** `Self` in the protocol means the class of a literal, since that is all that its methods return. */
function widenLiteral(type: Type): Type {
  return "promotable" in type ? fallbackInstanceOf(type)! : type;
}
