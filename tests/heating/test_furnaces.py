"""Batch and continuous furnaces: their firing, their linings and their accounts."""

import math
from pathlib import Path

import numpy as np
import pytest

from tests.support import changed, column

SHELL = (
    "shell: {faces: [roof, front, back, left, right], emissivity: 0.6, loss: {u_value: 1, "
    "ambient: 300}}"
)
BATCH = f"""\
fuel: methane
firing: {{rate: 2 MW, excess_air: 10 %, air_temperature: 600, casing_loss: 1 %}}
geometry: {{shape: box, length: 6, width: 2, height: 1}}
method: spectral
surfaces:
  floor: {{emissivity: 0.8, convection: 15}}
  {SHELL}
load: {{surface: floor, material: carbon-steel, temperature: 20 °C,
  shape: plate, thickness: 80 mm, heated: top, duration: 80 min}}
"""
CONTINUOUS = (
    changed(BATCH, "duration: 80 min", "throughput: 6 t/h") + "zones: {count: 3, tile: 1}\n"
)
BRICK = (
    "lining: {ambient: 300, layers: [{thickness: 0.3, conductivity: 1, density: 2000, "
    "specific_heat: 1000}]}"
)
LINED = changed(BATCH, "loss: {u_value: 1, ambient: 300}", BRICK)
FEW_GREY_GASES = "model: wsgg-smith\n"
SPENT = ("load_heat", "stored", "wall_loss", "casing_loss", "flue_loss", "unburnt_loss")


def unaccounted(row):
    spent = sum(row[f"{name}_J_kg"] or 0 for name in SPENT)
    return abs(spent / (row["specific_energy_J_kg"] + row["preheat_J_kg"]) - 1)


@pytest.mark.parametrize(
    "case",
    [
        BATCH,
        changed(LINED, "2 MW", "6 MW") + "setpoint: {0 min: 800 °C, 1 h: 1300 °C}",
        changed(BATCH, "excess_air: 10 %", "air_ratio: 0.9"),
        changed(
            BATCH,
            "emissivity: 0.8",
            "emissivity_bands: [{below: 3 um, emissivity: 0.9}, {emissivity: 0.5}]",
        ),
        CONTINUOUS,
        changed(
            CONTINUOUS,
            "shape: plate, thickness: 80 mm, heated: top",
            "shape: round, diameter: 120 mm",
        ),
        changed(CONTINUOUS, "t/h", "t/h, direction: with-gas")
        + "setpoint: [1100 °C, 1150 °C, 1200 °C]",
    ],
)
def test_energy_closes_across_the_peak(rows, case):
    last = rows("heating", case=case)[-1]
    assert last["mean_temperature_K"] > 1020 and unaccounted(last) < 1e-3


def test_a_batchs_sums_are_the_integrals_of_its_rates(rows):
    found = rows(
        "heating", case=changed(BATCH, "80 min", "80 min, interval: 20 s") + "setpoint: 1200 °C"
    )
    time, last = column(found, "time_s"), found[-1]

    def integral(name):
        values = np.array(column(found, name))
        return np.diff(time) @ (values[1:] + values[:-1]) / 2

    assert last["mass_kg"] == pytest.approx(12 * 0.08 * 7850)
    assert integral("heat_flux_W_m2") * 12 == pytest.approx(
        last["load_heat_J_kg"] * last["mass_kg"], rel=1e-3
    )
    assert integral("heat_input_W") == pytest.approx(
        last["specific_energy_J_kg"] * last["mass_kg"], rel=1e-3
    )
    assert found[0]["heat_input_W"] == 2e6 > last["heat_input_W"] > 0
    assert found[0]["gas_temperature_K"] < last["gas_temperature_K"] == pytest.approx(1473.15)


def test_burners_cannot_cool(rows):
    found = rows("heating", case=changed(BATCH, "20 °C", "1200 °C") + "setpoint: 500 °C")
    assert set(column(found, "heat_input_W")) == {0}
    assert 773.15 < found[-1]["gas_temperature_K"] < found[-1]["mean_temperature_K"] < 1473


def test_a_cold_lining_stores_what_a_deep_solid_does_and_a_steady_one_nothing(rows):
    # A black gas and a huge coefficient step the hot face to 1300 K.
    case = (
        "gas: {emissivity: 1, temperature: 1300}\n"
        + changed(LINED, "0.6,", "0.6, convection: 1e6,").split("\n", 2)[2]
    )
    cold, hot = (
        rows("heating", case=changed(case, "ambient", f"start: {own}, ambient"))[-1]
        for own in ("cold", "steady")
    )
    deep = 2 * 1000 * math.sqrt(1 * 2000 * 1000 * 4800 / math.pi)
    assert cold["stored_J_kg"] * cold["mass_kg"] / 28 == pytest.approx(deep, rel=0.01)
    assert abs(hot["stored_J_kg"]) < 1e-3 * cold["stored_J_kg"]
    assert hot["wall_loss_J_kg"] > 100 * cold["wall_loss_J_kg"]


def test_zones_gives_the_same_furnaces_heat_balance(rows):
    found, (floor, _) = rows("heating", case=CONTINUOUS), rows("zones", case=CONTINUOUS)
    last = found[-1]
    assert floor["duty_W"] == pytest.approx(last["load_heat_J_kg"] * 6 / 3.6, rel=1e-3)
    assert last["specific_energy_J_kg"] == pytest.approx(2e6 / (6 / 3.6))
    assert last["time_s"] == pytest.approx(12 * 0.08 * 7850 / (6 / 3.6))
    assert [found[0]["position_m"], last["position_m"]] == [6, 0]


def test_a_black_gas_heats_a_moving_load_as_it_does_a_batch(rows):
    def in_black_gas(case):
        return "gas: {absorption_coefficient: 1000, temperature: 1400}\n" + case.split("\n", 2)[2]

    moving = rows("heating", case=in_black_gas(changed(CONTINUOUS, "6 t/h", "15 t/h")))[-1]
    batch = rows("heating", case=in_black_gas(changed(BATCH, "80 min", f"{moving['time_s']} s")))[
        -1
    ]
    assert moving["core_temperature_K"] == pytest.approx(batch["core_temperature_K"], abs=1)


def test_more_throughput_never_gives_a_hotter_discharge(rows):
    case = (
        changed(CONTINUOUS, "t/h", "t/h, interval: 1000 h")
        + FEW_GREY_GASES
        + "sweep: [{load.throughput: [0.3 t/h, 2 t/h, 6 t/h, 7.5 t/h, 7.6 t/h, 9 t/h, 60 t/h]}]"
    )
    discharges = rows("heating", case=case)[1::2]
    for place in ("surface", "core", "mean"):
        assert np.all(np.diff(column(discharges, f"{place}_temperature_K")) < 0)


def test_each_zone_is_fired_for_its_setpoint_or_says_why_not(rows, gasrad):
    case = CONTINUOUS + "setpoint: [1250 °C, 1100 °C, off]"
    first, second, third = rows("zones --rows zones", case=changed(case, "2 MW", "9 MW"))
    assert [first["gas_temperature_K"], second["gas_temperature_K"]] == pytest.approx(
        [1523.15, 1373.15], abs=0.01
    )
    assert third["heat_input_W"] == 0 and first["warnings"] is None
    rate = first["heat_input_W"] + second["heat_input_W"]
    shares = f"firing: [{first['heat_input_W'] / rate}, {second['heat_input_W'] / rate}, 0], tile"
    given = rows(
        "zones --rows zones", case=changed(changed(CONTINUOUS, "2 MW", f"{rate} W"), "tile", shares)
    )
    assert given[1]["gas_temperature_K"] == pytest.approx(1373.15, abs=0.5)
    weak = rows("zones", case=changed(case, "2 MW", "0.8 MW"))[0]
    assert "short of its setpoint" in weak["warnings"] and weak["heat_input_W"] == pytest.approx(
        0.8e6
    )


@pytest.mark.parametrize(
    ("case", "key"),
    [(CONTINUOUS, "load.throughput"), (CONTINUOUS, "firing.rate"), (BATCH, "load.duration")],
)
def test_solve_finds_what_gives_a_discharge_temperature(rows, coarse_methods, case, key):
    case += FEW_GREY_GASES
    found = rows(
        "heating", case=case + f"solve: {{vary: {key}, until: {{mean_temperature_K: 1150 °C}}}}"
    )
    assert found[-1]["mean_temperature_K"] == pytest.approx(1423.15, abs=0.1)


@pytest.mark.parametrize(
    ("until", "cause"),
    [
        ("until: {core: 1250 °C}", "cannot be reached (core 1250 °C): the load tends to 119"),
        ("until: {mean: 10 °C}", "cannot be reached"),
        ("until: {spread: 900 K}", "its spread never rises that far"),
        ("until: {core: 1100 °C}, duration: 10 min", "within its duration; its core is then at"),
    ],
)
def test_a_goal_that_cannot_be_reached_says_so(refusal, until, cause):
    assert cause in refusal(
        "heating", case=changed(BATCH, "duration: 80 min", until) + "setpoint: 1200 °C", code=1
    )


def test_passing_a_materials_range_or_melting_point_is_said(gasrad):
    def told(material, setpoint):
        case = (
            changed(changed(BATCH, "carbon-steel", material), "80 min", "9 h")
            + f"setpoint: {setpoint} °C"
        )
        return gasrad("heating -q", case=case).err

    assert told("carbon-steel", 1280).startswith("note: The load at 127")
    assert told("carbon-steel", 1380).startswith("warning: load: 137")
    assert "above the melting point of carbon-steel" in told("carbon-steel", 1600)


@pytest.mark.parametrize(
    ("command", "case", "cause"),
    [
        ("balance", BATCH, "so run `gasrad heating`"),
        ("heating", changed(BATCH, "surface: floor", "surface: flor"), "did you mean floor?"),
        ("heating", changed(BATCH, "80 min", "3"), "did you mean 3 h"),
        ("heating", changed(BATCH, "plate", "round"), "a round takes diameter"),
        ("heating", changed(BATCH, "80 min", "1 h, throughput: 1 t/h"), "cannot be given with"),
        (
            "heating",
            changed(BATCH, "convection: 15", "insulated: true"),
            "cannot be given with load.surface",
        ),
        ("heating", BATCH + "setpoint: [900 K, 1000 K]", "a batch furnace is one zone"),
        ("heating", BATCH + "setpoint: {0: 900 K, 2: 1000 K}", "give their unit"),
        ("heating", BATCH + "setpoint: {1 h: 900 K, 2 h: 1000 K}", "must start at a time of 0"),
        (
            "heating",
            CONTINUOUS + "setpoint: [900 K, 1000 K]",
            "has 2 entries, but the count of zones is 3",
        ),
        ("heating", CONTINUOUS + "setpoint: {0 h: 900 K, 2 h: 1000 K}", "needs a batch `load`"),
    ],
)
def test_a_load_that_is_unclear_is_refused(refusal, command, case, cause):
    assert cause in refusal(command, case=case)


def test_the_terminal_leads_with_the_answer_and_batch_and_plots_take_it(gasrad, coarse_methods):
    outcome = gasrad("heating --plot curve.svg", case=BATCH)
    assert outcome.out.split("\n\n")[1].startswith("At discharge")
    assert all(
        f">{name}<" in Path("curve.svg").read_text(encoding="utf-8") for name in ("gas", "core")
    )
    swept = gasrad(
        "heating --plot curve.svg", case=BATCH + "sweep: [{load.thickness: [50 mm, 90 mm]}]"
    )
    assert swept.code == 0 and "On the way" not in swept.out
    assert gasrad("batch . --out out").code == 0
    assert "specific_energy_J_kg" in Path("out/summary.csv").read_text()
