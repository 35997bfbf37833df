cimport cython

from minorder._engine.reflexive.split.partition cimport Partition
from minorder._engine.underlying cimport Underlying
from minorder._support.native cimport Ints


@cython.final
cdef class Excerpt:
    cdef Partition source
    cdef Underlying graph
    cdef Partition copy
    cdef Ints places
    cdef int size
    cdef long long volume

    cdef void _choose_cells(self, int begin, int end, int most) noexcept nogil
    cdef void _copy_rows(self) noexcept nogil
    cdef inline int _copy_row(self, int v, int shift, int begin, int end) noexcept nogil
    cdef void _copy_cells(self) noexcept nogil
