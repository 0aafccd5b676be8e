"""That a review page was written, and of what, so that an approval is of the same."""

import contextlib
import json
from collections.abc import Sequence
from dataclasses import asdict, replace
from datetime import datetime
from pathlib import Path

from calc.evaluation import Evaluation
from calc.findings import InputError, error
from calc.version import __version__
from calc.workbook.snapshot import digest
from reporting.files import write_together
from reporting.issuing import database, location
from reporting.issuing.numbers import key_of
from reporting.issuing.refusal import Refusal
from reporting.issuing.register import Register, Review, now, opened

WAITING = ".towcert-reviews"
"""In a laboratory's folder: reviews that no register could take, until the next approval."""


def of_evaluation(evaluation: Evaluation, workbook: str, by: str) -> Review:
    """The record of a review of this evaluation that is made now."""
    number = evaluation.campaign.fields.text("Report number")
    inputs, printed = evaluation.inputs_digest, _printed(evaluation)
    return Review(number, workbook, by, now(), inputs, printed, __version__)


def _printed(evaluation: Evaluation) -> str:
    return digest(json.dumps([(r.symbol, r.text) for r in evaluation.results]).encode())


def record(workbook: Path, evaluation: Evaluation, named: Path | None, by: str) -> bool:
    """Record a review, and return whether that was possible. It never starts a register."""
    try:
        laboratory, name = location.laboratory_of(workbook)
    except InputError:
        return False
    review = of_evaluation(evaluation, name, by)
    with contextlib.suppress(InputError):
        folder = location.of_workbook(workbook, named).folder
        if database.exists(folder):
            with opened(folder, write=True) as register:
                register.add_review(review)
            return True
    with contextlib.suppress(InputError):
        file = laboratory / WAITING / f"{digest(name.encode())[:16]}.json"
        write_together({file: json.dumps(asdict(review), ensure_ascii=False, indent=1).encode()})
        return True
    return False


def waiting_in(laboratory: Path) -> dict[Path, Review]:
    """The reviews that are not yet in a register, by their files."""
    found = {}
    for file in sorted(laboratory.glob(f"{WAITING}/*.json")):
        try:
            stated = json.loads(file.read_bytes())
            found[file] = Review(**{name: str(value) for name, value in stated.items()})
            datetime.fromisoformat(found[file].at).timestamp()
        except FileNotFoundError:
            continue  # A colleague's approval has just taken it.
        except OSError, ValueError, TypeError, AttributeError:
            remedy = "Delete it, and review its workbook again."
            finding = error("register", "This note of a review cannot be read.", remedy)
            raise InputError(replace(finding, file=str(file))) from None
    return found


def review_of(register: Register, waiting: Sequence[Review], present: Review) -> Review | None:
    """The review of a campaign in its `present` state; None where it has none at all.

    Raises `Refusal` where it was reviewed only in another state.
    """
    reviews = sorted(
        [*register.reviews(), *waiting], key=lambda r: datetime.fromisoformat(r.at).timestamp()
    )
    key = key_of(present.number)
    # The edit may have been to the number itself. Once that is issued, the file starts afresh.
    of_file = [review for review in reviews if review.workbook == present.workbook][-1:]
    related = [
        review
        for review in reversed(reviews)
        if key_of(review.number) == key or (review in of_file and not register.find(review.number))
    ]
    same_inputs = [review for review in related if review.inputs == present.inputs]
    for review in same_inputs:
        if review.version == __version__ or review.statements == present.statements:
            return review
    if not related:
        return None
    last = (same_inputs or related)[0]
    changed = "this towcert gives other results" if same_inputs else "an input has changed"
    raise Refusal(
        f"Since the review of {last.workbook} on {last.at[:10]}, {changed}. Run towcert review "
        "again, read its page, and then approve."
    )
