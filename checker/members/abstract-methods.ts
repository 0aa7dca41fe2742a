import type { Definition } from "../binding/definition.js";
import { query } from "../query/query.js";
import type * as ast from "../syntax/ast.js";
import { resolveAlias } from "../types/aliases.js";
import { originOf } from "../types/classes.js";
import { Decorated } from "../types/decorator-data.js";
import { knownClassOfInstance } from "../types/known-classes.js";
import { Qualifier } from "../types/lookup.js";
import type { ClassLiteral, ClassType, FunctionType, Type } from "../types/model.js";
import { semantics } from "../types/semantics.js";
import { ancestorsOf } from "./hierarchy/mro.js";
import { classCategory } from "./hierarchy/traits.js";
import { upcalls } from "./upcalls.js";

export interface AbstractMethod {
  readonly owner: ClassLiteral;
  readonly fn: FunctionType;
  readonly definition: Definition;
  /** A method of a protocol is abstract without a decorator if it has no real body. */
  readonly reason: "decorator" | "stub-body" | "raises";
}

function raisesNotImplemented(fn: FunctionType, statement: ast.Stmt): boolean {
  if (statement.kind !== "Raise" || !statement.exception) return false;
  const { exception } = statement;
  const raised = exception.kind === "Call" ? exception.func : exception;
  const type = resolveAlias(upcalls.typeInBody(fn, raised));
  return (
    (type.kind === "class" ? type.known : knownClassOfInstance(type)) === "NotImplementedError"
  );
}

function isFiller(statement: ast.Stmt): boolean {
  if (statement.kind !== "ExprStmt") return statement.kind === "Pass";
  return statement.value.kind === "EllipsisLiteral" || statement.value.kind === "StringLiteral";
}

/** How the body fails to be an implementation, if it does. A stub file says nothing of bodies. */
export function trivialBodyOf(fn: FunctionType): "stub-body" | "raises" | undefined {
  if (fn.definition.file.source.isStub) return undefined;
  const statements = fn.node.body.filter((statement) => !isFiller(statement));
  if (statements.length === 0) return "stub-body";
  return statements.length === 1 && raisesNotImplemented(fn, statements[0]) ? "raises" : undefined;
}

/** Why a function that `owner` defines is abstract, if it is. */
export function abstractReasonOf(
  fn: FunctionType,
  owner: ClassLiteral,
): AbstractMethod["reason"] | undefined {
  const { overloads, implementation } = upcalls.overloadsOf(fn);
  if ([fn, ...overloads].some((each) => each.decorators & Decorated.Abstract)) return "decorator";
  if (classCategory(owner) !== "protocol" || fn.definition.scope.inTypeChecking) return undefined;
  return trivialBodyOf(implementation ?? fn);
}

function functionsIn(type: Type | undefined): FunctionType[] {
  if (type?.kind === "function") return [type];
  if (type?.kind === "bound-method") return [type.fn];
  return type?.kind === "property"
    ? [type.getter, type.setter, type.deleter].flatMap(functionsIn)
    : [];
}

function findAbstractMethods(cls: ClassLiteral): ReadonlyMap<string, AbstractMethod> {
  const methods = new Map<string, AbstractMethod>();
  for (const owner of ancestorsOf(cls).reverse()) {
    const { origin } = owner;
    if (owner.known === "object") continue;
    for (const name of upcalls.featureMemberNames(owner)) methods.delete(name);
    if (origin.kind !== "statement") {
      for (const name of origin.members?.keys() ?? []) methods.delete(name);
      continue;
    }
    const isProtocol = classCategory(owner) === "protocol";
    for (const { name, isBound, definitions } of origin.body.places.symbols()) {
      // Most names can neither be abstract nor implement anything, and need no inference.
      const mayBeAbstract = definitions.some(
        (each) => each.kind === "function" && (isProtocol || each.node.decorators.length > 0),
      );
      if (!mayBeAbstract && !methods.has(name)) continue;
      const type = isBound ? semantics.bindingAtEnd(origin.body, name).type : undefined;
      if (!type) {
        // A bare `ClassVar` is taken as a promise that something supplies the attribute at run time.
        if (semantics.declarationAtEnd(origin.body, name).qualifiers & Qualifier.ClassVar)
          methods.delete(name);
        continue;
      }
      const [method] = functionsIn(type).flatMap((fn): AbstractMethod[] => {
        const reason = abstractReasonOf(fn, owner);
        return reason ? [{ owner, fn, definition: fn.definition, reason }] : [];
      });
      if (method) methods.set(name, method);
      else methods.delete(name);
    }
  }
  return methods;
}

const abstractMethods = query(findAbstractMethods, { initial: () => new Map() });

/** The abstract methods that nothing overrides, those of the furthest ancestors first. */
export function abstractMethodsOf(cls: ClassType): ReadonlyMap<string, AbstractMethod> {
  return abstractMethods(originOf(cls));
}
