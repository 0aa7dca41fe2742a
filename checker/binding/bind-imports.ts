import type * as ast from "../syntax/ast.js";
import { branchOn } from "./bind-conditions.js";
import type { Binder } from "./binder.js";
import type { StarImportDefinition } from "./definition.js";
import { importedName, starCandidates } from "./bound-names.js";

export function bindImport(binder: Binder, statement: ast.Import): void {
  for (const alias of statement.names) {
    let module = "";
    for (const component of alias.name.text.split(".")) {
      module = module ? `${module}.${component}` : component;
      binder.index.importedModules.add(module);
    }
    binder.exits.mayRaise();
    binder.define("import", binder.places.add(importedName(alias)), alias, { statement });
  }
}

export function bindImportFrom(binder: Binder, statement: ast.ImportFrom): void {
  binder.exits.mayRaise();
  bindOwnSubmodule(binder, statement);
  const isFuture = statement.level === 0 && statement.module?.text === "__future__";
  for (const alias of statement.names) {
    binder.exits.mayRaise();
    if (isFuture && alias.name.text === "annotations") binder.index.hasFutureAnnotations = true;
    if (alias.name.text === "*") bindStar(binder, statement, alias);
    else binder.define("import-from", binder.places.add(importedName(alias)), alias, { statement });
  }
}

/** In `pkg/__init__.py`, the first `from .a.b import c` makes `a` an attribute of the package. */
function bindOwnSubmodule(binder: Binder, statement: ast.ImportFrom): void {
  const { file, scope } = binder;
  const { module, level } = statement;
  if (!file.isPackage || scope.kind !== "module" || !module) return;
  const packageName = file.moduleName;
  if (packageName === undefined) return;
  const components = packageName.split(".");
  const base = level === 0 ? [] : components.slice(0, Math.max(0, components.length - level + 1));
  const absolute = [...base, module.text].join(".");
  if (!absolute.startsWith(`${packageName}.`) || (level > 0 && base.length === 0)) return;
  const place = binder.places.add(absolute.slice(packageName.length + 1).split(".")[0]);
  if (place.definitions.some(({ kind }) => kind === "submodule-import")) return;
  binder.define("submodule-import", place, statement, {});
}

function bindStar(binder: Binder, statement: ast.ImportFrom, alias: ast.Alias): void {
  if (binder.scope.kind !== "module") return;
  const importedFile = binder.file.resolveImportedFile(statement.module?.text, statement.level);
  if (!importedFile) return;
  const definitions = [...starCandidates(importedFile)].map((name) => {
    const place = binder.places.add(name);
    const definition = binder.create("star-import", place, alias, { statement, importedFile });
    if (place.members.length === 0) binder.enact(definition);
    else bindIfImported(binder, definition);
    return definition;
  });
  binder.index.starDefinitions.set(alias, definitions);
}

/** What is known of the name's members survives if the module turns out not to export it. */
function bindIfImported(binder: Binder, definition: StarImportDefinition): void {
  const { flow } = binder;
  const { reachability } = flow;
  const { whenTrue, whenFalse } = branchOn(binder, { kind: "imports", definition }, []);
  flow.restore(whenTrue);
  binder.enact(definition);
  flow.merge([whenFalse, flow.snapshot()]);
  flow.reachability = reachability;
}
