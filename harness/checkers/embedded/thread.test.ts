import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../../testing.js";
import { CheckerThread } from "./thread.js";

const WORKER = `
const { parentPort } = require("node:worker_threads");
parentPort.on("message", (request) => {
  while (request === "loop");
  if (request === "throw") throw new Error("boom");
  if (request === "exit") process.exit(3);
  parentPort.postMessage({ status: "checked" });
});
parentPort.postMessage("ready");`;

test("an endless loop or a dead thread costs one job, and the rest go on", async () => {
  const thread = new CheckerThread(join(scratchFolder({ "worker.cjs": WORKER }), "worker.cjs"), 1);
  onTestFinished(() => thread.stop());
  const outcomes = await Promise.all(
    ["fine", "loop", "fine", "throw", "exit", "fine"].map(
      (request) => new Promise((finish) => thread.send({ request, finish })),
    ),
  );
  expect(outcomes.map(({ status, message }) => message ?? status)).toEqual([
    "checked",
    "The checker ran past the time limit of 1 s.",
    "checked",
    "The checker's thread died: boom",
    "The checker's thread exited with code 3.",
    "checked",
  ]);
});
