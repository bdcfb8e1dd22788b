"""The drawings of a sheet show what the case has, where it has it."""

import math
import re

import numpy as np
import pytest

from gasrad_cli.analyses.sketches import sketches_of
from gasrad_cli.units.labels import Units
from tests.examples import EXAMPLES, case_of, each_example
from tests.support import changed

PATHS = {path.stem: path for path in EXAMPLES}


def drawn(name, *change):
    text = PATHS[name].read_text(encoding="utf-8")
    return sketches_of(case_of(changed(text, *change) if change else text, PATHS[name]), Units())


def points_of(sketch, kind):
    """Each such shape's points, with y upward."""
    return [
        np.array(re.findall(r"(-?[\d.]+),(-?[\d.]+)", shape.path), dtype=float) * (1, -1)
        for shape in sketch.shapes
        if shape.kind == kind
    ]


def size_of(sketch, kind):
    return np.ptp(np.vstack(points_of(sketch, kind)), axis=0)


@each_example
def test_every_example_is_drawn_within_its_frame_with_its_surfaces_named(path):
    case = case_of(path.read_text(encoding="utf-8"), path)
    sketch = sketches_of(case, Units())[0]
    left, top, width, height = map(float, sketch.frame.split())
    kinds = {shape.kind for shape in sketch.shapes}
    points = np.vstack([one for kind in kinds for one in points_of(sketch, kind)]) * (1, -1)
    assert ((points > (left, top)) & (points < (left + width, top + height))).all()
    names = case.surfaces.given.names if case.surfaces.given else ()
    assert set(names) <= {words.text for words in sketch.words}


def test_a_cylinder_stands_or_lies_as_it_was_typed():
    across, up = size_of(drawn("vertical-heater")[0], "far")
    # 10.5 m by 4.6 m, and the ends are seen from a little above.
    assert up / across == pytest.approx(10.5 / 4.6 + 0.3, rel=0.01)
    across, up = size_of(drawn("fire-tube-boiler")[0], "far")
    assert across / up == pytest.approx(4.4 / 1.05 + 0.3, rel=0.01)


def test_each_burner_has_a_flame_from_the_face_that_it_is_in():
    for name, count, start in (("vertical-heater", 4, -1), ("steam-reformer", 96, 1)):
        (sketch,) = drawn(name)
        flames = points_of(sketch, "flame")
        assert len(flames) == count
        # An outline begins at the root.
        assert all(np.sign(flame[0, 1] - flame[:, 1].mean()) == start for flame in flames)


def test_each_copy_of_a_body_is_drawn():
    # 24 billets at 250 mm fit into 6 m, and each shows three faces. A rod shows a side and an end.
    assert len(points_of(drawn("billet-furnace")[0], "solid")) == 24 * 3
    assert len(points_of(drawn("double-fired-heater")[0], "solid")) == 6 * 2


def test_a_kilns_bed_is_as_deep_as_its_fill():
    (sketch,) = drawn("pilot-kiln", "fill: 12 %", "fill: 50 %")
    assert size_of(sketch, "solid")[1] == pytest.approx(size_of(sketch, "far")[1] / 2, rel=0.02)


def test_a_load_moves_against_the_gas_unless_it_is_told_otherwise():
    for name, turns in (("billet-furnace", [1, -1]), ("electric-strip-line", [1])):
        arrows = points_of(drawn(name)[0], "arrow")
        assert [math.copysign(1, end[0] - start[0]) for start, end in arrows] == turns


def test_a_field_is_reddest_at_its_flame():
    (sketch,) = drawn("flame-box")
    cells = [shape for shape in sketch.shapes if shape.kind == "cell"]
    hottest = min(range(len(cells)), key=lambda index: cells[index].colour[3:5])
    # Of 9 × 16 cells: on the axis, and in the second layer, which is centred at 0.375 m.
    assert divmod(hottest, 16) == (4, 1)


def test_recovery_is_drawn_in_the_order_of_the_gas():
    _, train = drawn("crude-heater")
    names = sorted((words.x, words.text) for words in train.words if "name" in words.kind)
    assert [name for _, name in names] == ["shield", "finned", "preheater"]


def test_a_staggered_bank_has_every_other_row_shifted():
    bank = "{shape: tube-bank, diameter: 50 mm, pitch: 100 mm, arrangement: staggered}"
    (sketch,) = drawn("flue-duct", "{shape: duct, diameter: 1.2 m}", bank)
    levels = {round(tube[:, 1].mean()) for tube in points_of(sketch, "solid")}
    assert len(levels) == 3 + 2
