import { shortName } from "../snapshots/names.js";
import type { Spec, SpecTest } from "../spec/model.js";
import type { SpecFile } from "./spec-file.js";

export interface Selected {
  readonly spec: SpecFile;
  readonly test: SpecTest;
}

/** Every `count`th test, from the `index`th. Both count from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** The tests under the innermost heading that holds one of `lines`, and that match `filter`. */
export function selectTests(
  spec: Spec,
  lines: readonly number[] | undefined,
  filter: string | undefined,
): SpecTest[] {
  const sections = lines?.map((at) =>
    spec.sections.findLast(({ line, endLine }) => line <= at && at <= endLine),
  );
  return spec.tests.filter(
    (test) =>
      (!sections ||
        sections.some(
          (section) => section && section.line <= test.line && test.line <= section.endLine,
        )) &&
      (!filter ||
        test.name.includes(filter) ||
        (filter.endsWith(")") && shortName(test) === filter)),
  );
}

/** A Fisher–Yates shuffle, the same for the same seed. */
export function shuffled<T>(items: readonly T[], seed: number): T[] {
  const order = [...items];
  let state = seed >>> 0;
  for (let last = order.length - 1; last > 0; last--) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    const other = Math.floor((state / 2 ** 32) * (last + 1));
    [order[last], order[other]] = [order[other], order[last]];
  }
  return order;
}
