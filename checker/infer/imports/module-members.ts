import { semanticIndex } from "../../binding/index.js";
import type { PythonFile } from "../../binding/python-file.js";
import { argument, type CallResult, callType } from "../../calls/index.js";
import { projectBuiltinsModule, type PythonModule, resolveModule } from "../../modules/index.js";
import { noneType } from "../../types/known-classes.js";
import { strLiteral } from "../../types/literals.js";
import { found, type Lookup, NOT_FOUND, orFallBack, Qualifier } from "../../types/lookup.js";
import type { ModuleType, Type } from "../../types/model.js";
import { moduleType } from "../../types/wrappers.js";
import { exportedSymbol, importedSymbol, moduleTypeAttribute } from "./exports.js";

export function submoduleOf(
  parent: PythonModule,
  name: string,
  importer: PythonFile,
): Type | undefined {
  const submodule = resolveModule(`${parent.name}.${name}`, importer);
  return submodule && moduleType(submodule, importer);
}

function importedSubmodule({ module, importer }: ModuleType, name: string): Type | undefined {
  return importer && semanticIndex(importer).importedModules.has(`${module.name}.${name}`)
    ? submoduleOf(module, name, importer)
    : undefined;
}

/** The call of the module's own `__getattr__` for this name, if it has one. */
export function callModuleGetattr({ module }: ModuleType, name: string): CallResult | undefined {
  const getattr = module.file && exportedSymbol(module.file, "__getattr__").type;
  return getattr && callType(getattr, [argument(strLiteral(name))]);
}

/** Like `moduleMember`, without `__getattr__`. */
export function definedModuleMember(type: ModuleType, name: string): Lookup {
  const { file } = type.module;
  if (name === "__dict__") return moduleTypeAttribute(file, name);
  const submodule = importedSubmodule(type, name);
  if (submodule) return found(submodule);
  const added = type.module.name === "builtins" && projectBuiltinsModule()?.file;
  if (file)
    return orFallBack(added ? exportedSymbol(added, name) : NOT_FOUND, () =>
      importedSymbol(file, name),
    );
  return name === "__file__" ? found(noneType()) : moduleTypeAttribute(file, name);
}

export function moduleMember(type: ModuleType, name: string): Lookup {
  const defined = definedModuleMember(type, name);
  if (defined.type) return defined;
  const call = callModuleGetattr(type, name);
  return call ? found(call.returnType, { qualifiers: Qualifier.FromModuleGetattr }) : NOT_FOUND;
}

/** The names that the module defines, and its submodules that the importing file has imported. */
export function moduleNames({ module, importer }: ModuleType): string[] {
  const { file } = module;
  const symbols = file ? semanticIndex(file).moduleScope.places.symbols() : [];
  const names = symbols
    .map(({ name }) => name)
    .filter((name) => file && exportedSymbol(file, name).type);
  const prefix = `${module.name}.`;
  for (const imported of importer ? semanticIndex(importer).importedModules : []) {
    const rest = imported.slice(prefix.length);
    if (imported.startsWith(prefix) && !rest.includes(".") && resolveModule(imported, importer))
      names.push(rest);
  }
  return [...new Set(names)];
}
