import fc from "fast-check";
import { expect, test } from "vitest";
import { readElements, readWholeDocument } from "./markdown.js";

const LINES = [
  ...[
    "",
    "",
    "",
    "Prose.",
    "`a.py`:",
    "*Bold* <b>",
    "[link]: target",
    "1. item",
    "2. ```py",
    "   ```",
    "- `a.py`:",
    "  - deep",
    "- item",
    "  more",
    "    code",
  ],
  ...[
    "# One",
    "## Two ##",
    "#",
    "#no",
    "===",
    "---",
    "> quote",
    "> # Quoted",
    "- <div>",
    "- # Listed",
  ],
  ...[
    "```py",
    "```py",
    "```",
    "```",
    "````",
    "~~~pyi",
    "~~~",
    "  ```py",
    "  ```",
    "> ```py",
    "``` `x`",
  ],
  ...["<!-- note -->", "<!-- open", "shut -->", "<div>", "</div>", "<pre>", "text </pre>", "x = 1"],
];

function attempt(read, lines) {
  try {
    return read(lines);
  } catch (error) {
    return { line: error.line, message: error.message };
  }
}

test("reading by outlines gives what reading the whole document does", () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...LINES), { minLength: 1, maxLength: 12 }), (lines) => {
      expect(attempt(readElements, lines)).toEqual(attempt(readWholeDocument, lines));
    }),
    { seed: 7, numRuns: 3000 },
  );
});
