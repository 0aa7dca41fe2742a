"""A store of values whose keys know the type of what they hold."""

from typing import Callable, Generic, TypeVar, cast, overload

__all__ = ["Key", "Pantry"]

T = TypeVar("T")
D = TypeVar("D")


class Key(Generic[T]):
    """Names one value of type `T`."""

    def __init__(self, name: str, kind: type[T]) -> None:
        self.name = name
        self.kind = kind


class Pantry:
    def __init__(self) -> None:
        self._values: dict[str, object] = {}

    def put(self, key: Key[T], value: T) -> None:
        self._values[key.name] = value

    def __getitem__(self, key: Key[T]) -> T:
        return cast(T, self._values[key.name])

    @overload
    def get(self, key: Key[T]) -> T | None: ...
    @overload
    def get(self, key: Key[T], default: D) -> T | D: ...
    def get(self, key: Key[T], default: object = None) -> object:
        return self._values.get(key.name, default)

    def update(self, key: Key[T], change: Callable[[T], T]) -> T:
        self.put(key, change(self[key]))
        return self[key]
