"""What the certificates of all problems share: parsing, the format number, fields and labels."""

import json
import re
from collections.abc import Hashable, Iterator, Mapping
from operator import attrgetter
from typing import Any, TypeAlias

import numpy as np

from minorder._graph.digraph import IntArray
from minorder._graph.labels import label_from_json
from minorder._support.errors import InputError

FORMAT = 1

Document: TypeAlias = Mapping[str, Any]
Certificate: TypeAlias = str | bytes | Document

# From this many characters on, the quicker parser pays for its import.
_LARGE = 1 << 20
_BLOCK = 1 << 17
_BETWEEN_OBJECTS = re.compile(rb"\}\s*,\s*\{")
_PLAIN = {int, str}
_MORE = re.compile(r"[^ \t\r\n]")


def parse_documents(certificate: Certificate) -> list[Document]:
    """Parse one JSON object or several in a row, and check that this release knows their format."""
    documents: list[Any] = [certificate]
    if isinstance(certificate, str | bytes):
        try:
            documents = list(_values(certificate))
        except (ValueError, RecursionError) as error:
            raise InputError(f"the certificate is not JSON: {error}") from error
    for document in documents:
        if not isinstance(document, Mapping) or "format" not in document:
            raise InputError('a certificate is a JSON object with the field "format"')
        if type(found := document["format"]) is not int or found != FORMAT:
            raise InputError(
                f"the certificate has format {found!r}; this release reads format {FORMAT}"
            )
    return documents


def parse_document(certificate: Certificate) -> Document:
    first, *others = parse_documents(certificate)
    if others:
        raise InputError(f"expected one certificate, but there are {1 + len(others)} in a row")
    return first


def _values(text: str | bytes) -> Iterator[Any]:
    if isinstance(text, bytes):
        text = text.decode(json.detect_encoding(text), "surrogatepass")
    text = text.removeprefix("\ufeff")
    if len(text) > _LARGE and (document := _large_document(text)) is not None:
        yield document
        return
    # Calling back into Python lets Ctrl-C through while a large model is parsed.
    decoder = json.JSONDecoder(object_hook=lambda entry: entry)
    end = 0
    while (more := _MORE.search(text, end)) or not end:
        value, end = decoder.raw_decode(text, more.start() if more else 0)
        yield value


class Columns(dict[str, Any]):
    """A JSON array of objects that all have the same keys, as a list or array for each key."""


def _large_document(text: str) -> Document | None:
    """Parse one object without a dict for each entry of its model; None if anything is unusual."""
    import msgspec

    try:
        fields = msgspec.json.decode(text, type=dict[str, msgspec.Raw])
        return {
            key: _columns_of(memoryview(value)) if key == "model" else msgspec.json.decode(value)
            for key, value in fields.items()
        }
    except (msgspec.MsgspecError, OverflowError, TypeError, ValueError):
        return None


def _columns_of(entries: memoryview) -> Columns:
    """Coordinates that are integers in the first entry must be so in all, and become arrays."""
    import msgspec

    opening = bytes(entries[1:4096]).decode(errors="ignore").lstrip()
    first = dict(json.JSONDecoder().raw_decode(opening)[0])
    packed = {key for key, value in first.items() if type(value) is int and key != "vertex"}
    keys = {f"field{index}": key for index, key in enumerate(first)}
    fields: list[Any] = [(field, int if key in packed else Any) for field, key in keys.items()]
    entry: Any = msgspec.defstruct(
        "Entry", fields, rename=keys, forbid_unknown_fields=True, gc=False
    )
    columns = Columns({key: [] for key in first})
    for block in _blocks(entries):
        rows = msgspec.json.decode(block, type=list[entry])
        for field, key in keys.items():
            values = map(attrgetter(field), rows)
            columns[key] += [np.fromiter(values, np.int64, len(rows))] if key in packed else values
    columns.update({key: np.concatenate(columns[key]) for key in packed})
    return columns


def _blocks(entries: memoryview) -> Iterator[bytes]:
    """Cut an array of objects into arrays that fit the cache. A cut within a label cannot parse."""
    begin = 1
    while gap := _BETWEEN_OBJECTS.search(entries, begin + _BLOCK):
        yield b"".join([b"[", entries[begin : gap.start() + 1], b"]"])
        begin = gap.end() - 1
    yield b"".join([b"[", entries[begin:]])


def labels_in(values: list[Any]) -> list[Any]:
    return values if set(map(type, values)) <= _PLAIN else list(map(label_from_json, values))


class LabelNumbers(dict[Hashable, int]):
    """The labels met so far, numbered."""

    def number(self, values: list[Any]) -> IntArray:
        return np.array([self.setdefault(v, len(self)) for v in labels_in(values)], np.int32)


def typed_field(document: Document, name: str, kind: type, default: Any = None) -> Any:
    value = document.get(name)
    if value is None:
        value = default
    if not isinstance(value, kind):
        raise InputError(f'the certificate needs a field "{name}" of type {kind.__name__}')
    return value
