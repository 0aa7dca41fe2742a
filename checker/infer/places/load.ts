import type { Definition } from "../../binding/definition.js";
import { checkDeprecated } from "../../calls/index.js";
import { resolveStandardModule } from "../../modules/index.js";
import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { Mode } from "../../types/inference-context.js";
import { isLiteral } from "../../types/literals.js";
import type { Lookup } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";
import { union } from "../../types/union.js";
import type { Inference } from "../context.js";
import { exportedSymbol } from "../imports/exports.js";
import { implicitGlobal } from "./implicit-names.js";
import { resolveName } from "./resolve-name.js";
import { reportUnresolvedName } from "./unresolved-name.js";

function lookUpName(cx: Inference, name: ast.Name, definitions?: Definition[]): Lookup {
  const { flags, enclosingString } = cx.mode;
  const use = enclosingString ? undefined : cx.index.uses.get(name);
  const scope = use?.scope ?? cx.scope;
  const isDeferred = (flags & (Mode.Deferred | Mode.InStringAnnotation)) !== 0;
  const lookup = resolveName(scope, name.name, isDeferred ? undefined : use, definitions);
  if (lookup.type || !use || isDeferred || !cx.file.source.isStub) return lookup;
  // A stub may name a type before defining it, but not a plain value.
  const later = resolveName(scope, name.name, undefined, definitions);
  return later.type && isLiteral(later.type) ? lookup : later;
}

export function inferNameLoad(cx: Inference, name: ast.Name): Type {
  if (name.ctx === "invalid" || name.name === "") return UNKNOWN;
  const { type, possiblyUndefined } = lookUpName(cx, name);
  if (possiblyUndefined && name.name === "reveal_type" && !isFunctionLocal(cx, name)) {
    const reveal = undefinedReveal(cx, name);
    return type ? union([type, reveal]) : reveal;
  }
  if (!type) {
    reportUnresolvedName(cx, name);
    return UNKNOWN;
  }
  if (possiblyUndefined) {
    const headline = `Name \`${name.name}\` used when possibly not defined`;
    cx.report("possibly-unresolved-reference", name, headline);
  }
  checkDeprecated(cx, name, type);
  return type;
}

function isFunctionLocal({ scope }: Inference, { name }: ast.Name): boolean {
  return scope.isFunctionLike && (scope.places.get(name)?.isLocal ?? false);
}

function undefinedReveal(cx: Inference, name: ast.Name): Type {
  if (!cx.file.source.isStub && !cx.index.isInTypeCheckingBlock(name)) {
    cx.report("undefined-reveal", name, "`reveal_type` used without importing it").info(
      "This is allowed for debugging convenience but will fail at runtime",
    );
  }
  const file = resolveStandardModule("typing_extensions")?.file;
  return (file && exportedSymbol(file, name.name).type) ?? UNKNOWN;
}

/** The definitions of this file that a load may resolve to. */
export function bindingsOfUse(cx: Inference, name: ast.Name): readonly Definition[] {
  const definitions: Definition[] = [];
  lookUpName(cx, name, definitions);
  return definitions;
}

export function inferDeleteName(cx: Inference, name: ast.Name): void {
  cx.record(name, inferNameLoad(cx, name));
}

export function inferGlobalOrNonlocal(cx: Inference, statement: ast.Global | ast.Nonlocal): void {
  if (statement.kind === "Nonlocal" || cx.scope.kind === "module") return;
  for (const identifier of statement.names) {
    const name = identifier.text;
    const place = cx.index.moduleScope.places.get(name);
    if (place?.isBound || place?.isDeclared || implicitGlobal(cx.file, name).type) continue;
    cx.report("unresolved-global", identifier, `Invalid global declaration of \`${name}\``)
      .label(`\`${name}\` has no declarations or bindings in the global scope`)
      .info(
        "This limits ty's ability to make accurate inferences about the boundness and types of global-scope symbols",
      )
      .info(`Consider adding a declaration to the global scope, e.g. \`${name}: int\``);
  }
}
