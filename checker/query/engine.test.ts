import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Assumption } from "./engine.js";
import { query } from "./query.js";
import { type Keyed, Layer, newId, withLayers } from "./store.js";

function inFreshStore<T>(work: () => T): T {
  return withLayers(new Layer(false), new Layer(true), work);
}

function keys(count: number): Keyed[] {
  return Array.from({ length: count }, () => ({ id: newId(true) }));
}

/** The nodes that each node can reach, itself included, as bits. */
function closure(edges: number[][]): number[] {
  const reach = edges.map((_, node) => 1 << node);
  for (let pass = 0; pass < edges.length; pass++)
    edges.forEach((next, node) => next.forEach((other) => (reach[node] |= reach[other])));
  return reach;
}

describe("queries", () => {
  it("computes a value once", () => {
    let runs = 0;
    const count = query(() => ++runs, { initial: () => 0 });
    inFreshStore(() => {
      const [key] = keys(1);
      expect([count(key), count(key)]).toEqual([1, 1]);
    });
  });

  it("reaches the least fixpoint of any graph, in any order of asking", () => {
    const SIZE = 7;
    const node = fc.nat(SIZE - 1);
    const graph = fc.array(fc.array(node, { maxLength: 3 }), { minLength: SIZE, maxLength: SIZE });
    const property = fc.property(graph, fc.array(node), (edges, order) =>
      inFreshStore(() => {
        const nodes = keys(SIZE);
        const reach: (key: Keyed) => number = query(
          (key: Keyed) => {
            const at = nodes.indexOf(key);
            return edges[at].reduce((bits, next) => bits | reach(nodes[next]), 1 << at);
          },
          { initial: () => 0 },
        );
        for (const at of order) reach(nodes[at]);
        expect(nodes.map(reach)).toEqual(closure(edges));
      }),
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("gives up on a cycle that never settles", () => {
    const grow: (key: Keyed) => number = query((key: Keyed) => grow(key) + 1, { initial: () => 0 });
    expect(inFreshStore(() => grow(keys(1)[0]))).toBeLessThan(100);
  });

  it("computes again after an exception", () => {
    let isBroken = true;
    const fragile = query(
      () => {
        if (isBroken) throw new Error("broken");
        return "mended";
      },
      { initial: () => "" },
    );
    inFreshStore(() => {
      const [key] = keys(1);
      expect(() => fragile(key)).toThrow("broken");
      isBroken = false;
      expect(fragile(key)).toBe("mended");
    });
  });
});

describe("assumptions", () => {
  it("forgets what read them, and keeps the rest", () => {
    const weather = new Assumption<string, string>();
    let unrelatedRuns = 0;
    const unrelated = query(() => ++unrelatedRuns, { initial: () => 0 });
    const read = query(() => weather.get("today"), { initial: () => undefined });
    const advice = query((key: Keyed) => `${read(key)} ${unrelated(key)}`, { initial: () => "" });
    inFreshStore(() => {
      const [key] = keys(1);
      expect(weather.during("today", "rain", () => advice(key))).toBe("rain 1");
      expect(weather.during("today", "sun", () => advice(key))).toBe("sun 1");
    });
  });
});
