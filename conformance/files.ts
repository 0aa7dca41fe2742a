import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { parse as parseToml } from "toml";
import * as v from "valibot";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return CAUSES[code ?? ""] ?? message;
}

/** PowerShell's `>` writes UTF-16, so reports may come in it. */
export function readText(path: string): string {
  try {
    const bytes = readFileSync(path);
    const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8";
    return new TextDecoder(encoding).decode(bytes);
  } catch (error) {
    throw new Error(`Cannot read ${path}: ${causeOf(error)}.`);
  }
}

/** Replaces a file whole or not at all. */
export function writeText(path: string, text: string): void {
  const target = existsSync(path) ? realpathSync(path) : path;
  const draft = `${target}.${process.pid}.tmp`;
  try {
    if (existsSync(target) && !statSync(target).isFile()) return writeFileSync(target, text);
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(draft, text);
    renameSync(draft, target);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw new Error(`Cannot write ${path}: ${causeOf(error)}.`);
  }
}

export function validate<T>(place: string, schema: v.GenericSchema<unknown, T>, data: unknown): T {
  const result = v.safeParse(schema, data, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new Error(`${place}: \`${v.getDotPath(issue) ?? "."}\` is malformed: ${issue.message}.`);
}

export function readToml<T>(path: string, schema: v.GenericSchema<unknown, T>): T {
  const text = readText(path);
  let data: unknown;
  try {
    data = parseToml(text);
  } catch (error) {
    throw new Error(`${path} is not valid TOML: ${causeOf(error)}`);
  }
  return validate(path, schema, data);
}

export const FORMAT_VERSION = 1;

export function requireKnownVersion(place: string, version: number): void {
  if (version === FORMAT_VERSION) return;
  const advice =
    version > FORMAT_VERSION ? " It comes from a newer mdtest: upgrade to read it." : "";
  throw new Error(
    `${place} has format version ${version}, and this mdtest reads version ${FORMAT_VERSION}.${advice}`,
  );
}

/** An order that does not depend on the locale. */
export function byCodeUnit(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
