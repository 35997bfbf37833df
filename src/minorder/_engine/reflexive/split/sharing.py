"""Let other threads solve the small cells of a large cut, while the cut is still being refined.

Refining closes cells from left to right, and each stretch of them is solved in an excerpt. Nothing
is written back until the whole cut holds, so the outcome does not depend on the threads. Where the
search of an excerpt fails or takes long, its cells simply stay open.
"""

from collections.abc import Callable

import cython
from cython.cimports.minorder._engine.reflexive.split.partition import cell_end_at

from minorder._engine.reflexive.split.excerpts import Excerpt
from minorder._engine.reflexive.split.partition import Partition
from minorder._graph.digraph import IntArray
from minorder._support.crew import Crew
from minorder._support.lanes import most_threads

# The positions in a stretch. Only a cut of over two stretches is shared, and only smaller cells are
# copied, so the search of an excerpt shares nothing further.
STRETCH = 1 << 13
# The budget of that search, in passes over the excerpt.
PASSES = 12


@cython.final
@cython.cclass
class Sharing:
    """`solve` is given a partition and a budget, and says whether it has ordered all cells."""

    def __init__(self, partition: Partition, solve: Callable[[Partition, float], bool]) -> None:
        self.partition, self.solve = partition, solve
        self.stretch, self.largest_unshared = STRETCH, 2 * STRETCH
        self.handed_over = partition.graph.size

    def start(self, begin: cython.int) -> Crew:
        """Take offers from `begin` on. The caller holds the crew in a block, up to `finish`."""
        self.handed_over = begin
        self.solutions: list[tuple[IntArray, IntArray]] = []
        self.work: list[int] = []
        self.crew = Crew(most_threads())
        return self.crew

    def finish(self, end: cython.int, holds: cython.int) -> None:
        """If the cut holds, solve the rest up to `end`, and settle all that was solved."""
        if holds:
            self.hand_over(end)
            self.crew.add(self._solve_stretch, self.handed_over, end)
            self.crew.finish()
            for places, vertices in self.solutions:
                self.partition.settle(places, vertices)
            self.partition.graph.meter.spend(sum(self.work))
        self.handed_over = self.partition.graph.size

    def hand_over(self, closed: cython.int) -> cython.int:
        """Give the crew each whole stretch before `closed`, up to the end of a cell."""
        while closed - self.handed_over >= self.stretch:
            begin: cython.int = self.handed_over
            self.handed_over = cell_end_at(self.partition, begin + self.stretch - 1)
            with cython.gil:
                self.crew.add(self._solve_stretch, begin, self.handed_over)
        return 0

    def _solve_stretch(self, begin: int, end: int) -> None:
        excerpt: Excerpt = Excerpt(self.partition, begin, end, self.largest_unshared)
        if excerpt.size and self.solve(excerpt.copy, PASSES * (excerpt.volume + 100)):
            self.solutions.append(excerpt.solution())
        self.work.append(excerpt.graph.meter.work)
