"""A worker's own program. It reads pickled jobs from its input, and writes pickled answers."""

import contextlib
import gc
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import traceback

from reporting.typesetting import standby
from reporting.typesetting.deep_calls import with_room


def main(desk: int) -> None:
    """Work until the process `desk` is gone."""
    _end_with(desk)
    jobs, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # What a library prints must not pass for an answer.
    os.dup2(2, 1)
    gc.disable()
    with contextlib.suppress(EOFError, BrokenPipeError):
        for rehearse in pickle.loads(pickle.load(jobs)):
            rehearse()
        _tidy()
        gc.freeze()
        pickle.dump(b"ready", answers)
        answers.flush()
        while True:
            pickle.dump(_answer(pickle.load(jobs)), answers)
            answers.flush()
            _tidy()


def _answer(job: bytes) -> bytes:
    """A job's result and its exception, of which one is None."""
    try:
        function, args = pickle.loads(job)
        return pickle.dumps((function(*args), None))
    except Exception as problem:
        story = traceback.format_exc()
        problem.add_note(f"In the worker:\n{story}")
        try:
            answer = pickle.dumps((None, problem))
            pickle.loads(answer)
        except Exception:  # Not every library's exceptions survive pickling.
            answer = pickle.dumps((None, RuntimeError(story)))
        return answer


def _tidy() -> None:
    """End a child that still draws the plots of a refused certificate, and free the memory."""
    for child in () if standby.is_waiting() else multiprocessing.active_children():
        child.kill()
        child.join()
    gc.collect()


def _end_with(desk: int) -> None:
    """Make this process end when the desk does, even by a kill in the middle of a job."""
    if sys.platform == "win32":
        import psutil

        def wait() -> None:
            with contextlib.suppress(psutil.NoSuchProcess):
                psutil.Process(desk).wait()
            os._exit(1)

        # Ctrl+C reaches every process of the console. The desk stops its workers itself.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        threading.Thread(target=wait, daemon=True).start()
    else:

        def look(*_: object) -> None:
            if os.getppid() != desk:
                os.killpg(os.getpid(), signal.SIGKILL)

        # A timer, since a process with a second thread does not fork to draw its plots.
        signal.signal(signal.SIGALRM, look)
        signal.siginterrupt(signal.SIGALRM, False)
        signal.setitimer(signal.ITIMER_REAL, 0.5, 0.5)


if __name__ == "__main__":
    with_room(lambda: main(int(sys.argv[1])))
    # Python restores the timer's default action as it ends, and frees a million objects.
    os._exit(0)
