import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { formatPythonVersion, type PythonVersion } from "../text/python-version.js";
import type * as ast from "./ast.js";
import type { ParsedModule } from "./parsed-module.js";
import {
  checkAnnotatedName,
  checkDeclaration,
  checkImport,
  checkNonlocalsAreBound,
  isFutureImport,
} from "./semantic/declarations.js";
import { checkMatch, repeats } from "./semantic/patterns.js";
import {
  checkAsyncComprehension,
  checkAwait,
  checkNamed,
  checkTypeParams,
  checkTypePosition,
  checkUnpackingTargets,
  checkYield,
  rejectLoneStar,
} from "./semantic/placement.js";
import { SemanticContext, targetNames, Use } from "./semantic/scopes.js";
import { forEachChild } from "./walk.js";

/** The errors that CPython's compiler raises for code that parses. */
export function semanticSyntaxErrors(
  parsed: ParsedModule,
  pythonVersion: PythonVersion,
): Diagnostic[] {
  const pass = new SemanticPass(parsed.source, pythonVersion);
  for (const [index, statement] of parsed.module.body.entries()) {
    if (!mayPrecedeFutureImport(statement, index)) pass.futureImportsAllowed = false;
    pass.visit(statement);
  }
  checkNonlocalsAreBound(pass);
  return pass.errors.sort((first, second) => first.span.start - second.span.start);
}

function mayPrecedeFutureImport(statement: ast.Stmt, index: number): boolean {
  if (statement.kind === "ImportFrom") return isFutureImport(statement) && !statement.isLazy;
  return index === 0 && statement.kind === "ExprStmt" && statement.value.kind === "StringLiteral";
}

class SemanticPass extends SemanticContext {
  readonly visit = (node: ast.Node): void => {
    switch (node.kind) {
      case "Name":
        return this.visitName(node);
      case "BinOp":
        return this.visitOperands(node);
      case "FunctionDef":
        return this.visitFunction(node);
      case "Lambda":
        return this.visitLambda(node);
      case "ClassDef":
        return this.visitClass(node);
      case "For":
      case "While":
        return this.visitLoop(node);
      case "ListComp":
      case "SetComp":
      case "DictComp":
      case "GeneratorExp":
        return this.visitComprehension(node);
      case "Try":
        this.tryDepth++;
        forEachChild(node, this.visit);
        this.tryDepth--;
        return;
      case "TypeAlias":
        this.visit(node.name);
        checkTypePosition(this, node.value, "type alias");
        return this.within("annotation", false, () => {
          if (node.typeParams) this.visit(node.typeParams);
          this.visit(node.value);
        });
      default:
        this.check(node);
        forEachChild(node, this.visit);
    }
  };

  /** The checks of nodes that change no scope. */
  private check(node: ast.Node): void {
    switch (node.kind) {
      case "Arguments":
        for (const keyword of repeats(node.keywords, (keyword) => keyword.name?.text)) {
          this.error(`Duplicate keyword argument \`${keyword.name?.text}\``, keyword);
        }
        return;
      case "Assign":
        for (const target of node.targets) {
          if (target.kind === "Starred")
            this.error("starred assignment target must be in a list or tuple", target);
        }
        return rejectLoneStar(this, node.value);
      case "AnnAssign":
        if (this.defersAnnotations()) checkTypePosition(this, node.annotation, "type annotation");
        return checkAnnotatedName(this, node);
      case "Return":
        if (this.scope.kind !== "function")
          this.error("`return` statement outside of a function", node);
        if (node.value) this.scope.returnsWithValue.push(node);
        return rejectLoneStar(this, node.value);
      case "Tuple":
      case "List":
        if (node.ctx === "store") checkUnpackingTargets(this, node.elements, node);
        return;
      case "Break":
      case "Continue":
        if (this.scope.loopDepth === 0)
          this.error(`\`${node.kind.toLowerCase()}\` outside loop`, node);
        return;
      case "With":
        if (node.isAsync) checkAwait(this, "`async with`", node);
        return;
      case "Named":
        if (node.target.kind === "Name") this.scope.owner.record(node.target.name, Use.Bound);
        return checkNamed(this, node);
      case "Await":
        return checkAwait(this, "`await`", node);
      case "Yield":
      case "YieldFrom":
        return checkYield(this, node);
      case "Import":
      case "ImportFrom":
        return checkImport(this, node);
      case "Global":
      case "Nonlocal":
        return checkDeclaration(this, node);
      case "Match":
        return checkMatch(this, node);
      case "TypeParams":
        return checkTypeParams(this, node);
      case "MatchMapping":
        return this.bind(node.rest);
      case "ExceptHandler":
      case "MatchAs":
      case "MatchStar":
      case "TypeParam":
        return this.bind(node.name);
    }
  }

  private defersAnnotations(): boolean {
    return this.futureAnnotations || this.pythonVersion >= 314;
  }

  private visitName(node: ast.Name): void {
    if (this.tracksNames) this.scope.record(node.name, node.ctx === "load" ? Use.Read : Use.Bound);
    if (node.name !== "__debug__") return;
    if (node.ctx === "store") this.error("cannot assign to `__debug__`", node);
    if (node.ctx === "del" && this.pythonVersion >= 309) {
      this.error(
        `cannot delete \`__debug__\` on Python ${formatPythonVersion(this.pythonVersion)} (syntax was removed in 3.9)`,
        node,
      );
    }
  }

  private visitOperands(node: ast.BinOp): void {
    let left: ast.Expr = node;
    for (; left.kind === "BinOp"; left = left.left) this.visit(left.right);
    this.visit(left);
  }

  private visitLoop(node: ast.For | ast.While): void {
    if (node.kind === "While") this.visit(node.test);
    else {
      if (node.isAsync) checkAwait(this, "`async for`", node);
      for (const part of [node.iter, node.target]) {
        rejectLoneStar(this, part);
        this.visit(part);
      }
    }
    this.scope.loopDepth++;
    node.body.forEach(this.visit);
    this.scope.loopDepth--;
    node.orelse.forEach(this.visit);
  }

  private withTypeParams(typeParams: ast.TypeParams | undefined, body: () => void): void {
    if (!typeParams) return body();
    this.within("annotation", false, () => {
      this.visit(typeParams);
      body();
    });
  }

  private bindParameters({ items }: ast.Parameters): void {
    for (const { name } of items) this.bind(name, Use.Parameter);
    for (const { name } of repeats(items, (item) => item.name.text))
      this.error(`Duplicate parameter "${name.text}"`, name);
  }

  private visitFunction(node: ast.FunctionDef): void {
    const { items } = node.parameters;
    node.decorators.forEach(this.visit);
    for (const item of items) if (item.default) this.visit(item.default);
    this.withTypeParams(node.typeParams, () => {
      for (const annotation of [...items.map((item) => item.annotation), node.returns]) {
        if (!annotation) continue;
        if (this.defersAnnotations()) checkTypePosition(this, annotation, "type annotation");
        else if (node.typeParams) checkTypePosition(this, annotation, "generic definition");
        this.visit(annotation);
      }
      this.within("function", node.isAsync, (scope) => {
        this.bindParameters(node.parameters);
        node.body.forEach(this.visit);
        if (!node.isAsync || !scope.hasYield) return;
        for (const statement of scope.returnsWithValue)
          this.error("`return` with value in async generator", statement);
      });
    });
    this.bind(node.name);
  }

  private visitLambda(node: ast.Lambda): void {
    this.visit(node.parameters);
    this.within("lambda", false, () => {
      this.bindParameters(node.parameters);
      this.visit(node.body);
    });
  }

  private visitClass(node: ast.ClassDef): void {
    node.decorators.forEach(this.visit);
    this.withTypeParams(node.typeParams, () => {
      if (node.typeParams) checkTypePosition(this, node.arguments, "generic definition");
      if (node.arguments) this.visit(node.arguments);
      this.within("class", false, () => node.body.forEach(this.visit));
    });
    this.bind(node.name);
  }

  private visitIterable({ iter }: ast.Comprehension): void {
    this.iterableDepth++;
    this.visit(iter);
    this.iterableDepth--;
  }

  private visitComprehension(node: ast.ComprehensionExpr): void {
    const { generators } = node;
    const isLazy = node.kind === "GeneratorExp";
    const asynchronous = generators.filter((generator) => generator.isAsync);
    for (const generator of isLazy ? [] : asynchronous) {
      checkAwait(this, "asynchronous comprehension", generator);
      checkAsyncComprehension(this, generator);
    }
    this.visitIterable(generators[0]);
    this.within(isLazy ? "generator" : "comprehension", asynchronous.length > 0, (scope) => {
      scope.iterationNames.push(
        ...generators.flatMap((generator) => targetNames(generator.target)),
      );
      for (const generator of generators) {
        if (generator !== generators[0]) this.visitIterable(generator);
        this.visit(generator.target);
        scope.activeNames.push(...targetNames(generator.target));
        generator.ifs.forEach(this.visit);
      }
      if (node.kind !== "DictComp") return this.visit(node.element);
      if (node.key) this.visit(node.key);
      this.visit(node.value);
    });
  }
}
