/** `major * 100 + minor`, so that versions compare as numbers: 3.12 is 312. */
export type PythonVersion = number;

export const OLDEST_PYTHON_VERSION: PythonVersion = 307;
export const LATEST_PYTHON_VERSION: PythonVersion = 314;

export function parsePythonVersion(text: string): PythonVersion | undefined {
  const match = /^(\d)\.(\d{1,2})$/.exec(text);
  return match ? Number(match[1]) * 100 + Number(match[2]) : undefined;
}

export function formatPythonVersion(version: PythonVersion): string {
  return `${Math.floor(version / 100)}.${version % 100}`;
}
