"""`towcert report`, for one workbook or for many on all cores."""

import gc
import multiprocessing
import sys
import traceback
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

import typer

import calc
from reporting.certificate.document import attachments_of, certificate_files
from reporting.certificate.spreadsheet import RESULTS_WORKBOOK
from reporting.cli.terminal import campaigns_in, is_campaign, refuse, summary, with_its_suffix
from reporting.files import write_together
from reporting.typesetting import pango
from reporting.typesetting.background import cores
from reporting.typesetting.catalogues import language_of
from reporting.typesetting.deep_calls import with_room

FOR_THE_CUSTOMER = (RESULTS_WORKBOOK, "dcc.xml")
"""What is of use as a file of its own, beside the PDF."""


@dataclass(frozen=True)
class Outcome:
    """Whether one workbook's report was written, and what to tell the user."""

    done: bool
    message: str


def report_all(workbooks: Sequence[Path], out: Path, lang: str | None) -> bool:
    """Write each workbook's report. A bad one does not stop the rest. True if all were done."""
    workbooks = [path for given in workbooks for path in _meant_by(given)]
    campaigns = list(dict.fromkeys([path for path in workbooks if is_campaign(path)] or workbooks))
    if len(campaigns) == 1:
        outcome = report_one(campaigns[0], out, lang)
        typer.echo(outcome.message, err=not outcome.done)
        return outcome.done

    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    console = Console(stderr=True)
    outcomes = _in_parallel(campaigns, out, lang)
    failed = 0
    columns = (*Progress.get_default_columns()[:2], MofNCompleteColumn())
    with Progress(
        *columns,
        console=console,
        auto_refresh=False,
        transient=True,
        disable=not console.is_terminal,
    ) as bar:
        task = bar.add_task("Certificates", total=len(campaigns))
        bar.refresh()
        for outcome in outcomes:
            print(outcome.message, file=sys.stdout if outcome.done else sys.stderr, flush=True)
            failed += not outcome.done
            bar.update(task, advance=1, refresh=True)
    typer.echo(f"{len(campaigns) - failed} of {len(campaigns)} certificates written.")
    return not failed


def report_one(workbook: Path, out: Path, lang: str | None) -> Outcome:
    try:
        workbook = with_its_suffix(workbook)
        folder = out / workbook.stem
        evaluation = calc.evaluate(workbook)
        language = language_of(evaluation.campaign, lang)
        certificate = certificate_files(evaluation, language)
        files = {"certificate.pdf": certificate.pdf, RESULTS_WORKBOOK: certificate.workbook}
        attached = attachments_of(evaluation, language, None)
        files |= {a.name: a.data for a in attached if a.name in ("results.json", *FOR_THE_CUSTOMER)}
        write_together({folder / name: data for name, data in files.items()})
    except calc.InputError as problem:
        return Outcome(False, refuse(workbook, problem))
    advice = f" See them with: towcert check {workbook}" if evaluation.findings else ""
    return Outcome(
        True, f"{folder / 'certificate.pdf'} (draft). {summary(evaluation.findings)}{advice}"
    )


def _meant_by(path: Path) -> list[Path]:
    """The workbook of that name, or else the campaigns in that folder."""
    try:
        path = with_its_suffix(path)
    except calc.InputError:
        return [path]  # To be refused in its turn, so that it does not stop the rest.
    return campaigns_in(path) or [path]


def _in_parallel(campaigns: Sequence[Path], out: Path, lang: str | None) -> Iterator[Outcome]:
    stems = Counter(path.stem.casefold() for path in campaigns)
    for path in campaigns:
        if stems[path.stem.casefold()] > 1:
            yield Outcome(
                False,
                f"{path}  Another workbook has this name, and so this output folder. Rename one.",
            )
    # Imported before the fork, so that the workers need not each do it.
    for name in ("calc.pipeline", "reporting.typesetting.drawing"):
        import_module(name)
    pango.loads()
    gc.freeze()
    start = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    with ProcessPoolExecutor(min(cores(), len(campaigns)), start) as pool:
        jobs = {
            pool.submit(_report_in_worker, path, out, lang): path
            for path in campaigns
            if stems[path.stem.casefold()] == 1
        }
        for job in as_completed(jobs):
            try:
                yield job.result()
            except BrokenProcessPool:
                yield Outcome(
                    False, f"{jobs[job].name}  A worker was killed. Report this one alone."
                )
            except Exception:  # A fault of ours in one campaign must not cost the others.
                yield Outcome(False, f"{jobs[job].name}  towcert failed:\n{traceback.format_exc()}")


def _report_in_worker(workbook: Path, out: Path, lang: str | None) -> Outcome:
    try:
        return with_room(lambda: report_one(workbook, out, lang))
    finally:
        gc.collect()
