import { type Diagnostic, type Span, spanOf } from "../../diagnostics/diagnostic.js";
import { baseSpecialization } from "../../members/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { classOfInstance, isClassType, originOf, specializationOf } from "../../types/classes.js";
import { show } from "../../types/display.js";
import { intersection } from "../../types/intersection.js";
import { knownClass, type KnownClassName, noneType } from "../../types/known-classes.js";
import { materialize, oppositeMaterialization } from "../../types/materialize.js";
import { fallbackInstanceOf } from "../../types/meta.js";
import type { Type } from "../../types/model.js";
import {
  classNameRange,
  definitionSpan,
  functionNameSpan,
  functionSignatureSpan,
} from "../../types/spans.js";
import { union } from "../../types/union.js";
import {
  callWith,
  type DunderFault,
  dunderFunctionOf,
  dunderLookup,
  faultOf,
  noteMembersLacking,
  type Report,
} from "./dunders.js";

/** The arguments of `Generator[Yield, Send, Return]`. An async generator returns nothing. */
export interface GeneratorTypes {
  readonly yielded: Type | undefined;
  readonly sent: Type | undefined;
  readonly returned: Type | undefined;
}

const GENERATOR_BASES: readonly KnownClassName[] = [
  "Generator",
  "AsyncGenerator",
  "Iterator",
  "AsyncIterator",
];

export function generatorTypesOf(given: Type): GeneratorTypes | undefined {
  const type = resolveAlias(given);
  if (type.kind === "dynamic") return { yielded: type, sent: type, returned: type };
  if (type.kind === "union") {
    const all = type.members.map(generatorTypesOf);
    return all.every((each) => each !== undefined) ? combine(all, union) : undefined;
  }
  if (type.kind === "intersection") {
    const some = type.positive.map(generatorTypesOf).filter((each) => each !== undefined);
    return some.length > 0 ? combine(some, intersection) : undefined;
  }
  const cls = classOfInstance(type);
  if (!cls) return undefined;
  for (const name of GENERATOR_BASES) {
    const known = knownClass(name);
    const base = known && baseSpecialization(cls, known);
    if (!base) continue;
    const side = type.kind === "protocol" ? type.materialization : undefined;
    const [yielded = UNKNOWN, sent = noneType(), returned = noneType()] =
      specializationOf(base)?.types ?? [];
    return {
      yielded: side ? materialize(yielded, side) : yielded,
      sent: side ? materialize(sent, oppositeMaterialization(side)) : sent,
      returned: name.startsWith("Async")
        ? undefined
        : side
          ? materialize(returned, side)
          : returned,
    };
  }
  return undefined;
}

function combine(
  all: readonly GeneratorTypes[],
  join: (types: readonly Type[]) => Type,
): GeneratorTypes {
  const part = (name: keyof GeneratorTypes): Type | undefined => {
    const types = all.map((each) => each[name]);
    return types.every((type) => type !== undefined) ? join(types) : undefined;
  };
  return { yielded: part("yielded"), sent: part("sent"), returned: part("returned") };
}

/** The result of `await`, or how to report that the type is not awaitable. */
export function awaitOutcome(type: Type): { type: Type; report: Report | undefined } {
  if (type.kind === "never") return { type, report: undefined };
  const result = callWith(type, "__await__");
  const fault = faultOf(result);
  const awaited = fault ? undefined : generatorTypesOf(result.returnType!)?.returned;
  if (awaited) return { type: awaited, report: undefined };
  return {
    type: UNKNOWN,
    report: (cx, range) => {
      const diagnostic = cx.report("invalid-await", range, `\`${show(type)}\` is not awaitable`);
      explainFault(diagnostic, type, fault, result.returnType);
    },
  };
}

export function awaitedType(type: Type): Type | undefined {
  const outcome = awaitOutcome(type);
  return outcome.report ? undefined : outcome.type;
}

function spanOfType(given: Type): Span | undefined {
  const type = resolveAlias(given);
  if (type.kind === "subclass-of") return spanOfType(type.instance);
  if (type.kind === "newtype") return definitionSpan(type.definition);
  if (type.kind === "function") return functionNameSpan(type);
  if (type.kind === "callable") return undefined;
  if (type.kind === "typevar")
    return type.declaration.definition && definitionSpan(type.declaration.definition);
  const cls = isClassType(type) ? type : classOfInstance(fallbackInstanceOf(type) ?? type);
  const origin = cls && originOf(cls);
  return origin && spanOf(origin.file.source, classNameRange(origin));
}

function explainFault(
  diagnostic: Diagnostic,
  type: Type,
  fault: DunderFault | undefined,
  returned: Type | undefined,
): void {
  const method = dunderFunctionOf(type, "__await__");
  const pointAtMethod = (): void => {
    if (method)
      diagnostic.secondary(functionSignatureSpan(method.definition), "method defined here");
  };
  switch (fault) {
    case undefined:
      diagnostic.info(
        `\`__await__\` returns \`${show(returned!)}\`, which is not a valid iterator`,
      );
      return pointAtMethod();
    case "possibly-missing":
      noteMembersLacking(diagnostic.info("`__await__` may be missing"), type, "__await__");
      return pointAtMethod();
    case "missing": {
      diagnostic.info("`__await__` is missing");
      const span = spanOfType(type);
      if (span) diagnostic.secondary(span, "type defined here");
      return;
    }
    case "binding":
      diagnostic.info("`__await__` requires arguments and cannot be called implicitly");
      if (method)
        diagnostic.secondary(
          spanOf(method.definition.file.source, method.node.parameters),
          "parameters here",
        );
      return;
    default: {
      diagnostic.info(
        `\`__await__\` is ${fault === "not-callable" ? "" : "possibly "}not callable`,
      );
      const { definition } = dunderLookup(type, "__await__");
      if (definition && resolveAlias(type).kind !== "union")
        diagnostic.secondary(definitionSpan(definition), "attribute defined here");
    }
  }
}
