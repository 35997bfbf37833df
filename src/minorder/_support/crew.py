"""Threads that take tasks from one queue, while their owner may still be adding to it."""

import threading
from collections.abc import Callable
from functools import partial
from queue import SimpleQueue
from typing import Self


class Crew:
    """Up to `size` threads, the owner's included. Leaving the block drops the tasks not yet begun.

    Unlike a ThreadPoolExecutor, the owner lends a hand, and the main thread may have ended.
    """

    def __init__(self, size: int) -> None:
        self.size = size
        self.tasks: SimpleQueue[Callable[[], object] | None] = SimpleQueue()
        self.helpers: list[threading.Thread] = []
        self.errors: list[BaseException] = []
        self.is_stopped = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.is_stopped = True
        self._dismiss()
        # A dropped task may refer to the owner, and would keep it until a garbage collection.
        self.tasks = SimpleQueue()

    def add(self, task: Callable[..., object], *arguments: object) -> None:
        self.tasks.put(partial(task, *arguments))
        if len(self.helpers) + 1 < self.size:
            helper = threading.Thread(target=self._work)
            helper.start()
            self.helpers.append(helper)

    def finish(self) -> None:
        """Join in until all tasks are done; raise the first error of any."""
        self.tasks.put(None)
        self._work()
        self._dismiss()
        if self.errors:
            raise self.errors[0]

    def _work(self) -> None:
        try:
            while (task := self.tasks.get()) and not self.is_stopped:
                task()
        except BaseException as error:
            self.errors.append(error)
            self.is_stopped = True
        # Pass on the word that nothing more will come.
        self.tasks.put(None)

    def _dismiss(self) -> None:
        self.tasks.put(None)
        for helper in self.helpers:
            helper.join()
