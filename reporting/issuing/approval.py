"""A reviewer's approval of exactly these inputs and results."""

import contextlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from calc.evaluation import Evaluation
from calc.metrology.traceability import walk
from calc.results_file import dump_results
from calc.version import __version__
from calc.workbook.snapshot import digest
from calc.workbook.tables.personnel import Role
from reporting.issuing import database, reviews
from reporting.issuing.amendment import original_of, replaceable
from reporting.issuing.authority import require_role, staff_of
from reporting.issuing.following import latest
from reporting.issuing.linked_calibration import cited_uses, unissued_calibration
from reporting.issuing.location import Location
from reporting.issuing.refusal import Refusal
from reporting.issuing.register import Approval, Register, Review, now, opened


@dataclass(frozen=True)
class Premises:
    """What must hold in the register for a report to be issued, and a colleague can change.

    `certificates` are those of its chain, each with its equipment, and the reports that it cites.
    """

    number: str
    replaces: str
    certificates: tuple[tuple[str, str], ...]

    @classmethod
    def of(cls, evaluation: Evaluation) -> Premises:
        fields, links = evaluation.campaign.fields, walk(evaluation.chain)
        held = tuple(
            (link.equipment, link.certificate.number) for link in links if link.certificate
        )
        held += tuple((use.name, use.certificate) for use in cited_uses(evaluation.campaign))
        return cls(fields.text("Report number"), fields.text("Replaces"), held)

    def require(self, register: Register) -> None:
        _require_unused(register, self.number)
        for equipment, number in self.certificates:
            if (relied_on := register.find(number)) and not relied_on.current:
                raise Refusal(
                    f"{equipment} rests on {relied_on.number}, which is {relied_on.status}."
                )
        if self.replaces:
            replaceable(register, self.replaces)


@dataclass(frozen=True)
class Proposal:
    """An approval that is checked and not yet recorded. `state` is what a review must be of."""

    approval: Approval
    premises: Premises
    state: Review


def approve(place: Location, evaluation: Evaluation, by: str, reason: str) -> Approval:
    """Record an approval. `reason` says why the warnings are acceptable."""
    require_no_blocker(evaluation)
    require_role(staff_of(place.folder, place.around), by, date.today(), Role.REVIEWER)
    return record(place, propose(place, evaluation, by, reason))


def propose(
    place: Location, evaluation: Evaluation, by: str, reasons: str | Sequence[str]
) -> Proposal:
    """Check an approval, with one reason for all warnings or one for each. It writes nothing."""
    require_no_blocker(evaluation)
    warnings = [
        {"code": f.code, "message": f.message, "cells": f.cells} for f in evaluation.warnings
    ]
    if isinstance(reasons, str):
        if warnings and not reasons:
            raise Refusal(
                "Mend these, or say why they are acceptable with --accept-warnings "
                "(make: REASON=).",
                evaluation.warnings,
            )
        reason = reasons if warnings else ""
    else:
        if len(reasons) != len(warnings) or not all(reasons):
            raise Refusal("Give each warning a reason why it is acceptable, or return the work.")
        warnings = [w | {"reason": own} for w, own in zip(warnings, reasons, strict=True)]
        reason = "; ".join(dict.fromkeys(reasons))
    approval = Approval(
        evaluation.campaign.fields.text("Report number"),
        by,
        now(),
        evaluation.inputs_digest,
        digest(dump_results(evaluation)),
        statements(evaluation),
        json.dumps(warnings, ensure_ascii=False),
        reason,
        __version__,
        place.workbook,
    )
    require_unused_elsewhere(place, evaluation)
    if database.exists(place.folder):
        require_issuable(latest(place.folder), evaluation)
    else:
        _require_calibration(None, evaluation)
    state = reviews.of_evaluation(evaluation, place.workbook, by)
    return Proposal(approval, Premises.of(evaluation), state)


def record(place: Location, proposal: Proposal, reviewed: str = "") -> Approval:
    """Record a proposal. `reviewed` is when its reviewer saw the review, if that has no record."""
    waiting = reviews.waiting_in(place.laboratory)
    new = [*waiting.values(), *([replace(proposal.state, at=reviewed)] if reviewed else [])]
    known = list(new)
    for folder in filter(database.exists, place.others):
        with opened(folder) as other:
            known += other.reviews()
    with opened(place.folder, write=True, create=True) as register:
        proposal.premises.require(register)
        review = reviews.review_of(register, known, proposal.state)
        for taken in (r for r in new if r not in register.reviews()):
            register.add_review(taken)
        approval = replace(proposal.approval, reviewed=review.at if review else "")
        register.add_approval(approval)
    for file in () if place.others else waiting:
        with contextlib.suppress(OSError):
            file.unlink()
    return approval


def approval_of(register: Register, evaluation: Evaluation) -> Approval:
    """The approval that holds for this evaluation. Raises `Refusal` where none does."""
    number = evaluation.campaign.fields.text("Report number")
    approvals = register.approvals(number)
    if not approvals:
        raise Refusal(f"{number} has not been approved. Run towcert approve first.")
    same_inputs = [a for a in approvals if a.inputs == evaluation.inputs_digest]
    for approval in same_inputs:
        if approval.statements == statements(evaluation):
            return approval
    last = (same_inputs or approvals)[0]
    changed = (
        "this towcert gives other results or warnings" if same_inputs else "an input has changed"
    )
    raise Refusal(
        f"The approval by {last.by} of {last.at[:10]} is void, because {changed}. Approve it again."
    )


def require_no_blocker(evaluation: Evaluation) -> None:
    if evaluation.blockers:
        raise Refusal("Mend these blockers first.", evaluation.blockers)


def require_unused_elsewhere(place: Location, evaluation: Evaluation) -> None:
    """Refuse a number that the laboratory's own register has, when another one was named."""
    for folder in filter(database.exists, place.others):
        with opened(folder) as register:
            _require_unused(register, evaluation.campaign.fields.text("Report number"))


def _require_unused(register: Register, number: str) -> None:
    if report := register.find(number):
        raise Refusal(
            f"{report.number} was issued on {report.issued_on}, and is kept in "
            f"{register.folder / report.folder}. "
            "A number is issued once. For a correction, give the workbook a new Report number, "
            "and fill in Replaces and Reason for replacement."
        )


def require_issuable(register: Register, evaluation: Evaluation) -> None:
    """Refuse a number that is issued already, or a chain through a draft or a lapsed report."""
    premises = Premises.of(evaluation)
    _require_unused(register, premises.number)
    _require_calibration(register, evaluation)
    premises.require(register)
    original_of(register, evaluation)


def _require_calibration(register: Register | None, evaluation: Evaluation) -> None:
    if findings := list(unissued_calibration(register, evaluation.campaign)):
        raise Refusal("Mend this blocker first.", findings)


def statements(evaluation: Evaluation) -> str:
    """A digest of the printed results and warnings, which is the same on every computer."""
    results = [
        (r.symbol, r.text, r.conformity and r.conformity.statement) for r in evaluation.results
    ]
    return digest(json.dumps([results, [(f.code, f.cells) for f in evaluation.warnings]]).encode())
