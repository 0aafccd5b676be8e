"""A process that gets ready for a call while this one is still busy with what comes before."""

import atexit
import contextlib
import gc
import multiprocessing
import signal
import sys
from collections.abc import Callable, Iterator
from functools import cache
from itertools import chain
from multiprocessing.connection import Connection
from typing import Any

from reporting.typesetting.background import can_fork

_waiting: list[tuple[Connection[Any, Any], bool]] = []
"""The pipe to the process, and whether that is a lasting one."""


def start(prepare: Callable[[], object], lasting: bool = False) -> None:
    """Start the process, where a core is free for it. It ends with this one, used or not.

    It takes one call, unless it is `lasting`.
    """
    if _waiting or not can_fork():
        return
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()

    def serve() -> None:
        ours.close()
        # As an exception, so that temporary files are removed.
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        with contextlib.suppress(BaseException):
            prepare()
            gc.freeze()
            _answer(theirs)
            while lasting:
                gc.collect()
                _answer(theirs)

    with theirs, contextlib.suppress(OSError):
        context.Process(target=serve, daemon=True).start()
    atexit.register(ours.close)
    _waiting.append((ours, lasting))


def is_waiting() -> bool:
    """Whether the next call will go to the other process."""
    return bool(_waiting)


def call[T](function: Callable[..., T], items: Iterator[Any], *arguments: object) -> T:
    """`function(items, *arguments)`, in the waiting process.

    That begins with the first item, while this one makes the others. The function is called here
    if none waits, and if it fails there. So its errors are always raised here.
    """
    if _waiting:
        first = next(items)
        pipe, lasting = _waiting.pop()
        with contextlib.ExitStack() as closing:
            closing.enter_context(pipe)
            with contextlib.suppress(OSError):
                pipe.send((function, first, arguments))
            others, answer = list(items), []
            with contextlib.suppress(EOFError, OSError):
                pipe.send(others)
                answer = pipe.recv()
                if lasting:
                    closing.pop_all()
                    _waiting.append((pipe, lasting))
        if answer:
            result: T = answer[0]
            return result
        items = chain([first], others)
    return function(items, *arguments)


def _answer(pipe: Connection[Any, Any]) -> None:
    """Take one call, and send its result in a list, which is empty after an error."""
    function, first, arguments = pipe.recv()
    others, answer = cache(pipe.recv), []

    def items() -> Iterator[Any]:
        yield first
        yield from others()

    with contextlib.suppress(Exception):
        answer.append(function(items(), *arguments))
    others()
    pipe.send(answer)
