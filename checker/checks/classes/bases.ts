import { argument, callDunder } from "../../calls/index.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import {
  checkFinalBase,
  checkInheritedArguments,
  checkInstanceLayout,
  reportUnsupportedBase,
} from "../../infer/classes/index.js";
import {
  inheritanceCycleOf,
  isForm,
  isSubscriptedGeneric,
  memberOf,
  mroErrorOf,
  resolveBase,
  type WrittenBase,
  writtenBasesOf,
} from "../../members/index.js";
import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { isClassType, originOf } from "../../types/classes.js";
import { show } from "../../types/display.js";
import type { Reporter } from "../../types/inference-context.js";
import { knownInstance } from "../../types/known-classes.js";
import type { ClassLiteral, Type } from "../../types/model.js";
import { classHeaderSpan, classNameRange } from "../../types/spans.js";
import { homogeneousTuple } from "../../types/tuples.js";
import { membersOf } from "../../types/union.js";

function willRaise(cls: ClassLiteral): string {
  return `Definition of class \`${cls.name}\` will raise \`TypeError\` at runtime`;
}

/** An object that is no class can still be a base at run time, through `__mro_entries__`. */
function reportInvalidBase(cx: Reporter, cls: ClassLiteral, { type, node }: WrittenBase): void {
  const tupleOfTypes = homogeneousTuple(knownInstance("type"));
  const entries = callDunder(type, "__mro_entries__", [argument(tupleOfTypes)]);
  const returnsTypes = entries.status === "ok" && isAssignableTo(entries.returnType!, tupleOfTypes);
  if (returnsTypes || isAssignableTo(type, knownInstance("type"))) {
    reportUnsupportedBase(cx, cls, node, type);
    return;
  }
  const text = show(type);
  const diagnostic = cx
    .report("invalid-base", node, `Invalid class base with type \`${text}\``)
    .info(willRaise(cls));
  if (type.kind === "known-object" && type.object.form === "newtype") {
    diagnostic.headline = "Cannot subclass an instance of NewType";
    diagnostic.subDiagnostics.length = 0;
    diagnostic
      .info(
        `Perhaps you were looking for: \`${cls.name} = NewType('${cls.name}', ${type.object.instance.name})\``,
      )
      .info(willRaise(cls));
  }
  if (entries.status === "missing") return;
  diagnostic.info(
    "An instance type is only a valid class base if it has a valid `__mro_entries__` method",
  );
  if (entries.status === "ok") {
    diagnostic.info(
      `Type \`${text}\` has an \`__mro_entries__\` method, but it does not return a tuple of types`,
    );
  } else if (entries.status === "failed") {
    diagnostic
      .info(
        `Type \`${text}\` has an \`__mro_entries__\` method, but it cannot be called with the expected arguments`,
      )
      .info(
        "Expected a signature at least as permissive as `def __mro_entries__(self, bases: tuple[type, ...], /) -> tuple[type, ...]`",
      );
  } else {
    diagnostic.info(
      `Type \`${text}\` may have an \`__mro_entries__\` attribute, but it may be missing`,
    );
    for (const member of membersOf(type))
      if (!memberOf(member, "__mro_entries__").type)
        diagnostic.info(`\`${show(member)}\` does not implement \`__mro_entries__\``);
  }
}

function nameOfBase(base: Type): string {
  if (isClassType(base)) return originOf(base).name;
  return base.kind === "special-form" ? base.name : show(base);
}

function reportDuplicate(
  cx: Reporter,
  cls: ClassLiteral,
  [first, ...later]: readonly WrittenBase[],
): void {
  const name = nameOfBase(resolveBase(first.type, cls) ?? first.type);
  const diagnostic = cx
    .report("duplicate-base", classNameRange(cls), `Duplicate base class \`${name}\``)
    .secondary(cx.span(first.node), `Class \`${name}\` first included in bases list here`)
    .info(willRaise(cls));
  for (const { node } of later)
    diagnostic.primary(cx.span(node), `Class \`${name}\` later repeated here`);
}

/** `Generic[...]` before another base is the usual cause of an inconsistent MRO. */
function suggestMovingGeneric(
  cx: Reporter,
  diagnostic: Diagnostic,
  bases: readonly WrittenBase[],
  written: readonly ast.Expr[],
): void {
  const at = bases.findIndex(({ type }) => isSubscriptedGeneric(type));
  if (at < 0 || at === bases.length - 1 || bases.some(({ node }, index) => node !== written[index]))
    return;
  const { start, end } = bases[at].node;
  const text = cx.file.source.text.slice(start, end);
  const last = bases[bases.length - 1].node.end;
  diagnostic.help(`Move \`${text}\` to the end of the bases list`).withFix(
    [
      { start, end: bases[at + 1].node.start, content: "" },
      { start: last, end: last, content: `, ${text}` },
    ],
    "unsafe",
  );
}

function checkMro(
  cx: Reporter,
  cls: ClassLiteral,
  node: ast.ClassDef,
  bases: readonly WrittenBase[],
): void {
  const error = mroErrorOf(cls);
  const header = classHeaderSpan(cls);
  switch (error?.kind) {
    case undefined:
      checkInstanceLayout(cx, cls, header, bases);
      return checkInheritedArguments(cx, header, bases);
    case "invalid-bases":
      return error.positions.forEach((at) => reportInvalidBase(cx, cls, bases[at]));
    case "duplicates":
      return error.groups.forEach((group) =>
        reportDuplicate(
          cx,
          cls,
          group.map((at) => bases[at]),
        ),
      );
    case "inconsistent": {
      const list = bases.map(({ type }) => show(type)).join(", ");
      const diagnostic = cx.report(
        "inconsistent-mro",
        header,
        `Cannot create a consistent method resolution order (MRO) for class \`${cls.name}\` with bases list \`[${list}]\``,
      );
      return suggestMovingGeneric(cx, diagnostic, bases, node.arguments?.args ?? []);
    }
  }
}

/** Returns false if the class inherits from a cycle, where no other check makes sense. */
export function checkBases(cx: Reporter, cls: ClassLiteral, node: ast.ClassDef): boolean {
  const cycle = inheritanceCycleOf(cls);
  if (cycle === "participant")
    cx.report(
      "cyclic-class-definition",
      classHeaderSpan(cls),
      `Cyclic definition of \`${cls.name}\` (class cannot inherit from itself)`,
    );
  if (cycle) return false;
  const bases = writtenBasesOf(cls);
  for (const base of bases) {
    if (base.unpacked && base.unpacked.kind !== "dynamic")
      reportUnsupportedBase(cx, cls, base.node, base.unpacked);
    else if (isForm(base.type, "Generic"))
      cx.report("invalid-base", base.node, "Cannot inherit from plain `Generic`");
    else checkFinalBase(cx, cls, base);
  }
  checkMro(cx, cls, node, bases);
  return true;
}
