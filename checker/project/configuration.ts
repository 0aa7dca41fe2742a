import { parse } from "toml";
import * as v from "valibot";
import type { Span } from "../diagnostics/diagnostic.js";
import { OUTPUT_FORMATS } from "../diagnostics/output.js";
import { ConfigurationError } from "../modules/configuration-error.js";
import type { FileSystem } from "../modules/file-system.js";
import { FILE_OPTION_SCHEMAS } from "../modules/options.js";
import { ancestorsOf, joinPath } from "../modules/paths.js";
import { SourceFile } from "../text/source-file.js";

export const PYTHON_VERSIONS = [
  "3.7",
  "3.8",
  "3.9",
  "3.10",
  "3.11",
  "3.12",
  "3.13",
  "3.14",
  "3.15",
] as const;

const strings = v.array(v.string());
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the schema is the type
const table = <Entries extends v.ObjectEntries>(entries: Entries) =>
  v.partial(v.strictObject(entries));

const OPTIONS = table({
  ...FILE_OPTION_SCHEMAS,
  environment: table({
    root: strings,
    "python-version": v.picklist(PYTHON_VERSIONS),
    "python-platform": v.string(),
    "extra-paths": strings,
    typeshed: v.string(),
    python: v.string(),
  }),
  src: table({
    "respect-ignore-files": v.boolean(),
    "exclude-scripts": v.boolean(),
    include: strings,
    exclude: strings,
  }),
  terminal: table({ "output-format": v.picklist(OUTPUT_FORMATS), "error-on-warning": v.boolean() }),
  overrides: v.array(table({ ...FILE_OPTION_SCHEMAS, include: strings, exclude: strings })),
});

const requiresPython = v.optional(v.string());
const tool = v.optional(v.object({ ty: v.optional(OPTIONS) }));
const PYPROJECT = v.object({
  tool,
  project: v.optional(
    v.object({ name: v.optional(v.string()), "requires-python": requiresPython }),
  ),
});
const SCRIPT = v.object({ tool, "requires-python": requiresPython });

/** The contents of a `ty.toml`. */
export type Options = v.InferOutput<typeof OPTIONS>;

/** Options from one place. */
export interface OptionLayer {
  readonly options: Options;
  /** What its relative paths start from. */
  readonly directory: string;
  /** Absent for the command line. */
  readonly source?: SourceFile | undefined;
}

/** What a project's files, or a script's metadata, say. */
export interface Manifest {
  readonly root: string;
  readonly layer?: OptionLayer | undefined;
  readonly name?: string | undefined;
  readonly requiresPython?: { readonly specifier: string; readonly source: SourceFile } | undefined;
}

export function parseOptions(source: SourceFile): Options {
  return parseToml(OPTIONS, source);
}

export function readOptionsFile(
  fileSystem: FileSystem,
  path: string,
  directory: string,
): OptionLayer {
  const source = readSource(fileSystem, path);
  return { options: parseOptions(source), directory, source };
}

/** The nearest folder with a `ty.toml` or `[tool.ty]`, else with any `pyproject.toml`, else `start`. */
export function findManifest(fileSystem: FileSystem, start: string): Manifest {
  let nearest: Manifest | undefined;
  for (const root of ancestorsOf(start)) {
    const manifest = readPyproject(fileSystem, root);
    const path = joinPath(root, "ty.toml");
    if (fileSystem.kind(path) === "file")
      return { ...manifest, root, layer: readOptionsFile(fileSystem, path, root) };
    if (manifest?.layer) return manifest;
    nearest ??= manifest;
  }
  return nearest ?? { root: start };
}

/** `metadata` is the TOML of the script's block, on the lines that it has in `script`. */
export function scriptManifest(script: SourceFile, metadata: string, root: string): Manifest {
  const { tool, "requires-python": specifier } = parseToml(
    SCRIPT,
    new SourceFile(script.path, metadata),
  );
  return {
    root,
    layer: tool?.ty && { options: tool.ty, directory: root, source: script },
    requiresPython: specifier === undefined ? undefined : { specifier, source: script },
  };
}

/** Where a key and its value are written. The TOML parser keeps no positions, so this searches. */
export function locateKey(file: SourceFile, key: string): { key: Span; value: Span } | undefined {
  const name = key.replace(/[^\w-]/g, ".");
  const pattern = String.raw`(?<![\w-])(["']?${name}["']?)[ \t]*(?:=[ \t]*("[^"\n]*"|'[^'\n]*')?|\])`;
  const indices = new RegExp(pattern, "d").exec(file.text)?.indices;
  if (!indices) return undefined;
  const span = ([start, end]: [number, number]): Span => ({ file, start, end });
  const keyRange = indices[1] ?? [0, 0];
  return { key: span(keyRange), value: span(indices[2] ?? keyRange) };
}

function readPyproject(fileSystem: FileSystem, root: string): Manifest | undefined {
  const path = joinPath(root, "pyproject.toml");
  if (fileSystem.kind(path) !== "file") return undefined;
  const source = readSource(fileSystem, path);
  const { tool, project } = parseToml(PYPROJECT, source);
  const specifier = project?.["requires-python"];
  return {
    root,
    name: project?.name,
    layer: tool?.ty && { options: tool.ty, directory: root, source },
    requiresPython: specifier === undefined ? undefined : { specifier, source },
  };
}

function readSource(fileSystem: FileSystem, path: string): SourceFile {
  try {
    return new SourceFile(path, fileSystem.readText(path));
  } catch (error) {
    throw new ConfigurationError(`Failed to read \`${path}\`: ${(error as Error).message}`);
  }
}

function parseToml<Schema extends v.GenericSchema>(
  schema: Schema,
  source: SourceFile,
): v.InferOutput<Schema> {
  let data: unknown;
  try {
    data = parse(source.text);
  } catch (error) {
    const { message, line, location } = error as Error & {
      line?: number;
      location?: { start: { line: number } };
    };
    throw new ConfigurationError(
      `${source.path}:${location?.start.line ?? line ?? 1}: invalid TOML: ${message}`,
    );
  }
  const result = v.safeParse(schema, data, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const keys = (issue.path ?? []).map(({ key }) => key).filter((key) => typeof key === "string");
  const line = source.lineOf(locateKey(source, keys.at(-1) ?? "")?.key.start ?? 0);
  const name = `\`${keys.join(".")}\``;
  let problem = `${name} should be ${issue.expected}, not ${issue.received}`;
  if (issue.expected === "never") problem = `unknown field ${name}`;
  if (issue.kind === "validation") problem = `${name}: ${issue.message}`;
  throw new ConfigurationError(`${source.path}:${line}: ${problem}`);
}
