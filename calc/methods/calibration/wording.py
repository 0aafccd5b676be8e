"""The words of a calibration that is not of force.

The code speaks of loads, forces and signals. `worded` puts each such phrase's twin in its place,
since a thermometer has no load. A twin may use `{quantity}`, and any argument of its original.
"""

import re
from dataclasses import fields, is_dataclass, replace
from typing import Any, cast

from calc.findings import Finding
from calc.methods.calibration.measurands import FORCE, Measurand
from calc.phrases import Phrase


def _(template: str) -> str:
    """Marks a template for the catalogues of translations."""
    return template


TWINS = {
    "Signal": _("Reading"),
    "Indicated force": _("Indicated value"),
    "Rising load": _("Rising"),
    "Falling load": _("Falling"),
    "Signal, $x$": _("Reading, $x$"),
    "Error at rising load": _("Error at rising {quantity}"),
    "Error at falling load": _("Error at falling {quantity}"),
    "Error at rising load, before adjustment": _("Error at rising {quantity}, before adjustment"),
    "Error at falling load, before adjustment": _("Error at falling {quantity}, before adjustment"),
    "the mean ratio of load to signal": _("the mean ratio of {quantity} to reading"),
    "With loads of both signs, rising means towards the positive.": _(
        "With values of both signs, rising means towards the positive."
    ),
    "The order of the loads tells which were rising and which falling.": _(
        "The order of the reference values tells which were rising and which falling."
    ),
    "The calibration’s noise grows with the load, as its residuals show.": _(
        "The calibration’s noise grows with the {quantity}, as its residuals show."
    ),
    "The calibration’s noise is the same at all loads.": _(
        "The calibration’s noise is the same at all points."
    ),
    "By choice, the calibration’s $SEE$ serves at all loads.": _(
        "By choice, the calibration’s $SEE$ serves at all points."
    ),
    "The calibration’s $SEE$ serves at all loads. {count} points are too few to tell a slight "
    "bend from noise, so more loads may give a smaller uncertainty.": _(
        "The calibration’s $SEE$ serves throughout. {count} points are too few to tell a slight "
        "bend from noise, so more points may give a smaller uncertainty."
    ),
    "The calibration’s $SEE$ serves at all loads, though {count} points could hide noise that "
    "grows with the load.": _(
        "The calibration’s $SEE$ serves throughout, though {count} points could hide noise that "
        "grows with the {quantity}."
    ),
    "The calibration’s $SEE$ serves at all loads, as its residuals show no pattern.": _(
        "The calibration’s $SEE$ serves throughout, as its residuals show no pattern."
    ),
    "The residuals of the calibration are not random: {how} up to {size:g} {unit}, or "
    "{percent:g} % of full scale.": _(
        "The residuals of the calibration are not random: {how} up to {size:g} {unit}, or "
        "{percent:g} % of the range."
    ),
    "they vary with the load by": _("they vary with the {quantity} by"),
    "rising and falling load differ by": _("rising and falling {quantity} differ by"),
    "Readings at one load differ by about {size:g} {unit} at most, and were averaged as one "
    "direction. If some were taken at falling load, that is hysteresis, and each direction has a "
    "larger error than their mean.": _(
        "Readings at one point differ by about {size:g} {unit} at most, and were averaged as one "
        "direction. If some were taken at falling {quantity}, that is hysteresis, and each "
        "direction has a larger error than their mean."
    ),
    "A limit in per cent of the load sets none at zero load, so the error there is not judged.": _(
        "A limit in per cent of the {quantity} sets none at zero, so the error there is not judged."
    ),
    "Over {span}, the load $F$ follows from the signal $x$ as {equation}. The largest error of "
    "indication is {error}.": _(
        "Over {span}, the {quantity} follows from the reading $x$ as {equation}. The largest "
        "error of indication is {error}."
    ),
    "A force that is read through the curve has at most {uncertainty}.": _(
        "A value that is read through the curve has at most {uncertainty}."
    ),
    "$g$ = {g}. A force in kg, g or t is the weight of that mass.": _(
        "$g$ = {g}. A mass in kg, g or t stands for its weight."
    ),
    "The error $E$ is the instrument’s indication minus the applied load.": _(
        "The error $E$ is the instrument’s indication minus the reference value."
    ),
    "The error $E$ is the force that the curve gives for the mean signal, minus the applied "
    "load.": _(
        "The error $E$ is the {quantity} that the curve gives for the mean reading, minus the "
        "reference value."
    ),
    "Before adjustment, the same signals were read with {statement}.": _(
        "Before adjustment, the same readings were converted with {statement}."
    ),
    "The line for the fit is the noise at that load, for the mean of the cycles. Non-linearity "
    "and hysteresis are part of the errors, and not of their uncertainty.": _(
        "The line for the fit is the noise at that point, for the mean of the cycles. "
        "Non-linearity and hysteresis are part of the errors, and not of their uncertainty."
    ),
    "The curve is fitted without weights. Its standard errors and covariance follow the noise at "
    "each load, and any differences between the cycles.": _(
        "The curve is fitted without weights. Its standard errors and covariance follow the noise "
        "at each point, and any differences between the cycles."
    ),
    "$U_F$ holds for one force that is read through the curve and not corrected by $E$.": _(
        "$U_R$ holds for one value that is read through the curve and not corrected by $E$."
    ),
    "Single directions, and the uncertainty of a force in use": _(
        "Single directions, and the uncertainty of a value in use"
    ),
    "$x$ is the mean of $n$ signals. Where the readings show them, $h$ is the hysteresis (falling "
    "minus rising load) and $s$ the standard deviation within one direction.": _(
        "$x$ is the mean of $n$ readings. Where they show them, $h$ is the hysteresis (falling "
        "minus rising {quantity}) and $s$ the standard deviation within one direction."
    ),
    "Largest over all loads": _("Largest over all points"),
    "Of full scale": _("Of the range"),
    "Error of indication against load. Bars show ± $U$.": _(
        "Error of indication against {quantity}. Bars show ± $U$."
    ),
    "The load $F$ is fitted to the signal $x$ by {curve}, {equation}. The {count} points leave a "
    "standard error of estimate of $SEE$ = {see}.": _(
        "The {quantity} is fitted to the reading $x$ by {curve}, {equation}. The {count} points "
        "leave a standard error of estimate of $SEE$ = {see}."
    ),
    "In the budget of a force, $SEE$ gives way to what the residuals show at that load: their "
    "noise, the misfit of the curve, and half of any hysteresis. The last two are not corrected, "
    "and count in full as standard uncertainties.": _(
        "In the budget of a value in use, $SEE$ gives way to what the residuals show at that "
        "point: their noise, the misfit of the curve, and half of any hysteresis. The last two "
        "are not corrected, and count in full as standard uncertainties."
    ),
    "$F$ is the load and $x$ the signal, both in SI units.": _(
        "The curve gives the {quantity} from the reading $x$, both in SI units."
    ),
    "Hysteresis is the indication at falling load minus that at rising load. Values without a "
    "load are the largest in size.": _(
        "Hysteresis is the indication at falling {quantity} minus that at rising {quantity}. "
        "Values without a point are the largest in size."
    ),
    "Expanded uncertainty of a force that is read through the curve": _(
        "Expanded uncertainty of a value that is read through the curve"
    ),
    "The range of loads that was calibrated": _("The range that was calibrated"),
}


def worded[T](measurand: Measurand, item: T) -> T:
    """The item with every phrase in it, however deep, in the words for that quantity."""
    return item if measurand is FORCE else cast(T, _worded(measurand, item))


def _worded(measurand: Measurand, item: Any) -> Any:
    if isinstance(item, Phrase):
        arguments = {name: _worded(measurand, value) for name, value in item.arguments.items()}
        if twin := TWINS.get(item.template):
            return Phrase(twin, **arguments, quantity=measurand.name)
        return Phrase(item.template, **arguments)
    if isinstance(item, list | tuple):
        return type(item)(_worded(measurand, one) for one in item)
    if isinstance(item, Finding):
        # A remedy is never translated, and names the column as Load.
        remedy = re.sub(r"\b(?:load|force)(s?)\b", r"reference value\1", item.remedy)
        item = replace(item, remedy=remedy)
    if is_dataclass(item) and not isinstance(item, type):
        parts = {
            field.name: _worded(measurand, getattr(item, field.name)) for field in fields(item)
        }
        return replace(item, **parts)
    return item
