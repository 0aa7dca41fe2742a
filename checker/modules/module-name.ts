const IDENTIFIER = /^[\p{ID_Start}_]\p{ID_Continue}*$/u;
const ASCII_IDENTIFIER = /^[A-Za-z_]\w*$/;
const KEYWORDS = new Set(
  `False None True and as assert async await break class continue def del elif else except finally
   for from global if import in is lambda nonlocal not or pass raise return try while with yield`.split(
    /\s+/,
  ),
);

export const STUB_PACKAGE_SUFFIX = "-stubs";

export function isModuleNameComponent(text: string): boolean {
  return (ASCII_IDENTIFIER.test(text) || IDENTIFIER.test(text)) && !KEYWORDS.has(text);
}

export function topLevelName(moduleName: string): string {
  const dot = moduleName.indexOf(".");
  return dot < 0 ? moduleName : moduleName.slice(0, dot);
}

/** The name that a file or folder would have as a module: `a` for `a.pyi`, `a` and `a-stubs`. */
export function entryModuleName(entry: string): string {
  return entry.replace(/(?:\.pyi?|-stubs)$/, "");
}

export function isPackageInit(path: string): boolean {
  return path.endsWith("/__init__.py") || path.endsWith("/__init__.pyi");
}

/** The module name of a file, from its path below a search path: `a/b/__init__.py` is `a.b`. */
export function moduleNameOfPath(relativePath: string): string | undefined {
  const components = /^(.*)\.pyi?$/s.exec(relativePath)?.[1].split("/");
  if (!components) return undefined;
  if (components.length > 1 && components[0].endsWith(STUB_PACKAGE_SUFFIX)) {
    components[0] = entryModuleName(components[0]);
  }
  if (components.at(-1) === "__init__") components.pop();
  const isValid = components.length > 0 && components.every(isModuleNameComponent);
  return isValid ? components.join(".") : undefined;
}
