"""Refine a cut: draw from it everything that follows from left to right.

In a min ordering the later out-neighbours of a vertex come directly after it, and so do its later
in-neighbours. So for each vertex of a part, and each direction, its neighbours in the later parts
must be a prefix of them. The later vertices must then descend in their number of arcs with the
part, their *hits*: that gives the splits, and one sum shows whether all prefixes hold.

The arcs that leave a part are read from the later side when its rows are not much longer. So a
row is read only when the cell around it shrinks by a constant factor, however deep the nesting.
"""

import cython
import numpy as np
from cython.cimports.minorder._engine.links import (
    IN,
    OUT,
    comes_in,
    goes_out,
    kind_of,
    link_to,
    neighbour_of,
)
from cython.cimports.minorder._engine.reflexive.split.partition import (
    Range,
    Tally,
    cell_end_at,
    count_link,
    count_reverse,
    kinds_in,
    live_length,
    swap,
    take_away,
    two_way_degree,
)
from cython.cimports.minorder._engine.reflexive.split.sharing import offer

from minorder._engine.reflexive.split.landmarks import Landmarks
from minorder._engine.reflexive.split.partition import TALLY, Partition
from minorder._engine.reflexive.split.sharing import Sharing

# Reading many short rows in turn is cheaper than reading a hub's row, which jumps about in memory.
BACKWARD_BIAS = cython.declare(cython.int, 3)


@cython.final
@cython.cclass
class Refiner:
    def __init__(self, partition: Partition, landmarks: Landmarks, sharing: Sharing) -> None:
        self.partition = partition
        self.landmarks = landmarks
        self.sharing = sharing
        self.hits = np.zeros(partition.graph.size, np.int32)
        # The link to each vertex from the latest part of one vertex that had one.
        self.last_link = np.zeros(partition.graph.size, np.int32)
        self.touched = np.empty(partition.graph.size + 1, np.int32)
        # For the i-th vertex of the current part, its links to the later parts.
        self.crossing = np.zeros(partition.graph.size, TALLY)

    def refine(self, begin: cython.int, end: cython.int) -> cython.int:
        """Split the parts of a cell that was just cut, and mark them; false if the cut fails."""
        later_volume: cython.longlong = self.partition.volume(begin, end)
        split: cython.int = cell_end_at(self.partition, begin)
        holds: cython.int = True
        while holds and split < end:
            offer(self.sharing, begin)
            if split - begin == 1:
                later_volume -= 1 + live_length(self.partition, self.partition.order[begin])
                holds = self._refine_by_vertex(begin, end)
            else:
                volume: cython.longlong = self.partition.volume(begin, split)
                later_volume -= volume
                holds = self._refine_by(begin, split, end, later_volume < BACKWARD_BIAS * volume)
            begin, split = split, cell_end_at(self.partition, split)
        return holds

    def refine_under_hubs(self, begin: cython.int, end: cython.int) -> cython.int:
        """`refine` for hubs followed by components, each with a turn of its own."""
        split: cython.int = cell_end_at(self.partition, begin)
        later_volume: cython.longlong = self.partition.volume(split, end)
        from_later: cython.bint = later_volume < BACKWARD_BIAS * self.partition.volume(begin, split)
        if not self._refine_by(begin, split, end, from_later):
            return False
        # No link joins two components, so one that is still a single part needs no reading.
        while split < end:
            offer(self.sharing, split)
            begin = split
            turn: cython.int = self.partition.turn[self.partition.order[begin]]
            parts: cython.int = 0
            while split < end and self.partition.turn[self.partition.order[split]] == turn:
                split, parts = cell_end_at(self.partition, split), parts + 1
            if parts > 1 and not self.refine(begin, split):
                return False
        return True

    def _refine_by_vertex(self, p: cython.int, end: cython.int) -> cython.int:
        """`_refine_by` for a part of one vertex, whose tally tells where its two prefixes end."""
        u: cython.int = self.partition.order[p]
        tally: Tally = self.partition.tally[u]
        count: cython.int = self.partition.gather(u, p + 1, end) if tally.degree else 0
        k: cython.int
        for k in range(count):
            link: cython.int = self.partition.found[k]
            self.last_link[neighbour_of(link)] = link_to(u, kind_of(link))
            count_reverse(cython.address(self.partition.tally[neighbour_of(link)]), link, -1)
        holds: cython.bint = (
            not tally.marks & ~self.partition.whole_kinds(u, end - p - 1)
            and self._make_prefix(p, OUT, tally.outs, count)
            and (two_way_degree(tally) == count or self._make_prefix(p, IN, tally.ins, count))
        )
        if not holds:
            self.partition.tally[u].marks |= kinds_in(tally)
            self.landmarks.add_broken_prefix(p, p + 1, end)
        return holds

    def _make_prefix(
        self, p: cython.int, kind: cython.int, length: cython.int, count: cython.int
    ) -> cython.bint:
        """Cut off after p the `length` vertices to which `found` has a link of `kind`.

        Only the part in which they end can be rearranged.
        """
        if not length:
            return True
        u: cython.int = self.partition.order[p]
        last: cython.int = p + length
        part_end: cython.int = cell_end_at(self.partition, last)
        gap: cython.int = last
        k: cython.int
        for k in range(self._list_strays(kind, last, count)):
            while self._has_link(u, self.partition.order[gap], kind):
                gap -= 1
            stray: cython.int = self.partition.position[self.touched[k]]
            if stray >= part_end or cell_end_at(self.partition, gap) != part_end:
                return False
            swap(self.partition, gap, stray)
        k = last
        while part_end > last + 1 and cell_end_at(self.partition, k) == part_end:
            self.partition.cell_end[self.partition.order[k]], k = last + 1, k - 1
        return True

    def _list_strays(self, kind: cython.int, last: cython.int, count: cython.int) -> cython.int:
        """Put into `touched` the vertices after `last` to which `found` has a link of `kind`."""
        strays: cython.int = 0
        k: cython.int
        for k in range(count):
            link: cython.int = self.partition.found[k]
            self.touched[strays] = neighbour_of(link)
            strays += (link & kind != 0) & (self.partition.position[neighbour_of(link)] > last)
        return strays

    def _has_link(self, u: cython.int, w: cython.int, kind: cython.int) -> cython.bint:
        link: cython.int = self.last_link[w]
        return neighbour_of(link) == u and link & kind != 0

    def _refine_by(
        self, begin: cython.int, split: cython.int, end: cython.int, from_later: cython.bint
    ) -> cython.int:
        if from_later:
            self._cross_backward(Range(begin, split), Range(split, end))
        else:
            self._cross_forward(Range(begin, split), Range(split, end))
        # The arcs' distances from `split` have the least possible sum only if all are prefixes.
        least: cython.longlong = self._mark(begin, split, end)
        holds: cython.bint = self._bring_forward(split) and self._split_by_hits(split) == least
        k: cython.int
        for k in range(self.touched_count):
            self.hits[self.touched[k]] = 0
        if not holds:
            self.landmarks.add_broken_prefix(begin, split, end)
        return holds

    def _cross_forward(self, part: Range, later: Range) -> cython.int:
        """Count the links between a part and the later ones, from the rows of the part."""
        touched: cython.int = 0
        p: cython.int
        k: cython.int
        for p in range(part.begin, part.end):
            u: cython.int = self.partition.order[p]
            if not self.partition.tally[u].degree:
                continue
            crossing: Tally = Tally(marks=0, degree=0, outs=0, ins=0)
            for k in range(self.partition.gather(u, later.begin, later.end)):
                link: cython.int = self.partition.found[k]
                w: cython.int = neighbour_of(link)
                count_link(cython.address(crossing), link, 1)
                count_reverse(cython.address(self.partition.tally[w]), link, -1)
                self.touched[touched] = w
                touched += self.hits[w] == 0
                self.hits[w] += goes_out(link) + comes_in(link)
            self.crossing[p - part.begin] = crossing
        self.touched_count = touched
        return 0

    def _cross_backward(self, part: Range, later: Range) -> cython.int:
        """The same from the later rows."""
        touched: cython.int = 0
        q: cython.int
        k: cython.int
        for q in range(later.begin, later.end):
            w: cython.int = self.partition.order[q]
            crossing: Tally = Tally(marks=0, degree=0, outs=0, ins=0)
            for k in range(self.partition.gather(w, part.begin, part.end)):
                link: cython.int = self.partition.found[k]
                index: cython.int = self.partition.position[neighbour_of(link)] - part.begin
                count_link(cython.address(crossing), link, 1)
                count_reverse(cython.address(self.crossing[index]), link, 1)
            take_away(cython.address(self.partition.tally[w]), crossing)
            self.touched[touched], self.hits[w] = w, crossing.outs + crossing.ins
            touched += crossing.degree > 0
        self.touched_count = touched
        return 0

    def _mark(self, begin: cython.int, split: cython.int, end: cython.int) -> cython.longlong:
        """Mark the part. Return the sum of distances if all were prefixes; -1 if a mark fails."""
        least: cython.longlong = 0
        broken: cython.int = 0
        index: cython.int
        for index in range(split - begin):
            u: cython.int = self.partition.order[begin + index]
            crossing: Tally = self.crossing[index]
            outs: cython.longlong = crossing.outs
            ins: cython.longlong = crossing.ins
            least += (outs * (outs - 1) + ins * (ins - 1)) >> 1
            unmet: cython.int = OUT * (outs < end - split) | IN * (ins < end - split)
            broken |= self.partition.tally[u].marks & unmet
            self.partition.tally[u].marks |= kinds_in(crossing)
            take_away(cython.address(self.partition.tally[u]), crossing)
            self.crossing[index] = Tally(marks=0, degree=0, outs=0, ins=0)
        return -1 if broken else least

    def _bring_forward(self, split: cython.int) -> cython.bint:
        """Move the touched vertices up to `split`; false if one would have to leave its part."""
        gap: cython.int = split
        k: cython.int
        for k in range(self.touched_count):
            w: cython.int = self.touched[k]
            if self.partition.position[w] >= split + self.touched_count:
                while self.hits[self.partition.order[gap]]:
                    gap += 1
                if cell_end_at(self.partition, gap) != self.partition.cell_end[w]:
                    return False
                swap(self.partition, gap, self.partition.position[w])
        return True

    def _split_by_hits(self, split: cython.int) -> cython.longlong:
        """Split each touched part by descending hits; return the sum of the arcs' distances."""
        touched_end: cython.int = split + self.touched_count
        distances: cython.longlong = 0
        begin: cython.int = split
        p: cython.int
        while begin < touched_end:
            end: cython.int = min(cell_end_at(self.partition, begin), touched_end)
            if end - begin > 1:
                self._sort_by_hits(begin, end)
            cell_end: cython.int = end
            following: cython.int = 0
            for p in range(end - 1, begin - 1, -1):
                w: cython.int = self.partition.order[p]
                cell_end = cell_end if self.hits[w] == following else p + 1
                self.partition.cell_end[w], following = cell_end, self.hits[w]
                distances += cython.cast(cython.longlong, following) * (p - split)
            begin = end
        return distances

    def _sort_by_hits(self, begin: cython.int, end: cython.int) -> cython.void:
        """Sort by selecting one value at a time; a vertex is passed over at most its hits times."""
        p: cython.int
        while end - begin > 1:
            fewest: cython.int = self.hits[self.partition.order[begin]]
            most: cython.int = fewest
            for p in range(begin + 1, end):
                fewest = min(fewest, self.hits[self.partition.order[p]])
                most = max(most, self.hits[self.partition.order[p]])
            if fewest == most:
                return
            for p in range(end - 1, begin - 1, -1):
                if self.hits[self.partition.order[p]] == fewest:
                    end -= 1
                    swap(self.partition, p, end)
