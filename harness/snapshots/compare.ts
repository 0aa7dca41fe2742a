import { readFileSync } from "node:fs";
import { dirname, relative, sep } from "node:path";
import type { LineMatch } from "../assertions/match.js";
import type { ReportedDiagnostic } from "../checkers/checker.js";
import { blockAt, type CodeBlock, type EmbeddedFile, type SpecTest } from "../spec/model.js";
import { snapshotPath } from "./names.js";
import { comparableText, fileSnapshotText, inlineSnapshotText, snapshotBody } from "./text.js";

/** A snapshot that is not what it should be. An undefined text is one that does not exist. */
export type SnapshotDifference = {
  readonly stored: string | undefined;
  readonly fresh: string | undefined;
} & ({ readonly kind: "inline"; readonly block: CodeBlock } | { readonly kind: "file"; readonly path: string });

export function inlineDifferences(file: EmbeddedFile, lines: readonly LineMatch[], diagnostics: readonly ReportedDiagnostic[]): SnapshotDifference[] {
  const owners = new Map<ReportedDiagnostic, CodeBlock>();
  const unsettled = new Set<CodeBlock>();
  for (const { line, matched, unmatched } of lines) {
    for (const [found, { claim }] of matched) if (claim.kind === "snapshot") owners.set(found, blockAt(file, line));
    if (unmatched.some(({ claim }) => claim.kind === "snapshot")) unsettled.add(blockAt(file, line));
  }
  return file.blocks.flatMap((block) => {
    // An unmatched `# snapshot` is a failure already, and its text is not known.
    if (unsettled.has(block)) return [];
    const own = owners.size === 0 ? [] : diagnostics.filter((found) => owners.get(found) === block);
    const fresh = own.length > 0 ? inlineSnapshotText(own) : undefined;
    const stored = block.snapshot?.body;
    const isSame = stored === undefined || fresh === undefined ? stored === fresh : comparableText(stored) === comparableText(fresh);
    return isSame ? [] : [{ kind: "inline", block, stored, fresh }];
  });
}

export function belongsInFileSnapshot({ rule }: ReportedDiagnostic): boolean {
  return rule !== "revealed-type" && rule !== "undefined-reveal";
}

export function fileDifference(test: SpecTest, specPath: string, folder: string, diagnostics: readonly ReportedDiagnostic[]): SnapshotDifference | undefined {
  const path = snapshotPath(folder, test);
  const inOrder = test.files.flatMap((file) => diagnostics.filter((found) => found.path === file.path));
  const fresh = fileSnapshotText(test, relative(dirname(folder), specPath).replaceAll(sep, "/"), inOrder);
  const stored = readSnapshot(path);
  const isSame = stored !== undefined && comparableText(snapshotBody(stored)) === comparableText(snapshotBody(fresh));
  return isSame ? undefined : { kind: "file", path, stored, fresh };
}

export function readSnapshot(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
}

/** Both sides in the form that is compared, so that a diff shows only what counts. */
export function comparedSides({ kind, stored = "", fresh = "" }: SnapshotDifference): { expected: string; actual: string } {
  const body = kind === "file" ? snapshotBody : (text: string): string => text;
  return { expected: comparableText(body(stored)), actual: comparableText(body(fresh)) };
}
