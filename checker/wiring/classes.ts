import { semanticIndex } from "../binding/index.js";
import {
  featureAttribute,
  featureClassMember,
  featureInstanceMember,
  featureMemberNames,
  featureSlots,
  hasEnumMembers,
  namedTupleBase,
  specializedModelInitializer,
} from "../features/index.js";
import { augmentedAttribute } from "../infer/attributes/index.js";
import { decoratorTypes, deferredType } from "../infer/classes/index.js";
import { Inference } from "../infer/context.js";
import { overloadsOf } from "../infer/functions/index.js";
import { typeParamsContext } from "../infer/generics/index.js";
import { moduleMember, moduleNames } from "../infer/places/index.js";
import {
  classCategory,
  genericContextOf,
  isFinalClass,
  metaclassOf,
  tupleShapeOf,
} from "../members/index.js";
import { type MemberUpcalls, upcalls } from "../members/upcalls.js";
import { semantics } from "../types/semantics.js";

export function connectClasses(): void {
  Object.assign(semantics, {
    classCategory,
    genericContextOf,
    isFinalClass,
    metaclassOf,
    tupleShapeOf,
  });
  Object.assign(upcalls, {
    deferredType,
    decoratorTypes,
    typeParamsContext,
    overloadsOf,
    typeInBody: (fn, expr) =>
      new Inference(semanticIndex(fn.definition.file).scopeOfNode(fn.node)).infer(expr),
    augmentedAttribute,
    moduleMember,
    moduleNames,
    featureClassMember,
    featureInstanceMember,
    featureAttribute,
    featureMemberNames,
    featureSlots,
    namedTupleBase,
    hasEnumMembers,
    specializedInitializer: specializedModelInitializer,
  } satisfies MemberUpcalls);
}
