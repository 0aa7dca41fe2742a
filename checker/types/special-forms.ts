import { constantId } from "../query/intern.js";
import type { KnownClassName } from "./known-classes.js";
import { type SpecialFormType } from "./model.js";

/** `typing.List` and its kind, with the classes that they stand for. */
export const LEGACY_ALIASES = {
  List: "list",
  Dict: "dict",
  Set: "set",
  FrozenSet: "frozenset",
  ChainMap: "ChainMap",
  Counter: "Counter",
  DefaultDict: "defaultdict",
  Deque: "deque",
  OrderedDict: "OrderedDict",
} as const satisfies Record<string, KnownClassName>;

const FORMS_BY_MODULE = {
  typing: [
    "Any",
    "Annotated",
    "Literal",
    "LiteralString",
    "Optional",
    "Union",
    "NoReturn",
    "Never",
    "Tuple",
    "Type",
    "Callable",
    "Self",
    "Final",
    "ClassVar",
    "Required",
    "NotRequired",
    "ReadOnly",
    "Concatenate",
    "Unpack",
    "TypeAlias",
    "TypeGuard",
    "TypeIs",
    "TypeForm",
    "TypedDict",
    "NamedTuple",
    "Protocol",
    "Generic",
    ...(Object.keys(LEGACY_ALIASES) as (keyof typeof LEGACY_ALIASES)[]),
  ],
  "collections.abc": ["AbcCallable"],
  ty_extensions: ["AlwaysTruthy", "AlwaysFalsy", "Not", "Intersection", "Top", "Bottom"],
  "ty_extensions._internal": [
    "Unknown",
    "Divergent",
    "Todo",
    "TypeOf",
    "CallableTypeOf",
    "RegularCallableTypeOf",
  ],
} as const;

export type SpecialFormName = (typeof FORMS_BY_MODULE)[keyof typeof FORMS_BY_MODULE][number];

const FORMS = new Map<string, { readonly type: SpecialFormType; readonly module: string }>();
for (const [module, names] of Object.entries(FORMS_BY_MODULE)) {
  for (const name of names)
    FORMS.set(name, { type: { kind: "special-form", id: constantId(), flags: 0, name }, module });
}

export function specialForm(name: SpecialFormName): SpecialFormType {
  return FORMS.get(name)!.type;
}

/** The special form that a standard-library module defines under this name, if it is one. */
export function recognizeSpecialForm(
  moduleName: string | undefined,
  name: string,
): SpecialFormType | undefined {
  if (
    name === "Callable" &&
    (moduleName === "_collections_abc" || moduleName === "collections.abc")
  )
    return specialForm("AbcCallable");
  const form = FORMS.get(name);
  return form && form.module === (moduleName === "typing_extensions" ? "typing" : moduleName)
    ? form.type
    : undefined;
}

/** `typing.Literal`. */
export function qualifiedNameOfForm(name: SpecialFormName): string {
  return `${FORMS.get(name)!.module}.${name === "AbcCallable" ? "Callable" : name}`;
}

/** The class that the form is an instance of. */
export function classOfForm(name: SpecialFormName): KnownClassName {
  if (Object.hasOwn(LEGACY_ALIASES, name)) return "_Alias";
  switch (name) {
    case "Protocol":
      return "_ProtocolMeta";
    case "Any":
    case "Generic":
      return "type";
    case "NamedTuple":
      return "FunctionType";
    case "Unknown":
    case "AlwaysTruthy":
    case "AlwaysFalsy":
      return "object";
    default:
      return "_SpecialForm";
  }
}
