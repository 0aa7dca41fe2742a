import type { SourceFile } from "../text/source-file.js";
import { Diagnostic, spanOf } from "./diagnostic.js";
import type { IgnoreCode, IgnoreComment } from "./ignore-comments.js";
import type { RuleName } from "./rules.js";

function unusedRuleOf({ tool }: IgnoreComment): RuleName {
  return tool === "ty" ? "unused-ignore-comment" : "unused-type-ignore-comment";
}

export function unusedComment(source: SourceFile, comment: IgnoreComment): Diagnostic {
  const name = `\`${comment.tool}: ignore\``;
  const message = comment.codes
    ? `Unused ${name} ${comment.codes.length > 0 ? "directive" : "without a code"}`
    : `Unused blanket ${name} directive`;
  const lineStart = source.lineStarts[source.lineOf(comment.start) - 1];
  const before = source.text.slice(lineStart, comment.start).trimEnd();
  const isFollowed = comment.end < comment.whole.end;
  const edit = {
    start: isFollowed ? comment.start : lineStart + before.length,
    end: comment.end,
    content: "",
  };
  // What follows would become a comment on a line of its own, which some tools read differently.
  const applicability = isFollowed && before === "" ? "unsafe" : "safe";
  return new Diagnostic(unusedRuleOf(comment), spanOf(source, comment), message)
    .help("Remove the unused suppression comment")
    .withFix([edit], applicability);
}

/** One diagnostic for each run of neighbouring unused codes. */
export function unusedCodes(
  source: SourceFile,
  comment: IgnoreComment,
  unused: ReadonlySet<IgnoreCode>,
): Diagnostic[] {
  const codes = comment.codes ?? [];
  const diagnostics: Diagnostic[] = [];
  for (let first = 0; first < codes.length; first++) {
    if (!unused.has(codes[first])) continue;
    let last = first;
    while (unused.has(codes[last + 1])) last++;
    const run = codes.slice(first, last + 1);
    if (run.length === codes.length) return [unusedComment(source, comment)];
    const range = { start: codes[first].start, end: codes[last].end };
    const removed =
      last + 1 < codes.length
        ? { start: range.start, end: codes[last + 1].start }
        : { start: codes[first - 1].end, end: range.end };
    const message = `Unused \`${comment.tool}: ignore\` directive: ${run.map((code) => `'${code.name}'`).join(", ")}`;
    diagnostics.push(
      new Diagnostic(unusedRuleOf(comment), spanOf(source, range), message)
        .help(`Remove the unused suppression code${run.length > 1 ? "s" : ""}`)
        .withFix([{ ...removed, content: "" }]),
    );
    first = last;
  }
  return diagnostics;
}
