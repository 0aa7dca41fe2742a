import { constantId } from "../query/intern.js";
import { query2 } from "../query/query.js";
import { isLocal, type Keyed, newId } from "../query/store.js";
import { show } from "../types/display.js";
import { indexOfVariable, mergeContexts } from "../types/generics.js";
import type { GenericContext, Type, TypeVarType } from "../types/model.js";
import { isSatisfiable } from "./constraints/consistency.js";
import { ALWAYS, type ConstraintSet, UNSATISFIABLE } from "./constraints/constraint-set.js";
import type { Explanation } from "./explanation.js";
import { relateTypes } from "./relate.js";

/**
 * Subtyping holds for every materialization of the two types, and assignability for some.
 * Redundancy lies between: a union that has the target gains nothing from the source.
 */
export type Relation = "subtyping" | "redundancy" | "assignability";

/** The variables to find bounds for. Any other stands for one fixed type that is not known. */
export type Inferable = GenericContext | "all" | undefined;

/** How types are being compared. Silent comparisons are interned, so they can key queries. */
export class Comparison implements Keyed {
  /** The pairs being explained, which count as related when they recur. */
  private readonly explaining: [Type, Type][] = [];

  constructor(
    readonly id: number,
    readonly relation: Relation,
    readonly inferable: Inferable,
    readonly explanation?: Explanation,
  ) {}

  get isAssignability(): boolean {
    return this.relation === "assignability";
  }

  get silent(): Comparison {
    return this.explanation ? comparisonOf(this.relation, this.inferable) : this;
  }

  relate(source: Type, target: Type): ConstraintSet {
    if (!this.explanation) return relateTypes(this, source, target);
    this.explanation.take();
    const result = this.settled(this.silent.relate(source, target));
    if (result !== UNSATISFIABLE) return result;
    if (this.explaining.some((pair) => pair[0] === source && pair[1] === target)) return ALWAYS;
    this.explaining.push([source, target]);
    const explained = this.settled(relateTypes(this, source, target));
    this.explaining.pop();
    if (explained !== UNSATISFIABLE) this.explanation.take();
    return explained;
  }

  /** To explain a failure, bounds that contradict each other must count as one where they arise. */
  settled(condition: ConstraintSet): ConstraintSet {
    return this.explanation && !isSatisfiable(condition) ? UNSATISFIABLE : condition;
  }

  infers(type: Type | undefined): type is TypeVarType & { readonly inferable: true } {
    if (this.inferable === undefined || type?.kind !== "typevar" || type.component) return false;
    return this.inferable === "all" || indexOfVariable(this.inferable, type) >= 0;
  }

  alsoInferring(context: GenericContext | undefined): Comparison {
    if (!context || this.inferable === "all") return this;
    const silent = comparisonOf(this.relation, mergeContexts(this.inferable, context));
    if (!this.explanation) return silent;
    const extended = new Comparison(silent.id, this.relation, silent.inferable, this.explanation);
    extended.explaining.push(...this.explaining);
    return extended;
  }

  withRelation(relation: Relation): Comparison {
    return comparisonOf(relation, this.inferable);
  }

  /** Fails for a reason that has no deeper cause. */
  fail(text: () => string, helps?: () => readonly string[], keyword?: string): ConstraintSet {
    this.explanation?.take();
    this.explanation?.add(text(), helps?.(), keyword);
    return UNSATISFIABLE;
  }

  /** If `result` is a failure, puts `text` above the reason that was found for it. */
  annotate(result: ConstraintSet, text: () => string): ConstraintSet {
    if (result === UNSATISFIABLE) this.explanation?.add(text());
    return result;
  }

  /** "assignable to" or "a subtype of". */
  get verb(): string {
    return this.isAssignability ? "assignable to" : "a subtype of";
  }

  /** "`int` is not assignable to `str`". */
  mismatch(source: Type, target: Type): string {
    return `\`${show(source)}\` is not ${this.verb} \`${show(target)}\``;
  }
}

function byRelation(inferable: "all" | undefined): Record<Relation, Comparison> {
  const make = (relation: Relation): Comparison =>
    new Comparison(constantId(), relation, inferable);
  return {
    subtyping: make("subtyping"),
    redundancy: make("redundancy"),
    assignability: make("assignability"),
  };
}

const INFERRING_NONE = byRelation(undefined);
const INFERRING_ALL = byRelation("all");

function inferring(context: GenericContext, relation: Relation): Comparison {
  return new Comparison(newId(isLocal(context)), relation, context);
}
const inferringSome = query2(inferring, { initial: inferring });

export function comparisonOf(relation: Relation, inferable?: Inferable): Comparison {
  if (inferable === undefined) return INFERRING_NONE[relation];
  return inferable === "all" ? INFERRING_ALL[relation] : inferringSome(inferable, relation);
}
