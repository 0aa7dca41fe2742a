interface ModuleGlob {
  readonly pattern: RegExp;
  readonly negated: boolean;
}

const compiledLists = new WeakMap<readonly string[], readonly ModuleGlob[]>();

/**
 * Whether a list of globs selects a module. `*` stands for part of one component and `**` for any
 * number of components. The last glob that matches decides, and one with a leading `!` deselects.
 */
export function matchesModuleGlobs(globs: readonly string[], moduleName: string): boolean {
  if (globs.length === 0) return false;
  let compiled = compiledLists.get(globs);
  if (!compiled) compiledLists.set(globs, (compiled = globs.map(compile)));
  const last = compiled.findLast((glob) => glob.pattern.test(`${moduleName}.`));
  return last !== undefined && !last.negated;
}

/** Why `glob` is malformed, if it is. */
export function moduleGlobProblem(glob: string): string | undefined {
  const body = glob.replace(/^!/, "");
  if (body === "") return "a module glob cannot be empty";
  if (body.startsWith(".")) return "a module glob cannot start with a dot";
  if (body.endsWith(".")) return "a module glob cannot end with a dot";
  if (body.includes("..")) return "a module glob cannot contain consecutive dots";
  const mixed = body.split(".").find((part) => part !== "**" && part.includes("**"));
  return mixed && `\`**\` must be a whole component, which it is not in \`${mixed}\``;
}

function compile(glob: string): ModuleGlob {
  const negated = glob.startsWith("!");
  const components = (negated ? glob.slice(1) : glob).split(".");
  return { negated, pattern: new RegExp(`^${components.map(componentPattern).join("")}$`) };
}

/** Each component takes the dot after it, so that `**` can stand for none. */
function componentPattern(component: string): string {
  if (component === "**") return "(?:[^.]+\\.)*";
  return `${component.replace(/[\\^$+?()[\]{}|]/g, "\\$&").replaceAll("*", "[^.]*")}\\.`;
}
