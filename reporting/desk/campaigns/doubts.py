"""What the desk asks before an upload replaces a file, since it may be a slip."""

from collections.abc import Iterator, Mapping, Sequence

from calc.workbook.snapshot import digest
from reporting.desk.campaigns.headline import Headline
from reporting.desk.campaigns.history import VERSIONS, Kind, Step
from reporting.issuing.numbers import bare_key


def token_of(former: Mapping[str, bytes]) -> str:
    """Stands for the files that would be replaced, so that a later save is asked about anew."""
    return digest(" ".join(map(digest, former.values())).encode())


def other_work(present: Headline, dropped: Headline) -> Iterator[str]:
    """A sentence for each sign that a workbook is another campaign's."""
    if present.method and dropped.method != present.method:
        yield f"The method would change from {present.method} to {dropped.method or 'none'}."
    if present.number and bare_key(dropped.number) != bare_key(present.number):
        yield f"The number would change from {present.number} to {dropped.number or 'none'}."


def lost_changes(
    file: str, old: bytes, new: bytes, steps: Sequence[Step], by: str
) -> Iterator[str]:
    """A sentence where the sender's copy may be older than the file. The latest step is first."""
    own, present, dropped = [s for s in steps if s.detail == file], digest(old), digest(new)
    versions = [step for step in own if step.kind in VERSIONS]
    if same := next((step for step in versions if step.digest == dropped), None):
        yield f"Your {file} is the version of {_moment(same)}. It has been changed since."
    elif not any(step.by == by and step.digest == present for step in own):
        last = next((step for step in versions if step.kind is not Kind.FOUND), None)
        if last and last.digest == present:
            change = f"was {last.kind} by {last.by} on {_moment(last)}"
        else:
            change = "was saved in the folder" + (f" after {_moment(last)}" if last else "")
        yield f"{file} {change}, and you have not downloaded that version. Yours may lack changes."


def _moment(step: Step) -> str:
    return step.at[:16].replace("T", " ")
