"""The underlying graph of a digraph, laid out for fast passes.

Each vertex has one row of links (see links.pxd). `indexing` builds the rows.
"""

import cython
import numpy as np
from cython.cimports.minorder._engine.links import comes_in, goes_out, link_to, neighbour_of
from cython.cimports.minorder._support.native import ConstInts, Ints

from minorder._graph.digraph import IntArray
from minorder._support.lanes import Lanes
from minorder._support.meter import Meter


def split_links(links: IntArray) -> tuple[IntArray, IntArray]:
    """The neighbours and the kinds of an array of links."""
    return np.divmod(links, link_to(1, 0))


def inverse(order: ConstInts) -> IntArray:
    position: Ints = np.empty(len(order), np.int32)
    k: cython.int
    with cython.nogil:
        for k in range(len(order)):
            position[order[k]] = k
    return np.asarray(position)


@cython.final
@cython.cclass
class Underlying:
    """Vertex v stands for ``original[v]``, and has ``links[row_begin[v]:row_end[v]]``.

    It has ``outs[v]`` out-neighbours and ``ins[v]`` in-neighbours. The rows follow one another,
    perhaps with gaps. Each is in no fixed order.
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

    def interval_ends(self, order: IntArray) -> tuple[IntArray, IntArray]:
        """For each position of a min ordering, those of its last out- and in-neighbour."""
        out_end, in_end = np.empty((2, self.size), np.int32)
        lanes = Lanes(np.append(self.row_begin, np.int32(len(self.links))))
        lanes.run("measuring", self._measure, inverse(order), out_end, in_end)
        return out_end, in_end

    def _measure(
        self,
        position: ConstInts,
        out_end: Ints,
        in_end: Ints,
        lane: int,
        first: cython.int,
        last: cython.int,
    ) -> None:
        u: cython.int
        k: cython.int
        with cython.nogil:
            for u in range(first, last):
                here: cython.int = position[u]
                outs: cython.int = 0
                ins: cython.int = 0
                for k in range(self.row_begin[u], self.row_end[u]):
                    later: cython.int = position[neighbour_of(self.links[k])] > here
                    outs += later & goes_out(self.links[k])
                    ins += later & comes_in(self.links[k])
                out_end[here] = here + outs
                in_end[here] = here + ins
