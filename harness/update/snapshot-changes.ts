import type { Judged } from "../run/run-trials.js";
import type { SpecFile } from "../run/spec-file.js";
import { comparedSides, type SnapshotDifference } from "../snapshots/compare.js";
import { snapshotBody } from "../snapshots/text.js";
import type { CodeBlock } from "../spec/model.js";
import { groupBy } from "../text.js";
import { type Change, fencePrefix, type LineEdit, noteAt, type Plan } from "./change.js";

/** Adds to `plan` what would make the snapshots of one section's runs match. */
export function planSnapshots(section: readonly Judged[], plan: Plan): void {
  const runs = section.filter(({ compareSnapshots }) => compareSnapshots);
  const all = runs.flatMap((run) =>
    run.verdict.snapshots.map((difference) => ({ run, difference })),
  );
  for (const own of groupBy(all, ({ difference }) =>
    difference.kind === "file" ? difference.path : difference.block.fence.line,
  ).values()) {
    const [{ run, difference }] = own;
    const sharers =
      difference.kind === "file" ? runs.filter(({ test }) => test.name === run.test.name) : runs;
    const change = changeOf(run, difference);
    if (
      own.length === sharers.length &&
      own.every((other) => other.difference.fresh === difference.fresh)
    )
      plan.changes.push(change);
    else
      plan.notes.push(
        noteAt(
          run.spec,
          change.line,
          "The section's runs do not agree on this snapshot. Split the section.",
        ),
      );
  }
}

function changeOf({ spec, test }: Judged, difference: SnapshotDifference): Change {
  const { expected: before, actual: after } = comparedSides(difference);
  const { stored, fresh = "" } = difference;
  if (difference.kind === "file") {
    return {
      kind: "file",
      spec,
      test,
      line: test.line,
      before,
      after,
      path: difference.path,
      stored,
      text: inStyleOf(stored, fresh),
    };
  }
  const { block } = difference;
  return {
    kind: "inline",
    spec,
    test,
    line: (block.snapshot ?? block.fence).line,
    before,
    after,
    edit: fenceEdit(spec, block, difference.fresh),
  };
}

/** A new `.snap` text under the header, and with the line ends, of the file that it replaces. */
export function inStyleOf(stored: string | undefined, fresh: string): string {
  const header = /^[^]*?^mdtest name: .*\nmdtest path: .*\n/m;
  const storedHeader = header.exec(stored?.replaceAll("\r\n", "\n") ?? "")?.[0];
  const name = snapshotBody(fresh).split("\n")[1];
  const text =
    storedHeader === undefined
      ? fresh
      : fresh.replace(header, () => storedHeader.replace(/^mdtest name: .*/m, () => name));
  return stored?.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text;
}

function fenceEdit(
  spec: SpecFile,
  { fence, snapshot }: CodeBlock,
  fresh: string | undefined,
): LineEdit {
  const isBlank = (line: number): boolean => /^[\s>]*$/.test(spec.lines[line - 1] ?? "");
  if (snapshot && fresh === undefined) {
    const line =
      isBlank(snapshot.line - 1) && isBlank(snapshot.endLine + 1)
        ? snapshot.line - 1
        : snapshot.line;
    return { line, count: snapshot.endLine - line + 1, lines: [] };
  }
  const prefix = fencePrefix(spec, (snapshot ?? fence).line);
  const body = (fresh ?? "")
    .split("\n")
    .map((line) => (line === "" ? prefix.trimEnd() : prefix + line));
  const markerFor = (character: string): string => {
    const runs = fresh?.match(character === "~" ? /~{3,}/g : /`{3,}/g) ?? [];
    return character.repeat(runs.reduce((length, run) => Math.max(length, run.length + 1), 3));
  };
  if (!snapshot) {
    const marker = prefix + markerFor("`");
    return {
      line: fence.endLine + 1,
      count: 0,
      lines: [prefix.trimEnd(), `${marker}snapshot`, ...body, marker],
    };
  }
  const [opening, closing] = [snapshot.line, snapshot.endLine].map((line) =>
    spec.lines[line - 1].replace(/`{3,}|~{3,}/, (marker) =>
      marker.padEnd(markerFor(marker[0]).length, marker[0]),
    ),
  );
  return {
    line: snapshot.line,
    count: snapshot.endLine - snapshot.line + 1,
    lines: [opening, ...body, closing],
  };
}
