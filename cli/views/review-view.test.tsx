import { render } from "ink-testing-library";
import { expect, onTestFinished, test, vi } from "vitest";
import { NO_COLORS } from "../../harness/report/colors.js";
import { withRunner } from "../../harness/run/runner.js";
import { fence, scratchFolder, section } from "../../harness/testing.js";
import { planChanges } from "../../harness/update/update.js";
import { editorCommand } from "../review/editor.js";
import { EVERYTHING } from "../review/interact.js";
import { changesDecided, startReview } from "../review/state.js";
import { ProgressView } from "./progress-view.js";
import { ReviewView } from "./review-view.js";

const SPEC = [
  `# One\n\nSome prose.\n\n${fence("py", "reveal_type([1])  # revealed: list[str]")}`,
  section("Two", "oops  # snapshot") +
    fence("snapshot", ...Array.from({ length: 40 }, (_, n) => `old ${n}`)),
  section("Three", "reveal_type({1})  # revealed: set[str]"),
].join("\n");

async function open() {
  const changes = await withRunner({ cwd: scratchFolder({ "a.md": SPEC }) }, async (runner) => {
    const judged = await runner.run(runner.suite.select().selected);
    return planChanges(runner.suite, judged, EVERYTHING).changes;
  });
  const onExit = vi.fn();
  const view = render(
    <ReviewView initial={{ review: startReview(changes) }} colors={NO_COLORS} onExit={onExit} />,
  );
  onTestFinished(view.unmount);
  const shows = (pattern) => vi.waitFor(() => expect(view.lastFrame()).toMatch(pattern), 10_000);
  return {
    frame: view.lastFrame,
    async type(keys, pattern) {
      view.stdin.write(keys);
      await shows(pattern);
    },
    async leave(keys) {
      view.stdin.write(keys);
      await vi.waitFor(() => expect(onExit).toHaveBeenCalled(), 10_000);
      const [{ exit, review }] = onExit.mock.calls[0];
      return [exit, ...changesDecided(review, "accept").map(({ test }) => test.titles.at(-1))];
    },
  };
}

test("an item shows its test, prose and diff, in either view", async () => {
  const review = await open();
  expect(review.frame()).toMatch(
    /1\/3 assertion {2}a.md:6\na.md - One\n[^]*Some prose[^]*\n- .*list\[str\]\s*\n\+ .*list\[int\]/,
  );
  await review.type("d", /- .*list\[str\] +│ \+ .*list\[int\]/);
  await review.type("?", /undo the last decision/);
});

test("a long diff scrolls", async () => {
  const review = await open();
  await review.type("s", /2\/3 inline snapshot/);
  expect(review.frame()).not.toContain("old 39");
  await review.type("\x1b[B", /↑ 1 more line/);
  await review.type("    ", /old 39/);
});

test.each([
  ["araq", ["write", "One", "Three"]],
  ["aq", ["write", "One"]],
  ["aauurA\r", ["write", "Two", "Three"]],
  ["aRq", ["write", "One"]],
  ["ASuq", ["write"]],
  ["gq", ["write", "One", "Three"]],
  ["ae", ["edit", "One"]],
  ["\x03", ["abort"]],
])("the keys %j give %j", async (keys, outcome) => {
  expect(await (await open()).leave(keys)).toEqual(outcome);
});

test("the editor gets its own arguments, then the place", () => {
  expect(editorCommand("vim", "/a b.md", 3)).toEqual(["vim", "+3", "/a b.md"]);
  expect(editorCommand('"/my apps/code" --wait', "/a.md", 3)).toEqual([
    "/my apps/code",
    "--wait",
    "--goto",
    "/a.md:3",
  ]);
});

test("progress shows its counts", () => {
  const { lastFrame } = render(
    <ProgressView total={4} done={2} failed={1} file="a.md" colors={NO_COLORS} />,
  );
  expect(lastFrame()).toMatch(/^█{12}░{12} 2\/4 {2}1 failed +a.md$/);
});
