import numpy as np
import pytest
from pytest import approx

from calc.hydro import water


def test_ittc_values_at_15_degrees():
    assert water.density(288.15) == approx(999.1026, abs=5e-5)
    assert water.density(288.15, sea=True) == approx(1026.021, abs=5e-4)
    assert water.viscosity(288.15) == approx(1.1386e-6, abs=5e-11)
    assert water.viscosity(288.15, sea=True) == approx(1.1892e-6, abs=5e-11)


@pytest.mark.parametrize("kind", ["fresh", "sea"])
def test_the_ittc_table_from_5_to_35_degrees(external, kind):
    table = np.genfromtxt(external / "ittc-water.csv", delimiter=",", names=True)
    kelvin, sea = table["t_degC"] + 273.15, kind == "sea"
    # The table follows IAPWS-95 and TEOS-10. docs/resistance.md states this agreement.
    assert water.density(kelvin, sea=sea) == approx(table[f"ittc_{kind}_rho"], abs=0.003)
    assert water.viscosity(kelvin, sea=sea) == approx(table[f"ittc_{kind}_nu"], rel=1e-4)
