import type { RunReport } from "../run/results.js";
import type { PrettyOptions } from "./pretty.js";

export const REPORTERS = ["pretty", "concise", "json", "junit", "github"] as const;
export type Reporter = (typeof REPORTERS)[number];

export async function formatRunReport(
  report: RunReport,
  reporter: Reporter,
  options: PrettyOptions,
): Promise<string> {
  switch (reporter) {
    case "pretty":
      return (await import("./pretty.js")).prettyReport(report, options);
    case "concise":
      return (await import("./concise.js")).conciseReport(report);
    case "json":
      return `${JSON.stringify(report, null, 2)}\n`;
    case "junit":
      return (await import("./junit.js")).junitReport(report);
    case "github":
      return (await import("./github.js")).githubReport(report);
  }
}
