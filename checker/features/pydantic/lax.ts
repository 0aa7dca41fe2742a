import { resolveStandardModule } from "../../modules/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { ANY } from "../../types/atoms.js";
import {
  classOfInstance,
  instanceOf,
  originOf,
  specializationOf,
  unknownSpecialized,
} from "../../types/classes.js";
import { isNone, knownClassOfInstance, knownInstance } from "../../types/known-classes.js";
import { asKnownObject } from "../../types/known-objects.js";
import { isLiteral } from "../../types/literals.js";
import type { ClassLiteral, ClassType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { specialize } from "../../types/substitute.js";
import { elementUnionOf, exactTupleOf } from "../../types/tuples.js";
import { unionKeepingAliases } from "../../types/union.js";
import { modelFieldsOf } from "./fields.js";
import { booleanOf, configOf, inheritsPydantic, isModel, isPydanticFile } from "./model.js";

const SCALAR_MODULES = [
  "builtins",
  "datetime",
  "decimal",
  "_decimal",
  "ipaddress",
  "pathlib",
  "uuid",
];
const COLLECTIONS = [
  "list",
  "set",
  "frozenset",
  "deque",
  "Sequence",
  "MutableSequence",
  "Iterable",
];
const MAPPINGS = ["dict", "Mapping", "MutableMapping", "defaultdict", "OrderedDict"];

/** Recursive types are followed this deep, below which anything is accepted. */
const MAX_DEPTH = 6;

/** The alias of that name in `ty_extensions.pydantic`. */
function laxAlias(name: string): Type | undefined {
  const file = resolveStandardModule("ty_extensions.pydantic")?.file;
  const value =
    file && semantics.importedSymbol(file, `Lax${name[0].toUpperCase()}${name.slice(1)}`).type;
  return value && asKnownObject(value, "alias")?.type;
}

function laxModel(type: ClassType, cls: ClassLiteral, depth: number): Type {
  if (booleanOf(configOf(cls).get("from_attributes"))) return ANY;
  const root =
    inheritsPydantic(cls, "RootModel") && modelFieldsOf(cls).find(({ name }) => name === "root");
  const raw = root
    ? laxInputOf(specialize(root.type, specializationOf(type)), depth)
    : knownInstance("Mapping", [knownInstance("str"), ANY]);
  // An instance with other type arguments is validated again.
  return unionKeepingAliases([instanceOf(unknownSpecialized(cls)), raw]);
}

function laxInstance(type: Type, classType: ClassType, depth: number): Type {
  const cls = originOf(classType);
  const known = cls.known ?? "";
  const [first, second] = specializationOf(classType)?.types ?? [];
  const shape = exactTupleOf(type);
  if (shape) return knownInstance("Iterable", [laxInputOf(elementUnionOf(shape), depth)]);
  if (COLLECTIONS.includes(known)) return knownInstance("Iterable", [laxInputOf(first, depth)]);
  // `Mapping` is invariant in its keys, so those cannot be widened.
  if (MAPPINGS.includes(known)) return knownInstance("Mapping", [first, laxInputOf(second, depth)]);
  if (isModel(cls)) return laxModel(classType, cls, depth);
  if (cls.name === "Pattern" && cls.file.moduleName === "re")
    return laxAlias(`${knownClassOfInstance(first) ?? "any"}Pattern`) ?? ANY;
  const isScalar = SCALAR_MODULES.includes(cls.file.moduleName ?? "") || isPydanticFile(cls.file);
  return (isScalar && laxAlias(cls.name)) || ANY;
}

/** What Pydantic converts to `type` outside strict mode. `Any` where it does not say. */
export function laxInputOf(given: Type, depth = 0): Type {
  const type = resolveAlias(given);
  if (depth >= MAX_DEPTH) return ANY;
  if (isNone(type) || isLiteral(type) || type.kind === "typevar" || type.kind === "dynamic")
    return type;
  if (type.kind === "union") {
    const hasFloat = type.members.some((member) => knownClassOfInstance(member) === "float");
    const members = type.members.filter(
      (member) => !hasFloat || knownClassOfInstance(member) !== "int",
    );
    return unionKeepingAliases(members.map((member) => laxInputOf(member, depth + 1)));
  }
  const cls = type.kind === "typed-dict" ? undefined : classOfInstance(type);
  return cls ? laxInstance(type, cls, depth + 1) : ANY;
}
