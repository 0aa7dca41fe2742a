import { assignedValue } from "../../binding/definition.js";
import { signaturesOf } from "../callables.js";
import { originOf } from "../classes.js";
import type {
  BoundMethodType,
  CallableType,
  ClassLiteral,
  ClassType,
  FunctionType,
  LiteralType,
  Materialization,
  Specialization,
  TupleShape,
  Type,
  TypeVarType,
} from "../model.js";
import { semantics } from "../semantics.js";
import type { Signature } from "../signature.js";
import { qualifiedNameOfForm } from "../special-forms.js";
import { exactTupleOf } from "../tuples.js";
import { boundsOf, isTypeVarTuple } from "../typevars.js";
import { quoteBytes, quoteString } from "./literals.js";
import type { NameTable } from "./names.js";
import { printKnownObject } from "./objects.js";
import { ownVariables, printParameters, printTypeParameters } from "./signatures.js";
import { needsParentheses, printIntersection, printUnion } from "./unions.js";

/** Functions can mention themselves, so nesting is cut off here. */
const MAX_NESTED_FUNCTIONS = 4;

/** Types share their parts, so a small one can print at exponential length. Past this many parts, nested ones are `...`. */
const MAX_PRINTED_PARTS = 20_000;

function materialized(text: string, side: Materialization | undefined): string {
  return side ? `${side === "top" ? "Top" : "Bottom"}[${text}]` : text;
}

function quotedNames(names: Iterable<string>): string {
  return [...names]
    .sort()
    .map((name) => `'${name}'`)
    .join(", ");
}

/** Where `Tree = list["Tree | None"]` comes back to itself, a revealed type stops. Messages give the name. */
function closesAssignedAlias(type: Type): boolean {
  if (type.kind === "union") return type.members.some(closesAssignedAlias);
  if (type.kind !== "alias") return false;
  const value = assignedValue(type.definition);
  return value !== undefined && value.kind !== "Call";
}

export class Printer {
  /** The variables of the signatures being printed. */
  private readonly declared: TypeVarType[] = [];
  private readonly functions: FunctionType[] = [];
  private signatureDepth = 0;
  private depth = 0;
  private printedParts = 0;

  constructor(
    private readonly names: NameTable,
    readonly shorten: boolean,
  ) {}

  type(type: Type): string {
    if (!this.shorten && closesAssignedAlias(type)) return "Divergent";
    if (this.depth === 0) this.printedParts = 0;
    if (++this.printedParts > MAX_PRINTED_PARTS && this.depth > 1) return "...";
    this.depth++;
    const text = this.byKind(type);
    this.depth--;
    return text;
  }

  private byKind(type: Type): string {
    switch (type.kind) {
      case "dynamic":
        return type.name === "Unsolved" ? "Unknown" : type.name === "Todo" ? "@Todo" : type.name;
      case "never":
        return "Never";
      case "always-truthy":
        return "AlwaysTruthy";
      case "always-falsy":
        return "AlwaysFalsy";
      case "int-literal":
      case "bool-literal":
      case "str-literal":
      case "bytes-literal":
      case "enum-literal":
        return `Literal[${this.literalValue(type)}]`;
      case "literal-string":
        return "LiteralString";
      case "instance":
        return this.instance(type.cls);
      case "protocol":
        return type.cls
          ? this.classType(type.cls, type.materialization)
          : `<Protocol with members ${quotedNames(type.members!.keys())}>`;
      case "typed-dict":
        if (type.cls) return this.classType(type.cls, type.materialization);
        return type.schema!.items.size === 0
          ? "<TypedDict with no items>"
          : `<TypedDict with items ${quotedNames(type.schema!.items.keys())}>`;
      case "newtype":
        return this.names.nameOf(type.definition, type.name);
      case "class":
      case "generic-alias":
        return `<class '${this.classType(type)}'>`;
      case "subclass-of":
        return `type[${this.subclassArgument(type.instance)}]`;
      case "function":
        return this.function(type);
      case "bound-method":
        return this.boundMethod(type);
      case "callable":
        return this.callable(type);
      case "property":
        if (!type.cls) return "property";
        return originOf(type.cls).file.moduleName === "enum"
          ? "enum.property"
          : this.classType(type.cls);
      case "super":
        return `<super: ${this.type(type.pivot)}, ${this.type(type.owner)}>`;
      case "module":
        return `<module '${type.module.name}'>`;
      case "typevar":
        return this.typeVar(type);
      case "alias": {
        const name = this.names.nameOf(type.definition, type.name);
        return materialized(
          type.specialization ? name + this.typeArguments(type.specialization) : name,
          type.materialization,
        );
      }
      case "type-guard":
        return `${type.form}[${this.type(type.narrowed)}${type.place ? ` @ ${type.place.text}` : ""}]`;
      case "type-form":
        return `TypeForm[${this.type(type.argument)}]`;
      case "special-form":
        return `<special-form '${qualifiedNameOfForm(type.name)}'>`;
      case "known-object":
        return printKnownObject(this, type.object);
      case "union":
        return printUnion(this, type);
      case "intersection":
        return printIntersection(this, type);
    }
  }

  list(types: readonly Type[]): string {
    return types.map((type) => this.type(type)).join(", ");
  }

  literalValue(type: LiteralType): string {
    switch (type.kind) {
      case "int-literal":
        return String(type.value);
      case "bool-literal":
        return type.value ? "True" : "False";
      case "str-literal":
        return quoteString(type.value);
      case "bytes-literal":
        return quoteBytes(type.value);
      case "enum-literal":
        return `${this.className(type.cls)}.${type.value}`;
    }
  }

  className(cls: ClassLiteral): string {
    return this.names.nameOf(cls, cls.name);
  }

  subclassArgument(instance: Type): string {
    return instance.kind === "instance" ? this.classType(instance.cls) : this.type(instance);
  }

  signature(signature: Signature, name = ""): string {
    const variables = ownVariables(signature);
    // Only the outermost signature lists its variables, unless an inner one is a function's.
    const listed = name || this.signatureDepth === 0 ? printTypeParameters(variables) : "";
    this.declared.push(...variables);
    this.signatureDepth++;
    const parameters = this.parameters(signature);
    const returned = signature.returnType;
    const isNested =
      returned.kind === "callable" &&
      returned.signatures.length === 1 &&
      returned.signatures[0].form !== "top";
    const text = `${name}${listed}${parameters} -> ${isNested ? `(${this.type(returned)})` : this.type(returned)}`;
    this.signatureDepth--;
    this.declared.length -= variables.length;
    return materialized(text, signature.form === "top" ? "top" : undefined);
  }

  parameters(signature: Signature): string {
    return printParameters(this, signature);
  }

  namedOverloads(fn: FunctionType): string {
    return `Overload[${signaturesOf(fn)
      .map((each) => this.signature(each, `def ${fn.name}`))
      .join(", ")}]`;
  }

  private instance(cls: ClassType): string {
    switch (cls.kind === "class" ? cls.known : undefined) {
      case "NoneType":
        return "None";
      case "_NoDefaultType":
        return "NoDefault";
      // An annotation of `float` admits `int` too, so the exact class is marked.
      case "float":
      case "complex":
        return `${this.classType(cls)}*`;
      default:
        return this.classType(cls);
    }
  }

  private classType(cls: ClassType, side?: Materialization): string {
    if (cls.kind === "class") return materialized(this.className(cls), side);
    const { tuple, materialization } = cls.specialization;
    const text =
      this.className(cls.origin) +
      (tuple ? `[${this.tupleElements(tuple)}]` : this.typeArguments(cls.specialization));
    return materialized(text, side ?? materialization);
  }

  private tupleElements(shape: TupleShape): string {
    const isHomogeneous =
      shape.variable &&
      !isTypeVarTuple(shape.variable) &&
      shape.prefix.length + shape.suffix.length === 0;
    return isHomogeneous
      ? `${this.type(shape.variable!)}, ...`
      : this.spread(shape).join(", ") || "()";
  }

  spread({ prefix, variable, suffix }: TupleShape): string[] {
    const parts = prefix.map((type) => this.type(type));
    if (variable)
      parts.push(
        isTypeVarTuple(variable)
          ? `*${this.type(variable)}`
          : `*tuple[${this.type(variable)}, ...]`,
      );
    return [...parts, ...suffix.map((type) => this.type(type))];
  }

  private typeArguments({ context, types }: Specialization): string {
    const parts = types.flatMap((type, at) => {
      const shape = isTypeVarTuple(context.variables[at]) ? exactTupleOf(type) : undefined;
      if (!shape) return [this.type(type)];
      return shape.variable ? [`*${this.type(type)}`] : this.spread(shape);
    });
    return `[${parts.join(", ") || "()"}]`;
  }

  private typeVar(variable: TypeVarType): string {
    const isDeclaredHere = this.declared.some(
      (declared) => declared.identity === variable.identity,
    );
    const isQualified = !isDeclaredHere && variable.binder?.kind !== "annotated-assignment";
    const binder = isQualified && variable.binder?.place.name;
    return (
      variable.declaration.name +
      (binder ? `@${binder}` : "") +
      (variable.component ? `.${variable.component}` : "")
    );
  }

  private overloads(signatures: readonly Signature[], name: string): string {
    if (signatures.length === 1) return this.signature(signatures[0], name);
    return `Overload[${signatures.map((each) => this.signature(each)).join(", ")}]`;
  }

  private function(fn: FunctionType): string {
    return this.nested(fn, `def ${fn.name}`, () => signaturesOf(fn));
  }

  private boundMethod({ fn, receiver }: BoundMethodType): string {
    const owner = needsParentheses(receiver) ? `(${this.type(receiver)})` : this.type(receiver);
    // The method of one constraint is bound to the variable as narrowed to that constraint.
    const isNarrowed = receiver.kind === "typevar" && boundsOf(receiver.identity).constraints;
    const upper = isNarrowed && receiver.bounds?.upper;
    const condition = upper ? ` when ${this.type(upper)}` : "";
    return this.nested(fn, `bound method ${owner}${condition}.${fn.name}`, () =>
      semantics.boundSignatures(fn, receiver),
    );
  }

  private nested(fn: FunctionType, name: string, signatures: () => readonly Signature[]): string {
    if (this.functions.length >= MAX_NESTED_FUNCTIONS || this.functions.includes(fn))
      return `${name}(...)`;
    this.functions.push(fn);
    const text = this.overloads(signatures(), name);
    this.functions.pop();
    return text;
  }

  private callable({ signatures, form }: CallableType): string {
    if (form !== "parameters") return this.overloads(signatures, "");
    const [first] = signatures;
    if (signatures.length > 1)
      return `Overload[${signatures.map((each) => `${this.parameters(each)} -> Unknown`).join(", ")}]`;
    return materialized(this.parameters(first), first.form === "top" ? "top" : undefined);
  }
}
