import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bundledStubs } from "../../harness/disk/bundled-stubs.js";
import { semanticIndex } from "../binding/index.js";
import { TypeChecker } from "../checker.js";
import { MemoryFileSystem } from "../modules/memory-file-system.js";
import { defaultProgramSettings } from "../modules/settings.js";
import { NEVER } from "../types/atoms.js";
import { callableType } from "../types/callables.js";
import { showFull } from "../types/display.js";
import { intersection, negate } from "../types/intersection.js";
import { knownInstance, objectType } from "../types/known-classes.js";
import { materialize } from "../types/materialize.js";
import type { Type } from "../types/model.js";
import { semantics } from "../types/semantics.js";
import { parameter, signature } from "../types/signature.js";
import { fixedTuple, tupleOf } from "../types/tuples.js";
import { union } from "../types/union.js";
import { isAssignableTo, isDisjointFrom, isEquivalentTo, isSubtypeOf } from "./index.js";

/** Set `LAW_RUNS` for a longer search. */
const RUNS = Number(process.env.LAW_RUNS ?? 1500);

const PRELUDE = `
from enum import Enum
from typing import *
class Tool: ...
class Saw(Tool): ...
class Gift: ...
@final
class Nail: ...
class Side(Enum):
    LEFT = 1
    RIGHT = 2
    BOTH = 3
class Sharp(Protocol):
    def cut(self) -> int: ...
class Knife:
    def cut(self) -> bool: ...
class Label(TypedDict):
    text: str
class Tag(Label):
    price: int
Serial = NewType("Serial", int)
`;

const STATIC_LEAVES = [
  ...["object", "Never", "None", "int", "bool", "str", "LiteralString", "bytes", "Serial"],
  ...["Literal[1]", "Literal[2]", "Literal[True]", "Literal['a']", "Side", "Literal[Side.LEFT]"],
  ...["Tool", "Saw", "Gift", "Nail", "Sharp", "Knife", "Label", "Tag", "Sized"],
  ...["type", "type[Tool]", "type[Saw]", "type[Nail]"],
];
const LEAVES = [...STATIC_LEAVES, "Any", "type[Any]", "Callable[..., int]", "tuple[Any, ...]"];

const source = PRELUDE + LEAVES.map((text, at) => `leaf${at}: ${text}\n`).join("");
const program = new TypeChecker(bundledStubs()).createProgram(
  new MemoryFileSystem([["/src/leaves.pyi", source]]),
  defaultProgramSettings("/src"),
);

function leafType(text: string): Type {
  const { moduleScope } = semanticIndex(program.fileAt("/src/leaves.pyi"));
  return semantics.symbolAtEnd(moduleScope, `leaf${LEAVES.indexOf(text)}`).type!;
}

const UNARY = {
  not: negate,
  list: (type: Type) => knownInstance("list", [type]),
  sequence: (type: Type) => knownInstance("Sequence", [type]),
  many: (type: Type) => knownInstance("tuple", [type]),
};
const BINARY = {
  or: (left: Type, right: Type) => union([left, right]),
  and: (left: Type, right: Type) => intersection([left, right]),
  pair: (left: Type, right: Type) => fixedTuple([left, right]),
  headed: (head: Type, rest: Type) => tupleOf({ prefix: [head], variable: rest, suffix: [] }),
  callable: (taken: Type, returnType: Type) =>
    callableType([
      signature({ parameters: [parameter("positional-only", undefined, taken)], returnType }),
    ]),
};

/** A type as plain data, so that fast-check can shrink and print it. */
type Recipe = string | [keyof typeof UNARY, Recipe] | [keyof typeof BINARY, Recipe, Recipe];

function build(recipe: Recipe): Type {
  if (typeof recipe === "string") return leafType(recipe);
  return recipe.length === 2
    ? UNARY[recipe[0]](build(recipe[1]))
    : BINARY[recipe[0]](build(recipe[1]), build(recipe[2]));
}

function recipes(leaves: string[], depth = 2): fc.Arbitrary<Recipe> {
  const leaf = fc.constantFrom(...leaves);
  if (depth === 0) return leaf;
  const inner = recipes(leaves, depth - 1);
  const keys = <T extends object>(table: T) =>
    fc.constantFrom(...(Object.keys(table) as (keyof T)[]));
  return fc.oneof(leaf, fc.tuple(keys(UNARY), inner), fc.tuple(keys(BINARY), inner, inner));
}

function law(name: string, leaves: string[], holds: (a: Type, b: Type, c: Type) => boolean) {
  test(name, () => {
    const each = recipes(leaves);
    const property = fc.property(each, each, each, (...given) =>
      program.activate(() => {
        const [a, b, c] = given.map(build);
        if (!holds(a, b, c)) expect.fail([a, b, c].map(showFull).join("  ;  "));
      }),
    );
    fc.assert(property, { seed: 20_251, numRuns: RUNS });
  });
}

const implies = (premise: boolean, conclusion: () => boolean) => !premise || conclusion();

describe("equivalence", () => {
  law("is reflexive", LEAVES, (a) =>
    isEquivalentTo(fixedTuple([a]), fixedTuple([union([a, a, a])])),
  );
  law("is symmetric", LEAVES, (a, b) => isEquivalentTo(a, b) === isEquivalentTo(b, a));
  // Unrelated types are seldom equivalent, so these are three spellings of one.
  law("is transitive", LEAVES, (a, b, c) => {
    const [x, y, z] = [union([a, b, c]), union([c, a, b]), union([b, union([c, a])])];
    return implies(isEquivalentTo(x, y) && isEquivalentTo(y, z), () => isEquivalentTo(x, z));
  });
  law("ignores the order of a union", STATIC_LEAVES, (a, b) =>
    isEquivalentTo(union([a, b]), union([b, a])),
  );
  law("ignores the order of an intersection", STATIC_LEAVES, (a, b) =>
    isEquivalentTo(intersection([a, b]), intersection([b, a])),
  );
});

describe("subtyping", () => {
  law("is reflexive for static types", STATIC_LEAVES, (a) => isSubtypeOf(a, a));
  law("is transitive", LEAVES, (a, b, c) =>
    implies(isSubtypeOf(a, b) && isSubtypeOf(b, c), () => isSubtypeOf(a, c)),
  );
  law("implies assignability", LEAVES, (a, b) =>
    implies(isSubtypeOf(a, b), () => isAssignableTo(a, b)),
  );
  // Random types are seldom related, so this builds a chain that is.
  law("is transitive along a chain", STATIC_LEAVES, (a, b, c) => {
    const [low, high] = [intersection([a, b]), union([b, c])];
    return implies(isSubtypeOf(low, b) && isSubtypeOf(b, high), () => isSubtypeOf(low, high));
  });
  law(
    "runs from Never to object",
    LEAVES,
    (a) => isSubtypeOf(NEVER, a) && isSubtypeOf(a, objectType()),
  );
  law("puts a union above its members", STATIC_LEAVES, (a, b) =>
    [a, b].every((member) => isSubtypeOf(member, union([a, b]))),
  );
  law("puts an intersection below its members", STATIC_LEAVES, (a, b) =>
    [a, b].every((member) => isSubtypeOf(intersection([a, b]), member)),
  );
  law(
    "puts a gradual type between its materializations",
    LEAVES,
    (a) => isAssignableTo(materialize(a, "bottom"), a) && isAssignableTo(a, materialize(a, "top")),
  );
});

describe("disjointness", () => {
  law("is symmetric", LEAVES, (a, b) => isDisjointFrom(a, b) === isDisjointFrom(b, a));
  law("holds between a static type and its negation", STATIC_LEAVES, (a) =>
    isDisjointFrom(a, negate(a)),
  );
  // `tuple[Never]` is empty without being `Never`.
  law("empties an intersection", STATIC_LEAVES, (a, b) => {
    const both = intersection([a, b]);
    return implies(isDisjointFrom(a, b), () => isDisjointFrom(both, both));
  });
});
