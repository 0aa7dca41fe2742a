import type * as ast from "../../syntax/ast.js";
import { show } from "../../types/display.js";
import { knownInstance } from "../../types/known-classes.js";
import { Holds, type Type } from "../../types/model.js";
import { fixedTuple } from "../../types/tuples.js";
import type { Inference } from "../context.js";
import { evaluate } from "./evaluate.js";
import { inferStray, reportGrammar, suchPositions, thisPosition } from "./position.js";

/** Syntax that no type expression has. */
const NEVER_VALID: Partial<Record<ast.Expr["kind"], string>> = {
  FloatLiteral: "Float literals",
  ComplexLiteral: "Complex literals",
  BoolOp: "Boolean operations",
  Named: "Named expressions",
  UnaryOp: "Unary operations",
  Lambda: "`lambda` expressions",
  IfExp: "`if` expressions",
  Dict: "Dict literals",
  Set: "Set literals",
  DictComp: "Dict comprehensions",
  ListComp: "List comprehensions",
  SetComp: "Set comprehensions",
  GeneratorExp: "Generator expressions",
  Await: "`await` expressions",
  Yield: "`yield` expressions",
  YieldFrom: "`yield from` expressions",
  Compare: "Comparison expressions",
  Call: "Function calls",
  FString: "F-strings",
  TString: "T-strings",
  Slice: "Slices",
  IpyEscapeExpr: "IPython escape commands",
};

/** Syntax that is valid only inside certain special forms. */
const VALID_ELSEWHERE: Partial<Record<ast.Expr["kind"], string>> = {
  IntLiteral: "Int literals are",
  BytesLiteral: "Bytes literals are",
  BooleanLiteral: "Boolean literals are",
  List: "List literals are",
  Tuple: "Tuple literals are",
  EllipsisLiteral: "`...` is",
};

export function reportInvalidNode(cx: Inference, expr: ast.Expr): void {
  const subject = NEVER_VALID[expr.kind];
  const diagnostic = reportGrammar(
    cx,
    expr,
    subject
      ? `${subject} are not allowed in ${suchPositions(cx)}`
      : `${VALID_ELSEWHERE[expr.kind]} not allowed in this context in ${thisPosition(cx)}`,
  );
  const intended = intendedSpelling(cx, expr);
  if (intended) diagnostic.label(`Did you mean \`${intended}\`?`);
  inferStray(cx, expr);
}

function intendedSpelling(cx: Inference, expr: ast.Expr): string | undefined {
  const spell = (parts: readonly ast.Expr[], make: (types: Type[]) => Type): string | undefined => {
    const trial = cx.speculate();
    const types = parts.map((part) => evaluate(trial, part));
    const isSound =
      trial.diagnostics.length === 0 &&
      types.every((type) => type.kind !== "dynamic" && !(type.flags & Holds.Divergent));
    return isSound ? show(make(types)) : undefined;
  };
  switch (expr.kind) {
    case "IntLiteral":
    case "BytesLiteral":
    case "BooleanLiteral":
      return `typing.${show(cx.speculate().infer(expr))}`;
    case "List":
    case "Set":
      if (expr.elements.length !== 1) return undefined;
      return spell(expr.elements, (types) =>
        knownInstance(expr.kind === "List" ? "list" : "set", types),
      );
    case "Tuple":
      return spell(expr.elements, fixedTuple);
    case "Dict": {
      const [item] = expr.items;
      if (expr.items.length !== 1 || !item.key) return undefined;
      return spell([item.key, item.value], (types) => knownInstance("dict", types));
    }
    default:
      return undefined;
  }
}
