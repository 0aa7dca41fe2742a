import type { Assertion } from "../assertions/find-assertions.js";
import { discrepanciesOf, type LineMatch } from "../assertions/match.js";
import { holdsIn } from "../assertions/scope.js";
import { answersTo, EMBEDDED } from "../checkers/names.js";
import type { MatchedFile } from "../run/judge.js";
import type { Judged } from "../run/run-trials.js";
import { isNotebook, markdownLine } from "../spec/model.js";
import { groupBy } from "../text.js";
import { reworded, styleOf, type Wording, wordingFor } from "./assertion-text.js";
import { noteAt, type Plan } from "./change.js";
import { LineEditor } from "./line-editor.js";

/** A line that one run finds fault with. */
interface Complaint {
  readonly run: Judged;
  readonly matched: MatchedFile;
  readonly match: LineMatch;
}

/** What one run needs of a line. Assertions are known by their place in the line's list. */
interface Wish {
  readonly run: Judged;
  /** The new text, or undefined to remove the assertion. */
  readonly rewrites: Map<number, string | undefined>;
  readonly additions: Wording[];
}

/** Adds to `plan` the comments that would make all of one section's runs pass. */
export function planAssertions(section: readonly Judged[], plan: Plan): void {
  const complaints = section.flatMap((run) =>
    run.verdict.mismatchedFiles.flatMap((matched) =>
      matched.lines
        .filter(({ unmatched, unexpected }) => unmatched.length + unexpected.length > 0)
        .map((match) => ({ run, matched, match })),
    ),
  );
  const edited = new Set<number>();
  const editors = new Map<MatchedFile, LineEditor>();
  for (const [line, own] of groupBy(complaints, ({ matched, match }) =>
    markdownLine(matched.file, match.line),
  )) {
    const [{ run, matched, match }] = own;
    const note = (message: string): void => void plan.notes.push(noteAt(run.spec, line, message));
    if (isNotebook(matched.file)) note("Assertions in a notebook are not updated.");
    else if (match.unmatched.some(({ claim }) => claim.kind === "malformed"))
      note("Mend the malformed assertion first.");
    else {
      const editor = editors.get(matched) ?? new LineEditor(run.spec, matched);
      editors.set(matched, editor);
      const runs = section.filter(({ test }) =>
        test.files.some(({ blocks }) =>
          blocks.some(({ fence }) => fence.line < line && line <= fence.endLine),
        ),
      );
      const wishes = own.map((complaint) => wishOf(complaint, note));
      const rewrites = agreedRewrites(matched.asserted.assertionsFor(match.line), wishes, runs);
      const change = editor.edit(
        match.line,
        rewrites,
        scopedAdditions(wishes, runs, matched, note),
        note,
      );
      // A line of one stack may have a diagnostic of its own. The later change waits for the next round.
      const lines = change
        ? Array.from({ length: change.edit.count }, (_, offset) => change.edit.line + offset)
        : [];
      if (!change || lines.some((each) => edited.has(each))) continue;
      for (const each of lines) edited.add(each);
      plan.changes.push({ kind: "assertion", spec: run.spec, test: run.test, line, ...change });
    }
  }
}

function wishOf(
  { run, matched: { asserted }, match }: Complaint,
  note: (message: string) => void,
): Wish {
  const present = asserted.assertionsFor(match.line);
  const style = styleOf(
    present.some(({ claim }) => claim.kind === "error") ? present : asserted.allAssertions,
  );
  const wish: Wish = { run, rewrites: new Map(), additions: [] };
  const discrepancies = discrepanciesOf(match);
  let excuses = discrepancies.filter(
    ({ assertion, diagnostic }) => !assertion && diagnostic?.revealed !== undefined,
  ).length;
  for (const { assertion, diagnostic } of discrepancies) {
    if (!assertion && diagnostic?.rule === "undefined-reveal" && excuses-- > 0) continue;
    const text =
      diagnostic && (assertion ? reworded(assertion, diagnostic) : wordingFor(diagnostic, style));
    if (diagnostic && text === undefined) note(`No comment can spell this: ${diagnostic.message}`);
    else if (typeof text === "object") wish.additions.push(text);
    else if (assertion) wish.rewrites.set(present.indexOf(assertion), text);
  }
  return wish;
}

/** An assertion on which its runs disagree is removed. The next round gives each one of its own. */
function agreedRewrites(
  present: readonly Assertion[],
  wishes: readonly Wish[],
  runs: readonly Judged[],
): Map<Assertion, string | undefined> {
  const agreed = new Map<Assertion, string | undefined>();
  present.forEach((assertion, index) => {
    const texts = wishes
      .filter(({ rewrites }) => rewrites.has(index))
      .map(({ rewrites }) => rewrites.get(index));
    const bound = runs.filter(({ checker, test }) =>
      holdsIn(assertion.scope, { checker: checker.name, environment: test.environment }),
    );
    if (texts.length > 0)
      agreed.set(
        assertion,
        texts.length === bound.length && new Set(texts).size === 1 ? texts[0] : undefined,
      );
  });
  return agreed;
}

/** New comments, each limited to the checkers and the cells of the matrix that need it. */
function scopedAdditions(
  wishes: readonly Wish[],
  runs: readonly Judged[],
  { asserted }: MatchedFile,
  note: (message: string) => void,
): string[] {
  const wanted = wishes.flatMap(({ run, additions }) => {
    const counts = new Map<string, number>();
    return additions.map((wording) => {
      const text = `${wording.keyword}: ${wording.body}`;
      counts.set(text, (counts.get(text) ?? 0) + 1);
      return { run, wording, key: `${counts.get(text)} ${text}` };
    });
  });
  const namesCheckers = asserted.allAssertions.some(({ scope }) => scope.checker !== undefined);
  return [...groupBy(wanted, ({ key }) => key).values()].flatMap((own) => {
    const { keyword, body } = own[0].wording;
    const needy = own.map(({ run }) => run);
    // Rule names belong to one checker, even if it is the only one that runs now.
    const isShared = keyword === "revealed" || !namesCheckers;
    const comments = (prefix: string, bound: readonly Judged[]): string[] | undefined =>
      conditionsFor(
        bound.filter((run) => needy.includes(run)),
        bound,
      )?.map((conditions) => `# ${prefix}${keyword}${conditions}: ${body}`);
    const shared = isShared ? comments("", runs) : undefined;
    if (shared) return shared;
    const prefixes = needy.map(({ checker: { name } }) => (name === EMBEDDED ? "ty" : name));
    return [...new Set(prefixes)].flatMap((prefix) => {
      const bound = runs.filter(({ checker }) => answersTo(checker.name, prefix));
      const embedded = bound.filter(({ checker }) => checker.name === EMBEDDED);
      const scoped = comments(`${prefix}-`, bound) ?? comments(`${EMBEDDED}-`, embedded);
      if (!scoped?.length)
        note(
          `Only ty needs \`${keyword}: ${body}\`, but \`ty-${keyword}\` speaks of the embedded checker too.`,
        );
      return scoped ?? [];
    });
  });
}

/** Conditions that pick just `needy` out of `runs`, one for each comment; undefined if none can. */
function conditionsFor(needy: readonly Judged[], runs: readonly Judged[]): string[] | undefined {
  if (needy.length === runs.length) return [""];
  const versionOf = ({ test }: Judged): string => test.environment.pythonVersion;
  const minorOf = (run: Judged): number => Number(versionOf(run).split(".")[1]);
  const spared = runs.filter((run) => !needy.includes(run));
  const ordered = needy.toSorted((a, b) => minorOf(a) - minorOf(b));
  if (needy.length === 0) return [];
  if (spared.every((run) => minorOf(run) < minorOf(ordered[0])))
    return [`(python>=${versionOf(ordered[0])})`];
  if (spared.every((run) => minorOf(run) > minorOf(ordered[ordered.length - 1])))
    return [`(python<=${versionOf(ordered[ordered.length - 1])})`];
  const version = (run: Judged): string => `python==${versionOf(run)}`;
  const platform = ({ test }: Judged): string => `platform==${test.environment.pythonPlatform}`;
  const spell = [platform, version, (run: Judged) => `${version(run)}, ${platform(run)}`].find(
    (candidate) =>
      spared.every((other) => needy.every((run) => candidate(run) !== candidate(other))),
  );
  return spell && [...new Set(needy.map((run) => `(${spell(run)})`))];
}
