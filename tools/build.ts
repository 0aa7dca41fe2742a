import { buildDeclarations, buildPackage } from "./build/build-package.js";

await buildPackage();
if (process.argv.includes("--declarations")) buildDeclarations();
