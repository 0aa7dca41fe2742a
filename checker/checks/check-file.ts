import { semanticIndex } from "../binding/index.js";
import type { PythonFile } from "../binding/python-file.js";
import type { Scope } from "../binding/scope.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { finishDiagnostics } from "../diagnostics/finish.js";
import { Inference } from "../infer/context.js";
import { isRangeReachable } from "../infer/flow/index.js";
import { uncheckedRangeOf } from "../infer/functions/index.js";
import { inferScope } from "../infer/regions.js";
import type { InferenceResult } from "../infer/result.js";
import { explainPythonVersion } from "../modules/explain-version.js";
import { activeProgram, settingsOf } from "../modules/index.js";
import { semanticSyntaxErrors } from "../syntax/semantic-errors.js";
import { rangeContains } from "../text/range.js";
import { checkClassStatement } from "./class-statement.js";
import { checkFunction } from "./functions/index.js";
import { checkScope } from "./scopes/index.js";

/** A file's diagnostics, in order, after suppression and with their configured severities. */
export function checkFile(file: PythonFile): Diagnostic[] {
  const { rules, analysis } = settingsOf(file);
  return finishDiagnostics(file.parsed, [...syntaxErrorsOf(file), ...typeErrorsOf(file)], {
    rules,
    respectTypeIgnoreComments: analysis.respectTypeIgnoreComments,
    verbose: activeProgram().settings.verbose,
  });
}

function syntaxErrorsOf({ parsed, pythonVersion }: PythonFile): Diagnostic[] {
  for (const error of parsed.versionErrors) {
    if (error.subDiagnostics.length === 0) explainPythonVersion(error, "parsing syntax");
  }
  return [...parsed.errors, ...semanticSyntaxErrors(parsed, pythonVersion)];
}

/** The one place where diagnostics in unreachable or unchecked code are dropped. */
function typeErrorsOf(file: PythonFile): Diagnostic[] {
  const diagnostics = new Set<Diagnostic>();
  const collect = (result: InferenceResult): void => {
    for (const diagnostic of result.diagnostics) diagnostics.add(diagnostic);
  };
  const scopes = semanticIndex(file).allScopes();
  for (const scope of scopes) {
    if (scope.kind !== "lambda" && scope.kind !== "comprehension") collect(inferScope(scope));
  }
  for (const scope of scopes) collect(checkFinishedScope(scope));

  const unchecked = scopes.flatMap(
    ({ kind, definition }) =>
      (kind === "function" && definition?.kind === "function" && uncheckedRangeOf(definition)) ||
      [],
  );
  return [...diagnostics].filter(
    ({ id, span }) =>
      !unchecked.some((range) => rangeContains(range, span)) &&
      (id === "revealed-type" || isRangeReachable(file, span)),
  );
}

function checkFinishedScope(scope: Scope): InferenceResult {
  const { definition, kind } = scope;
  const cx = new Inference(scope);
  checkScope(cx, scope);
  if (!definition) return cx.result;
  cx.within({ scope: definition.scope }, () => {
    if (kind === "class" && definition.kind === "class") checkClassStatement(cx, definition);
    else if (kind === "function" && definition.kind === "function") checkFunction(cx, definition);
  });
  return cx.result;
}
