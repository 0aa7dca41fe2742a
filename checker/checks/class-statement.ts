import type { ClassDefinition } from "../binding/definition.js";
import {
  checkDataclass,
  checkEnumClass,
  checkNamedTupleClass,
  checkTypedDictClass,
  isPydanticModel,
  isTypedDictClass,
} from "../features/index.js";
import { checkDeclaredVariance, checkProtocolClass } from "../features/protocol/index.js";
import type { Inference } from "../infer/context.js";
import { inheritanceCycleOf } from "../members/index.js";
import { classOfDefinition } from "../types/classes.js";
import type { ClassStatement } from "../types/model.js";
import { checkClass } from "./classes/index.js";
import { checkGenericClass } from "./generics/index.js";
import { checkOverrides } from "./overrides/index.js";

/** Every check of a finished class. */
export function checkClassStatement(cx: Inference, definition: ClassDefinition): void {
  const cls = classOfDefinition(definition);
  const origin = cls.origin as ClassStatement;
  checkClass(cx, cls);
  if (inheritanceCycleOf(cls)) return;
  checkGenericClass(cx, cls);
  checkProtocolClass(cx, cls);
  checkDeclaredVariance(cx, cls, origin);
  checkEnumClass(cx, cls);
  if (!isPydanticModel(cls)) checkDataclass(cx, cls, origin);
  checkNamedTupleClass(cx, cls, origin);
  if (isTypedDictClass(cls)) checkTypedDictClass(cx, cls, origin);
  checkOverrides(cx, cls, origin);
}
