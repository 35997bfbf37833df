"""Spare a large sparse graph the table of all pairs, as far as its shape allows.

Twins are merged, and each large component is ordered through a sliding window. Where the window
sticks, the vertices around it are searched for a refutation, and it tries again from the other
end. Then a proof is sought along the paths between those places, and in ever smaller parts on which
the window still sticks. Wider windows come next, and what is left goes to the exact solver.
"""

from collections.abc import Callable, Iterator
from typing import TypeAlias

import numpy as np

from minorder._engine.closures.long_proofs import refute_thin
from minorder._engine.closures.part import Part
from minorder._engine.closures.windows import Window
from minorder._engine.forest import with_paths_to_roots
from minorder._engine.guide.guides import Guides
from minorder._engine.hereditary import minimal_failure
from minorder._engine.twins import first_twins
from minorder._graph.digraph import BoolArray, Digraph, IntArray
from minorder._graph.proofs import Refutation

# Orders some vertices of a graph, or refutes the subgraph on them.
Exact: TypeAlias = Callable[[IntArray], IntArray | Refutation]

# A smaller component, or one with more than this share of all arcs, is quicker with a table.
LARGE, DENSE = 512, 1 / 64
NARROWEST, WIDTHS = 16, (256, 1024, 4096)
# A search is the cheaper guide, if the window holds so many times the greatest degree.
LAYERS = 4
# The parts that are tried while shrinking a component add up to so many times its size.
_SHRINKING_BUDGET = 24


def solve_by_sweeping(
    graph: Digraph, sides: BoolArray | None, exact: Exact
) -> IntArray | Refutation:
    """Order `graph`, which with `sides` is a symmetric bigraph, or refute it."""
    everyone = np.arange(len(graph), dtype=np.int32)
    if len(graph) <= LARGE or len(graph.heads) > DENSE * len(graph) ** 2:
        return exact(everyone)
    twin = first_twins(graph)
    found = _Sweep(graph, sides, exact, everyone[twin == everyone]).run()
    if isinstance(found, Refutation):
        return found
    position = np.empty(len(graph), np.int32)
    position[found] = np.arange(len(found))
    return np.argsort(position[twin], kind="stable").astype(np.int32)


def on_subgraph(
    solve: Callable[[Digraph], IntArray | Refutation], graph: Digraph, vertices: IntArray
) -> IntArray | Refutation:
    """Solve the subgraph on distinct `vertices`, and answer in the numbers of the graph."""
    if len(vertices) == len(graph):
        return solve(graph)
    found = solve(graph.induced(vertices))
    return found.renumbered(vertices) if isinstance(found, Refutation) else vertices[found]


class _Sweep:
    """Works on the subgraph on ascending `names`, and answers in the numbers of the whole."""

    def __init__(
        self, whole: Digraph, sides: BoolArray | None, exact: Exact, names: IntArray
    ) -> None:
        self.whole, self.exact, self.names = (whole, sides), exact, names
        self.graph = whole if len(names) == len(whole) else whole.induced(names)
        self.sides = None if sides is None else sides[names]
        self.guides = Guides(self.graph, self.sides)
        self.part = Part(self.graph, self.sides)
        self.windows: dict[tuple[bool, int], Window] = {}

    def run(self) -> IntArray | Refutation:
        is_left = np.ones(len(self.graph), np.bool_)
        pieces = []
        for span in self._large_components():
            found = self._sweep(span, WIDTHS[:1])
            if found is None:
                found = self._refute_by_shrinking(span) or self._sweep(span, WIDTHS[1:])
            if isinstance(found, Refutation):
                return found
            if found is not None:
                pieces.append(found)
                is_left[span] = False
        rest = self.exact(self.names[self.guides.forest.order[is_left]])
        return rest if isinstance(rest, Refutation) else np.concatenate([*pieces, rest])

    def _large_components(self) -> Iterator[slice]:
        """Where they stand in each guide."""
        bounds = self.guides.forest.bounds
        for index in np.flatnonzero(np.diff(bounds) > LARGE).tolist():
            yield slice(*bounds[index : index + 2].tolist())

    def _sweep(self, span: slice, widths: tuple[int, ...]) -> IntArray | Refutation | None:
        size = span.stop - span.start
        for widest in (width for width in widths if 2 * width < size):
            has_hubs, stuck = LAYERS * self.guides.greatest_degree(span) >= widest, []
            for window in self._windows(has_hubs):
                if (stop := window.slide(span.start, span.stop, NARROWEST, widest)) == span.stop:
                    return self.names.take(window.order[span])
                low, high = max(stop - widest, span.start), min(stop + 3 * widest, span.stop)
                stuck.append(window.around(low, high))
                if isinstance(found := self.exact(self.names[stuck[-1]]), Refutation):
                    return found
            # Under hubs most pairs are near; and to follow them must not cost more than a table.
            spare_steps = 0 if has_hubs else size * size
            if stuck and (refutation := self._refute_between(np.concatenate(stuck), spare_steps)):
                return refutation
        return None

    def _windows(self, has_hubs: bool) -> Iterator[Window]:
        """One from each end."""
        for end in range(2):
            if (has_hubs, end) not in self.windows:
                guide = self.guides.ranked(end) if has_hubs else self.guides.next_search()
                if guide is None:
                    return
                linked = self.guides.linked
                self.windows[has_hubs, end] = Window(self.part, self.graph, linked, guide)
            yield self.windows[has_hubs, end]

    def _refute_between(self, places: IntArray, spare_steps: int) -> Refutation | None:
        """Try the places with the search's paths to them; then with all that is beside those."""
        linked, forest = self.guides.linked, self.guides.forest
        vertices = with_paths_to_roots(linked, forest, places)
        for _ in range(2):
            sides = None if self.sides is None else self.sides[vertices]
            if refutation := refute_thin(self.graph.induced(vertices), sides, spare_steps):
                return refutation.renumbered(self.names[vertices])
            beside = linked.heads[np.isin(linked.tails(), vertices)]
            vertices = with_paths_to_roots(linked, forest, beside)
        return None

    def _refute_by_shrinking(self, span: slice) -> Refutation | None:
        """A fault can mislead a guide so that the window sticks far from it, until few are left."""
        if (guide := self.guides.ranked(0)) is None:
            return None
        budget, refutation = _SHRINKING_BUDGET * (span.stop - span.start), None

        def culprits_in(rest: IntArray) -> IntArray | None:
            nonlocal budget, refutation
            budget -= len(rest)
            found = _Sweep(*self.whole, self.exact, np.sort(rest))._first_stuck()
            if isinstance(found, Refutation):
                refutation = found
                return rest[:0]
            return rest[:0] if budget < 0 else found

        minimal_failure(self.names[guide[span]], culprits_in)
        return refutation

    def _first_stuck(self) -> IntArray | Refutation | None:
        """A component on which the narrowest windows stick."""
        for span in self._large_components():
            if (found := self._sweep(span, WIDTHS[:1])) is None:
                return self.names.take(self.guides.forest.order[span])
            if isinstance(found, Refutation):
                return found
        return None
