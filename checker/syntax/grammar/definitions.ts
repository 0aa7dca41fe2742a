import type { ClassDef, Decorator, Expr, FunctionDef, Stmt, TypeParams } from "../ast.js";
import { parseArguments } from "./arguments.js";
import type { Cursor } from "./cursor.js";
import { deferClassBody } from "./deferred-class.js";
import { Allow, atExpression, nameOf, parseNamedExpression } from "./expressions.js";
import { parseParameters, parseTypeParams } from "./parameters.js";
import { parseSingleExpression } from "./simple-statements.js";
import { parseBody } from "./statements.js";

const DECORATOR_FORMS: Partial<Record<Expr["kind"], string>> = {
  Subscript: "subscript expression",
  BoolOp: "boolean expression",
  Named: "assignment expression",
  BinOp: "binary-operation expression",
  IfExp: "conditional expression",
  Lambda: "lambda expression",
};

export function parseDecorated(cursor: Cursor): Stmt {
  const { start } = cursor;
  const decorators: Decorator[] = [];
  while (cursor.at("@")) {
    const at = cursor.start;
    cursor.advance();
    const beforeDefinition = cursor.at("def") || cursor.at("class");
    const expression = beforeDefinition
      ? nameOf(cursor, cursor.missingIdentifier())
      : parseNamedExpression(cursor, Allow.Plain);
    if (
      cursor.pythonVersion < 309 &&
      !isDottedName(expression.kind === "Call" ? expression.func : expression)
    ) {
      cursor.requireVersion(
        309,
        `Cannot use ${DECORATOR_FORMS[expression.kind] ?? "this expression"} outside function call arguments in a decorator`,
        expression,
      );
    }
    decorators.push({
      kind: "Decorator",
      id: cursor.id(),
      start: at,
      end: cursor.previousEnd,
      expression,
    });
    cursor.expect("newline");
  }
  if (cursor.at("def")) return parseFunction(cursor, start, decorators, false);
  if (cursor.at("class")) return parseClass(cursor, start, decorators);
  if (cursor.at("async") && cursor.peek() === "def") {
    cursor.advance();
    return parseFunction(cursor, start, decorators, true);
  }
  cursor.error("Expected class, function definition or async function definition after decorator");
  // A nameless function keeps the decorators in the tree, so that they are still checked.
  const end = cursor.previousEnd;
  const parameters = { kind: "Parameters", id: cursor.id(), start: end, end, items: [] } as const;
  const name = { start: end, end, text: "" };
  return {
    kind: "FunctionDef",
    id: cursor.id(),
    start,
    end,
    isAsync: false,
    decorators,
    name,
    typeParams: undefined,
    parameters,
    returns: undefined,
    body: [],
  };
}

function isDottedName(node: Expr): boolean {
  let head = node;
  while (head.kind === "Attribute") head = head.value;
  return head.kind === "Name";
}

function parseDefinitionTypeParams(cursor: Cursor): TypeParams | undefined {
  const typeParams = parseTypeParams(cursor);
  if (typeParams) cursor.requireVersion(312, "Cannot use type parameter lists", typeParams);
  return typeParams;
}

export function parseFunction(
  cursor: Cursor,
  start: number,
  decorators: readonly Decorator[],
  isAsync: boolean,
): FunctionDef {
  cursor.advance();
  const name = cursor.identifier();
  const typeParams = parseDefinitionTypeParams(cursor);
  const parameters = parseParameters(cursor, "def");
  let returns: Expr | undefined;
  if (cursor.eat("->")) {
    if (atExpression(cursor))
      returns = parseSingleExpression(cursor, "Multiple return types must be parenthesized");
    else cursor.error("Expected an expression");
  }
  const body = parseBody(cursor, "function definition");
  return {
    kind: "FunctionDef",
    id: cursor.id(),
    start,
    end: cursor.previousEnd,
    isAsync,
    decorators,
    name,
    typeParams,
    parameters,
    returns,
    body,
  };
}

export function parseClass(
  cursor: Cursor,
  start: number,
  decorators: readonly Decorator[],
): ClassDef {
  cursor.advance();
  const name = cursor.identifier();
  const typeParams = parseDefinitionTypeParams(cursor);
  const bases = cursor.at("(") ? parseArguments(cursor, "class") : undefined;
  const deferred =
    cursor.defersClassBodies &&
    deferClassBody(cursor, { start, decorators, name, typeParams, arguments: bases });
  if (deferred) return deferred;
  const body = parseBody(cursor, "`class` definition");
  return {
    kind: "ClassDef",
    id: cursor.id(),
    start,
    end: cursor.previousEnd,
    decorators,
    name,
    typeParams,
    arguments: bases,
    body,
  };
}
