const KEYWORDS = new Set(
  `False None True and as assert async await break class continue def del elif else except finally
  for from global if import in is lambda nonlocal not or pass raise return try while with yield`.split(
    /\s+/,
  ),
);

export function isPythonKeyword(name: string): boolean {
  return KEYWORDS.has(name);
}

/** Whether the text could name a parameter. */
export function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(name) && !isPythonKeyword(name);
}
