import { show, showTogether } from "../types/display.js";
import { intersection } from "../types/intersection.js";
import { isObject, knownClassOfInstance, objectType } from "../types/known-classes.js";
import { materialize } from "../types/materialize.js";
import { subclassOf } from "../types/meta.js";
import { Holds, type IntersectionType, type Type, type UnionType } from "../types/model.js";
import { semantics } from "../types/semantics.js";
import { union } from "../types/union.js";
import type { Comparison } from "./comparison.js";
import {
  ALWAYS,
  both,
  type ConstraintSet,
  either,
  UNSATISFIABLE,
  whenAll,
  whenAny,
} from "./constraints/constraint-set.js";
import { isDisjointFrom } from "./disjoint.js";
import { type Reason, reason } from "./explanation.js";
import { ceilingsOf, isSameVariable, relateToTypeVar } from "./type-variables.js";

/** From this size on, two unions are first matched by identity, through a set. */
const LARGE_UNION = 16;

/** `float` stands for a union, which is written in full where one of its members is named. */
function spelledOut(type: UnionType): string {
  const hasFloat = type.members.some((member) => knownClassOfInstance(member) === "float");
  return hasFloat ? type.members.map(show).join(" | ") : show(type);
}

export function relateFromUnion(c: Comparison, source: UnionType, target: Type): ConstraintSet {
  const shared =
    target.kind === "union" && target.members.length >= LARGE_UNION
      ? new Set(target.members)
      : undefined;
  return whenAll(source.members, (member) => {
    if (member.flags === 0 && shared?.has(member)) return ALWAYS;
    return c.annotate(c.relate(member, target), () => {
      const [memberText, targetText] = showTogether([member, target, source]);
      return `element \`${memberText}\` of union \`${spelledOut(source)}\` is not ${c.verb} \`${targetText}\``;
    });
  });
}

/** What is known of the values of a type variable, `type[T]` or a NewType, as a plainer type. */
function widened(type: Type): Type {
  if (type.kind === "typevar") return union(ceilingsOf(type));
  if (type.kind === "newtype") return semantics.newTypeBase(type);
  return type.kind === "subclass-of" && type.instance.kind === "typevar"
    ? subclassOf(widened(type.instance))
    : type;
}

/** Tries each candidate, and explains a failure by the reasons that the candidates gave. */
function relateAny(
  c: Comparison,
  candidates: readonly Type[],
  relate: (candidate: Type) => ConstraintSet,
  explain: (causes: Reason[]) => Reason,
): ConstraintSet {
  const { explanation } = c;
  if (!explanation) return whenAny(candidates, relate);
  const causes: Reason[] = [];
  const result = whenAny(candidates, (candidate) => {
    const each = relate(candidate);
    const cause = explanation.take();
    if (cause) causes.push(cause);
    return each;
  });
  if (result === UNSATISFIABLE && causes.length > 0) explanation.set(explain(causes));
  return result;
}

export function relateToUnion(c: Comparison, source: Type, target: UnionType): ConstraintSet {
  const { members } = target;
  if (source.flags === 0 && members.includes(source)) return ALWAYS;
  // `list[int]` against `T | list[T]` should first suggest `int`, so bare variables go last.
  const candidates =
    c.inferable && target.flags & Holds.TypeVar
      ? [...members.filter((each) => !c.infers(each)), ...members.filter((each) => c.infers(each))]
      : members;
  const result = relateAny(
    c,
    candidates,
    (member) => c.relate(source, member),
    (causes) => {
      const omitted = members.length - causes.length;
      const elements = `${omitted} union element${omitted === 1 ? "" : "s"}`;
      if (omitted > 0) causes.push(reason(`... omitted ${elements} without additional context`));
      const text = `is not ${c.verb} any element of the union \`${show(target)}\``;
      return reason(`type \`${show(source)}\` ${text}`, causes);
    },
  );
  if (result !== UNSATISFIABLE) return result;
  // The source may itself be spread over several members.
  if (source.kind === "intersection") return relateFromIntersection(c.silent, source, target);
  const wider = widened(source);
  const isBounded = source.kind === "typevar" && !isObject(wider);
  return wider === source ? result : (isBounded ? c : c.silent).relate(wider, target);
}

export function relateToIntersection(
  c: Comparison,
  source: Type,
  target: IntersectionType,
): ConstraintSet {
  const positive = whenAll(target.positive, (element) =>
    c.annotate(c.relate(source, element), () => {
      const text = `element \`${show(element)}\` of intersection \`${show(target)}\``;
      return `type \`${show(source)}\` is not ${c.verb} ${text}`;
    }),
  );
  if (positive === UNSATISFIABLE) return positive;
  return both(
    positive,
    whenAll(target.negative, (excluded) => whenExcludes(c.silent, source, excluded)),
  );
}

function whenExcludes(c: Comparison, source: Type, excluded: Type): ConstraintSet {
  const alreadyExcluded =
    source.kind === "intersection"
      ? whenAny(source.negative, (other) => c.relate(excluded, other))
      : UNSATISFIABLE;
  if (alreadyExcluded !== UNSATISFIABLE) return alreadyExcluded;
  const areDisjoint = c.isAssignability
    ? isDisjointFrom(materialize(source, "bottom"), materialize(excluded, "bottom"))
    : isDisjointFrom(source, excluded);
  return areDisjoint || c.infers(excluded) ? ALWAYS : UNSATISFIABLE;
}

export function relateFromIntersection(
  c: Comparison,
  source: IntersectionType,
  target: Type,
): ConstraintSet {
  const { positive, negative } = source;
  if (positive.some((element) => isSameVariable(element, target))) return ALWAYS;
  // Each constraint may be met by another element.
  if (target.kind === "typevar" && relateToTypeVar(c, source, target) === ALWAYS) return ALWAYS;
  if (positive.length === 0) return c.relate(objectType(), target);
  const relate = (element: Type): ConstraintSet => c.relate(element, target);
  if (c.inferable && target.flags & Holds.TypeVar) {
    // A dynamic element fits anything, which would hide what the others say about the variables.
    const informed = positive.filter((element) => element.kind !== "dynamic").map(relate);
    const conditions = informed.filter((each) => each !== ALWAYS).reduce(either, UNSATISFIABLE);
    if (conditions !== UNSATISFIABLE && informed.length === positive.length) return conditions;
  }
  const result = relateAny(c, positive, relate, (causes) => {
    const text = `no element of intersection \`${show(source)}\` is ${c.verb} \`${show(target)}\``;
    return reason(text, causes);
  });
  if (result !== UNSATISFIABLE) return result;
  // With `T: int | None`, `T & ~None` is within `int`.
  const wider = positive.map(widened);
  if (wider.every((element, at) => element === positive[at])) return result;
  return c.silent.relate(intersection(wider, negative), target);
}
