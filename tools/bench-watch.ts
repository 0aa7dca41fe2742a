/** Times `--watch` from a save to its report: `npx tsx tools/bench-watch.ts [SPEC]`. Edits a copy. */
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { parseSpec } from "../harness/spec/parse-spec.js";
import { WatchedSpec } from "./benchmark/watched-spec.js";
import { TY_SUITE } from "./testing/requirements.js";

const SAVES = 31;
const PAUSE_MS = 300;

const source = process.argv[2] ?? join(TY_SUITE, "typed_dict.md");
const spec = parseSpec(source, readFileSync(source, "utf8"));
const folder = mkdtempSync(join(tmpdir(), "mdtest-watch-"));
const lines = [...spec.lines];

const watched = new WatchedSpec(join(folder, basename(source)), lines.join("\n"));

try {
  await watched.expectStatus("Ran ");
  const times: number[] = [];
  // Each save adds a line to another section. Going upwards keeps the line numbers true.
  for (let step = SAVES - 1; step >= 0; step--) {
    const test = spec.tests[Math.floor((step * spec.tests.length) / SAVES)];
    lines.splice(test.files[0].blocks[0].fence.endLine - 1, 0, `edited_${step} = ${step}`);
    await setTimeout(PAUSE_MS);
    const start = performance.now();
    watched.save(lines.join("\n"));
    await watched.expectStatus("Ran 1 test.");
    times.push(performance.now() - start);
  }
  const at = (share: number): string =>
    times.toSorted((a, b) => a - b)[Math.round(share * (SAVES - 1))].toFixed(0);
  console.log(
    `${basename(source)}, ${SAVES} saves: median ${at(0.5)} ms, fastest ${at(0)} ms, slowest ${at(1)} ms`,
  );
} finally {
  watched.child.kill();
  rmSync(folder, { recursive: true });
}
