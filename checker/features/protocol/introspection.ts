import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import {
  type ProtocolMember,
  readTypeOf,
  unboundMethodOf,
  writeTypeOf,
} from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { instanceOf, isClassType, originOf } from "../../types/classes.js";
import { showFull } from "../../types/display.js";
import type { InferenceContext, Reporter } from "../../types/inference-context.js";
import { knownInstance } from "../../types/known-classes.js";
import { boolLiteral, strLiteral } from "../../types/literals.js";
import type { ClassLiteral, FunctionType, Type } from "../../types/model.js";
import { classHeaderSpan } from "../../types/spans.js";
import { union } from "../../types/union.js";
import { isProtocolClass, membersOfClass } from "./classes.js";

const SPECIFICATION = "https://typing.python.org/en/latest/spec/protocol.html";

/** Evaluates `is_protocol`, `get_protocol_members` and `reveal_protocol_interface`. */
export function inferProtocolIntrospection(
  cx: InferenceContext,
  call: ast.Call,
  callee: FunctionType,
  argument: ast.Expr,
): Type | undefined {
  const cls = cx.typeOf(argument);
  if (!isClassType(cls)) return undefined;
  const onlyProtocols = `Only protocol classes can be passed to \`${callee.name}\``;
  switch (callee.known) {
    case "typing.is_protocol":
      // At run time, a subscripted protocol is not a class.
      return boolLiteral(cls.kind === "class" && isProtocolClass(cls));
    case "typing.get_protocol_members": {
      if (cls.kind !== "class") return undefined;
      if (isProtocolClass(cls)) {
        const names = membersOfClass(cls).map(({ name }) => strLiteral(name));
        return knownInstance("frozenset", [union(names)]);
      }
      const diagnostic = reportArgument(cx, call, callee).label(
        "This call will raise `TypeError` at runtime",
      );
      explainNotProtocol(diagnostic.info(onlyProtocols), cls, `${SPECIFICATION}#`);
      return undefined;
    }
    case "ty_extensions._internal.reveal_protocol_interface":
      if (isProtocolClass(cls)) {
        const members = membersOfClass(cls).map(
          (member) => `"${member.name}": ${describe(member, instanceOf(cls))}`,
        );
        cx.report("revealed-type", argument, "Revealed protocol interface").label(
          `\`{${members.join(", ")}}\``,
        );
      } else {
        const diagnostic = reportArgument(cx, call, callee).label(onlyProtocols);
        explainNotProtocol(diagnostic, originOf(cls), SPECIFICATION);
      }
  }
  return undefined;
}

function reportArgument(cx: Reporter, call: ast.Call, callee: FunctionType): Diagnostic {
  return cx.report("invalid-argument-type", call, `Invalid argument to \`${callee.name}\``);
}

function explainNotProtocol(diagnostic: Diagnostic, cls: ClassLiteral, link: string): void {
  diagnostic
    .sub("info", `\`${cls.name}\` is declared here, but it is not a protocol class:`)
    .primary(classHeaderSpan(cls));
  diagnostic
    .info(
      "A class is only a protocol class if it directly inherits from `typing.Protocol` or `typing_extensions.Protocol`",
    )
    .info(`See ${link}`);
}

function describe(member: ProtocolMember, instance: Type): string {
  if (member.isMethod) return `MethodMember(\`${showFull(unboundMethodOf(member, instance))}\`)`;
  if (member.form === "attribute")
    return `AttributeMember(\`${showFull(member.type)}\`${member.isClassVar ? "; ClassVar" : ""})`;
  const accesses = { read: readTypeOf(member, instance), write: writeTypeOf(member, instance) };
  const parts = Object.entries(accesses).flatMap(([access, type]) =>
    type ? [`${access}: \`${showFull(type)}\``] : [],
  );
  return `PropertyMember { ${parts.join(", ")} }`;
}
