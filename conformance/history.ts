import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as v from "valibot";
import { groupBy } from "../harness/text.js";
import { FORMAT_VERSION, readText, requireKnownVersion, validate } from "./files.js";
import { splitLines } from "./marks.js";
import { commonFolder, outcomesOf, tally } from "./outcomes.js";
import type { Report } from "./reports.js";

const HistoryEntry = v.object({
  version: v.number(),
  kind: v.picklist(["specs", "conformance"]),
  date: v.pipe(
    v.string(),
    v.isoTimestamp(),
    v.check((date) => !Number.isNaN(Date.parse(date))),
  ),
  commit: v.optional(v.string()),
  checker: v.optional(v.object({ name: v.string(), version: v.string() })),
  suite: v.object({ name: v.string(), revision: v.optional(v.string()) }),
  passed: v.number(),
  total: v.number(),
  /** Each file's passed and total counts. */
  files: v.record(v.string(), v.tuple([v.number(), v.number()])),
});
export type HistoryEntry = v.InferOutput<typeof HistoryEntry>;

export interface History {
  /** Oldest first. */
  readonly entries: HistoryEntry[];
  /** One message for each line that could not be read. */
  readonly problems: string[];
}

export function readHistory(path: string): History {
  const entries: HistoryEntry[] = [];
  const problems: string[] = [];
  const seen = new Set<string>();
  splitLines(readText(path)).forEach((line, index) => {
    if (line.trim() === "" || seen.has(line)) return;
    const place = `${path}:${index + 1}`;
    try {
      const json: unknown = JSON.parse(line);
      if (v.is(v.object({ version: v.number() }), json)) requireKnownVersion(place, json.version);
      entries.push(validate(place, HistoryEntry, json));
      seen.add(line);
    } catch (error) {
      const damaged = error instanceof SyntaxError;
      problems.push(damaged ? `${place}: this line is damaged.` : (error as Error).message);
    }
  });
  return { entries: entries.sort((a, b) => Date.parse(a.date) - Date.parse(b.date)), problems };
}

function git(cwd: string, ...args: string[]): string | undefined {
  const result = spawnSync("git", args, { cwd, encoding: "utf8" });
  return result.status === 0 ? result.stdout.trim() : undefined;
}

/** The commit that the files are checked out from, or else a digest of them. */
function revisionOf(folder: string, files: readonly string[]): string | undefined {
  if (files.length === 0 || !files.every((file) => existsSync(join(folder, file))))
    return undefined;
  const tracked = git(folder, "ls-files", "--error-unmatch", "--", files[0]);
  const commit = tracked && git(folder, "rev-parse", "HEAD");
  if (commit) return commit;
  const hash = createHash("sha256");
  for (const file of files) hash.update(`${file}\0`).update(readFileSync(join(folder, file)));
  return `sha256:${hash.digest("hex").slice(0, 16)}`;
}

/** `casesFolder` holds a conformance report's files. A spec report names its own. */
export function historyEntry(report: Report, casesFolder?: string): HistoryEntry {
  const outcomes = outcomesOf(report);
  const folder = commonFolder(outcomes.map((outcome) => outcome.file));
  const byFile = groupBy(outcomes, (outcome) => outcome.file.slice(folder.length));
  const [passed, total] = tally(outcomes);
  const { checker } = report.data;
  // The last two folders tell `ty/mdtest` from `resources/mdtest` without naming the machine's.
  const specsName = folder
    .split("/")
    .filter((part) => !/^\.*$/.test(part))
    .slice(-2)
    .join("/");
  return {
    version: FORMAT_VERSION,
    kind: report.kind,
    date: new Date().toISOString(),
    commit: git(".", "rev-parse", "HEAD"),
    checker: checker && { name: checker.name, version: checker.version },
    suite: {
      name: report.kind === "conformance" ? "conformance" : specsName || "specs",
      revision: revisionOf(casesFolder ?? (folder || "."), [...byFile.keys()]),
    },
    passed,
    total,
    files: Object.fromEntries([...byFile].map(([file, tests]) => [file, tally(tests)])),
  };
}

/** Adds one line and leaves the others as they are, damaged or not. Gives their problems. */
export function appendHistory(path: string, entry: HistoryEntry): string[] {
  const text = existsSync(path) ? readText(path) : "";
  const { entries, problems } = text ? readHistory(path) : { entries: [], problems: [] };
  if (text.trim() !== "" && entries.length === 0 && !/^\{"version"/m.test(text)) {
    throw new Error(`${path} is not a history file, so nothing was added to it.`);
  }
  mkdirSync(dirname(path), { recursive: true });
  const separator = text === "" || text.endsWith("\n") ? "" : "\n";
  appendFileSync(path, `${separator}${JSON.stringify(entry)}\n`);
  return problems;
}
