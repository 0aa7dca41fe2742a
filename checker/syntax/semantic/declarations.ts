import type { AnnAssign, Global, Import, ImportFrom, Nonlocal } from "../ast.js";
import { type Scope, type SemanticContext, Use } from "./scopes.js";

const FUTURE_FEATURES = new Set([
  "nested_scopes",
  "generators",
  "division",
  "absolute_import",
  "with_statement",
  "print_function",
  "unicode_literals",
  "barry_as_FLUFL",
  "generator_stop",
  "annotations",
]);

export function checkDeclaration(context: SemanticContext, node: Global | Nonlocal): void {
  const { scope } = context;
  const isGlobal = node.kind === "Global";
  const keyword = node.kind.toLowerCase();
  if (!isGlobal && scope.kind === "module")
    context.error("nonlocal declaration not allowed at module level", node);
  for (const name of node.names) {
    const uses = scope.usesOf(name.text);
    if (uses & Use.Parameter)
      context.error(
        `name \`${name.text}\` cannot refer to a parameter and a ${keyword} variable`,
        name,
      );
    else if (uses & (Use.Read | Use.Bound))
      context.error(`name \`${name.text}\` is used prior to ${keyword} declaration`, name);
    if (uses & (isGlobal ? Use.Nonlocal : Use.Global))
      context.error(`name \`${name.text}\` is nonlocal and global`, name);
    else scope.record(name.text, isGlobal ? Use.Global : Use.Nonlocal);
    if (!isGlobal && !(uses & Use.Global) && scope.kind !== "module")
      context.nonlocals.push({ scope, name: name.text, statement: node });
  }
}

export function checkNonlocalsAreBound(context: SemanticContext): void {
  for (const { scope, name, statement } of context.nonlocals) {
    if (!hasEnclosingBinding(scope, name))
      context.error(`no binding for nonlocal \`${name}\` found`, statement);
  }
}

function hasEnclosingBinding(scope: Scope, name: string): boolean {
  for (let outer = scope.parent; outer?.parent; outer = outer.parent) {
    if (outer.kind === "class") {
      if (name === "__class__") return true;
      continue;
    }
    const uses = outer.usesOf(name);
    if (uses & Use.Global) return false;
    if (uses & (Use.Bound | Use.Parameter | Use.Nonlocal)) return true;
  }
  return false;
}

export function checkAnnotatedName(context: SemanticContext, { target }: AnnAssign): void {
  if (target.kind !== "Name" || context.scope.kind === "module") return;
  const uses = context.scope.usesOf(target.name);
  if (uses & Use.Global) context.error(`annotated name \`${target.name}\` can't be global`, target);
  if (uses & Use.Nonlocal)
    context.error(`annotated name \`${target.name}\` can't be nonlocal`, target);
}

export function isFutureImport(node: ImportFrom): boolean {
  return node.level === 0 && node.module?.text === "__future__";
}

export function checkImport(context: SemanticContext, node: Import | ImportFrom): void {
  const hasStar = node.names.some((alias) => alias.name.text === "*");
  if (node.isLazy) checkLazyImport(context, node, hasStar);
  for (const { name, asName } of node.names)
    context.bind(asName ?? { ...name, text: name.text.split(".")[0] });
  if (node.kind === "Import") return;
  if (hasStar && context.scope.kind !== "module") {
    context.error(
      `\`from ${".".repeat(node.level)}${node.module?.text ?? ""} import *\` only allowed at module level`,
      node,
    );
  }
  if (!isFutureImport(node) || node.isLazy) return;
  for (const { name } of node.names) {
    if (!FUTURE_FEATURES.has(name.text))
      context.error(`Future feature \`${name.text}\` is not defined`, name);
    if (name.text === "annotations") context.futureAnnotations = true;
  }
  if (!context.futureImportsAllowed)
    context.error("__future__ imports must be at the top of the file", node);
}

function checkLazyImport(
  context: SemanticContext,
  node: Import | ImportFrom,
  hasStar: boolean,
): void {
  const statement = node.kind === "Import" ? "lazy import" : "lazy from ... import";
  if (context.scope.kind === "function")
    context.error(`${statement} not allowed inside functions`, node);
  else if (context.scope.kind === "class")
    context.error(`${statement} not allowed inside classes`, node);
  else if (context.tryDepth > 0)
    context.error(`${statement} not allowed inside try/except blocks`, node);
  else if (hasStar) context.error("lazy from ... import * is not allowed", node);
  else if (node.kind === "ImportFrom" && isFutureImport(node))
    context.error("lazy from __future__ import is not allowed", node);
}
