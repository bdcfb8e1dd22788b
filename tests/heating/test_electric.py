"""Electric elements and radiant tubes, against closed forms and the conservation of energy."""

import numpy as np
import pytest
from pytest import approx

from tests.support import SIGMA, changed, column

PLATES = """\
surfaces:
  stock: {area: 2 m2, emissivity: 0.8, temperature: 900 K}
  elements: {area: 2 m2, emissivity: 0.85, power: 60 kW}
view_factors:
  stock: {stock: 0, elements: 1}
"""
# Between two parallel grey plates.
EXCHANGE = 1 / (1 / 0.8 + 1 / 0.85 - 1)
METAL = "{density: 8000, specific_heat: 500, conductivity: 4000}"
LOAD = f"load: {{surface: stock, material: {METAL}, shape: plate, heated: top, temperature: 300 K"
# It holds 80 kJ/K.
BATCH = changed(PLATES, ", temperature: 900 K", "")
BATCH += f"{LOAD}, thickness: 10 mm, until: {{mean: 1100 K}}}}\n"
BOX = """\
geometry: {shape: box, length: 6 m, width: 1 m, height: 1 m}
zones: {count: 3, tile: 1 m}
surfaces:
  stock: {faces: floor, emissivity: 0.8, temperature: 900 K}
  elements: {faces: roof, emissivity: 0.85, power: 180 kW}
  walls: {faces: [front, back, left, right], emissivity: 0.6, loss: {u_value: 2, ambient: 300 K}}
"""
BURNERS = "fuel: methane\nfiring: {rate: 300 kW, excess_air: 10 %}\nmodel: wsgg-smith\n"


def plate_temperature(flux):
    return (900**4 + flux / (SIGMA * EXCHANGE)) ** 0.25


@pytest.mark.parametrize("gas", ["", "gas: {composition: {H2: 5 %}}\nbeam_length: 1 m\n"])
def test_elements_run_as_hot_as_their_power_needs(rows, gas):
    stock, elements = rows("balance --strict", case=gas + PLATES)
    assert elements["element_temperature_K"] == approx(plate_temperature(30e3), rel=1e-6)
    assert (elements["power_W"], elements["element_loading_W_m2"]) == approx((60e3, 30e3))
    assert (stock["role"], elements["role"], stock["power_W"]) == ("load", "source", None)
    assert (stock["heat_input_W"], stock["duty_W"], stock["efficiency"]) == approx((60e3, 60e3, 1))
    assert stock["gas_temperature_K"] == approx((900 + plate_temperature(30e3)) / 2)


def test_radiant_tubes_count_their_fuel_and_lose_heat_behind_them(rows):
    tubes = "power: 100 kW, efficiency: 60 %, loss: {u_value: 5, ambient: 300 K}"
    _, row = rows("balance", case=changed(PLATES, "power: 60 kW", tubes))
    loss = 2 * 5 * (row["element_temperature_K"] - 300)
    assert row["element_temperature_K"] == approx(plate_temperature((60e3 - loss) / 2))
    assert (row["flue_loss_W"], row["wall_loss_W"]) == approx((40e3, loss))
    assert row["efficiency"] == approx((60e3 - loss) / 100e3)
    assert row["imbalance_W"] == approx(0, abs=1e-3)


def test_a_row_of_tubes_has_its_loading_on_the_tubes(rows):
    row = "power: 60 kW, tubes: {diameter: 0.1 m, pitch: 0.2 m}"
    _, tubes = rows("balance", case=changed(PLATES, "power: 60 kW", row))
    assert tubes["element_loading_W_m2"] == approx(30e3 / (np.pi * 0.1 / 0.2))


def test_one_zone_holds_a_setpoint_within_its_power(rows):
    case = PLATES + "sweep: {setpoint: [800 K, 1000 K, 1500 K]}\n"
    off, held, short = rows("run", case=case)[1::2]
    assert held["power_W"] == approx(2 * EXCHANGE * SIGMA * (1000**4 - 900**4), rel=1e-6)
    assert (off["power_W"], off["element_temperature_K"]) == approx((0, 900))
    assert (short["power_W"], held["warnings"]) == (approx(60e3), None)
    assert "short of its setpoint, with the power at its most" in short["warnings"]


def test_a_batch_with_no_losses_takes_its_heat_over_its_power(rows):
    last = rows("heating --strict", case=BATCH)[-1]
    assert last["time_s"] == approx(80e3 * 800 / 60e3, rel=1e-4)
    assert (last["specific_energy_J_kg"], last["efficiency"]) == approx((500 * 800, 1), rel=1e-4)


def test_a_batch_runs_at_full_power_until_its_elements_reach_the_setpoint(rows):
    def radiant_time(load):
        """The integral of C dT/(σ ε A (T_s⁴ − T⁴)), for a setpoint of 1200 K."""
        scale = 80e3 / (2 * SIGMA * EXCHANGE * 2 * 1200**3)
        return scale * (np.arctanh(load / 1200) + np.arctan(load / 1200))

    turn = (1200**4 - 30e3 / (SIGMA * EXCHANGE)) ** 0.25
    expected = 80e3 * (turn - 300) / 60e3 + radiant_time(1180) - radiant_time(turn)
    case = changed(BATCH, "1100 K", "1180 K") + "setpoint: 1200 K\n"
    first, *_, last = rows("heating --strict", case=case)
    assert last["time_s"] == approx(expected, rel=0.003)
    assert (first["power_W"], last["element_temperature_K"]) == approx((60e3, 1200))
    assert last["power_W"] == approx(2 * SIGMA * EXCHANGE * (1200**4 - 1180**4), rel=0.005)


def test_a_large_power_and_no_losses_still_have_an_answer(rows):
    case = changed(BOX, ", temperature: 900 K", "") + "setpoint: 964 K\n"
    case = changed(case, "loss: {u_value: 2, ambient: 300 K}", "insulated: true")
    case += f"{LOAD}, thickness: 10 mm, until: {{core: 800 K}}}}\nsweep:\n"
    case += "  surfaces.elements.power: [0.1 MW, 1 MW, 10 MW]\n"
    efficiency = [row["efficiency"] for row in rows("heating", case=case) if row["time_s"]]
    assert efficiency == approx(np.ones(len(efficiency)), rel=1e-4)


def test_a_goal_above_the_setpoint_is_refused(refusal):
    assert "cannot be reached" in refusal("heating", case=BATCH + "setpoint: 1000 K\n", code=1)


def test_a_potters_kiln_follows_its_ramp_and_its_lining_stores_heat(rows):
    case = """\
setpoint: {0 h: 20 °C, 6 h: 1020 °C}
geometry: {shape: cylinder, diameter: 0.45 m, height: 0.46 m}
load: {surface: ware, material: fireclay, shape: plate, thickness: 30 mm, heated: top,
       temperature: 20 °C, duration: 8 h, interval: 2 h}
surfaces:
  ware: {faces: floor, emissivity: 0.8}
  walls:
    faces: [side, roof]
    emissivity: 0.8
    power: 3.8 kW
    lining:
      layers: [{thickness: 63 mm, conductivity: 0.15, density: 500, specific_heat: 1000}]
      ambient: 20 °C
"""
    steps = rows("heating", case=case)
    ramp = 293.15 + np.array([0, 1, 2, 3, 3]) * 1000 / 3
    assert column(steps, "element_temperature_K") == approx(ramp, abs=0.1)
    last = steps[-1]
    assert last["core_temperature_K"] == approx(1293.15, abs=1)
    assert last["stored_J_kg"] > last["load_heat_J_kg"]
    assert abs(last["imbalance_J_kg"]) < 1e-4 * last["specific_energy_J_kg"]


def test_each_zone_takes_its_own_power(rows):
    case = changed(BOX, "180 kW", "[90 kW, 0 W, 30 kW]")
    zones = rows("zones --rows zones --strict", case=case)
    assert column(zones, "heat_input_W") == approx([90e3, 0, 30e3])
    assert column(zones, "element_loading_W_m2") == [approx(45e3), None, approx(15e3)]
    assert sum(zone["duty_W"] + zone["loss_W"] for zone in zones) == approx(120e3, rel=1e-6)


def test_zones_hold_the_mean_of_several_surfaces_or_say_why_not(rows):
    case = changed(BOX, "emissivity: 0.6,", "emissivity: 0.6, power: 70 kW, efficiency: 70 %,")
    case += "setpoint: [1000 K, 1500 K, 'off']\n"
    held, short, off = rows("zones --rows zones", case=changed(case, "1000 K", "1080 K"))
    assert held["element_temperature_K"] == approx(1080, abs=1e-3)
    # Four of the walls' 14 m² lie in the second zone.
    assert (short["power_W"], short["element_heat_W"]) == approx((60e3 + 20e3, 60e3 + 14e3))
    assert off["power_W"] == 0
    assert "zone 2 reaches only" in held["warnings"] and "zone 1" not in held["warnings"]


def test_a_strip_between_held_walls_heats_as_a_thin_plate_does(rows):
    """dT/dx = ε σ (T_w⁴ − T⁴) w/(m c), under black walls in many short zones."""
    case = f"""\
geometry: {{shape: duct, length: 20 m, width: 10 m, height: 0.2 m}}
zones: {{count: 20, tile: 2 m}}
setpoint: 1200 K
{LOAD}, thickness: 1 mm, throughput: 10 kg/s}}
surfaces:
  stock: {{faces: floor, emissivity: 0.3}}
  walls: {{faces: [roof, left, right], emissivity: 1, power: 20 MW}}
"""
    last = rows("heating --strict", case=case)[-1]
    strip = np.array([300, last["mean_temperature_K"]]) / 1200
    length = 500 / (2 * 0.3 * SIGMA * 1200**3) * np.diff(np.arctanh(strip) + np.arctan(strip))
    assert length[0] == approx(20, rel=0.005)
    assert last["efficiency"] == approx(1, rel=1e-3)


@pytest.mark.parametrize("command", ["balance", "zones"])
def test_burners_stay_at_their_rate_while_the_elements_hold_the_setpoint(rows, command):
    _, row, _ = rows(
        command, case=BURNERS + changed(BOX, "180 kW", "600 kW") + "setpoint: 1250 K\n"
    )
    assert row["element_temperature_K"] == approx(1250, abs=1e-3)
    assert 0 < row["power_W"] < 600e3
    assert row["heat_input_W"] == approx(300e3 + row["power_W"])
    assert row["efficiency"] == approx(row["duty_W"] / row["heat_input_W"])
    assert row["imbalance_W"] == approx(0, abs=1)


@pytest.mark.parametrize(
    ("gas", "setpoint"), [(BURNERS, 1100), ("gas: {emissivity: 0.2, temperature: 600 K}\n", 850)]
)
def test_a_batch_with_a_gas_that_heats_or_cools_closes_its_balance(rows, gas, setpoint):
    case = gas + changed(BOX, ", temperature: 900 K", "")
    case += f"setpoint: {setpoint} K\n{LOAD}, thickness: 30 mm, duration: 10 min}}\n"
    last = rows("heating", case=case)[-1]
    assert last["element_temperature_K"] == approx(setpoint, abs=0.01)
    assert last["flue_loss_J_kg"] > 0
    assert abs(last["imbalance_J_kg"]) < 1e-4 * last["specific_energy_J_kg"]


@pytest.mark.parametrize("command", ["balance", "zones"])
def test_a_coil_warms_by_the_power_over_its_flow(rows, command):
    coil = (
        "tubes: {diameter: 0.1 m, pitch: 0.2 m, thickness: 5 mm, conductivity: 30}, "
        "coolant: {flow: 2 kg/s, inlet: 500 K, specific_heat: 2 kJ/kgK, film: 1000}"
    )
    case = changed(BOX, "temperature: 900 K", coil)
    case = changed(case, "loss: {u_value: 2, ambient: 300 K}", "insulated: true")
    assert rows(command, case=case)[0]["coolant_outlet_K"] == approx(500 + 180 / 4, abs=0.01)


def test_every_command_has_the_same_furnace_and_the_same_warning(rows):
    case = BOX + "setpoint: 1300 K\n"
    case += f"{LOAD}, thickness: 10 mm, throughput: 0.5 kg/s}}\n"
    zones = rows("zones", case=case)
    wall = rows("wall", case=case)
    last = rows("heating", case=case)[-1]
    assert column(wall, "wall_temperature_K") == approx(column(zones, "wall_temperature_K"))
    for name in ("heat_input_W", "efficiency"):
        assert last[name] == approx(zones[0][name], rel=1e-4)
    assert "short of its setpoint" in last["warnings"]
    assert last["warnings"] == zones[0]["warnings"] == wall[0]["warnings"]


def test_rods_give_their_power_from_their_own_area(rows):
    rods = "rod: {diameter: 0.1 m, axis: width}, repeat: {count: 3, pitch: 2 m, along: length}"
    case = changed(changed(BOX, "faces: roof", rods), "[front,", "[roof, front,")
    _, row, _ = rows("zones", case=changed(case, "180 kW", "30 kW"))
    assert row["element_loading_W_m2"] == approx(30e3 / (3 * np.pi * 0.1), rel=1e-3)
    assert row["duty_W"] + row["wall_loss_W"] == approx(30e3, rel=1e-5)


@pytest.mark.parametrize(
    ("case", "warning"),
    [
        (
            "gas: {emissivity: 0, temperature: 900 K}\n"
            + changed(BOX, "power: 180 kW", "heat_flux: -30 kW/m2"),
            "give it that `power`",
        ),
        (
            "gas: {composition: {}, heat_input: 90 kW}\nsetpoint: 1200 K\n"
            + changed(BOX, "power: 180 kW", "insulated: true, convection: 5"),
            "give a surface its `power`",
        ),
        (changed(BOX, "180 kW", "18 MW"), "more than elements stand"),
        (changed(BOX, "180 kW", "6 MW, efficiency: 0.5"), "more than radiant tubes stand"),
        (changed(BOX, "180 kW", "1800"), "a power is a bare number"),
        ("gas: {emissivity: 0.3, temperature: 1400 K}\n" + BOX, "at its given temperature, gives"),
        (
            changed(BOX, "180 kW", "[90 kW, 0 W, 90 kW]") + "setpoint: 950 K\n",
            "zone 2 has a setpoint, but no power",
        ),
    ],
)
def test_a_doubtful_furnace_warns(gasrad, case, warning):
    outcome = gasrad("zones --strict", case=case)
    assert outcome.code == 3 and warning in " ".join(outcome.err.split())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("180 kW", "180", "did you mean 180 kW?"),
        ("180 kW", "-180 kW", "must be between 0 and"),
        ("180 kW", "180 kW, efficiency: 65", "did you mean 65 %?"),
        ("180 kW", "180 kW, temperature: 900 K", "cannot be given with surfaces.elements.power"),
        ("180 kW", "180 kW, role: load", "does not apply to a powered surface"),
        ("180 kW", "[90 kW, 90 kW]", "has 2 entries, but the count of zones is 3"),
        ("900 K", "900 K, efficiency: 0.6", "is of radiant tubes"),
    ],
)
def test_a_slip_is_refused_by_name(refusal, old, new, message):
    assert message in refusal("zones", case=changed(BOX, old, new))


def test_a_moving_loads_power_is_solved_for_as_the_whole_furnaces(rows):
    case = f"""\
geometry: {{shape: duct, length: 20 m, width: 10 m, height: 0.2 m}}
zones: {{count: 4, tile: 5 m}}
setpoint: 1200 K
{LOAD}, thickness: 1 mm, throughput: 10 kg/s}}
surfaces:
  stock: {{faces: floor, emissivity: 0.3}}
  walls: {{faces: [roof, left, right], emissivity: 1, power: 20 MW}}
solve: {{vary: load.throughput, until: {{power_W: 3 MW}}}}
"""
    last = rows("heating", case=case)[-1]
    # Nothing is lost, so all the power heats the load, whose specific heat is 500 J/kgK.
    assert last["load.throughput"] * 500 * (last["mean_temperature_K"] - 300) == approx(3e6, 2e-3)
    assert last["power_W"] < 1e6
