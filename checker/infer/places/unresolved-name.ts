import { classOfMethod } from "../../binding/scope.js";
import { instanceMemberOf, memberOf } from "../../members/index.js";
import { explainPythonVersion } from "../../modules/explain-version.js";
import type * as ast from "../../syntax/ast.js";
import { formatPythonVersion, type PythonVersion } from "../../text/python-version.js";
import { classOfDefinition, identitySpecialized, instanceOf } from "../../types/classes.js";
import type { Inference } from "../context.js";
import { receiverOf } from "./implicit-attributes.js";

const NEWER_BUILTINS = new Map<string, PythonVersion>([
  ["aiter", 310],
  ["anext", 310],
  ["EncodingWarning", 310],
  ["BaseExceptionGroup", 311],
  ["ExceptionGroup", 311],
  ["PythonFinalizationError", 313],
  ["frozendict", 315],
  ["sentinel", 315],
]);

const ALIASES_OF_BUILTINS = new Set(["List", "Dict", "Set", "FrozenSet", "Tuple", "Type"]);

export function reportUnresolvedName(cx: Inference, node: ast.Name): void {
  const { name } = node;
  const diagnostic = cx.report(
    "unresolved-reference",
    node,
    `Name \`${name}\` used when not defined`,
  );
  const added = NEWER_BUILTINS.get(name);
  if (added !== undefined && cx.file.pythonVersion < added) {
    diagnostic.info(`\`${name}\` was added as a builtin in Python ${formatPythonVersion(added)}`);
    explainPythonVersion(diagnostic, "resolving types");
  }
  if (ALIASES_OF_BUILTINS.has(name) && cx.file.pythonVersion >= 309)
    diagnostic.label(`Did you mean \`${name.toLowerCase()}\`?`);
  const receiver = receiverWithAttribute(cx, name);
  if (receiver)
    diagnostic.info(
      `An attribute \`${name}\` is available: consider using \`${receiver}.${name}\``,
    );
}

/** The first parameter of the enclosing method, if it has an attribute of this name. */
function receiverWithAttribute({ scope }: Inference, name: string): string | undefined {
  const definition = classOfMethod(scope)?.definition;
  if (!definition || scope.node.kind !== "FunctionDef") return undefined;
  const kind = receiverOf(scope);
  const cls = identitySpecialized(classOfDefinition(definition));
  const exists =
    kind === "cls"
      ? memberOf(cls, name).type
      : kind === "self" &&
        (instanceMemberOf(cls, name).type ?? memberOf(instanceOf(cls), name).type);
  return exists ? scope.node.parameters.items.at(0)?.name.text : undefined;
}
