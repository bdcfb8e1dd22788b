"""The geometry of what is drawn, measured on the page. Expected sizes are the cases' own."""

from itertools import combinations

import numpy as np
import pytest

from tests.examples import quick_text, text_of
from tests.support import CASES

COLD = {"emissivity": 0.8, "temperature": 600}
HOT_FIRST = {"temperatures": [1500, 1200, 900], "tile": 2}


def furnace(geometry, zones=HOT_FIRST, **surfaces):
    return text_of(
        {
            "gas": {"absorption_coefficient": 0.3},
            "geometry": geometry,
            "zones": zones,
            "surfaces": {**surfaces, "walls": {"faces": "all", **COLD}},
        }
    )


def polygons(axes, collection=0):
    """Each as [vertex, x or y], in pixels from the page's lower left corner."""
    paths = axes.collections[collection].get_paths()
    return [axes.transData.transform(path.vertices) for path in paths]


def area(polygon):
    x, y = polygon.T
    return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2


def size(some_polygons):
    return np.ptp(np.vstack(some_polygons), axis=0)


def panel(figure, label):
    (axes,) = (axes for axes in figure.axes if label in (axes.get_xlabel(), axes.get_ylabel()))
    return axes


def is_on_the_page(figure):
    texts = [text for axes in figure.axes for text in axes.texts]
    boxes = [artist.get_window_extent() for artist in texts]
    boxes += [axes.get_tightbbox() for axes in figure.axes]
    return all(figure.bbox.count_contains(box.get_points()) == 2 for box in boxes)


def parts_along(figure, profile, direction):
    """The map's polygons before the profile's start, within its length, and beyond its end."""
    start, end = profile.bbox.get_points()[:, direction]
    parts = ([], [], [])
    for polygon in polygons(figure.axes[0]):
        parts[np.searchsorted([start, end], polygon[:, direction].mean())].append(polygon)
    return parts


@pytest.mark.parametrize(("start", "hot_end"), [("floor", 0), ("roof", 1)])
def test_a_tall_box_stands_up_with_its_hot_end_where_the_gas_starts(drawn, start, hot_end):
    box = {"shape": "box", "length": 3, "width": 2, "height": 9}
    figure = drawn(furnace(box, HOT_FIRST | {"start": start}))
    profile = panel(figure, "height (m)")
    assert profile.get_ylabel() == "height (m)" and profile.get_ylim() == (0, 9)
    metre = profile.bbox.height / 9
    floor, walls, roof = parts_along(figure, profile, direction=1)
    assert size(walls) / metre == pytest.approx([2 * (3 + 2), 9])
    assert size(floor) / metre == pytest.approx([3, 2])
    assert size(roof) / metre == pytest.approx([3, 2])

    map_axes = figure.axes[0]
    brightest = polygons(map_axes)[map_axes.collections[0].get_array().argmax()]
    assert (brightest[:, 1].mean() - profile.bbox.y0) / metre == pytest.approx(9 * hot_end, abs=3)
    temperature, height = profile.patches[0].get_path().vertices.T
    assert height[temperature.argmax()] == pytest.approx(9 * hot_end, abs=3)
    heights = {text.get_text(): text.get_window_extent().y0 for text in map_axes.texts}
    assert heights["floor: walls"] < profile.bbox.y0 < profile.bbox.y1 < heights["roof: walls"]


@pytest.mark.parametrize(("height", "label"), [(5, "height (m)"), (2, "along the length (m)")])
def test_a_box_of_one_zone_stands_up_if_it_is_tall(drawn, height, label):
    box = {"shape": "box", "length": 6, "width": 3, "height": height}
    assert panel(drawn(furnace(box, {"temperatures": [1400], "tile": 3})), label)


@pytest.mark.parametrize(
    ("geometry", "label", "direction", "hole"),
    [
        ({"shape": "cylinder", "height": 9}, "height (m)", 1, 0),
        ({"shape": "cylinder", "length": 9}, "along the axis (m)", 0, 0),
        ({"shape": "annulus", "height": 9, "inner_diameter": 1}, "height (m)", 1, 1),
    ],
)
def test_a_round_end_is_round_and_to_scale(drawn, geometry, label, direction, hole):
    figure = drawn(furnace(geometry | {"diameter": 3}))
    profile = panel(figure, label)
    metre = profile.bbox.size[direction] / 9
    first_end, walls, last_end = parts_along(figure, profile, direction)
    assert sum(map(area, walls)) / metre**2 == pytest.approx(np.pi * (3 + hole) * 9)
    for end in (first_end, last_end):
        points = np.vstack(end) / metre
        radii = np.hypot(*(points - (points.max(axis=0) + points.min(axis=0)) / 2).T)
        assert [radii.min(), radii.max()] == pytest.approx([hole / 2, 1.5], abs=1e-6)
        assert sum(map(area, end)) / metre**2 == pytest.approx(np.pi / 4 * (9 - hole**2), rel=0.005)


def test_a_slender_furnace_is_widened_and_says_so_and_its_ends_stay_round(drawn):
    figure = drawn(furnace({"shape": "cylinder", "diameter": 1, "height": 45}))
    profile = panel(figure, "height (m)")
    floor, _, _ = parts_along(figure, profile, direction=1)
    assert "3 times too wide" in figure.axes[0].get_title()
    assert size(floor) / (profile.bbox.height / 45) == pytest.approx([3, 3])


def test_a_kilns_end_is_a_disc_with_its_bed_at_the_bottom(drawn):
    """Barr's kiln is 5.5 m long, 0.411 m across and 12 % full."""
    figure = drawn(quick_text(CASES / "pilot-kiln.yaml"))
    profile = panel(figure, "along the axis (m)")
    metre = profile.bbox.width / 5.5
    front, _, back = parts_along(figure, profile, direction=0)
    for (above_bed,), bed in zip((front, back), polygons(figure.axes[0], 1), strict=True):
        assert size([above_bed, bed]) / metre == pytest.approx([0.411, 0.411], rel=0.005)
        assert area(bed) / (area(bed) + area(above_bed)) == pytest.approx(0.12, rel=0.005)
        assert bed[:, 1].max() == pytest.approx(above_bed[:, 1].min())


@pytest.mark.parametrize(
    ("width", "height", "along"), [(0.2, 12, "height"), (10, 0.2, "length")], ids=["thin", "low"]
)
def test_names_cover_neither_each_other_nor_the_edge_of_the_page(drawn, width, height, along):
    box = {"shape": "box", "length": 10, "width": width, "height": height}
    door = {"patch": {"face": "left", "length": 1, "height": 0.2, "from_front": 0}, **COLD}
    long_name = {"the charging door, with its water-cooled frame and lintel": door}
    figure = drawn(furnace(box, HOT_FIRST | {"along": along, "tile": 5}, **long_name))
    names = [text.get_window_extent() for text in figure.axes[0].texts]
    assert len(names) == 7
    assert not any(one.overlaps(other) for one, other in combinations(names, 2))
    assert is_on_the_page(figure)


def jet_furnace(long_side):
    """A cylinder of 2 m by 6 m, with a burner on its axis."""
    burner = {"count": 1, "velocity": 30}
    return text_of(
        {
            "fuel": "natural-gas",
            "firing": {"rate": "3 MW", "excess_air": 0.15},
            "gas": {"absorption_coefficient": 0.3},
            "geometry": {"shape": "cylinder", "diameter": 2, long_side: 6},
            "zones": {"count": 5, "tile": 3, "flame_length": 4, "burners": burner},
            "surfaces": {"walls": {"faces": "all", **COLD}},
        }
    )


@pytest.mark.parametrize(("long_side", "direction"), [("height", 1), ("length", 0)])
def test_a_burners_section_is_to_scale_and_in_line_with_its_flux(drawn, long_side, direction):
    figure = drawn(jet_furnace(long_side))
    section = figure.axes[0]
    profile = panel(figure, "net radiation (kW/m²)")
    gas = polygons(section)
    assert size(gas)[direction] / size(gas)[1 - direction] == pytest.approx(6 / 2)
    middles = profile.transData.transform(profile.lines[0].get_xydata())[:, direction]
    slices = (middles - np.vstack(gas)[:, direction].min()) / size(gas)[direction]
    assert slices == pytest.approx([0.1, 0.3, 0.5, 0.7, 0.9])
    assert is_on_the_page(figure)


@pytest.mark.parametrize("long_side", ["height", "length"])
def test_check_draws_a_cylinder_standing_or_lying_with_its_flame_inside(drawn, long_side):
    figure = drawn(jet_furnace(long_side), "check")
    (axes,) = figure.axes
    floor, roof, *_ = (axes.transData.transform(line.get_xydata()) for line in axes.lines)
    across, up = roof.mean(axis=0) - floor.mean(axis=0)
    assert across == pytest.approx(0) if long_side == "height" else across > 3 * abs(up)
    # Seen from any side, a circle is as wide as its diameter in one direction.
    metre = np.linalg.norm(floor[:, None] - floor, axis=-1).max() / 2
    assert 4 < np.hypot(across, up) / metre < 6
    burner, _, tip, *_ = polygons(axes)[-1]
    assert tip - burner == pytest.approx(4 / 6 * np.array([across, up]), abs=1e-6)
    assert f"{long_side} 6 m" in [text.get_text() for text in axes.texts]
    assert is_on_the_page(figure)
