import type { Definition } from "../binding/definition.js";
import { interner, key } from "../query/intern.js";
import type { ParameterKind } from "../syntax/ast.js";
import { ANY, UNKNOWN } from "./atoms.js";
import { type Flagged, type GenericContext, Holds, type Type, type TypeVarType } from "./model.js";
import { semantics } from "./semantics.js";
import { updateTypeVar } from "./typevars.js";

export interface Parameter {
  readonly kind: ParameterKind;
  /** The parameters of `Callable[[int], R]` have no names. */
  readonly name: string | undefined;
  /** For `*args` and `**kwargs`, the type of one argument, unless `unpacked`. */
  readonly type: Type;
  /** False if the type was not written, as for `self`: it is then not displayed. */
  readonly annotated: boolean;
  /** `*args: *Ts`, `*args: *tuple[...]` or `**kwargs: Unpack[TD]`: `type` is the whole tuple or dict. */
  readonly unpacked: boolean;
  readonly hasDefault: boolean;
  /** Set for a synthesized parameter. Use `defaultTypeOf`, which also covers those of a `def`. */
  readonly defaultType: Type | undefined;
  /** Where the parameter is declared. */
  readonly definition: Definition | undefined;
}

export function parameter(
  kind: ParameterKind,
  name: string | undefined,
  type: Type,
  rest?: Partial<Parameter>,
): Parameter {
  return {
    kind,
    name,
    type,
    annotated: rest?.annotated ?? true,
    unpacked: rest?.unpacked ?? false,
    hasDefault: rest?.hasDefault ?? rest?.defaultType !== undefined,
    defaultType: rest?.defaultType,
    definition: rest?.definition,
  };
}

export function withParameterType(original: Parameter, type: Type): Parameter {
  return type === original.type
    ? original
    : parameter(original.kind, original.name, type, original);
}

export function defaultTypeOf(param: Parameter): Type | undefined {
  if (!param.hasDefault) return undefined;
  return (
    param.defaultType ?? (param.definition ? semantics.parameterDefault(param.definition) : UNKNOWN)
  );
}

export function isPositional(param: Parameter): boolean {
  return param.kind === "positional-only" || param.kind === "positional-or-keyword";
}

export function isKeyword(param: Parameter): boolean {
  return param.kind === "keyword-only" || param.kind === "positional-or-keyword";
}

export function isVariadic(param: Parameter): boolean {
  return param.kind === "variadic" || param.kind === "keyword-variadic";
}

/**
 * In a `gradual` list, the `*args` and `**kwargs` stand for `...`; other parameters may precede them.
 * `top` is the top materialization of `...`: every callable fits it, and no call does.
 */
export type ParametersForm = "standard" | "gradual" | "top";

/** A ParamSpec appears as the last two parameters, `*args: P.args, **kwargs: P.kwargs`. */
export interface Signature extends Flagged {
  /** The variables that a call solves. */
  readonly context: GenericContext | undefined;
  readonly parameters: readonly Parameter[];
  readonly form: ParametersForm;
  readonly returnType: Type;
  /** The `def`, for diagnostics. */
  readonly definition: Definition | undefined;
}

export type SignatureParts = Pick<Signature, "parameters" | "returnType"> &
  Partial<Pick<Signature, "context" | "form" | "definition">>;

const internSignature = interner<Signature>();

const KIND_CODES: Record<ParameterKind, number> = {
  "positional-only": 0,
  "positional-or-keyword": 1,
  variadic: 2,
  "keyword-only": 3,
  "keyword-variadic": 4,
};

function signatureOf(
  parameters: readonly Parameter[],
  returnType: Type,
  context: GenericContext | undefined,
  form: ParametersForm,
  definition: Definition | undefined,
): Signature {
  const identity = key().ref(returnType).ref(context).ref(definition).minor(form);
  let flags = returnType.flags | (form === "gradual" ? Holds.Dynamic : 0);
  for (let at = 0; at < parameters.length; at++) {
    const param = parameters[at];
    const bits =
      KIND_CODES[param.kind] * 8 +
      (param.annotated ? 4 : 0) +
      (param.unpacked ? 2 : 0) +
      (param.hasDefault ? 1 : 0);
    identity.minor(bits).ref(param.type).ref(param.defaultType).ref(param.definition);
    // A parameter's definition all but decides its name.
    if (param.definition) identity.minor(param.name);
    else identity.tag(param.name);
    flags |= param.type.flags;
  }
  return internSignature(identity, (id) => ({
    id,
    flags,
    context,
    parameters,
    form,
    returnType,
    definition,
  }));
}

export function signature(parts: SignatureParts): Signature {
  const { parameters, returnType, context, definition, form = "standard" } = parts;
  return signatureOf(parameters, returnType, context, form, definition);
}

export function updateSignature(original: Signature, changes: Partial<SignatureParts>): Signature {
  const {
    parameters = original.parameters,
    returnType = original.returnType,
    form = original.form,
  } = changes;
  const context = "context" in changes ? changes.context : original.context;
  const definition = "definition" in changes ? changes.definition : original.definition;
  const isSame =
    parameters === original.parameters &&
    returnType === original.returnType &&
    context === original.context &&
    form === original.form &&
    definition === original.definition;
  return isSame ? original : signatureOf(parameters, returnType, context, form, definition);
}

/** `*args: T, **kwargs: T`. */
export function variadicPair(type: Type): Parameter[] {
  return [parameter("variadic", "args", type), parameter("keyword-variadic", "kwargs", type)];
}

/** `(...) -> returnType`. */
export function gradualSignature(returnType: Type, dynamic: Type = ANY): Signature {
  return signature({ parameters: variadicPair(dynamic), form: "gradual", returnType });
}

/** `*args: P.args, **kwargs: P.kwargs`. */
export function paramSpecPair(paramSpec: TypeVarType): Parameter[] {
  return [
    parameter("variadic", "args", updateTypeVar(paramSpec, { component: "args" })),
    parameter("keyword-variadic", "kwargs", updateTypeVar(paramSpec, { component: "kwargs" })),
  ];
}

/** The ParamSpec that the last two parameters stand for, if they do. */
export function paramSpecOf({
  parameters,
}: Pick<Signature, "parameters">): TypeVarType | undefined {
  if (parameters.length < 2) return undefined;
  const args = parameters[parameters.length - 2].type;
  const kwargs = parameters[parameters.length - 1].type;
  if (args.kind !== "typevar" || kwargs.kind !== "typevar") return undefined;
  const isPair =
    args.component === "args" && kwargs.component === "kwargs" && args.identity === kwargs.identity;
  return isPair ? args.identity : undefined;
}
