"""What holds for any furnace in three dimensions."""

import copy

import numpy as np
import pytest

from benchmarks import boxes
from gasrad_cli import api
from tests.support import SIGMA

pytestmark = pytest.mark.filterwarnings("ignore::gasrad_cli.api.RangeWarning")
FIRED = {
    "fuel": "natural-gas",
    "firing": {"rate": 4e6, "excess_air": 0.1, "air_temperature": 600, "casing_loss": 0.01},
    "geometry": boxes.box(12, 3, 2),
    "surfaces": {
        "load": {"patch": {"face": "floor", "width": 2}, "emissivity": 0.8, "convection": 15},
        "floor": {"emissivity": 0.6, "insulated": True},
        "roof": {"emissivity": 0.4, "loss": {"u_value": 2, "ambient": 300}, "convection": 10},
        "front": {"emissivity": 0.7, "below_gas": 100, "role": "loss"},
        "back": {"emissivity": 0.7, "coolant": {"u_value": 200, "temperature": 400}},
        "sides": {"faces": ["left", "right"], "emissivity": 0.6, "heat_flux": 1500, "role": "loss"},
        "door": {
            "patch": {"face": "back", "width": 0.5, "height": 0.4},
            "opening": True,
            "temperature": 300,
        },
    },
    "zones": {"firing": [0.5, 0.5, 0], "tile": 0.8},
}
FIRED["surfaces"]["load"]["temperature"] = [1300, 1000, 700]


def uneven_field(tmp_path, temperature):
    random = np.random.default_rng(0)

    def gas(x, y, z):
        amounts = {"x_CO2": 0.4, "x_H2O": 0.4, "x_CO": 0.1, "soot_fv": 1e-7}
        columns = {name: most * random.random(len(x)) ** 3 for name, most in amounts.items()}
        return columns | {"gas_temperature_K": temperature(x, y, z)}

    return {
        "field": boxes.write_field(tmp_path / "field.csv", (3, 2, 2), (5, 4, 3), gas),
        "tile": 0.5,
    }


@pytest.mark.parametrize("model", ["band", "wsgg-bordbar", "wsgg-smith", "normative"])
def test_equal_temperatures_give_no_flux_in_any_field(tmp_path, model):
    case = {
        "geometry": boxes.box(3, 2, 2),
        "surfaces": {
            "floor": {"emissivity": 0.3, "temperature": 1300},
            "rest": {"faces": ["roof", *boxes.SIDES], "emissivity": 0.6, "insulated": True},
        },
        "zones": uneven_field(tmp_path, lambda x, y, z: 1300),
    }
    tiles = api.run("zones", case, model=model, rows="tiles")
    assert np.abs(tiles["heat_flux_W_m2"]).max() < 1e-9 * SIGMA * 1300**4
    assert ("the mean serves throughout" in tiles["warnings"][0]) == model.startswith("wsgg")


def test_a_fields_energy_closes(tmp_path):
    case = {
        "geometry": boxes.box(3, 2, 2),
        "surfaces": {
            "load": {
                "patch": {"face": "floor", "length": 1.1},
                "emissivity": 0.5,
                "temperature": 700,
            },
            "rest": {"faces": "all", "emissivity": 0.6, "insulated": True},
        },
        "zones": uneven_field(tmp_path, lambda x, y, z: 900 + 300 * x),
    }
    (load, rest), cells = (
        api.run("zones", case)["heat_rate_W"],
        api.run("zones", case, rows="cells"),
    )
    assert cells["gas_temperature_K"] == pytest.approx(900 + 300 * cells["x_m"])
    assert -cells["source_W_m3"] @ cells["volume_m3"] == pytest.approx(load, rel=1e-6)
    assert abs(rest) < 1e-6 * load


def test_a_uniform_field_gives_what_one_zone_of_that_gas_gives(tmp_path):
    case = {
        "gas": {"temperature": 1400, "composition": {"CO2": 0.09, "H2O": 0.18}},
        "geometry": boxes.box(3, 2, 2),
        "surfaces": {face: {"emissivity": 0.5, "temperature": 1100} for face in boxes.SIDES}
        | {
            "floor": {"emissivity": 0.8, "temperature": 600},
            "roof": {"emissivity": 0.5, "insulated": True},
        },
    }
    field = boxes.write_field(
        tmp_path / "even.csv", (3, 2, 2), (2, 2, 2), lambda x, y, z: {"soot_fv": 0}
    )
    expected = api.run("zones", case)["heat_flux_W_m2"]
    found = api.run("zones", case | {"zones": {"field": field, "tile": 0.2}})["heat_flux_W_m2"]
    assert found == pytest.approx(expected, abs=0.01 * expected.max())


@pytest.mark.parametrize("model", ["band", "wsgg-nie"])
def test_every_tile_meets_its_condition_and_the_heat_balance_closes(model):
    table, tiles = (
        api.run("zones", FIRED, model=model, rows=rows) for rows in ("surfaces", "tiles")
    )
    total, wall = (
        tiles["heat_flux_W_m2"] + tiles["convective_flux_W_m2"],
        tiles["wall_temperature_K"],
    )
    conditions = {"floor": 0 * wall, "roof": 2 * (wall - 300), "back": 200 * (wall - 400)}
    for name, expected in (conditions | {"sides": 1500 + 0 * wall}).items():
        own = tiles["surface"] == name
        assert total[own] == pytest.approx(expected[own], abs=0.1), name
        assert np.ptp(wall[own]) > 1
    front, load = tiles["surface"] == "front", tiles["surface"] == "load"
    assert wall[front] == pytest.approx(tiles["gas_temperature_K"][front] - 100)
    assert wall[load] == pytest.approx(
        np.take([1300, 1000, 700], (tiles["x_m"][load] // 4).astype(int))
    )
    assert [
        tiles["area_m2"][tiles["surface"] == own].sum() for own in table["surface"]
    ] == pytest.approx(table["area_m2"])
    losses = sum(table[f"{own}_loss_W"][0] for own in ("wall", "opening", "casing", "flue"))
    assert table["duty_W"][0] + losses == pytest.approx(4e6 + table["preheat_W"][0], rel=1e-6)
    assert table["warnings"][0] == "" or model != "band"


def test_a_symmetric_furnace_has_a_symmetric_map():
    tiles = api.run("zones", FIRED, rows="tiles")
    x, y, z = (tiles[name].round(6) for name in ("x_m", "y_m", "z_m"))
    flux, mirrored = (
        tiles["heat_flux_W_m2"][np.lexsort((x, own, z))] for own in (y, (3 - y).round(6))
    )
    assert flux == pytest.approx(mirrored, abs=1e-6 * flux.max())


def test_a_symmetric_cylinder_has_equal_ends():
    case = {
        "gas": {"composition": {"H2O": 0.2}},
        "geometry": {"shape": "cylinder", "diameter": 2, "height": 5},
        "surfaces": {
            face: {"emissivity": 0.7, "temperature": 500} for face in ("floor", "roof", "side")
        },
        "zones": {"temperatures": [900, 1500, 900]},
    }
    floor, roof, _ = api.run("zones", case)["heat_flux_W_m2"]
    assert floor == pytest.approx(roof, rel=1e-6)


@pytest.mark.parametrize("is_round", [False, True])
def test_halving_the_default_tile_hardly_moves_the_duty(is_round):
    case = copy.deepcopy(FIRED)
    del case["zones"]["tile"]
    if is_round:
        case["geometry"] = {"shape": "cylinder", "diameter": 3, "height": 9}
        walls = case["surfaces"]
        case["surfaces"] = {"side": walls["back"], "floor": walls["floor"], "roof": walls["roof"]}
    side = np.sqrt((31.5 * np.pi if is_round else 132) / 850)
    usual = api.run("zones", case, model="wsgg-smith")["duty_W"][0]
    case["zones"]["tile"] = side / 2
    assert api.run("zones", case, model="wsgg-smith")["duty_W"][0] == pytest.approx(
        usual, rel=0.003
    )


def test_zones_may_lie_along_any_axis():
    def duties(along, size, load):
        rest = [face for face in ("floor", "roof", *boxes.SIDES) if face != load]
        case = boxes.long_furnace([0.7, 0.3, 0]) | {"geometry": boxes.box(*size)}
        case["surfaces"] = {
            load: case["surfaces"]["floor"],
            "rest": {"faces": rest, "insulated": True},
        }
        case["zones"] |= {"along": along, "tile": 1}
        return api.run("zones", case, rows="zones")["duty_W"]

    expected = duties("length", (20, 4, 2), "floor")
    assert duties("width", (2, 20, 4), "front") == pytest.approx(expected, rel=1e-5)
    assert duties("height", (4, 2, 20), "right") == pytest.approx(expected, rel=1e-5)


def test_a_flames_heat_is_released_evenly_along_it():
    """With nothing to take heat but at the far end, each zone of the flame adds an equal share."""
    case = boxes.long_furnace([1]) | {"zones": {"count": 4, "flame_length": 10, "tile": 2}}
    case["gas"]["absorption_coefficient"], case["firing"]["dissociation"] = 0, False
    found = api.run("zones", case, rows="zones")["gas_temperature_K"]
    # The check value for this flame is 2126 K. NASA's tables put half its heat at 1287 K.
    assert found == pytest.approx([1287, 2126, 2126, 2126], rel=0.01)


def test_a_gas_with_no_heat_lies_between_its_walls():
    walls = {"floor": 1500, "roof": 500}
    case = {
        "gas": {"heat_input": 0, "absorption_coefficient": 1},
        "geometry": boxes.box(1000, 1000, 1),
        "surfaces": {face: {"emissivity": 1, "temperature": own} for face, own in walls.items()}
        | {"rim": {"faces": boxes.SIDES, "insulated": True}},
        "zones": {"count": 20, "along": "height", "tile": 250},
    }
    # Heaslet and Warming (1965): 0.5532 of the black flux crosses an optical thickness of 1.
    roof = api.run("zones", case)["heat_flux_W_m2"][1]
    assert roof == pytest.approx(0.5532 * SIGMA * (1500**4 - 500**4), rel=0.01)
