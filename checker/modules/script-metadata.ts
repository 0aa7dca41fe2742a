import { parse } from "toml";
import * as v from "valibot";
import { applyAnalysis, applyRules, FILE_OPTION_SCHEMAS } from "./options.js";
import { DEFAULT_ANALYSIS, type FileSettings } from "./settings.js";

const OPENING = "# /// script";
const CLOSING = "# ///";

const METADATA = v.object({
  tool: v.optional(v.object({ ty: v.optional(v.object(FILE_OPTION_SCHEMAS)) })),
});

/**
 * The TOML of a file's first complete PEP 723 block. The lines before it are left blank, so that
 * line numbers in it are those of the file.
 */
export function scriptMetadataText(text: string): string | undefined {
  if (!text.includes(OPENING)) return undefined;
  const lines = text.split(/\r\n?|\n/);
  for (let start = lines.indexOf(OPENING); start >= 0;) {
    let end = start + 1;
    while (end < lines.length && (lines[end] === "#" || lines[end].startsWith("# "))) end++;
    const comments = lines.slice(start + 1, end);
    const closing = comments.lastIndexOf(CLOSING);
    if (closing >= 0) {
      return (
        "\n".repeat(start + 1) +
        comments
          .slice(0, closing)
          .map((line) => `${line.slice(2)}\n`)
          .join("")
      );
    }
    start = lines.indexOf(OPENING, end);
  }
  return undefined;
}

/** A script is a project of its own: it inherits no settings. A malformed block makes no script. */
export function scriptSettings(text: string): FileSettings | undefined {
  const metadata = scriptMetadataText(text);
  if (metadata === undefined) return undefined;
  let table: unknown;
  try {
    table = parse(metadata);
  } catch {
    return undefined;
  }
  const result = v.safeParse(METADATA, table);
  if (!result.success) return undefined;
  const options = result.output.tool?.ty;
  return {
    rules: applyRules(new Map(), options?.rules),
    analysis: applyAnalysis(DEFAULT_ANALYSIS, options?.analysis),
  };
}
