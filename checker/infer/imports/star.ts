import type { StarImportDefinition } from "../../binding/definition.js";
import { moduleOfFile } from "../../modules/index.js";
import { found, type Lookup, NOT_FOUND } from "../../types/lookup.js";
import { dunderAllOf } from "./dunder-all.js";
import { exportedSymbol } from "./exports.js";
import { submoduleOf } from "./module-members.js";

/** What a star import binds to one of the names that it might bind. */
export function starImportedSymbol({ importedFile, place, file }: StarImportDefinition): Lookup {
  const { name } = place;
  const listed = dunderAllOf(importedFile);
  if (listed ? !listed.has(name) : name.startsWith("_")) return NOT_FOUND;
  const exported = exportedSymbol(importedFile, name);
  const module = moduleOfFile(importedFile);
  const { definition } = exported;
  // A bare annotation binds nothing, and a stub's `from . import a` is not meant as an export.
  if (definition && !definition.place.isBound) return NOT_FOUND;
  if (
    !listed &&
    importedFile.source.isStub &&
    definition?.kind === "import-from" &&
    !definition.node.asName
  )
    return NOT_FOUND;
  if (!listed || exported.type || !module) return exported;
  const submodule = submoduleOf(module, name, file);
  return submodule ? found(submodule) : NOT_FOUND;
}
