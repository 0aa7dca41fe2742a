/** The examples of the `invalid-*` rules. */
export const INVALID_EXAMPLES = {
  "invalid-argument-type": `
def wait(seconds: int): ...

wait("ten")  # error: [invalid-argument-type]`,
  "invalid-assignment": 'port: int = "http"  # error: [invalid-assignment]',
  "invalid-attribute-access": `
from typing import ClassVar

class Ticket:
    issued: ClassVar[int] = 0

Ticket().issued = 1  # error: [invalid-attribute-access]`,
  "invalid-attribute-override": `
from typing import ClassVar

class Ticket:
    price: ClassVar[int] = 0

class Pass(Ticket):
    price: int = 5  # error: [invalid-attribute-override]`,
  "invalid-await": `
async def fetch():
    await "page"  # error: [invalid-await]`,
  "invalid-base": "class Dozen(12): ...  # error: [invalid-base]",
  "invalid-context-manager": `
with "notes.txt":  # error: [invalid-context-manager]
    pass`,
  "invalid-dataclass": `
from dataclasses import dataclass
from typing import NamedTuple

@dataclass
class Point(NamedTuple):  # error: [invalid-dataclass]
    x: int`,
  "invalid-dataclass-override": `
from dataclasses import dataclass

@dataclass(order=True)
class Version:
    def __lt__(self, other: object): ...  # error: [invalid-dataclass-override]`,
  "invalid-declaration": `
port = "http"
port: int  # error: [invalid-declaration]`,
  "invalid-enum-member-annotation": `
from enum import Enum

class Suit(Enum):
    HEARTS: int = 1  # error: [invalid-enum-member-annotation]`,
  "invalid-exception-caught": `
try:
    print("saving")
except str:  # error: [invalid-exception-caught]
    pass`,
  "invalid-explicit-override": `
from typing_extensions import override

class Printer:
    @override
    def flush(self): ...  # error: [invalid-explicit-override]`,
  "invalid-frozen-dataclass-subclass": `
from dataclasses import dataclass

@dataclass(frozen=True)
class Point: ...

@dataclass
class Cursor(Point): ...  # error: [invalid-frozen-dataclass-subclass]`,
  "invalid-generic-class": `
from typing import Generic, TypeVar

Item = TypeVar("Item")

class Crate[Content](Generic[Item]): ...  # error: [invalid-generic-class]`,
  "invalid-generic-enum": `
from enum import Enum

class Slot[Content](Enum):  # error: [invalid-generic-enum]
    FIRST = 1`,
  "invalid-ignore-comment": `
# error: [invalid-ignore-comment]
port = 80  # ty: ignore[not-iterable not-subscriptable]`,
  "invalid-key": `
from typing import TypedDict

class Song(TypedDict):
    title: str

def show(song: Song):
    song["artist"]  # error: [invalid-key]`,
  "invalid-legacy-positional-parameter":
    "def move(speed: int, __angle: int): ...  # error: [invalid-legacy-positional-parameter]",
  "invalid-legacy-type-variable": `
from typing import TypeVar

variables = [TypeVar("Item")]  # error: [invalid-legacy-type-variable]`,
  "invalid-match-pattern": `
origin = 0

def locate(value: object):
    match value:
        case origin():  # error: [invalid-match-pattern]
            pass`,
  "invalid-metaclass": "class Widget(metaclass=3): ...  # error: [invalid-metaclass]",
  "invalid-method-override": `
from typing import override

class Scale:
    def weigh(self) -> int:
        return 0

class Label(Scale):
    @override
    def weigh(self) -> str:  # error: [invalid-method-override]
        return "light"`,
  "invalid-module-getattr-call": {
    "settings.py": `
def __getattr__() -> str:
    return ""`,
    "main.py": "from settings import theme  # error: [invalid-module-getattr-call]",
  },
  "invalid-named-tuple": `
from typing import NamedTuple

class Row(NamedTuple):
    _key: int  # error: [invalid-named-tuple]`,
  "invalid-named-tuple-override": `
from typing import NamedTuple

class Row(NamedTuple):
    key: int

class Header(Row):
    key = 0  # error: [invalid-named-tuple-override]`,
  "invalid-newtype": `
from typing import NewType

Code = NewType("Code", int | str)  # error: [invalid-newtype]`,
  "invalid-overload": `
from typing import overload

@overload
def parse(text: str) -> int: ...  # error: [invalid-overload]
def parse(text: str) -> int:
    return 0`,
  "invalid-parameter-default":
    "def retry(times: int = None): ...  # error: [invalid-parameter-default]",
  "invalid-paramspec": `
from typing import ParamSpec

specs = [ParamSpec("Arguments")]  # error: [invalid-paramspec]`,
  "invalid-protocol": `
from typing import Protocol

class Engine: ...
class Startable(Engine, Protocol): ...  # error: [invalid-protocol]`,
  "invalid-raise": `
def stop():
    raise "halt"  # error: [invalid-raise]`,
  "invalid-return-type": `
def title() -> str:
    return 7  # error: [invalid-return-type]`,
  "invalid-super-argument": 'super(int, "seven")  # error: [invalid-super-argument]',
  "invalid-syntax-in-forward-annotation":
    'size: "list of int"  # error: [invalid-syntax-in-forward-annotation]',
  "invalid-total-ordering": `
from functools import total_ordering

@total_ordering  # error: [invalid-total-ordering]
class Grade: ...`,
  "invalid-type-alias-type": `
from typing import TypeAliasType

def make(name: str):
    Size = TypeAliasType(name, int)  # error: [invalid-type-alias-type]`,
  "invalid-type-arguments": `
class Total[Number: int]: ...

amount: Total[str]  # error: [invalid-type-arguments]`,
  "invalid-type-checking-constant":
    'TYPE_CHECKING = "yes"  # error: [invalid-type-checking-constant]',
  "invalid-type-form": "size: 12  # error: [invalid-type-form]",
  "invalid-type-guard-definition": `
from typing import TypeGuard

def is_text() -> TypeGuard[str]:  # error: [invalid-type-guard-definition]
    return True`,
  "invalid-type-variable-bound":
    "def first[Item, Items: list[Item]](items: Items, fallback: Item): ...  # error: [invalid-type-variable-bound]",
  "invalid-type-variable-constraints":
    "class Cell[Value: (int,)]: ...  # error: [invalid-type-variable-constraints]",
  "invalid-type-variable-default":
    "class Cell[Value: int = str]: ...  # error: [invalid-type-variable-default]",
  "invalid-typed-dict-field": `
from typing import TypedDict

class Song(TypedDict):
    year: int

class Cover(Song):
    year: str  # error: [invalid-typed-dict-field]`,
  "invalid-typed-dict-header": `
from typing import TypedDict

class Playable: ...
class Song(TypedDict, Playable): ...  # error: [invalid-typed-dict-header]`,
  "invalid-typed-dict-statement": `
from typing import TypedDict

class Song(TypedDict):
    def play(self): ...  # error: [invalid-typed-dict-statement]`,
  "invalid-variance": `
from typing import Protocol, TypeVar

Item = TypeVar("Item")

class Source(Protocol[Item]):  # error: [invalid-variance]
    def take(self) -> Item: ...`,
  "invalid-yield": `
from typing import Iterator

def pages() -> Iterator[int]:
    yield "cover"  # error: [invalid-yield]`,
};
