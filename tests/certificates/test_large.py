"""The quick ways to write and read a large certificate agree with the plain ones."""

import json

import pytest

import minorder as mo
from minorder._certificates import documents

LABELS = [
    range(40),
    [2**70 + v for v in range(40)],
    [f'{v}"}}, {{%s é\\' for v in range(40)],
    [f"\ud800{v}" for v in range(40)],
    [v if v % 2 else (str(v), v / 7, None) for v in range(40)],
]


@pytest.fixture(autouse=True)
def everything_is_large(monkeypatch):
    monkeypatch.setattr(documents, "_LARGE", 0)
    monkeypatch.setattr(documents, "_BLOCK", 100)


def path(labels):
    return mo.Digraph.from_arcs(labels, range(39), range(1, 40), symmetric=True)


@pytest.mark.parametrize("labels", LABELS)
@pytest.mark.parametrize("graph_class", ["interval", "two-directional-ray", "signed-interval"])
def test_the_text_is_what_json_would_write_and_reads_back(labels, graph_class):
    text = mo.recognize(path(labels), graph_class).to_json()
    assert text == json.dumps(json.loads(text))
    for spelling in (text, json.dumps(json.loads(text), indent=1, sort_keys=True)):
        mo.verify(path(labels), spelling)
        assert mo.from_json(spelling).to_json() == text


def test_the_model_is_read_by_columns():
    [document] = documents.parse_documents(mo.recognize(path(range(40))).to_json())
    assert document["model"]["start"].tolist() == list(range(40))


def test_a_fraction_among_integers_is_kept():
    text = mo.recognize(path(range(40))).to_json().replace('"start": 7,', '"start": 6.5,')
    [document] = documents.parse_documents(text)
    assert document["model"][7]["start"] == 6.5
    mo.verify(path(range(40)), text)


@pytest.mark.parametrize(
    ("old", "new", "error"),
    [
        ('"start": 7,', '"start": 9,', mo.CertificateError),
        ('"start": 7,', "", mo.InputError),
        ('"start": 7,', '"start": true,', mo.InputError),
        ('"start": 7,', '"start": NaN,', mo.InputError),
        ('"start": 7,', f'"start": {-(2**63)},', mo.InputError),
        ('"start": 7,', f'"start": {10**400},', mo.InputError),
        ('"start": 7,', '"start": 7, "start": 9,', mo.CertificateError),
        ('"vertex": 7,', '"vertex": 8,', mo.CertificateError),
        ('"vertex"', '"node"', mo.InputError),
        ("}]}", "}]", mo.InputError),
    ],
    ids=lambda value: str(value)[:24],
)
def test_damage_is_noticed(old, new, error):
    text = mo.recognize(path(range(40))).to_json()
    assert old in text
    with pytest.raises(error):
        mo.verify(path(range(40)), text.replace(old, new))


@pytest.mark.parametrize("labels", LABELS)
def test_a_vertex_in_the_place_of_another_is_noticed(labels):
    graph = mo.Digraph.from_arcs(labels, [], [])
    document = json.loads(mo.recognize(graph).to_json())
    document["ordering"][5] = document["model"][5]["vertex"] = document["ordering"][6]
    with pytest.raises(mo.CertificateError):
        mo.verify(graph, json.dumps(document))
