/** Paths here use `/`. An absolute one starts with `/`, or with a drive such as `C:/`. */
const ROOT = /^(?:[A-Za-z]:)?\//;

export function joinPath(directory: string, name: string): string {
  return directory.endsWith("/") ? directory + name : `${directory}/${name}`;
}

/** A root has no parent. */
export function parentOf(path: string): string | undefined {
  const slash = path.lastIndexOf("/");
  if (slash < 0 || slash === path.length - 1) return undefined;
  return path.slice(0, slash === 0 || path[slash - 1] === ":" ? slash + 1 : slash);
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** `path`, then each folder above it. */
export function ancestorsOf(path: string): string[] {
  const ancestors: string[] = [];
  for (let at: string | undefined = path; at !== undefined; at = parentOf(at)) ancestors.push(at);
  return ancestors;
}

/** Makes `path` absolute, with no `.`, `..` or trailing slash. Links are not followed. */
export function resolvePath(directory: string, path: string): string {
  const slashed = path.replaceAll("\\", "/");
  const whole = ROOT.test(slashed) ? slashed : joinPath(directory, slashed);
  const root = ROOT.exec(whole)?.[0] ?? "";
  const parts: string[] = [];
  for (const part of whole.slice(root.length).split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return root + parts.join("/");
}

/** The rest of `path` below `directory`, if it is there: empty for the directory itself. */
export function pathWithin(directory: string, path: string): string | undefined {
  if (path === directory) return "";
  const prefix = joinPath(directory, "");
  return path.startsWith(prefix) ? path.slice(prefix.length) : undefined;
}
