"""No impossible result without a warning."""

import numpy as np
import pytest

from gasrad_cli import api
from tests.support import CASES, SIGMA, changed, column

pytestmark = pytest.mark.filterwarnings("ignore::gasrad_cli.api.RangeWarning")
SHINY_LOAD = """
gas: {temperature: 1400 K, composition: {CO2: 9 %, H2O: 17 %}}
geometry: {shape: box, length: 6 m, width: 4 m, height: 2 m}
surfaces:
  load:  {faces: floor, emissivity: 0.2, temperature: 400 K}
  walls: {faces: [roof, front, back, left, right], emissivity: 0.8, temperature: 1400 K}
"""
BOILER = """
fuel: methane
firing: {rate: 1 MW, excess_air: 10 %}
geometry: {shape: box, length: 3 m, width: 2 m, height: 2 m}
method: spectral
surfaces: {walls: {faces: all, emissivity: 0.8, temperature: 200 °C}}
"""


def test_a_gas_that_gains_heat_when_nothing_is_hotter(rows, gasrad):
    published, spectral = rows("balance --method wandrasz,spectral", case=SHINY_LOAD)[::2]
    assert published["gas_loss_W"] < 0 < spectral["gas_loss_W"]
    assert "against the second law" in published["warnings"]
    assert "use method spectral" in published["warnings"]
    assert spectral["warnings"] is None
    assert gasrad("balance --strict", case=SHINY_LOAD).code == 3


@pytest.mark.parametrize("command", ["balance", "emissivity", "wall", "absorption"])
def test_a_gas_hotter_than_every_source(rows, command):
    row = rows(
        command, case=changed(SHINY_LOAD, "temperature: 1400 K, comp", "heat_input: 0, comp")
    )[0]
    assert row["gas_temperature_K"] > 1400
    assert "hotter than every source" in row["warnings"]


def test_files_carry_the_difference_from_the_spectral_method(rows):
    spectral = np.array(
        column(rows("balance --method spectral", case=SHINY_LOAD), "heat_flux_W_m2")
    )
    found = rows("balance", case=SHINY_LOAD)
    expected = 100 * (column(found, "heat_flux_W_m2") / spectral - 1)
    assert column(found, "spectral_difference_percent") == pytest.approx(expected)
    assert "spectral_difference_percent" not in rows("balance --model leckner", case=SHINY_LOAD)[0]


def test_an_absorptivity_that_reverses_the_flow_of_heat(rows):
    case = (
        "gas: {temperature: 1000, emissivity: 0.2, absorptivity: 0.4}\nsurfaces: {w: "
        "{temperature: %s, emissivity: 1}}"
    )
    for command in ("emissivity", "wall"):
        assert "impossible result" in rows(command, case=case % 900)[0]["warnings"]
        assert rows(command, case=case % 800)[0]["warnings"] is None


def test_a_slabs_shortcut_that_outshines_a_black_body(rows):
    found = {
        row["method"]: row
        for row in rows("slab --method spectral,thin", CASES / "hot-core-slab.yaml")
    }
    assert found["thin"]["first_wall_flux_W_m2"] > SIGMA * 1800**4
    assert "more than black bodies" in found["thin"]["warnings"]
    assert found["spectral"]["warnings"] is None


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        ("200 °C", "2000 °C", "the duty is negative"),
        ("10 %", "1900 %", "is colder than its load"),
        (
            "10 %",
            "10 %, recirculation: {share: 80 %, temperature: 1200 °C}",
            "the flue loss is negative",
        ),
        (
            "10 %",
            "10 %, recirculation: {share: 10 %, temperature: 1500 °C}",
            "returns hotter than the gas leaves",
        ),
        # Steam tables: 0.174 atm of steam condenses at 57.4 °C.
        (
            "10 %",
            "10 %, recirculation: {share: 20 %, temperature: 40 °C}",
            "below its dew point, 330.[56]",
        ),
    ],
)
def test_a_fired_furnace_that_cannot_be(rows, old, new, warning):
    assert rows("balance", case=BOILER)[0]["warnings"] is None
    with pytest.warns(api.RangeWarning, match=warning):
        rows("balance", case=changed(BOILER, old, new))
        api.run("balance", "case.yaml")


def test_dried_recirculation_may_be_cold(rows):
    case = changed(
        BOILER, "10 %", "10 %, recirculation: {share: 20 %, temperature: 40 °C, dry: true}"
    )
    assert rows("balance", case=case)[0]["warnings"] is None


def random_enclosures(seed, heating, count=150):
    """One sweep of boxes, each with a load, a vault at a temperature of its own, and an insulated
    end.
    """
    random = np.random.default_rng(seed)
    surfaces = {
        "floor": {},
        "roof": {"faces": ["roof", "left", "right", "back"]},
        "front": {"insulated": True},
    }
    axis = {
        f"geometry.{side}": random.uniform(0.5, 10, count) for side in ("length", "width", "height")
    }
    axis |= {f"surfaces.{name}.emissivity": random.uniform(0.05, 1, count) for name in surfaces}
    axis |= {
        f"surfaces.{name}.temperature": random.uniform(300, 1900, count)
        for name in ("floor", "roof")
    }
    case = {"geometry": {"shape": "box"}, "surfaces": surfaces, "sweep": [axis]}
    if heating == "fired":
        axis |= {
            "firing.rate": 10 ** random.uniform(4.5, 7.5, count),
            "firing.excess_air": random.uniform(0, 0.5, count),
        }
        return case | {"fuel": "methane"}
    axis |= {
        f"gas.composition.{species}": random.uniform(0.02, 0.3, count) for species in ("CO2", "H2O")
    }
    if heating == "given":
        axis["gas.temperature"] = axis["surfaces.roof.temperature"] + random.choice(
            [0, 5, -50, 300], count
        )
        return case
    return case | {"gas": {"heat_input": 0}}


@pytest.mark.parametrize("heating", ["given", "unheated", "fired"])
@pytest.mark.parametrize(
    ("model", "method"),
    [
        *(("band", method) for method in ("wandrasz", "gray", "spectral")),
        *(("wsgg-smith", method) for method in ("wandrasz", "spectral")),
        ("leckner", "wandrasz"),
        ("normative", "spectral"),
    ],
)
def test_random_enclosures_are_possible_or_warned_of(heating, model, method):
    table = api.run(
        "balance", random_enclosures(len(model + method), heating), model=model, method=method
    )
    walls, taken = (
        table[name].reshape(-1, 3) for name in ("wall_temperature_K", "total_heat_rate_W")
    )
    gas, warnings = table["gas_temperature_K"][::3], table["warnings"].reshape(-1, 3).sum(axis=1)
    small = 1e-5 * np.abs(taken).sum(axis=1)
    # Clausius: the entropy of the bodies together cannot fall.
    impossible = (taken / walls).sum(axis=1) - taken.sum(axis=1) / gas < -small / 300
    impossible |= (gas >= walls.max(axis=1)) & (taken.sum(axis=1) < -small)
    impossible |= (gas <= walls.min(axis=1)) & (taken.sum(axis=1) > small)
    sources = walls[:, :2] if heating == "unheated" else np.column_stack([walls[:, :2], gas])
    for solved in (walls[:, 2], gas):
        impossible |= (solved > sources.max(axis=1) + 0.05) | (solved < sources.min(axis=1) - 0.05)
    flagged = np.array(["impossible result" in text for text in warnings])
    assert not (impossible & ~flagged).any()
    if method != "wandrasz":
        assert not flagged.any()
    elif heating != "fired":
        assert impossible.any()
    if heating == "fired":
        assert ["the duty is negative" in text for text in warnings] == list(
            table["duty_W"][::3] < 0
        )
