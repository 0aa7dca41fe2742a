import { expect, test } from "vitest";
import { normalizeType } from "./normalize-type.js";

test.each([
  ["builtins.dict[builtins.str,builtins.int]", "dict[str, int]"],
  ["Union[int, Optional[typing.List[str]]]", "int | list[str] | None"],
  ["Literal['a']?", 'Literal["a"]'],
  ["Literal['a'] | Literal[-1] | None", 'Literal["a", -1] | None'],
  ["def (a: Optional[int]) -> Union[int, str]", "(a: int | None) -> int | str"],
  ["mdtest_snippet.Box[Tuple[int, ...]]", "Box[tuple[int, ...]]"],
  ["Literal['builtins.int?', 'say \"no\"']", 'Literal["builtins.int?", "say \\"no\\""]'],
  ["list[int", "list[int"],
])("%s is %s", (printed, expected) => {
  expect(normalizeType(printed)).toBe(expected);
  expect(normalizeType(expected)).toBe(expected);
});

test.each([
  ["Unknown", "Any"],
  ["Literal[1]?", "int"],
  ["one.Box", "two.Box"],
  ["mybuiltins.int", "int"],
  ["Optional[() -> int]", "() -> int | None"],
  ["Optional[def () -> int]", "() -> Optional[int]"],
  ["Literal['a  b']", "Literal['a b']"],
])("%s is not %s", (one, other) => {
  expect(normalizeType(one)).not.toBe(normalizeType(other));
});
