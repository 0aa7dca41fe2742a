import { parsePythonVersion, type PythonVersion } from "../text/python-version.js";
import { ConfigurationError } from "./configuration-error.js";

/** Both ends are included. */
export interface VersionRange {
  readonly first: PythonVersion;
  /** Absent while the module still exists. */
  readonly last: PythonVersion | undefined;
}

/** Typeshed's `VERSIONS` file: which Python versions have each module of the standard library. */
export class StandardLibraryVersions {
  private readonly ranges = new Map<string, VersionRange>();

  constructor(text: string, path: string) {
    text.split("\n").forEach((line, index) => {
      const content = line.split("#", 1)[0].trim();
      if (content === "") return;
      const match = /^([^\s:]+)\s*:\s*(\d\.\d\d?)\s*-\s*(\d\.\d\d?)?$/.exec(content);
      const first = match && parsePythonVersion(match[2]);
      if (!first) {
        throw new ConfigurationError(
          `${path}:${index + 1}: expected \`module: 3.X-\` or \`module: 3.X-3.Y\`, found \`${content}\``,
        );
      }
      this.ranges.set(match[1], { first, last: parsePythonVersion(match[3] ?? "") });
    });
  }

  /** A submodule that is not listed has the range of its nearest listed parent. */
  rangeOf(moduleName: string): VersionRange | undefined {
    const range = this.ranges.get(moduleName);
    if (range) return range;
    const dot = moduleName.lastIndexOf(".");
    return dot < 0 ? undefined : this.rangeOf(moduleName.slice(0, dot));
  }

  /** The listed range of exactly this module. */
  listedRangeOf(moduleName: string): VersionRange | undefined {
    return this.ranges.get(moduleName);
  }
}

export function rangeIncludes(range: VersionRange, version: PythonVersion): boolean {
  return range.first <= version && version <= (range.last ?? Infinity);
}
