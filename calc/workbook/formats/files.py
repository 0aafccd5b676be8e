"""Reading a whole file, within a limit on its size."""

import stat
from pathlib import Path

from calc.findings import InputError, error
from calc.workbook import limits


def read_file(path: Path, most_bytes: int) -> bytes:
    try:
        status = path.stat()  # Path.is_file() would report an inaccessible file as missing.
        if not stat.S_ISREG(status.st_mode):
            raise _make_missing_file_error(path)
        if status.st_size > most_bytes:
            message = f"The file is larger than {most_bytes // limits.MEGABYTE} MB."
            raise InputError(error("too-large", message, "Make it smaller."))
        return path.read_bytes()
    except FileNotFoundError, NotADirectoryError, ValueError:
        raise _make_missing_file_error(path) from None
    except OSError as problem:
        remedy = "Close any program that locks it, and check that you may read it."
        message = f"The file cannot be read: {problem.strerror}."
        raise InputError(error("file-unreadable", message, remedy)) from None


def _make_missing_file_error(path: Path) -> InputError:
    message = "This is a folder, not a file." if path.is_dir() else "There is no such file."
    return InputError(error("file-missing", message, "Check its name and its folder."))
