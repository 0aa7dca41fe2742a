import type { RuleName } from "../../checker/diagnostics/rules.js";
import { INVALID_EXAMPLES } from "./invalid-examples.js";

/** One Python file, or several by name. */
export type Example = string | Readonly<Record<string, string>>;

/** Python that breaks each rule. */
export const EXAMPLES: Partial<Record<RuleName, Example>> = {
  ...INVALID_EXAMPLES,
  "abstract-and-final-method": `
from abc import ABC, abstractmethod
from typing import final

class Sensor(ABC):
    @final
    @abstractmethod
    def read(self) -> int: ...  # error: [abstract-and-final-method]`,
  "abstract-instantiation": `
from abc import ABC, abstractmethod

class Sensor(ABC):
    @abstractmethod
    def read(self) -> int: ...

Sensor()  # error: [abstract-instantiation]`,
  "abstract-method-in-final-class": `
from abc import ABC, abstractmethod
from typing import final

class Sensor(ABC):
    @abstractmethod
    def read(self) -> int: ...

@final
class Probe(Sensor): ...  # error: [abstract-method-in-final-class]`,
  "ambiguous-protocol-member": `
from typing import Protocol

class Priced(Protocol):
    price = 0  # error: [ambiguous-protocol-member]`,
  "assert-type-unspellable-subtype": `
from typing_extensions import assert_type

def count(stock: int):
    if stock:
        assert_type(stock, int)  # error: [assert-type-unspellable-subtype]`,
  "blanket-ignore-comment": `
# error: [blanket-ignore-comment]
print(totl)  # ty: ignore`,
  "call-abstract-method": `
from abc import ABC, abstractmethod

class Codec(ABC):
    @staticmethod
    @abstractmethod
    def suffix() -> str: ...

Codec.suffix()  # error: [call-abstract-method]`,
  "call-non-callable": `
port = 80
port()  # error: [call-non-callable]`,
  "call-top-callable": `
from typing import Callable
from ty_extensions import Top

def run(job: Top[Callable[..., int]]):
    job()  # error: [call-top-callable]`,
  "conflicting-declarations": `
def pick(numeric: bool):
    if numeric:
        code: int
    else:
        code: str
    code = 7  # error: [conflicting-declarations]`,
  "conflicting-metaclass": `
class Logged(type): ...
class Cached(type): ...
class Reader(metaclass=Logged): ...
class Writer(metaclass=Cached): ...
class Port(Reader, Writer): ...  # error: [conflicting-metaclass]`,
  "cyclic-class-definition": {
    "module.pyi": "class Hen(Hen): ...  # error: [cyclic-class-definition]",
  },
  "cyclic-type-alias-definition": "type Echo = Echo  # error: [cyclic-type-alias-definition]",
  "dataclass-field-order": `
from dataclasses import dataclass

@dataclass
class Parcel:
    weight: int = 0
    address: str  # error: [dataclass-field-order]`,
  deprecated: `
from typing_extensions import deprecated

@deprecated("use send()")
def fax(): ...

fax()  # error: [deprecated]`,
  "division-by-zero": "share = 12 / 0  # error: [division-by-zero]",
  "duplicate-base": `
class Tool: ...
class Saw(Tool, Tool): ...  # error: [duplicate-base]`,
  "duplicate-kw-only": `
from dataclasses import KW_ONLY, dataclass

@dataclass
class Parcel:  # error: [duplicate-kw-only]
    _first: KW_ONLY
    weight: int
    _second: KW_ONLY`,
  "dynamic-function-decorator-return": `
def traced(function): ...

@traced  # error: [dynamic-function-decorator-return]
def total() -> int:
    return 0`,
  "empty-body": "def weight() -> int: ...  # error: [empty-body]",
  "escape-character-in-forward-annotation":
    'size: "in\\x74"  # error: [escape-character-in-forward-annotation]',
  "experimental-syntax": `
class Readable: ...
class Closable: ...

def drain(stream: "Readable & Closable"): ...  # error: [experimental-syntax]`,
  "final-on-non-method": `
from typing import final

@final  # error: [final-on-non-method]
def launch(): ...`,
  "final-without-value": `
from typing import Final

LIMIT: Final[int]  # error: [final-without-value]`,
  "ignore-comment-unknown-rule": `
# error: [ignore-comment-unknown-rule]
port = 80  # ty: ignore[no-such-rule]`,
  "implicit-concatenated-string-type-annotation":
    'size: "i" "nt"  # error: [implicit-concatenated-string-type-annotation]',
  "inconsistent-mro": `
class Tool: ...
class Saw(Tool): ...
class Jigsaw(Tool, Saw): ...  # error: [inconsistent-mro]`,
  "index-out-of-bounds": `
pair = ("x", "y")
pair[2]  # error: [index-out-of-bounds]`,
  "ineffective-final": `
from typing import final

class Draft: ...

Sealed = final(Draft)  # error: [ineffective-final]`,
  "instance-layout-conflict": `
class Row:
    __slots__ = ("cells",)

class Column:
    __slots__ = ("width",)

class Cell(Row, Column): ...  # error: [instance-layout-conflict]`,
  "isinstance-against-protocol": `
from typing import Protocol

class Closable(Protocol):
    def close(self) -> None: ...

isinstance("door", Closable)  # error: [isinstance-against-protocol]`,
  "isinstance-against-typed-dict": `
from typing import TypedDict

class Song(TypedDict):
    title: str

isinstance({}, Song)  # error: [isinstance-against-typed-dict]`,
  "mismatched-type-name": `
from typing import NewType

OrderId = NewType("InvoiceId", int)  # error: [mismatched-type-name]`,
  "missing-argument": `
def greet(name: str): ...

greet()  # error: [missing-argument]`,
  "missing-override-decorator": `
class Printer:
    def flush(self): ...

class Plotter(Printer):
    def flush(self): ...  # error: [missing-override-decorator]`,
  "missing-type-argument": "def total(prices: list): ...  # error: [missing-type-argument]",
  "missing-typed-dict-key": `
from typing import TypedDict

class Song(TypedDict):
    title: str

untitled: Song = {}  # error: [missing-typed-dict-key]`,
  "no-matching-overload": `
from typing import overload

@overload
def double(value: int) -> int: ...
@overload
def double(value: str) -> str: ...
def double(value):
    return value * 2

double(None)  # error: [no-matching-overload]`,
  "non-callable-init-subclass": `
class Plugin:
    __init_subclass__ = None

class Exporter(Plugin): ...  # error: [non-callable-init-subclass]`,
  "not-iterable": `
for digit in 2024:  # error: [not-iterable]
    pass`,
  "not-subscriptable": `
year = 2024
year[0]  # error: [not-subscriptable]`,
  "override-of-final-method": `
from typing import final, override

class Account:
    @final
    def close(self): ...

class Savings(Account):
    @override
    def close(self): ...  # error: [override-of-final-method]`,
  "override-of-final-variable": `
from typing import Final

class Account:
    FEE: Final = 2

class Savings(Account):
    FEE = 0  # error: [override-of-final-variable]`,
  "parameter-already-assigned": `
def greet(name: str): ...

greet("Ada", name="Bo")  # error: [parameter-already-assigned]`,
  "positional-only-parameter-as-kwarg": `
def wait(seconds: int, /): ...

wait(seconds=3)  # error: [positional-only-parameter-as-kwarg]`,
  "possibly-missing-attribute": `
def build(fancy: bool):
    class Lamp:
        if fancy:
            dimmer = 1

    Lamp.dimmer  # error: [possibly-missing-attribute]`,
  "possibly-missing-implicit-call": `
def build(indexed: bool):
    class Shelf:
        if indexed:
            def __getitem__(self, position: int) -> str:
                return "book"

    Shelf()[0]  # error: [possibly-missing-implicit-call]`,
  "possibly-missing-import": {
    "settings.py": `
if input():
    theme = "dark"`,
    "main.py": "from settings import theme  # error: [possibly-missing-import]",
  },
  "possibly-missing-submodule": `
import xml

xml.dom  # error: [possibly-missing-submodule]`,
  "possibly-unresolved-reference": `
def greet(formal: bool):
    if formal:
        title = "Dr"
    print(title)  # error: [possibly-unresolved-reference]`,
  "raw-string-type-annotation": 'size: r"int"  # error: [raw-string-type-annotation]',
  "redundant-cast": `
from typing import cast

def widen(size: int):
    cast(int, size)  # error: [redundant-cast]`,
  "redundant-final-classvar": `
from typing import ClassVar, Final

class Account:
    FEE: ClassVar[Final[int]] = 2  # error: [redundant-final-classvar]`,
  "shadowed-type-variable": `
class Crate[Item]:
    def swap[Item](self, other: Item): ...  # error: [shadowed-type-variable]`,
  "static-assert-error": `
from ty_extensions import static_assert

static_assert(2 + 2 == 5)  # error: [static-assert-error]`,
  "subclass-of-dataclass-with-order": `
from dataclasses import dataclass

@dataclass(order=True)
class Version:
    major: int

class Release(Version): ...  # error: [subclass-of-dataclass-with-order]`,
  "subclass-of-final-class": "class Maybe(bool): ...  # error: [subclass-of-final-class]",
  "super-call-in-named-tuple-method": `
from typing import NamedTuple

class Row(NamedTuple):
    def describe(self):
        super()  # error: [super-call-in-named-tuple-method]`,
  "too-many-positional-arguments": `
def ping(): ...

ping(3)  # error: [too-many-positional-arguments]`,
  "type-assertion-failure": `
from typing import assert_type

def check(size: int):
    assert_type(size, str)  # error: [type-assertion-failure]`,
  "unavailable-implicit-super-arguments":
    "super()  # error: [unavailable-implicit-super-arguments]",
  "unbound-type-variable": `
from typing import TypeVar

Item = TypeVar("Item")
stock: list[Item] = []  # error: [unbound-type-variable]`,
  "undefined-reveal": `
# error: [undefined-reveal]
reveal_type(3)  # error: [revealed-type]`,
  "unknown-argument": `
def ping(): ...

ping(count=3)  # error: [unknown-argument]`,
  "unresolved-attribute": '"shout".uppercase()  # error: [unresolved-attribute]',
  "unresolved-global": `
def reset():
    global counter  # error: [unresolved-global]`,
  "unresolved-import": "import lost_luggage  # error: [unresolved-import]",
  "unresolved-reference": "print(totl)  # error: [unresolved-reference]",
  "unsafe-protocol-overlap": `
from typing import Protocol, runtime_checkable

@runtime_checkable
class Weighed(Protocol):
    def weight(self) -> int: ...

class Feather:
    def weight(self) -> str:
        return "light"

isinstance(Feather(), Weighed)  # error: [unsafe-protocol-overlap]`,
  "unsound-assignment": `
from typing import Any

def load(raw: Any):
    size: int = raw  # error: [unsound-assignment]`,
  "unsound-return-statement": `
from typing import Any

def load(raw: Any) -> int:
    return raw  # error: [unsound-return-statement]`,
  "unsound-yield": `
from typing import Any, Iterator

def load(raw: Any) -> Iterator[int]:
    yield raw  # error: [unsound-yield]`,
  "unsupported-base": `
class Disk: ...
class Memory: ...

def build(fast: bool):
    base = Memory if fast else Disk

    class Store(base): ...  # error: [unsupported-base]`,
  "unsupported-bool-conversion": `
class Switch:
    __bool__ = None

if Switch():  # error: [unsupported-bool-conversion]
    pass`,
  "unsupported-dynamic-base": `
class Disk: ...

def build(base: type[Disk]):
    type("Store", (base,), {})  # error: [unsupported-dynamic-base]`,
  "unsupported-operator": 'label = "room " + 4  # error: [unsupported-operator]',
  "unused-awaitable": `
async def save(): ...
async def close():
    save()  # error: [unused-awaitable]`,
  "unused-ignore-comment": `
# error: [unused-ignore-comment]
port = 80  # ty: ignore[unresolved-reference]`,
  "unused-type-ignore-comment": `
# error: [unused-type-ignore-comment]
port = 80  # type: ignore`,
  "useless-overload-body": `
from typing import overload

@overload
def double(value: int) -> int:
    return value * 2  # error: [useless-overload-body]

@overload
def double(value: str) -> str: ...
def double(value):
    return value * 2`,
  "zero-stepsize-in-slice": "(1, 2, 3)[::0]  # error: [zero-stepsize-in-slice]",
};
