import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { globSync } from "tinyglobby";
import { BUNDLE_END, BUNDLE_START, compileBundle } from "./compiled-bundle.js";

const SHARED_OPTIONS = {
  bundle: true,
  platform: "node",
  target: "node20",
  logLevel: "warning",
} satisfies BuildOptions;

/** Slow to load and only for views on a terminal, so they stay out of the bundles. */
const VIEW_PACKAGES = ["ink", "react", "react/jsx-runtime"];

/** Escapes that are added to a line shift its source map, so lines are kept short. */
const LINE_LIMIT = 200;

/** The ES modules that other programs import, by their name in `dist/`. */
const LIBRARY_ENTRIES = { index: "index.ts", vitest: "harness/vitest/index.ts" };

/** The command line and each `NAME.worker.ts`: a launcher, a bundle and its compiled code for each. */
export async function buildPrograms(root: string, dist: string): Promise<void> {
  const workers = globSync("{cli,conformance,harness}/**/*.worker.ts", { cwd: root });
  const entries = existingEntries(root, {
    mdtest: "cli/main.ts",
    ...Object.fromEntries(workers.map((path) => [basename(path, ".ts"), path])),
  });
  const names = Object.keys(entries);
  await Promise.all([
    build({
      ...SHARED_OPTIONS,
      absWorkingDir: root,
      entryPoints: entries,
      outdir: dist,
      outExtension: { ".js": ".cjs" },
      format: "cjs",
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
      plugins: [lazyViews(), lazyStringWidth()],
    }),
    ...names.map((name) =>
      build({
        ...SHARED_OPTIONS,
        entryPoints: [join(import.meta.dirname, "launcher.ts")],
        outfile: join(dist, `${name}.js`),
        format: "cjs",
        banner: { js: "#!/usr/bin/env node" },
        define: { BUNDLE_FILE: JSON.stringify(`${name}.cjs`) },
      }),
    ),
  ]);
  for (const name of names) writeCompiledCode(join(dist, `${name}.cjs`));
}

export async function buildLibraries(root: string, dist: string): Promise<void> {
  await build({
    ...SHARED_OPTIONS,
    absWorkingDir: root,
    entryPoints: existingEntries(root, LIBRARY_ENTRIES),
    outdir: dist,
    outExtension: { ".js": ".mjs" },
    format: "esm",
    splitting: true,
    packages: "external",
  });
}

function existingEntries(root: string, entries: Record<string, string>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(entries).filter(([, path]) => existsSync(join(root, path))),
  );
}

/** Compiles every function now, rather than on its first call in each run. */
function writeCompiledCode(path: string): void {
  // ASCII is read several times faster. esbuild leaves other characters in patterns and templates.
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const text = readFileSync(path, "utf8").replace(/[\u0080-\uffff]/g, escape);
  writeFileSync(path, text);
  setFlagsFromString("--no-lazy");
  const script = compileBundle(path, text);
  // V8 accepts compiled code only under the flags that it was saved with.
  setFlagsFromString("--lazy");
  writeFileSync(`${path}.v8`, script.createCachedData());
}

/**
 * Makes `await import("./view.js")` of a `.tsx` file load the view packages first. They are ES
 * modules, which a bundle cannot `require`; a module that exports `then` delays its importer.
 */
function lazyViews(): Plugin {
  const namespace = "lazy-view";
  return {
    name: namespace,
    setup(bundler) {
      bundler.onResolve({ filter: /^(ink|react)(\/|$)/ }, ({ path, kind, importer }) => {
        if (kind === "dynamic-import") return { path, namespace };
        if (importer.endsWith(".tsx")) return { path, external: true };
        return { errors: [{ text: `Import ${path} from a .tsx file, or with import()` }] };
      });
      bundler.onResolve(
        { filter: /^\..*\.js$/, namespace: "file" },
        ({ path, kind, importer, resolveDir }) => {
          const view = join(resolveDir, path.replace(/\.js$/, ".tsx"));
          if (importer.endsWith(".tsx") || !existsSync(view)) return undefined;
          if (kind === "dynamic-import") return { path: view, namespace };
          return {
            errors: [
              { text: `Load the view ${path} with import(), so that Ink loads only when shown` },
            ],
          };
        },
      );
      bundler.onLoad({ filter: /./, namespace }, ({ path }) => {
        const target = JSON.stringify(path);
        const loaded = VIEW_PACKAGES.includes(path)
          ? `bundleHost.importPackage(${target})`
          : `Promise.all(${JSON.stringify(VIEW_PACKAGES)}.map(bundleHost.importPackage)).then(() => import(${target}))`;
        return {
          contents: `export function then(resolve, reject) { ${loaded}.then(resolve, reject); }`,
          resolveDir: import.meta.dirname,
        };
      });
    },
  };
}

/** `string-width` takes 35 ms to load, and plain ASCII does not need it. */
function lazyStringWidth(): Plugin {
  const namespace = "lazy-string-width";
  const contents = `const load = () => require("string-width").default;
    export default (text) => (/^[ -~]*$/.test(text) ? text.length : load()(text));`;
  return {
    name: namespace,
    setup(bundler) {
      bundler.onResolve({ filter: /^string-width$/, namespace: "file" }, ({ path }) => ({
        path,
        namespace,
      }));
      bundler.onLoad({ filter: /./, namespace }, () => ({
        contents,
        resolveDir: import.meta.dirname,
      }));
    },
  };
}
