cimport cython

from minorder._engine.reflexive.pair_table cimport PairTable
from minorder._engine.reflexive.split.cliques cimport CliqueSorter
from minorder._engine.reflexive.split.cuts cimport Planner
from minorder._engine.reflexive.split.hubs cimport HubSorter
from minorder._engine.reflexive.split.landmarks cimport Landmarks
from minorder._engine.reflexive.split.partition cimport Partition
from minorder._engine.reflexive.split.refinement cimport Refiner
from minorder._engine.reflexive.split.sharing cimport Sharing
from minorder._engine.reflexive.split.verdicts cimport Verdicts
from minorder._engine.underlying cimport Underlying
from minorder._support.meter cimport Meter
from minorder._support.native cimport Ints, Word


cdef struct Choice:
    # A cell with several cuts, each named by a turn: the one being tried, and those to come.
    int begin, end, shape, components, hubs, cut, next_cut, last_cut
    # The state of the search when the cell was opened.
    int bound_count, free_count, landmark_count
    long long work, done
    Word fingerprint
    # What the table of pairs would spend on the cell, and the work at which it is to be asked.
    double table_work, deadline


@cython.final
cdef class SplitSearch:
    cdef Partition partition
    cdef Landmarks landmarks
    cdef Planner planner
    cdef HubSorter hub_sorter
    cdef CliqueSorter clique_sorter
    cdef Sharing sharing
    cdef Refiner refiner
    cdef Verdicts verdicts
    cdef PairTable table
    cdef Meter meter
    cdef Ints bound, free
    cdef Choice[::1] choices
    cdef int bound_count, free_count, depth, root_begin, root_end
    cdef bint is_failing
    cdef double patience
    cdef long long spent_on_tables
    cdef readonly int fallbacks

    cdef bint _is_decided(self) noexcept nogil
    cdef int _step(self) except -1 nogil
    cdef int _open_next(self) except -1 nogil
    cdef int _open(self, int begin, int end) except -1 nogil
    cdef int _plan(self, int begin, int end, Word fingerprint) except -1 nogil
    cdef int _attempt(self, Choice choice) except -1 nogil
    cdef int _follow_cut(self, int begin, int end, int shape) except -1 nogil
    cdef int _refine(self, int begin, int end, int shape) except -1 nogil
    cdef int _retry(self) except -1 nogil
    cdef int _suspect(self, int v, Choice choice) noexcept nogil
    cdef int _undo_choice(self) except -1 nogil
    cdef int _close_choice(self, int verdict) except -1 nogil
    cdef int _fall_back(self) except -1 nogil
    cdef int _solve_by_table(self, int begin, int end) except -1 nogil
    cdef inline long long _work(self) noexcept nogil
    cdef void _put_off(self, int begin) noexcept nogil
    cdef bint _queue_cells(self, int begin, int end) noexcept nogil
