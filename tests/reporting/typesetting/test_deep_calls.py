import pytest

from reporting.typesetting.deep_calls import with_room

resource = pytest.importorskip("resource")


def calling_at_every_depth(depth):
    """Some of these loops stand at the end of one of CPython's 16 kB blocks."""
    for _ in range(100):
        (lambda: None)()
    return depth and calling_at_every_depth(depth - 1) + 1


def test_deep_calls_ask_the_system_for_no_new_memory():
    def fresh_pages():
        before = resource.getrusage(resource.RUSAGE_SELF).ru_minflt
        for _ in range(10):
            calling_at_every_depth(600)
        return resource.getrusage(resource.RUSAGE_SELF).ru_minflt - before

    # The 600 frames fill about 20 pages. Without room, each crossing takes a page: thousands.
    assert with_room(fresh_pages) < 300
