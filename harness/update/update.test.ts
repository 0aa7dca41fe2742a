import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { isSuccess } from "../run/results.js";
import { withRunner } from "../run/runner.js";
import { encodeText } from "../spec/encoding.js";
import { fence, filesIn, scratchFolder, section } from "../testing.js";
import { updateSpecs } from "./update.js";

vi.mock("node:fs", { spy: true });

function update(cwd, meanwhile = () => {}) {
  return withRunner({ cwd }, async (runner) => {
    const first = await runner.run(runner.suite.select().selected);
    meanwhile();
    const updated = await updateSpecs(runner, first, { assertions: true, snapshots: true });
    return { ...updated, passes: isSuccess(runner.report(updated.judged, [])) };
  });
}

async function updated(text) {
  const cwd = scratchFolder({ "a.md": text });
  expect(await update(cwd)).toMatchObject({ passes: true, notes: [] });
  expect((await update(cwd)).written).toEqual([]);
  return filesIn(cwd)["a.md"];
}

const UNRESOLVED = "# error: [unresolved-reference]";

describe("assertions", () => {
  test.each([
    [
      "are added",
      ["reveal_type(1)", "oops"],
      ["reveal_type(1)  # revealed: Literal[1]", `oops  ${UNRESOLVED}`],
    ],
    [
      "are stacked when there are several",
      ["if True:", "    a + b"],
      ["if True:", `    ${UNRESOLVED}`, `    ${UNRESOLVED}`, "    a + b"],
    ],
    ["go before other comments", ["oops  # why"], [`oops  ${UNRESOLVED}  # why`]],
    [
      "are removed",
      ["# error: [x]", "1 # error: [y]  # why", "2  # revealed: int"],
      ["1 # why", "2"],
    ],
    [
      "keep their column and text",
      ['oops # error: 9 [x] "old"'],
      ['oops # error: 1 [unresolved-reference] "Name `oops` used when not defined"'],
    ],
    ["keep a text that still fits", ['oops  # error: [x] "used"'], [`oops  ${UNRESOLVED} "used"`]],
    ["follow the stacked style", [UNRESOLVED, "a", "b"], [UNRESOLVED, "a", UNRESOLVED, "b"]],
    ["stay out of strings", ['a + """', '"""'], [UNRESOLVED, 'a + """', '"""']],
    ["stay clear of backslashes", ["a + \\", "  b"], [UNRESOLVED, "a + \\", `  b  ${UNRESOLVED}`]],
    [
      "leave those of other checkers",
      ["# mypy-error: [name-defined]", "a"],
      ["# mypy-error: [name-defined]", "# ty-error: [unresolved-reference]", "a"],
    ],
  ])("%s", async (_, before, after) => {
    expect(await updated(section("A", ...before))).toBe(section("A", ...after));
  });

  test("are limited to the cells of a matrix that need them", async () => {
    const head = `# A\n${fence("toml", "[matrix]", 'python-version = ["3.10", "3.11", "3.12"]')}`;
    expect(await updated(head + fence("py", `ExceptionGroup  ${UNRESOLVED}`))).toBe(
      head + fence("py", "ExceptionGroup  # error(python<=3.10): [unresolved-reference]"),
    );
  });

  test("that have no place are reported", async () => {
    const text = section("A", "1 + \\", "  a + \\", "  2");
    const cwd = scratchFolder({ "a.md": text });
    expect((await update(cwd)).notes).toEqual([
      expect.stringMatching(/^a.md:5: There is no place/),
    ]);
    expect(filesIn(cwd)).toEqual({ "a.md": text });
  });
});

describe("snapshots", () => {
  test("show the lines as they are after new assertions", async () => {
    expect(await updated(section("A", "a + b", "c  # snapshot"))).toContain(
      "```\n\n```snapshot\nerror[unresolved-reference]: Name `c` used when not defined\n --> src/mdtest_snippet.py:4:1",
    );
  });

  test("go when nothing feeds them", async () => {
    expect(await updated(`${section("A", "1")}\n${fence("snapshot", "old")}\nProse.`)).toBe(
      `${section("A", "1")}\nProse.`,
    );
  });

  test("get a fence that is longer than their backticks", async () => {
    expect(
      await updated(`${section("A", 'a + "```"  # snapshot')}${fence("snapshot", "old")}`),
    ).toMatch(/\n````snapshot\n[^]*\n````\n$/);
  });

  test("stay in their quote", async () => {
    expect(
      (await updated("> ```py\n> a  # snapshot\n> b\n> ```"))
        .split("\n")
        .filter((line) => !line.startsWith(">")),
    ).toEqual([]);
  });

  test("follow a renamed heading", async () => {
    const spec = (title) =>
      `# ${title}\n<!-- snapshot-diagnostics -->\n${fence("py", `a  ${UNRESOLVED}`)}`;
    const cwd = scratchFolder({ "a.md": spec("Old") });
    const [{ path }] = (await update(cwd)).written;
    fs.writeFileSync(join(cwd, "a.md"), spec("New"));
    expect(await update(cwd)).toMatchObject({ passes: true, written: [{ renamedFrom: path }] });
    expect(fs.readdirSync(join(cwd, "snapshots"))).toEqual([expect.stringMatching(/^a.md_-_New_/)]);
  });

  test("are left alone by a crash", async () => {
    const text = `${fence("toml", "[environment]", 'python = "/nowhere"')}${fence("py", "1")}${fence("snapshot", "old")}`;
    expect(await update(scratchFolder({ "a.md": text }))).toMatchObject({
      passes: false,
      written: [],
    });
  });
});

describe("a write", () => {
  const [before, after] = [section("É", "a"), section("É", `a  ${UNRESOLVED}`)];

  test.each(["utf-8-bom", "utf-16le", "utf-16be"])(
    "keeps %s, mixed line ends, the mode and a link",
    async (encoding) => {
      const bytes = (text) =>
        encodeText({ text: text.trimEnd().replace(/\n(?!\n)/g, "\r\n"), encoding });
      const cwd = scratchFolder({ "real.txt": bytes(before) });
      fs.chmodSync(join(cwd, "real.txt"), 0o640);
      fs.symlinkSync("real.txt", join(cwd, "a.md"));
      await update(cwd);
      expect(fs.readFileSync(join(cwd, "real.txt"))).toEqual(bytes(after));
      expect(fs.statSync(join(cwd, "real.txt")).mode & 0o777).toBe(0o640);
      expect(fs.readlinkSync(join(cwd, "a.md"))).toBe("real.txt");
    },
  );

  test("leaves a spec that has changed meanwhile", async () => {
    const cwd = scratchFolder({ "a.md": before });
    const { problems } = await update(cwd, () => fs.appendFileSync(join(cwd, "a.md"), "More."));
    expect([...problems.values()]).toEqual([expect.stringContaining("changed since it was read")]);
    expect(filesIn(cwd)).toEqual({ "a.md": `${before}More.` });
  });

  test("to a full disk leaves the old file whole", async () => {
    const cwd = scratchFolder({ "a.md": before });
    const { problems } = await update(cwd, () =>
      vi.mocked(fs.writeFileSync).mockImplementationOnce(() => {
        throw Object.assign(new Error("ENOSPC"), { errno: -28 });
      }),
    );
    expect([...problems.values()]).toEqual(["No space left on device"]);
    expect(filesIn(cwd)).toEqual({ "a.md": before });
  });
});
