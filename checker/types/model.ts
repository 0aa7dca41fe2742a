import type { Definition } from "../binding/definition.js";
import type { PythonFile } from "../binding/python-file.js";
import type { Scope } from "../binding/scope.js";
import type { PythonModule } from "../modules/python-module.js";
import type { Keyed } from "../query/store.js";
import type * as ast from "../syntax/ast.js";
import type { DataclassParams, Deprecation, TransformParams } from "./decorator-data.js";
import type { KnownClassName } from "./known-classes.js";
import type { KnownObject } from "./known-objects.js";
import type { Signature } from "./signature.js";
import type { SpecialFormName } from "./special-forms.js";

/**
 * Types are immutable and interned: make them with the constructors of this folder, never with an
 * object literal. Identical types are equivalent, but equivalent types need not be identical.
 */
export type Type =
  | DynamicType
  | NeverType
  | TruthinessType
  | LiteralType
  | LiteralStringType
  | InstanceType
  | ProtocolType
  | TypedDictType
  | NewTypeInstance
  | ClassLiteral
  | GenericAlias
  | SubclassOfType
  | FunctionType
  | BoundMethodType
  | CallableType
  | PropertyType
  | SuperType
  | ModuleType
  | TypeVarType
  | AliasType
  | TypeGuardType
  | TypeFormType
  | SpecialFormType
  | KnownObjectType
  | UnionType
  | IntersectionType;

/** Bits of `flags`: what a type holds anywhere inside, so that most walks end at once. */
export const Holds = {
  TypeVar: 1,
  Self: 2,
  Dynamic: 4,
  Divergent: 8,
  /** A part that is evaluated on demand, such as a function's signature or an alias's value. */
  Lazy: 16,
} as const;

export interface Flagged extends Keyed {
  readonly flags: number;
}
interface TypeOf<Kind extends string> extends Flagged {
  readonly kind: Kind;
}

export type Variance = "covariant" | "contravariant" | "invariant" | "bivariant";
export type Materialization = "top" | "bottom";
export type Truthiness = "true" | "false" | "ambiguous";

/**
 * `Divergent` stands for a recursive occurrence in a cycle. `Unsolved` prints as `Unknown`, and marks
 * a type variable that is not solved yet inside an expected type, where it must give no guidance.
 * `Todo` is a construct that the checker accepts without modelling it.
 */
export interface DynamicType extends TypeOf<"dynamic"> {
  readonly name: "Any" | "Unknown" | "Divergent" | "Unsolved" | "Todo";
}
export type NeverType = TypeOf<"never">;
export type TruthinessType = TypeOf<"always-truthy"> | TypeOf<"always-falsy">;

interface LiteralOf<Kind extends string, Value> extends TypeOf<Kind> {
  readonly value: Value;
  /** Inferred literals widen to their class in invariant positions; annotated ones do not. */
  readonly promotable: boolean;
}
/** The value is a `bigint` only beyond the safe integers. */
export type IntLiteralType = LiteralOf<"int-literal", number | bigint>;
export type BoolLiteralType = LiteralOf<"bool-literal", boolean>;
export type StrLiteralType = LiteralOf<"str-literal", string>;
/** The value has one character for each byte. */
export type BytesLiteralType = LiteralOf<"bytes-literal", string>;
/** The value is the member's name. */
export interface EnumLiteralType extends LiteralOf<"enum-literal", string> {
  readonly cls: ClassLiteral;
}
export type LiteralType =
  IntLiteralType | BoolLiteralType | StrLiteralType | BytesLiteralType | EnumLiteralType;
export interface LiteralStringType extends TypeOf<"literal-string"> {
  readonly promotable: boolean;
}

/** A class object, not specialized. Its bases, members and decorators are found on demand. */
export interface ClassLiteral extends TypeOf<"class"> {
  readonly name: string;
  readonly known: KnownClassName | undefined;
  readonly file: PythonFile;
  readonly origin: ClassStatement | DynamicClass;
  /** Set on the class that a call such as `dataclass(C)` returns. */
  readonly appliedDataclass: DataclassParams | undefined;
}
export interface ClassStatement {
  readonly kind: "statement";
  readonly definition: Definition;
  readonly node: ast.ClassDef;
  readonly body: Scope;
}
/** A class made by a call. */
export interface DynamicClass {
  readonly kind: "type" | "named-tuple" | "typed-dict" | "enum" | "dataclass";
  readonly node: ast.Call;
  readonly scope: Scope;
  /** The assignment whose value the call is. Parts that may mention the class are deferred to it. */
  readonly definition: Definition | undefined;
  /** Undefined when deferred. */
  readonly bases: readonly Type[] | undefined;
  /** The namespace, the fields or the enum's values, in order. Undefined when deferred. */
  readonly members: ReadonlyMap<string, DynamicMember> | undefined;
  /** It may have members that are not listed. */
  readonly open: boolean;
  /** Types that the feature needs besides, such as `extra_items` or a metaclass, by name. */
  readonly options: ReadonlyMap<string, Type>;
}
export interface DynamicMember {
  readonly type: Type;
  readonly qualifiers?: number;
  readonly defaultType?: Type | undefined;
}

/** A specialized class object, such as the value of the expression `list[int]`. */
export interface GenericAlias extends TypeOf<"generic-alias"> {
  readonly origin: ClassLiteral;
  readonly specialization: Specialization;
}
export type ClassType = ClassLiteral | GenericAlias;

/** An instance of a nominal class. Tuples are instances too: see `exactTupleOf`. */
export interface InstanceType extends TypeOf<"instance"> {
  readonly cls: ClassType;
}

/** Either an instance of a protocol class, or a protocol synthesized from `members`. */
export interface ProtocolType extends TypeOf<"protocol"> {
  readonly cls: ClassType | undefined;
  readonly members: ReadonlyMap<string, SynthesizedMember> | undefined;
  /** Applies to the members, when they are read. */
  readonly materialization: Materialization | undefined;
}
export interface SynthesizedMember {
  readonly form: "read-only" | "attribute" | "method";
  readonly type: Type;
}

/** Either an inhabitant of a TypedDict class, or one synthesized from `schema`. */
export interface TypedDictType extends TypeOf<"typed-dict"> {
  readonly cls: ClassType | undefined;
  readonly schema: TypedDictSchema | undefined;
  /** Applies to the items, when they are read. */
  readonly materialization: Materialization | undefined;
}
export interface TypedDictItem {
  readonly type: Type;
  readonly required: boolean;
  readonly readOnly: boolean;
  readonly definition?: Definition | undefined;
}
export interface TypedDictSchema {
  readonly items: ReadonlyMap<string, TypedDictItem>;
  /** `extra_items`; its type is `Never` if closed. Undefined if the TypedDict is open. */
  readonly extraItems: TypedDictItem | undefined;
}

export interface NewTypeInstance extends TypeOf<"newtype"> {
  readonly name: string;
  readonly definition: Definition;
}

/** `type[X]`, where `instance` is X: an instance, protocol, TypedDict, type variable or dynamic type. */
export interface SubclassOfType extends TypeOf<"subclass-of"> {
  readonly instance: Type;
}

/** The function that one `def` makes. For an overloaded function, its last `def`. */
export interface FunctionType extends TypeOf<"function"> {
  readonly name: string;
  /** `module.name` of a top-level function of the standard library, with `typing` for `typing_extensions`. */
  readonly known: string | undefined;
  readonly definition: Definition;
  readonly node: ast.FunctionDef;
  /** Bits of `Decorated`. */
  readonly decorators: number;
  readonly deprecation: Deprecation | undefined;
  readonly transform: TransformParams | undefined;
  /** Replaces the declared signatures after a specialization or other mapping. */
  readonly mappedSignatures: readonly Signature[] | undefined;
}

export interface BoundMethodType extends TypeOf<"bound-method"> {
  readonly fn: FunctionType;
  /** The instance, or for a class method the class object. */
  readonly receiver: Type;
}

/**
 * `function`, `staticmethod` and `classmethod` callables are descriptors as those objects are.
 * A `parameters` callable is the value of a ParamSpec, and its return types mean nothing.
 */
export type CallableForm = "regular" | "function" | "staticmethod" | "classmethod" | "parameters";
export interface CallableType extends TypeOf<"callable"> {
  /** More than one for overloads. */
  readonly signatures: readonly Signature[];
  readonly form: CallableForm;
}

export interface PropertyType extends TypeOf<"property"> {
  readonly getter: Type | undefined;
  readonly setter: Type | undefined;
  readonly deleter: Type | undefined;
  /** The subclass of `property`, or look-alike, that it is an instance of. */
  readonly cls: ClassType | undefined;
}

export interface SuperType extends TypeOf<"super"> {
  readonly pivot: Type;
  readonly owner: Type;
}

export interface ModuleType extends TypeOf<"module"> {
  readonly module: PythonModule;
  /** For a package, the file whose imports decide which submodules are attributes. */
  readonly importer: PythonFile | undefined;
}

export type TypeVarKind = "TypeVar" | "ParamSpec" | "TypeVarTuple" | "Self";
export interface TypeVarBounds {
  readonly upper: Type | undefined;
  readonly constraints: readonly Type[] | undefined;
}
/** A type variable as it was declared, before any class, function or alias binds it. */
export interface TypeVarDeclaration extends Keyed {
  readonly name: string;
  readonly varKind: TypeVarKind;
  readonly style: "legacy" | "pep695" | "synthetic";
  /** The assignment or type parameter; for `Self`, the class. */
  readonly definition: Definition | undefined;
  /** Undefined where it has to be inferred. */
  readonly variance: Variance | undefined;
}
/** `T@f`. Two are the same variable if their `identity` is the same. */
export interface TypeVarType extends TypeOf<"typevar"> {
  readonly declaration: TypeVarDeclaration;
  /** The class, function or alias that binds it; undefined for a synthetic variable. */
  readonly binder: Definition | undefined;
  /** Tells apart the copies that recursive or repeated uses of a generic callable need. */
  readonly freshness: number;
  /** For `P.args` and `P.kwargs`. */
  readonly component: "args" | "kwargs" | undefined;
  /** Replaces the declared bounds: `Self` always has these, as has a materialized variable. */
  readonly bounds: TypeVarBounds | undefined;
  /** This variable with no `component` and no `bounds`. */
  readonly identity: TypeVarType;
}

export interface GenericContext extends Keyed {
  readonly variables: readonly TypeVarType[];
}

/** The value of a ParamSpec is a `parameters` callable, and that of a TypeVarTuple is a tuple. */
export interface Specialization extends Flagged {
  readonly context: GenericContext;
  readonly types: readonly Type[];
  /** For the class `tuple`: the elements, of which `types[0]` is the union. */
  readonly tuple: TupleShape | undefined;
  /** `Top[list[Any]]`: applies to the invariant arguments. */
  readonly materialization: Materialization | undefined;
}

/** A fixed-length tuple has only a prefix. */
export interface TupleShape {
  readonly prefix: readonly Type[];
  /** The type of any number of middle elements, or a TypeVarTuple that stands for them. */
  readonly variable: Type | undefined;
  readonly suffix: readonly Type[];
}

/** A use of a `type` statement or `TypeAliasType`. Its value is found on demand, so it may recur. */
export interface AliasType extends TypeOf<"alias"> {
  readonly name: string;
  readonly definition: Definition;
  readonly specialization: Specialization | undefined;
  readonly materialization: Materialization | undefined;
}

export interface TypeGuardType extends TypeOf<"type-guard"> {
  readonly form: "TypeIs" | "TypeGuard";
  readonly narrowed: Type;
  /** What a call narrows: the place's text, such as `a.b[0]`, and the scope of the call. */
  readonly place: { readonly scope: Scope; readonly text: string } | undefined;
}

export interface TypeFormType extends TypeOf<"type-form"> {
  readonly argument: Type;
}

/** The object `typing.Literal`, `typing.Protocol` and so on. */
export interface SpecialFormType extends TypeOf<"special-form"> {
  readonly name: SpecialFormName;
}

/** A single runtime object of which the checker knows more than its class. */
export interface KnownObjectType extends TypeOf<"known-object"> {
  readonly object: KnownObject;
}

/** Two or more members, none of them a union. Their order is kept for display. */
export interface UnionType extends TypeOf<"union"> {
  readonly members: readonly Type[];
}

/** No member is a union or an intersection. With no positive member, `object` is implied. */
export interface IntersectionType extends TypeOf<"intersection"> {
  readonly positive: readonly Type[];
  readonly negative: readonly Type[];
}

export function flagsOf(parts: readonly (Flagged | undefined)[]): number {
  let flags = 0;
  for (const part of parts) if (part) flags |= part.flags;
  return flags;
}
