"""Models for the engine's tests."""

import math

from calc.metrology.budget import propagate
from calc.metrology.model import Distribution, Input, Model, Source
from calc.metrology.quantities import Quantity
from calc.reference import example

PUBLISHED = {
    "ea402_s2": lambda mS, dD, dm, dC, dB: mS + dD + dm + dC + dB,
    "ea402_s9": lambda VS, dX, dS: 100.1 - VS + dX - dS,
    "jcgm100_h1": lambda ls, d0, d1, d2, al, th, De, da, dt: (
        ls + d0 + d1 + d2 - ls * (da * (th + De) + al * dt)
    ),
    "jcgm101_9_2_3": lambda X1, X2, X3, X4: X1 + X2 + X3 + X4,
    "jcgm101_9_3": lambda m, dm, ra, rW, rR: (m + dm) * (1 + (ra - 1.2) * (1 / rW - 1 / rR)) - 1e5,
}


def uncertain(name, value, u, dof=math.inf, **more):
    return Input(Quantity(name), value, (Source(name, u, dof=dof, **more),))


def model_of(function, *inputs, correlations=()):
    return Model(lambda **values: {"y": function(**values)}, inputs, tuple(correlations))


def budget_of(function, *inputs, correlations=()):
    return propagate(model_of(function, *inputs, correlations=correlations))["y"]


def published(name):
    """The model of a published example, and its expected figures."""
    data, inputs = example(name), []
    for symbol, given in data["inputs"].items():
        divisor = {"rectangular": 3**0.5, "arcsine": 2**0.5}.get(given["dist"])
        u = given["half_width"] / divisor if divisor else given["u"]
        dof, shape = given.get("dof", math.inf), Distribution(given["dist"])
        inputs.append(uncertain(symbol, given["value"], u, dof, distribution=shape))
    return model_of(PUBLISHED[name], *inputs), data["expected"]
