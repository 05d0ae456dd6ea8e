"""Tables of bits with one row a state, held as one Python integer a column."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from rbd_editor.common.arrays import Indices

# One column a state, one row for each 64 of its bits.
Words = NDArray[np.uint64]

_WORD = np.dtype("<u8")
_SWAPS = [
    (np.uint64(shift), np.uint64(mask))
    for shift, mask in ((7, 0x00AA00AA00AA00AA), (14, 0x0000CCCC0000CCCC), (28, 0xF0F0F0F0))
]
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def bits_of(column: int, states: int) -> NDArray[np.bool_]:
    packed = np.frombuffer(column.to_bytes(-(-states // 8), "little"), np.uint8)
    return np.unpackbits(packed, count=states, bitorder="little").view(bool)


def words_of(columns: Sequence[int], states: int) -> Words:
    """Each state's bits, side by side."""
    size, words = -(-states // 8), -(-len(columns) // 64)
    packed = b"".join([column.to_bytes(size, "little") for column in columns])
    table = np.frombuffer(packed.ljust(64 * words * size, b"\0"), np.uint8)
    squares = _flipped(_interleaved(table.reshape(-1, 8, size)))
    return _interleaved(squares.view(np.uint8).reshape(words, 8, -1))


def columns_of(words: Words, count: int) -> list[int]:
    """The reverse of `words_of`."""
    octets = np.zeros((len(words), 8, -(-words.shape[1] // 8) * 8), np.uint8)
    octets[..., : words.shape[1]] = _parted(words)
    squares = _flipped(octets.reshape(8 * len(words), -1)[: -(-count // 8)].view(_WORD))
    packed, size = _parted(squares).tobytes(), squares.shape[1]
    return [int.from_bytes(packed[i : i + size], "little") for i in range(0, count * size, size)]


def distinct(words: Words) -> tuple[Words, Indices]:
    """The states with equal ones made one, and the place of each among them.

    They are sorted by a hash and then compared in full, so a collision can only miss a merger.
    """
    states = words.shape[1]
    hashes = words[0] * _MIXER
    for row in words[1:]:
        hashes ^= hashes >> np.uint64(32)
        hashes += row
        hashes *= _MIXER
    # With its place in the low bits, a plain sort does the work of the far slower argsort.
    low = np.uint64((1 << states.bit_length()) - 1)
    hashes &= ~low
    hashes |= np.arange(states, dtype=np.uint64)
    hashes.sort()
    order = (hashes & low).astype(np.intp)
    words = words.take(order, axis=1)
    is_new = np.ones(states, dtype=bool)
    is_new[1:] = (words[:, 1:] != words[:, :-1]).any(axis=0)
    places = np.empty(states, dtype=np.intp)
    places[order] = is_new.cumsum() - 1
    return words.compress(is_new, axis=1), places


def _interleaved(octets: NDArray[np.uint8]) -> Words:
    """Makes a word of each 8 bytes along axis 1."""
    if octets.size < 4000:
        return octets.transpose(0, 2, 1).copy().view(_WORD)[..., 0]
    joined = np.empty((len(octets), octets.shape[2], 8), np.uint8)
    for i in range(8):
        joined[..., i] = octets[:, i]
    return joined.view(_WORD)[..., 0]


def _parted(words: Words) -> NDArray[np.uint8]:
    return np.ascontiguousarray(words).view(np.uint8).reshape(*words.shape, 8).transpose(0, 2, 1)


def _flipped(squares: Words) -> Words:
    """Transposes, in place, the 8 × 8 bits of each word."""
    for shift, mask in _SWAPS:
        moved = squares >> shift
        moved ^= squares
        moved &= mask
        squares ^= moved
        moved <<= shift
        squares ^= moved
    return squares
