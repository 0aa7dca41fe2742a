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

/** The aliases and root models that are being followed. Where one recurs, anything is accepted. */
type Followed = readonly object[];

/** The alias of that name in `ty_extensions.pydantic`. */
function laxAlias(name: string): Type | undefined {
  const file = resolveStandardModule("ty_extensions.pydantic")?.file;
  const value =
    file && semantics.importedSymbol(file, `Lax${name[0].toUpperCase()}${name.slice(1)}`).type;
  return value && asKnownObject(value, "alias")?.type;
}

function laxModel(type: ClassType, cls: ClassLiteral, followed: Followed): Type {
  if (booleanOf(configOf(cls).get("from_attributes")) || followed.includes(cls)) return ANY;
  const root =
    inheritsPydantic(cls, "RootModel") && modelFieldsOf(cls).find(({ name }) => name === "root");
  const raw = root
    ? laxInputOf(specialize(root.type, specializationOf(type)), [...followed, cls])
    : knownInstance("Mapping", [knownInstance("str"), ANY]);
  // An instance with other type arguments is validated again.
  return unionKeepingAliases([instanceOf(unknownSpecialized(cls)), raw]);
}

function laxInstance(type: Type, classType: ClassType, followed: Followed): Type {
  const cls = originOf(classType);
  const known = cls.known ?? "";
  const [first, second] = specializationOf(classType)?.types ?? [];
  const shape = exactTupleOf(type);
  if (shape) return knownInstance("Iterable", [laxInputOf(elementUnionOf(shape), followed)]);
  if (COLLECTIONS.includes(known)) return knownInstance("Iterable", [laxInputOf(first, followed)]);
  // `Mapping` is invariant in its keys, so those cannot be widened.
  if (MAPPINGS.includes(known))
    return knownInstance("Mapping", [first, laxInputOf(second, followed)]);
  if (isModel(cls)) return laxModel(classType, cls, followed);
  if (cls.name === "Pattern" && cls.file.moduleName === "re")
    return laxAlias(`${knownClassOfInstance(first) ?? "any"}Pattern`) ?? ANY;
  const isScalar = SCALAR_MODULES.includes(cls.file.moduleName ?? "") || isPydanticFile(cls.file);
  return (isScalar && laxAlias(cls.name)) || ANY;
}

/** What Pydantic converts to `type` outside strict mode. `Any` where it does not say. */
export function laxInputOf(type: Type, followed: Followed = []): Type {
  if (type.kind === "alias") {
    if (followed.includes(type.definition)) return ANY;
    return laxInputOf(resolveAlias(type), [...followed, type.definition]);
  }
  if (isNone(type) || isLiteral(type) || type.kind === "subclass-of") return type;
  if (type.kind === "newtype") return laxInputOf(semantics.newTypeBase(type), followed);
  if (type.kind === "union") {
    // A plain `float` annotation stands for this union.
    const names = type.members.map(knownClassOfInstance);
    const isFloat = names.length === 2 && names.includes("int") && names.includes("float");
    const members = isFloat ? [knownInstance("float")] : type.members;
    return unionKeepingAliases(members.map((member) => laxInputOf(member, followed)));
  }
  const cls = type.kind === "typed-dict" ? undefined : classOfInstance(type);
  return cls ? laxInstance(type, cls, followed) : ANY;
}
