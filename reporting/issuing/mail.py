"""The e-mails to the customer, as files that a mail program opens ready to send."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from email.message import EmailMessage
from email.policy import SMTP
from pathlib import Path

from calc.findings import InputError, error
from calc.phrases import Phrase
from calc.workbook.campaign import Campaign
from calc.workbook.restore import load_campaign
from calc.workbook.schema.sheets import STATUS_PAGE
from reporting.certificate.release import Release
from reporting.certificate.spreadsheet import MEDIA_TYPE, RESULTS_WORKBOOK
from reporting.files import write_together
from reporting.issuing import archive
from reporting.issuing.addresses import ADDRESS, GIVE_ONE, addresses, written_to
from reporting.issuing.customer_copies import customer_copies
from reporting.issuing.refusal import Refusal
from reporting.issuing.register import SENT, Event, Register, Report, opened
from reporting.typesetting.catalogues import language_of
from reporting.typesetting.language import Language


@dataclass(frozen=True)
class Notice:
    """A notice of withdrawal that was written. Without recipients, its sender must add one."""

    path: Path
    recipients: tuple[str, ...]


@dataclass(frozen=True)
class Delivery:
    """An e-mail that was written, and what its sender must make sure of first, if anything."""

    path: Path
    caution: str


def prepare(folder: Path, number: str, to: Sequence[str], by: str, out: Path) -> Delivery:
    """Write the e-mail that carries a report, and record that. Its latest signed copy goes."""
    with opened(folder, write=True) as register:
        report = register.issued(number)
        if not report.current:
            hint = " Its notice is written with --withdrawal." if report.withdrawal else ""
            raise Refusal(f"{report.number} is {report.status}, so it is not sent.{hint}")
        letter = _Letter.about(register, report)
        recipients = addresses(to or letter.campaign.fields.names("Customer email"))
        if not recipients:
            message = "The campaign gave no Customer email."
            raise InputError(error("value-missing", message, GIVE_ONE))
        draft = letter.delivery(recipients)
        latest, stem = customer_copies(report)[-1], archive.file_name(report.number)
        pdf = archive.fetch(register, report, latest)
        draft.add_attachment(pdf, maintype="application", subtype="pdf", filename=f"{stem}.pdf")
        if RESULTS_WORKBOOK in report.files:  # Release 0.1.0 wrote none.
            maintype, subtype = MEDIA_TYPE.split("/")
            draft.add_attachment(
                archive.fetch(register, report, RESULTS_WORKBOOK),
                maintype=maintype,
                subtype=subtype,
                filename=f"{stem}-{RESULTS_WORKBOOK}",
            )
        path = out / f"{stem}.eml"
        write_together({path: draft.as_bytes()})
        register.add_event(report.number, SENT, by, f"{latest}, for {', '.join(recipients)}")
        original = register.find(report.replaces) if report.replaces else None
    cautions = []
    if report.doubtful:
        doubt = f"{report.number} is {report.status}."
        cautions.append(f"{doubt} Before you send it, make sure that it was not.")
    if original and (untold := [one for one in written_to(original) if one not in recipients]):
        cautions.append(f"{original.number} was also for {', '.join(untold)}. Tell them too.")
    return Delivery(path, " ".join(cautions))


def prepare_notice(folder: Path, number: str, to: Sequence[str], by: str, out: Path) -> Notice:
    """Write the e-mail that tells of a withdrawal, and record that.

    Without `to`, it is also for all who were sent the report. It is written even where there is
    no usable address, since the customer must be told.
    """
    with opened(folder, write=True) as register:
        report = register.issued(number)
        if not report.withdrawal:
            raise Refusal(f"{report.number} is {report.status}, and has not been withdrawn.")
        letter = _Letter.about(register, report)
        try:
            recipients = addresses(to or letter.campaign.fields.names("Customer email"))
        except InputError:
            if to:
                raise
            recipients = []
        recipients = recipients if to else list(dict.fromkeys([*recipients, *written_to(report)]))
        # No number's file name has a full stop, so this is never another report's e-mail.
        path = out / f"{archive.file_name(report.number)}.withdrawn.eml"
        write_together({path: letter.notice(recipients, report.withdrawal).as_bytes()})
        detail = f"notice of withdrawal, for {', '.join(recipients) or 'no address'}"
        register.add_event(report.number, SENT, by, detail)
    return Notice(path, tuple(recipients))


@dataclass(frozen=True)
class _Letter:
    """The wording of the e-mails on one report, from its inputs and in its language."""

    report: Report
    campaign: Campaign
    language: Language

    @classmethod
    def about(cls, register: Register, report: Report) -> _Letter:
        campaign = load_campaign(archive.fetch(register, report, "inputs.json"))
        release = Release.load(archive.fetch(register, report, "issue.json"))
        return cls(report, campaign, language_of(campaign, release.language))

    def delivery(self, to: list[str]) -> EmailMessage:
        report, subject = self.report, self.report.number
        paragraphs = [
            Phrase(
                "Please find attached {number}, issued on {day}, for: {item}.",
                number=report.number,
                day=report.issued_on,
                item=report.item,
            )
        ]
        if report.replaces:
            subject = Phrase("{number}, replacing {old}", number=subject, old=report.replaces)
            paragraphs.append(
                Phrase(
                    "It replaces {number}, which should no longer be used. The reason: {reason}",
                    number=report.replaces,
                    reason=report.reason,
                )
            )
        paragraphs.append(
            Phrase("Please keep the file as it is, since a changed copy cannot be verified.")
        )
        if RESULTS_WORKBOOK in report.files:
            paragraphs.append(Phrase("The attached workbook holds the PDF’s tables as numbers."))
        return self._draft(to, subject, paragraphs, report.by)

    def notice(self, to: list[str], withdrawal: Event) -> EmailMessage:
        report = self.report
        paragraphs = [
            Phrase(
                "On {withdrawn} we withdrew {number}, issued on {day}, for: {item}.",
                withdrawn=date.fromisoformat(withdrawal.at[:10]),
                number=report.number,
                day=report.issued_on,
                item=report.item,
            ),
            Phrase("Reason: {reason}", reason=withdrawal.detail),
            Phrase("Please do not rely on it any longer, and tell anyone to whom you gave a copy."),
        ]
        if report.replaced_by:
            paragraphs.append(Phrase("It was replaced by {number}.", number=report.replaced_by))
        if report.replaces:
            paragraphs.append(
                Phrase("{number}, which it replaced, stays superseded.", number=report.replaces)
            )
        subject = Phrase("Withdrawal of {number}", number=report.number)
        return self._draft(to, subject, paragraphs, withdrawal.by)

    def _draft(
        self, to: list[str], subject: str, paragraphs: Sequence[Phrase], sender: str
    ) -> EmailMessage:
        fields, laboratory = self.campaign.fields, self.campaign.laboratory
        text = self.language.text
        name = fields.text("Customer contact") or self.report.customer
        body = [text(Phrase("Dear {name},", name=name)), *map(text, paragraphs)]
        if address := laboratory.text(STATUS_PAGE.name):
            lead = text(Phrase("You can check the status of the PDF at"))
            # On a line of its own, so that no full stop becomes a part of the link.
            body.append(f"{lead}\n{address}")
        signature = (sender, *map(laboratory.text, ("Name", "Address", "Contact")))
        body += [text(Phrase("Yours sincerely,")), "\n".join(filter(None, signature))]
        specimen = "SPECIMEN " if self.campaign.specimen else ""

        message = EmailMessage(SMTP)
        # Outlook and Thunderbird open a message with this header as a draft.
        message["X-Unsent"] = "1"
        message["Date"] = datetime.now().astimezone()
        if ADDRESS.fullmatch(laboratory.text("Email")):
            message["From"] = laboratory.text("Email")
        if to:
            message["To"] = ", ".join(to)
        line = " ".join(f"{specimen}{text(subject)}: {self.report.item}".split())
        # The space keeps a user's =?…?= from being decoded as an encoded word.
        message["Subject"] = line.replace("=?", "= ?")
        message.set_content("\n\n".join(body), cte="quoted-printable")
        return message
