"""Write the long arrays of a certificate as JSON, by filling a template for each entry."""

import json
from collections.abc import Hashable, Sequence
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from minorder._graph.digraph import IntArray
from minorder._graph.labels import labels_to_json
from minorder._support.templates import Column, Phrases, filled


def label_column(labels: Sequence[Hashable], vertices: IntArray) -> Column:
    """The labels of `vertices`, each as JSON."""
    if isinstance(labels, range) and labels == range(len(labels)):
        return Column(None, vertices)
    # Each is encoded once, and in the order in which they lie in memory.
    is_used = np.bincount(vertices.ravel(), minlength=len(labels)) > 0
    used = list(compress(labels, is_used.tolist()))
    if set(map(type, used)) <= {int, str}:
        phrases = _phrases(used)
    else:
        phrases = Phrases("\0".join(map(json.dumps, labels_to_json(used))).encode())
    return Column(phrases, is_used.cumsum()[vertices] - 1)


def value_column(values: NDArray[Any]) -> Column:
    if values.dtype.kind == "i":
        return Column(None, values)
    return Column(_phrases(values.tolist()), np.arange(len(values)))


def _phrases(scalars: list[Any]) -> Phrases:
    """JSON has no zero bytes, so they can part the values."""
    return Phrases(json.dumps(scalars, separators=("\0", ""))[1:-1].encode())


def array_text(template: str, *columns: Column) -> str:
    """A JSON array, with the template filled in for each row of the columns."""
    blocks = [b.decode() for b in filled(f", {template}", columns, "writing the certificate")]
    return "".join(["[", *(block[2:] for block in blocks[:1]), *blocks[1:], "]"])


def pairs_text(labels: Sequence[Hashable], pairs: IntArray) -> str:
    """A JSON array of pairs of labels."""
    phrases, numbers = label_column(labels, pairs)
    return array_text("[%s, %s]", *(Column(phrases, ends) for ends in numbers.T))
