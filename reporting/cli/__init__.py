"""The command line. Each command imports what it needs, so that the others start quickly."""

import gc
import os
import sys
from typing import Annotated

import typer

import calc
from reporting.cli import desk, drafts, equipment, issuing, register
from reporting.typesetting.deep_calls import with_room

app = typer.Typer(
    help="Certificates for a ship-model laboratory, from its Excel workbooks.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
app.add_typer(drafts.app)
app.add_typer(issuing.app)
app.add_typer(register.app)
app.add_typer(equipment.app)
app.add_typer(desk.app)


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"towcert {calc.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # Files and pipes get UTF-8, also where PYTHONUTF8=0 or PYTHONIOENCODING says otherwise.
        # A console keeps its encoding, where a missing character must not become a traceback.
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    # Our matrices are small, so BLAS's threads only cost their start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Setting pages makes a million objects that all stay in use. Looking among them for garbage,
    # and freeing them one by one at the end, would take a third of the time.
    gc.disable()
    try:
        with_room(app)
    finally:
        gc.freeze()
