"""Order the components that follow the hubs of a cell.

After the hubs, each vertex's arcs with them include those of the next. So the number of its
two-way links to hubs descends, and the components can only stand in the order of their ranges of
that number. Sorting costs the rows of the hubs or of the others, whichever are shorter.
"""

import cython
import numpy as np
from cython.cimports.minorder._engine.links import BOTH, kind_of, neighbour_of
from cython.cimports.minorder._engine.reflexive.split.partition import ALWAYS, live_length
from cython.cimports.minorder._support.meter import charge

from minorder._engine.reflexive.split.partition import Partition


@cython.final
@cython.cclass
class HubSorter:
    def __init__(self, partition: Partition) -> None:
        self.partition = partition
        self.graph = partition.graph
        self.two_way, self.fewest, self.most, self.rank = np.empty(
            (4, partition.graph.size), np.int32
        )
        self.starts = np.empty(2 * partition.graph.size + 2, np.int32)

    def sort(
        self, begin: cython.int, end: cython.int, components: cython.int, hubs: cython.int
    ) -> cython.int:
        """Replace the component numbers in `turn` by ranks. One with a mark goes last."""
        self._count_two_way_links(begin, end)
        self._find_ranges(begin, end, components, hubs)
        self._rank(components, hubs)
        p: cython.int
        for p in range(begin, end):
            v: cython.int = self.partition.order[p]
            if self.partition.turn[v] != ALWAYS:
                self.partition.turn[v] = self.rank[self.partition.turn[v]]
        return 0

    def _count_two_way_links(self, begin: cython.int, end: cython.int) -> cython.int:
        hubs_excess: cython.longlong = 0
        p: cython.int
        for p in range(begin, end):
            v: cython.int = self.partition.order[p]
            length: cython.int = live_length(self.partition, v)
            hubs_excess += length if self.partition.turn[v] == ALWAYS else -length
            self.two_way[v] = 0
        from_hubs: cython.bint = hubs_excess < 0
        for p in range(begin, end):
            v = self.partition.order[p]
            if from_hubs and self.partition.turn[v] == ALWAYS:
                self._count_from_hub(v)
            elif not from_hubs and self.partition.turn[v] != ALWAYS:
                self._count_to_hubs(v, begin, end)
        return 0

    def _count_from_hub(self, hub: cython.int) -> cython.int:
        """What this counts for a vertex of another cell is never read."""
        k: cython.int
        for k in range(self.graph.row_begin[hub], self.partition.live_end[hub]):
            link: cython.int = self.graph.links[k]
            self.two_way[neighbour_of(link)] += kind_of(link) == BOTH
        return charge(self.graph.meter, 1 + live_length(self.partition, hub))

    def _count_to_hubs(self, v: cython.int, begin: cython.int, end: cython.int) -> cython.int:
        k: cython.int
        for k in range(self.partition.gather(v, begin, end)):
            link: cython.int = self.partition.found[k]
            is_hub: cython.int = self.partition.turn[neighbour_of(link)] == ALWAYS
            self.two_way[v] += is_hub & (kind_of(link) == BOTH)
        return 0

    def _find_ranges(
        self, begin: cython.int, end: cython.int, components: cython.int, hubs: cython.int
    ) -> cython.void:
        """Find the `fewest` and the `most` two-way links in each component; a mark gives -1."""
        p: cython.int
        for p in range(components):
            self.fewest[p], self.most[p] = hubs, 0
        for p in range(begin, end):
            v: cython.int = self.partition.order[p]
            number: cython.int = self.partition.turn[v]
            if number != ALWAYS:
                links: cython.int = -1 if self.partition.tally[v].marks else self.two_way[v]
                self.fewest[number] = min(self.fewest[number], links)
                self.most[number] = max(self.most[number], links)

    def _rank(self, components: cython.int, hubs: cython.int) -> cython.void:
        """Sort by the middles of the ranges, descending, by counting."""
        k: cython.int
        for k in range(2 * hubs + 3):
            self.starts[k] = 0
        for k in range(components):
            middle: cython.int = self.fewest[k] + self.most[k] if self.fewest[k] >= 0 else -1
            self.rank[k] = 2 * hubs - middle
            self.starts[self.rank[k] + 1] += 1
        for k in range(2 * hubs + 2):
            self.starts[k + 1] += self.starts[k]
        for k in range(components):
            key: cython.int = self.rank[k]
            self.rank[k] = self.starts[key]
            self.starts[key] += 1
