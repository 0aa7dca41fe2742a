import { render, Text } from "ink";
import type { ReactElement } from "react";
import { printable } from "../../checker/index.js";
import { type Colors, colorsFor } from "../../harness/report/colors.js";
import type { Progress } from "../progress.js";

const BAR_WIDTH = 24;
const FRAME_MS = 150;

export function ProgressView({
  total,
  done,
  failed,
  file,
  colors,
}: Progress & { colors: Colors }): ReactElement {
  const filled = Math.floor((BAR_WIDTH * done) / Math.max(total, 1));
  const bar =
    (failed > 0 ? colors.red : colors.green)("█".repeat(filled)) +
    colors.dim("░".repeat(BAR_WIDTH - filled));
  return (
    <Text wrap="truncate">
      {bar} {done}/{total}
      {failed > 0 && colors.red(`  ${failed} failed`)} {colors.dim(` ${printable(file)}`)}
    </Text>
  );
}

/** Draws `progress` on stderr as it changes. Returns the function that wipes it away. */
export function showProgress(progress: Progress): () => void {
  const colors = colorsFor(process.stderr);
  const frame = (): ReactElement => <ProgressView {...progress} colors={colors} />;
  const app = render(frame(), { stdout: process.stderr, patchConsole: false });
  const timer = setInterval(() => app.rerender(frame()), FRAME_MS);
  return () => {
    clearInterval(timer);
    app.clear();
    app.rerender(null);
    app.unmount();
  };
}
