import numpy as np
import pytest

import calc
from calc.hydro import resistance as hydro
from tests import pdfs
from tests.commands import towcert
from tests.thorough import slow


@pytest.mark.parametrize("broken", [False, True])
@slow
def test_validation_fails_when_a_formula_is_broken(tmp_path, monkeypatch, broken):
    if broken:

        def wrong(reynolds):
            return 0.075 / (np.log(reynolds) - 2) ** 2

        monkeypatch.setattr(hydro.friction_coefficient, "__code__", wrong.__code__)
        # The published cases must show it. The simulated ones, being slow, run only when sound.
        monkeypatch.setattr("reporting.validation.simulated.CASES", ())
        monkeypatch.setattr("reporting.validation.document.print_pdf", pdfs.print_words)
    run = towcert("validate", "--out", tmp_path)
    written = (tmp_path / "validation.pdf").read_bytes()
    printed = written.decode() if broken else pdfs.text(written)
    assert run.exit_code == int(broken)
    assert ("FAIL" in printed, "CF [10⁻³]" in run.stdout) == (broken, broken)
    assert f"towcert {calc.__version__}" in printed and "JCGM 100:2008, H.1" in printed
