"""The rotary kiln, against closed forms, independent integrals and Barr's measurements."""

import math
from functools import cache

import numpy as np
import pytest
import yaml
from scipy.integrate import solve_ivp

from benchmarks import kiln as barr
from benchmarks.reference import rms
from gasrad_cli import api
from gasrad_cli.arrays import floats
from gasrad_cli.errors import InputError
from gasrad_cli.geometry.kiln import KilnSection
from gasrad_cli.walls.kiln_transfer import KilnGas, kiln_convection
from tests.examples import copy_of
from tests.support import CASES, SIGMA, needs_shared

pytestmark = pytest.mark.filterwarnings("ignore::gasrad_cli.api.RangeWarning")

# A bed that takes a quarter of the wall, in a kiln of 2 m.
FILL = (math.pi / 2 - 1) / (2 * math.pi)
WIDTH = math.sqrt(2)
COVERED = math.pi / 2
# Its grains are so fine that only penetration resists: 2 √(k ρ c/(π t)), for t = 5 s at 3 rpm.
CONTACT = 2 * math.sqrt(0.3 * 1500 * 1000 / (math.pi * 5))


def plain_kiln(wall, gas=None, bed=None, ends=None, length=10, **load):
    material = {"density": 1500, "specific_heat": 1000, "conductivity": 0.3}
    return {
        "gas": gas or {"temperature": 1200, "absorption_coefficient": 0},
        "geometry": {
            "shape": "kiln",
            "diameter": 2,
            "length": length,
            "fill": FILL,
            "rotation": "3 rpm",
        },
        "load": {
            "surface": "bed",
            "shape": "bed",
            "particle_diameter": "1 um",
            "material": material | load.pop("material", {}),
            "temperature": 300,
            "throughput": "5 kg/s",
        }
        | load,
        "surfaces": {
            "bed": bed or {"emissivity": 1, "convection": 0},
            "side": {"emissivity": 1, "convection": 0} | wall,
            "ends": {"faces": "front, back", "emissivity": 1} | (ends or {"temperature": 1200}),
        },
    }


def integrated(heat_per_metre, length=10):
    """The bed's temperature at discharge, by scipy."""
    way = solve_ivp(lambda x, t: [heat_per_metre(t[0]) / 5000], (0, length), [300], rtol=1e-8)
    return way.y[0, -1]


@pytest.mark.parametrize("direction", ["with-gas", "against-gas"])
def test_a_bed_in_an_even_black_kiln(direction):
    bed = {"emissivity": 0.8, "convection": 30}
    table = api.run("heating", plain_kiln({"temperature": 1200}, bed=bed, direction=direction))

    def heat(bed):
        through_surface = 0.8 * SIGMA * (1200**4 - bed**4) + 30 * (1200 - bed)
        return WIDTH * through_surface + COVERED * CONTACT * (1200 - bed)

    assert table["mean_temperature_K"][-1] == pytest.approx(integrated(heat), abs=0.5)
    mass = 1500 * FILL * math.pi * 10
    assert [table["mass_kg"][-1], table["time_s"][-1]] == pytest.approx([mass, mass / 5])
    assert table["position_m"][-1] == (10 if direction == "with-gas" else 0)


def test_the_turning_wall_carries_heat_to_the_bed_and_loses_it_all_round():
    # By convection alone, the wall is the weighted mean of the gas, the bed and the air.
    wall = {"emissivity": 0, "convection": 100, "loss": {"u_value": 10, "ambient": 300}}
    case = plain_kiln(wall, bed={"emissivity": 0, "convection": 50})
    table = api.run("heating", case)
    weights = [100 * 3 * COVERED, CONTACT * COVERED, 10 * 4 * COVERED]

    def wall_temperature(bed):
        return np.average([1200, bed, 300], weights=weights)

    def heat(bed):
        return WIDTH * 50 * (1200 - bed) + COVERED * CONTACT * (wall_temperature(bed) - bed)

    assert table["mean_temperature_K"][-1] == pytest.approx(integrated(heat), abs=0.5)
    middle = table["mean_temperature_K"][5]
    assert table["wall_temperature_K"][5] == pytest.approx(wall_temperature(middle), abs=0.5)


@pytest.mark.parametrize(("wall", "feed"), [(1200, 300), (400, 1300)])
def test_a_bed_waits_at_its_change_of_state(wall, feed):
    changes = {"changes": [{"at": 800, "heat": "500 kJ/kg"}]}
    bed = {"emissivity": 0, "convection": 1e-9}
    case = plain_kiln({"temperature": wall}, bed=bed, material=changes, temperature=feed, length=15)
    table = api.run("heating", case)
    per_metre = COVERED * CONTACT
    to_change = 5000 / per_metre * math.log((wall - feed) / (wall - 800))
    passed = (15 - to_change) * per_metre * abs(wall - 800) / (5 * 500e3)
    assert table["mean_temperature_K"][-1] == pytest.approx(800, abs=0.02)
    assert table["changed"][-1] == pytest.approx(passed if wall > feed else 1 - passed, abs=0.003)


def test_a_calcined_bed_stays_so_as_it_cools():
    changes = {"changes": [{"at": 800, "heat": "200 kJ/kg"}]}
    bed = {"emissivity": 0, "convection": 1e-9}
    case = plain_kiln({"temperature": [400, 1200]}, bed=bed, material=changes, length=40)
    table = api.run("heating", case | {"zones": {"count": 2}})
    # In each half the bed nears the wall's temperature, but in the first it waits at its change.
    units = 20 * COVERED * CONTACT / 5000
    hottest = 1200 - 900 * math.exp(-(units - 200 / 400))
    leaving = 400 + (hottest - 400) * math.exp(-units)
    assert table["mean_temperature_K"][-1] == pytest.approx(leaving, abs=0.5)
    assert table["load_heat_J_kg"][-1] == pytest.approx(1000 * (leaving - 300) + 200e3, rel=0.002)
    assert table["changed"][-1] == pytest.approx(1)


def test_what_the_gas_sends_to_the_bed_of_a_long_kiln():
    gas = {"temperature": 1200, "absorption_coefficient": 0.5}
    cold = {"temperature": "10 K"}
    case = plain_kiln(cold, gas, ends=cold, length=40, throughput="1000 kg/s")
    tiles = api.run("zones", case, rows="tiles")
    in_the_middle = (tiles["face"] == "bed") & (np.abs(tiles["x_m"] - 20) < 5)
    # The mean over the bed's width and over all directions, for an endless kiln.
    share = (np.arange(60) + 0.5) / 60
    y, across, along = np.meshgrid(WIDTH * (share - 0.5), *[np.pi * (share - 0.5)] * 2)
    outward = y * np.sin(across) - WIDTH / 2 * np.cos(across)
    chord = np.sqrt(outward**2 + 0.5 - y**2) - outward
    weights = np.cos(across) * np.cos(along) ** 2
    emissivity = np.average(1 - np.exp(-0.5 * chord / np.cos(along)), weights=weights)
    irradiation = tiles["irradiation_W_m2"][in_the_middle].mean()
    assert irradiation == pytest.approx(emissivity * SIGMA * 1200**4, rel=0.005)


def test_a_thin_gas_emits_by_the_volume_above_the_bed():
    gas = {"temperature": 1200, "absorption_coefficient": 1e-4}
    cold = {"temperature": "10 K"}
    case = plain_kiln(cold, gas, ends=cold, length=3, temperature="10 K")
    tiles = api.run("zones", case, rows="tiles")
    emitted = 4e-4 * (1 - FILL) * math.pi * 3 * SIGMA * 1200**4
    assert tiles["irradiation_W_m2"] @ tiles["area_m2"] == pytest.approx(emitted, rel=0.005)


def convection_at(diameter, mass_flow):
    air = KilnGas(floats(mass_flow), *map(floats, (0.35, 1.2e-4, 0.067, 0.72)))
    return kiln_convection(KilnSection.filled(diameter, FILL), 20 * diameter, 0.15, air)


def test_convection_by_hand_at_both_sizes():
    # D_e = 0.9326 D. At 0.4 m: G = 0.4376 kg/(m² s), Re = 3887 and Re_ω = 173.9.
    small = convection_at(0.4, 0.05)
    assert [small.bed, small.wall] == pytest.approx([26.66, 7.10], rel=0.003)
    # At 3 m: G = 5601 kg/(m² h) and Re = 103,600.
    large = convection_at(3, 10)
    assert [large.bed, large.wall] == pytest.approx([84.3, 6.71], rel=0.003)


def test_convection_rises_with_the_flow_and_never_jumps():
    convection = convection_at(0.4, np.geomspace(0.02, 2, 2000))
    assert convection.full_size_share[[0, -1]].tolist() == [0, 1]
    growth = np.diff(np.log([convection.bed, convection.wall]))
    assert growth.min() > 0
    assert growth.max() < 0.003


@cache
def _example():
    return yaml.safe_load((CASES / "pilot-kiln.yaml").read_text(encoding="utf-8"))


def pilot(**sections):
    case = copy_of(_example()) | {"model": "wsgg-smith", "zones": {"count": 12}}
    for name, keys in sections.items():
        case[name] = case.get(name, {}) | keys if isinstance(keys, dict) else keys
    return case


def test_every_command_has_one_state_and_its_heat_is_conserved():
    heating = api.run("heating", pilot())
    zones = api.run("zones", pilot())
    throughput = 62 / 3600
    assert zones["duty_W"][0] == pytest.approx(heating["load_heat_J_kg"][-1] * throughput)
    assert zones["exit_temperature_K"][0] == pytest.approx(heating["gas_temperature_K"][0])
    assert abs(heating["imbalance_J_kg"][-1]) < 1e-5 * heating["specific_energy_J_kg"][-1]
    assert zones["contact_flux_W_m2"] @ zones["area_m2"] == pytest.approx(0, abs=1e-6)
    assert api.run("run", pilot())["mean_temperature_K"][-1] == heating["mean_temperature_K"][-1]
    # The whole shell, 0.609 m across, gives the loss.
    excess = zones["casing_temperature_K"][1] - 298.15
    assert zones["wall_loss_W"][0] == pytest.approx(16.8 * math.pi * 0.609 * 5.5 * excess, rel=1e-3)


def test_a_survey_of_the_shell_counts_the_wall_under_the_bed():
    case = pilot()
    case["surfaces"]["wall"]["lining"] = {"casing_temperature": 350, "ambient": 300, "outside": 10}
    zones = api.run("zones", case)
    loss = 10 * 50 * math.pi * 0.411 * 5.5
    assert [zones["wall_loss_W"][0], zones["surveyed_loss_W"][1]] == pytest.approx([loss, loss])


def test_a_few_of_barrs_readings():
    # His run T4, at 1.44, 3.2 and 4.48 m from the feed end. The allowance is the bed's target.
    table = api.run("heating", pilot(zones={"count": 25}))
    bed = np.interp([1.44, 3.2, 4.48], 5.5 - table["position_m"], table["mean_temperature_K"])
    assert bed == pytest.approx([741, 870, 962], abs=35)


def test_an_air_heater_behind_a_kiln_warms_its_bed():
    recovery = {"recuperator": {"air_heater": {"effectiveness": 0.3}}}
    heated = api.run("heating", pilot(recovery=recovery))
    air = float(heated["burner_air_temperature_K"][-1])
    assert air > 400
    same = api.run("heating", pilot(firing={"air_temperature": air}))
    assert heated["mean_temperature_K"] == pytest.approx(same["mean_temperature_K"], abs=0.2)


@needs_shared
def test_barrs_runs():
    errors = [barr.errors(name) for name in barr.runs()]
    for what, target in barr.TARGETS.items():
        assert rms(np.hstack([run[what] for run in errors])) < target


@pytest.mark.parametrize(
    ("sections", "message"),
    [
        (
            {"geometry": {"diameter": 3}, "firing": {"fuel_flow": "1500 Nm3/h"}},
            "gives way to Gorog",
        ),
        ({"geometry": {"fill": "30 %"}}, "fill 30 % is outside"),
        ({"geometry": {"rotation": "40 rpm"}}, "no longer rolls"),
        ({"zones": {"count": 3}}, "only 3 zones"),
        ({"load": {"material": "carbon-steel"}}, "grains in bulk"),
    ],
)
def test_what_is_doubtful_is_said(coarse_methods, sections, message):
    assert message in api.run("heating", pilot(**sections))["warnings"][0]


@pytest.mark.parametrize(
    ("command", "sections", "message"),
    [
        ("balance", {}, "is kiln, which is no one well-stirred zone"),
        ("heating", {"geometry": {"rotation": 1.5}}, "did you mean 1.5 rpm"),
        ("heating", {"geometry": {"fill": 12}}, "did you mean 12 %"),
        ("heating", {"load": {"particle_diameter": 2.5}}, "did you mean 2.5 mm"),
        ("heating", {"load": {"particle_diameter": "50 mm"}}, "3 grains deep"),
        ("heating", {"load": {"heated": "top"}}, "does not apply to a bed"),
        ("heating", {"load": {"surface": "ends"}}, "load.surface"),
        ("heating", {"setpoint": 1000}, "setpoint does not apply to a kiln"),
        ("heating", {"zones": {"return_flow": 1}}, "return_flow does not apply to a kiln"),
    ],
)
def test_what_a_kiln_cannot_be_is_refused(command, sections, message):
    with pytest.raises(InputError, match=message):
        api.run(command, pilot(**sections))
