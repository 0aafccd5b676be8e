"""Warnings that only the desk can give, since it knows the folder's other campaigns and uploads."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from calc.findings import Finding, warning
from calc.workbook.campaign import Campaign
from reporting.desk.campaigns.folder import Folder, beside, named_by
from reporting.desk.campaigns.headline import Headline
from reporting.desk.campaigns.history import Kind
from reporting.issuing.numbers import bare_key

_MOST_NAMED = 5


@dataclass(frozen=True)
class Neighbours:
    """The campaigns around the one of this `name`, and the files that were `uploaded` for it."""

    name: str = ""
    others: Mapping[str, Headline] = field(default_factory=dict)
    uploaded: tuple[str, ...] = ()

    @classmethod
    def of(cls, folder: Folder, name: str, *, afresh: bool) -> Neighbours:
        """`afresh` first reads each workbook that was saved since the desk last opened it."""
        known = folder.headlines() if afresh else folder.history.headlines()
        others = {n: known[n] for n in folder.campaigns() if n != name and n in known}
        files = {s.detail for s in folder.history.of(name) if s.kind is Kind.UPLOADED} - {name}
        return cls(name, others, tuple(sorted(f for f in files if (folder.path / f).is_file())))

    @property
    def numbers(self) -> dict[str, str]:
        """The other campaigns' report numbers, by their names."""
        return {name: other.number for name, other in self.others.items() if other.number}

    def unused_uploads(self, own: Headline) -> Iterator[Finding]:
        """A warning for each upload that neither the workbook names, nor one that it links."""
        linked = {beside(self.name, file) for file in own.files}
        users = {self.name: own} | {n: h for n, h in self.others.items() if n in linked}
        for file in (file for file in self.uploaded if not named_by(users, file)):
            message = f"{file} was uploaded, but the workbook does not name it, so it is not used."
            remedy = "Name it in the workbook, or have it removed from the folder."
            if own.files:
                more = ", …" if own.files[_MOST_NAMED:] else "."
                remedy += f" The workbook names {', '.join(own.files[:_MOST_NAMED])}{more}"
            yield warning("upload-unused", message, remedy)

    def shared_logs(self, own: Headline, campaign: Campaign) -> Iterator[Finding]:
        """A warning for the logs that another report's campaign names too."""
        same = self._same_work(own)
        strangers = {n: h for n, h in self.others.items() if bare_key(h.number) not in same}
        entries = [e for rows in campaign.tables.values() for r in rows for e in r.entries.values()]
        shared: dict[tuple[str, ...], list[str]] = {}
        for log in campaign.logs:
            file = log.replace("\\", "/").removeprefix("./")
            if file in own.files and (names := named_by(strangers, beside(self.name, file))):
                shared.setdefault(tuple(names[:_MOST_NAMED]), []).append(log)
        for users, logs in shared.items():
            theirs = "; ".join(map(self._described, users))
            message = f"Another campaign names {', '.join(logs)} too: {theirs}."
            remedy = "Make sure that it was logged in this test. If not, rename yours and drop it."
            cells = (entry.cell for entry in entries if entry.value in logs)
            yield warning("log-shared", message, remedy, *cells)

    def _described(self, name: str) -> str:
        other = self.others[name]
        facts = ", ".join(filter(None, (other.number, other.item, other.customer)))
        return f"{name} ({facts})" if facts else name

    def _same_work(self, own: Headline) -> set[str]:
        """The keys of a report's number, and of all that it replaces through its corrections."""
        earlier = {bare_key(h.number): bare_key(h.replaces) for h in (*self.others.values(), own)}
        keys, key = set(), bare_key(own.number)
        while key and key not in keys:
            keys.add(key)
            key = earlier.get(key, "")
        return keys
