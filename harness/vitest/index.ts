import { sep } from "node:path";
import { fileURLToPath } from "node:url";
import { distPath } from "../disk/package-files.js";
import { isSpecName } from "../run/find-specs.js";
import { Suite } from "../run/suite.js";
import { type PluginOptions, SpecSession } from "./session.js";
import { testModule } from "./test-module.js";

export type { PluginOptions };
/** For the modules that the plugin makes. */
export { SpecSession };

interface PluginContext {
  readonly project: { matchesTestGlob(path: string): boolean };
}

/** The parts of a Vite plugin that this one has, so that its types need no Vite. */
export interface MdtestPlugin {
  readonly name: string;
  readonly enforce: "pre";
  configureVitest(context: PluginContext): void;
  load(id: string): { code: string; map: null } | undefined;
}

/** Makes each Markdown file in Vitest's `test.include` a test file, with a test for each section. */
export default function mdtest(options: PluginOptions = {}): MdtestPlugin {
  const projects: PluginContext["project"][] = [];
  return {
    name: "mdtest",
    enforce: "pre",
    configureVitest: ({ project }) => void projects.push(project),
    load(path) {
      if (!isSpecName(path) || !projects.some((project) => project.matchesTestGlob(path)))
        return undefined;
      const spec = new Suite({ ...options, paths: [path] }).load({ path, root: process.cwd() });
      return {
        code: testModule(spec, path, runtimePath().replaceAll(sep, "/"), options),
        map: null,
      };
    },
  };
}

export { mdtest };

/** The file from which this module can be imported. */
function runtimePath(): string {
  return import.meta.url.endsWith(".ts") ? fileURLToPath(import.meta.url) : distPath("vitest.mjs");
}
