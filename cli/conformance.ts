import { FORMAT_VERSION } from "../conformance/files.js";
import { scoresAsText } from "../conformance/format-scores.js";
import type { ConformanceReport, Score } from "../conformance/reports.js";
import { scoreLive, scoreStored } from "../conformance/score.js";
import { storedCheckers } from "../conformance/stored.js";
import { loadSuite, type Suite } from "../conformance/suite.js";
import { createChecker } from "../harness/checkers/create-checker.js";
import { Projects } from "../harness/config/project.js";
import { type TrackingOptions, trackRun } from "./report-tracking.js";

export interface ConformanceOptions extends TrackingOptions {
  readonly checker?: readonly string[];
  readonly stored?: boolean;
  readonly reporter: "pretty" | "json";
}

const STORED_PREFIX = "stored:";

async function scoreOf(suite: Suite, name: string): Promise<Score> {
  if (!name.startsWith(STORED_PREFIX)) {
    const cwd = process.cwd();
    const checker = await createChecker(name, new Projects((path) => path).at(cwd), cwd, {});
    return scoreLive(suite, checker).finally(() => checker.close?.());
  }
  const stored = name.slice(STORED_PREFIX.length);
  const available = storedCheckers(suite);
  if (available.includes(stored)) return scoreStored(suite, stored);
  throw new Error(
    `The suite stores no results for \`${stored}\`. It has: ${available.join(", ") || "none"}.`,
  );
}

export async function conformance(directory: string, options: ConformanceOptions): Promise<number> {
  const suite = loadSuite(directory);
  const asked = new Set(options.checker ?? ["embedded"]);
  const beside = options.stored ? storedCheckers(suite).map((name) => STORED_PREFIX + name) : [];
  const scores: Score[] = [];
  for (const name of new Set([...asked, ...beside])) scores.push(await scoreOf(suite, name));

  const [first, ...others] = scores;
  const report: ConformanceReport = { version: FORMAT_VERSION, ...first };
  if (others.length > 0) report.others = others;
  const useColor = process.stdout.isTTY && !process.env.NO_COLOR;
  process.stdout.write(
    options.reporter === "json"
      ? `${JSON.stringify(report, null, 2)}\n`
      : scoresAsText(scores, Boolean(useColor)),
  );

  const judged = scores.slice(0, asked.size);
  const gated = await trackRun(report, options, suite.testsFolder);
  for (const score of judged.slice(1)) {
    await trackRun(
      { version: FORMAT_VERSION, ...score },
      { record: options.record },
      suite.testsFolder,
    );
  }
  return gated ?? Number(judged.some(({ summary }) => summary.passed < summary.files));
}
