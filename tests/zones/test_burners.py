"""Burners against CFD and a measured reformer; the return flow; and the doubt of mixing."""

import pytest

from benchmarks import burners
from gasrad_cli import api
from tests.examples import at_full_size, quick_tree, text_of
from tests.support import CASES, changed, column, needs_shared

pytestmark = pytest.mark.filterwarnings("ignore::gasrad_cli.api.RangeWarning")

# Furnace C of the CFD in docs/validation.md. It has a duty of 1268 kW and an exit at 1268 K, and
# its flux peaks at 102.5 kW/m², between 3 and 3.5 m.
FURNACE_C = {
    "diameter_m": 1,
    "length_m": 5,
    "heat_input_W": 2.5e6,
    "absorption_1_m": 0.5,
    "wall_temperature_K": 500,
    "velocity_m_s": 38.2,
    "flame_length_m": 3.464,
    "convection_W_m2K": 44.66,
}
FIRED = """\
fuel: methane
firing: {rate: 2 MW, excess_air: 10 %}
gas: {absorption_coefficient: 0.3}
geometry: {shape: box, length: 6, width: 2, height: 2}
surfaces:
  floor: {emissivity: 0.8, temperature: 800 K}
  rest: {faces: [roof, front, back, left, right], emissivity: 0.6, insulated: true}
"""
JET = FIRED + "zones: {tile: 1, flame_length: 4, burners: {count: 1, velocity: 30}}\n"


@pytest.mark.parametrize("is_convection_given", [True, False])
def test_a_jet_agrees_with_cfd(is_convection_given):
    table = api.run("zones", burners.jet_case(FURNACE_C, is_convection_given))
    assert table["duty_W"][0] == pytest.approx(1268e3, rel=0.06)
    assert table["exit_temperature_K"][0] == pytest.approx(1268, abs=50)
    assert table["peak_flux_W_m2"][0] == pytest.approx(102.5e3, rel=0.12)
    assert 2.5 < table["peak_z_m"][0] < 3.5


@needs_shared
@pytest.mark.parametrize("name", "ACDF")
def test_every_jet_furnace_meets_its_targets(name):
    errors = burners.jet_errors(burners.jet_furnaces()[name])
    assert abs(errors.duty) < 6 and abs(errors.exit) < 50
    assert abs(errors.peak) < 12 and errors.tenth < 20


def test_twice_the_zones_move_the_duty_by_under_one_percent():
    case = burners.jet_case(FURNACE_C)
    usual = api.run("zones", case, rows="zones")
    case["zones"]["count"] = 2 * len(usual["zone"])
    finer = api.run("zones", case, rows="zones")
    assert finer["duty_W"].sum() == pytest.approx(usual["duty_W"].sum(), rel=0.01)


@at_full_size
def test_lathams_reformer_leaves_as_hot_as_was_measured(rows, shared_solutions):
    row = rows("zones", CASES / "steam-reformer.yaml")[0]
    assert row["exit_temperature_K"] == pytest.approx(1285, abs=40)


def test_all_heat_is_released_in_a_jet_that_is_hotter_than_its_return(rows, coarse_methods):
    zones = rows("zones --rows zones", case=JET)
    assert sum(column(zones, "released_W")) == pytest.approx(2e6)
    middle = zones[len(zones) // 2]
    assert middle["jet_temperature_K"] > middle["return_temperature_K"] + 100
    assert abs(rows("zones", case=JET)[0]["imbalance_W"]) < 1e-4 * 2e6


def test_a_furnace_fired_from_its_other_end_is_its_mirror_image(rows):
    forward = rows("zones", case=JET)[0]
    backward = rows("zones", case=changed(JET, "tile: 1", "tile: 1, start: back"))[0]
    assert backward["duty_W"] == pytest.approx(forward["duty_W"], rel=0.002)
    assert backward["peak_x_m"] == pytest.approx(6 - forward["peak_x_m"], abs=0.5)


def test_a_great_return_flow_makes_one_well_stirred_zone(rows):
    def duty(zones):
        return rows("zones", case=f"{FIRED}zones: {{tile: 1, {zones}}}")[0]["duty_W"]

    stirred = duty("count: 1")
    assert duty("count: 6, return_flow: 1000") == pytest.approx(stirred, rel=0.002)
    assert 1.01 * stirred < duty("count: 6, return_flow: 1") < 0.99 * duty("count: 6")


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("flame_length: 4", "flame_length: 6", "reaches the far wall"),
        ("count: 1,", "at: [{from_left: 0.1, from_floor: 1}],", "reaches a wall beside it"),
        ("count: 1,", "count: 2, circle: 0.3,", "jets merge"),
        ("flame_length: 4", "flame_length: 1", "the flame's length"),
    ],
)
def test_what_the_jets_model_cannot_follow_is_warned_of(gasrad, coarse_methods, old, new, said):
    outcome = gasrad("zones --strict", case=changed(JET, old, new))
    assert outcome.code == 3 and said in " ".join(outcome.err.split())


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("flame_length: 4, ", "", "zones.flame_length is missing"),
        ("count: 1,", "count: 3, rows: 2,", "do not divide evenly"),
        ("count: 1,", "count: 2, circle: 3,", "on the wall or outside it"),
        ("tile: 1", "return_flow: 1", "zones.return_flow"),
    ],
)
def test_burners_that_cannot_be_are_refused(refusal, old, new, said):
    assert said in refusal("zones", case=changed(JET, old, new))


@pytest.mark.parametrize("zones", ["", "zones: {count: 3, tile: 1}"])
def test_sensitivity_spans_well_stirred_to_plug_flow(rows, zones):
    first = rows("sensitivity", case=FIRED + zones)[0]
    stirred = rows("balance", case=FIRED)[0]["duty_W"]
    plug_flow = rows("zones", case=FIRED + "zones: {count: 10, tile: 1}")[0]["duty_W"]
    assert first["input"] == "mixing"
    assert first["result_low"] == pytest.approx(stirred, rel=0.02)
    assert first["result_high"] == pytest.approx(plug_flow, rel=0.005)


def test_where_mixing_cannot_be_ranked_sensitivity_says_so(gasrad):
    tree = {
        "fuel": "methane",
        "firing": {"rate": "1 MW", "excess_air": "10 %"},
        "geometry": {"shape": "sphere", "diameter": 2},
        "surfaces": {"side": {"emissivity": 0.8, "temperature": 900}},
    }
    outcome = gasrad("sensitivity", case=text_of(tree))
    assert "It is not ranked here" in " ".join((outcome.out + outcome.err).split())


def test_with_burners_sensitivity_carries_their_measured_error(rows):
    ranked = rows("sensitivity", case=text_of(burners.jet_case(FURNACE_C)))
    assert "mixing" not in column(ranked, "input")
    (own,) = [row for row in ranked if row["input"] == "burners"]
    assert own["result_low"] < 1268e3 < own["result_high"]
    assert own["swing"] == pytest.approx(0.1 * own["result"])


def test_a_kiln_is_not_tried_with_a_return_flow_that_it_refuses(gasrad, coarse_methods, one_core):
    case = text_of(quick_tree(CASES / "pilot-kiln.yaml"))
    outcome = gasrad("sensitivity --csv out.csv", case=case)
    said = " ".join((outcome.out + outcome.err).split())
    assert outcome.code == 0 and "with mixing moved" not in said
    assert "a kiln's gas is taken to be in plug flow" in said


def test_mixing_is_ranked_for_the_key_that_is_solved_for(rows):
    case = FIRED + "solve: {vary: firing.rate, until: {duty_W: 1 MW}}\n"
    (mixing,) = [row for row in rows("sensitivity", case=case) if row["input"] == "mixing"]
    plug_flow = rows("zones", case=case + "zones: {count: 10, tile: 1}")[0]["firing.rate"]
    assert mixing["result_high"] == pytest.approx(plug_flow, rel=0.01)
    assert mixing["result_high"] < 0.95 * mixing["result_low"]
