"""Writing files so that none is ever half-written."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Mapping
from pathlib import Path

from calc.findings import InputError, error


def write_together(files: Mapping[Path, bytes]) -> None:
    """Write several files, all or none.

    All are written under other names first, and renamed only when every one is on the disk. If a
    rename fails, as on Windows when a program has the file open, the earlier ones are undone.
    After a kill each file is whole, old or new, and the old ones of a mixed set lie beside it.
    """
    mark = secrets.token_hex(4)
    new = {path: path.with_name(f".{path.name}.{mark}.part") for path in files}
    old: dict[Path, Path] = {}
    stranded: list[Path] = []
    path = Path()
    try:
        for path, part in new.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.is_dir():
                raise IsADirectoryError(0, "a folder has that name")
            write_to_disk(part, files[path])
        # The last rename completes the set, so it is never undone.
        for path in filter(Path.exists, list(files)[:-1]):
            # A copy, since a file that was moved aside would be missing after a kill.
            old[path] = path.with_name(f".{path.name}.{mark}.old")
            write_to_disk(old[path], path.read_bytes())
            with contextlib.suppress(OSError):  # Some network drives keep no dates or modes.
                shutil.copystat(path, old[path])
        try:
            for path, part in new.items():
                part.replace(path)
        finally:
            replaced = [target for target, part in new.items() if not part.exists()]
            if len(replaced) < len(files):
                stranded = [target for target in replaced if not _undo(target, old.get(target))]
    except OSError as problem:
        message = f"{path} cannot be written: {problem.strerror}."
        for target in stranded:
            message += f" {target} is already the new one"
            message += f"; the old one is {old[target].name}." if target in old else "."
        remedy = "Close any program that has it open, and check the folder and the free space."
        raise InputError(error("cannot-write", message, remedy)) from None
    finally:
        for spare in (*new.values(), *(old[target] for target in old if target not in stranded)):
            _discard(spare)


def _undo(path: Path, old: Path | None) -> bool:
    """Put back the old file, or remove one that had none. True if that could be done."""
    try:
        if old:
            old.replace(path)
        else:
            path.unlink()
    except OSError:
        return False
    return True


def _discard(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.chmod(0o600)  # Windows does not delete a read-only file.
    with contextlib.suppress(OSError):
        path.unlink()


def write_to_disk(path: Path, data: bytes) -> None:
    """Write a new file, and flush it to the disk."""
    with path.open("xb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def write_new(path: Path, data: bytes) -> None:
    """Write a file, but never over another."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(exist_ok=False)
    except OSError as problem:
        message = (
            "There is a file of this name already."
            if path.exists()
            else f"It cannot be written: {problem.strerror}."
        )
        raise InputError(error("cannot-write", message, "Choose another name.")) from None
    try:
        write_together({path: data})
    except InputError:
        path.unlink()
        raise


def stamp_of(path: Path) -> str:
    """A text that changes whenever a file is saved. It is empty where there is no such file."""
    try:
        status = path.stat()
    except OSError, ValueError:
        return ""
    return f"{status.st_mtime_ns}-{status.st_size}-{status.st_ino}"
