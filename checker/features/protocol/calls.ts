import { targetRange } from "../../binding/definition.js";
import { type Diagnostic, spanOf } from "../../diagnostics/diagnostic.js";
import { knownDecoratorPosition, memberOf } from "../../members/index.js";
import { explainUnassignable, isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { instanceOf, isClassType, originOf, unknownSpecialized } from "../../types/classes.js";
import { show } from "../../types/display.js";
import type { InferenceContext, Reporter } from "../../types/inference-context.js";
import { isNone } from "../../types/known-classes.js";
import { asKnownObject } from "../../types/known-objects.js";
import { Policy } from "../../types/lookup.js";
import { instanceTypeOf } from "../../types/meta.js";
import type { ClassLiteral, Type } from "../../types/model.js";
import { classHeaderSpan } from "../../types/spans.js";
import { elementsOf, exactTupleOf } from "../../types/tuples.js";
import { membersOf } from "../../types/union.js";
import { checkClassArguments, checkInstantiation, checkSuperCall } from "./abstract.js";
import { isProtocolClass, membersOfClass, pointAtProtocol } from "./classes.js";

const WILL_RAISE = "This call will raise `TypeError` at runtime";

/** Each protocol must opt in itself, although Python lets it inherit the mark. */
export function isRuntimeCheckable(cls: ClassLiteral): boolean {
  return knownDecoratorPosition(cls, "typing.runtime_checkable") >= 0;
}

/** Reports calls that a protocol or abstract class does not support, such as making an instance. */
export function checkProtocolCall(cx: InferenceContext, call: ast.Call, callee: Type): void {
  checkClassArguments(cx, call, callee);
  if (isClassType(callee)) {
    const cls = originOf(callee);
    if (!isProtocolClass(cls)) return checkInstantiation(cx, call, cls);
    const headline = `Cannot instantiate class \`${cls.name}\``;
    const diagnostic = cx.report("call-non-callable", call, headline).label(WILL_RAISE);
    pointAtProtocol(diagnostic, cls, "Protocol classes cannot be instantiated");
  }
  if (callee.kind === "bound-method") checkSuperCall(cx, call, callee.fn);
  if (callee.kind !== "function") return;
  if (callee.known !== "builtins.isinstance" && callee.known !== "builtins.issubclass") return;
  const [subject, classInfo] = call.arguments.args;
  for (const cls of classInfo ? protocolsIn(cx.typeOf(classInfo)) : []) {
    checkClassCheck(cx, call, callee.name, cls);
    const type = cx.typeOf(subject);
    const instance = callee.name === "isinstance" ? type : instanceTypeOf(type);
    if (instance && isRuntimeCheckable(cls)) checkOverlap(cx, call, instance, cls);
  }
}

/** At run time only the names of the members are checked, so a value with the wrong types passes. */
function checkOverlap(cx: Reporter, call: ast.Call, subject: Type, cls: ClassLiteral): void {
  const protocol = instanceOf(unknownSpecialized(cls));
  const hasMember = (type: Type, name: string): boolean => {
    const lookup = memberOf(type, name, Policy.NoGetattr);
    // A method that is set to `None` counts as absent.
    return !lookup.possiblyUndefined && !isNone(lookup.type!);
  };
  const lookAlike = membersOf(resolveAlias(subject)).find(
    (type) =>
      type.kind === "instance" &&
      membersOfClass(cls).every((member) => member.isMethod && hasMember(type, member.name)) &&
      !isAssignableTo(type, protocol),
  );
  if (!lookAlike) return;
  const diagnostic = cx
    .report(
      "unsafe-protocol-overlap",
      call,
      `\`${show(lookAlike)}\` passes this check, but does not satisfy \`${cls.name}\``,
    )
    .info("At runtime, only the names of a protocol's members are checked");
  explainUnassignable(diagnostic, lookAlike, protocol);
}

function protocolsIn(classInfo: Type): ClassLiteral[] {
  if (classInfo.kind === "class") return isProtocolClass(classInfo) ? [classInfo] : [];
  const shape = exactTupleOf(classInfo);
  const parts = shape ? elementsOf(shape) : asKnownObject(classInfo, "union")?.types;
  return parts?.flatMap(protocolsIn) ?? [];
}

function checkClassCheck(cx: Reporter, call: ast.Call, check: string, cls: ClassLiteral): void {
  const report = (): Diagnostic =>
    cx
      .report(
        "isinstance-against-protocol",
        call,
        `Class \`${cls.name}\` cannot be used as the second argument to \`${check}\``,
      )
      .label(WILL_RAISE);
  if (!isRuntimeCheckable(cls)) return explainNotCheckable(report(), cls, `\`${check}\` checks`);
  const attributes =
    check === "issubclass" ? membersOfClass(cls).filter((each) => !each.isMethod) : [];
  if (attributes.length === 0) return;

  const diagnostic = report().concise(
    `\`${cls.name}\` cannot be used as the second argument to \`issubclass\` as it is a protocol with non-method members`,
  );
  let note = diagnostic.sub(
    "info",
    "A protocol class cannot be used in `issubclass` checks if it has non-method members",
  );
  if (attributes.length > 1) {
    const names = attributes.map(({ name }) => `\`${name}\``);
    const list = `${names.slice(0, -1).join(", ")} and ${names.at(-1)}`;
    note = diagnostic.sub("info", `\`${cls.name}\` has non-method members ${list}`);
  }
  const [{ name, definition }] = attributes;
  if (definition)
    note.primary(
      spanOf(definition.file.source, targetRange(definition)),
      `Non-method member \`${name}\` declared here`,
    );
}

export function explainNotCheckable(diagnostic: Diagnostic, cls: ClassLiteral, use: string): void {
  diagnostic
    .sub(
      "info",
      `\`${cls.name}\` is declared as a protocol class, but it is not declared as runtime-checkable`,
    )
    .primary(classHeaderSpan(cls), `\`${cls.name}\` declared here`);
  diagnostic
    .info(
      `A protocol class can only be used in ${use} if it is decorated with \`@typing.runtime_checkable\` or \`@typing_extensions.runtime_checkable\``,
    )
    .info("See https://docs.python.org/3/library/typing.html#typing.runtime_checkable");
}
