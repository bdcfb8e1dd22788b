"""Cases in which features meet, each with a value that was worked out apart from the product."""

import html
import re
from pathlib import Path

import pytest

from tests.support import changed, column

WALLS = "emissivity: 0.6, loss: {u_value: 1 W/m2K, ambient: 25 °C}"
CONTINUOUS = f"""\
fuel: natural-gas
firing: {{rate: 10 MW, excess_air: 10 %}}
geometry: {{shape: box, length: 20 m, width: 4 m, height: 2 m}}
zones: {{count: 4, tile: 2 m}}
load: {{surface: slabs, material: carbon-steel, shape: plate, thickness: 150 mm, heated: top,
  temperature: 20 °C, throughput: 25 t/h}}
surfaces:
  slabs: {{faces: floor, emissivity: 0.8, temperature: 800 °C}}
  roof: {{faces: roof, {WALLS}}}
  walls: {{faces: [front, back, left, right], {WALLS}}}
"""
HEATER = """\
fuel: natural-gas
firing: {rate: 10.5 MW, excess_air: 15 %, casing_loss: 1.5 %}
geometry: {shape: cylinder, diameter: 4.6 m, height: 10.5 m}
method: spectral
zones: {count: 7, tile: 1.2 m, flame_length: 4.5 m}
surfaces:
  coil:
    faces: side
    tubes: {diameter: 168 mm, pitch: 336 mm}
    emissivity: 0.9
    coolant: {temperature: 280 °C, u_value: 900 W/m2K}
    convection: 11 W/m2K
  ends: {faces: [floor, roof], emissivity: 0.6, insulated: true}
"""
SOLVED_HEATER = HEATER + "solve: {vary: firing.rate, until: {duty_W: 7 MW}}\n"
BOX = f"""\
fuel: natural-gas
firing: {{rate: 0.5 MW, excess_air: 10 %}}
geometry: {{shape: box, length: 4 m, width: 3 m, height: 1.8 m}}
method: spectral
surfaces:
  walls: {{faces: [roof, front, back, left, right], {WALLS}}}
  billets: {{faces: floor, emissivity: 0.8}}
"""
BATCH = BOX + (
    "load: {surface: billets, material: carbon-steel, shape: plate, thickness: 200 mm,\n"
    "  heated: top, temperature: 20 °C, duration: 6 h, interval: 1 h}\n"
)
HELD = changed(changed(BOX, "0.5 MW", "3 MW"), "0.8}", "0.8, temperature: 900 °C}")
HELD += "setpoint: 1100 °C\nzones: {tile: 2 m}\n"


def test_a_continuous_furnace_is_solved_with_its_load_moving(rows):
    case = CONTINUOUS + "solve: {vary: firing.rate, until: {duty_W: 5 MW}}"
    discharge = rows("heating", case=case)[-1]
    assert discharge["load_heat_J_kg"] * 25 / 3.6 == pytest.approx(5e6, rel=1e-3)
    assert discharge["firing.rate"] == pytest.approx(8.04e6, rel=0.002)


def test_a_surfaces_result_is_that_surfaces(rows):
    case = CONTINUOUS + "solve: {vary: firing.rate, until: {heat_flux_W_m2: 1.3 kW/m2}, "
    rate = rows("heating", case=case + "surface: roof}")[0]["firing.rate"]
    assert rate == pytest.approx(18.79e6, rel=0.002)


def test_the_sensitivity_of_a_surface_that_heating_does_not_list(rows, coarse_methods, one_core):
    keys = ["model", "firing.rate", "firing.excess_air", "load.temperature"]
    keys += [f"surfaces.{name}.emissivity" for name in ("slabs", "roof", "walls")]
    case = changed(CONTINUOUS, "tile: 2 m", "tile: 4 m") + "model: wsgg-smith\n"
    case += f"uncertainty: {{{', '.join(f'{key}: 0' for key in keys)}}}"
    roof = rows("zones", case=case)[1]
    swings = rows("sensitivity --result heat_flux_W_m2 --surface roof", case=case)
    # U × ΔT, with U = 1 W/m²K.
    assert swings[0]["result"] == pytest.approx(roof["wall_temperature_K"] - 298.15, rel=1e-4)
    assert {row["input"]: row["swing"] for row in swings}["load.throughput"] > 0


def test_the_sheet_and_flue_give_the_air_for_the_rate_that_answers(gasrad, rows, shared_solutions):
    (flue,) = rows("flue", case=SOLVED_HEATER)
    # 790.2 kg/h of fuel, at 14.47 and 15.80 Nm³/kg.
    assert flue["oxidizer_flow_m3_s"] * 3600 == pytest.approx(11430, rel=0.002)
    assert flue["flue_gas_flow_m3_s"] * 3600 == pytest.approx(12490, rel=0.002)
    assert gasrad("report --no-sensitivity --with flue", case=SOLVED_HEATER).code == 0
    page = html.unescape(Path("case.html").read_text(encoding="utf-8"))
    assert re.search(r"\b114\d\d\b", page) and "12.67" not in page


def test_balance_by_name_stays_one_zone_and_says_so(gasrad, rows):
    assert rows("balance", case=SOLVED_HEATER)[0]["firing.rate"] == pytest.approx(
        12.67e6, rel=0.002
    )
    assert "a fuller answer, from `gasrad zones`" in gasrad("balance -q", case=HEATER).err


def test_under_a_setpoint_every_command_has_the_rate_that_holds_it(rows, shared_solutions):
    furnace = rows("run", case=HELD)[0]
    assert furnace["duty_W"] == pytest.approx(0.5068e6, rel=0.01)
    assert rows("flue", case=HELD)[0]["heat_input_W"] == furnace["heat_input_W"] < 1.2e6
    swings = rows("sensitivity", case=changed(HELD, "zones: {tile: 2 m}\n", "") + ONLY_SETPOINT)
    assert (swings[0]["input"], swings[0]["result_column"]) == ("setpoint", "duty_W")


ONLY_SETPOINT = (
    "uncertainty: {model: 0, firing.rate: 0, firing.excess_air: 0, surfaces.walls.emissivity: 0,\n"
    "  surfaces.billets.emissivity: 0, surfaces.billets.temperature: 0,\n"
    "  surfaces.walls.loss.u_value: 0}"
)


def test_a_rich_furnaces_flue_gas_is_that_at_its_exit(rows):
    case = changed(HELD.partition("setpoint")[0], "excess_air: 10 %", "air_ratio: 0.8")
    furnace, flue = rows("balance", case=case)[0], rows("flue", case=case)[0]
    assert flue["x_CO"] == pytest.approx(furnace["x_CO"])
    assert flue["unburnt_loss"] * 3e6 == pytest.approx(furnace["unburnt_loss_W"])


@pytest.mark.parametrize(
    ("case", "warning"),
    [
        (BATCH + "setpoint: {0 h: 20 °C, 2 h: 1250 °C}", "ends 433 K short of its setpoint"),
        (
            changed(BATCH, "20 °C, dur", "900 °C, dur") + "setpoint: {0 h: 900 °C, 1 h: 300 °C}",
            "K above its setpoint, with the burners off",
        ),
        (
            BATCH + "setpoint: {0 h: 1250 °C, 2 h: 1250 °C, 3 h: 500 °C}",
            "on the way the gas is up to",
        ),
        (
            changed(BATCH, "10 %", "10 %, recirculation: {share: 60 %, temperature: 400 °C}")
            + "setpoint: 200 °C",
            "the flue loss is negative",
        ),
        (BATCH + "setpoint: 50 °C", "below its dew point"),
        (
            changed(
                BATCH, BATCH.partition("geometry")[0], "gas: {composition: {}, heat_input: 9 kW}\n"
            )
            + "setpoint: 500 °C",
            "hardly radiates",
        ),
        (
            changed(BATCH, "loss: {u_value: 1 W/m2K, ambient: 25 °C}", "heat_flux: -1 kW/m2"),
            "walls gives 37.2 kW",
        ),
    ],
)
def test_a_batch_warns_of_what_a_steady_furnace_would(gasrad, case, warning):
    outcome = gasrad("heating --strict --units si", case=case)
    assert outcome.code == 3 and warning in outcome.err


def test_a_slow_start_that_catches_up_is_only_a_note(gasrad):
    outcome = gasrad("heating --strict -q", case=BATCH + "setpoint: 700 °C")
    assert outcome.code == 0 and "At the start the gas is up to" in outcome.err


def test_a_trials_warning_is_told_with_its_input(gasrad, rows):
    case = "gas: {temperature: 2390 K, composition: {CO2: 0.1, H2O: 0.1}}\nbeam_length: 1 m\n"
    case += "model: wsgg-smith"
    assert gasrad("emissivity --strict", case=case).code == 0
    told = {row["input"]: row["warnings"] for row in rows("sensitivity", case=case)}
    assert "gas temperature 2410 K is outside its range" in told["gas.temperature"]
    assert told["beam_length"] is None
    assert gasrad("sensitivity --strict", case=case).code == 3


@pytest.mark.parametrize(
    ("command", "case", "notice"),
    [
        ("heating", BATCH + "zones: {count: 3, firing: [50 %, 50 %, 0]}", "zones is not used"),
        (
            "balance",
            changed(HEATER, "15 %,", "15 %, stack_temperature: 171 °C,"),
            "firing.stack_temperature is not used",
        ),
        (
            "wall",
            "method: gray\ngas: {temperature: 1100 K, composition: {CO2: 0.1}}\nbeam_length: 1 m\n"
            "surfaces: {tubes: {emissivity: 0.9, temperature: 600 K}}",
            "method is not used",
        ),
        ("run", changed(HEATER, "method: spectral", "model: leckner"), "zones is not used"),
    ],
)
def test_a_key_with_no_effect_is_named(gasrad, command, case, notice):
    outcome = gasrad(f"{command} -q", case=case)
    assert outcome.code == 0 and notice in outcome.err


def test_the_tube_wall_at_the_peak_flux(rows):
    coil = rows("zones", case=changed(HEATER, " tile: 1.2 m,", ""))[0]
    by_hand = 553.15 + coil["tube_peak_flux_W_m2"] / 900
    assert coil["tube_peak_temperature_K"] == pytest.approx(by_hand)
    assert by_hand == pytest.approx(370 + 273.15, abs=1)


def test_a_long_flames_heat_enters_the_zones_that_it_reaches(rows):
    zones = rows("zones --rows zones", case=HEATER)
    assert column(zones, "heat_input_W") == pytest.approx([3.5e6] * 3 + [0] * 4)


def test_available_heat_credits_the_preheat(rows):
    """The expected values are from Cantera's enthalpies."""
    air, oxygen = rows(
        "flue",
        case="""
fuel: natural-gas
firing: {}
sweep:
  - firing.oxidizer: [21 %, 100 %]
    firing.stack_temperature: [1800 °F, 1900 °F]
    firing.dry_O2: [5 %, 1 %]
    firing.air_temperature: [900 °F, 80 °F]
""",
    )
    assert (air["available_heat"], oxygen["available_heat"]) == pytest.approx(
        (0.676, 0.838), abs=1e-3
    )


def test_available_heat_is_what_a_furnace_takes_down_to_its_exit(rows):
    recirculation = "air_temperature: 600 K, recirculation: {share: 20 %, temperature: 450 K}"
    case = changed(HELD.partition("setpoint")[0], "10 %", f"10 %, {recirculation}")
    furnace = rows("balance", case=case)[0]
    at_exit = changed(case, "10 %", f"10 %, stack_temperature: {furnace['gas_temperature_K']}")
    available = rows("flue", case=at_exit)[0]["available_heat"] * 3e6
    assert available == pytest.approx(furnace["duty_W"] + furnace["wall_loss_W"], rel=1e-6)


def test_run_refuses_rows_where_the_answer_has_none(refusal):
    assert "answered by heating" in refusal("run --rows tiles", case=BATCH)


def test_a_command_that_fails_in_a_batch_leaves_the_others_results(gasrad):
    Path("case.yaml").write_text(HELD.partition("setpoint")[0], encoding="utf-8")
    assert gasrad("batch . --out out").code == 0
    assert gasrad("batch . --out out --command slab").code == 1
    assert Path("out/case.balance.csv").exists()
    assert gasrad("batch . --out other --command slab,balance").code == 1
    assert Path("other/case.balance.csv").exists()


def test_a_log_drives_zones_a_row_at_a_time(rows):
    Path("log.csv").write_text("firing.rate (MW)\n9\nBad\n12\n")
    logged = rows("run --rows zones --states log.csv --keep-going", case=HEATER)
    assert sum(column(logged[:7], "heat_input_W")) == pytest.approx(9e6)
    assert logged[7]["warnings"].startswith("not calculated")
    typed = rows("zones --rows zones", case=changed(HEATER, "10.5 MW", "12 MW"))
    assert column(logged[8:], "duty_W") == column(typed, "duty_W")
