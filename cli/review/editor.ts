import { spawnSync } from "node:child_process";
import { basename } from "node:path";
import { describeSystemError } from "../../harness/disk/disk-file-system.js";

/** The words of `$EDITOR`, then the place in the form that this editor takes. No shell is involved. */
export function editorCommand(editor: string, path: string, line: number): string[] {
  const words =
    editor.match(/"[^"]*"|'[^']*'|\S+/g)?.map((word) => word.replace(/^(["'])(.*)\1$/, "$2")) ?? [];
  const name = basename(words[0] ?? "");
  if (/^(code|codium|cursor)\b/.test(name)) return [...words, "--goto", `${path}:${line}`];
  return /^(subl|zed|hx)\b/.test(name)
    ? [...words, `${path}:${line}`]
    : [...words, `+${line}`, path];
}

export function openEditor(path: string, line: number): void {
  const editor = process.env.EDITOR?.trim() || process.env.VISUAL?.trim();
  if (!editor) throw new Error("Set EDITOR to the editor that you use.");
  const [program, ...args] = editorCommand(editor, path, line);
  const { error } = spawnSync(program, args, { stdio: "inherit" });
  if (error) throw new Error(`Cannot start ${program}: ${describeSystemError(error)}.`);
}
