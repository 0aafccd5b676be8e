"""What today's release may give otherwise for a stored workbook. docs/upgrading.md says why."""

from typing import NamedTuple


class Corrected(NamedTuple):
    """The symbols that change in value, those that change in U alone, and the new findings."""

    values: set[str]
    uncertainties: set[str]
    findings: set[str]


def corrected(values="", uncertainties="", findings=""):
    return Corrected(*(set(names.split()) for names in (values, uncertainties, findings)))


UNCHANGED = corrected()
CORRECTED = {
    "0.1.0": {
        "dynamometer": corrected(
            "a0 a1 SEE E", "E_before", "gravity-assumed residuals-not-random certificate-differs"
        ),
        "lct1000": corrected(
            "",
            "RT CT CR CT15 form_factor",
            "gravity-assumed residuals-not-random below-certificate",
        ),
        "lct1000-published": corrected(findings="gravity-assumed"),
        "tanker17500": corrected("", "RT CT CR CT15 form_factor CTS RTS PE FD", "below-cmc"),
        "tug60": corrected("BP_static T_static", "BP T Fv", "source-absent mean-short"),
        "waterjet": corrected(
            "RBH t eta_eI eta_INT delta_t delta_eta_INT",
            "RT CT CR CT15 CTS RTS PE FD",
            "thrust-exceeds-flux below-cmc static-surface",
        ),
    },
    "0.2.0": {},
}
