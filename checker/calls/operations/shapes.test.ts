import { describe, expect, it } from "vitest";
import { sliceList } from "./shapes.js";

const _ = undefined;

describe("sliceList", () => {
  it.each([
    [_, _, _, "python"],
    [1, -1, _, "ytho"],
    [-99, 99, 2, "pto"],
    [_, _, -1, "nohtyp"],
    [99, 1, -2, "nh"],
    [-2, -99, -1, "ohtyp"],
    [4, 2, _, ""],
    [2, 4, -1, ""],
  ])("takes [%s:%s:%s] as Python does", (start, stop, step, expected) => {
    expect(sliceList([..."python"], { start, stop, step }).join("")).toBe(expected);
  });
});
