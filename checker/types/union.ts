import { interner, key } from "../query/intern.js";
import { query2 } from "../query/query.js";
import type { Keyed } from "../query/store.js";
import { resolveAlias } from "./aliases.js";
import { NEVER } from "./atoms.js";
import { instanceOf, originOf } from "./classes.js";
import { negate } from "./intersection.js";
import { isObject, knownClassOfInstance, knownInstance, objectType } from "./known-classes.js";
import { isLiteral, literalFallback } from "./literals.js";
import type { BoolLiteralType, LiteralType, Type } from "./model.js";
import { semantics } from "./semantics.js";
import { unsimplifiedIntersection, unsimplifiedUnion } from "./set-types.js";

/** Past this many literals of one kind, a union holds their class instead. */
const MAX_UNION_LITERALS = 65_536;

/** From this many members on, comparing each with each is costly enough to be worth avoiding. */
const MANY_MEMBERS = 8;

/** Each member is compared with this many others, to drop the redundant one. Beyond them only duplicates go. */
const MAX_COMPARED_MEMBERS = 128;

type GroupedLiteral = Exclude<LiteralType, BoolLiteralType>;

/** Literals of one kind stay together, and need no comparing with each other. */
interface LiteralGroup {
  readonly kind: "group";
  readonly sample: GroupedLiteral;
  readonly literals: Map<GroupedLiteral["value"], GroupedLiteral>;
}

function belongsTo(group: LiteralGroup, literal: GroupedLiteral): boolean {
  const { sample } = group;
  if (sample.kind !== literal.kind) return false;
  return (
    sample.kind !== "enum-literal" || literal.kind !== "enum-literal" || sample.cls === literal.cls
  );
}

/** Their items may mention the very union that is being built, so both stay, as they do in ty. */
function areDifferentTypedDicts(left: Type, right: Type): boolean {
  if (left.kind !== "typed-dict" || right.kind !== "typed-dict" || !left.cls || !right.cls)
    return false;
  return originOf(left.cls) !== originOf(right.cls);
}

function isPureNegation(type: Type): boolean {
  return type.kind === "intersection" && type.positive.length === 0;
}

/** `T | ~T` is everything. */
function coverEverything(left: Type, right: Type): boolean {
  if (isPureNegation(left)) return semantics.isSubtypeOf(negate(left), right);
  return isPureNegation(right) && semantics.isSubtypeOf(negate(right), left);
}

/** A subclass can set `__hash__` to `None`, so `Hashable` does not absorb a class that has subclasses. */
function mayLoseHash(member: Type, other: Type): boolean {
  return (
    member.kind === "instance" &&
    other.kind === "protocol" &&
    knownClassOfInstance(other) === "Hashable" &&
    !semantics.isFinalClass(originOf(member.cls))
  );
}

/** `A & ~X | A & ~Y` is `A`, where X and Y are different enum members, or the two truth values. */
function mergeExclusions(left: Type, right: Type): Type | undefined {
  if (left.kind !== "intersection" || right.kind !== "intersection") return undefined;
  const { positive } = left;
  if (
    positive.length !== right.positive.length ||
    !positive.every((each) => right.positive.includes(each))
  )
    return undefined;
  const shared = left.negative.filter((each) => right.negative.includes(each));
  const [first, second] = [left, right].map(({ negative }) =>
    negative.filter((each) => !shared.includes(each)),
  );
  const mergeable = ["enum-literal", "always-truthy", "always-falsy"];
  const cancel = (one: Type, other: Type): boolean =>
    mergeable.includes(one.kind) &&
    mergeable.includes(other.kind) &&
    semantics.isDisjointFrom(one, other);
  if (first.length === 0 || second.length === 0) return undefined;
  return first.every((one) => second.every((other) => cancel(one, other)))
    ? unsimplifiedIntersection(positive, shared)
    : undefined;
}

/** Builds a union, dropping redundant members and keeping the order of the rest. */
export class UnionBuilder {
  private elements: (Type | LiteralGroup)[] = [];
  private isEverything = false;
  /** The members of the union that is being added. */
  private siblings: ReadonlySet<Type> | undefined = undefined;

  /** An annotation keeps its aliases, so that it prints as it was written. */
  constructor(private readonly keepAliases = false) {}

  get isEmpty(): boolean {
    return this.elements.length === 0 && !this.isEverything;
  }

  add(added: Type): this {
    const type = this.keepAliases ? added : resolveAlias(added);
    if (this.isEverything || type === NEVER) return this;
    if (type.kind === "union") this.addUnion(type.members);
    else if (isObject(type)) this.isEverything = true;
    else if (isLiteral(type) && type.kind !== "bool-literal") this.addLiteral(type);
    else this.addType(type);
    return this;
  }

  build(): Type {
    if (this.isEverything) return objectType();
    const members: Type[] = [];
    for (const element of this.elements) {
      if (element.kind !== "group") members.push(element);
      else for (const literal of element.literals.values()) members.push(literal);
    }
    return unsimplifiedUnion(members);
  }

  private addUnion(members: readonly Type[]): void {
    // A union's members were compared with each other when it was built.
    const alreadySimple = this.elements.length === 0 && !members.some(isLiteral);
    if (alreadySimple) {
      this.elements = members.slice();
      return;
    }
    const outer = this.siblings;
    if (members.length >= MANY_MEMBERS) this.siblings = new Set(members);
    for (let at = 0; at < members.length; at++) this.add(members[at]);
    this.siblings = outer;
  }

  private addLiteral(literal: GroupedLiteral): void {
    let group: LiteralGroup | undefined;
    let absorbed = -1;
    for (let at = 0; at < this.elements.length; at++) {
      const element = this.elements[at];
      if (element.kind === "group") {
        if (belongsTo(element, literal)) group = element;
      } else if (element.kind !== "alias") {
        if (semantics.isRedundantWith(literal, element)) return;
        if (element.kind === "intersection" && semantics.isRedundantWith(element, literal))
          absorbed = at;
        if (coverEverything(element, literal)) {
          this.isEverything = true;
          return;
        }
      }
    }
    if (!group)
      this.elements.push((group = { kind: "group", sample: literal, literals: new Map() }));
    // Of an inferred and an annotated literal, the annotated one stays.
    if (group.literals.get(literal.value)?.promotable !== false)
      group.literals.set(literal.value, literal);
    if (absorbed >= 0) this.swapRemove(absorbed);
    if (group.literals.size > MAX_UNION_LITERALS) this.addType(literalFallback(literal));
    else if (
      literal.kind === "enum-literal" &&
      group.literals.size === semantics.exhaustiveEnumMembers(literal.cls)?.length
    ) {
      this.addType(instanceOf(literal.cls));
    }
  }

  private addType(type: Type): void {
    if (this.elements.includes(type)) return;
    const siblings = this.siblings?.has(type) ? this.siblings : undefined;
    const absorbed: number[] = [];
    for (let at = 0; at < this.elements.length; at++) {
      const element = this.elements[at];
      if (element.kind === "group") {
        if (type.kind === "alias") continue;
        if (this.reduceGroup(element, type)) return;
        if (element.literals.size === 0) absorbed.push(at);
      } else if (element.kind === "bool-literal" && type.kind === "bool-literal") {
        if (element.value !== type.value) return this.addType(knownInstance("bool"));
        if (!type.promotable) this.elements[at] = type;
        return;
      } else if (
        at < MAX_COMPARED_MEMBERS &&
        !areDifferentTypedDicts(element, type) &&
        element.kind !== "alias" &&
        type.kind !== "alias" &&
        !siblings?.has(element)
      ) {
        if (mayLoseHash(type, element) || mayLoseHash(element, type)) continue;
        if (semantics.isRedundantWith(type, element)) return;
        const merged = mergeExclusions(element, type);
        if (merged) {
          return this.rebuildWith(at, merged);
        }
        if (semantics.isRedundantWith(element, type)) absorbed.push(at);
        else if (coverEverything(element, type)) {
          this.isEverything = true;
          return;
        }
      }
    }
    if (absorbed.length === 0) this.elements.push(type);
    else {
      this.elements[absorbed[0]] = type;
      for (let at = absorbed.length - 1; at > 0; at--) this.swapRemove(absorbed[at]);
    }
  }

  /** Puts a wider type in an element's place, where it may absorb others. */
  private rebuildWith(at: number, wider: Type): void {
    const later = this.elements.splice(at).slice(1);
    this.add(wider);
    for (const element of later)
      for (const member of element.kind === "group" ? element.literals.values() : [element])
        this.add(member);
  }

  /** Drops the literals that `type` covers. True if `type` itself adds nothing. */
  private reduceGroup(group: LiteralGroup, type: Type): boolean {
    const mayBeInside = type.kind === "intersection" || type.kind === "typevar";
    for (const [value, literal] of group.literals) {
      if (coverEverything(literal, type)) return (this.isEverything = true);
      if (mayBeInside && semantics.isRedundantWith(type, literal)) return true;
      if (semantics.isRedundantWith(literal, type)) group.literals.delete(value);
    }
    return false;
  }

  private swapRemove(at: number): void {
    const last = this.elements.pop()!;
    if (at < this.elements.length) this.elements[at] = last;
  }
}

function build(types: readonly Type[], keepAliases: boolean): Type {
  const builder = new UnionBuilder(keepAliases);
  for (let at = 0; at < types.length; at++) builder.add(types[at]);
  return builder.build();
}

interface Operands extends Keyed {
  readonly types: readonly Type[];
}

const internOperands = interner<Operands>();

const rememberedUnion = query2(
  ({ types }: Operands, keepAliases: boolean) => build(types, keepAliases),
  {
    initial: ({ types }) => unsimplifiedUnion([...new Set(types.flatMap(membersOf))]),
    equals: () => true,
  },
);

/** A large union is often built again, as by each annotation or signature that holds it. */
function buildOnce(types: readonly Type[], keepAliases: boolean): Type {
  let count = 0;
  for (let at = 0; at < types.length; at++) {
    const type = types[at];
    if (!isLiteral(type)) count += type.kind === "union" ? type.members.length : 1;
  }
  if (count < MANY_MEMBERS) return build(types, keepAliases);
  const operands = internOperands(key().refs(types), (id) => ({ id, types: types.slice() }));
  return rememberedUnion(operands, keepAliases);
}

const unionOfTwo = query2((first: Type, second: Type) => build([first, second], false), {
  initial: (first, second) =>
    unsimplifiedUnion([...new Set([...membersOf(first), ...membersOf(second)])]),
  equals: () => true,
});

export function union(types: readonly Type[]): Type {
  if (types.length === 1 || (types.length === 2 && types[0] === types[1])) return types[0];
  return types.length === 2 ? unionOfTwo(types[0], types[1]) : buildOnce(types, false);
}

export function unionKeepingAliases(types: readonly Type[]): Type {
  return types.length === 1 ? types[0] : buildOnce(types, true);
}

/** The members of a union, none for `Never`, and else the type alone. */
export function membersOf(type: Type): readonly Type[] {
  if (type.kind === "union") return type.members;
  return type === NEVER ? [] : [type];
}

export function mapUnion(type: Type, map: (member: Type) => Type): Type {
  if (type.kind !== "union") return map(type);
  const mapped = type.members.map(map);
  return mapped.every((member, at) => member === type.members[at]) ? type : union(mapped);
}

export function filterUnion(type: Type, keep: (member: Type) => boolean): Type {
  const members = membersOf(type);
  const kept = members.filter(keep);
  return kept.length === members.length ? type : unsimplifiedUnion(kept);
}
