"""Hill-climb towards the inputs that cost the split search the most work.

A candidate is a small template that is substituted into itself, with perhaps a few entries
flipped. Its cost is counted work, in passes over the graph, so the climb gives the same figures on
every machine. The costliest template is then grown further, and timed.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from hard_families import Token, from_ends, grown
from harness import Row, seconds, traversal_seconds
from scipy.sparse import csr_array

import minorder as mo
from minorder._engine.indexing import underlying_graph
from minorder._engine.reflexive.solving import solve_by_splitting
from minorder._graph.convert import as_digraph

CLIMBED_SIZE, TIMED_SIZES = 250, (1000, 4000)
CLIMBS, STEPS = 12, 400
MOST_TOKENS = 10


class Candidate(NamedTuple):
    template: list[Token]
    # Entries to flip, counted from the start of the innermost copy.
    flips: list[tuple[int, int]]


def built(candidate: Candidate, size: int) -> csr_array:
    """The first power of the template with at least `size` vertices."""
    template = candidate.template
    copies = sum(token.is_copy for token in template)
    depth, n = 0, 2
    while n < size:
        depth, n = depth + 1, copies * n + len(template) - copies
    array = from_ends(*grown(template, depth), shuffle=False)
    core = (depth - 1) * [token.is_copy for token in template].index(True)
    for u, v in candidate.flips:
        entry = [(core + u) % n], [(core + v) % n]
        array = abs(array - csr_array(([1.0], entry), shape=array.shape))
    label = np.random.default_rng(0).permutation(n)
    return csr_array(array[label][:, label])


def passes(array: csr_array) -> float:
    """The work of the search, and of finding the proof of a no."""
    digraph = as_digraph(array)
    graph = underlying_graph(digraph.offsets, digraph.heads)
    solve_by_splitting(graph)
    return float(graph.meter.work / (graph.size + graph.degrees().sum()))


def mutated(candidate: Candidate, random: np.random.Generator) -> Candidate:
    template, flips = list(candidate.template), list(candidate.flips)
    index = random.integers(len(template))
    out_reach, in_reach = random.integers(len(template) - index + 1, size=2).tolist()
    match random.integers(7):
        case 0:
            template[index] = template[index]._replace(out_reach=out_reach)
        case 1:
            template[index] = template[index]._replace(in_reach=in_reach)
        case 2:
            template[index] = Token(template[index].is_copy, out_reach, in_reach)
        case 3:
            template[index] = template[index]._replace(is_copy=not template[index].is_copy)
        case 4 if len(template) < MOST_TOKENS:
            template.insert(index, Token(False, out_reach, in_reach))
        case 5 if len(template) > 2:
            del template[index]
        case _ if flips:
            flips[random.integers(len(flips))] = tuple(
                random.integers(len(template) + 1, size=2).tolist()
            )
    copies = sum(token.is_copy for token in template)
    return Candidate(template, flips) if 0 < copies <= 3 else candidate


def climb(flips: int, seed: int) -> tuple[float, Candidate]:
    random = np.random.default_rng(seed)
    reaches = random.integers(5, size=(6, 2)).tolist()
    template = [Token(index == seed % 6, *reach) for index, reach in enumerate(reaches)]
    best = Candidate(template, list(map(tuple, random.integers(7, size=(flips, 2)).tolist())))
    most = passes(built(best, CLIMBED_SIZE))
    for _ in range(STEPS):
        candidate = mutated(mutated(best, random), random)
        if (cost := passes(built(candidate, CLIMBED_SIZE))) >= most:
            best, most = candidate, cost
    return most, best


def measure() -> Iterator[Row]:
    for kind, flips in (("members", 0), ("two entries flipped", 2)):
        found = [climb(flips, seed)[1] for seed in range(CLIMBS)]
        # A cost that grows with the size matters more than a large constant.
        worst = max(found, key=lambda candidate: passes(built(candidate, TIMED_SIZES[0])))
        tokens = [(int(is_copy), *reaches) for is_copy, *reaches in worst.template]
        for size in TIMED_SIZES:
            array = built(worst, size)
            ratio = seconds(mo.recognize, array) / traversal_seconds(array)
            detail = f"{passes(array):.0f} passes; template {tokens}, flips {worst.flips}"
            yield Row(f"{kind}, {array.shape[0]:,} vertices", ratio, "traversals", detail)
