import picomatch from "picomatch";
import { ancestorsOf, pathWithin, resolvePath } from "../modules/paths.js";

/** A pattern of `include` or `exclude`, anchored at the folder of the file that states it. */
export interface PathGlob {
  readonly negated: boolean;
  /** The deepest path that every match is at or below. */
  readonly base: string;
  matches(path: string, isDirectory: boolean): boolean;
}

export function compileGlobs(patterns: readonly string[], directory: string): PathGlob[] {
  return patterns.map((pattern) => {
    const negated = pattern.startsWith("!");
    const parts = (negated ? pattern.slice(1) : pattern).split("/");
    const onlyDirectories = pattern.endsWith("/");
    const firstWildcard = parts.findIndex((part) => /[*?[]/.test(part));
    const literalCount = firstWildcard < 0 ? parts.length : firstWildcard;
    const base = resolvePath(directory, parts.slice(0, literalCount).join("/"));
    const rest = parts.slice(literalCount).filter(Boolean).join("/");
    const matchesRest = rest
      ? picomatch(rest, { dot: true, nobrace: true, noextglob: true })
      : undefined;
    // A leading `**` reaches files outside the project too.
    const isUnanchored = parts[0] === "**";
    const matches = (path: string, isDirectory: boolean): boolean => {
      const relative =
        pathWithin(base, path) ?? (isUnanchored ? path.replace(/^\//, "") : undefined);
      if (relative === undefined || (onlyDirectories && !isDirectory)) return false;
      return matchesRest ? matchesRest(relative) : relative === "";
    };
    return { negated, base, matches };
  });
}

/** The last glob that matches decides. */
export function selects(globs: readonly PathGlob[], path: string, isDirectory: boolean): boolean {
  return globs.findLast((glob) => glob.matches(path, isDirectory))?.negated === false;
}

export function selectsItOrParent(
  globs: readonly PathGlob[],
  path: string,
  isDirectory = false,
): boolean {
  return ancestorsOf(path).some((ancestor, index) =>
    selects(globs, ancestor, isDirectory || index > 0),
  );
}
