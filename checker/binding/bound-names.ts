import type * as ast from "../syntax/ast.js";
import { walk } from "../syntax/walk.js";
import type { PythonFile } from "./python-file.js";

export interface TargetVisitor {
  name(name: string): void;
  /** An attribute or subscript that is assigned or deleted. */
  member?(target: ast.Attribute | ast.Subscript): void;
  starImport?(statement: ast.ImportFrom): void;
}

/** The name that `import a.b` or `from m import a as b` binds. */
export function importedName({ name, asName }: ast.Alias): string {
  if (asName) return asName.text;
  const dot = name.text.indexOf(".");
  return dot < 0 ? name.text : name.text.slice(0, dot);
}

/** Finds what a piece of code binds or deletes in its own scope. */
export function forEachTarget(root: ast.Node, visitor: TargetVisitor): void {
  walk(root, (node) => {
    switch (node.kind) {
      case "Name":
        if (node.ctx === "store" || node.ctx === "del") visitor.name(node.name);
        return false;
      case "Attribute":
      case "Subscript":
        if (node.ctx === "store" || node.ctx === "del") visitor.member?.(node);
        return true;
      case "FunctionDef":
        for (const item of node.parameters.items)
          if (item.default) forEachTarget(item.default, visitor);
        visitor.name(node.name.text);
        return false;
      case "ClassDef":
        if (node.arguments) forEachTarget(node.arguments, visitor);
        visitor.name(node.name.text);
        return false;
      case "Lambda":
        return false;
      case "Comprehension":
        for (const part of [node.iter, ...node.ifs]) forEachTarget(part, visitor);
        return false;
      case "Import":
      case "ImportFrom":
        for (const alias of node.names) {
          if (alias.name.text !== "*") visitor.name(importedName(alias));
          else if (node.kind === "ImportFrom") visitor.starImport?.(node);
        }
        return false;
      case "ExceptHandler":
      case "MatchAs":
      case "MatchStar":
        if (node.name) visitor.name(node.name.text);
        return true;
      case "MatchMapping":
        if (node.rest) visitor.name(node.rest.text);
        return true;
      default:
        return true;
    }
  });
}

interface OwnNames {
  readonly names: ReadonlySet<string>;
  readonly starImports: readonly ast.ImportFrom[];
}

const ownNamesByModule = new WeakMap<ast.Module, OwnNames>();

function ownNames({ module }: PythonFile["parsed"]): OwnNames {
  let own = ownNamesByModule.get(module);
  if (!own) {
    const names = new Set<string>();
    const starImports: ast.ImportFrom[] = [];
    forEachTarget(module, {
      name: (name) => names.add(name),
      starImport: (statement) => starImports.push(statement),
    });
    ownNamesByModule.set(module, (own = { names, starImports }));
  }
  return own;
}

/** Every name that `from file import *` might bind. Types decide later which of them it does. */
export function starCandidates(file: PythonFile): Set<string> {
  const candidates = new Set<string>();
  const files = new Set([file]);
  const mayListPrivateNames = ownNames(file.parsed).names.has("__all__");
  for (const source of files) {
    const { names, starImports } = ownNames(source.parsed);
    for (const name of names) if (mayListPrivateNames || name[0] !== "_") candidates.add(name);
    for (const { module, level } of starImports) {
      const imported = source.resolveImportedFile(module?.text, level);
      if (imported) files.add(imported);
    }
  }
  return candidates;
}
