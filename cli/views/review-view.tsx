import { Box, type Key, render, Text, useInput, useStdout } from "ink";
import { type ReactElement, useEffect, useState } from "react";
import type { Colors } from "../../harness/report/colors.js";
import { press, type Screen, screenRows, type Size } from "../review/screen.js";

const ENTER_FULL_SCREEN = "\x1b[?1049h\x1b[H";
const LEAVE_FULL_SCREEN = "\x1b[?1049l";

export interface ReviewProps {
  readonly initial: Screen;
  readonly colors: Colors;
  onExit(screen: Screen): void;
}

/** Keys that were typed quickly arrive as one input. */
function keysOf(input: string, key: Key): string[] {
  if (key.ctrl) return input === "c" ? ["abort"] : [];
  if (key.downArrow || key.upArrow) return [key.downArrow ? "j" : "k"];
  if (key.pageDown || key.pageUp) return [key.pageDown ? " " : "b"];
  if (key.meta) return [];
  return key.return ? ["\r"] : [...input].map((typed) => (typed === "\x03" ? "abort" : typed));
}

function useSize(): Size {
  const { stdout } = useStdout();
  const measure = (): Size => ({
    columns: Math.max(stdout.columns || 80, 20),
    rows: stdout.rows || 24,
  });
  const [size, setSize] = useState(measure);
  useEffect(() => {
    const onResize = (): void => setSize(measure());
    stdout.on("resize", onResize);
    return () => void stdout.off("resize", onResize);
  }, [stdout]);
  return size;
}

export function ReviewView({ initial, colors, onExit }: ReviewProps): ReactElement {
  const size = useSize();
  const [screen, setScreen] = useState(initial);
  useInput((input, key) =>
    setScreen((current) =>
      keysOf(input, key).reduce((state, typed) => press(state, typed, size, colors), current),
    ),
  );
  useEffect(() => {
    if (screen.exit) onExit(screen);
  }, [screen, onExit]);
  return (
    <Box flexDirection="column">
      {screenRows(screen, size, colors).map((row, index) => (
        <Text key={index} wrap="truncate">
          {row}
        </Text>
      ))}
    </Box>
  );
}

/** Takes over the terminal until the user leaves the review. */
export async function showReview(initial: Screen, colors: Colors): Promise<Screen> {
  let last: Screen = { ...initial, exit: "abort" };
  process.stdout.write(ENTER_FULL_SCREEN);
  const onExit = (screen: Screen): void => {
    last = screen;
    app.unmount();
  };
  const app = render(<ReviewView initial={initial} colors={colors} onExit={onExit} />, {
    exitOnCtrlC: false,
  });
  try {
    await app.waitUntilExit();
  } finally {
    process.stdout.write(LEAVE_FULL_SCREEN);
  }
  return last;
}
