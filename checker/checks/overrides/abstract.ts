import { type Diagnostic, type Span, spanOf } from "../../diagnostics/diagnostic.js";
import { declaredReturnType, overloadsOf } from "../../infer/functions/index.js";
import {
  type AbstractMethod,
  abstractMethodsOf,
  classCategory,
  classDecoratorsOf,
  classMemberOf,
  isFinalClass,
} from "../../members/index.js";
import { activeProgram } from "../../modules/index.js";
import { isAssignableTo } from "../../relations/index.js";
import type { Reporter } from "../../types/inference-context.js";
import { noneType } from "../../types/known-classes.js";
import { Qualifier } from "../../types/lookup.js";
import type { ClassLiteral, ClassStatement, FunctionType } from "../../types/model.js";
import { classHeaderSpan, functionNameSpan, functionSignatureSpan } from "../../types/spans.js";
import { hasDecorator } from "./member.js";

/** More names than this are listed only with `--verbose`. */
const MAX_LISTED = 3;

function listOf(names: readonly string[]): string {
  const quoted = names.map((name) => `\`${name}\``);
  return quoted.length < 2 ? quoted[0] : `${quoted.slice(0, -1).join(", ")} and ${quoted.at(-1)}`;
}

/** Nothing can implement later what a final class leaves abstract. */
export function checkFinalClassIsConcrete(
  cx: Reporter,
  cls: ClassLiteral,
  { node }: ClassStatement,
): void {
  if (!isFinalClass(cls) || classCategory(cls) !== "nominal") return;
  // A bare `ClassVar` is taken as a promise that something supplies the attribute at run time.
  const methods = [...abstractMethodsOf(cls)].filter(
    ([name]) => !(classMemberOf(cls, name).qualifiers & Qualifier.ClassVar),
  );
  if (methods.length === 0) return;
  const names = methods.map(([name]) => name);
  const subject = `Final class \`${cls.name}\` has`;
  const diagnostic = cx.report(
    "abstract-method-in-final-class",
    node.name,
    `${subject} unimplemented abstract methods`,
  );
  if (names.length === 1) {
    diagnostic
      .label(`${listOf(names)} is unimplemented`)
      .concise(`${subject} unimplemented abstract method ${listOf(names)}`);
  } else if (names.length <= MAX_LISTED || activeProgram().settings.verbose) {
    diagnostic
      .label(`Abstract methods ${listOf(names)} are unimplemented`)
      .concise(`${subject} unimplemented abstract methods ${listOf(names)}`);
  } else {
    const some = `including ${listOf(names.slice(0, MAX_LISTED))}`;
    diagnostic
      .label(`${names.length} abstract methods are unimplemented, ${some}`)
      .concise(`${subject} ${names.length} unimplemented abstract methods, ${some}`)
      .info(`Use \`--verbose\` to see all ${names.length} unimplemented abstract methods`);
  }
  const final =
    node.decorators[
      classDecoratorsOf(cls).findIndex(
        (type) => type.kind === "function" && type.known === "typing.final",
      )
    ];
  if (final) diagnostic.secondary(cx.span(final));
  explainAbstract(diagnostic, cls, ...methods[0]);
}

function declarationSpanOf(fn: FunctionType, isDecorated: boolean): Span {
  if (overloadsOf(fn).overloads.length > 0) return functionNameSpan(fn);
  const { node, definition } = fn;
  const { source } = definition.file;
  const isShort =
    node.body.length === 1 &&
    (!isDecorated || !source.text.slice(node.name.end, node.end).includes("\n"));
  return spanOf(source, {
    start: node.start,
    end: isShort ? node.end : functionSignatureSpan(definition).end,
  });
}

function explainAbstract(
  diagnostic: Diagnostic,
  cls: ClassLiteral,
  name: string,
  { owner, fn, reason }: AbstractMethod,
): void {
  const where = owner === cls ? "" : ` on superclass \`${owner.name}\``;
  diagnostic.secondary(
    declarationSpanOf(fn, reason === "decorator"),
    `\`${name}\` declared as abstract${where}`,
  );
  if (reason === "decorator") return;
  diagnostic
    .sub(
      "info",
      `\`${owner.name}.${name}\` is implicitly abstract because \`${owner.name}\` is a \`Protocol\` class and \`${name}\` lacks an implementation`,
    )
    .secondary(classHeaderSpan(owner), `\`${owner.name}\` declared here`);
  const returns = declaredReturnType(fn.definition);
  if (
    reason === "stub-body" &&
    !hasDecorator(fn, "Overload") &&
    (!returns || isAssignableTo(noneType(), returns))
  ) {
    diagnostic.help(
      `Change the body of \`${name}\` to \`return\` or \`return None\` if it was not intended to be abstract`,
    );
  }
}
