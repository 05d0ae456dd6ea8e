"""A marking as one integer, with a field of bits for each place.

To fire is then one addition. The top bit of each field is kept clear: set in all fields before a
subtraction, it survives in just those that held enough.
"""

import random
from collections.abc import Iterable, Sequence

import numpy as np

from rbd_editor.common.arrays import Indices
from rbd_editor.dynamic.petri.net import Net


class Packing:
    """`size` is the bytes of a field: 1, 2, 4 or 8."""

    def __init__(self, net: Net, size: int) -> None:
        self.size, self._places = size, len(net.initial)
        self._bits, self._top = 8 * size, 1 << (8 * size - 1)
        self.guards = int.from_bytes(self._top.to_bytes(size, "little") * self._places, "little")
        # Python hashes an integer modulo 2⁶¹ − 1, under which far-apart places would collide. So a
        # random sum of the tokens is carried above the fields.
        chance = random.Random(0)
        self._salts = [chance.getrandbits(60) for _ in net.initial]

    @classmethod
    def least_size(cls, net: Net) -> int:
        weights = (n for arcs in (*net.takes, *net.gives, *net.inhibitors) for _, n in arcs)
        most = max((*net.initial, *weights), default=0)
        return next(size for size in (1, 2, 4, 8) if most < 1 << (8 * size - 1))

    def fields(self, arcs: Iterable[tuple[int, int]]) -> int:
        return sum(n << (place * self._bits) for place, n in arcs if n)

    def salted(self, arcs: Sequence[tuple[int, int]]) -> int:
        """A marking, or a change of one."""
        salt = sum(n * self._salts[place] for place, n in arcs)
        return self.fields(arcs) + (salt << (self._places * self._bits))

    def guards_of(self, places: Iterable[int]) -> int:
        return self.fields((place, self._top) for place in set(places))

    def mask_of(self, places: Iterable[int]) -> int:
        return self.fields((place, self._top - 1) for place in set(places))

    def tokens(self, markings: Sequence[int]) -> Indices:
        """A row for each marking and a column for each place."""
        length = self._places * self.size
        whole = (1 << (8 * length)) - 1
        data = b"".join((marking & whole).to_bytes(length, "little") for marking in markings)
        return np.frombuffer(data, f"<i{self.size}").reshape(len(markings), self._places)
