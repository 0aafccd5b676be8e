"""`towcert desk`."""

import threading
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from calc.findings import InputError, error
from reporting.cli.arguments import refusing

if TYPE_CHECKING:
    from reporting.desk.server import Opening

app = typer.Typer()


@app.command()
def desk(
    folder: Annotated[
        Path | None,
        typer.Argument(
            metavar="FOLDER",
            help="The folder of laboratory.xlsx and the campaigns: inputs, or else this one.",
        ),
    ] = None,
    port: Annotated[
        int, typer.Option(metavar="N", min=0, max=65535, help="0 takes any free one.")
    ] = 8025,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Open no browser.")] = False,
    host: Annotated[
        str, typer.Option(metavar="IP", help="Where to listen. 0.0.0.0 is the whole network.")
    ] = "127.0.0.1",
    url: Annotated[
        str,
        typer.Option("--url", metavar="URL", help="What people type: https://… behind a proxy."),
    ] = "",
    proxy: Annotated[
        str, typer.Option(metavar="IP", help="Where the TLS proxy connects from.")
    ] = "127.0.0.1",
    time_limit: Annotated[
        int, typer.Option(metavar="SECONDS", min=1, help="For the work on one workbook.")
    ] = 120,
    reset: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Only print a link that sets this person's password."),
    ] = None,
) -> None:
    """Serve the laboratory's daily work to browsers."""
    from reporting.desk.access.address import Address
    from reporting.desk.access.recovery import recovery_link

    with refusing(folder or Path()):
        folder = _laboratory(folder)
        if reset is not None:
            link = recovery_link(folder, reset)
            typer.echo(f"The former password no longer holds. This link works once:\n{link}")
            return
        from reporting.desk.server import serve
        from reporting.desk.workers.worker import Limits

        serve(
            folder,
            Address(host, port, url, proxy),
            Limits(seconds=time_limit),
            lambda opening: _announce(folder, opening, not no_browser),
        )


def _laboratory(named: Path | None) -> Path:
    """The folder to serve. One that only holds an inputs/, as a checkout does, stands for that."""
    from reporting.issuing.laboratory_folders import INPUTS, has_workbook

    folder = named or Path()
    if not folder.is_dir():
        remedy = "Name the folder of laboratory.xlsx and the campaigns."
        raise InputError(error("file-missing", "There is no such folder.", remedy))
    if not has_workbook(folder) and (folder / INPUTS).is_dir():
        return folder / INPUTS
    if named is None and not has_workbook(folder):
        message = "There is no laboratory.xlsx here, and no folder inputs."
        remedy = "Name the laboratory's folder: towcert desk FOLDER. It may be an empty one."
        raise InputError(error("file-missing", message, remedy))
    return folder


def _announce(folder: Path, opening: Opening, browse: bool) -> None:
    import webbrowser

    for caution in opening.cautions:
        typer.echo(f"Warning: {caution}", err=True)
    typer.echo(f"The desk of {folder.resolve()} is at {opening.url}. Ctrl+C stops it.")
    if opening.first_link:
        typer.echo(f"This link makes the first account, a manager's:\n{opening.first_link}")
    if browse:
        # Some browsers return only when they are closed.
        page = opening.first_link or opening.url
        threading.Thread(target=webbrowser.open, args=[page], daemon=True).start()
