import { basename } from "node:path";
import { BUILT_IN_CHECKERS } from "../checkers/names.js";
import { readDirective } from "./directives.js";
import { splitLines } from "./encoding.js";
import { type Configuration, readConfiguration, variantsOf } from "./environment.js";
import { embeddedFiles, type FileFence, requireKnownCheckers, roleOf } from "./files.js";
import { readElements } from "./markdown.js";
import { type Directives, type Fence, type Spec, SpecError, type SpecTest } from "./model.js";

interface Section {
  readonly titles: readonly string[];
  readonly depth: number;
  readonly line: number;
  endLine: number;
  configuration: Configuration;
  configurationLine?: number;
  directives: Directives;
  readonly fences: FileFence[];
}

export interface ParseOptions {
  /** The configuration under every section's own. */
  readonly base?: Configuration | undefined;
  /** The names that `only=` and `skip=` may use. */
  readonly checkerNames?: readonly string[] | undefined;
}

/** pytest-typing collects these files, and lets a section have both code and sub-sections. */
const PYTEST_TYPING_FILE = /^test_typing_/;

/** The tests of a Markdown text. Throws a `SpecError` if it is malformed. */
export function parseSpec(
  path: string,
  text: string,
  { base = {}, checkerNames = BUILT_IN_CHECKERS }: ParseOptions = {},
): Spec {
  const lines = splitLines(text.replace(/^\ufeff/, ""));
  const sections = readSections(basename(path), lines);
  for (const { fence } of sections.flatMap(({ fences }) => fences))
    requireKnownCheckers(fence, checkerNames);
  return {
    path,
    lines,
    sections: sections.map(({ line, endLine }) => ({ line, endLine })),
    tests: sections.flatMap((section) => testsOf(section, base)),
  };
}

function readSections(fileName: string, lines: readonly string[]): Section[] {
  const endLine = lines.length;
  const sections: Section[] = [
    {
      titles: [fileName],
      depth: 0,
      line: 1,
      endLine,
      configuration: {},
      directives: {},
      fences: [],
    },
  ];
  const open = [...sections];
  for (const element of readElements(lines)) {
    const current = open[open.length - 1];
    if (element.kind === "fence") addFence(current, element.fence, element.label);
    else if (element.kind === "comment") addComment(current, element.text, element.line);
    else {
      const { line, depth, title } = element;
      while (open[open.length - 1].depth >= depth) (open.pop() as Section).endLine = line - 1;
      const { titles, configuration, directives, fences } = open[open.length - 1];
      if (fences.length > 0 && !PYTEST_TYPING_FILE.test(fileName)) {
        throw new SpecError(
          line,
          `\`${titles.at(-1)}\` has code (line ${fences[0].fence.line}), so it cannot have the sub-section \`${title}\`. Put that code under a heading of its own.`,
        );
      }
      const section = {
        titles: [...titles, title],
        depth,
        line,
        endLine,
        configuration,
        directives,
        fences: [],
      };
      open.push(section);
      sections.push(section);
    }
  }
  return sections;
}

function addComment(section: Section, text: string, line: number): void {
  const directive = readDirective(text, line);
  if (!directive) return;
  if (section.fences.length > 0)
    throw new SpecError(line, "A directive must come before the section's code blocks.");
  section.directives = { ...section.directives, ...directive };
}

function addFence(section: Section, fence: Fence, label: string | undefined): void {
  switch (roleOf(fence, label)) {
    case "file":
      section.fences.push({ fence, label });
      return;
    case "configuration":
      if (section.configurationLine !== undefined) {
        throw new SpecError(
          fence.line,
          `The section already has a \`toml\` block, on line ${section.configurationLine}.`,
        );
      }
      section.configuration = readConfiguration(fence);
      section.configurationLine = fence.line;
      return;
    case "snapshot": {
      const block = section.fences.at(-1);
      if (!block)
        throw new SpecError(
          fence.line,
          "A `snapshot` block must follow a code block of its section.",
        );
      if (block.snapshot) {
        throw new SpecError(
          fence.line,
          `The code block above already has a \`snapshot\` block, on line ${block.snapshot.line}.`,
        );
      }
      block.snapshot = fence;
      return;
    }
    case "prose":
      return;
  }
}

function testsOf(section: Section, base: Configuration): SpecTest[] {
  if (section.fences.length === 0) return [];
  const { line, endLine, directives } = section;
  return variantsOf(section.configuration, base).map(({ environment, name: variant }) => {
    const titles = variant
      ? section.titles.with(-1, `${section.titles.at(-1)} [${variant}]`)
      : section.titles;
    const files = embeddedFiles(section.fences, environment.pythonVersion);
    return {
      name: titles.join(" - "),
      titles,
      line,
      endLine,
      files,
      environment,
      directives,
      variant,
    };
  });
}
