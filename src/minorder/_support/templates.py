"""Fill one template for millions of rows, with no Python object for a row or a cell."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

import cython
import numpy as np
from cython.cimports.minorder._support.native import Bytes, ConstBytes, ConstLongs, Longs, Word
from numpy.typing import NDArray

from minorder._support import progress
from minorder._support.limits import require_memory

Array: TypeAlias = NDArray[Any]

_ROWS_AT_ONCE = 1 << 13
# A sign, the digits of any 64-bit number, and the zero byte.
_LONGEST_NUMERAL = 21


@cython.final
@cython.cclass
class Phrases:
    """Numbered pieces of text, which are given with zero bytes between them."""

    text: ConstBytes
    # Phrase k lies between the places ``gaps[k]`` and ``gaps[k + 1]``.
    gaps: ConstLongs

    def __init__(self, joined: bytes) -> None:
        self.text = text = np.frombuffer(joined, np.uint8)
        self.gaps = np.concatenate([[-1], np.flatnonzero(text == 0), [len(text)]], dtype=np.int64)

    def measure(self, chosen: ConstLongs, lengths: Longs) -> None:
        """Add to the length of each row that of its chosen phrase."""
        row: cython.Py_ssize_t
        for row in range(len(chosen)):
            lengths[row] += self.gaps[chosen[row] + 1] - self.gaps[chosen[row]] - 1

    def append(self, chosen: ConstLongs, output: Bytes, ends: Longs) -> None:
        """Write each row's chosen phrase at its end, and move that on."""
        text: ConstBytes = self.text
        row: cython.Py_ssize_t
        k: cython.Py_ssize_t
        for row in range(len(chosen)):
            begin: cython.Py_ssize_t = self.gaps[chosen[row]] + 1
            length: cython.Py_ssize_t = self.gaps[chosen[row] + 1] - begin
            end: cython.Py_ssize_t = ends[row]
            for k in range(length):
                output[end + k] = text[begin + k]
            ends[row] += length


class Column(NamedTuple):
    """A number for each row: that of one of the `phrases`, or with None the value itself."""

    phrases: Phrases | None
    numbers: Array


def filled(template: str, columns: Sequence[Column], stage: str) -> Iterator[bytes]:
    """The rows in blocks, with the columns in the places of ``%s``. `stage` names the progress."""
    fixed, count = Phrases(template.replace("%s", "\0").encode()), len(columns[0].numbers)
    for first in range(0, count, _ROWS_AT_ONCE):
        progress.report(stage, first, count)
        rows = np.arange(min(_ROWS_AT_ONCE, count - first), dtype=np.int64)
        parts = [(fixed, np.zeros_like(rows))]
        for index, (phrases, numbers) in enumerate(columns, 1):
            block = numbers[first : first + len(rows)].astype(np.int64)
            parts.append((phrases, block) if phrases else (Phrases(_numerals(block)), rows))
            parts.append((fixed, np.full_like(rows, index)))
        yield _side_by_side(parts, stage)


def _side_by_side(parts: list[tuple[Phrases, Array]], stage: str) -> bytes:
    lengths = np.zeros_like(parts[0][1])
    for phrases, chosen in parts:
        phrases.measure(chosen, lengths)
    require_memory(2 * (size := int(lengths.sum())), stage)
    output, ends = np.empty(size, np.uint8), lengths.cumsum() - lengths
    for phrases, chosen in parts:
        phrases.append(chosen, output, ends)
    return output.tobytes()


def _numerals(values: ConstLongs) -> bytes:
    """Write from the back, as division gives the last digit first."""
    text: Bytes = np.empty(_LONGEST_NUMERAL * len(values), np.uint8)
    at: cython.Py_ssize_t = len(text)
    k: cython.Py_ssize_t
    for k in range(len(values) - 1, -1, -1):
        at -= 1
        text[at] = 0
        # Negated without a sign, as the least number has no positive twin.
        rest: Word = values[k]
        rest = -rest if values[k] < 0 else rest
        while rest or not text[at]:
            at -= 1
            text[at], rest = ord("0") + rest % 10, rest // 10
        if values[k] < 0:
            at -= 1
            text[at] = ord("-")
    return np.asarray(text)[at : len(text) - 1].tobytes()
