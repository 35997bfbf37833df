cimport cython

from minorder._engine.reflexive.split.partition cimport Partition
from minorder._engine.underlying cimport Underlying
from minorder._support.native cimport Ints


@cython.final
cdef class HubSorter:
    cdef Partition partition
    cdef Underlying graph
    cdef Ints two_way, fewest, most, rank, starts

    cdef int sort(self, int begin, int end, int components, int hubs) except -1 nogil

    cdef int _count_two_way_links(self, int begin, int end) except -1 nogil
    cdef int _count_from_hub(self, int hub) except -1 nogil
    cdef int _count_to_hubs(self, int v, int begin, int end) except -1 nogil
    cdef void _find_ranges(self, int begin, int end, int components, int hubs) noexcept nogil
    cdef void _rank(self, int components, int hubs) noexcept nogil
