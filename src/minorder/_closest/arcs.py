"""Change few arcs to reach an adjusted interval digraph or an interval graph: search the orders."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import chain

import numpy as np

from minorder._closest.changes import Intervals
from minorder._closest.oracle import Oracle
from minorder._closest.parts import TRIVIAL, Part
from minorder._closest.thinning import disjoint_refutations, misfits
from minorder._engine.closest import subsets, suffixes
from minorder._engine.closest.annealing import Annealing
from minorder._engine.closest.effort import Effort
from minorder._engine.closest.mover import Mover
from minorder._engine.closest.packing import Packing
from minorder._engine.closest.runs import Runs, cost_of, runs_of
from minorder._graph.digraph import Digraph, IntArray
from minorder._graph.proofs import Model
from minorder._graph.repairs import Walk
from minorder._recognition.classes.record import GraphClass

ALWAYS_EXACT = {"any": 14, "add": 22}

# Up to here the annealing finds its way from any start.
_SMALL = 200
# More annealing than this, times the square of the vertices, is done only on request.
_AMPLE_WORK = 200_000


def change_arcs(
    graph: Digraph, effort: Effort, *, entry: GraphClass, removes: bool, seed: int, promised: bool
) -> Part:
    """Order a connected graph. If `promised`, only a time limit stops the exact search."""
    if isinstance(proof := entry.decide(graph, "auto"), Model):
        return Part(proof.order)
    runs, random = runs_of(graph, removes), np.random.default_rng(seed)
    # In a symmetric digraph, one run stands for two.
    weight = 1 if entry.undirected else 2 // runs.sides
    exact = None
    if promised or len(graph) <= TRIVIAL:
        exact = _exact_order(runs, effort.regardless_of_work().share(0.8))
    search = Annealing(Mover(runs, seed % 2**63))
    ample = _AMPLE_WORK * len(graph) ** 2 if math.isfinite(effort.work) else math.inf
    if exact is None:
        starts = list(_starts(graph, entry, runs, effort))
        search.try_out(starts, effort.share(0.35 * len(starts)))
        search.improve(effort.share(1 / 8, ample / 8), 1)
    order = search.order if exact is None else exact
    intervals = Intervals.best(graph, order, runs, entry.undirected)
    walks = _disjoint_walks(intervals, entry, removes, proof.walk, random, effort.share(1 / 4))
    if exact is None and weight * search.cost > len(walks):
        exact = _exact_order(runs, effort.share(0.9))
    if exact is None:
        search.improve(effort.share(1, ample), math.ceil(len(walks) / weight))
        return Part(search.order, walks)
    if (cost := weight * cost_of(runs, exact)) == len(walks):
        return Part(exact, walks)
    return Part(exact, searched=exact, searched_cost=cost)


def order_in_haste(graph: Digraph, _: Effort, *, entry: GraphClass, removes: bool) -> Part:
    """Keep the order of a non-member, which is breadth first, and refute it once."""
    if isinstance(proof := entry.decide(graph, "auto"), Model):
        return Part(proof.order)
    packing = Packing(graph, undirected=entry.undirected, removes=removes)
    packing.add_apart(proof.walk)
    return Part(np.arange(len(graph), dtype=np.int32), tuple(packing.walks))


def _exact_order(runs: Runs, effort: Effort) -> IntArray | None:
    if runs.removes:
        fits = runs.size <= suffixes.MOST_VERTICES
        return suffixes.fewest_changes(runs, effort) if fits else None
    fits = runs.size <= subsets.MOST_VERTICES and subsets.work_for(runs.size) <= effort.work
    return subsets.least_skyline(runs, effort) if fits else None


def _starts(graph: Digraph, entry: GraphClass, runs: Runs, effort: Effort) -> Iterator[IntArray]:
    # SciPy is slow to load, and small graphs do without it.
    from minorder._engine.closest.starts import sloan_orders, without_shortcuts

    linked, is_large = graph.symmetric(), len(graph) > _SMALL
    orders = sloan_orders(linked, runs, effort.share(1 / 20 if runs.removes else 1 / 4))
    best = min(orders, key=partial(cost_of, runs))
    if is_large and runs.removes and effort.lasts:
        sound = without_shortcuts(linked)
        orders = sloan_orders(sound, runs_of(sound, True), effort.share(1 / 20))
        best = min(chain([best], orders), key=partial(cost_of, runs))
    yield best
    if not is_large:
        return
    oracle = Oracle(graph, entry)
    if (left_out := misfits(oracle, effort.share(1 / 2))) is not None:
        order = oracle.member_first(left_out)
        yield Mover(runs, 0).settled(order, left_out, effort.share(1 / 4))


def _disjoint_walks(
    intervals: Intervals,
    entry: GraphClass,
    removes: bool,
    known_walk: IntArray,
    random: np.random.Generator,
    effort: Effort,
) -> tuple[Walk, ...]:
    """Pack short walks near the changes, then long ones on the vertices that those left alone."""
    graph = intervals.graph
    packing = Packing(graph, undirected=entry.undirected, removes=removes)
    packing.fill(intervals.trouble_spots(), intervals.cost, random, effort.share(3 / 4))
    if not packing.walks:
        packing.add_apart(known_walk)
    if len(packing.walks) < intervals.cost and effort.lasts:
        for refutation in disjoint_refutations(Oracle(graph, entry), packing.untouched, effort):
            packing.add_apart(refutation.walk)
    return tuple(packing.walks)
