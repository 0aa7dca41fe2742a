import { Printer } from "./display/printer.js";
import { NameTable } from "./display/names.js";
import type { ClassLiteral, Type } from "./model.js";
import type { Signature } from "./signature.js";

export { qualifiedNameOf } from "./display/names.js";

/** Prints once to learn which names clash, and again if some do. */
function printAll(shorten: boolean, print: (printer: Printer) => string[]): string[] {
  const names = new NameTable();
  const plain = print(new Printer(names, shorten));
  return names.settle() ? print(new Printer(names, shorten)) : plain;
}

/** For messages: long unions are shortened. */
export function show(type: Type): string {
  return showTogether([type])[0];
}

/** For `reveal_type`: nothing is left out. */
export function showFull(type: Type): string {
  return showTogether([type], { full: true })[0];
}

/** For several types in one message: classes of one name are told apart across all of them. */
export function showTogether(
  types: readonly Type[],
  options: { readonly full?: boolean } = {},
): string[] {
  return printAll(!options.full, (printer) => types.map((type) => printer.type(type)));
}

/** `[T](x: T) -> int`. */
export function showSignature(signature: Signature): string {
  return printAll(true, (printer) => [printer.signature(signature)])[0];
}

/** The bare names of classes in one message, qualified where they would clash. */
export function classNamesTogether(classes: readonly ClassLiteral[]): string[] {
  return printAll(true, (printer) => classes.map((cls) => printer.className(cls)));
}
