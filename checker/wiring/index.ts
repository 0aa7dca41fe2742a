import { connectAnnotations } from "./annotations.js";
import { connectCalls } from "./calls.js";
import { connectClasses } from "./classes.js";
import { connectExpressions } from "./expressions.js";
import { connectFeatures } from "./features.js";
import { connectFlow } from "./flow.js";
import { connectNarrow } from "./narrow.js";
import { connectRelations } from "./relations.js";

/** Gives each layer the few functions of higher layers that it needs. */
export function connectLayers(): void {
  connectAnnotations();
  connectCalls();
  connectClasses();
  connectExpressions();
  connectFeatures();
  connectFlow();
  connectNarrow();
  connectRelations();
}
