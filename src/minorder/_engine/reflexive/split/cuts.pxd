cimport cython

from minorder._engine.reflexive.split.landmarks cimport Landmarks
from minorder._engine.reflexive.split.partition cimport Partition
from minorder._engine.underlying cimport Underlying
from minorder._support.native cimport Ints, Shorts


cdef enum:
    COMPONENTS, ONE_END, TWO_ENDS, UNDER_HUBS, SPLIT_CLIQUE, UNSOLVABLE

# In the place of the turn that names a cut: all components, sorted.
cdef enum:
    SORTED = -3


# A finished search, as places in the queue.
cdef struct Search:
    int begin, last_layer, end


@cython.final
cdef class Planner:
    cdef Partition partition
    cdef Underlying graph
    cdef Landmarks landmarks
    cdef Shorts zone
    cdef Ints queue, border
    cdef int needed, marks, one_way, hub_count, centre, first_cut, second_cut, border_count, components
    cdef long long volume, open_volume
    cdef Search latest, first, second

    cdef int plan(self, int begin, int end) except -1 nogil

    cdef int _put_marked_last(self, int begin, int end) except -1 nogil
    cdef void _order_cuts(self, int begin, int end, int shape) noexcept nogil
    cdef long long _cost_of_front(self, int begin, int end, int turn) noexcept nogil
    cdef int _survey(self, int begin, int end) except -1 nogil
    cdef inline int _expand(self, int u, int length, int old, int new) except -1 nogil
    cdef inline int _touches(self, int u, int zone) except -1 nogil
    cdef int _find_border(self, int begin, int end) except -1 nogil
    cdef inline void _add_to_border(self, int v) noexcept nogil
    cdef int _search_sides(self) except -1 nogil
    cdef int _search_from_border(self, int first, int last, int at) except -1 nogil
    cdef int _search(self, int begin, int length) except -1 nogil
    cdef bint _may_lead(self, int size) noexcept nogil
    cdef int _number_components(self, int begin, int end) except -1 nogil
    cdef int _plan_ends(self, int begin, int end) except -1 nogil
    cdef int _front_at_far_end(self, Search side, int attempt) except -1 nogil
    cdef int _front_around(self, int u, int attempt) except -1 nogil
    cdef inline void _join_front(self, int v, int attempt) noexcept nogil
