import { type Definition, isReExported } from "../../binding/definition.js";
import { semanticIndex } from "../../binding/index.js";
import type { PythonFile } from "../../binding/python-file.js";
import { memberOf } from "../../members/index.js";
import { query2 } from "../../query/query.js";
import { ANY } from "../../types/atoms.js";
import { knownInstance } from "../../types/known-classes.js";
import {
  found,
  type Lookup,
  LOOKUP_CYCLE,
  NOT_FOUND,
  orFallBack,
  Policy,
} from "../../types/lookup.js";
import { admittedSymbolAtEnd } from "../places/symbols.js";
import { dunderAllOf } from "./dunder-all.js";

/** A stub keeps its imports to itself, unless it marks them as exported. */
export function isExported(definition: Definition): boolean {
  const { file, place } = definition;
  return (
    !file.source.isStub || isReExported(definition) || (dunderAllOf(file)?.has(place.name) ?? false)
  );
}

const memoisedExport = query2(
  (file: PythonFile, name: string): Lookup =>
    admittedSymbolAtEnd(semanticIndex(file).moduleScope, name, isExported),
  LOOKUP_CYCLE,
);

/** What the module's own code defines under this name, for other modules. */
export function exportedSymbol(file: PythonFile, name: string): Lookup {
  return semanticIndex(file).moduleScope.places.get(name) ? memoisedExport(file, name) : NOT_FOUND;
}

/** An attribute that every module has. */
export function moduleTypeAttribute(file: PythonFile | undefined, name: string): Lookup {
  if (!name.startsWith("__") || name === "__getattr__") return NOT_FOUND;
  if (name === "__builtins__") return found(ANY);
  if (name === "__file__" && file) return found(knownInstance("str"));
  return memberOf(knownInstance("ModuleType"), name, Policy.NoGetattr);
}

export function importedSymbol(file: PythonFile, name: string): Lookup {
  return orFallBack(exportedSymbol(file, name), () => moduleTypeAttribute(file, name));
}
