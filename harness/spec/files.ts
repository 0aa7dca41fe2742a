import { posix } from "node:path";
import { distance } from "fastest-levenshtein";
import { answersTo } from "../checkers/names.js";
import { expandSitePackages } from "./environment.js";
import {
  type CodeBlock,
  type EmbeddedFile,
  type Fence,
  SpecError,
  type SpecTest,
} from "./model.js";
import { didYouMean } from "./toml.js";

export const SOURCE_ROOT = "/src";

/** A fence that is a file, or a part of one. */
export interface FileFence {
  readonly fence: Fence;
  readonly label: string | undefined;
  snapshot?: Fence;
}

export type FenceRole = "file" | "configuration" | "snapshot" | "prose";

const PYTHON_EXTENSIONS = new Map([
  ["py", "py"],
  ["python", "py"],
  ["pyi", "pyi"],
  ["ipynb", "ipynb"],
]);
const UNCHECKED_LANGUAGES = ["text", "cfg", "pth"];
/** Real languages whose names are close to ours. */
const OTHER_LANGUAGES = [
  "cython",
  "jython",
  "ipython",
  "pyx",
  "yml",
  "yaml",
  "html",
  "haml",
  "ocaml",
  "xml",
  "qml",
];
const PYTHON_SLIPS =
  /^(py[23]|python[23][\d.]*|yp|pyy|ppy|pyt|pyth|piy|(py|python|pyi)[^\w-].*|\.py)$/;

export function roleOf(fence: Fence, label: string | undefined): FenceRole {
  const { language, attributes, line } = fence;
  if (language === "ignore" || language === "pycon") return "prose";
  if (/data-mdtest\s*=\s*"ignore"/.test(attributes)) return "prose";
  if (PYTHON_EXTENSIONS.has(language)) return "file";
  if (language === "snapshot") return "snapshot";
  if (language === "toml" && label === undefined) return "configuration";
  const meant = misspelledLanguage(language || attributes.replace(/^\{\.?|\}$/g, ""));
  if (meant)
    throw new SpecError(
      line,
      `Unknown language \`${language || attributes}\`. Did you mean \`${meant}\`?`,
    );
  return label === undefined ? "prose" : "file";
}

function misspelledLanguage(language: string): string | undefined {
  if (language === "toml" || OTHER_LANGUAGES.includes(language)) return undefined;
  if (language === "py" || PYTHON_SLIPS.test(language)) return "py";
  const letters = (word: string): string => [...word].sort().join("");
  return ["python", "snapshot", "ipynb", "toml"].find(
    (known) =>
      letters(language) === letters(known) ||
      distance(language, known) <= (known.length > 6 ? 2 : 1),
  );
}

/** A section's fences as files. Unlabelled fences of one kind are joined. */
export function embeddedFiles(fences: readonly FileFence[], pythonVersion: string): EmbeddedFile[] {
  const byPath = new Map<string, FileFence[]>();
  for (const part of fences) {
    const label = labelOf(part);
    const path = posix.resolve(SOURCE_ROOT, expandSitePackages(label, pythonVersion));
    const earlier = byPath.get(path);
    if (!earlier) byPath.set(path, [part]);
    else if (part.label === undefined && earlier[0].label === undefined) earlier.push(part);
    else {
      throw new SpecError(
        part.fence.line,
        `The test already has a file \`${label}\`, on line ${earlier[0].fence.line}.`,
      );
    }
  }
  const joined = [...byPath.values()].find((parts) => parts.length > 1);
  if (joined && byPath.size > 1) {
    throw new SpecError(
      joined[1].fence.line,
      "Unlabelled blocks are joined only in a test with no other files. Label this block, or give it a section of its own.",
    );
  }
  return [...byPath].map(([path, parts]) => joinBlocks(path, labelOf(parts[0]), parts));
}

function labelOf({ fence: { language, line }, label }: FileFence): string {
  const expected = PYTHON_EXTENSIONS.get(language);
  if (label === undefined) return `mdtest_snippet.${expected}`;
  if (label.endsWith("/") || /(^|\/)\.\.?$/.test(label))
    throw new SpecError(line, `\`${label}\` names a folder, not a file.`);
  const extension = posix.extname(label).slice(1).toLowerCase();
  if (language === "text" || extension === "" || extension === (expected ?? language)) return label;
  const isStrict =
    expected !== undefined ||
    PYTHON_EXTENSIONS.has(extension) ||
    UNCHECKED_LANGUAGES.includes(language);
  if (!isStrict) return label;
  throw new SpecError(
    line,
    `The extension of \`${label}\` does not agree with the fence's language, ${language ? `\`${language}\`` : "which is missing"}.`,
  );
}

function joinBlocks(
  path: string,
  label: string,
  parts: readonly { fence: Fence; snapshot?: Fence | undefined }[],
): EmbeddedFile {
  const blocks: CodeBlock[] = [];
  const bodies: string[] = [];
  let firstLine = 1;
  for (const { fence, snapshot } of parts) {
    blocks.push({ fence, firstLine, snapshot });
    if (fence.body === "") continue;
    bodies.push(fence.body);
    firstLine += fence.endLine - fence.line - 1;
  }
  const checked =
    PYTHON_EXTENSIONS.has(parts[0].fence.language) && path.startsWith(`${SOURCE_ROOT}/`);
  return { path, label, text: bodies.join("\n"), checked, blocks };
}

function namedCheckers({ attributes }: Fence, key: "only" | "skip"): string[] | undefined {
  return new RegExp(`(?:^|\\s)${key}=(\\S*)`).exec(attributes)?.[1].replace(/["']/g, "").split(",");
}

export function requireKnownCheckers(fence: Fence, known: readonly string[]): void {
  if (fence.attributes === "") return;
  for (const name of [
    namedCheckers(fence, "only") ?? [],
    namedCheckers(fence, "skip") ?? [],
  ].flat()) {
    if (!known.includes(name))
      throw new SpecError(fence.line, `There is no checker \`${name}\`.${didYouMean(name, known)}`);
  }
}

/** The test without the blocks that `only=` and `skip=` keep from a checker. */
export function testForChecker(test: SpecTest, checker: string): SpecTest {
  const isNamed = (fence: Fence, key: "only" | "skip"): boolean | undefined =>
    namedCheckers(fence, key)?.some((name) => answersTo(checker, name));
  const isKept = ({ fence }: CodeBlock): boolean =>
    fence.attributes === "" || (isNamed(fence, "only") !== false && !isNamed(fence, "skip"));
  if (test.files.every(({ blocks }) => blocks.every(isKept))) return test;
  const files = test.files.flatMap(({ path, label, blocks }) =>
    blocks.some(isKept) ? joinBlocks(path, label, blocks.filter(isKept)) : [],
  );
  return { ...test, files };
}
