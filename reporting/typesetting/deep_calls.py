"""Room on Python's stack for work that calls deeply, as WeasyPrint, Jinja2 and imports do.

CPython keeps its frames in blocks of 16 kB. A loop that stands at the end of one asks the system
for the next block at each call, and hands it back at each return (CPython's issue 142183). That can
take a fifth of a certificate's time, or none of it, as the depth of the caller happens to be.
"""

from collections.abc import Callable

_SLOTS = 2**16
"""A frame of this size gets a block of twice that, whose other half is left for its callees."""


def with_room[T](work: Callable[[], T]) -> T:
    """`work()`, with all its frames in one block. Memory that they do not reach is not used."""
    return work()


with_room.__code__ = with_room.__code__.replace(co_stacksize=_SLOTS)
