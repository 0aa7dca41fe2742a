import type { CheckOutcome, CheckRequest } from "../checkers/checker.js";

/** Several times the largest suite. A watch deletes what it knows to be out of date. */
const MAX_ENTRIES = 20_000;

/** What checkers have answered. A crash is not kept: it may have been a slow moment. */
export class OutcomeCache {
  private readonly outcomes = new Map<string, CheckOutcome>();

  get(checker: string, request: CheckRequest): CheckOutcome | undefined {
    return this.outcomes.get(JSON.stringify([checker, request]));
  }

  set(checker: string, request: CheckRequest, outcome: CheckOutcome): void {
    if (this.outcomes.size >= MAX_ENTRIES) this.clear();
    if (outcome.status !== "crashed")
      this.outcomes.set(JSON.stringify([checker, request]), outcome);
  }

  delete(checker: string, request: CheckRequest): void {
    this.outcomes.delete(JSON.stringify([checker, request]));
  }

  clear(): void {
    this.outcomes.clear();
  }
}
