/** What `Field(...)` and `Strict(...)` say, as a field's value or inside `Annotated`. */
import { assignedValue, type Definition } from "../../binding/definition.js";
import { semanticIndex } from "../../binding/index.js";
import type { Scope } from "../../binding/scope.js";
import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import type { Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { specialForm } from "../../types/special-forms.js";
import type { BodyField } from "../body-fields.js";
import { keywordNamed } from "../call-arguments.js";
import { upcalls } from "../upcalls.js";
import { booleanOf, isPydanticFile, stringOf } from "./model.js";

export interface FieldMetadata {
  defaultType?: Type | undefined;
  alias?: string | undefined;
  strict?: boolean | undefined;
  init?: boolean | undefined;
}

/** The aliases and imports that are followed to find an `Annotated`, which ends a circle of them. */
const MAX_ALIAS_STEPS = 16;

/** Applies a call's options, and returns whether it is a field specifier. */
function applyCall(metadata: FieldMetadata, scope: Scope, call: ast.Expr): boolean {
  if (call.kind !== "Call") return false;
  const callee = upcalls.valueIn(scope, call.func);
  const given = (name: string, position = -1): Type | undefined => {
    const node = keywordNamed(call.arguments, name)?.value ?? call.arguments.args[position];
    return node && node.kind !== "EllipsisLiteral" ? upcalls.valueIn(scope, node) : undefined;
  };
  if (callee.kind === "class" && callee.name === "Strict" && isPydanticFile(callee.file)) {
    metadata.strict = booleanOf(given("strict", 0)) ?? true;
  }
  // Libraries that build on Pydantic wrap `Field` under the same name.
  if (callee.kind !== "function" || callee.name !== "Field") return false;
  metadata.defaultType =
    given("default", 0) ?? (given("default_factory") && UNKNOWN) ?? metadata.defaultType;
  metadata.alias =
    stringOf(given("validation_alias")) ?? stringOf(given("alias")) ?? metadata.alias;
  metadata.strict = booleanOf(given("strict")) ?? metadata.strict;
  metadata.init = booleanOf(given("init")) ?? metadata.init;
  return true;
}

function importedDefinition(definition: Definition): Definition | undefined {
  if (definition.kind === "star-import")
    return semantics.importedSymbol(definition.importedFile, definition.place.name).definition;
  if (definition.kind !== "import-from") return undefined;
  const { module, level } = definition.statement;
  const file = definition.file.resolveImportedFile(module?.text, level);
  return file && semantics.importedSymbol(file, definition.node.name.text).definition;
}

function applyAnnotation(
  metadata: FieldMetadata,
  scope: Scope,
  annotation: ast.Expr,
  steps: number,
): void {
  if (annotation.kind === "Subscript") {
    const { value, slice } = annotation;
    if (slice.kind !== "Tuple" || upcalls.valueIn(scope, value) !== specialForm("Annotated"))
      return applyAnnotation(metadata, scope, value, steps);
    applyAnnotation(metadata, scope, slice.elements[0], steps);
    for (const element of slice.elements.slice(1)) applyCall(metadata, scope, element);
  }
  if (annotation.kind !== "Name") return;
  let definition = semanticIndex(scope.file)
    .moduleScope.places.get(annotation.name)
    ?.definitions.at(-1);
  for (; definition && steps < MAX_ALIAS_STEPS; steps++) {
    const value = assignedValue(definition);
    if (value) return applyAnnotation(metadata, definition.scope, value, steps + 1);
    definition = importedDefinition(definition);
  }
}

export function metadataOf({ last, value }: BodyField): FieldMetadata {
  const metadata: FieldMetadata = {};
  applyAnnotation(metadata, last.scope, last.statement.annotation, 0);
  if (value && !applyCall(metadata, last.scope, value))
    metadata.defaultType = upcalls.valueIn(last.scope, value);
  return metadata;
}
