import { expect, test } from "vitest";
import { mdtest, scratchFolder } from "../harness/testing.js";

const WRONG = 'price: int = "ten"\n';
const check = (files, ...args) =>
  mdtest(scratchFolder(files), ["check", "--output-format=concise", ...args]);

test("diagnostics come in concise and in full form", () => {
  expect(check({ "shop.py": WRONG })).toMatchObject({
    status: 1,
    stdout:
      'shop.py:1:14: error[invalid-assignment] Object of type `Literal["ten"]` is not assignable to `int`\nFound 1 diagnostic\n',
  });
  expect(check({ "shop.py": WRONG }, "--output-format=full").stdout).toContain(
    '1 | price: int = "ten"',
  );
});

test("classes of one name are told apart by a path from the working directory", () => {
  const code = "class Box: ...\nold = Box()\nclass Box: ...\nnew: Box = old\n";
  expect(check({ "shop.py": code }).stdout).toContain("`shop.Box @ shop.py:1:7`");
});

test("flags beat the project's configuration", () => {
  const files = {
    "shop.py": WRONG,
    "pyproject.toml": '[tool.ty.rules]\ninvalid-assignment = "ignore"',
  };
  expect(check(files)).toMatchObject({ status: 0, stdout: "All checks passed!\n" });
  expect(check(files, "--warn", "invalid-assignment").status).toBe(1);
  expect(check(files, "--warn", "invalid-assignment", "--exit-zero-on-warning").status).toBe(0);
});

test("`requires-python` sets the version, and `src` is a root", () => {
  const files = {
    "pyproject.toml": '[project]\nname = "shop"\nrequires-python = ">=3.11"',
    "src/stock.py": "import sys\nMINOR = sys.version_info.minor",
    "main.py": "from typing import reveal_type\nfrom stock import MINOR\nreveal_type(MINOR)",
  };
  expect(check(files)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("`Literal[11]`"),
  });
});

test("an excluded file is checked only when it is named", () => {
  const files = {
    "old/shop.py": WRONG,
    "new.py": "",
    "ty.toml": '[src]\nexclude = ["old/shop.py"]',
  };
  expect([check(files).status, check(files, "old/shop.py").status]).toEqual([0, 1]);
});

test("a missing file or a broken configuration exits with 2", () => {
  expect(check({}, "gone.py").status).toBe(2);
  expect(check({ "ty.toml": "[rules" })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("ty.toml"),
  });
});
