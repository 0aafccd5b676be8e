"""Reading a register again and again in one process, at the cost of what is new in it."""

import contextlib
import threading
from pathlib import Path

from reporting.files import stamp_of
from reporting.issuing import database, journal, tables
from reporting.issuing.register import Register, opened

_known: dict[tuple[Path, Path], tuple[str, Register]] = {}
"""Each register as it was last read and checked, with the stamp that its database had."""
_turn = threading.Lock()


def latest(folder: Path) -> Register:
    """The register as it is now, only to be read. Raises `InputError` as `opened` does.

    Where entries were added, only those are read and checked. An edit of an old row at the same
    time is noticed by the next writer. It is never repeated here, since that row is not read.
    """
    key = (folder, folder.resolve())
    with _turn:
        stamp, register = stamp_of(folder / database.FILE), None
        if key in _known:
            then, known = _known.pop(key)
            if stamp == then and _is_all_there_is(known):
                register = known
            elif (register := _brought_up_to_date(known)) is known:
                register = None
        if register is None:
            # A database without tables is what a kill leaves of the first approval.
            with opened(folder, create=database.exists(folder)) as register:
                pass
        _known[key] = stamp, register
    return register


def _is_all_there_is(register: Register) -> bool:
    """Whether the archive has not even begun a further entry. A coarse clock cannot hide that."""
    folder, last = register.folder, register.last_entry
    if last is None or journal.path_of(folder, last.number + 1).exists():
        return False
    return (journal.load(folder, last.number), journal.load(folder, last.number + 1)) == (
        last,
        None,
    )


def _brought_up_to_date(register: Register) -> Register | None:
    """None where the database and the archive do not simply go on from what is known."""
    folder, last = register.folder, register.last_entry
    if last is None:
        return None
    with database.connected(folder) as db:
        if tables.format_of(db) != tables.FORMAT:
            return None
        entries = tables.read(db, since=last.number)
        if entries[:1] != [last] or any(e is not entries[0] for e in journal.altered(entries)):
            return None
        end = entries[-1].number
        if journal.load(folder, end) != entries[-1] or journal.path_of(folder, end + 1).exists():
            return None
    with contextlib.suppress(ValueError, LookupError, TypeError, StopIteration):
        return register.followed_by(entries[1:]) if entries[1:] else register
    return None
