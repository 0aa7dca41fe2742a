export interface Finding {
  /** `file:line`. */
  readonly place: string;
  readonly severity: string;
  readonly rule: string;
  readonly message: string;
}

/** Findings are the same if they have one file, line and rule. */
export interface Differences {
  readonly shared: readonly Finding[];
  readonly added: readonly Finding[];
  readonly removed: readonly Finding[];
  /** The shared findings whose messages differ, as the old checker and the new one give them. */
  readonly changed: readonly (readonly [Finding, Finding])[];
}

/** Reads the concise output format. */
export function parseFindings(output: string): Finding[] {
  return [...output.matchAll(/^(.+?:\d+):\d+: (\w+)\[([\w-]+)\]:? (.*)$/gm)].map(
    ([, place, severity, rule, message]) => ({
      place,
      severity,
      rule,
      message,
    }),
  );
}

function byIdentity(findings: readonly Finding[]): Map<string, Finding> {
  const first = new Map<string, Finding>();
  for (const finding of findings) {
    const key = `${finding.place} ${finding.rule}`;
    if (!first.has(key)) first.set(key, finding);
  }
  return first;
}

export function differencesBetween(
  oldFindings: readonly Finding[],
  newFindings: readonly Finding[],
): Differences {
  const before = byIdentity(oldFindings);
  const after = byIdentity(newFindings);
  const only = (these: Map<string, Finding>, others: Map<string, Finding>): Finding[] =>
    [...these].flatMap(([key, finding]) => (others.has(key) ? [] : [finding]));
  const pairs = [...after].flatMap(([key, finding]) =>
    before.has(key) ? [[before.get(key)!, finding] as const] : [],
  );
  return {
    shared: pairs.map(([, finding]) => finding),
    added: only(after, before),
    removed: only(before, after),
    changed: pairs.filter(([old, finding]) => old.message !== finding.message),
  };
}

/** The share of the new checker's errors that the old one has, and of the old one's that the new one has. */
export function errorAgreement(all: readonly Differences[]): { precision: number; recall: number } {
  const errors = (kind: "shared" | "added" | "removed"): number =>
    all
      .flatMap((differences) => differences[kind])
      .filter(({ severity }) => severity !== "warning" && severity !== "info").length;
  const share = (other: number): number =>
    other === 0 ? 1 : errors("shared") / (errors("shared") + other);
  return { precision: share(errors("added")), recall: share(errors("removed")) };
}
