import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { semanticIndex } from "../../binding/index.js";
import { explainPythonVersion } from "../../modules/explain-version.js";
import {
  activeProgram,
  describeSearchPaths,
  isAllowedUnresolvedImport,
  missingStandardModule,
  type PythonModule,
  relativeModuleName,
  resolveModule,
  type VersionRange,
} from "../../modules/index.js";
import type * as ast from "../../syntax/ast.js";
import { formatPythonVersion } from "../../text/python-version.js";
import type { TextRange } from "../../text/range.js";
import type { ModuleType } from "../../types/model.js";
import type { Inference } from "../context.js";

/** Without `--verbose`, a diagnostic lists this many search paths. */
const MAX_LISTED_PATHS = 5;

function describeVersions({ first, last }: VersionRange): string {
  if (last === undefined) return `${formatPythonVersion(first)}+`;
  const upper = formatPythonVersion(last);
  return first <= 300 ? `<=${upper}` : `${formatPythonVersion(first)}-${upper}`;
}

export function reportMissingModule(
  cx: Inference,
  range: TextRange,
  written: string,
  level: number,
): void {
  const absolute = relativeModuleName(cx.file, written, level);
  if (absolute !== undefined && isAllowedUnresolvedImport(cx.file, absolute)) return;
  const headline = `Cannot resolve imported module \`${".".repeat(level)}${written}\``;
  const diagnostic = cx.report("unresolved-import", range, headline);

  const missing = level === 0 ? missingStandardModule(written) : undefined;
  if (missing) {
    diagnostic.info(
      `The stdlib module \`${missing.name}\` is only available on Python ${describeVersions(missing.range)}`,
    );
    return explainPythonVersion(diagnostic, "resolving modules");
  }
  for (let fewer = level - 1; fewer >= 0; fewer--) {
    const name = relativeModuleName(cx.file, written, fewer);
    if (name === undefined || !resolveModule(name, cx.file)) continue;
    const suggestion = `Did you mean \`${".".repeat(fewer)}${written}\`?`;
    diagnostic
      .help("The module can be resolved if the number of leading dots is reduced")
      .help(suggestion)
      .concise(`${headline} - d${suggestion.slice(1)}`);
    break;
  }
  listSearchPaths(diagnostic);
}

function listSearchPaths(diagnostic: Diagnostic): void {
  const paths = describeSearchPaths();
  const listed = activeProgram().settings.verbose ? paths : paths.slice(0, MAX_LISTED_PATHS);
  diagnostic.info("Searched in the following paths during module resolution:");
  listed.forEach((path, at) => diagnostic.info(`  ${at + 1}. ${path}`));
  const more = paths.length - listed.length;
  if (more > 0) diagnostic.info(`  ... and ${more} more paths. Run with \`-v\` to see all paths.`);
  diagnostic.info(
    "make sure your Python environment is properly configured: https://docs.astral.sh/ty/modules/#python-environment",
  );
}

export function reportMissingMember(cx: Inference, { module }: ModuleType, alias: ast.Alias): void {
  const name = alias.name.text;
  const headline = `Module \`${module.name}\` has no member \`${name}\``;
  explainMissingMember(
    cx.report("unresolved-import", alias, headline),
    module,
    name,
    "resolving imports",
  );
}

/** Notes that a standard-library module has the submodule or member on other Python versions. */
export function explainMissingMember(
  diagnostic: Diagnostic,
  module: PythonModule,
  name: string,
  action: string,
): void {
  if (!module.isStandardLibrary || !module.file) return;
  const missing = missingStandardModule(`${module.name}.${name}`);
  if (missing) {
    diagnostic.info(
      `The stdlib module \`${module.name}\` only has a \`${name}\` submodule on Python ${describeVersions(missing.range)}`,
    );
    return explainPythonVersion(diagnostic, "resolving modules");
  }
  if (!semanticIndex(module.file).moduleScope.places.get(name)?.isBound) return;
  diagnostic.info("The member may be available on other Python versions or platforms");
  explainPythonVersion(diagnostic, action);
}
