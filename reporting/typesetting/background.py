"""Work that can go on in another process while this one does something else."""

import contextlib
import multiprocessing
import os
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice
from multiprocessing.connection import Connection


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def can_fork() -> bool:
    """Whether forking is safe here, and another core is there for the new process."""
    busy = multiprocessing.parent_process() or threading.active_count() > 1 or cores() < 2
    return sys.platform == "linux" and not busy


def in_background[T](work: Callable[[], Iterator[T]]) -> Iterator[T]:
    """Start the work in another process at once, and give what it yields.

    It is done here instead, when asked for, wherever forking is unsafe or no core is free, and if
    the other process fails. So its errors are always raised in this one.
    """
    if not can_fork():
        return work()
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def deliver() -> None:
        receiver.close()
        # A full pipe must not hold up the next piece of work, so a thread does the sending.
        with contextlib.suppress(Exception), ThreadPoolExecutor(1) as post:
            for item in work():
                post.submit(sender.send, item)

    with sender, contextlib.suppress(OSError):
        context.Process(target=deliver, daemon=True).start()
    return _received(receiver, work)


def _received[T](receiver: Connection[T, T], work: Callable[[], Iterator[T]]) -> Iterator[T]:
    # The pipe closes itself. In a garbage cycle it does so first, and `with` would close it twice.
    for delivered in count():
        try:
            yield receiver.recv()
        except EOFError, OSError:
            yield from islice(work(), delivered, None)
            return
