import { existsSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { groupBy } from "../harness/text.js";
import { byCodeUnit, FORMAT_VERSION, readText, requireKnownVersion, writeText } from "./files.js";
import { splitLines } from "./marks.js";
import { labelOf, type Outcome, outcomesOf } from "./outcomes.js";
import { KIND_NAMES, type Report } from "./reports.js";

/** A known failure. A spec's `file` is relative to the baseline, so any working folder will do. */
interface Entry {
  readonly file: string;
  readonly title: string;
}

export interface BaselineVerdict {
  readonly known: number;
  readonly newFailures: readonly Outcome[];
  readonly nowPassing: readonly Outcome[];
}

const HEADER = /^# mdtest baseline (\d+) (specs|conformance)$/;

function readBaseline(path: string, kind: Report["kind"]): Entry[] {
  const [header, ...lines] = splitLines(readText(path));
  const match = HEADER.exec(header.trim());
  if (!match)
    throw new Error(`${path}:1: this is not a baseline, which starts with \`# mdtest baseline\`.`);
  requireKnownVersion(path, Number(match[1]));
  if (match[2] !== kind) {
    throw new Error(
      `${path} is a baseline of ${match[2]}, and cannot serve a ${KIND_NAMES[kind]} run.`,
    );
  }
  let file: string | undefined;
  return lines.flatMap((text, index) => {
    const place = `${path}:${index + 2}`;
    if (/^([<=>])\1{6}/.test(text)) throw new Error(`${place}: a merge conflict is unresolved.`);
    if (text.trim() === "" || text.startsWith("# ")) return [];
    if (!/^\s/.test(text)) {
      file = text.trim();
      return kind === "conformance" ? { file, title: "" } : [];
    }
    if (file === undefined) throw new Error(`${place}: a test's name must follow its file's.`);
    return { file, title: text.trim() };
  });
}

function entryOf(path: string, report: Report, { file, title }: Outcome): Entry {
  if (report.kind === "conformance") return { file, title };
  return { file: relative(dirname(path), file).replaceAll(sep, "/"), title };
}

export function checkBaseline(path: string, report: Report): BaselineVerdict {
  if (!existsSync(path)) {
    throw new Error(`The baseline ${path} does not exist. Create it with \`--update-baseline\`.`);
  }
  const entries = new Set(readBaseline(path, report.kind).map(labelOf));
  const isListed = (outcome: Outcome): boolean =>
    entries.has(labelOf(entryOf(path, report, outcome)));
  const outcomes = outcomesOf(report);
  const failures = outcomes.filter((outcome) => outcome.verdict === "failed");
  const newFailures = failures.filter((outcome) => !isListed(outcome));
  return {
    known: failures.length - newFailures.length,
    newFailures,
    nowPassing: outcomes.filter((outcome) => outcome.verdict === "passed" && isListed(outcome)),
  };
}

/** Writes the run's failures, and keeps the entries of tests that it left out. Gives their number. */
export function updateBaseline(path: string, report: Report): number {
  const ran = outcomesOf(report).filter((outcome) => outcome.verdict !== "other");
  const decided = new Set(ran.map((outcome) => labelOf(entryOf(path, report, outcome))));
  const kept = (existsSync(path) ? readBaseline(path, report.kind) : []).filter(
    (entry) =>
      report.kind === "specs" &&
      !decided.has(labelOf(entry)) &&
      existsSync(resolve(dirname(path), entry.file)),
  );
  const failing = ran.filter((outcome) => outcome.verdict === "failed");
  const entries = [...kept, ...failing.map((outcome) => entryOf(path, report, outcome))].sort(
    (a, b) => byCodeUnit(a.file, b.file) || byCodeUnit(a.title, b.title),
  );
  const lines = [...groupBy(entries, (entry) => entry.file)].flatMap(([file, tests]) => [
    file,
    ...tests.filter(({ title }) => title).map(({ title }) => `  ${title}`),
  ]);
  writeText(path, [`# mdtest baseline ${FORMAT_VERSION} ${report.kind}`, ...lines, ""].join("\n"));
  return entries.length;
}
