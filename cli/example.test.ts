import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { findExecutable } from "../harness/checkers/external/locate.js";
import { BUILT_IN_CHECKERS, EMBEDDED } from "../harness/checkers/names.js";
import { mdtest } from "../harness/testing.js";
import { lacks } from "../tools/testing/requirements.js";

const PANTRY = join(import.meta.dirname, "../examples/pantry");

for (const name of BUILT_IN_CHECKERS) {
  describe.skipIf(name !== EMBEDDED && lacks(name, findExecutable(name, PANTRY)))(name, () => {
    test("passes the specs of the example library", () => {
      expect(mdtest(PANTRY, ["--checker", name, "--reporter", "concise"]).stdout).toBe(
        "7 passed\n",
      );
    });
  });
}
