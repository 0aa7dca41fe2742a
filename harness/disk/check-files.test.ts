import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { checkFiles } from "./check-files.js";
import { checkerPath } from "./disk-file-system.js";
import { projectRequest } from "./project-request.js";
import { threadCount } from "./thread-count.js";

async function check(sources: Record<string, string>, maxThreads: number) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "mdtest-threads-")));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, text] of Object.entries(sources)) writeFileSync(join(root, name), text);
  const files = Object.keys(sources).map((name) => checkerPath(join(root, name)));
  const job = { request: projectRequest(root), format: "concise", color: false } as const;
  const checked: string[] = [];
  const onFileChecked = (path: string) => checked.push(path);
  const diagnostics = await checkFiles(job, files, { maxThreads, onFileChecked });
  expect(checked.sort()).toEqual(files.sort());
  return diagnostics.map(({ text }) => text.trim());
}

test("threads share the files, and find what one thread does", async () => {
  const padding = `# ${"-".repeat(100)}\n`.repeat(500);
  const sources = Object.fromEntries(
    Array.from({ length: 30 }, (_, at) => [`part${at}.py`, `size: str = ${at}\n${padding}`]),
  );
  const alone = await check(sources, 1);
  expect(alone).toHaveLength(30);
  expect(await check(sources, 3)).toEqual(alone);
}, 30_000);

test("a chain of definitions too deep for the main thread goes to a worker", async () => {
  const links = Array.from({ length: 4000 }, (_, at) => `link${at + 1} = link${at}\n`);
  const found = await check(
    {
      "a.py": "from chain import link4000\nend: str = link4000\n",
      "b.py": "after: str = 2\n",
      "chain.py": `link0 = 1\n${links.join("")}`,
    },
    1,
  );
  expect(found).toEqual([
    expect.stringMatching(/^a\.py:2:.*`Literal\[1\]` is not assignable/),
    expect.stringMatching(/^b\.py:1:.*`Literal\[2\]` is not assignable/),
  ]);
}, 30_000);

test.each([
  { megabytes: 0, cores: 8, limit: undefined, threads: 1 },
  { megabytes: 2, cores: 2, limit: undefined, threads: 1 },
  { megabytes: 2, cores: 8, limit: undefined, threads: 3 },
  { megabytes: 7, cores: 2, limit: undefined, threads: 2 },
  { megabytes: 100, cores: 1, limit: undefined, threads: 1 },
  { megabytes: 2, cores: 2, limit: 2, threads: 2 },
])("$megabytes MB on $cores cores, at most $limit: $threads threads", (each) => {
  expect(threadCount(each.megabytes * 1e6, each.cores, each.limit)).toBe(each.threads);
});
