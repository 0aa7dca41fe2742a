import { distance } from "fastest-levenshtein";
import { type Directives, SpecError } from "./model.js";

const WITHOUT_EFFECT = ["pull-types:skip", "fmt:on", "fmt:off"];
const NAMES = [
  "snapshot-diagnostics",
  "expect-panic",
  "known-bug",
  "skip-section",
  "pull-types:skip",
];

/** What an HTML comment asks for; undefined if it is prose, or has no effect here. */
export function readDirective(text: string, line: number): Directives | undefined {
  if (WITHOUT_EFFECT.includes(text.replace(/: /, ":"))) return undefined;
  const colon = text.indexOf(":");
  const name = (colon < 0 ? text : text.slice(0, colon)).trim();
  const value =
    colon < 0
      ? ""
      : text
          .slice(colon + 1)
          .trim()
          .replace(/\s*\n\s*/g, " ");
  switch (name) {
    case "snapshot-diagnostics":
      if (value) throw new SpecError(line, "`snapshot-diagnostics` takes no value.");
      return { snapshotDiagnostics: true };
    case "expect-panic":
      return { expectPanic: value };
    case "known-bug":
    case "skip-section":
      if (!value) throw new SpecError(line, `\`${name}\` needs a reason: <!-- ${name}: why -->`);
      return name === "known-bug" ? { knownBug: value } : { skip: value };
  }
  const meant = NAMES.find((known) => nearlySpells(known.includes(":") ? text : name, known));
  if (meant) throw new SpecError(line, `Unknown directive \`${text}\`. Did you mean \`${meant}\`?`);
  return undefined;
}

function nearlySpells(typed: string, name: string): boolean {
  const spelled = typed.toLowerCase().replaceAll("_", "-");
  if (spelled.startsWith(`${name} `) || (spelled.length >= 4 && name.startsWith(spelled)))
    return true;
  // "Known bug: …" is ordinary prose, where "snapshot diagnostics" is a slip.
  if (name === "known-bug" && spelled.includes(" ")) return false;
  return spelled.length < 2 * name.length && distance(spelled, name) <= name.length / 4;
}
