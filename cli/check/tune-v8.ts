import { setFlagsFromString } from "node:v8";

/**
 * A check spreads its time over thousands of functions. With less inlining, V8 optimizes them for
 * half the work, and they run as fast.
 */
export function tuneV8(): void {
  setFlagsFromString("--max-inlined-bytecode-size=100");
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=150");
}
