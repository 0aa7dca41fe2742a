import { setFlagsFromString } from "node:v8";
import { tuneV8 } from "./check/tune-v8.js";

export function tuneForSpecs(): void {
  tuneV8();
  // Measured on Node 20 alone, and later versions lack the first flag.
  if (!process.versions.v8.startsWith("11.")) return;
  // Workers are on every core, so none is free to optimize lukewarm functions.
  setFlagsFromString("--interrupt-budget=300000");
  // The code that builds the lasting standard library also builds each test's short-lived objects.
  setFlagsFromString("--no-allocation-site-pretenuring");
}
