"""A cache for functions of a large immutable value, which would take long to hash."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar

_Value = TypeVar("_Value")
_Result = TypeVar("_Result")


class _Held:
    """It keeps its value alive, so that no other can take its id."""

    def __init__(self, value: Any) -> None:
        self.value = value

    def __hash__(self) -> int:
        return id(self.value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Held) and other.value is self.value


def cached_by_identity(function: Callable[[_Value], _Result]) -> Callable[[_Value], _Result]:
    cached = functools.lru_cache(maxsize=32)(lambda held: function(held.value))
    return lambda value: cached(_Held(value))
