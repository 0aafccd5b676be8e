"""The desk's side of one worker: starting it, watching its time and memory, and stopping it.

It is a program of its own and no child of `multiprocessing`. So it starts alike on every system,
inherits no socket or lock, and may itself fork, to use a second core for a certificate.
"""

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from time import monotonic
from typing import IO, cast

from calc.findings import InputError, error
from calc.workbook.limits import MEGABYTE

_PROGRAM = "reporting.desk.workers.program"
_LOOK_EVERY = 0.1
_BLOATED_BYTES = 400 * MEGABYTE
"""Python seldom gives memory back. A worker that keeps this much after a job is replaced."""


@dataclass(frozen=True)
class Limits:
    """What one job may take. Its memory is counted above that of a worker at its start."""

    seconds: float = 120
    memory_bytes: int = 1000 * MEGABYTE


class Worker:
    """A process that does one job at a time."""

    def __init__(self, rehearsal: Sequence[Callable[[], object]]) -> None:
        # -P keeps the working folder, which may hold uploads, out of the places to import from.
        command = [sys.executable, "-P", "-m", _PROGRAM, str(os.getpid())]
        places = os.pathsep.join(filter(None, sys.path))
        self._process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONPATH": places},
            start_new_session=True,
        )
        self._answers: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._resting_bytes = 0
        self._stopped = False
        self.ready = False
        self._send(tuple(rehearsal))
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def call[T](self, function: Callable[..., T], args: Sequence[object], limits: Limits) -> T:
        self._send((function, args))
        try:
            answer = self._answer(limits)
        except BaseException:
            self.stop()
            raise
        if self._memory() - self._resting_bytes > _BLOATED_BYTES:
            self.stop()
        result, problem = pickle.loads(answer)
        if isinstance(problem, MemoryError):
            self.stop()
            raise _too_large("more memory than this computer has free")
        if problem is not None:
            raise problem
        return cast(T, result)

    def stop(self) -> None:
        """End the worker, and whatever it has started."""
        import psutil

        if self._stopped:
            return
        self._stopped = True
        with contextlib.suppress(psutil.Error, OSError):
            if sys.platform != "win32":
                os.killpg(self._process.pid, signal.SIGKILL)
            elif self.alive:
                # A virtual environment's python.exe only starts the real one.
                for child in psutil.Process(self._process.pid).children(recursive=True):
                    child.kill()
        self._process.kill()
        self._process.wait()
        with contextlib.suppress(OSError):
            cast(IO[bytes], self._process.stdin).close()

    def _answer(self, limits: Limits) -> bytes:
        deadline = monotonic() + limits.seconds
        while True:
            with contextlib.suppress(queue.Empty):
                return self._answers.get(timeout=_LOOK_EVERY)
            if not self.alive:
                message = "The work on this file ended without an answer."
                remedy = "Try again. If that fails too, run towcert check on the desk's computer."
                raise InputError(error("worker-stopped", message, remedy))
            if self._memory() - self._resting_bytes > limits.memory_bytes:
                raise _too_large(f"more than {limits.memory_bytes // MEGABYTE} MB of memory")
            if monotonic() > deadline:
                message = f"The work on this file was stopped after {limits.seconds:g} s."
                remedy = "Split the campaign, or have the desk started with a longer --time-limit."
                raise InputError(error("too-slow", message, remedy))

    def _memory(self) -> int:
        """The bytes that the worker and its children hold."""
        import psutil

        held = 0
        with contextlib.suppress(psutil.Error):
            process = psutil.Process(self._process.pid)
            held = process.memory_info().rss
            for child in process.children(recursive=True):
                # A forked child shares most of its pages with the worker.
                forked = sys.platform == "linux"
                held += child.memory_full_info().uss if forked else child.memory_info().rss
        return held

    def _send(self, message: object) -> None:
        data, pipe = pickle.dumps(message), cast(IO[bytes], self._process.stdin)
        # A worker that has died is noticed while waiting for its answer.
        with contextlib.suppress(OSError, ValueError):
            pickle.dump(data, pipe)
            pipe.flush()

    def _listen(self) -> None:
        """Pass on the answers. Windows cannot wait on a pipe with a time limit, but on a queue."""
        pipe = cast(IO[bytes], self._process.stdout)
        with pipe, contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
            pickle.load(pipe)
            self._resting_bytes = self._memory()
            self.ready = True
            while True:
                self._answers.put(pickle.load(pipe))


def _too_large(what: str) -> InputError:
    message = f"The work on this file was stopped, since it needs {what}."
    return InputError(error("too-large", message, "Split the campaign, or shorten its logs."))
