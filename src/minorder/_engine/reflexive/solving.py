"""Min orderings of reflexive digraphs, by each of the three methods."""

import numpy as np

from minorder._engine.indexing import underlying_graph
from minorder._engine.reflexive.pair_table import table_work
from minorder._engine.reflexive.split.partition import Partition
from minorder._engine.reflexive.split.split_search import Failure, SplitSearch
from minorder._engine.reflexive.split.widening import find_walk, walk_near_landmarks
from minorder._engine.reflexive.takaoka import solve_by_table
from minorder._engine.small.reflexive import TINY, tiny_model
from minorder._engine.underlying import Underlying
from minorder._graph.digraph import Digraph, IntArray
from minorder._graph.proofs import Model, Proof, Refutation

# The search gives up when it has cost so many times what the table of pairs would.
PATIENCE = 8
# After so many passes over the graph, it pauses for the first time.
FIRST_PAUSE = 12


def solve_reflexive(graph: Digraph, method: str = "auto", *, symmetric: bool = False) -> Proof:
    """Find a min ordering with its model, or an invertible pair, taking all loops as present.

    A graph that is known to be `symmetric` saves a pass.
    """
    if method == "feder":
        from minorder._engine.reflexive.feder import solve_by_pair_digraph

        return solve_by_pair_digraph(graph)
    if method == "auto" and len(graph) <= TINY and (model := tiny_model(graph)):
        return model
    underlying = underlying_graph(graph.offsets, graph.heads, symmetric)
    everyone = np.arange(len(graph), dtype=np.int32)
    found = solve_by_splitting(underlying) if method == "auto" else None
    if found is None:
        found = solve_by_table(underlying, everyone)
    original = np.asarray(underlying.original)
    if found.ndim == 2:
        return Refutation.from_walk(original[found])
    out_end, in_end = underlying.interval_ends(found)
    return Model(original.take(found), {"start": everyone, "out_end": out_end, "in_end": in_end})


def solve_by_splitting(graph: Underlying) -> IntArray | None:
    """Return a min ordering, a closed walk with one row for each pair, or None on giving up."""
    search, work_before = SplitSearch(Partition(graph)), graph.meter.work
    most = PATIENCE * table_work(graph.size + 16, len(graph.links))
    budget = min(FIRST_PAUSE * (graph.size + len(graph.links) + 1000), most)
    while (outcome := search.run(budget)) is None:
        if graph.meter.work - work_before >= most:
            return None
        # To climb out of a deep failure can take long, while a small obstruction lies at hand.
        if (walk := walk_near_landmarks(graph, search.root(), budget / 4)) is not None:
            return walk
        budget *= 2
    return find_walk(graph, outcome) if isinstance(outcome, Failure) else outcome
