"""Keeps the last few results of work that takes a budget, which is no part of their key."""

import threading
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

_Result = TypeVar("_Result")


class Memo(Generic[_Result]):
    def __init__(self, size: int) -> None:
        self._size, self._lock = size, threading.Lock()
        self._results: dict[Hashable, _Result] = {}

    def get(self, key: Hashable, work: Callable[[], _Result]) -> _Result:
        with self._lock:
            if key in self._results:
                return self._results.setdefault(key, self._results.pop(key))
        result = work()
        with self._lock:
            self._results[key] = result
            if len(self._results) > self._size:
                del self._results[next(iter(self._results))]
        return result
