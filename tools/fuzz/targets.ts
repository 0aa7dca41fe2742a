import assert from "node:assert/strict";
import {
  ConfigurationError,
  LATEST_PYTHON_VERSION,
  parseModule,
  SourceFile,
  walk,
} from "../../checker/index.js";
import { parseComment } from "../../harness/assertions/assertion.js";
import type { InputFile } from "../../harness/checkers/checker.js";
import { InProcessChecker } from "../../harness/checkers/embedded/in-process.js";
import { BUILT_IN_CHECKERS } from "../../harness/checkers/names.js";
import { comparableText, snapshotBody } from "../../harness/snapshots/text.js";
import { SpecError } from "../../harness/spec/model.js";
import { parseSpec } from "../../harness/spec/parse-spec.js";
import type { Corpus, Sample } from "./corpus.js";
import { mutate } from "./mutate.js";
import { Random } from "./random.js";

interface Target {
  readonly tokens: readonly string[];
  sample(corpus: Corpus, random: Random): Sample;
  /** Throws if the input meets a fault. */
  run(input: Sample): void;
}

const ODD_CHARACTERS = [
  "\0",
  "\t",
  "\f",
  "\r",
  "\r\n",
  "\n",
  "\\\n",
  "\ufeff",
  "\u2028",
  "\ud800",
  "é",
  "漢",
  "🐍",
];
const PYTHON_TOKENS = [
  ...ODD_CHARACTERS,
  ..."( ) [ ] { } () [] {} , : := = . ... * ** | & ~ - @ -> / ; ! # \\ ' \" \"\"\" '' f\"{ t' b' \\N{ 0 -1 1e999 0x 1j".split(
    " ",
  ),
  ..."99999999999999999999 None True self cls super() type object tuple __class__ constructor __proto__".split(
    " ",
  ),
  ..."lambda: await yield async global nonlocal del class def return break not in is if else for match case"
    .split(" ")
    .map((word) => ` ${word} `),
];
const MARKUP_TOKENS = [
  ...ODD_CHARACTERS,
  ...'``` ```py ```toml ```snapshot ~~~ ` # ## <!-- --> --- : = [ ] ( ) " \\ | > - ../ 0 __proto__'.split(
    " ",
  ),
  ..."error: revealed: snapshot mypy- (python>=3.12) [*] only= skip= stdlib/ ::: [environment]".split(
    " ",
  ),
];

let checker: InProcessChecker | undefined;

export const TARGETS = {
  parser: {
    tokens: PYTHON_TOKENS,
    sample: (corpus, random) => corpus.python(random),
    run({ text }) {
      const parsed = parseModule(new SourceFile("/src/input.py", text), {
        pythonVersion: LATEST_PYTHON_VERSION,
      });
      for (const { span } of parsed.errors) assertWithin(span, text, "an error");
      walk(parsed.module, (node) => assertWithin(node, text, node.kind));
    },
  },
  assertions: {
    tokens: MARKUP_TOKENS,
    sample(corpus, random) {
      const { origin, text } = corpus.python(random);
      return { origin, text: random.pick(text.match(/#.*/g) ?? ['# error: 5 [rule] "text"']) };
    },
    run({ text }) {
      for (const part of parseComment(text, BUILT_IN_CHECKERS))
        assertWithin(part, text, "an assertion");
    },
  },
  markdown: {
    tokens: MARKUP_TOKENS,
    sample: (corpus, random) => corpus.markdown(random),
    run({ text }) {
      try {
        parseSpec("input.md", text);
      } catch (error) {
        if (!(error instanceof SpecError)) throw error;
        assert(
          error.line >= 1 && error.line <= text.split(/\r\n?|\n/).length,
          "The error's line is outside the spec",
        );
      }
    },
  },
  snapshots: {
    tokens: MARKUP_TOKENS,
    sample: (corpus, random) => corpus.snapshot(random),
    run({ text }) {
      const body = snapshotBody(text);
      assert(
        comparableText(`${body} \n`) === comparableText(body),
        "Trailing space changes a snapshot",
      );
    },
  },
  checker: {
    tokens: PYTHON_TOKENS,
    sample: (corpus, random) => corpus.python(random),
    run: (input) => void diagnose(input, filesOf(input)),
  },
  orders: {
    tokens: PYTHON_TOKENS,
    sample: (corpus, random) => corpus.python(random),
    run(input) {
      const files = [...filesOf(input), readerOf(input)];
      const forwards = diagnose(input, files);
      const backwards = diagnose(input, files.toReversed());
      const at = forwards.findIndex((text, index) => text !== backwards[index]);
      const cause = at < 0 ? backwards[forwards.length] : `${forwards[at]}\n${backwards[at]}`;
      assert(cause === undefined, `The order of files changes the output\n${cause}`);
    },
  },
} satisfies Record<string, Target>;

export type TargetName = keyof typeof TARGETS;
export const TARGET_NAMES = Object.keys(TARGETS) as TargetName[];

function filesOf({ text, program }: Sample): InputFile[] {
  assert(program);
  return program.files.map((file) => (file.path === program.path ? { ...file, text } : file));
}

/** A module that asks for the input's names and attributes last to first, and so enters cycles elsewhere. */
function readerOf({ text, program }: Sample): InputFile {
  assert(program);
  const moduleName = program.path
    .replace(/^\/src\/|(\/__init__)?\.pyi?$/g, "")
    .replaceAll("/", ".");
  const lines = new Set<string>();
  let owner = "";
  for (const [, cls, name, attribute] of text.matchAll(
    /^class (\w+)|^(?:def | *(?=\w+(?: =|:)))(\w+)|\bself\.(\w+)/gm,
  ) as Iterable<(string | undefined)[]>) {
    owner = cls ?? owner;
    lines.add(
      attribute
        ? `def _(it: module.${owner}): reveal_type(it.${attribute})`
        : `reveal_type(module.${cls ?? name})`,
    );
  }
  const head = ["from typing_extensions import reveal_type", `import ${moduleName} as module`];
  return {
    path: "/src/reader.py",
    text: [...head, ...[...lines].reverse()].join("\n"),
    checked: true,
  };
}

function diagnose({ program }: Sample, files: readonly InputFile[]): (string | undefined)[] {
  assert(program);
  checker ??= new InProcessChecker();
  try {
    return checker
      .diagnose({ files, environment: program.environment, libraryPaths: [], render: true })
      .map(({ rendered }) => rendered);
  } catch (error) {
    if (error instanceof ConfigurationError) return [];
    throw error;
  }
}

function assertWithin(
  { start, end }: { start: number; end: number },
  text: string,
  what: string,
): void {
  assert(
    start >= 0 && start <= end && end <= text.length,
    `The range of ${what} is not within the text`,
  );
}

/** The input with this number, which is the same for the same corpus and seed. */
export function inputFor(name: TargetName, corpus: Corpus, seed: number, index: number): Sample {
  const target: Target = TARGETS[name];
  const random = new Random(`${name}/${seed}/${index}`);
  const sample = target.sample(corpus, random);
  const donor = target.sample(corpus, random).text;
  return { ...sample, text: mutate(sample.text, random, { donor, tokens: target.tokens }) };
}
