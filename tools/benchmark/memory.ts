import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { counted } from "../../harness/text.js";
import { markdownTable } from "../markdown-table.js";
import type { Heaps } from "./heap-probe.js";
import { WatchedSpec } from "./watched-spec.js";

/** A long `--watch` on one worker. No test is ever checked twice. */
interface Session {
  readonly name: string;
  readonly saves: number;
  readonly tests: number;
  /** How many of the tests each save replaces. */
  readonly changed: number;
}

const SESSIONS: readonly Session[] = [
  { name: "50,000 tests", saves: 100, tests: 500, changed: 500 },
  { name: "1,000 reruns", saves: 1000, tests: 20, changed: 1 },
];

const SAMPLES = 20;
const PARTS = ["First quarter", "Second", "Third", "Last"];

/** Its literals and their unions mention no file, so they land in the layer that tests share. */
function section(title: number, n: number): string {
  return `## Test ${title}

\`\`\`py
from typing import Literal

class Box${n}:
    def items(self, limit: Literal[${n}, "all${n}"] | None = None) -> list[str]:
        return [str(at) + "-${n}" for at in range(${n})]

reveal_type(Box${n}().items(${n})[0].split("${n}"))  # revealed: list[str]
\`\`\`
`;
}

function specText({ tests, changed }: Session, save: number): string {
  const numberOf = (at: number): number => (at < changed ? save * tests + at : at);
  return Array.from({ length: tests }, (_, at) => section(at, numberOf(at))).join("\n");
}

async function sampleHeaps(session: Session, scratch: string, probe: string): Promise<Heaps[]> {
  const folder = join(scratch, session.name);
  mkdirSync(folder);
  const watched = new WatchedSpec(join(folder, "spec.md"), specText(session, 0), ["--jobs", "1"], {
    NODE_OPTIONS: `--expose-gc --require ${JSON.stringify(probe)}`,
  });
  const samples: Heaps[] = [];
  try {
    await watched.expectStatus("Ran ");
    for (let save = 1; save <= session.saves; save++) {
      watched.save(specText(session, save));
      await watched.expectStatus(
        `Ran ${counted(session.changed, "test")}. In all: ${session.tests} passed.`,
      );
      if (save % (session.saves / SAMPLES) !== 0) continue;
      watched.child.send("measure");
      samples.push(((await once(watched.child, "message")) as [Heaps])[0]);
    }
  } finally {
    watched.child.kill();
  }
  return samples;
}

/** The most memory in each part of a session: live heaps after a collection, and the whole process. */
export async function memoryTable(scratch: string, filter: string): Promise<string> {
  const probe = join(scratch, "heap-probe.cjs");
  const entryPoints = [join(import.meta.dirname, "heap-probe.ts")];
  buildSync({ entryPoints, outfile: probe, format: "cjs", platform: "node" });
  const rows: string[][] = [];
  for (const session of SESSIONS.filter(({ name }) => name.includes(filter))) {
    const samples = await sampleHeaps(session, scratch, probe);
    const size = SAMPLES / PARTS.length;
    const peaks = (figure: keyof Heaps): string[] =>
      PARTS.map((_, part) => {
        const bytes = samples.slice(part * size, (part + 1) * size).map((heaps) => heaps[figure]);
        return (Math.max(...bytes) / 2 ** 20).toFixed(1);
      });
    rows.push(
      [session.name, "worker's heap", ...peaks("worker")],
      ["", "main thread's heap", ...peaks("main")],
      ["", "whole process", ...peaks("resident")],
    );
  }
  return markdownTable(["Over", "Most MiB of the", ...PARTS], rows);
}
