"""Coverage factors (JCGM 100, annex G)."""

import math
from dataclasses import dataclass
from statistics import NormalDist

TWO_SIGMA = math.erf(math.sqrt(2))
"""The probability that is written 95.45 %, at which k is exactly 2 for a normal distribution."""


def whole_dof(dof: float) -> float:
    """ν rounded down (G.4.1), at least 1. A rounding error must not turn 4 into 3."""
    return max(math.floor(dof + 1e-9), 1) if math.isfinite(dof) else dof


def student_factor(probability: float, dof: float) -> float:
    """Half-width of the central interval of Student's t.

    >>> round(student_factor(0.95, 4), 2)
    2.78
    """
    if math.isinf(dof):
        return 2.0 if probability == TWO_SIGMA else NormalDist().inv_cdf((1 + probability) / 2)
    from scipy.special import stdtrit  # Slow to import, and many budgets never need it.

    return float(stdtrit(dof, (1 + probability) / 2))


def student_cdf(t: float, dof: float) -> float:
    """The probability that Student's t is below `t`."""
    if math.isinf(dof):
        return 0.5 * math.erfc(-t / math.sqrt(2))
    from scipy.special import stdtr

    return float(stdtr(dof, t))


@dataclass(frozen=True)
class Coverage:
    """How a campaign expands its uncertainties: to a probability, or by a fixed factor.

    `limits` shows the budget as ITTC 2002 does, as bias and precision limits.
    """

    probability: float = TWO_SIGMA
    fixed: float | None = None
    limits: bool = False

    def factor(self, dof: float) -> float:
        return self.fixed or student_factor(self.probability, whole_dof(dof))

    def reached(self, dof: float) -> float:
        """The probability that ±k·u covers, if the result follows Student's t."""
        return 2 * student_cdf(self.fixed, whole_dof(dof)) - 1 if self.fixed else self.probability
