import numpy as np
import pytest

from benchmarks.reference import model, worst
from gasrad_cli.fitting.wsgg import PAPER_GRID, relative_errors
from gasrad_cli.gas.families.wsgg import published
from gasrad_cli.gas.state import GasState
from tests.support import check, needs_shared


@pytest.mark.parametrize(
    ("author", "expected"), [("smith", "0.30956"), ("dorigon", "0.30145"), ("bordbar", "0.3111")]
)
def test_check_values(author, expected):
    assert model(f"wsgg-{author}").emissivity(
        GasState.of(1200, 101325, {"CO2": 0.1, "H2O": 0.2}), 1
    ) == check(expected)


@pytest.mark.parametrize(
    ("name", "gas", "chosen", "between"),
    [
        ("smith", "--co2 0.1 --h2o 0.2", "H2O/CO2 = 2", False),
        ("smith", "--co2 0.1 --h2o 0.13", "H2O/CO2 = 1", True),
        ("smith", "--co2 0.1", "dilute CO2", False),
        ("smith", "--h2o 0.1", "dilute H2O", False),
        ("smith", "--h2o 0.9", "H2O at 1 atm", False),
        ("dorigon", "--co2 0.1 --h2o 0.17", "H2O/CO2 = 2", True),
    ],
)
def test_the_chosen_set_is_named(rows, name, gas, chosen, between):
    (row,) = rows(f"emissivity --temperature 1200 --length 1 {gas} --model wsgg-{name}")
    assert row["coefficient_set"] == chosen
    assert (
        f"the nearest, {chosen}, is used" in row["warnings"] if between else row["warnings"] is None
    )


@pytest.mark.parametrize(("main", "trace"), [("H2O", "CO2"), ("CO2", "H2O")])
def test_bordbar_meets_its_pure_sets(main, trace):
    pure = published("bordbar")["pure"][main]
    # At T_ref, each weight is the sum of its terms.
    expected = np.sum(pure["b"], axis=1) @ -np.expm1(-np.array(pure["kappa"]))
    gas = GasState.of(1200, 101325, {main: 1 - 1e-6, trace: 1e-6})
    assert model("wsgg-bordbar").emissivity(gas, 1) == pytest.approx(expected, rel=1e-4)


def test_bordbar_has_no_step_at_any_ratio():
    share = np.linspace(0, 1, 20001)
    emissivity = model("wsgg-bordbar").emissivity(
        GasState.of(1200, 101325, {"H2O": share, "CO2": 1 - share}), 1
    )
    assert np.abs(np.diff(emissivity)).max() < 5e-4


@needs_shared
def test_nie_is_within_5_percent_at_the_papers_states():
    errors = relative_errors(model("wsgg-nie"), model("snb"), PAPER_GRID)
    assert len(errors) == 1840
    assert worst(errors) <= 0.05


def test_nies_stored_coefficients_are_physical_throughout():
    grid = np.linspace(400, 2600, 221) / 1200, np.log(np.geomspace(0.125, 4, 101))
    k, a = (
        np.array([np.polynomial.polynomial.polygrid2d(*grid, gas) for gas in published("nie")[key]])
        for key in ("k_per_bar_m", "a")
    )
    assert k.min() > 0
    assert a.min() >= 0
    assert a.sum(axis=0).max() <= 1
