import { defineConfig } from "vitest/config";
import mdtest from "./harness/vitest/index.js";

export default defineConfig({
  test: {
    globalSetup: "tools/build/build-package.ts",
    projects: [
      {
        test: {
          name: "code",
          include: ["**/*.test.{ts,tsx}"],
          // Code at the nesting limit barely fits the default stack. The commands use deeper ones.
          execArgv: ["--stack-size=3000"],
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      },
      {
        plugins: [mdtest()],
        test: {
          name: "specs",
          include: ["resources/mdtest/**/*.md", "docs/{rules,tutorial}.md"],
          isolate: false,
        },
      },
    ],
  },
});
