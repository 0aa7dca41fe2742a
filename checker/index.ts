/** The checker's public face. Code outside `checker/` imports nothing else from it. */
export { type OpenProgram, TypeChecker } from "./checker.js";
export * from "./diagnostics/diagnostic.js";
export * from "./diagnostics/order.js";
export * from "./diagnostics/output.js";
export * from "./diagnostics/render.js";
export * from "./diagnostics/rules.js";
export { printable } from "./diagnostics/style.js";
export { ConfigurationError } from "./modules/configuration-error.js";
export type { EntryKind, FileSystem } from "./modules/file-system.js";
export { MemoryFileSystem, OverlayFileSystem } from "./modules/memory-file-system.js";
export { moduleGlobProblem } from "./modules/module-glob.js";
export { type AnalysisOptions, applyAnalysis, FILE_OPTION_SCHEMAS } from "./modules/options.js";
export { resolvePath } from "./modules/paths.js";
export { type PythonEnvironment, readPythonEnvironment } from "./modules/python-environment.js";
export * from "./modules/settings.js";
export type * as ast from "./syntax/ast.js";
export { NotebookError, notebookSource } from "./syntax/notebook.js";
export type { ParsedModule } from "./syntax/parsed-module.js";
export { walk } from "./syntax/walk.js";
export { parseModule } from "./syntax/parser.js";
export * from "./text/did-you-mean.js";
export * from "./text/python-version.js";
export * from "./text/range.js";
export * from "./text/source-file.js";
export { type Options, parseOptions, PYTHON_VERSIONS } from "./project/configuration.js";
export { findFiles } from "./project/find-files.js";
export {
  loadProject,
  loadScript,
  type Project,
  type ProjectRequest,
  strongest,
} from "./project/project.js";
