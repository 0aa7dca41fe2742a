import picocolors from "picocolors";
import { printable } from "../../checker/index.js";
import { DIFF_SIGNS, type DiffLine, type Segment } from "./diff.js";

export type Colors = ReturnType<typeof picocolors.createColors>;

export function colorsFor(stream: { readonly isTTY?: boolean }): Colors {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isWanted = FORCE_COLOR ? FORCE_COLOR !== "0" : stream.isTTY === true && TERM !== "dumb";
  return picocolors.createColors(!NO_COLOR && isWanted);
}

export const NO_COLORS: Colors = picocolors.createColors(false);

export function paintSegments(
  segments: readonly Segment[],
  kind: DiffLine["kind"],
  colors: Colors,
): string {
  const text = segments
    .map(({ text, changed }) => (changed ? colors.inverse(printable(text)) : printable(text)))
    .join("");
  return kind === "removed"
    ? colors.red(text)
    : kind === "added"
      ? colors.green(text)
      : colors.dim(text);
}

export function paintDiffLine({ kind, segments }: DiffLine, colors: Colors): string {
  return paintSegments(
    [{ text: `${DIFF_SIGNS[kind]} `, changed: false }, ...segments],
    kind,
    colors,
  );
}
