/** The package's API: parse a spec, run specs, check files in memory, and add a checker. */
export { checkFiles, type CheckFilesOptions } from "./harness/check-files.js";
export type {
  Checker,
  CheckerOptions,
  CheckOutcome,
  CheckRequest,
  Environment,
  InputFile,
  OnOutcome,
  ReportedDiagnostic,
} from "./harness/checkers/checker.js";
export { normalizeType } from "./harness/checkers/external/normalize-type.js";
export type {
  Failure,
  FailureKind,
  RunReport,
  SpecProblem,
  Status,
  Summary,
  TestResult,
} from "./harness/run/results.js";
export { type RunOptions, runSpecs } from "./harness/run/runner.js";
export {
  type CodeBlock,
  type Directives,
  type EmbeddedFile,
  type Fence,
  type Spec,
  SpecError,
  type SpecTest,
} from "./harness/spec/model.js";
export { type ParseOptions, parseSpec } from "./harness/spec/parse-spec.js";
