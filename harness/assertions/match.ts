import type { ReportedDiagnostic } from "../checkers/checker.js";
import type { Claim } from "./assertion.js";
import type { AssertedFile, Assertion } from "./find-assertions.js";

export type NormalizeType = (text: string) => string;

/** How the assertions and the diagnostics of one line pair up. */
export interface LineMatch {
  readonly line: number;
  readonly matched: ReadonlyMap<ReportedDiagnostic, Assertion>;
  readonly unmatched: readonly Assertion[];
  readonly unexpected: readonly ReportedDiagnostic[];
}

/** Each line that has an assertion or a diagnostic, in order. */
export function matchFile(
  file: AssertedFile,
  diagnostics: readonly ReportedDiagnostic[],
  normalize?: NormalizeType,
): LineMatch[] {
  const lines = new Map<number, { assertions: Assertion[]; diagnostics: ReportedDiagnostic[] }>();
  const at = (line: number): { assertions: Assertion[]; diagnostics: ReportedDiagnostic[] } => {
    const entry = lines.get(line) ?? { assertions: [], diagnostics: [] };
    lines.set(line, entry);
    return entry;
  };
  for (const assertion of file.assertions) at(assertion.targetLine).assertions.push(assertion);
  for (const found of diagnostics)
    at(file.tokenLine(found.line, found.column)).diagnostics.push(found);
  return [...lines]
    .sort(([first], [second]) => first - second)
    .map(([line, entry]) => matchLine(line, entry.assertions, entry.diagnostics, normalize));
}

export function satisfies(
  claim: Claim,
  diagnostic: ReportedDiagnostic,
  normalize: NormalizeType = (text) => text,
): boolean {
  switch (claim.kind) {
    case "revealed":
      return (
        diagnostic.revealed !== undefined &&
        withoutTodoDetail(normalize(diagnostic.revealed)) ===
          withoutTodoDetail(normalize(claim.type))
      );
    case "error":
      return (
        (claim.rule === undefined || claim.rule === diagnostic.rule) &&
        (claim.column === undefined || claim.column === diagnostic.column) &&
        (claim.text === undefined || diagnostic.message.includes(claim.text))
      );
    case "any-error":
      return isComplaint(diagnostic) && diagnostic.severity !== "info";
    case "snapshot":
      return claim.rule === undefined || claim.rule === diagnostic.rule;
    case "malformed":
      return false;
  }
}

function isComplaint({ rule, revealed }: ReportedDiagnostic): boolean {
  return revealed === undefined && rule !== "undefined-reveal";
}

function withoutTodoDetail(type: string): string {
  return type.includes("@Todo(") ? type.replace(/@Todo\((?:[^()]|\([^()]*\))*\)/g, "@Todo") : type;
}

/** A maximum bipartite matching: a line passes if any pairing works. */
function matchLine(
  line: number,
  assertions: readonly Assertion[],
  diagnostics: readonly ReportedDiagnostic[],
  normalize?: NormalizeType,
): LineMatch {
  const matched = new Map<ReportedDiagnostic, Assertion>();
  const place = (assertion: Assertion, tried: Set<ReportedDiagnostic>): boolean => {
    const fitting = diagnostics.filter(
      (found) => !tried.has(found) && satisfies(assertion.claim, found, normalize),
    );
    for (const found of fitting) tried.add(found);
    const chosen =
      fitting.find((found) => !matched.has(found)) ??
      fitting.find((found) => place(matched.get(found) as Assertion, tried));
    if (chosen) matched.set(chosen, assertion);
    return chosen !== undefined;
  };
  const unmatched = assertions.filter((assertion) => !place(assertion, new Set()));
  const wildcard = assertions.find(
    (assertion) => assertion.claim.kind === "any-error" && !unmatched.includes(assertion),
  );
  if (wildcard)
    for (const found of diagnostics)
      if (!matched.has(found) && isComplaint(found)) matched.set(found, wildcard);
  // Each `# revealed:` excuses one use of `reveal_type` without an import.
  let excuses = assertions.filter(({ claim }) => claim.kind === "revealed").length;
  const unexpected = diagnostics.filter(
    (found) => !matched.has(found) && !(found.rule === "undefined-reveal" && excuses-- > 0),
  );
  return { line, matched, unmatched, unexpected };
}

/** An unmatched assertion beside the diagnostic that it most likely meant. One may be missing. */
export interface Discrepancy {
  readonly assertion?: Assertion;
  readonly diagnostic?: ReportedDiagnostic;
}

export function discrepanciesOf({ unmatched, unexpected }: LineMatch): Discrepancy[] {
  const left = [...unexpected];
  const pairs = new Map<Assertion, ReportedDiagnostic>();
  for (const isAkin of [isSameRule, isSameKind]) {
    for (const assertion of unmatched) {
      const index = pairs.has(assertion)
        ? -1
        : left.findIndex((found) => isAkin(assertion.claim, found));
      if (index >= 0) pairs.set(assertion, left.splice(index, 1)[0]);
    }
  }
  return [
    ...unmatched.map((assertion) => ({ assertion, diagnostic: pairs.get(assertion) })),
    ...left.map((diagnostic) => ({ diagnostic })),
  ];
}

function isSameRule(claim: Claim, diagnostic: ReportedDiagnostic): boolean {
  if (claim.kind === "revealed") return diagnostic.revealed !== undefined;
  return "rule" in claim && claim.rule === diagnostic.rule;
}

function isSameKind({ kind }: Claim, diagnostic: ReportedDiagnostic): boolean {
  return (kind === "error" || kind === "snapshot") && isComplaint(diagnostic);
}
