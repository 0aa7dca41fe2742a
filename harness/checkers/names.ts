export const EMBEDDED = "embedded";

export const BUILT_IN_CHECKERS: readonly string[] = [
  EMBEDDED,
  "ty",
  "pyright",
  "mypy",
  "pyrefly",
  "zuban",
];

/** Whether a spec means this checker by `name`. The embedded one has ty's rules, so it answers to `ty`. */
export function answersTo(checker: string, name: string): boolean {
  return name === checker || (name === "ty" && checker === EMBEDDED);
}
