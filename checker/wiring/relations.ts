import { argument, asCallables, bindSignatures, callType } from "../calls/index.js";
import { truthinessOf } from "../calls/operations/index.js";
import { dataclassParamsOf, enumMembersOf, typedDictSchemaOf } from "../features/index.js";
import { upcalls as extensionUpcalls } from "../features/ty-extensions/upcalls.js";
import { reachableDefinitions } from "../infer/places/index.js";
import { dunderAllOf } from "../infer/imports/dunder-all.js";
import { typeFromValue } from "../infer/type-expressions/index.js";
import {
  baseSpecialization,
  canCoexistInMro,
  classMemberOf,
  descriptorGet,
  explicitBasesOf,
  hasDynamicBase,
  instanceMemberOf,
  memberOf,
  mroOf,
  ownClassMember,
} from "../members/index.js";
import {
  isAssignableTo,
  isDisjointFrom,
  isRedundantWith,
  isSubtypeOf,
  varianceOf,
} from "../relations/index.js";
import { hasGradualMember } from "../relations/gradual-members.js";
import { type RelationUpcalls, upcalls } from "../relations/upcalls.js";
import { structures } from "../types/materialize.js";
import { semantics } from "../types/semantics.js";

export function connectRelations(): void {
  Object.assign(semantics, {
    isAssignableTo,
    isDisjointFrom,
    isRedundantWith,
    isSubtypeOf,
    varianceOf,
  });
  Object.assign(upcalls, {
    asCallables,
    baseSpecialization,
    bindSignatures,
    canCoexistInMro,
    classMemberOf,
    descriptorGet,
    enumMembersOf,
    explicitBasesOf,
    hasDynamicBase,
    instanceMemberOf,
    memberOf,
    mroOf,
    ownClassMember,
    truthinessOf,
    typedDictSchemaOf,
    typeFromValue,
    isFrozen: (cls) => dataclassParamsOf(cls)?.frozen ?? false,
    namesInBody: (body) =>
      body.places
        .symbols()
        .map((place) => place.name)
        .filter((name) => reachableDefinitions(body, name).length > 0),
    tryCall(callee, args) {
      const result = callType(
        callee,
        args.map((type) => argument(type)),
      );
      return result.error ? undefined : result.returnType;
    },
  } satisfies RelationUpcalls);
  structures.hasGradualMember = hasGradualMember;
  extensionUpcalls.dunderAllOf = dunderAllOf;
}
