import type { Arguments, Expr, Keyword, Node, StringElement } from "./ast.js";

type Visit = (child: Node) => void;

export function argumentsInSourceOrder(list: Arguments): readonly (Expr | Keyword)[] {
  const { args, keywords } = list;
  if (keywords.length === 0) return args;
  const all = [...args, ...keywords];
  const interleaved = args.length > 0 && args[args.length - 1].start > keywords[0].start;
  return interleaved ? all.sort((first, second) => first.start - second.start) : all;
}

/** Visits `root` and all below it, parents first, without recursion. `false` skips the children. */
export function walk(root: Node, visit: (node: Node) => boolean | void): void {
  const pending = [root];
  const children: Node[] = [];
  const collect = (child: Node): void => void children.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    forEachChild(node, collect);
    for (let child = children.pop(); child; child = children.pop()) pending.push(child);
  }
}

function visitAll(nodes: readonly Node[], visit: Visit): void {
  for (let index = 0; index < nodes.length; index++) visit(nodes[index]);
}

function visitInterpolations(elements: readonly StringElement[], visit: Visit): void {
  for (const element of elements) if (typeof element !== "string") visit(element);
}

/**
 * Visits the direct children in evaluation order: a value before its target, a test before its
 * branches, generators before their element, and otherwise as in the source.
 */
export function forEachChild(node: Node, visit: Visit): void {
  switch (node.kind) {
    case "Attribute":
    case "ExprStmt":
    case "Keyword":
    case "Await":
    case "YieldFrom":
    case "Starred":
    case "MatchValue":
      visit(node.value);
      break;
    case "Subscript":
      visit(node.value);
      visit(node.slice);
      break;
    case "Call":
      visit(node.func);
      visit(node.arguments);
      break;
    case "Module":
      visitAll(node.body, visit);
      break;
    case "FunctionDef":
      visitAll(node.decorators, visit);
      if (node.typeParams) visit(node.typeParams);
      visit(node.parameters);
      if (node.returns) visit(node.returns);
      visitAll(node.body, visit);
      break;
    case "ClassDef":
      visitAll(node.decorators, visit);
      if (node.typeParams) visit(node.typeParams);
      if (node.arguments) visit(node.arguments);
      visitAll(node.body, visit);
      break;
    case "Return":
    case "Yield":
      if (node.value) visit(node.value);
      break;
    case "Delete":
      visitAll(node.targets, visit);
      break;
    case "TypeAlias":
      if (node.typeParams) visit(node.typeParams);
      visit(node.value);
      visit(node.name);
      break;
    case "Assign":
      visit(node.value);
      visitAll(node.targets, visit);
      break;
    case "AugAssign":
      visit(node.target);
      visit(node.value);
      break;
    case "AnnAssign":
      if (node.value) visit(node.value);
      visit(node.annotation);
      visit(node.target);
      break;
    case "For":
      visit(node.iter);
      visit(node.target);
      visitAll(node.body, visit);
      visitAll(node.orelse, visit);
      break;
    case "While":
      visit(node.test);
      visitAll(node.body, visit);
      visitAll(node.orelse, visit);
      break;
    case "If":
      visitAll(node.clauses, visit);
      break;
    case "IfClause":
      if (node.test) visit(node.test);
      visitAll(node.body, visit);
      break;
    case "With":
      visitAll(node.items, visit);
      visitAll(node.body, visit);
      break;
    case "WithItem":
      visit(node.context);
      if (node.target) visit(node.target);
      break;
    case "Match":
      visit(node.subject);
      visitAll(node.cases, visit);
      break;
    case "MatchCase":
      visit(node.pattern);
      if (node.guard) visit(node.guard);
      visitAll(node.body, visit);
      break;
    case "Raise":
      if (node.exception) visit(node.exception);
      if (node.cause) visit(node.cause);
      break;
    case "Try":
      visitAll(node.body, visit);
      visitAll(node.handlers, visit);
      visitAll(node.orelse, visit);
      visitAll(node.finalbody, visit);
      break;
    case "ExceptHandler":
      if (node.type) visit(node.type);
      visitAll(node.body, visit);
      break;
    case "Assert":
      visit(node.test);
      if (node.message) visit(node.message);
      break;
    case "Import":
    case "ImportFrom":
      visitAll(node.names, visit);
      break;
    case "Decorator":
      visit(node.expression);
      break;
    case "Parameters":
    case "TypeParams":
      visitAll(node.items, visit);
      break;
    case "Parameter":
      if (node.default) visit(node.default);
      if (node.annotation) visit(node.annotation);
      break;
    case "TypeParam":
      if (node.bound) visit(node.bound);
      if (node.default) visit(node.default);
      break;
    case "BoolOp":
      visitAll(node.values, visit);
      break;
    case "Named":
      visit(node.value);
      visit(node.target);
      break;
    case "BinOp":
      visit(node.left);
      visit(node.right);
      break;
    case "UnaryOp":
      visit(node.operand);
      break;
    case "Compare":
      visit(node.left);
      visitAll(node.comparators, visit);
      break;
    case "Lambda":
      visit(node.parameters);
      visit(node.body);
      break;
    case "IfExp":
      visit(node.test);
      visit(node.body);
      visit(node.orelse);
      break;
    case "Set":
    case "List":
    case "Tuple":
      visitAll(node.elements, visit);
      break;
    case "ListComp":
    case "SetComp":
    case "GeneratorExp":
      visitAll(node.generators, visit);
      visit(node.element);
      break;
    case "DictComp":
      visitAll(node.generators, visit);
      if (node.key) visit(node.key);
      visit(node.value);
      break;
    case "Comprehension":
      visit(node.iter);
      visit(node.target);
      visitAll(node.ifs, visit);
      break;
    case "Slice":
      if (node.lower) visit(node.lower);
      if (node.upper) visit(node.upper);
      if (node.step) visit(node.step);
      break;
    case "MatchSequence":
    case "MatchOr":
      visitAll(node.patterns, visit);
      break;
    case "MatchMapping":
      visitAll(node.keys, visit);
      visitAll(node.patterns, visit);
      break;
    case "MatchClass":
      visit(node.cls);
      visitAll(node.patterns, visit);
      visitAll(node.keywords, visit);
      break;
    case "PatternKeyword":
      visit(node.pattern);
      break;
    case "MatchAs":
      if (node.pattern) visit(node.pattern);
      break;
    case "Arguments":
      visitAll(argumentsInSourceOrder(node), visit);
      break;
    case "Dict":
      for (const item of node.items) {
        if (item.key) visit(item.key);
        visit(item.value);
      }
      break;
    case "FString":
    case "TString":
      visitInterpolations(node.elements, visit);
      break;
    case "Interpolation":
      visit(node.value);
      if (node.formatSpec) visitInterpolations(node.formatSpec, visit);
      break;
  }
}
