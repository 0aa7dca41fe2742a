import { spawn } from "node:child_process";

export interface Invocation {
  /** The program and its arguments. No shell reads them. */
  readonly command: readonly string[];
  readonly cwd: string;
  readonly timeoutSeconds: number;
  readonly env?: NodeJS.ProcessEnv;
}

export interface ProcessResult {
  readonly exitCode: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** A program that could not start, died, hung or printed something that we cannot read. */
export class ProgramError extends Error {}

/** A program that prints without end must not exhaust our memory. */
const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;
/** Enough of a program's output to show its complaint. */
const MAX_EXCERPT_LENGTH = 600;
/** Longer delays overflow `setTimeout`, which then fires at once. */
const MAX_DELAY_MS = 2 ** 31 - 1;

export function excerpt(output: string): string {
  const text = output.trim();
  return text.length > MAX_EXCERPT_LENGTH ? `${text.slice(0, MAX_EXCERPT_LENGTH)}…` : text;
}

export function exitError(name: string, result: ProcessResult): ProgramError {
  const output = excerpt(`${result.stderr.trim()}\n${result.stdout}`) || "it printed nothing";
  return new ProgramError(`${name} exited with code ${result.exitCode}: ${output}`);
}

export function runProgram(name: string, invocation: Invocation): Promise<ProcessResult> {
  const { command, cwd, env, timeoutSeconds } = invocation;
  return new Promise((resolve, reject) => {
    const child = spawn(command[0], command.slice(1), {
      cwd,
      env,
      stdio: ["ignore", "pipe", "pipe"],
    });
    const stdout: Buffer[] = [];
    const stderr: Buffer[] = [];
    let size = 0;
    const fail = (problem: string): void => {
      clearTimeout(timer);
      child.kill("SIGKILL");
      // A grandchild may hold the pipes open, so do not wait for them to close.
      child.stdout.destroy();
      child.stderr.destroy();
      reject(new ProgramError(`${name} ${problem}`));
    };
    const timer = setTimeout(
      () => fail(`did not finish within ${timeoutSeconds} s`),
      Math.min(timeoutSeconds * 1000, MAX_DELAY_MS),
    );
    const collect = (chunks: Buffer[]) => (chunk: Buffer) => {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_OUTPUT_BYTES) fail("printed too much output");
    };
    child.stdout.on("data", collect(stdout));
    child.stderr.on("data", collect(stderr));
    child.on("error", (error) => fail(`could not be started: ${error.message}`));
    child.on("close", (exitCode, signal) => {
      const complaint = Buffer.concat(stderr).toString();
      if (exitCode === null) return fail(`was killed by ${signal} ${excerpt(complaint)}`.trim());
      clearTimeout(timer);
      resolve({ exitCode, stdout: Buffer.concat(stdout).toString(), stderr: complaint });
    });
  });
}
