"""Workbook in, numbers out. Knows no PDF, plot, template or terminal."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from calc.findings import InputError
from calc.version import __version__

if TYPE_CHECKING:
    from calc.evaluation import Evaluation

__all__ = ["Evaluation", "InputError", "__version__", "evaluate"]


def evaluate(path: str | PathLike[str], *, monte_carlo: bool = False) -> Evaluation:
    """Read a campaign's workbook and work out its results, budgets and findings.

    With `monte_carlo`, every result is simulated as well.

    Raises `InputError`, with all the faults that it found, when no number can be trusted.
    """
    # Imported here, as below, so that `towcert --help` does not wait for NumPy.
    from calc.pipeline import evaluate_workbook

    return evaluate_workbook(Path(path), monte_carlo)


def __getattr__(name: str) -> Any:
    if name == "Evaluation":
        from calc.evaluation import Evaluation

        return Evaluation
    raise AttributeError(f"module 'calc' has no attribute '{name}'")
