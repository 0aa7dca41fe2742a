import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { isAssignableTo, varianceOf } from "../../relations/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { originOf } from "../../types/classes.js";
import { type KnownClassName, knownInstance } from "../../types/known-classes.js";
import { annotatedInstanceOf } from "../../types/meta.js";
import type { Type } from "../../types/model.js";

const ORDINALS = ["first", "second", "third"];
const SEQUENCE = "the covariant supertype `collections.abc.Sequence`";
const MAPPING = "the supertype `collections.abc.Mapping`, which is covariant in its value type";
const COVARIANT_ALTERNATIVES: Partial<Record<KnownClassName, string>> = {
  list: SEQUENCE,
  deque: SEQUENCE,
  set: "the covariant supertype `collections.abc.Set`",
  dict: MAPPING,
  defaultdict: MAPPING,
  OrderedDict: MAPPING,
  ChainMap: MAPPING,
};

/** Advice on two common reasons why `actual` is not assignable to `expected`. */
export function addAssignabilityHints(diagnostic: Diagnostic, actual: Type, expected: Type): void {
  hintAtNumbers(diagnostic, actual, resolveAlias(expected));
  hintAtInvariance(diagnostic, resolveAlias(actual), resolveAlias(expected));
}

function hintAtNumbers(diagnostic: Diagnostic, actual: Type, expected: Type): void {
  if (expected.kind !== "instance" || originOf(expected.cls).file.moduleName !== "numbers") return;
  const complex = knownInstance("complex");
  if (complex.kind !== "instance" || !isAssignableTo(actual, annotatedInstanceOf(complex.cls)))
    return;
  diagnostic
    .info("Types from the `numbers` module aren't supported for static type checking")
    .help("Consider using a protocol instead, such as `typing.SupportsFloat`");
}

/** The assignment would hold if the class were covariant. */
function hintAtInvariance(diagnostic: Diagnostic, actual: Type, expected: Type): void {
  if (actual.kind !== "instance" || expected.kind !== "instance") return;
  const [source, target] = [actual.cls, expected.cls];
  if (
    source.kind !== "generic-alias" ||
    target.kind !== "generic-alias" ||
    source.origin !== target.origin
  )
    return;
  const { variables } = target.specialization.context;
  const blocking: number[] = [];
  for (const [at, variable] of variables.entries()) {
    const [given, wanted] = [source.specialization.types[at], target.specialization.types[at]];
    if (varianceOf(variable) !== "invariant") continue;
    if (!isAssignableTo(given, wanted)) return;
    if (!isAssignableTo(wanted, given)) blocking.push(at);
  }
  if (blocking.length === 0) return;
  const { name, known } = target.origin;
  diagnostic.info(`\`${name}\` is invariant in ${describeParameters(blocking, variables.length)}`);
  const alternative = known && COVARIANT_ALTERNATIVES[known];
  if (alternative && (alternative !== MAPPING || !blocking.includes(0)))
    diagnostic.info(`Consider using ${alternative}`);
  diagnostic.info(
    "For more information, see https://docs.astral.sh/ty/reference/typing-faq/#invariant-generics",
  );
}

function describeParameters(positions: readonly number[], count: number): string {
  if (count === 1) return "its type parameter";
  const ordinals = positions.map((at) => ORDINALS[at]);
  if ((positions.length > 1 && count > 2) || !ordinals.every(Boolean))
    return "(one of) its type parameters";
  return `its ${ordinals.join(" and ")} type parameter${positions.length > 1 ? "s" : ""}`;
}
