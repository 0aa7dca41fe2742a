import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { TYPESHED } from "./stubs.js";

const LICENCES_NAME = "THIRD-PARTY-LICENSES.txt";

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

/** Collects the licences of the packages that `bundledFiles` are from, and of the packed data. */
export function buildLicences(root: string, dist: string, bundledFiles: readonly string[]): void {
  const folders = new Set(bundledFiles.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []));
  folders.add(join(root, "node_modules/unicode-name"));
  const sections = new Set([...folders].map((folder) => section(titleOf(folder), folder)).sort());
  const stubs = section(
    "typeshed (the standard library's stubs, with changes)",
    join(root, TYPESHED),
  );
  const names = section("The Unicode Character Database (names)", import.meta.dirname);
  writeFileSync(join(dist, LICENCES_NAME), [stubs, names, ...sections].join("\n"));
}

function titleOf(folder: string): string {
  const manifest = readFileSync(join(folder, "package.json"), "utf8");
  const { name, version } = JSON.parse(manifest) as { name: string; version: string };
  return `${name} ${version}`;
}

function section(title: string, folder: string): string {
  const names = readdirSync(folder).filter((name) => /^(\w+-)?(licen[cs]e|notice)\b/i.test(name));
  if (names.length === 0) throw new Error(`${title} is bundled, but has no licence file`);
  const texts = names.map((name) => readFileSync(join(folder, name), "utf8").trim());
  return `${title}\n${"=".repeat(title.length)}\n\n${texts.join("\n\n")}\n`;
}
