"""The option --register, and the register that a command uses without it."""

import getpass
from pathlib import Path
from typing import Annotated

import typer

from reporting.cli.arguments import refusing

Folder = Annotated[
    Path | None,
    typer.Option(
        "--register",
        metavar="DIR",
        envvar="TOWCERT_REGISTER",
        help="The register's folder, in place of the laboratory's own.",
    ),
]


def register_here(named: Path | None) -> Path:
    """The named register, or this folder's. Without either, the place where 0.1.0 looked."""
    from reporting.issuing import location

    with refusing(Path()):
        return location.of_this_folder(named) or Path(location.NAME)


def tell(notice: str) -> None:
    """Print a remark on the register, apart from the command's own answer."""
    if notice:
        typer.echo(notice, err=True)


def login() -> str:
    """The name under which something is recorded, where none was given."""
    try:
        return getpass.getuser()
    except KeyError, OSError:
        return "unknown"
