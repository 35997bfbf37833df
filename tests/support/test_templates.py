import numpy as np
import pytest

from minorder import LimitError
from minorder._support.templates import Column, Phrases, filled


@pytest.mark.parametrize("count", [0, 1, 20_000])
def test_rows_are_those_of_string_formatting(count):
    random = np.random.default_rng(count)
    words = ["", "a", "%s", "Zürich", "x" * 300, ""]
    chosen = random.integers(len(words), size=count)
    numbers = random.integers(-(2**63), 2**63, count) >> random.integers(64, size=count)
    columns = [Column(Phrases("\0".join(words).encode()), chosen), Column(None, numbers)]
    expected = "".join(f"{words[k]}→{number};" for k, number in zip(chosen, numbers, strict=True))
    assert b"".join(filled("%s→%s;", columns, "writing")).decode() == expected


def test_the_extreme_numbers():
    numbers = [0, -1, 10, 2**63 - 1, -(2**63)]
    text = b"".join(filled("%s ", [Column(None, np.array(numbers))], "writing"))
    assert list(map(int, text.split())) == numbers


def test_rows_too_long_for_memory_are_refused():
    column = Column(Phrases(b"x" * 10**7), np.zeros(8000, np.int32))
    with pytest.raises(LimitError, match="writing"):
        next(filled(100 * "%s", 100 * [column], "writing"))
