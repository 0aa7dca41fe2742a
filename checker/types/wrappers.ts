import type { Definition } from "../binding/definition.js";
import type { PythonFile } from "../binding/python-file.js";
import type { PythonModule } from "../modules/python-module.js";
import { derived, interner, key } from "../query/intern.js";
import type {
  ModuleType,
  NewTypeInstance,
  SuperType,
  Type,
  TypeFormType,
  TypeGuardType,
} from "./model.js";

const internGuard = interner<TypeGuardType>();
const internSuper = interner<SuperType>();
const internModule = interner<ModuleType>();
const internNewType = interner<NewTypeInstance>();

export function typeGuard(
  form: TypeGuardType["form"],
  narrowed: Type,
  place?: TypeGuardType["place"],
): TypeGuardType {
  return internGuard(key().tag(form).ref(narrowed).ref(place?.scope).tag(place?.text), (id) => ({
    kind: "type-guard",
    id,
    flags: narrowed.flags,
    form,
    narrowed,
    place,
  }));
}

export const typeForm = derived((argument: Type, id): TypeFormType => ({
  kind: "type-form",
  id,
  flags: argument.flags,
  argument,
}));

export function superType(pivot: Type, owner: Type): SuperType {
  return internSuper(key().ref(pivot).ref(owner), (id) => ({
    kind: "super",
    id,
    flags: pivot.flags | owner.flags,
    pivot,
    owner,
  }));
}

export function moduleType(
  module: PythonModule,
  importingFile: PythonFile | undefined,
): ModuleType {
  const importer = module.isPackage ? importingFile : undefined;
  return internModule(key().ref(module).ref(importer), (id) => ({
    kind: "module",
    id,
    flags: 0,
    module,
    importer,
  }));
}

export function newTypeInstance(name: string, definition: Definition): NewTypeInstance {
  return internNewType(key().ref(definition).tag(name), (id) => ({
    kind: "newtype",
    id,
    flags: 0,
    name,
    definition,
  }));
}
