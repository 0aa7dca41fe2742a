import type { Definition } from "../../binding/definition.js";
import { query } from "../../query/query.js";
import { isClassType, originOf } from "../../types/classes.js";
import { Decorated } from "../../types/decorator-data.js";
import { found, type Lookup, Qualifier } from "../../types/lookup.js";
import type {
  ClassLiteral,
  ClassType,
  Materialization,
  ProtocolType,
  SynthesizedMember,
  Type,
} from "../../types/model.js";
import { UNKNOWN } from "../../types/atoms.js";
import { semantics } from "../../types/semantics.js";
import { upcalls } from "../upcalls.js";

/** Names in a protocol's body that Python does not count as its members. */
const NOT_MEMBERS: ReadonlySet<string> = new Set([
  "_is_protocol",
  "_is_runtime_protocol",
  "_MutableMapping__marker",
  "__abstractmethods__",
  "__annotate__",
  "__annotate_func__",
  "__annotations__",
  "__annotations_cache__",
  "__class_getitem__",
  "__classcell__",
  "__classdictcell__",
  "__dict__",
  "__doc__",
  "__firstlineno__",
  "__init__",
  "__match_args__",
  "__module__",
  "__new__",
  "__non_callable_proto_members__",
  "__orig_bases__",
  "__orig_class__",
  "__parameters__",
  "__protocol_attrs__",
  "__qualname__",
  "__slots__",
  "__static_attributes__",
  "__subclasshook__",
  "__type_params__",
  "__weakref__",
]);

export function isMemberName(name: string): boolean {
  return !NOT_MEMBERS.has(name) && !name.startsWith("_abc_");
}

/** A `descriptor` is a method that a decorator such as `cached_property` has replaced. */
export type MemberForm =
  "method" | "classmethod" | "staticmethod" | "property" | "descriptor" | "attribute";

/** One requirement of a protocol. Its type is inferred only when it is asked for. */
export class ProtocolMember {
  constructor(
    readonly name: string,
    /** The protocol class that declares it, specialized. */
    readonly owner: ClassType | undefined,
    readonly materialization: Materialization | undefined,
    readonly synthesized?: SynthesizedMember,
  ) {}

  private get lookup(): Lookup {
    if (this.synthesized) {
      const { type, form } = this.synthesized;
      return found(type, { qualifiers: form === "read-only" ? Qualifier.Final : 0 });
    }
    const own = upcalls.ownClassMember(this.owner!, this.name);
    return own.type ? own : upcalls.instanceMemberOf(this.owner!, this.name);
  }

  /** As it stands in the class body: a function, a property, or an attribute's declared type. */
  get type(): Type {
    return this.lookup.type ?? UNKNOWN;
  }

  get qualifiers(): number {
    return this.lookup.qualifiers;
  }

  get definition(): Definition | undefined {
    return this.owner && definitionIn(originOf(this.owner), this.name);
  }

  get form(): MemberForm {
    if (this.synthesized) return this.synthesized.form === "method" ? "method" : "attribute";
    const { type } = this;
    if (type.kind === "property") return "property";
    if (type.kind === "function") {
      if (type.decorators & Decorated.ClassMethod) return "classmethod";
      return type.decorators & Decorated.StaticMethod ? "staticmethod" : "method";
    }
    if (type.kind === "callable" && type.form !== "regular" && type.form !== "parameters")
      return type.form === "function" ? "method" : type.form;
    if (this.definition?.kind !== "function") return "attribute";
    return type.kind === "callable" ? "method" : "descriptor";
  }

  get isMethod(): boolean {
    const { form } = this;
    return form === "method" || form === "classmethod" || form === "staticmethod";
  }

  get isClassVar(): boolean {
    return (this.qualifiers & Qualifier.ClassVar) !== 0;
  }
}

function definitionIn({ origin }: ClassLiteral, name: string): Definition | undefined {
  return origin.kind === "statement"
    ? semantics.symbolAtEnd(origin.body, name).definition
    : undefined;
}

const ownMemberNames: (cls: ClassLiteral) => readonly string[] = query(
  ({ origin }: ClassLiteral) =>
    origin.kind === "statement" ? upcalls.namesInBody(origin.body).filter(isMemberName) : [],
  { initial: () => [] },
);

/** The protocol classes along the MRO of `cls`. */
export function protocolBasesOf(cls: ClassType): ClassType[] {
  return upcalls
    .mroOf(cls)
    .filter(isClassType)
    .filter((base) => semantics.classCategory(originOf(base)) === "protocol");
}

function collectMembers(type: ProtocolType): ReadonlyMap<string, ProtocolMember> {
  const members = new Map<string, ProtocolMember>();
  for (const [name, member] of type.members ?? [])
    members.set(name, new ProtocolMember(name, undefined, type.materialization, member));
  for (const base of type.cls ? protocolBasesOf(type.cls) : []) {
    for (const name of ownMemberNames(originOf(base)))
      if (!members.has(name))
        members.set(name, new ProtocolMember(name, base, type.materialization));
  }
  return new Map([...members].sort(([left], [right]) => (left < right ? -1 : 1)));
}

/** The members that a protocol declares or inherits, sorted by name. */
export const protocolMembersOf: (type: ProtocolType) => ReadonlyMap<string, ProtocolMember> = query(
  collectMembers,
  { initial: () => new Map() },
);
