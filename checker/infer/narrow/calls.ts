/** Narrowing by `isinstance`, `issubclass`, `hasattr`, `len` and type guards. */
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { objectType } from "../../types/known-classes.js";
import type { Type, TypeGuardType } from "../../types/model.js";
import { synthesizedProtocol } from "../../types/structural.js";
import { membersOf, union } from "../../types/union.js";
import { narrowByClassInfo } from "./class-info.js";
import { narrowByNonZeroLength } from "./length.js";
import { exclude, restrict } from "./sets.js";
import { knownCalleeOf, type Site } from "./site.js";

const IDENTIFIER = /^[\p{XID_Start}_]\p{XID_Continue}*$/u;

export function narrowByCall(site: Site, call: ast.Call, isPositive: boolean, type: Type): Type {
  const { args, keywords } = call.arguments;
  const isOnPlace = keywords.length === 0 && args.length > 0 && site.isPlace(args[0]);
  const callee = isOnPlace ? knownCalleeOf(site, call) : undefined;
  if (callee === "builtins.len" && args.length === 1)
    return narrowByNonZeroLength(type, isPositive);
  if (callee && args.length === 2 && args[1].kind !== "Starred") {
    const second = site.typeOf(args[1]);
    if (callee === "builtins.hasattr") return narrowByAttribute(type, second, isPositive);
    if (callee === "builtins.isinstance" || callee === "builtins.issubclass") {
      return narrowByClassInfo(type, second, isPositive, {
        ofClasses: callee === "builtins.issubclass",
        strict: site.analysis.strictGenericNarrowing,
        addsProtocols: true,
      });
    }
  }
  return narrowByTypeGuard(site, call, isPositive, type);
}

function narrowByAttribute(type: Type, name: Type, isPositive: boolean): Type {
  if (name.kind !== "str-literal" || !IDENTIFIER.test(name.value)) return type;
  const protocol = synthesizedProtocol(
    new Map([[name.value, { form: "read-only", type: objectType() }]]),
  );
  return isPositive ? restrict(type, protocol) : exclude(type, protocol);
}

export function narrowByTypeGuard(
  site: Site,
  test: ast.Expr,
  isPositive: boolean,
  type: Type,
): Type {
  const guards = membersOf(resolveAlias(site.typeOf(test)));
  const isAboutPlace = (guard: Type): guard is TypeGuardType =>
    guard.kind === "type-guard" &&
    guard.place?.text === site.place &&
    guard.place.scope === site.scope;
  if (guards.length === 0 || !guards.every(isAboutPlace) || site.isReboundAfter(test)) return type;
  return union(
    guards.map(({ form, narrowed }) => {
      if (form === "TypeIs") return isPositive ? restrict(type, narrowed) : exclude(type, narrowed);
      if (!isPositive) return type;
      site.replacements++;
      return narrowed;
    }),
  );
}
