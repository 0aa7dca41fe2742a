import * as v from "valibot";
import { readText, requireKnownVersion, validate } from "./files.js";

// Objects are loose because reports may gain fields, which merging must keep.
const CheckerInfo = v.looseObject({ name: v.string(), version: v.string() });

const Failure = v.looseObject({
  line: v.number(),
  kind: v.string(),
  message: v.string(),
  rule: v.optional(v.string()),
  source: v.optional(v.string()),
});

const SpecTest = v.looseObject({
  file: v.string(),
  line: v.number(),
  name: v.string(),
  status: v.string(),
  checker: v.optional(v.string()),
  failures: v.optional(v.array(Failure), []),
});

const SpecReport = v.looseObject({
  version: v.number(),
  checker: v.optional(CheckerInfo),
  summary: v.record(v.string(), v.unknown()),
  errors: v.optional(
    v.array(v.looseObject({ file: v.string(), line: v.number(), message: v.string() })),
    [],
  ),
  tests: v.array(SpecTest),
});

const CaseError = v.object({ line: v.number(), rule: v.string(), message: v.string() });
const COUNTS = {
  truePositives: v.number(),
  falsePositives: v.number(),
  falseNegatives: v.number(),
};

const CaseResult = v.object({
  name: v.string(),
  group: v.optional(v.string()),
  passed: v.boolean(),
  ...v.partial(v.object(COUNTS)).entries,
  differences: v.array(Failure),
  diagnostics: v.optional(v.array(CaseError), []),
});

const Score = v.object({
  checker: v.looseObject({ ...CheckerInfo.entries, stored: v.optional(v.boolean()) }),
  summary: v.object({
    files: v.number(),
    passed: v.number(),
    ...COUNTS,
    precision: v.number(),
    recall: v.number(),
  }),
  files: v.array(CaseResult),
});

const ConformanceReport = v.object({
  version: v.number(),
  ...Score.entries,
  others: v.optional(v.array(Score)),
});

export type Failure = v.InferOutput<typeof Failure>;
export type SpecReport = v.InferOutput<typeof SpecReport>;
export type CaseError = v.InferOutput<typeof CaseError>;
export type CaseResult = v.InferOutput<typeof CaseResult>;
/** One checker's results on the conformance suite. */
export type Score = v.InferOutput<typeof Score>;
export type ConformanceReport = v.InferOutput<typeof ConformanceReport>;

export type Report =
  | { readonly kind: "specs"; readonly data: SpecReport }
  | { readonly kind: "conformance"; readonly data: ConformanceReport };

export const KIND_NAMES = { specs: "spec", conformance: "conformance" } as const;

export function parseReport(place: string, json: unknown): Report {
  const notReport = new Error(
    `${place} is not an mdtest report. Write one with \`--reporter json\` on \`run\` or \`conformance\`.`,
  );
  if (!v.is(v.looseObject({ version: v.number() }), json)) throw notReport;
  requireKnownVersion(place, json.version);
  if ("tests" in json) return { kind: "specs", data: validate(place, SpecReport, json) };
  if (!("files" in json)) throw notReport;
  return { kind: "conformance", data: validate(place, ConformanceReport, json) };
}

export function readReport(path: string): Report {
  const text = readText(path);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new Error(`${path} is not a JSON report: ${(error as Error).message}`);
  }
  return parseReport(path, json);
}

/** Reads reports that must all be of one kind. */
export function readReportsOfOneKind(paths: readonly string[]): Report[] {
  const reports = paths.map(readReport);
  const odd = reports.findIndex((report) => report.kind !== reports[0].kind);
  if (odd < 0) return reports;
  throw new Error(
    `${paths[0]} is a ${KIND_NAMES[reports[0].kind]} report, but ${paths[odd]} is a ${KIND_NAMES[reports[odd].kind]} report. They must be of the same kind.`,
  );
}
