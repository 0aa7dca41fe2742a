import { readFileSync, statSync } from "node:fs";
import { globSync } from "tinyglobby";
import type { CheckRequest } from "../../harness/checkers/checker.js";
import { SpecError, type SpecTest } from "../../harness/spec/model.js";
import { parseSpec } from "../../harness/spec/parse-spec.js";
import type { Random } from "./random.js";

const MAX_WINDOW_LINES = 60;
const PYTHON_FILE = /\.pyi?$/;

/** A text to mutate. Python comes with the program that it is one file of. */
export interface Sample {
  readonly origin: string;
  readonly text: string;
  readonly program?: Program;
}

export interface Program extends Pick<CheckRequest, "files" | "environment"> {
  /** The file that the sample's text replaces. */
  readonly path: string;
}

/** Real files, read in place: specs, their snapshots, and Python source. */
export class Corpus {
  private readonly specs: readonly string[];
  private readonly snapshots: readonly string[];
  private readonly sources: readonly string[];
  private readonly tests: readonly (SpecTest & { readonly origin: string })[];
  private readonly plainTest = parseSpec("plain.md", "```py\n```").tests[0];

  constructor(roots: readonly string[]) {
    const paths = roots.flatMap((root) =>
      statSync(root).isFile()
        ? root
        : globSync("**/*.{md,snap,py,pyi}", {
            cwd: root,
            absolute: true,
            ignore: "**/site-packages",
          }).sort(),
    );
    this.specs = paths.filter((path) => path.endsWith(".md"));
    this.snapshots = paths.filter((path) => path.endsWith(".snap"));
    this.sources = paths.filter((path) => PYTHON_FILE.test(path));
    this.tests = this.specs.flatMap((path) =>
      testsIn(path).map((test) => ({ ...test, origin: `${path}:${test.line}` })),
    );
    if (this.tests.length === 0) throw new Error(`There are no specs in ${roots.join(", ")}.`);
  }

  markdown(random: Random): Sample {
    const origin = random.pick(this.specs);
    return { origin, text: windowOf(read(origin), /^#/, random) };
  }

  snapshot(random: Random): Sample {
    if (this.snapshots.length === 0) return this.markdown(random);
    const origin = random.pick(this.snapshots);
    return { origin, text: read(origin) };
  }

  python(random: Random): Sample {
    if (this.sources.length > 0 && random.below(3) === 0) return this.sourceWindow(random);
    const { origin, files, environment } = random.pick(this.tests);
    const { path, text } = random.pick(files.filter(({ path }) => PYTHON_FILE.test(path)));
    return { origin, text, program: { path, files, environment } };
  }

  /** The file's imports come along, so that the window's names have types. */
  private sourceWindow(random: Random): Sample {
    const origin = random.pick(this.sources);
    const whole = read(origin);
    const imports = whole.match(/^(import|from) [\w.*, ]+\n/gm) ?? [];
    const text = imports.join("") + windowOf(whole, /^(class|def|async|@)|^ {4}def /, random);
    const { files, environment } = this.plainTest;
    return { origin, text, program: { path: files[0].path, files, environment } };
  }
}

function read(path: string): string {
  return readFileSync(path, "utf8");
}

function testsIn(path: string): readonly SpecTest[] {
  try {
    return parseSpec(path, read(path)).tests.filter(
      ({ files, environment }) =>
        environment.dependencies.length === 0 && files.some(({ path }) => PYTHON_FILE.test(path)),
    );
  } catch (error) {
    // Not every Markdown file is a spec.
    if (error instanceof SpecError) return [];
    throw error;
  }
}

function windowOf(text: string, firstLine: RegExp, random: Random): string {
  const lines = text.split("\n");
  const starts = lines.flatMap((line, at) => (firstLine.test(line) ? at : []));
  const start = starts.length > 0 ? random.pick(starts) : 0;
  const window = lines.slice(start, start + MAX_WINDOW_LINES).join("\n");
  return window.startsWith(" ") ? `class Window:\n${window}` : window;
}
