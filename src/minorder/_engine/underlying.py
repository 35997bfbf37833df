"""The underlying graph of a digraph, laid out for fast passes.

Each vertex has one row of links (see links.pxd). `indexing` builds the rows.
"""

import cython
import numpy as np
from cython.cimports.minorder._engine.links import link_to
from cython.cimports.minorder._support.native import ConstInts, Ints

from minorder._graph.digraph import IntArray
from minorder._support.meter import Meter


def split_links(links: IntArray) -> tuple[IntArray, IntArray]:
    """The neighbours and the kinds of an array of links."""
    return np.divmod(links, link_to(1, 0))


@cython.final
@cython.cclass
class Underlying:
    """Vertex v stands for ``original[v]``, and has ``links[row_begin[v]:row_end[v]]``.

    It has ``outs[v]`` out-neighbours and ``ins[v]`` in-neighbours. A row is in no fixed order.
    """

    def __init__(self, size: int, link_count: int) -> None:
        """Make room. Whoever builds the graph fills the arrays."""
        self.size = size
        self.meter = Meter("ordering", size)
        self.links = np.empty(link_count, np.int32)
        self.original, self.row_begin, self.row_end, self.outs, self.ins = np.empty(
            (5, size), np.int32
        )

    def degrees(self) -> IntArray:
        return np.asarray(self.row_end) - np.asarray(self.row_begin)

    def row(self, v: cython.int) -> tuple[IntArray, IntArray]:
        """The neighbours of v, and the kind of link to each."""
        return split_links(np.asarray(self.links[self.row_begin[v] : self.row_end[v]]))

    def interval_ends(self, order: ConstInts) -> tuple[IntArray, IntArray]:
        """For each position of a min ordering, those of its last out- and in-neighbour.

        Degrees are enough: the earlier out-neighbours of a vertex are those whose in-intervals are
        still open, and the others follow it directly. Likewise for in-neighbours.
        """
        out_end: Ints
        in_end: Ints
        outs_ending: Ints
        ins_ending: Ints
        out_end, in_end = np.empty((2, self.size), np.int32)
        outs_ending, ins_ending = np.zeros((2, self.size), np.int32)
        open_outs: cython.int = 0
        open_ins: cython.int = 0
        p: cython.int
        with cython.nogil:
            for p in range(self.size):
                # For a wrong order the ends are still positions, which the checker refuses.
                out_end[p] = p + min(max(self.outs[order[p]] - open_ins, 0), self.size - 1 - p)
                in_end[p] = p + min(max(self.ins[order[p]] - open_outs, 0), self.size - 1 - p)
                outs_ending[out_end[p]] += 1
                ins_ending[in_end[p]] += 1
                open_outs += 1 - outs_ending[p]
                open_ins += 1 - ins_ending[p]
        return np.asarray(out_end), np.asarray(in_end)
