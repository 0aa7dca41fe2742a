import { buildPackage, DIST, ROOT } from "./build/build-package.js";
import { buildDeclarations } from "./build/declarations.js";

await buildPackage();
if (process.argv.includes("--declarations")) buildDeclarations(ROOT, DIST);
