import { describe, expect, it } from "vitest";
import { scratchFolder, section } from "../../harness/testing.js";
import { Corpus } from "./corpus.js";
import { shrink } from "./mutate.js";
import { inputFor, TARGET_NAMES, TARGETS } from "./targets.js";
import { type Failure, runBatch } from "./watchdog.js";

const corpus = new Corpus(["resources/mdtest"]);

describe("damaged copies of our specs", () => {
  it.each(TARGET_NAMES)("meet no fault in the target %s", (name) => {
    for (let index = 0; index < 300; index++) {
      const input = inputFor(name, corpus, 1, index);
      expect(() => TARGETS[name].run(input), `input ${index}:\n${input.text}`).not.toThrow();
    }
  });
});

describe("the fuzzer", () => {
  it("makes the same input from the same seed, and others from others", () => {
    const small = new Corpus([
      scratchFolder({ "a.md": section("A", "a = 1", "b = [a]", "c = b") }),
    ]);
    const texts = (seed) =>
      Array.from({ length: 20 }, (_, at) => inputFor("parser", small, seed, at).text);
    expect(texts(1)).toEqual(texts(1));
    expect(texts(1)).not.toEqual(texts(2));
    expect(new Set(texts(1)).size).toBeGreaterThan(10);
  });

  it("shrinks an input to what fails", () => {
    expect(shrink("a = 1\nb = f(bad)\nc = 3\n", (text) => text.includes("(bad"))).toBe("(bad");
  });

  it("reports inputs that hang or kill the worker, and goes on", async () => {
    const folder = scratchFolder({
      "worker.mjs": `import { parentPort, workerData } from "node:worker_threads";
        for (let index = workerData.from; index < workerData.to; index++) {
          parentPort.postMessage({ kind: "started", index, input: { text: "" } });
          while (index === 1);
          if (index === 3) throw new Error("lost");
        }`,
    });
    const failures: Failure[] = [];
    const batch = { target: "parser", roots: [], seed: 1, from: 0, to: 5 } as const;
    await runBatch(`${folder}/worker.mjs`, batch, 1, (failure) => failures.push(failure));
    expect(failures.map(({ index, cause }) => [index, cause])).toEqual([
      [1, "No result after 1 s"],
      [3, "Error: lost"],
    ]);
  });
});
