"""Order the vertices of a bigraph as the starts of intervals, or refute it.

An order is right exactly when each vertex's later neighbours come first among the later vertices of
the other side (Hell and Huang). For each component: place greedily; else find an invertible pair;
else analyse cases. The first two steps take O(n³/64). The last is rare, and has no bound below the
exponential; Rafiey (arXiv:1211.2662) shows that O(nm) can be had.
"""

import numpy as np

from minorder._engine.bigraphs.cases import CaseAnalysis
from minorder._engine.closures.closure import Closure
from minorder._engine.closures.greedy import Greedy
from minorder._engine.closures.part import Part
from minorder._engine.closures.sweeping import solve_by_sweeping
from minorder._engine.closures.transitive import Transitive
from minorder._engine.forest import breadth_first, from_far_ends, samples
from minorder._engine.hereditary import minimal_failure
from minorder._graph.digraph import BoolArray, Digraph, IntArray
from minorder._graph.proofs import Refutation

# Up to so many vertices, a case analysis is quick enough to run on each suspect.
_SMALL = 40


def solve_bigraph(graph: Digraph, sides: BoolArray) -> IntArray | Refutation:
    """Find (start, end) for each vertex of a symmetric bigraph, as two rows, or refute it."""
    order = solve_by_sweeping(graph, sides, _Exact(graph, sides).solve)
    if isinstance(order, Refutation):
        return order
    intervals = np.empty((2, len(graph)), np.int32)
    intervals[:, order] = np.arange(len(graph))
    np.maximum.at(intervals[1], graph.tails(), intervals[0, graph.heads])
    return intervals


class _Exact:
    def __init__(self, graph: Digraph, sides: BoolArray) -> None:
        self.graph, self.sides, self.part = graph, sides, Part(graph, sides)
        self.pairs = Transitive(self.part)
        self.greedy = Greedy(self.pairs)

    def solve(self, vertices: IntArray) -> IntArray | Refutation:
        part = self.graph if len(vertices) == len(self.graph) else self.graph.induced(vertices)
        # From an end, the first vertices are the likeliest to fit at the front.
        order, bounds, _, _ = from_far_ends(part, breadth_first(part))
        order = order if part is self.graph else vertices[order]
        for sample in samples(order, bounds):
            if refutation := self._invertible_pair(sample):
                return refutation
        # Up to three vertices are in order already.
        for index in np.flatnonzero(np.diff(bounds) > 3).tolist():
            component = order[bounds[index] : bounds[index + 1]]
            if isinstance(found := self._solve_component(component), Refutation):
                return found
            component[:] = found
        return order

    def _solve_component(self, vertices: IntArray) -> IntArray | Refutation:
        if (order := self._placed(vertices)) is not None:
            return order
        return self._invertible_pair(vertices) or self._by_cases(vertices)

    def _placed(self, vertices: IntArray) -> IntArray | None:
        """Mirror images leave the order of two intervals that miss each other to our choice.

        Making it first settles most pairs, which each failed attempt would otherwise follow anew.
        """
        self.pairs.load(vertices)
        if len(vertices):
            first = vertices.item(0)
            is_apart = self.sides[vertices] != self.sides[first]
            is_apart[np.isin(vertices, self.graph.out_neighbours(first))] = False
            if is_apart.any() and not self.pairs.holds_with(0, np.flatnonzero(is_apart)[-1]):
                return None
        order = self.greedy.order()
        return None if order is None else vertices[order]

    def _invertible_pair(self, vertices: IntArray) -> Refutation | None:
        self.pairs.load(vertices)
        walk = Closure(self.part).inverting_walk(self.pairs)
        return None if walk is None else Refutation.from_walk(vertices[walk])

    def _by_cases(self, vertices: IntArray) -> IntArray | Refutation:
        """Analyse a smallest set on which placing sticks; only if that is a member, them all."""
        found = self._analysed(minimal_failure(vertices, self._suspects))
        return found if isinstance(found, Refutation) else self._analysed(vertices)

    def _suspects(self, vertices: IntArray) -> IntArray | None:
        """A small set is analysed, lest an obstruction shrink to a member where placing sticks."""
        if self._placed(vertices) is not None:
            return None
        is_member = len(vertices) <= _SMALL and not isinstance(self._analysed(vertices), Refutation)
        return None if is_member else vertices

    def _analysed(self, vertices: IntArray) -> IntArray | Refutation:
        self.pairs.load(vertices)
        sides = self.sides[vertices]
        apart = (sides[:, None] != sides) & ~self.graph.induced(vertices).matrix()
        found = CaseAnalysis(self.pairs, self.greedy, apart).run()
        return found.renumbered(vertices) if isinstance(found, Refutation) else vertices[found]
