import type { Diagnostic, Severity } from "./diagnostic.js";

export const SEVERITY_RANK: Record<Severity, number> = { fatal: 0, error: 1, warning: 2, info: 3 };

/** By code unit, so that the order does not depend on the locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

export function compareDiagnostics(a: Diagnostic, b: Diagnostic): number {
  return (
    compareText(a.span.file.path, b.span.file.path) ||
    a.span.start - b.span.start ||
    SEVERITY_RANK[a.severity] - SEVERITY_RANK[b.severity] ||
    compareText(a.id, b.id) ||
    compareText(a.conciseMessage, b.conciseMessage)
  );
}
