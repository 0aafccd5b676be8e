"""How much a run tries. With TOWCERT_THOROUGH=1, it takes none of the short cuts."""

import itertools
import os

import pytest

THOROUGH = os.environ.get("TOWCERT_THOROUGH", "") not in ("", "0")
slow = pytest.mark.skipif(not THOROUGH, reason="slow: set TOWCERT_THOROUGH=1")


def covering(firsts, seconds, each=1):
    """Pairs that have every first at least `each` times, and every second. If thorough, all pairs.

    >>> THOROUGH or covering("abc", "xy") == [("a", "x"), ("b", "y"), ("c", "x")]
    True
    """
    if THOROUGH:
        return list(itertools.product(firsts, seconds))
    each = min(max(each, -(-len(seconds) // len(firsts))), len(seconds))
    turns = itertools.cycle(seconds)
    return [(first, next(turns)) for first in firsts for _ in range(each)]
