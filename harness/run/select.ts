import { shortName } from "../snapshots/names.js";
import type { Spec, SpecTest } from "../spec/model.js";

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
