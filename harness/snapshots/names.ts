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
