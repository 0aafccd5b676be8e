"""The desk's warm workers, and whose turn it is."""

import threading
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Self

from calc.findings import InputError, error
from reporting.desk.workers.worker import Limits, Worker

WARM, MOST = 2, 4
RUNNING_PER_PERSON = 2
"""Half of the workers, so that one person's slow workbook leaves some for the others."""
JOBS, JOBS_PER_PERSON = 24, 8
"""Running or waiting. Each holds one of the server's threads, so it must have more than these."""


class Workers:
    """Processes that run jobs within limits. `warm` of them stand ready, and more start on demand.

    Each calls the functions of `rehearsal` before its first job.
    """

    def __init__(
        self,
        limits: Limits | None = None,
        rehearsal: Sequence[Callable[[], object]] = (),
        warm: int = WARM,
    ) -> None:
        self._limits, self._rehearsal, self._warm = limits or Limits(), rehearsal, warm
        self._changed = threading.Condition()
        self._idle: list[Worker] = []
        self._busy: dict[Worker, str] = {}
        self._jobs: Counter[str] = Counter()
        self._closed = False
        self._replenish()

    def run[T](self, function: Callable[..., T], *args: object, person: str = "") -> T:
        with self._changed:
            if self._jobs.total() >= JOBS or self._jobs[person] >= JOBS_PER_PERSON:
                message = "The desk has too many workbooks in hand."
                raise InputError(error("desk-busy", message, "Wait a minute, and try again."))
            self._jobs[person] += 1
        worker = None
        try:
            worker = self._take(person)
            return worker.call(function, args, self._limits)
        finally:
            with self._changed:
                self._jobs[person] -= 1
                if worker:
                    del self._busy[worker]
                    # At the back, since it first frees the memory of this job.
                    self._idle.append(worker)
                self._replenish()
                self._changed.notify_all()

    def close(self) -> None:
        with self._changed:
            self._closed = True
            for worker in (*self._idle, *self._busy):
                worker.stop()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _take(self, person: str) -> Worker:
        with self._changed:
            self._replenish()
            while not self._closed:
                if any(not (w.alive or w.ready) for w in self._idle):
                    raise RuntimeError("A worker could not start. Its own message is above.")
                self._replenish()
                if list(self._busy.values()).count(person) < RUNNING_PER_PERSON:
                    if worker := next((w for w in self._idle if w.ready), None):
                        self._idle.remove(worker)
                        self._busy[worker] = person
                        return worker
                    if not self._idle and len(self._busy) < MOST:
                        # The job that waits for it is its rehearsal.
                        self._idle.append(Worker(()))
                self._changed.wait(0.05)
        raise InputError(error("desk-busy", "The desk is stopping.", "Try again when it is back."))

    def _replenish(self) -> None:
        """Replace the workers that have died or were stopped."""
        for worker in [worker for worker in self._idle if not worker.alive]:
            worker.stop()
            self._idle.remove(worker)
        while not self._closed and len(self._idle) + len(self._busy) < self._warm:
            self._idle.append(Worker(self._rehearsal))
