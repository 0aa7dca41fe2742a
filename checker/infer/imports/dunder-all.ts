import { semanticIndex } from "../../binding/index.js";
import type { PythonFile } from "../../binding/python-file.js";
import { constantTruth } from "../../binding/static-conditions.js";
import { query } from "../../query/query.js";
import type * as ast from "../../syntax/ast.js";
import { truthinessOfBoolean } from "../../types/atoms.js";
import { Inference } from "../context.js";
import { truthOfTest } from "../flow/predicates.js";

type Names = ReadonlySet<string> | undefined;

/** The names in a module's `__all__`. Undefined if it has none, or builds it in a way we cannot follow. */
export const dunderAllOf: (file: PythonFile) => Names = query(
  (file: PythonFile): Names => {
    if (!semanticIndex(file).moduleScope.places.get("__all__")) return undefined;
    const collector = new Collector(file);
    collector.visitBlock(file.parsed.module.body);
    return collector.isUnderstood ? collector.names : undefined;
  },
  { initial: () => undefined },
);

function isDunderAll(expr: ast.Expr): boolean {
  return expr.kind === "Name" && expr.name === "__all__";
}

function stringsIn(elements: readonly ast.Expr[]): string[] | undefined {
  const names = elements.flatMap((item) => (item.kind === "StringLiteral" ? item.value : []));
  return names.length === elements.length ? names : undefined;
}

class Collector {
  names: Set<string> | undefined = undefined;
  isUnderstood = true;

  constructor(private readonly file: PythonFile) {}

  visitBlock(block: readonly ast.Stmt[]): void {
    for (const statement of block) this.visit(statement);
  }

  private visit(statement: ast.Stmt): void {
    switch (statement.kind) {
      case "Assign":
        if (statement.targets.some(isDunderAll)) this.replace(this.namesIn(statement.value));
        return;
      case "AnnAssign":
        if (isDunderAll(statement.target) && statement.value)
          this.replace(this.namesIn(statement.value));
        return;
      case "AugAssign":
        if (isDunderAll(statement.target))
          this.extend(statement.op === "+" ? this.namesIn(statement.value) : undefined);
        return;
      case "ExprStmt":
        return this.visitCall(statement.value);
      case "ImportFrom":
        return this.visitImport(statement);
      case "If":
        return this.visitIf(statement);
      case "Try":
        this.visitBlock(statement.body);
        for (const handler of statement.handlers) this.visitBlock(handler.body);
        return this.visitBlock([...statement.orelse, ...statement.finalbody]);
      case "With":
        return this.visitBlock(statement.body);
      case "For":
      case "While":
        return this.visitBlock([...statement.body, ...statement.orelse]);
      default:
        return;
    }
  }

  /** Follows the branch that is taken. If that is not known, none counts. */
  private visitIf({ clauses }: ast.If): void {
    if (!this.file.source.text.slice(clauses[0].start, clauses.at(-1)?.end).match(/__all__|\*/))
      return;
    for (const { test, body } of clauses) {
      const standalone = test && semanticIndex(this.file).standaloneOf(test);
      const constant = test && constantTruth(test);
      const truth =
        standalone && constant === undefined
          ? truthOfTest(standalone)
          : truthinessOfBoolean(constant ?? true);
      if (truth === "true") this.visitBlock(body);
      if (truth !== "false") return;
    }
  }

  private visitImport({ names, module, level }: ast.ImportFrom): void {
    for (const { name, asName } of names) {
      const isStar = name.text === "*";
      if (!isStar && (name.text !== "__all__" || (asName ?? name).text !== "__all__")) continue;
      const source = this.file.resolveImportedFile(module?.text, level);
      const imported = source && dunderAllOf(source);
      if (!isStar || imported?.has("__all__")) this.replace(imported);
    }
  }

  private visitCall(call: ast.Expr): void {
    if (call.kind !== "Call" || call.func.kind !== "Attribute" || !isDunderAll(call.func.value))
      return;
    const { args, keywords } = call.arguments;
    const argument = args.length === 1 && keywords.length === 0 ? args[0] : undefined;
    const name = argument?.kind === "StringLiteral" ? argument.value : undefined;
    const method = call.func.attr.text;
    if (method === "extend" && argument?.kind === "Set") this.extend(stringsIn(argument.elements));
    else if (method === "extend") this.extend(argument && this.namesIn(argument));
    else if (method === "append" && name !== undefined) this.extend([name]);
    else if (method === "remove" && name !== undefined) this.names?.delete(name);
    else this.extend(undefined);
  }

  private namesIn(expr: ast.Expr): Iterable<string> | undefined {
    if (expr.kind === "List" || expr.kind === "Tuple") return stringsIn(expr.elements);
    if (expr.kind !== "Attribute" || expr.attr.text !== "__all__") return undefined;
    const owner = new Inference(semanticIndex(this.file).moduleScope).infer(expr.value);
    return owner.kind === "module" && owner.module.file
      ? dunderAllOf(owner.module.file)
      : undefined;
  }

  private replace(names: Iterable<string> | undefined): void {
    this.names = new Set(names);
    this.isUnderstood = names !== undefined;
  }

  private extend(names: Iterable<string> | undefined): void {
    if (!this.names) return;
    if (!names) this.isUnderstood = false;
    for (const name of names ?? []) this.names.add(name);
  }
}
