"""A band model keeps its results for single states, and must never give one for another state."""

import numpy as np
import pytest

from gasrad_cli.gas.coefficient_file import SHIPPED
from gasrad_cli.gas.families.recent import RecentResults
from gasrad_cli.gas.registry import create_model
from gasrad_cli.gas.state import GasState

SOURCE = np.array([700.0])
STATE = {"temperature": 1300, "pressure": 1e5, "soot": 0, "length": 2, "passes": 10}
STATE |= {"CO2": 0.1, "H2O": 0.2, "O2": 0.02}


def new_band():
    return create_model(str(SHIPPED / "band.json"))


def results(model, temperature, pressure, soot, length, passes, **fractions):
    gas = GasState.of([temperature], pressure, fractions, soot)
    path = model.path(gas, np.full(1, float(length)))
    gases = model.grey_gases(gas, np.full(1, float(length)), passes)
    return np.hstack([path.emissivity, path.absorptivity(SOURCE), *gases.shares(SOURCE)]).tolist()


@pytest.mark.parametrize(
    "change",
    [
        {"temperature": 1300.001},
        {"pressure": 2e5},
        {"soot": 1e-7},
        {"length": 3},
        {"passes": 1000},
        {"CO2": 0.2, "H2O": 0.1},
        {"O2": 0.1},
        {"CO": 0.01},
    ],
)
def test_a_state_has_the_result_that_a_new_model_gives_it(change):
    model = new_band()
    first = results(model, **STATE)
    changed = results(model, **(STATE | change))
    assert changed != first
    assert changed == results(new_band(), **(STATE | change))
    assert results(model, **STATE) == first


def test_a_result_is_kept_but_not_for_ever():
    recent = RecentResults()
    gas = GasState.of([1000])
    assert recent.of(gas, "path", lambda: "first") == "first"
    assert recent.of(gas, "path", lambda: "second") == "first"
    for length in range(1000):
        recent.of(gas, length, object)
    assert recent.of(gas, "path", lambda: "third") == "third"
