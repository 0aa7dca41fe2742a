import type * as ast from "../syntax/ast.js";
import type { Definition } from "./definition.js";

/** Something that can be assigned and narrowed in one scope: `x`, `x.y`, `x[0]` or `x["key"]`. */
export class Place {
  isBound = false;
  isDeclared = false;
  isUsed = false;
  /** It is bound more than once, or in a loop. */
  isReassigned = false;
  isDeleted = false;
  isParameter = false;
  /** Named by a `global` statement of this scope. */
  isGlobal = false;
  /** Named by a `nonlocal` statement of this scope. */
  isNonlocal = false;
  /** The places that extend this one by a step. Assigning it invalidates them. */
  readonly members: Place[] = [];
  /** Its bindings and declarations in source order, without loop headers and nested bindings. */
  readonly definitions: Definition[] = [];
  /** Its bindings in source order, nested ones included. */
  readonly bindings: Definition[] = [];

  constructor(
    /** Dense within the scope. */
    readonly index: number,
    /** The name of a symbol; for a member, its path as `placeKey` spells it. */
    readonly name: string,
    /** `x` for `x.y`. A symbol has none. */
    readonly parent: Place | undefined,
  ) {}

  /** The symbol that the path starts from. */
  get root(): Place {
    return this.parent === undefined ? this : this.parent.root;
  }

  /** Loads in this scope resolve to it, whether or not it is bound yet. */
  get isLocal(): boolean {
    return (this.isBound || this.isDeclared) && !this.isGlobal && !this.isNonlocal;
  }
}

/** The places that a scope mentions. */
export class PlaceTable {
  /** In order of first mention. */
  readonly all: Place[] = [];
  private readonly byName = new Map<string, Place>();

  get(name: string): Place | undefined {
    return this.byName.get(name);
  }

  /** The bare names. */
  symbols(): Place[] {
    return this.all.filter((place) => place.parent === undefined);
  }

  add(name: string, parent?: Place): Place {
    let place = this.byName.get(name);
    if (place === undefined) {
      place = new Place(this.all.length, name, parent);
      this.all.push(place);
      this.byName.set(name, place);
      parent?.members.push(place);
    }
    return place;
  }
}

/** How a literal index extends a path, or nothing if the index is no literal. */
export function subscriptStep(index: ast.Expr): string | undefined {
  switch (index.kind) {
    case "IntLiteral":
      return `[${index.value}]`;
    case "BooleanLiteral":
      return index.value ? "[1]" : "[0]";
    case "StringLiteral":
      return `[${JSON.stringify(index.value)}]`;
    case "BytesLiteral":
      return `[b${JSON.stringify(index.value)}]`;
    case "UnaryOp": {
      if (index.operand.kind !== "IntLiteral") return undefined;
      if (index.op === "+") return `[${index.operand.value}]`;
      return index.op === "-" ? `[${-index.operand.value}]` : undefined;
    }
    default:
      return undefined;
  }
}

/** The name of the place that an expression denotes, if it denotes one. `(x := f()).y` is `x.y`. */
export function placeKey(node: ast.Expr): string | undefined {
  switch (node.kind) {
    case "Name":
      return node.name;
    case "Named":
      return node.target.kind === "Name" ? node.target.name : undefined;
    case "Attribute": {
      const base = placeKey(node.value);
      return base === undefined ? undefined : `${base}.${node.attr.text}`;
    }
    case "Subscript": {
      const step = subscriptStep(node.slice);
      const base = step === undefined ? undefined : placeKey(node.value);
      return base === undefined ? undefined : base + step;
    }
    default:
      return undefined;
  }
}

/** `x` for `x.y[i].z`. */
export function rootName(node: ast.Expr): string | undefined {
  while (node.kind === "Attribute" || node.kind === "Subscript") node = node.value;
  if (node.kind === "Named") node = node.target;
  return node.kind === "Name" ? node.name : undefined;
}
