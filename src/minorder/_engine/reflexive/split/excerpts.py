"""Copy some cells into a small graph of their own, which fits the cache and shares nothing.

Given their marks, cells are independent, so solutions of the copies are solutions of the cells.
"""

import cython
import numpy as np
from cython.cimports.minorder._engine.links import (
    comes_in,
    goes_out,
    kind_of,
    link_to,
    neighbour_of,
)
from cython.cimports.minorder._engine.reflexive.split.partition import Tally, cell_end_at, lies_in

from minorder._engine.reflexive.split.partition import Partition
from minorder._engine.underlying import Underlying
from minorder._graph.digraph import IntArray

# A cell with more vertices and links would not fit the cache, and would keep one thread too long.
MOST_VOLUME = cython.declare(cython.int, 1 << 20)


@cython.final
@cython.cclass
class Excerpt:
    """The `copy` has vertex v for the position ``places[v]`` of the `source`.

    One more vertex, the last, stands for all that lies beyond the cells and gives them their marks.
    Another thread may go on cutting the rest of the source: that moves no vertex into these cells.
    """

    def __init__(
        self, source: Partition, begin: cython.int, end: cython.int, most: cython.int
    ) -> None:
        """Take the small cells of a range, with from three to `most` vertices."""
        self.source = source
        self.size = self.volume = 0
        self.places = np.empty(end - begin, np.int32)
        with cython.nogil:
            self._choose_cells(begin, end, most)
        self.graph = Underlying(self.size + 1, self.volume)
        with cython.nogil:
            self._copy_rows()
        self.copy = Partition(self.graph)
        with cython.nogil:
            self._copy_cells()
        self.graph.meter.spend(self.volume)

    def solution(self) -> tuple[IntArray, IntArray]:
        """Positions of the source, and the vertices that the solved copy puts there."""
        order = np.asarray(self.copy.order)[: self.size]
        return np.array(self.places[: self.size]), np.asarray(self.graph.original).take(order)

    def _choose_cells(self, begin: cython.int, end: cython.int, most: cython.int) -> cython.void:
        p: cython.int
        while begin < end:
            split: cython.int = cell_end_at(self.source, begin)
            fits: cython.bint = 2 < split - begin <= most
            volume: cython.longlong = self.source.volume(begin, split) if fits else 0
            if 0 < volume <= MOST_VOLUME:
                self.volume += volume
                for p in range(begin, split):
                    self.places[self.size] = p
                    self.size += 1
            begin = split

    def _copy_rows(self) -> cython.void:
        at: cython.int = 0
        begin: cython.int = 0
        end: cython.int = 0
        v: cython.int
        for v in range(self.size):
            p: cython.int = self.places[v]
            if p >= end:
                begin, end = p, cell_end_at(self.source, p)
            self.graph.original[v], self.graph.row_begin[v] = self.source.order[p], at
            at = self.graph.row_end[v] = self._copy_row(v, v - p, begin, end)
        self.graph.row_begin[self.size] = self.graph.row_end[self.size] = at
        self.graph.outs[self.size] = self.graph.ins[self.size] = 0

    def _copy_row(
        self, v: cython.int, shift: cython.int, begin: cython.int, end: cython.int
    ) -> cython.int:
        """Copy the links within the cell begin..end-1, whose positions `shift` into numbers."""
        u: cython.int = self.graph.original[v]
        tally: Tally = self.source.tally[u]
        at: cython.int = self.graph.row_begin[v]
        k: cython.int
        if tally.degree:
            for k in range(self.source.graph.row_begin[u], self.source.live_end[u]):
                link: cython.int = self.source.graph.links[k]
                position: cython.int = self.source.position[neighbour_of(link)]
                self.graph.links[at] = link_to(position + shift, kind_of(link))
                at += lies_in(position, begin, end)
        self.graph.links[at] = link_to(self.size, tally.marks)
        self.graph.outs[v] = tally.outs + goes_out(tally.marks)
        self.graph.ins[v] = tally.ins + comes_in(tally.marks)
        return at + (tally.marks != 0)

    def _copy_cells(self) -> cython.void:
        v: cython.int
        for v in range(self.size):
            u: cython.int = self.graph.original[v]
            self.copy.tally[v] = self.source.tally[u]
            self.copy.cell_end[v] = v + self.source.cell_end[u] - self.places[v]
        v = 0
        while v < self.size:
            self.copy.drop_idle_marks(v, self.copy.cell_end[v])
            v = self.copy.cell_end[v]
