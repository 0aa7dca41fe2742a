/** Names that exist without a definition in the file: builtins, and what Python puts in a scope. */
import type { Definition } from "../../binding/definition.js";
import { placeKey } from "../../binding/place.js";
import { query2 } from "../../query/query.js";
import type { Expr } from "../../syntax/ast.js";
import { semanticIndex } from "../../binding/index.js";
import type { PythonFile } from "../../binding/python-file.js";
import type { Scope } from "../../binding/scope.js";
import { projectBuiltinsModule, resolveStandardModule } from "../../modules/index.js";
import { isLocal } from "../../query/store.js";
import { ANY } from "../../types/atoms.js";
import { classOfDefinition } from "../../types/classes.js";
import { knownClass, knownInstance, noneType } from "../../types/known-classes.js";
import { callableType } from "../../types/callables.js";
import { found, type Lookup, LOOKUP_CYCLE, NOT_FOUND, orFallBack } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";
import { parameter, signature } from "../../types/signature.js";
import { union } from "../../types/union.js";
import { exportedSymbol } from "../imports/exports.js";
import { declarationAtEnd } from "./symbols.js";

/** Every annotation and most calls name a builtin. */
export const builtinSymbol: (from: PythonFile, name: string) => Lookup = query2(
  findBuiltin,
  LOOKUP_CYCLE,
);

function findBuiltin(from: PythonFile, name: string): Lookup {
  const project = isLocal(from) ? projectBuiltinsModule()?.file : undefined;
  const lookUpIn = (stub: PythonFile | undefined): Lookup =>
    stub && stub !== from ? runtimeSymbol(stub, name) : NOT_FOUND;
  return orFallBack(lookUpIn(project), () => lookUpIn(resolveStandardModule("builtins")?.file));
}

function runtimeSymbol(stub: PythonFile, name: string): Lookup {
  const lookup = exportedSymbol(stub, name);
  return lookup.definition && isStubHelper(lookup.definition, lookup.type) ? NOT_FOUND : lookup;
}

/** It serves the stub's own annotations, and does not exist at run time. */
function isStubHelper(definition: Definition, type: Type | undefined): boolean {
  if (definition.kind === "class" || definition.kind === "function") {
    return definition.node.decorators.some(({ expression }) =>
      isNamed(expression, "type_check_only"),
    );
  }
  if (!/^_(?!_)/.test(definition.place.name)) return false;
  if (definition.kind === "annotated-assignment")
    return isNamed(definition.statement.annotation, "TypeAlias");
  return definition.kind === "type-alias" || type?.kind === "known-object";
}

function isNamed(expr: Expr, name: string): boolean {
  return expr.kind === "Attribute" ? expr.attr.text === name : placeKey(expr) === name;
}

/** Attributes of `types.ModuleType` that are not globals of the module. */
const NOT_GLOBALS = new Set(["__dict__", "__getattr__", "__init__"]);

/** What `types.ModuleType` declares for a module's global, such as `__name__`. */
export function moduleGlobalDeclaration(name: string): Lookup {
  if (!name.startsWith("__") || NOT_GLOBALS.has(name)) return NOT_FOUND;
  const origin = knownClass("ModuleType")?.origin;
  const declared = origin?.kind === "statement" ? declarationAtEnd(origin.body, name) : NOT_FOUND;
  return declared.definition?.kind === "annotated-assignment" ? declared : NOT_FOUND;
}

export function implicitGlobal(file: PythonFile, name: string): Lookup {
  if (!name.startsWith("__")) return NOT_FOUND;
  switch (name) {
    case "__file__":
      return found(knownInstance("str"));
    case "__builtins__":
      return found(ANY);
    case "__debug__":
      return found(knownInstance("bool"));
    case "__warningregistry__":
      return found(knownInstance("dict", [ANY, knownInstance("int")]), { possiblyUndefined: true });
    case "__annotate__":
      return file.pythonVersion < 314
        ? NOT_FOUND
        : found(annotateFunction(), { possiblyUndefined: true });
    case "__doc__":
      if (hasDocstring(semanticIndex(file).moduleScope)) return found(knownInstance("str"));
  }
  return moduleGlobalDeclaration(name);
}

function annotateFunction(): Type {
  const parameters = [parameter("positional-only", "format", knownInstance("int"))];
  const returnType = knownInstance("dict", [knownInstance("str"), ANY]);
  return callableType([signature({ parameters, returnType })], "function");
}

function hasDocstring({ node }: Scope): boolean {
  const first = node.kind === "Module" || node.kind === "ClassDef" ? node.body.at(0) : undefined;
  return first?.kind === "ExprStmt" && first.value.kind === "StringLiteral";
}

/** What Python puts into a class body before it runs. */
export function implicitClassName(scope: Scope, name: string): Lookup {
  switch (name) {
    case "__qualname__":
    case "__module__":
      return found(knownInstance("str"));
    case "__doc__":
      return found(union([knownInstance("str"), noneType()]));
    case "__firstlineno__":
      return scope.file.pythonVersion >= 313 ? found(knownInstance("int")) : NOT_FOUND;
    default:
      return NOT_FOUND;
  }
}

/** `__class__` in a method, or in a lambda or generator expression of a class body. */
export function classCell(scope: Scope): Lookup {
  const isLazy =
    scope.kind === "function" || scope.kind === "lambda" || scope.node.kind === "GeneratorExp";
  const definition = isLazy && scope.outer?.kind === "class" ? scope.outer.definition : undefined;
  return definition ? found(classOfDefinition(definition)) : NOT_FOUND;
}
