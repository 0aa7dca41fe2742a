import type { Command } from "commander";
import type { TrackingOptions } from "../conformance/track.js";

export type { TrackingOptions };

export function addTrackingOptions(command: Command): Command {
  return command
    .option("--baseline <file>", "fail only on failures that this file does not list")
    .option("--update-baseline", "write this run's failures to the --baseline file")
    .option("--record <file>", "add this run to a history file")
    .hook("preAction", () => {
      const { baseline, updateBaseline } = command.opts<TrackingOptions>();
      if (updateBaseline && !baseline) throw new Error("--update-baseline needs --baseline FILE.");
    });
}

/** Applies the options to a run's JSON report. Gives the exit code, if a baseline decides it. */
export async function trackRun(
  json: unknown,
  options: TrackingOptions,
  casesFolder?: string,
): Promise<number | undefined> {
  if (!options.baseline && !options.record) return undefined;
  const { parseReport } = await import("../conformance/reports.js");
  const { track } = await import("../conformance/track.js");
  const { notes, passed } = track(parseReport("This run's report", json), options, casesFolder);
  for (const note of notes) process.stderr.write(`${note}\n`);
  return passed === undefined ? undefined : Number(!passed);
}
