"""Types that the checker understands but that Python's `typing` module cannot spell."""

import sys
from collections.abc import Iterable
from typing import Any, ClassVar, Protocol, _SpecialForm
from typing_extensions import LiteralString, Self, TypeAlias

from ty_extensions._internal import TypeOf as _TypeOf

def static_assert(condition: object, msg: LiteralString | None = None) -> None:
    """Reports an error unless `condition` is known to be truthy."""

Not: _SpecialForm
Intersection: _SpecialForm
AlwaysTruthy: _SpecialForm
AlwaysFalsy: _SpecialForm

# The widest and the narrowest static type that a gradual type can stand for.
Top: _SpecialForm
Bottom: _SpecialForm

# As annotations, `float` and `complex` also admit the numbers below them. These do not.
JustFloat: TypeAlias = _TypeOf[1.0]
JustComplex: TypeAlias = _TypeOf[1.0j]

class NamedTupleLike(Protocol):
    """What every named tuple has, besides being a tuple."""

    _field_defaults: ClassVar[dict[str, Any]]
    _fields: ClassVar[tuple[Any, ...]]
    @classmethod
    def _make(cls: type[Self], iterable: Iterable[Any]) -> Self: ...
    def _asdict(self, /) -> dict[str, Any]: ...
    def _replace(self, *args, **kwargs) -> Self: ...
    if sys.version_info >= (3, 13):
        def __replace__(self, *args, **kwargs) -> Self: ...
