"""Trials that start from the solved case, against the same furnaces solved afresh."""

import copy

import numpy as np
import pytest

from benchmarks import boxes
from gasrad_cli import api
from gasrad_cli.gas.model import Resolution
from gasrad_cli.gas.registry import create_model
from gasrad_cli.gas.state import GasState
from gasrad_cli.runs.studies.sensitivity import trials
from gasrad_cli.zones import steady

pytestmark = pytest.mark.filterwarnings("ignore::gasrad_cli.api.RangeWarning")
FIRED = {
    "fuel": "natural-gas",
    "firing": {"rate": 4e6, "excess_air": 0.1},
    "gas": {"soot": 2e-8},
    "geometry": boxes.box(12, 3, 2),
    "surfaces": {
        "load": {"faces": "floor", "emissivity": 0.8, "temperature": 900},
        "walls": {"faces": ["roof", *boxes.SIDES], "emissivity": 0.5, "insulated": True},
    },
    "zones": {"firing": [0.5, 0.5, 0], "tile": 1.5},
    # They change, in turn: the gas's temperature, its composition, its grey gases and the tiles.
    "uncertainty": {
        "firing.rate": [3.6e6, 4.4e6],
        "firing.excess_air": [0.05, 0.2],
        "gas.soot": [0, 2e-7],
        "geometry.height": [1.8, 2.2],
    },
}


def with_value(case, key, value):
    changed = copy.deepcopy(case)
    *path, last = key.split(".")
    section = changed
    for name in path:
        section = section[name]
    section[last] = float(value)
    return changed


@pytest.mark.parametrize("model", ["band", "wsgg-bordbar"])
def test_each_trial_is_the_case_with_that_value(model, monkeypatch):
    solve_from = steady._Iteration.solve_from
    precedents = []

    def watched(iteration, precedent):
        precedents.append(precedent)
        return solve_from(iteration, precedent)

    monkeypatch.setattr(steady._Iteration, "solve_from", watched)
    monkeypatch.setattr(trials, "mapped", map)
    ranking = api.run("sensitivity", FIRED, model=model)
    assert len(precedents) > len(ranking["input"])
    for key in [*FIRED["uncertainty"], "surfaces.walls.emissivity"]:
        row = ranking["input"].tolist().index(key)
        for end in ("low", "high"):
            afresh = api.run("zones", with_value(FIRED, key, ranking[end][row]), model=model)
            # The manual's figure for a trial.
            assert ranking[f"result_{end}"][row] == pytest.approx(afresh["duty_W"][0], rel=3e-4)


def test_an_input_with_no_effect_has_no_swing():
    probe = {"at": [6, 1.5, 1], "emissivity": 0.8, "convection": 50}
    case = FIRED | {"probes": {"TI": probe}, "uncertainty": {}}
    ranking = api.run("sensitivity", case)
    swings = dict(zip(ranking["input"], ranking["swing"], strict=True))
    assert swings["probes.TI.emissivity"] < 1e-6 * ranking["result"][0]
    assert swings["model"] > 1e-3 * ranking["result"][0]


@pytest.mark.parametrize(
    ("temperature", "fractions", "soot", "is_kept"),
    [
        (1450, {"CO2": 0.11, "H2O": 0.18}, 0, True),
        (1000, {"CO2": 0.1, "H2O": 0.2}, 0, False),
        (1400, {"CO2": 0.1, "H2O": 0.4}, 0, False),
        (1400, {"CO2": 0.1, "H2O": 0.2, "CO": 1e-4}, 0, False),
        (1400, {"CO2": 0.1, "H2O": 0.2}, 1e-8, False),
    ],
)
def test_grey_gases_are_kept_only_for_a_like_gas(temperature, fractions, soot, is_kept):
    model = create_model("band")
    resolution = Resolution(np.array([1400.0]), 2, 0.2, 6, most_gases=8, spread=0.015)
    first = model.spectrum(GasState.of([1400], fractions={"CO2": 0.1, "H2O": 0.2}), resolution)
    gas = GasState.of([temperature], fractions=fractions, soot=soot)
    second = model.spectrum(gas, resolution._replace(grouping=first.grouping))
    assert (second.grouping is first.grouping) == is_kept
