import { argument, callType } from "../../calls/index.js";
import { deferredType, reportMetaclassConflict } from "../../infer/classes/index.js";
import {
  ancestorsOf,
  classCategory,
  memberAlong,
  metaclassChoiceOf,
  mroOf,
  ownClassMember,
} from "../../members/index.js";
import type { TextRange } from "../../text/range.js";
import { identitySpecialized } from "../../types/classes.js";
import { show } from "../../types/display.js";
import type { Reporter } from "../../types/inference-context.js";
import { Policy } from "../../types/lookup.js";
import type { ClassLiteral, ClassStatement, Type } from "../../types/model.js";
import { classHeaderSpan, definitionSpan } from "../../types/spans.js";

/** From `class` to the end of the bases. */
function statementHeaderOf(cls: ClassLiteral, { node }: ClassStatement): TextRange {
  const start = cls.file.source.text.lastIndexOf("class", node.name.start - "class".length);
  return { start, end: classHeaderSpan(cls).end };
}

export function checkMetaclass(cx: Reporter, cls: ClassLiteral, origin: ClassStatement): void {
  const { error } = metaclassChoiceOf(cls);
  if (!error) return;
  if (error.kind === "conflict")
    return reportMetaclassConflict(cx, cls, origin.node, error.candidates);
  const keyword = origin.node.arguments?.keywords.find(({ name }) => name?.text === "metaclass");
  const message =
    error.kind === "generic"
      ? "Generic metaclasses are not supported"
      : `Metaclass type \`${show(error.type)}\` is ${error.kind === "not-callable" ? "" : "partly "}not callable`;
  cx.report("invalid-metaclass", keyword ?? classHeaderSpan(cls), message);
}

function reportNotCallable(cx: Reporter, cls: ClassLiteral, hook: Type, isCertain: boolean): void {
  const owner = ancestorsOf(cls).find(
    (each, at) => at > 0 && ownClassMember(each, "__init_subclass__").type,
  );
  if (!owner) return;
  const { definition } = ownClassMember(owner, "__init_subclass__");
  const diagnostic = cx
    .report(
      "non-callable-init-subclass",
      classHeaderSpan(cls),
      `Invalid definition of class \`${cls.name}\``,
    )
    .label(`Superclass \`${owner.name}\` cannot be subclassed`)
    .info(
      "`__init_subclass__` on a superclass is implicitly called during creation of a class object",
    )
    .info("See https://docs.python.org/3/reference/datamodel.html#customizing-class-creation");
  if (!definition) return;
  diagnostic.secondary(
    definitionSpan(definition),
    `\`${owner.name}.__init_subclass__\` has type \`${show(hook)}\`, which ${isCertain ? "is not" : "may not be"} callable`,
  );
}

/** Python passes the class's keywords to the `__init_subclass__` that it inherits. */
export function checkInitSubclass(cx: Reporter, cls: ClassLiteral, origin: ClassStatement): void {
  const { node, definition } = origin;
  if (!node.arguments || classCategory(cls) === "typed-dict") return;
  const self = identitySpecialized(cls);
  const hook = memberAlong(mroOf(self).slice(1), "__init_subclass__", Policy.NoObjectFallback).type;
  if (!hook) return;
  const keywords = node.arguments.keywords
    .filter(({ name }) => name?.text !== "metaclass")
    .map((keyword) =>
      argument(deferredType(definition, keyword.value), {
        kind: keyword.name ? "keyword" : "double-starred",
        name: keyword.name?.text,
        node: keyword,
      }),
    );
  const call = callType(hook, [argument(self), ...keywords]);
  if (call.error === "binding") call.report(cx, statementHeaderOf(cls, origin));
  else if (call.error) reportNotCallable(cx, cls, hook, call.error === "not-callable");
}
