"""The commands that use the register."""

import getpass
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

import calc
from reporting.cli import customers, terminal
from reporting.cli.arguments import OUTPUTS, Lang, Out, Workbook, refusing
from reporting.cli.finding_the_register import Folder, login, register_here, tell
from reporting.cli.terminal import ANSWER_IS_NO, UNUSABLE

app = typer.Typer()


def _words(text: str) -> str:
    words = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    if not words:
        raise typer.BadParameter("It is empty.")
    return words


By = Annotated[str, typer.Option(metavar="NAME", callback=_words, help="Who does this.")]
Recorder = Annotated[
    str, typer.Option("--by", metavar="NAME", help="Who does this; your login name if absent.")
]
Number = Annotated[str, typer.Argument(metavar="NUMBER", help="A report's number.")]
To = Annotated[
    list[str] | None, typer.Option(metavar="ADDRESS", help="In place of the campaign's.")
]
Pdf = Annotated[Path, typer.Argument(metavar="PDF")]
ValidationFiles = Annotated[
    list[Path] | None,
    typer.Option(
        metavar="FILE", help="An authority's certificate, revocation list or OCSP response."
    ),
]


@app.command()
def approve(
    workbook: Workbook,
    by: By,
    accept_warnings: Annotated[
        str, typer.Option(metavar="REASON", help="Why they are acceptable.")
    ] = "",
    named: Folder = None,
) -> None:
    """Record an approval of exactly these inputs and results."""
    from calc.rules.names import same_person
    from reporting.issuing import approval, location

    with refusing(workbook):
        evaluation, place = calc.evaluate(workbook), location.of_workbook(workbook, named)
        tell(place.notice)
        done = approval.approve(place, evaluation, by, accept_warnings.strip())
    tell(terminal.listing(workbook, list(same_person(evaluation.campaign, by))).rstrip())
    tell(place.remember())
    typer.echo(
        f"{done.number} is approved by {by}, for the inputs {done.inputs[:12]}, in {place.folder}."
    )
    if not done.reviewed:
        typer.echo("No review of it is on record, and its history will say so.")


@app.command()
def issue(
    workbook: Workbook,
    by: By,
    out: Out = OUTPUTS,
    lang: Lang = None,
    key: Annotated[
        Path | None,
        typer.Option(metavar="FILE", envvar="TOWCERT_KEY", help="A PKCS#12 key to sign with."),
    ] = None,
    timestamp: Annotated[
        str | None, typer.Option(metavar="URL", help="An RFC 3161 service to date the signature.")
    ] = None,
    validation_data: ValidationFiles = None,
    named: Folder = None,
) -> None:
    """Write the final PDF of an approved campaign, and archive it."""
    from reporting.cli.batch import FOR_THE_CUSTOMER
    from reporting.desk.campaigns.returns import require_not_returned
    from reporting.files import write_together
    from reporting.issuing import archive, location
    from reporting.issuing import issue as issuing
    from reporting.issuing.register import WARNED

    with refusing(workbook):
        place = location.of_workbook(workbook, named)
        tell(place.notice)
        require_not_returned(workbook, place)
        sign = None
        if key or validation_data or timestamp is not None:
            from reporting.issuing.signing import signer_for

            sign = signer_for(key, _passphrase, timestamp, validation_data or [])
            typer.echo(terminal.listing(workbook, sign.findings), err=True, nl=False)
        report, files = issuing.issue(workbook, named, by, lang, sign)
    tell("\n".join(event.detail for event in report.events if event.kind == WARNED))
    tell(place.remember())
    typer.echo(
        f"{report.number} is issued{' and signed' if sign else ''}, and kept in "
        f"{place.folder / report.folder}."
    )
    if report.replaces:
        typer.echo(f"{report.replaces} is now superseded.")
    typer.echo(customers.PUBLISH_AGAIN)
    copies = {archive.ISSUED: files[archive.ISSUED]}
    copies |= {f"issued-{name}": files[name] for name in FOR_THE_CUSTOMER if name in files}
    try:
        write_together({out / workbook.stem / name: data for name, data in copies.items()})
    except calc.InputError as problem:
        typer.echo(f"{problem.findings[0].message} Take your copy from the register.", err=True)
        raise typer.Exit(UNUSABLE) from None
    typer.echo(out / workbook.stem / archive.ISSUED)


def _passphrase() -> str:
    if "TOWCERT_KEY_PASSPHRASE" in os.environ or not sys.stdin.isatty():
        return os.environ.get("TOWCERT_KEY_PASSPHRASE", "")
    return getpass.getpass("Passphrase of the key: ")


@app.command()
def withdraw(
    number: Number,
    by: By,
    reason: Annotated[
        str, typer.Option("--reason", metavar="REASON", callback=_words, help="Why.")
    ],
    to: To = None,
    out: Out = OUTPUTS,
    named: Folder = None,
) -> None:
    """Record that an issued report no longer holds, and write the notice to its customer."""
    from reporting.issuing import issue as issuing
    from reporting.issuing.addresses import addresses

    folder = register_here(named)
    with refusing(folder):
        recipients = addresses(to or [])
        report = issuing.withdraw(folder, number, by, reason)
    typer.echo(f"{report.number} is withdrawn. Tell its customer, {report.customer}.")
    customers.after_withdrawal(folder, report.number, recipients, by, out)


@app.command()
def verify(
    pdf: Pdf,
    trust: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="A certificate that you trust, as PEM or DER."),
    ] = None,
    validation_data: ValidationFiles = None,
    named: Folder = None,
) -> None:
    """Check a certificate that someone holds."""
    from calc.workbook import limits
    from calc.workbook.formats.files import read_file
    from reporting.issuing import listing, location
    from reporting.issuing import verify as verifying
    from reporting.issuing.validation_data import read_validation_data, trust_roots

    with refusing(pdf):
        folder = location.of_this_folder(named)
        roots, supplied = trust_roots(trust or []), read_validation_data(validation_data or [])
        found = verifying.verify(read_file(pdf, limits.FILE_BYTES), folder, roots, supplied)
    typer.echo(listing.columns([(p.subject, p.answer, p.detail) for p in found.points]))
    typer.echo(found.verdict)
    raise typer.Exit(0 if found.passed else ANSWER_IS_NO)


@app.command()
def file_signed(pdf: Pdf, by: Recorder = "", named: Folder = None) -> None:
    """Archive a copy of an issued PDF that an outside service has signed."""
    from calc.workbook import limits
    from calc.workbook.formats.files import read_file
    from reporting.issuing import verify as verifying

    folder = register_here(named)
    with refusing(pdf):
        report, name = verifying.file_signed(
            read_file(pdf, limits.FILE_BYTES), folder, by or login()
        )
    typer.echo(f"Filed under {report.number}, as {folder / report.folder / name}.")
    typer.echo(customers.PUBLISH_AGAIN)


@app.command()
def send(
    number: Number,
    to: To = None,
    withdrawal: Annotated[
        bool, typer.Option("--withdrawal", help="Write a withdrawn report's notice again.")
    ] = False,
    by: Recorder = "",
    out: Out = OUTPUTS,
    named: Folder = None,
) -> None:
    """Write the e-mail to the customer, with the issued PDF and its tables attached."""
    from reporting.issuing import mail

    folder = register_here(named)
    with refusing(folder):
        if withdrawal:
            customers.write_notice(folder, number, to or [], by or login(), out)
            return
        delivery = mail.prepare(folder, number, to or [], by or login(), out)
    if delivery.caution:
        typer.echo(f"Warning: {delivery.caution}", err=True)
    typer.echo(f"{delivery.path}. Open it in your mail program, and send it.")
