import type {
  Definition,
  ImportDefinition,
  ImportFromDefinition,
  StarImportDefinition,
  SubmoduleImportDefinition,
} from "../../binding/definition.js";
import { checkDeprecated } from "../../calls/index.js";
import {
  isAllowedUnresolvedImport,
  isImportReplacedWithAny,
  relativeModuleName,
  resolveModule,
} from "../../modules/index.js";
import { topLevelName } from "../../modules/module-name.js";
import type * as ast from "../../syntax/ast.js";
import { ANY, UNKNOWN } from "../../types/atoms.js";
import { found, type Lookup, NOT_FOUND, Qualifier } from "../../types/lookup.js";
import type { ModuleType, Type } from "../../types/model.js";
import { moduleType } from "../../types/wrappers.js";
import type { Inference } from "../context.js";
import { addBinding, addDeclaredBinding } from "../places/bind.js";
import { callModuleGetattr, definedModuleMember, submoduleOf } from "./module-members.js";
import { starImportedSymbol } from "./star.js";
import { reportMissingMember, reportMissingModule } from "./unresolved.js";

type AnyImport =
  ImportDefinition | ImportFromDefinition | StarImportDefinition | SubmoduleImportDefinition;

export function inferImportStatement(cx: Inference, statement: ast.Import | ast.ImportFrom): void {
  if (statement.kind === "ImportFrom") {
    const { module, level } = statement;
    const name = relativeModuleName(cx.file, module?.text, level);
    if ((module?.text || level > 0) && !(name !== undefined && importModule(cx, name)))
      reportMissingModule(cx, module ?? statement, module?.text ?? "", level);
  }
  for (const alias of statement.names) {
    const definition = cx.index.definitionOf(alias);
    if (definition) cx.includeDefinition(definition);
  }
}

function importModule({ file }: Inference, name: string): Type | undefined {
  if (isImportReplacedWithAny(file, name)) return ANY;
  const module = resolveModule(name, file);
  return module && moduleType(module, file);
}

function bindImported(cx: Inference, definition: Definition, { type, qualifiers }: Lookup): void {
  const annotation = { type: type ?? UNKNOWN, qualifiers: qualifiers & Qualifier.Final };
  addDeclaredBinding(cx, definition, annotation, annotation.type);
}

export function inferImportDefinition(cx: Inference, definition: AnyImport): void {
  switch (definition.kind) {
    case "import":
      return bindImported(cx, definition, found(inferImport(cx, definition.node)));
    case "import-from":
      return bindImported(cx, definition, inferImportFrom(cx, definition));
    case "star-import": {
      const isReplaced = isImportReplacedWithAny(cx.file, definition.importedFile.moduleName ?? "");
      return bindImported(cx, definition, isReplaced ? found(ANY) : starImportedSymbol(definition));
    }
    case "submodule-import": {
      const submodule = importModule(cx, `${cx.file.moduleName}.${definition.place.name}`);
      return addBinding(cx, definition, submodule ?? UNKNOWN);
    }
  }
}

function inferImport(cx: Inference, alias: ast.Alias): Type {
  const name = alias.name.text;
  if (name === "") return UNKNOWN;
  const module = importModule(cx, name);
  if (!module) reportMissingModule(cx, alias.name, name, 0);
  if (!module || module === ANY || alias.asName) return module ?? UNKNOWN;
  return importModule(cx, topLevelName(name)) ?? UNKNOWN;
}

function inferImportFrom(cx: Inference, { statement, node, scope }: ImportFromDefinition): Lookup {
  const moduleName = relativeModuleName(cx.file, statement.module?.text, statement.level);
  const source = moduleName === undefined ? undefined : importModule(cx, moduleName);
  const name = node.name.text;
  if (source?.kind !== "module" || name === "") return found(source === ANY ? ANY : UNKNOWN);

  // In `pkg/__init__.py`, `from . import a` cannot mean the `a` that it is about to bind.
  const isOwnModule = source.module.file === cx.file && scope.kind === "module";
  const member = isOwnModule ? NOT_FOUND : definedModuleMember(source, name);
  if (member.type) {
    if (member.possiblyUndefined) {
      const headline = `Member \`${name}\` of module \`${moduleName}\` may be missing`;
      cx.report("possibly-missing-import", node, headline);
    }
    checkDeprecated(cx, node, member.type);
    return member;
  }
  const fullName = `${moduleName}.${name}`;
  if (isImportReplacedWithAny(cx.file, fullName)) return found(ANY);
  const type = submoduleOf(source.module, name, cx.file) ?? importThroughGetattr(cx, source, node);
  if (!type && !isAllowedUnresolvedImport(cx.file, fullName)) reportMissingMember(cx, source, node);
  return found(type ?? UNKNOWN);
}

function importThroughGetattr(
  cx: Inference,
  source: ModuleType,
  alias: ast.Alias,
): Type | undefined {
  const name = alias.name.text;
  const call = callModuleGetattr(source, name);
  if (!call?.error) return call?.returnType;
  const probe = cx.speculate();
  call.report(probe, alias);
  const cause = probe.diagnostics.at(0);
  const headline = `Cannot import \`${name}\` from module \`${source.module.name}\``;
  const diagnostic = cx.report("invalid-module-getattr-call", alias, headline).concise(headline);
  diagnostic.info("This import implicitly calls a module-level `__getattr__` function");
  if (cause) diagnostic.label(cause.conciseMessage).subDiagnostics.push(...cause.subDiagnostics);
  return call.returnType;
}
