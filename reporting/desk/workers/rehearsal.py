"""What a worker does before its first job, so that nobody waits for libraries and fonts."""

import contextlib
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

import calc
from reporting.certificate.document import certificate_files
from reporting.typesetting.pdf import prepare_printer
from reporting.workbooks.new import new_workbook

_NEEDED_LATER = (
    "pandas",
    "reporting.desk.pages",
    "reporting.issuing.issue",
    "reporting.review.page",
    "reporting.typesetting.drawing",
)


def keep_a_printer() -> None:
    """Have a second process set this worker's pages, while the worker draws their plots.

    A fork for each certificate would have to copy most of the worker's memory each time.
    """
    prepare_printer(lasting=True)


def rehearse() -> None:
    """Evaluate an example and print its certificate, in a folder that is then removed."""
    for name in _NEEDED_LATER:
        import_module(name)
    # Without Pango the first real draft says so, and the findings work all the same.
    with TemporaryDirectory() as folder, contextlib.suppress(calc.InputError):
        workbook = Path(folder) / "rehearsal.xlsx"
        new_workbook("calibration", workbook, example=True)
        certificate_files(calc.evaluate(workbook))
