"""Share a pass over the rows of a large graph among threads, with the same result on any number.

The rows are cut into *stretches* by their size alone, and each of a few *lanes* takes some of them,
in ascending order. Progress and Ctrl-C get through between stretches, so a task needs no meter.
"""

import os
import sys
from collections.abc import Callable, Iterable, Sequence
from itertools import count, pairwise
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from minorder._support import progress
from minorder._support.crew import Crew

T = TypeVar("T")

# Rows or entries. Less than this is done before a thread has started.
STRETCH = 1 << 18
# These passes wait for memory, which more threads do not make faster.
MOST_THREADS = 4


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def most_threads() -> int:
    return min(usable_cores(), MOST_THREADS)


class Lanes:
    """The stretches of the rows that begin at `offsets`, and the `count` of lanes for them."""

    def __init__(self, offsets: NDArray[Any]) -> None:
        self.offsets, rows, entries = offsets, len(offsets) - 1, offsets.item(-1)
        self.stretches, self.count = [(0, rows)], 1
        if max(rows, entries) > STRETCH:
            by_entries = offsets.searchsorted(np.arange(0, entries, STRETCH, dtype=np.int32))
            bounds = {*map(int, by_entries), *range(0, rows, STRETCH), rows}
            self.stretches = list(pairwise(sorted(bounds)))
            self.count = min(most_threads(), len(self.stretches))

    def run(
        self, stage: str, task: Callable[..., T], *arguments: object, dealt: bool = False
    ) -> list[T]:
        """Call ``task(*arguments, lane, begin, end)`` for each stretch, and list the results.

        A lane that is free takes the next stretch. If they are `dealt`, each lane has a fixed run
        of them instead, which lies before that of the next lane.
        """
        if len(self.stretches) == 1:
            return [task(*arguments, 0, *self.stretches[0])]
        results: list[Any] = [None] * len(self.stretches)
        waiting, begun = iter(range(len(results))), count()

        def run_lane(lane: int, indices: Iterable[int]) -> None:
            for index in indices:
                if not crew.is_stopped:
                    progress.report(stage, next(begun), len(results))
                    results[index] = task(*arguments, lane, *self.stretches[index])

        with Crew(self.count) as crew:
            for lane, indices in enumerate(self._deal() if dealt else self.count * [waiting]):
                crew.add(run_lane, lane, indices)
            crew.finish()
        return results

    def _deal(self) -> Sequence[range]:
        """One row of a hub can outweigh many stretches, so the runs are balanced by their work."""
        work = np.array([0, *(self.offsets.item(end) + end for _, end in self.stretches)])
        shares = np.linspace(0, work[-1], self.count + 1)
        firsts = np.abs(work - shares[:, None]).argmin(axis=1).tolist()
        return [range(first, last) for first, last in pairwise(firsts)]
