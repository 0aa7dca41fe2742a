import type { TextRange } from "../text/range.js";

/**
 * The syntax tree. It follows CPython's `ast`, but keeps `elif` chains flat and gives names their
 * own ranges. The range of a parenthesized expression leaves its parentheses out, except for tuples
 * and generator expressions.
 */
interface NodeOf<Kind extends string> extends TextRange {
  readonly kind: Kind;
  /** Dense within a module, for side tables. Nodes parsed from a string annotation have -1. */
  readonly id: number;
}

export interface Identifier extends TextRange {
  /** NFKC-normalized. Empty where the parser recovered from a missing name. */
  readonly text: string;
}

export interface Module extends NodeOf<"Module"> {
  readonly body: readonly Stmt[];
}

export type Stmt =
  | FunctionDef
  | ClassDef
  | Return
  | Delete
  | TypeAlias
  | Assign
  | AugAssign
  | AnnAssign
  | For
  | While
  | If
  | With
  | Match
  | Raise
  | Try
  | Assert
  | Import
  | ImportFrom
  | Global
  | Nonlocal
  | ExprStmt
  | Pass
  | Break
  | Continue
  | IpyEscapeStmt;

/** The range of a function or class starts at its first decorator. */
export interface FunctionDef extends NodeOf<"FunctionDef"> {
  readonly isAsync: boolean;
  readonly decorators: readonly Decorator[];
  readonly name: Identifier;
  readonly typeParams: TypeParams | undefined;
  readonly parameters: Parameters;
  readonly returns: Expr | undefined;
  readonly body: readonly Stmt[];
}
export interface ClassDef extends NodeOf<"ClassDef"> {
  readonly decorators: readonly Decorator[];
  readonly name: Identifier;
  readonly typeParams: TypeParams | undefined;
  readonly arguments: Arguments | undefined;
  readonly body: readonly Stmt[];
}
export interface Return extends NodeOf<"Return"> {
  readonly value: Expr | undefined;
}
export interface Delete extends NodeOf<"Delete"> {
  readonly targets: readonly Expr[];
}
export interface TypeAlias extends NodeOf<"TypeAlias"> {
  readonly name: Name;
  readonly typeParams: TypeParams | undefined;
  readonly value: Expr;
}
export interface Assign extends NodeOf<"Assign"> {
  readonly targets: readonly Expr[];
  readonly value: Expr;
}
export interface AugAssign extends NodeOf<"AugAssign"> {
  readonly target: Expr;
  readonly op: BinaryOperator;
  readonly value: Expr;
}
export interface AnnAssign extends NodeOf<"AnnAssign"> {
  readonly target: Expr;
  readonly annotation: Expr;
  readonly value: Expr | undefined;
  /** The target is a bare name with no parentheses. */
  readonly simple: boolean;
}
export interface For extends NodeOf<"For"> {
  readonly isAsync: boolean;
  readonly target: Expr;
  readonly iter: Expr;
  readonly body: readonly Stmt[];
  readonly orelse: readonly Stmt[];
}
export interface While extends NodeOf<"While"> {
  readonly test: Expr;
  readonly body: readonly Stmt[];
  readonly orelse: readonly Stmt[];
}
/** The `if` clause, each `elif`, and the `else` if there is one. */
export interface If extends NodeOf<"If"> {
  readonly clauses: readonly IfClause[];
}
export interface IfClause extends NodeOf<"IfClause"> {
  readonly test: Expr | undefined;
  readonly body: readonly Stmt[];
}
export interface With extends NodeOf<"With"> {
  readonly isAsync: boolean;
  readonly items: readonly WithItem[];
  readonly body: readonly Stmt[];
}
export interface WithItem extends NodeOf<"WithItem"> {
  readonly context: Expr;
  readonly target: Expr | undefined;
}
export interface Match extends NodeOf<"Match"> {
  readonly subject: Expr;
  readonly cases: readonly MatchCase[];
}
export interface MatchCase extends NodeOf<"MatchCase"> {
  readonly pattern: Pattern;
  readonly guard: Expr | undefined;
  readonly body: readonly Stmt[];
}
export interface Raise extends NodeOf<"Raise"> {
  readonly exception: Expr | undefined;
  readonly cause: Expr | undefined;
}
export interface Try extends NodeOf<"Try"> {
  readonly body: readonly Stmt[];
  readonly handlers: readonly ExceptHandler[];
  readonly orelse: readonly Stmt[];
  readonly finalbody: readonly Stmt[];
  readonly isStar: boolean;
}
export interface ExceptHandler extends NodeOf<"ExceptHandler"> {
  readonly type: Expr | undefined;
  readonly name: Identifier | undefined;
  readonly body: readonly Stmt[];
}
export interface Assert extends NodeOf<"Assert"> {
  readonly test: Expr;
  readonly message: Expr | undefined;
}
export interface Import extends NodeOf<"Import"> {
  readonly names: readonly Alias[];
  readonly isLazy: boolean;
}
export interface ImportFrom extends NodeOf<"ImportFrom"> {
  readonly module: Identifier | undefined;
  readonly names: readonly Alias[];
  readonly isLazy: boolean;
  /** The number of leading dots. */
  readonly level: number;
}
/** `name` is dotted in an `import`, and `*` in a star import. */
export interface Alias extends NodeOf<"Alias"> {
  readonly name: Identifier;
  readonly asName: Identifier | undefined;
}
export interface Global extends NodeOf<"Global"> {
  readonly names: readonly Identifier[];
}
export interface Nonlocal extends NodeOf<"Nonlocal"> {
  readonly names: readonly Identifier[];
}
export interface ExprStmt extends NodeOf<"ExprStmt"> {
  readonly value: Expr;
}
export type Pass = NodeOf<"Pass">;
export type Break = NodeOf<"Break">;
export type Continue = NodeOf<"Continue">;
/** `%magic`, `!shell` or `name?` in a notebook. */
export type IpyEscapeStmt = NodeOf<"IpyEscapeStmt">;

/** The range includes the `@`. */
export interface Decorator extends NodeOf<"Decorator"> {
  readonly expression: Expr;
}

export type ParameterKind =
  "positional-only" | "positional-or-keyword" | "variadic" | "keyword-only" | "keyword-variadic";
/** The range includes the parentheses of a `def`. */
export interface Parameters extends NodeOf<"Parameters"> {
  readonly items: readonly Parameter[];
}
/** The range runs from the stars, if any, to the end of the default. */
export interface Parameter extends NodeOf<"Parameter"> {
  readonly parameterKind: ParameterKind;
  readonly name: Identifier;
  readonly annotation: Expr | undefined;
  readonly default: Expr | undefined;
}

export interface TypeParams extends NodeOf<"TypeParams"> {
  readonly items: readonly TypeParam[];
}
export interface TypeParam extends NodeOf<"TypeParam"> {
  readonly paramKind: "TypeVar" | "ParamSpec" | "TypeVarTuple";
  readonly name: Identifier;
  readonly bound: Expr | undefined;
  readonly default: Expr | undefined;
}

/** The range includes the parentheses. `*xs` is a `Starred` among `args`. */
export interface Arguments extends NodeOf<"Arguments"> {
  readonly args: readonly Expr[];
  readonly keywords: readonly Keyword[];
}
/** `name=value`, or `**value` with no name. */
export interface Keyword extends NodeOf<"Keyword"> {
  readonly name: Identifier | undefined;
  readonly value: Expr;
}

export type Expr =
  | Name
  | Attribute
  | Subscript
  | Call
  | BoolOp
  | Named
  | BinOp
  | UnaryOp
  | Compare
  | Lambda
  | IfExp
  | Dict
  | SetDisplay
  | List
  | Tuple
  | ListComp
  | SetComp
  | DictComp
  | GeneratorExp
  | Await
  | Yield
  | YieldFrom
  | Starred
  | Slice
  | StringLiteral
  | BytesLiteral
  | FString
  | TString
  | IntLiteral
  | FloatLiteral
  | ComplexLiteral
  | BooleanLiteral
  | NoneLiteral
  | EllipsisLiteral
  | IpyEscapeExpr;

/** `invalid` marks the empty `Name` that stands for a missing expression. */
export type ExprContext = "load" | "store" | "del" | "invalid";
export type BinaryOperator =
  "+" | "-" | "*" | "@" | "/" | "%" | "**" | "<<" | ">>" | "|" | "^" | "&" | "//";
export type UnaryOperator = "not" | "~" | "+" | "-";
export type CompareOperator =
  "==" | "!=" | "<" | "<=" | ">" | ">=" | "is" | "is not" | "in" | "not in";

export interface Name extends NodeOf<"Name"> {
  readonly name: string;
  readonly ctx: ExprContext;
}
export interface Attribute extends NodeOf<"Attribute"> {
  readonly value: Expr;
  readonly attr: Identifier;
  readonly ctx: ExprContext;
}
export interface Subscript extends NodeOf<"Subscript"> {
  readonly value: Expr;
  readonly slice: Expr;
  readonly ctx: ExprContext;
}
export interface Call extends NodeOf<"Call"> {
  readonly func: Expr;
  readonly arguments: Arguments;
}
export interface BoolOp extends NodeOf<"BoolOp"> {
  readonly op: "and" | "or";
  readonly values: readonly Expr[];
}
export interface Named extends NodeOf<"Named"> {
  readonly target: Expr;
  readonly value: Expr;
}
/** A long sum nests to the left without limit: walk `left` with a loop. */
export interface BinOp extends NodeOf<"BinOp"> {
  readonly left: Expr;
  readonly op: BinaryOperator;
  readonly right: Expr;
}
export interface UnaryOp extends NodeOf<"UnaryOp"> {
  readonly op: UnaryOperator;
  readonly operand: Expr;
}
export interface Compare extends NodeOf<"Compare"> {
  readonly left: Expr;
  readonly ops: readonly CompareOperator[];
  readonly comparators: readonly Expr[];
}
export interface Lambda extends NodeOf<"Lambda"> {
  readonly parameters: Parameters;
  readonly body: Expr;
}
export interface IfExp extends NodeOf<"IfExp"> {
  readonly test: Expr;
  readonly body: Expr;
  readonly orelse: Expr;
}
export interface Dict extends NodeOf<"Dict"> {
  readonly items: readonly DictItem[];
}
/** `key: value`, or `**value` with no key. */
export interface DictItem {
  readonly key: Expr | undefined;
  readonly value: Expr;
}
export interface SetDisplay extends NodeOf<"Set"> {
  readonly elements: readonly Expr[];
}
export interface List extends NodeOf<"List"> {
  readonly elements: readonly Expr[];
  readonly ctx: ExprContext;
}
export interface Tuple extends NodeOf<"Tuple"> {
  readonly elements: readonly Expr[];
  readonly ctx: ExprContext;
  readonly parenthesized: boolean;
}
interface ElementComprehension<Kind extends string> extends NodeOf<Kind> {
  readonly element: Expr;
  readonly generators: readonly Comprehension[];
}
export type ListComp = ElementComprehension<"ListComp">;
export type SetComp = ElementComprehension<"SetComp">;
export interface GeneratorExp extends ElementComprehension<"GeneratorExp"> {
  readonly parenthesized: boolean;
}
/** `{**mapping for ...}` has no key. */
export interface DictComp extends NodeOf<"DictComp"> {
  readonly key: Expr | undefined;
  readonly value: Expr;
  readonly generators: readonly Comprehension[];
}
export type ComprehensionExpr = ListComp | SetComp | DictComp | GeneratorExp;
export interface Comprehension extends NodeOf<"Comprehension"> {
  readonly target: Expr;
  readonly iter: Expr;
  readonly ifs: readonly Expr[];
  readonly isAsync: boolean;
}
export interface Await extends NodeOf<"Await"> {
  readonly value: Expr;
}
export interface Yield extends NodeOf<"Yield"> {
  readonly value: Expr | undefined;
}
export interface YieldFrom extends NodeOf<"YieldFrom"> {
  readonly value: Expr;
}
export interface Starred extends NodeOf<"Starred"> {
  readonly value: Expr;
  readonly ctx: ExprContext;
}
export interface Slice extends NodeOf<"Slice"> {
  readonly lower: Expr | undefined;
  readonly upper: Expr | undefined;
  readonly step: Expr | undefined;
}
/** `parts` are the ranges of the implicitly concatenated literals, with prefixes and quotes. */
export interface StringLiteral extends NodeOf<"StringLiteral"> {
  readonly value: string;
  readonly parts: readonly TextRange[];
  /** The exact text, where `value` cannot hold it: two surrogates in a row. */
  readonly codePoints?: readonly number[] | undefined;
}
/** `value` has one character for each byte. */
export interface BytesLiteral extends NodeOf<"BytesLiteral"> {
  readonly value: string;
}
/** Concatenated pieces are flattened: literal text and interpolations, in order. */
export interface FString extends NodeOf<"FString"> {
  readonly elements: readonly StringElement[];
}
export interface TString extends NodeOf<"TString"> {
  readonly elements: readonly StringElement[];
}
export type StringElement = string | Interpolation;
export interface Interpolation extends NodeOf<"Interpolation"> {
  readonly value: Expr;
  /** For `{x = }`, the text that Python prints before the value. */
  readonly debugText: string | undefined;
  readonly conversion: "s" | "r" | "a" | undefined;
  readonly formatSpec: readonly StringElement[] | undefined;
}
/** `value` is a `bigint` only beyond the safe integers. */
export interface IntLiteral extends NodeOf<"IntLiteral"> {
  readonly value: number | bigint;
}
export interface FloatLiteral extends NodeOf<"FloatLiteral"> {
  readonly value: number;
}
export interface ComplexLiteral extends NodeOf<"ComplexLiteral"> {
  readonly imaginary: number;
}
export interface BooleanLiteral extends NodeOf<"BooleanLiteral"> {
  readonly value: boolean;
}
export type NoneLiteral = NodeOf<"NoneLiteral">;
export type EllipsisLiteral = NodeOf<"EllipsisLiteral">;
export type IpyEscapeExpr = NodeOf<"IpyEscapeExpr">;

export type Pattern =
  | MatchValue
  | MatchSingleton
  | MatchSequence
  | MatchMapping
  | MatchClass
  | MatchStar
  | MatchAs
  | MatchOr;
export interface MatchValue extends NodeOf<"MatchValue"> {
  readonly value: Expr;
}
export interface MatchSingleton extends NodeOf<"MatchSingleton"> {
  readonly value: boolean | null;
}
export interface MatchSequence extends NodeOf<"MatchSequence"> {
  readonly patterns: readonly Pattern[];
}
export interface MatchMapping extends NodeOf<"MatchMapping"> {
  readonly keys: readonly Expr[];
  readonly patterns: readonly Pattern[];
  readonly rest: Identifier | undefined;
}
export interface MatchClass extends NodeOf<"MatchClass"> {
  readonly cls: Expr;
  readonly patterns: readonly Pattern[];
  readonly keywords: readonly PatternKeyword[];
}
export interface PatternKeyword extends NodeOf<"PatternKeyword"> {
  readonly attr: Identifier;
  readonly pattern: Pattern;
}
/** `*_` has no name. */
export interface MatchStar extends NodeOf<"MatchStar"> {
  readonly name: Identifier | undefined;
}
/** A capture has no pattern, and the wildcard has neither pattern nor name. */
export interface MatchAs extends NodeOf<"MatchAs"> {
  readonly pattern: Pattern | undefined;
  readonly name: Identifier | undefined;
}
export interface MatchOr extends NodeOf<"MatchOr"> {
  readonly patterns: readonly Pattern[];
}

export type Node =
  | Module
  | Stmt
  | Expr
  | Pattern
  | IfClause
  | WithItem
  | MatchCase
  | ExceptHandler
  | Alias
  | Decorator
  | Parameters
  | Parameter
  | TypeParams
  | TypeParam
  | Arguments
  | Keyword
  | Comprehension
  | Interpolation
  | PatternKeyword;
