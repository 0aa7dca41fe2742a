import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { build, type BuildOptions } from "esbuild";
import { globSync } from "tinyglobby";
import { BUNDLE_END, BUNDLE_START, writeCompiledCode } from "./compiled-bundle.js";
import { lazyStringWidth, lazyViews, sharedChecker } from "./plugins.js";

const SHARED_OPTIONS = {
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  logLevel: "warning",
} satisfies BuildOptions;

/** Escapes that are added to a line shift its source map, so lines are kept short. */
const LINE_LIMIT = 200;

/** The ES modules that other programs import, by their name in `dist/`. */
export const LIBRARY_ENTRIES = { index: "index.ts", vitest: "harness/vitest/index.ts" };

/**
 * Bundles the checker, the rest of the package, and each `NAME.worker.ts`, with compiled code and
 * the scripts that start them. Gives the paths of the files that were bundled.
 */
export async function buildPrograms(root: string, dist: string): Promise<string[]> {
  const workers = globSync("{cli,conformance,harness}/**/*.worker.ts", { cwd: root });
  const loaders = Object.entries({ command: "cli/main.ts", ...LIBRARY_ENTRIES }).map(
    ([name, path]) => `${name}: () => require("./${path}")`,
  );
  const entries: [name: string, entry: BuildOptions][] = [
    ["checker", { entryPoints: ["checker/index.ts"] }],
    [
      "mdtest",
      { stdin: { contents: `module.exports = { ${loaders.join()} };`, resolveDir: root } },
    ],
    ...workers.map((path): [string, BuildOptions] => [
      basename(path, ".ts"),
      { entryPoints: [path] },
    ]),
  ];
  const names = entries.map(([name]) => name);
  const [inputs] = await Promise.all([
    Promise.all(
      entries.map(([name, entry]) => buildBundle(root, join(dist, `${name}.cjs`), entry)),
    ),
    build({
      ...SHARED_OPTIONS,
      entryPoints: [join(import.meta.dirname, "loader.ts")],
      outfile: join(dist, "loader.js"),
    }),
  ]);
  const script = `#!/usr/bin/env node
const { compileIfNeeded, load } = require("./loader.js");
compileIfNeeded(${JSON.stringify(names)});
load("mdtest").command();
`;
  writeFileSync(join(dist, "mdtest.js"), script, { mode: 0o755 });
  for (const name of workers.map((path) => basename(path, ".ts")))
    writeFileSync(join(dist, `${name}.js`), `require("./loader.js").load("${name}");\n`);
  return inputs.flat();
}

async function buildBundle(root: string, outfile: string, entry: BuildOptions): Promise<string[]> {
  const { metafile } = await build({
    ...SHARED_OPTIONS,
    ...entry,
    absWorkingDir: root,
    outfile,
    metafile: true,
    mainFields: ["module", "main"],
    minifyWhitespace: true,
    // Assigning fields in the constructor spares each new object a call of their initializer.
    tsconfigRaw: {
      compilerOptions: {
        useDefineForClassFields: false,
        jsx: "react-jsx",
        verbatimModuleSyntax: true,
      },
    },
    lineLimit: LINE_LIMIT,
    sourcemap: true,
    sourcesContent: false,
    banner: { js: BUNDLE_START },
    footer: { js: BUNDLE_END },
    define: { "import.meta.url": "bundleHost.url", "import.meta.dirname": "bundleHost.dirname" },
    supported: { "dynamic-import": false, hashbang: false },
    plugins: [sharedChecker(), lazyViews(), lazyStringWidth()],
  });
  // ASCII is read several times faster. esbuild leaves other characters in patterns and templates.
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(outfile, readFileSync(outfile, "utf8").replace(/[\u0080-\uffff]/g, escape));
  writeCompiledCode(outfile, setFlagsFromString);
  return Object.keys(metafile.inputs).map((path) => join(root, path));
}

/** Writes an ES module for each library, which passes on its exports from the bundle. */
export async function buildLibraries(root: string, dist: string): Promise<void> {
  for (const [name, path] of Object.entries(LIBRARY_ENTRIES)) {
    const { metafile } = await build({
      entryPoints: [join(root, path)],
      format: "esm",
      write: false,
      metafile: true,
    });
    const exports = Object.values(metafile.outputs)[0].exports.map((exported) =>
      exported === "default"
        ? "export default library.default;"
        : `export const ${exported} = library.${exported};`,
    );
    const lines = [
      `import { createRequire } from "node:module";`,
      `const library = createRequire(import.meta.url)("./loader.js").load("mdtest").${name}();`,
      ...exports,
    ];
    writeFileSync(join(dist, `${name}.mjs`), `${lines.join("\n")}\n`);
  }
}
