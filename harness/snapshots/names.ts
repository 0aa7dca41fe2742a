import { existsSync } from "node:fs";
import { join } from "node:path";
import type { SpecTest } from "../spec/model.js";
import { sipHash13 } from "./siphash.js";

const MAX_TITLE_LENGTH = 20;

/** The test's name with long titles cut, and a hash that keeps it unique. */
export function shortName({ name, titles }: Pick<SpecTest, "name" | "titles">): string {
  const cut = titles.map((title) =>
    Buffer.byteLength(title) > MAX_TITLE_LENGTH ? `${[...title].slice(0, MAX_TITLE_LENGTH).join("")}…` : title,
  );
  const hash = sipHash13(Buffer.concat([Buffer.from(name), Buffer.of(0xff)]));
  return `${cut.join(" - ")} (${hash.toString(16)})`;
}

export function snapshotFileName(test: Pick<SpecTest, "name" | "titles">): string {
  return `${shortName(test).replaceAll(" ", "_").replace(/[:/\\]/g, "__")}.snap`;
}

/** The name without the characters that Windows forbids. Only there is a new file given this one. */
function portableFileName(name: string): string {
  return name.replace(/[<>"|?*\p{Cc}]/gu, "_");
}

export function snapshotPath(folder: string, test: Pick<SpecTest, "name" | "titles">): string {
  const name = snapshotFileName(test);
  const portable = join(folder, portableFileName(name));
  return process.platform === "win32" || existsSync(portable) ? portable : join(folder, name);
}
