import { ANY, UNKNOWN } from "../types/atoms.js";
import { callableType } from "../types/callables.js";
import { genericContext } from "../types/generics.js";
import { instanceOf } from "../types/classes.js";
import { knownInstance, noneType, objectType } from "../types/known-classes.js";
import { parentNewTypeOf } from "../types/known-objects.js";
import { boolLiteral, intLiteral, LITERAL_STRING } from "../types/literals.js";
import { subclassOf } from "../types/meta.js";
import type { ClassType, KnownObjectType, SpecialFormType, Type } from "../types/model.js";
import { semantics } from "../types/semantics.js";
import {
  gradualSignature,
  type Parameter,
  parameter,
  signature,
  type Signature,
} from "../types/signature.js";
import { LEGACY_ALIASES } from "../types/special-forms.js";
import { fixedTuple, homogeneousTuple } from "../types/tuples.js";
import { syntheticTypeVar } from "../types/typevars.js";
import { union } from "../types/union.js";
import { knownClassObject } from "../types/known-classes.js";
import { type Callee, calleeOf, overloads } from "./callee.js";

function positional(name: string | undefined, type: Type, defaultType?: Type): Parameter {
  return parameter("positional-only", name, type, { defaultType });
}

function optional(type: Type): Type {
  return union([type, noneType()]);
}

function returning(returnType: Type, ...parameters: Parameter[]): Signature {
  return signature({ parameters, returnType });
}

/** Constructors that the stubs cannot describe, or whose results the checker computes. */
export function signaturesOfKnownClass(cls: ClassType): readonly Signature[] | undefined {
  if (cls.kind !== "class") return undefined;
  switch (cls.known) {
    case "object":
      return [returning(objectType())];
    case "bool":
      return [returning(instanceOf(cls), positional("o", ANY, boolLiteral(false)))];
    case "type":
      return [
        returning(instanceOf(cls), positional("o", ANY)),
        returning(
          instanceOf(cls),
          positional("name", knownInstance("str")),
          positional("bases", homogeneousTuple(instanceOf(cls))),
          positional("dict", knownInstance("dict", [knownInstance("str"), ANY])),
          parameter("keyword-variadic", "kwds", ANY),
        ),
      ];
    case "tuple": {
      const element = syntheticTypeVar("T");
      const parameters = [positional("iterable", knownInstance("Iterable", [element]))];
      const context = genericContext([element]);
      return [
        returning(fixedTuple([])),
        signature({ context, parameters, returnType: homogeneousTuple(element) }),
      ];
    }
    case "deprecated":
      return [
        returning(
          instanceOf(cls),
          positional("message", LITERAL_STRING),
          parameter("keyword-only", "category", optional(subclassOf(knownInstance("Warning"))), {
            hasDefault: true,
          }),
          parameter("keyword-only", "stacklevel", knownInstance("int"), {
            defaultType: intLiteral(1),
          }),
        ),
      ];
    case "property": {
      const accessor = (name: string, result: Type, ...parameters: Type[]): Parameter => {
        const callable = callableType([
          returning(result, ...parameters.map((type) => positional(undefined, type))),
        ]);
        return parameter("positional-or-keyword", name, optional(callable), {
          defaultType: noneType(),
        });
      };
      const doc = parameter("positional-or-keyword", "doc", optional(knownInstance("str")), {
        defaultType: noneType(),
      });
      return [
        returning(
          instanceOf(cls),
          accessor("fget", ANY, ANY),
          accessor("fset", noneType(), ANY, ANY),
          accessor("fdel", noneType(), ANY),
          doc,
        ),
      ];
    }
    default:
      return undefined;
  }
}

/** The parameters of a descriptor method that is implemented in C, after `self`. */
function descriptorSignatures(name: string, leading: readonly Parameter[]): readonly Signature[] {
  const instance = positional("instance", objectType());
  if (name === "__set__")
    return [returning(UNKNOWN, ...leading, instance, positional("value", objectType()))];
  if (name === "__delete__") return [returning(UNKNOWN, ...leading, instance)];
  const owner = knownInstance("type");
  return [
    returning(UNKNOWN, ...leading, positional("instance", noneType()), positional("owner", owner)),
    returning(UNKNOWN, ...leading, instance, positional("owner", optional(owner), noneType())),
  ];
}

function startsWithSignature(): Signature {
  const text = knownInstance("str");
  const index = optional(knownInstance("SupportsIndex"));
  return returning(
    knownInstance("bool"),
    positional("prefix", union([text, homogeneousTuple(text)])),
    positional("start", index, noneType()),
    positional("end", index, noneType()),
  );
}

export function calleeOfKnownObject(type: KnownObjectType): Callee | undefined {
  const { object } = type;
  switch (object.form) {
    case "method-wrapper":
      if (object.name === "__call__") return calleeOf(object.type);
      return overloads(
        type,
        object.name === "startswith"
          ? [startsWithSignature()]
          : descriptorSignatures(object.name, []),
      );
    case "wrapper-descriptor":
      return overloads(
        type,
        descriptorSignatures(object.name, [positional("self", knownInstance(object.owner))]),
      );
    case "partial":
    case "partial-call":
      return overloads(type, object.type.signatures);
    case "newtype":
      return overloads(type, [
        returning(
          object.instance,
          positional(
            undefined,
            parentNewTypeOf(object.instance) ?? semantics.newTypeBase(object.instance),
          ),
        ),
      ]);
    case "dataclass-decorator":
    case "dataclass-transformer": {
      const target = syntheticTypeVar("T");
      const context = genericContext([target]);
      return overloads(type, [
        signature({ context, parameters: [positional("cls", target)], returnType: target }),
      ]);
    }
    case "type-of":
      return overloads(type, [gradualSignature(knownInstance("type"))]);
    default:
      return undefined;
  }
}

/** `typing.List()` fails at run time, but the aliases of the `collections` classes can be called. */
export function calleeOfSpecialForm(type: SpecialFormType): Callee | undefined {
  const aliased = LEGACY_ALIASES[type.name as keyof typeof LEGACY_ALIASES];
  const isCallable = aliased && !["list", "dict", "set", "frozenset"].includes(aliased);
  return isCallable ? calleeOf(knownClassObject(aliased)) : undefined;
}
