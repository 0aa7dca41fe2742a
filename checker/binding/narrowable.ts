import type * as ast from "../syntax/ast.js";
import { placeKey } from "./place.js";

/** The keys of the places that a condition may narrow, judged by its syntax alone. */
export function placesNarrowedBy(test: ast.Expr): string[] {
  const places: string[] = [];
  addCondition(places, test);
  return places;
}

/** The same for one `case`: the subject, the object that it is a tag of, and a display's elements. */
export function placesNarrowedByPattern(subject: ast.Expr, pattern: ast.Pattern): string[] {
  const places: string[] = [];
  addSubject(places, subject, pattern);
  return places;
}

function addPlace(places: string[], expr: ast.Expr): void {
  const key = placeKey(expr);
  if (key !== undefined && !places.includes(key)) places.push(key);
}

/** A test of `x.tag` or `x[0]` also tells about `x`, and one of `(y := x)` about both names. */
function addOperand(places: string[], expr: ast.Expr): void {
  addPlace(places, expr);
  if (expr.kind === "Named") addOperand(places, expr.value);
  else if (expr.kind === "Attribute" || expr.kind === "Subscript") addPlace(places, expr.value);
  else if (expr.kind === "Call") addArguments(places, expr);
}

function addArguments(places: string[], call: ast.Call): void {
  const { args, keywords } = call.arguments;
  // `Class.method(self, x)` is the furthest that a type guard's parameter can be.
  for (const arg of args.slice(0, 2)) addPlace(places, arg);
  for (const keyword of keywords) addPlace(places, keyword.value);
}

function addCondition(places: string[], test: ast.Expr): void {
  switch (test.kind) {
    case "BoolOp":
      for (const value of test.values) addCondition(places, value);
      return;
    case "UnaryOp":
      if (test.op === "not") addCondition(places, test.operand);
      return;
    case "IfExp":
      for (const part of [test.test, test.body, test.orelse]) addCondition(places, part);
      return;
    case "Named":
      addPlace(places, test);
      return addCondition(places, test.value);
    case "Await":
      return addCondition(places, test.value);
    case "Compare":
      addOperand(places, test.left);
      for (const operand of test.comparators) addOperand(places, operand);
      return;
    case "Call":
      addArguments(places, test);
      // It may be `bool(condition)`.
      if (test.arguments.args.length === 1) addCondition(places, test.arguments.args[0]);
      return;
    default:
      return addOperand(places, test);
  }
}

function addSubject(places: string[], subject: ast.Expr, pattern: ast.Pattern): void {
  if (pattern.kind === "MatchAs" && pattern.pattern === undefined) return;
  if (subject.kind === "Tuple" || subject.kind === "List") {
    for (const element of subject.elements) addSubject(places, element, pattern);
  } else {
    addOperand(places, subject);
  }
}
