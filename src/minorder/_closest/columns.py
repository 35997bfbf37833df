"""Change few entries to give a matrix consecutive ones: search the orders of its columns."""

import math
from collections.abc import Iterator
from itertools import permutations

import numpy as np

from minorder._closest.oracle import Oracle
from minorder._closest.parts import Part
from minorder._closest.thinning import disjoint_refutations, misfits
from minorder._engine.closest import gaps, subsets
from minorder._engine.closest.annealing import Annealing
from minorder._engine.closest.column_mover import ColumnMover
from minorder._engine.closest.effort import Effort
from minorder._engine.forest import breadth_first, from_far_ends
from minorder._graph.digraph import Digraph, IntArray
from minorder._graph.proofs import Model
from minorder._recognition.classes.record import GraphClass

# In distinct columns that are not empty.
ALWAYS_EXACT = {"any": 7, "add": 22}

_SMALL, _SMOOTHINGS = 200, 30
_AMPLE_WORK = 400_000


def change_entries(
    graph: Digraph, effort: Effort, *, entry: GraphClass, removes: bool, seed: int, promised: bool
) -> Part:
    """Order the vertices as columns. If `promised`, only a time limit stops the exact search."""
    if isinstance(proof := entry.decide(graph, "auto"), Model):
        return Part(proof.order)
    table, merged = gaps.table_of(graph, removes)
    mover = ColumnMover(table, seed % 2**63)

    def unmerged(order: IntArray) -> IntArray:
        place = np.append(np.argsort(order), len(order))
        return np.argsort(place[merged], kind="stable").astype(np.int32)

    search = effort.regardless_of_work().share(0.8) if promised else effort.share(1 / 2)
    if (exact := _exact_order(table, mover, search)) is not None:
        order, cost = unmerged(exact), mover.cost_of(exact)
        return Part(order, obstructions=(proof,)) if cost == 1 else Part(order, (), (), order, cost)
    everyone = np.ones(len(graph), np.bool_)
    found = disjoint_refutations(Oracle(graph, entry), everyone, effort.share(1 / 4))
    obstructions, annealing = tuple(found) or (proof,), Annealing(mover)
    starts = list(_starts(graph, entry, table, merged, effort))
    annealing.try_out(starts, effort.share(1 / 4))
    ample = _AMPLE_WORK * mover.size**2 if math.isfinite(effort.work) else math.inf
    annealing.improve(effort.share(1, ample), len(obstructions))
    return Part(unmerged(annealing.order), obstructions=obstructions)


def order_in_haste(graph: Digraph, _: Effort, *, entry: GraphClass) -> Part:
    """Keep the order of a non-member, which is breadth first, and refute it once."""
    if isinstance(proof := entry.decide(graph, "auto"), Model):
        return Part(proof.order)
    return Part(np.arange(len(graph), dtype=np.int32), obstructions=(proof,))


def _exact_order(table: gaps.Table, mover: ColumnMover, effort: Effort) -> IntArray | None:
    size = mover.size
    if not table.removes:
        fits = size <= gaps.MOST_COLUMNS and subsets.work_for(size) <= effort.work
        return gaps.fewest_gaps(table, effort) if fits else None
    if size > ALWAYS_EXACT["any"]:
        return None
    costs = {}
    for order in permutations(range(size)):
        if order[0] < order[-1]:
            costs[order] = mover.cost_of(np.array(order, np.int32))
            if not effort.spend(20_000 + 4 * mover.entries):
                return None
    return np.array(min(costs, key=costs.__getitem__), np.int32)


def _starts(
    graph: Digraph, entry: GraphClass, table: gaps.Table, merged: IntArray, effort: Effort
) -> Iterator[IntArray]:
    """A smoothed search from one end; and for a large near-member, the order of a member in it."""
    size = len(table.weights)
    columns = np.repeat(np.arange(size), np.diff(table.offsets))
    linked = Digraph.from_arcs(
        range(size + table.height), columns, table.rows + size, symmetric=True
    )
    order = from_far_ends(linked, breadth_first(linked)).order
    place = np.argsort(order)[:size].astype(float)
    for _ in range(_SMOOTHINGS):
        middles = np.bincount(table.rows, place[columns]) / np.bincount(table.rows)
        place = np.bincount(columns, middles[table.rows]) / np.diff(table.offsets)
    yield np.argsort(place).astype(np.int32)
    if size <= _SMALL:
        return
    oracle = Oracle(graph, entry)
    if (left_out := misfits(oracle, effort.share(1 / 2))) is not None:
        listed, loose = merged[oracle.member_first(left_out)], merged[left_out]
        _, firsts = np.unique(listed[listed >= 0], return_index=True)
        order = np.argsort(firsts).astype(np.int32)
        yield ColumnMover(table, 0).settled(order, loose[loose >= 0], effort)
