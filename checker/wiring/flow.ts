import { importedSymbol } from "../infer/imports/exports.js";
import { implicitAttribute } from "../infer/places/implicit-attributes.js";
import {
  bindingAtEnd,
  declarationAtEnd,
  symbolAtEnd,
  topLevelClass,
} from "../infer/places/symbols.js";
import { semantics } from "../types/semantics.js";

export function connectFlow(): void {
  semantics.topLevelClass = topLevelClass;
  semantics.importedSymbol = importedSymbol;
  semantics.symbolAtEnd = symbolAtEnd;
  semantics.declarationAtEnd = declarationAtEnd;
  semantics.bindingAtEnd = bindingAtEnd;
  semantics.implicitAttribute = implicitAttribute;
}
