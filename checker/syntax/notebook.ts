import { SourceFile } from "../text/source-file.js";

/** The text is not a Jupyter notebook. The message names the cause. */
export class NotebookError extends Error {}

/** Cell magics whose body is still Python. */
const PYTHON_CELL_MAGICS = new Set([
  "capture",
  "debug",
  "ipytest",
  "prun",
  "pypy",
  "python",
  "python3",
  "time",
  "timeit",
]);

/** The code cells, each ending with a line feed of its own. Throws a `NotebookError`. */
export function notebookSource(path: string, json: string): SourceFile {
  const cells: { number: number; start: number }[] = [];
  let text = "";
  for (const [index, cell] of readCells(json).entries()) {
    const code = pythonCodeOf(cell, index + 1);
    if (code === undefined) continue;
    cells.push({ number: index + 1, start: text.length });
    text += `${code}\n`;
  }
  return new SourceFile(path, text, cells);
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function readCells(json: string): unknown[] {
  let notebook: unknown;
  try {
    notebook = JSON.parse(json.replace(/^\ufeff/, ""));
  } catch (error) {
    throw new NotebookError(`The notebook is not valid JSON: ${(error as SyntaxError).message}`);
  }
  if (!isObject(notebook) || !Array.isArray(notebook.cells))
    throw new NotebookError("The notebook has no `cells` list");
  return notebook.cells;
}

function pythonCodeOf(cell: unknown, number: number): string | undefined {
  if (!isObject(cell) || typeof cell.cell_type !== "string")
    throw new NotebookError(`Cell ${number} of the notebook has no \`cell_type\``);
  if (cell.cell_type !== "code") return undefined;
  const lines: unknown[] = Array.isArray(cell.source) ? cell.source : [cell.source];
  if (!lines.every((line) => typeof line === "string")) {
    throw new NotebookError(
      `The \`source\` of cell ${number} of the notebook is neither a string nor a list of strings`,
    );
  }
  const code = lines.join("");
  const magic = /^\s*%%(\w+)/.exec(code)?.[1];
  return magic === undefined || PYTHON_CELL_MAGICS.has(magic) ? code : undefined;
}
