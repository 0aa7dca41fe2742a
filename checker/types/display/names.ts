import type { Definition } from "../../binding/definition.js";
import type { Scope } from "../../binding/scope.js";
import { pathWithin } from "../../modules/paths.js";
import { activeProgram } from "../../modules/program.js";
import type { ClassLiteral } from "../model.js";
import { classNameRange, definitionSpan } from "../spans.js";

/** A class, or a definition of an alias or a NewType. */
type Named = ClassLiteral | Definition;

function isClass(named: Named): named is ClassLiteral {
  return "origin" in named;
}

function scopeOf(named: Named): Scope {
  if (!isClass(named)) return named.scope;
  return named.origin.kind === "statement" ? named.origin.definition.scope : named.origin.scope;
}

function qualify(name: string, innermost: Scope): string {
  const parts = [name];
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    if (scope.kind === "class" && scope.node.kind === "ClassDef")
      parts.unshift(scope.node.name.text);
    if (scope.kind === "function" && scope.node.kind === "FunctionDef")
      parts.unshift(`<locals of function '${scope.node.name.text}'>`);
  }
  const { moduleName } = innermost.file;
  return (moduleName ? [moduleName, ...parts] : parts).join(".");
}

/** `package.module.Outer.Inner`. */
export function qualifiedNameOf(cls: ClassLiteral): string {
  return qualify(cls.name, scopeOf(cls));
}

function locationOf(named: Named): string {
  const { source } = named.file;
  const { line, column } = source.positionOf(
    (isClass(named) ? classNameRange(named) : definitionSpan(named)).start,
  );
  const { workingDirectory = "/" } = activeProgram().settings;
  return `${pathWithin(workingDirectory, source.path) ?? source.path}:${line}:${column}`;
}

/** Gives each class the shortest name that tells it from the others in one message. */
export class NameTable {
  private readonly seen = new Map<string, Set<Named>>();
  private readonly spellings = new Map<Named, string>();

  nameOf(named: Named, name: string): string {
    const identity =
      isClass(named) && named.origin.kind === "statement" ? named.origin.definition : named;
    this.seen.set(name, (this.seen.get(name) ?? new Set()).add(identity));
    return this.spellings.get(identity) ?? name;
  }

  /** Chooses longer names where those seen so far clash. False if none do. */
  settle(): boolean {
    for (const [name, owners] of this.seen) {
      if (owners.size === 1) continue;
      const qualified = [...owners].map((owner) => qualify(name, scopeOf(owner)));
      const stillClash = new Set(qualified).size < owners.size;
      [...owners].forEach((owner, at) =>
        this.spellings.set(
          owner,
          stillClash ? `${qualified[at]} @ ${locationOf(owner)}` : qualified[at],
        ),
      );
    }
    return this.spellings.size > 0;
  }
}
