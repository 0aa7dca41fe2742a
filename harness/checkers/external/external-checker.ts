import { mkdir, mkdtemp } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import type {
  Checker,
  CheckerOptions,
  OnOutcome,
  CheckOutcome,
  CheckRequest,
  ReportedDiagnostic,
} from "../checker.js";
import { type Adapter, garbled, type Session, Unsupported } from "./adapter.js";
import { locateCommand } from "./locate.js";
import { exitError, type ProcessResult, ProgramError, runProgram } from "./process.js";
import { Sandbox, withTemporaryFolder } from "./sandbox.js";

/** Variables through which the user's shell would add search paths or change the output. */
const HIDDEN_VARIABLES =
  /^(PYTHONPATH|MYPYPATH|VIRTUAL_ENV|CONDA_PREFIX|CI_PROJECT_DIR|GITHUB_ACTIONS|TY_CONFIG_FILE|TY_UV|(MYPY_|CLI)?(FORCE_COLOR|COLOR_FORCE))$/;
/** A whole folder, or a checker's first start, may take far longer than one test. */
const MIN_DIRECTORY_TIMEOUT_SECONDS = 600;
const VERSION_TIMEOUT_SECONDS = 60;

function checkerEnvironment(): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([name]) => !HIDDEN_VARIABLES.test(name));
  return { ...Object.fromEntries(kept), NO_COLOR: "1", PYTHONUTF8: "1" };
}

function characterColumn(unit: Adapter["columnUnit"], line: string, column: number): number {
  if (unit === "character") return column;
  const before =
    unit === "utf-16"
      ? line.slice(0, column - 1)
      : Buffer.from(line).toString("utf8", 0, column - 1);
  return [...before].length + 1;
}

/** pyright prints a Windows drive in lower case. */
function withCapitalDrive(path: string): string {
  return /^[a-z]:/.test(path) ? path[0].toUpperCase() + path.slice(1) : path;
}

/** The diagnostics of a test's checked files, in the test's own paths. */
function diagnosticsOf(
  adapter: Adapter,
  test: Sandbox,
  all: readonly ReportedDiagnostic[],
): ReportedDiagnostic[] {
  const files = test.checkedFiles.toSorted((a, b) => (a.path < b.path ? -1 : 1));
  return files.flatMap(({ path, text }) => {
    const realPath = withCapitalDrive(test.realPath(path));
    const lines = text.split(/\r\n|\r|\n/);
    return all
      .filter((found) => withCapitalDrive(found.path) === realPath)
      .map((found) => ({
        ...found,
        path,
        column: characterColumn(adapter.columnUnit, lines[found.line - 1] ?? "", found.column),
        message: found.message.replaceAll(test.root, ""),
      }))
      .sort((a, b) => a.line - b.line || a.column - b.column);
  });
}

/** Failures of the program, and of writing a test's files, are that test's crash. Others are bugs. */
function isTestFailure(error: unknown): error is Error {
  return error instanceof ProgramError || (error instanceof Error && "code" in error);
}

/** A checker that is a program of its own, run on copies of each test's files. */
export class ExternalChecker implements Checker {
  readonly name: string;
  readonly normalizeType?: (text: string) => string;

  constructor(
    private readonly adapter: Adapter,
    private readonly options: CheckerOptions,
  ) {
    this.name = adapter.name;
    this.normalizeType = adapter.normalizeType;
  }

  async version(): Promise<string> {
    const result = await this.withSession(VERSION_TIMEOUT_SECONDS, (session, folder) =>
      session.query(folder, ["--version"]),
    );
    if (result.exitCode !== 0) throw exitError(this.name, result);
    const version = /\d+\.\d+[\w.+-]*/.exec(result.stdout);
    if (!version) throw garbled(this.name, result.stdout);
    return version[0];
  }

  async check(requests: readonly CheckRequest[], onOutcome?: OnOutcome): Promise<CheckOutcome[]> {
    const outcomes = new Array<CheckOutcome>(requests.length);
    const groups = new Map<string, number[][]>();
    requests.forEach((request, index) => {
      const reason = this.adapter.unsupported(request);
      if (reason) outcomes[index] = { status: "skipped", reason };
      else if (!request.files.some((file) => file.checked)) {
        outcomes[index] = { status: "checked", diagnostics: [] };
      } else {
        const key = JSON.stringify([request.environment, request.libraryPaths]);
        const batches = groups.get(key) ?? [[]];
        groups.set(key, batches);
        if (batches[batches.length - 1].length === this.adapter.batchSize) batches.push([]);
        batches[batches.length - 1].push(index);
      }
    });
    const queue = [...groups.values()].flat().reverse();
    await this.withSession(this.options.timeoutSeconds, async (session, folder) => {
      const work = async (): Promise<void> => {
        for (let batch = queue.pop(); batch; batch = queue.pop()) {
          const tests = batch.map((index) => requests[index]);
          const results = await this.checkBatch(session, folder, tests);
          batch.forEach((index, position) => {
            outcomes[index] = results[position];
            onOutcome?.(index, results[position]);
          });
        }
      };
      await Promise.all(Array.from({ length: this.options.jobs ?? availableParallelism() }, work));
    });
    return outcomes;
  }

  checkDirectory(directory: string, files: readonly string[]): Promise<ReportedDiagnostic[]> {
    const limit = Math.max(this.options.timeoutSeconds, MIN_DIRECTORY_TIMEOUT_SECONDS);
    const paths = files.map((file) => resolve(directory, file));
    return this.withSession(limit, (session, folder) =>
      this.adapter.checkDirectory(session, folder, resolve(directory), paths),
    );
  }

  private async checkBatch(
    session: Session,
    parent: string,
    requests: readonly CheckRequest[],
  ): Promise<CheckOutcome[]> {
    try {
      return await withTemporaryFolder(async (folder) => {
        const tests = requests.map((request, n) => new Sandbox(join(folder, `test-${n}`), request));
        for (const test of tests) await test.write();
        const found = await this.adapter.check(session, folder, tests);
        return tests.map((test) => ({
          status: "checked",
          diagnostics: diagnosticsOf(this.adapter, test, found),
        }));
      }, parent);
    } catch (error) {
      if (error instanceof Unsupported) {
        return requests.map(() => ({ status: "skipped", reason: error.message }));
      }
      if (!isTestFailure(error)) throw error;
      if (requests.length === 1) return [{ status: "crashed", message: error.message }];
      // Halving finds the test at fault, and spares its neighbours.
      const middle = requests.length >> 1;
      return [
        ...(await this.checkBatch(session, parent, requests.slice(0, middle))),
        ...(await this.checkBatch(session, parent, requests.slice(middle))),
      ];
    }
  }

  private async withSession<T>(
    timeoutSeconds: number,
    use: (session: Session, folder: string) => Promise<T>,
  ): Promise<T> {
    const { projectRoot, args = [] } = this.options;
    const advice = `Install it with \`${this.adapter.install}\`, or set its \`command\` in mdtest.toml.`;
    const command = locateCommand(this.options.command ?? [this.name], projectRoot, advice);
    const env = checkerEnvironment();
    const query = (cwd: string, options: readonly string[]): Promise<ProcessResult> =>
      runProgram(this.name, { command: [...command, ...options], cwd, env, timeoutSeconds });
    const made = new Map<string, Promise<unknown>>();
    return withTemporaryFolder(async (root) => {
      const session: Session = {
        program: command[0],
        projectRoot,
        query,
        run: (cwd, options, files = []) => query(cwd, [...options, ...args, ...files]),
        shared<S>(key: string, make: (folder: string) => Promise<S>): Promise<S> {
          if (!made.has(key)) made.set(key, mkdtemp(join(root, "shared-")).then(make));
          return made.get(key) as Promise<S>;
        },
      };
      const folder = join(root, "work");
      await mkdir(folder);
      return use(session, folder);
    });
  }
}
