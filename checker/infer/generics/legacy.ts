import type { Definition } from "../../binding/definition.js";
import { truthinessOf } from "../../calls/operations/index.js";
import { assignmentOfCall, checkTypeName } from "../../features/type-name.js";
import type * as ast from "../../syntax/ast.js";
import { formatPythonVersion } from "../../text/python-version.js";
import type { TextRange } from "../../text/range.js";
import { instanceOf } from "../../types/classes.js";
import { knownObject } from "../../types/known-objects.js";
import type { ClassLiteral, Type, Variance } from "../../types/model.js";
import { definitionSpan } from "../../types/spans.js";
import { typeVarDeclaration } from "../../types/typevars.js";
import type { Inference } from "../context.js";
import { reachableDefinitions } from "../places/index.js";
import { isValidated } from "../type-expressions/position.js";

type LegacyKind = "TypeVar" | "ParamSpec" | "TypeVarTuple";

/** The keywords of each constructor, with the version in which `typing` gained them. */
const KEYWORDS: Record<LegacyKind, Record<string, number>> = {
  TypeVar: { name: 0, bound: 0, covariant: 0, contravariant: 0, infer_variance: 312, default: 313 },
  ParamSpec: {
    name: 0,
    bound: 0,
    covariant: 0,
    contravariant: 0,
    infer_variance: 312,
    default: 313,
  },
  TypeVarTuple: {
    name: 0,
    default: 313,
    bound: 315,
    covariant: 315,
    contravariant: 315,
    infer_variance: 315,
  },
};

interface Problem {
  readonly range: TextRange;
  readonly message: string;
}

/** `T = TypeVar("T", ...)` and its kind. The bound, constraints and default are deferred. */
export function inferLegacyVariable(
  cx: Inference,
  call: ast.Call,
  maker: ClassLiteral,
  kind: LegacyKind,
): Type {
  const report = ({ range, message }: Problem): void =>
    void cx.report(
      kind === "ParamSpec" ? "invalid-paramspec" : "invalid-legacy-type-variable",
      range,
      message,
    );
  const definition = assignmentOfCall(cx, call);
  const { args, keywords } = call.arguments;
  const nameNode = args[0] ?? keywords.find(({ name }) => name?.text === "name")?.value;
  const fatal = definition
    ? (argumentProblem(call, kind) ?? nameProblem(cx, call, nameNode, kind))
    : { range: call, message: `A \`${kind}\` definition must be a simple variable assignment` };
  const variance = fatal ? undefined : readVariance(cx, call, kind);
  const problem = fatal ?? (typeof variance === "object" ? variance : undefined);
  if (problem || !definition || typeof variance === "object") {
    report(problem!);
    for (const node of [...args, ...keywords.map(({ value }) => value)])
      if (!cx.recorded(node)) cx.infer(node);
    return instanceOf(maker);
  }
  if (isValidated(cx)) {
    checkTypeName(cx, call, kind, nameNode, cx.typeOf(nameNode));
    for (const each of keywordProblems(cx, call, maker, kind)) report(each);
    if (kind === "TypeVar") checkRedefinition(cx, definition);
  }
  if (args.length > 1 || keywords.length > 0) cx.defer(definition);
  const declaration = typeVarDeclaration({
    name: definition.place.name!,
    varKind: kind,
    style: "legacy",
    definition,
    variance,
  });
  return knownObject({ form: "typevar", declaration });
}

function argumentProblem(call: ast.Call, kind: LegacyKind): Problem | undefined {
  const { args, keywords } = call.arguments;
  const starred =
    args.find((each) => each.kind === "Starred") ?? keywords.find(({ name }) => !name);
  if (starred)
    return {
      range: starred,
      message: `Starred arguments are not supported in \`${kind}\` creation`,
    };
  if (kind !== "TypeVar" && args.length > 1)
    return { range: call, message: `\`${kind}\` can only have one positional argument` };
  for (const keyword of keywords) {
    const name = keyword.name!.text;
    if (!Object.hasOwn(KEYWORDS[kind], name))
      return {
        range: keyword,
        message: `Unknown keyword argument \`${name}\` in \`${kind}\` creation`,
      };
    if (name === "name" && args.length > 0)
      return {
        range: keyword,
        message: `The \`name\` parameter of \`${kind}\` can only be provided once.`,
      };
    if (name === "bound" && args.length > 2)
      return { range: call, message: "A `TypeVar` cannot have both a bound and constraints" };
  }
  return args.length === 2
    ? { range: args[1], message: "A `TypeVar` cannot have exactly one constraint" }
    : undefined;
}

function nameProblem(
  cx: Inference,
  call: ast.Call,
  node: ast.Expr | undefined,
  kind: LegacyKind,
): Problem | undefined {
  if (!node) return { range: call, message: `The \`name\` parameter of \`${kind}\` is required.` };
  return cx.infer(node).kind === "str-literal"
    ? undefined
    : {
        range: call,
        message: `The first argument to \`${kind}\` must be a string literal${kind === "TypeVar" ? "." : ""}`,
      };
}

/** Undefined where the variance is to be inferred. */
function readVariance(
  cx: Inference,
  call: ast.Call,
  kind: LegacyKind,
): Variance | undefined | Problem {
  const chosen = new Set<string>();
  for (const { name, value } of call.arguments.keywords) {
    const flag = name!.text;
    if (flag !== "covariant" && flag !== "contravariant" && flag !== "infer_variance") continue;
    const truthiness = truthinessOf(cx.infer(value));
    if (truthiness === "ambiguous")
      return {
        range: value,
        message: `The \`${flag}\` parameter of \`${kind}\` cannot have an ambiguous truthiness`,
      };
    if (truthiness === "true") chosen.add(flag);
  }
  if (chosen.has("covariant") && chosen.has("contravariant"))
    return { range: call, message: `A \`${kind}\` cannot be both covariant and contravariant` };
  if (chosen.size > 1)
    return {
      range: call,
      message: `A \`${kind}\` cannot specify variance when \`infer_variance=True\``,
    };
  if (chosen.has("infer_variance")) return undefined;
  return chosen.has("covariant")
    ? "covariant"
    : chosen.has("contravariant")
      ? "contravariant"
      : "invariant";
}

function keywordProblems(
  cx: Inference,
  call: ast.Call,
  maker: ClassLiteral,
  kind: LegacyKind,
): Problem[] {
  const isVersioned = !cx.file.source.isStub && maker.file.moduleName === "typing";
  return call.arguments.keywords.flatMap((keyword): Problem[] => {
    const name = keyword.name!.text;
    const since = KEYWORDS[kind][name];
    if (isVersioned && cx.file.pythonVersion < since) {
      const message = `The \`${name}\` parameter of \`typing.${kind}\` was added in Python ${formatPythonVersion(since)}`;
      return [{ range: keyword, message }];
    }
    return name === "bound" && kind !== "TypeVar"
      ? [{ range: call, message: `The \`bound\` argument for \`${kind}\` is not supported` }]
      : [];
  });
}

function checkRedefinition(cx: Inference, definition: Definition): void {
  const name = definition.place.name!;
  const [first] = reachableDefinitions(definition.scope, name);
  if (!first || first.node.start >= definition.node.start) return;
  cx.report(
    "invalid-legacy-type-variable",
    definition.node,
    `Cannot redefine \`${name}\` as a type variable`,
  ).secondary(definitionSpan(first), "Previously defined here");
}
