import { classOfMethod, type Scope } from "../../binding/scope.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { mroOf } from "../../members/index.js";
import type * as ast from "../../syntax/ast.js";
import { classOfDefinition } from "../../types/classes.js";
import type { ClassLiteral, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { classHeaderSpan } from "../../types/spans.js";
import { specialForm } from "../../types/special-forms.js";

/** Nothing but a docstring, `pass` and `...`. */
export function hasEmptyBody({ body }: ast.FunctionDef): boolean {
  return body.every((statement, at) => {
    if (statement.kind !== "ExprStmt") return statement.kind === "Pass";
    const { kind } = statement.value;
    return kind === "EllipsisLiteral" || (at === 0 && kind === "StringLiteral");
  });
}

function ownerOf(body: Scope): ClassLiteral | undefined {
  const definition = classOfMethod(body)?.definition;
  return definition && classOfDefinition(definition);
}

function marksStub(decorator: Type): boolean {
  if (decorator.kind === "class")
    return decorator.file.moduleName === "abc" && decorator.name.startsWith("abstract");
  const known = decorator.kind === "function" ? decorator.known : undefined;
  return known === "typing.overload" || known === "abc.abstractmethod";
}

/** Whether an empty body stands for one that is elsewhere, and so does not return `None`. */
export function mayOmitBody(body: Scope): boolean {
  if (body.file.source.isStub || body.inTypeChecking) return true;
  const owner = ownerOf(body);
  if (owner && semantics.classCategory(owner) === "protocol") return true;
  return (body.node as ast.FunctionDef).decorators.some(({ expression }) =>
    marksStub(semantics.typeInDefinition(body.definition!, expression)),
  );
}

export function explainEmptyBody(diagnostic: Diagnostic, body: Scope): void {
  diagnostic
    .info("Functions with empty bodies and non-`None` return types are only permitted:")
    .info(" - in stub files")
    .info(" - in `if TYPE_CHECKING` blocks")
    .info(" - as methods on protocol classes")
    .info(" - or as `@abstractmethod`-decorated methods on abstract classes");
  const owner = ownerOf(body);
  if (!owner || !mroOf(owner).includes(specialForm("Protocol"))) return;
  diagnostic
    .info(
      `Class \`${owner.name}\` has \`typing.Protocol\` in its MRO, but it is not a protocol class`,
    )
    .sub(
      "info",
      "Only classes that directly inherit from `typing.Protocol` or `typing_extensions.Protocol` are considered protocol classes",
    )
    .primary(
      classHeaderSpan(owner),
      `\`Protocol\` not present in \`${owner.name}\`'s immediate bases`,
    );
  diagnostic.info("See https://typing.python.org/en/latest/spec/protocol.html#");
}
