import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "esbuild";

/** Slow to load and only for views on a terminal, so they stay out of the bundles. */
const VIEW_PACKAGES = ["ink", "react", "react/jsx-runtime"];

/** The checker is a bundle of its own, which the command line and the workers share. */
export function sharedChecker(): Plugin {
  const namespace = "shared-checker";
  return {
    name: namespace,
    setup(bundler) {
      bundler.onResolve({ filter: /\/checker\/index\.js$/ }, () => ({
        path: "checker",
        namespace,
      }));
      bundler.onLoad({ filter: /./, namespace }, () => ({
        contents: `module.exports = bundleHost.load("checker");`,
      }));
    },
  };
}

/**
 * Makes `await import("./view.js")` of a `.tsx` file load the view packages first. They are ES
 * modules, which a bundle cannot `require`; a module that exports `then` delays its importer.
 */
export function lazyViews(): Plugin {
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
export function lazyStringWidth(): Plugin {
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
