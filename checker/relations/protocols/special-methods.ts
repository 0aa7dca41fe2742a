const OPERATORS = [
  "add",
  "sub",
  "mul",
  "matmul",
  "truediv",
  "floordiv",
  "mod",
  "divmod",
  "pow",
  "lshift",
  "rshift",
  "and",
  "xor",
  "or",
];

const OTHERS = `abs aenter aexit aiter anext await bool buffer bytes call ceil complex contains del
  delattr delete delitem dir enter eq exit float floor format fspath ge get getattr getattribute
  getitem gt hash index instancecheck int invert iter le len length_hint lt missing ne neg next pos
  release_buffer repr reversed round set set_name setattr setitem sizeof str subclasscheck trunc`;

const SPECIAL_METHODS: ReadonlySet<string> = new Set(
  [...OPERATORS.flatMap((name) => [name, `r${name}`, `i${name}`]), ...OTHERS.split(/\s+/)].map(
    (name) => `__${name}__`,
  ),
);

/** Whether Python looks the method up on the type of an object, and never on the object. */
export function isSpecialMethod(name: string): boolean {
  return SPECIAL_METHODS.has(name);
}
