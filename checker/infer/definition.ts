import type { Definition } from "../binding/definition.js";
import { inferTypeAliasDefinition } from "./aliases/index.js";
import { inferClassDeferred, inferClassDefinition } from "./classes/index.js";
import type { Inference } from "./context.js";
import { inferLambdaParameter, inferNamedDefinition } from "./expressions/index.js";
import {
  inferFunctionDeferred,
  inferFunctionDefinition,
  inferParameterDefinition,
} from "./functions/index.js";
import { inferTypeParameterDeferred, inferTypeParameterDefinition } from "./generics/index.js";
import { inferImportDefinition } from "./imports/index.js";
import { inferMatchCapture } from "./narrow/index.js";
import { inferLoopHeader, inferNestedBindings } from "./places/index.js";
import {
  inferAnnotatedDefinition,
  inferAssignmentDeferred,
  inferAssignmentDefinition,
  inferAugmentedDefinition,
  inferDictKeyDefinition,
  inferExceptDefinition,
  inferIterationDefinition,
  inferWithDefinition,
} from "./statements/index.js";

export function inferDefinitionPart(cx: Inference, definition: Definition): void {
  switch (definition.kind) {
    case "import":
    case "import-from":
    case "star-import":
    case "submodule-import":
      return inferImportDefinition(cx, definition);
    case "function":
      return inferFunctionDefinition(cx, definition);
    case "class":
      return inferClassDefinition(cx, definition);
    case "type-alias":
      return inferTypeAliasDefinition(cx, definition);
    case "type-parameter":
      return inferTypeParameterDefinition(cx, definition);
    case "parameter":
      return inferParameterDefinition(cx, definition);
    case "lambda-parameter":
      return inferLambdaParameter(cx, definition);
    case "assignment":
      return inferAssignmentDefinition(cx, definition);
    case "annotated-assignment":
      return inferAnnotatedDefinition(cx, definition);
    case "augmented-assignment":
      return inferAugmentedDefinition(cx, definition);
    case "for":
    case "comprehension":
      return inferIterationDefinition(cx, definition);
    case "with":
      return inferWithDefinition(cx, definition);
    case "named-expression":
      return inferNamedDefinition(cx, definition);
    case "match-capture":
      return inferMatchCapture(cx, definition);
    case "except-handler":
      return inferExceptDefinition(cx, definition);
    case "dict-key":
      return inferDictKeyDefinition(cx, definition);
    case "loop-header":
      return inferLoopHeader(cx, definition);
    case "nested-bindings":
      return inferNestedBindings(cx, definition);
  }
}

export function inferDeferredPart(cx: Inference, definition: Definition): void {
  switch (definition.kind) {
    case "function":
      return inferFunctionDeferred(cx, definition);
    case "class":
      return inferClassDeferred(cx, definition);
    case "type-parameter":
      return inferTypeParameterDeferred(cx, definition);
    case "assignment":
    case "annotated-assignment":
      return inferAssignmentDeferred(cx, definition);
    default:
      return;
  }
}
