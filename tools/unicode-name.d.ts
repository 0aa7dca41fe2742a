/** The part of the package that the build uses. It ships no types. */
declare module "unicode-name" {
  export function unicodeBaseName(code: number): string | undefined;
  export function unicodeAliases(code: number): Record<string, string[]> | undefined;
  export function unicodeType(code: number): string;
}
