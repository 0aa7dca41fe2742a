import {
  inheritsKnownClass,
  isForm,
  isProtocolBase,
  isSubscriptedGeneric,
  metaclassChoiceOf,
  mroErrorOf,
  resolveBase,
  type WrittenBase,
} from "../../members/index.js";
import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { isClassType } from "../../types/classes.js";
import { show } from "../../types/display.js";
import type { Reporter } from "../../types/inference-context.js";
import { knownInstance } from "../../types/known-classes.js";
import type { ClassLiteral, Type } from "../../types/model.js";
import {
  checkFinalBase,
  checkInstanceLayout,
  reportMetaclassConflict,
  reportUnsupportedBase,
} from "./hierarchy-reports.js";
import { checkInheritedArguments } from "./inherited-arguments.js";

export type ClassMaker = "type" | "types.new_class";

/** Why the call cannot take this base, and what to write instead. */
function obstacleOf(
  type: Type,
  name: string,
  maker: ClassMaker,
): readonly [string, string] | undefined {
  const cannotBe = `Classes created via \`${maker}()\` cannot be`;
  if (isSubscriptedGeneric(type) || isForm(type, "Generic"))
    return [`${cannotBe} generic`, `class ${name}(Generic[...]): ...`];
  if (isProtocolBase(type)) return [`${cannotBe} protocols`, `class ${name}(Protocol): ...`];
  if (isForm(type, "TypedDict")) return [`${cannotBe} TypedDicts`, `TypedDict("${name}", {})`];
  if (maker === "type" && isClassType(type) && inheritsKnownClass(type, "Enum"))
    return ["Creating an enum class via `type()` is not supported", `Enum("${name}", [])`];
  return undefined;
}

function checkBase(cx: Reporter, cls: ClassLiteral, maker: ClassMaker, base: WrittenBase): void {
  const { type, node } = base;
  if (checkFinalBase(cx, cls, base)) return;
  const obstacle = obstacleOf(type, cls.name, maker);
  if (obstacle) {
    const diagnostic = isProtocolBase(type)
      ? cx.report(
          "unsupported-dynamic-base",
          node,
          `Unsupported base for class created via \`${maker}()\``,
        )
      : cx.report("invalid-base", node, `Invalid base for class created via \`${maker}()\``);
    diagnostic
      .label(`Has type \`${show(type)}\``)
      .info(obstacle[0])
      .info(`Consider using \`${obstacle[1]}\` instead`);
  } else if (!isForm(type, "NamedTuple") && resolveBase(type, cls)) {
    return;
  } else if (isAssignableTo(type, knownInstance("type"))) {
    reportUnsupportedBase(cx, cls, node, type);
  } else {
    cx.report("invalid-base", node, `Invalid class base with type \`${show(type)}\``);
  }
}

export function checkDynamicClass(
  cx: Reporter,
  cls: ClassLiteral,
  call: ast.Call,
  maker: ClassMaker,
  bases: readonly WrittenBase[],
): void {
  for (const base of bases) checkBase(cx, cls, maker, base);
  const error = mroErrorOf(cls);
  const itself = bases.find(({ type }) => type === cls)?.node;
  if (itself?.kind === "Name") {
    // A stub may use a name early, but the call would need its own result.
    cx.report("unresolved-reference", itself, `Name \`${itself.name}\` used when not defined`);
  } else if (error?.kind === "cycle") {
    cx.report("cyclic-class-definition", call, `Cyclic definition of \`${cls.name}\``);
  } else if (error?.kind === "duplicates") {
    const names = error.groups.map(([at]) => show(bases[at].type)).join(", ");
    const noun = error.groups.length > 1 ? "classes" : "class";
    cx.report("duplicate-base", call, `Duplicate base ${noun} ${names} in class \`${cls.name}\``);
  } else if (error) {
    const list = bases.map(({ type }) => show(type)).join(", ");
    cx.report(
      "inconsistent-mro",
      call,
      `Cannot create a consistent method resolution order (MRO) for class \`${cls.name}\` with bases \`[${list}]\``,
    );
  } else {
    checkInstanceLayout(cx, cls, call, bases);
    checkInheritedArguments(cx, call, bases);
  }
  const { error: metaclassError } = metaclassChoiceOf(cls);
  if (metaclassError?.kind === "conflict")
    reportMetaclassConflict(cx, cls, call, metaclassError.candidates);
}
