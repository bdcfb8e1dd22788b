"""A box that is folded at its mirror planes, against the same box solved whole."""

import pytest

from benchmarks import boxes
from gasrad_cli import api
from gasrad_cli.zones import mesh
from gasrad_cli.zones.transport import folded

pytestmark = pytest.mark.filterwarnings("ignore::gasrad_cli.api.RangeWarning")
WALL = {"emissivity": 0.5, "insulated": True}
LOAD = {"emissivity": 0.8, "temperature": [1100, 900, 600]}
FLAT = boxes.box(6, 3, 2)
CENTRED = {"face": "floor", "width": 2}


def furnace(geometry, load, walls, tile):
    return {
        "gas": {"absorption_coefficient": 0.3},
        "geometry": geometry,
        "surfaces": {"load": LOAD | load, "walls": WALL | {"faces": walls}},
        "zones": {"temperatures": [1700, 1400, 1200], "tile": tile},
    }


# Each has the number of times that it folds. The tiles across are odd or even in number.
FURNACES = {
    "a centred load": (furnace(FLAT, {"patch": CENTRED}, "all", 0.5), 1),
    "tiles on the mirror": (furnace(FLAT, {"patch": CENTRED}, "all", 0.7), 1),
    "a load off centre": (furnace(FLAT, {"patch": CENTRED | {"from_left": 0.2}}, "all", 0.7), 0),
    "a load on one side": (
        furnace(FLAT, {"faces": "left"}, ["right", "floor", "roof", "front", "back"], 0.7),
        1,
    ),
    "upright": (furnace(boxes.box(2, 3, 6), {"faces": boxes.SIDES}, ["floor", "roof"], 0.7), 2),
    "a duct": (
        furnace(
            FLAT | {"shape": "duct"}, {"faces": ["floor", "roof"]}, ["left", "right"], tile=0.7
        ),
        2,
    ),
}


@pytest.mark.parametrize(("case", "folds"), FURNACES.values(), ids=FURNACES)
def test_every_tile_is_as_in_the_whole_box(case, folds, monkeypatch):
    folded_again = folded._folded_again
    made = []

    def counted(*arguments):
        made.append(folded_again(*arguments))
        return made[-1]

    def tiles():
        mesh.make_mesh.cache_clear()
        table = api.run("zones", case, rows="tiles")
        mesh.make_mesh.cache_clear()
        return table

    monkeypatch.setattr(folded, "_folded_again", counted)
    halved = tiles()
    assert len(made) == folds
    monkeypatch.setattr(folded, "_images", lambda *arguments: None)
    whole = tiles()
    assert len(made) == folds
    for name in ("irradiation_W_m2", "wall_temperature_K"):
        assert halved[name] == pytest.approx(whole[name], rel=1e-6)
