import { defineTable, isLocal } from "../query/store.js";
import { bindBlock } from "./bind-statements.js";
import { Binder } from "./binder.js";
import type { PythonFile } from "./python-file.js";
import { SemanticIndex } from "./semantic-index.js";

export type { AttributeAssignment, CollectionUse, SemanticIndex } from "./semantic-index.js";

const indexes = defineTable<PythonFile, SemanticIndex>();

/** The scopes, definitions and flow of a file. It is built once, and knows nothing of types. */
export function semanticIndex(file: PythonFile): SemanticIndex {
  const table = indexes(isLocal(file));
  let index = table.get(file);
  if (index === undefined) {
    index = new SemanticIndex(file);
    const binder = new Binder(index, index.moduleScope);
    bindBlock(binder, file.parsed.module.body);
    binder.finish();
    table.set(file, index);
  }
  return index;
}
