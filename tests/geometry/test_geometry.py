import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.reference import textbook
from gasrad_cli.cases.reader import case_from_document
from gasrad_cli.formats.yaml_document import parse_document
from gasrad_cli.geometry import shapes
from gasrad_cli.geometry.box import Patch, box
from gasrad_cli.geometry.tube_row import interception
from tests.support import SIGMA, check, column, needs_shared

SIZE = st.floats(-2.5, 2.5).map(lambda power: np.array([10**power]))
SHARE = st.floats(0.01, 0.99)


def factor(layout, source, target):
    i, j = layout.faces.index(source), layout.faces.index(target)
    return layout.exchange[0, i, j] / layout.areas[0, i]


def assert_closed_and_reciprocal(layout, closed_form_tolerance=1e-6):
    areas, view = layout.grouped([[face] for face in layout.faces])
    exchange = areas[0, :, None] * view[0]
    assert view.min() >= 0
    assert view[0].sum(axis=1) == pytest.approx(1, abs=1e-9)
    assert exchange == pytest.approx(exchange.T, rel=1e-9)
    # Closing them only mends rounding: the closed forms were right already.
    assert view[0] == pytest.approx(
        layout.exchange[0] / areas[0, :, None], abs=closed_form_tolerance
    )


@given(SIZE, SIZE, SIZE, SHARE)
def test_every_shape_closes_for_any_dimensions(a, b, c, share):
    for layout in (
        shapes.cylinder(a, b),
        shapes.rectangular_duct(a, b, c),
        shapes.parallel_plates(a, b),
        shapes.sphere(a),
    ):
        assert_closed_and_reciprocal(layout, 1e-9)
    assert_closed_and_reciprocal(box(a, b, c), 1e-5)
    assert_closed_and_reciprocal(shapes.annulus(a * share, a, np.clip(b, a / 100, a * 100)), 1e-4)


@given(SIZE, SIZE, SIZE, SHARE, SHARE)
def test_a_box_with_patches_closes(a, b, c, start, end):
    span = np.array([[start * end], [end]])
    patches = {
        "load": Patch("floor", {0: span * a, 1: span * b}),
        "door": Patch("right", {0: span * a, 2: span * c}),
    }
    assert_closed_and_reciprocal(box(a, b, c, patches), 1e-2)


def test_each_box_of_a_long_sweep_has_the_exchange_areas_that_it_has_alone():
    def exchange(length):
        load = Patch("floor", {0: np.outer([0.1, 0.6], length), 1: np.outer([0, 0.2], length)})
        return box(
            length, np.full_like(length, 3), np.full_like(length, 2), {"load": load}
        ).exchange

    lengths = np.linspace(2, 9, 1500)
    swept = exchange(lengths)
    for state in (0, 700, 1499):
        assert swept[state] == pytest.approx(exchange(lengths[[state]])[0], rel=1e-12)


def test_patch_factors_against_direct_integration():
    size = np.array([[4.0], [3.0], [2.0]])
    load, door = (
        {0: np.array([[0.5], [2.5]]), 1: np.array([[1.0], [2.0]])},
        {1: np.array([[0.2], [1.2]]), 2: np.array([[0.5], [1.5]])},
    )
    layout = box(*size, {"load": Patch("floor", load), "door": Patch("back", door)})
    nodes, weights = np.polynomial.legendre.leggauss(12)
    axes = [
        span[0] + (span[1] - span[0]) * (nodes + 1) / 2 for span in (*load.values(), *door.values())
    ]
    x, y, across, z = np.meshgrid(*axes, indexing="ij")
    kernel = z * (4 - x) / (math.pi * ((4 - x) ** 2 + (y - across) ** 2 + z**2) ** 2)
    assert factor(layout, "load", "door") == pytest.approx(
        kernel @ weights @ weights @ weights @ weights / 16, rel=1e-8
    )
    assert layout.areas[0, 0] == pytest.approx(12 - 2)


@needs_shared
def test_textbook_view_factors(rows):
    examples = {example["id"]: example for example in textbook()["view_factors"]}
    tube, rings = (
        shapes.cylinder(*np.ones((2, 1))),
        shapes.annulus(*np.array([[0.1], [0.2], [0.2]])),
    )
    plates = """
    gas: {temperature: 300, emissivity: 0}
    geometry: {shape: box, length: 1, width: 0.5, height: 0.5}
    surfaces:
      floor: {emissivity: 1, temperature: %s}
      roof: {emissivity: 1, temperature: 773}
      sides: {faces: [front, back, left, right], emissivity: 1, temperature: 773}
    """
    heat_rate = rows("balance", case=plates % 1273)[1]["heat_rate_W"]
    found = {
        "holman-8.2": {
            "F12": heat_rate / (0.5 * SIGMA * (1273**4 - 773**4)),
            "heat_rate": heat_rate,
        },
        "holman-8.3": {
            "outer_to_inner": factor(rings, "side", "inner"),
            "outer_to_itself": factor(rings, "side", "side"),
            "end_ring_to_end_ring": factor(rings, "floor", "roof"),
        },
        "incropera-13.2c": {
            "end_to_end": factor(tube, "floor", "roof"),
            "side_to_one_end": factor(tube, "side", "roof"),
        },
    }
    assert found.keys() == examples.keys()
    for name, example in examples.items():
        assert found[name] == pytest.approx(example["published"], rel=example["tolerance"]), name


@pytest.mark.parametrize(
    ("geometry", "hottel"),
    [
        ("sphere, diameter: 2", 0.65 * 2),
        ("duct, diameter: 2", 0.95 * 2),
        ("cylinder, diameter: 2, height: 2", 0.60 * 2),
        ("parallel plates, gap: 2", 1.8 * 2),
        ("box, length: 2, width: 2, height: 2", 0.60 * 2),
        ("duct, width: 0.4, height: 0.4", 0.36),
        ("tube-bank, arrangement: triangular, diameter: 0.1, pitch: 0.2", 3.0 * 0.1),
        ("tube-bank, arrangement: triangular, diameter: 0.1, pitch: 0.3", 3.8 * 0.2),
        ("tube_bank, arrangement: square, diameter: 0.1, pitch: 0.2", 3.5 * 0.1),
    ],
)
def test_beam_lengths(rows, geometry, hottel):
    case = (
        f"gas: {{temperature: 1200, composition: {{CO2: 0.1}}}}\ngeometry: {{shape: {geometry}}}\n"
    )
    assert rows("emissivity", case=case)[0]["beam_length_m"] == pytest.approx(hottel)
    assert rows("emissivity", case=case + "beam_length: 7")[0]["beam_length_m"] == 7


def test_the_rule_is_printed(gasrad):
    case = (
        "gas: {temperature: 1200, composition: {CO2: 0.1}}\ngeometry: {shape: sphere, "
        "diameter: 2}\n"
    )
    assert "beam length 1.30 m (0.65 D, Hottel's sphere)" in gasrad("emissivity", case=case).out
    assert "beam length 7 m (as stated)" in gasrad("emissivity", case=case + "beam_length: 7").out


def test_a_tube_row_before_refractory(rows):
    assert interception(np.array(1.7)) == check("0.935")
    case = """
    gas: {temperature: 1000, emissivity: 1}
    geometry: {shape: sphere, diameter: 1}
    surfaces:
      coil: {tubes: {diameter: 0.1, pitch: 0.17}, emissivity: 1, temperature: 0, convection: 10}
    """
    (row,) = rows("balance", case=case)
    assert row["heat_flux_W_m2"] == pytest.approx(0.935 * SIGMA * 1000**4, rel=1e-3)
    assert row["tube_flux_W_m2"] == pytest.approx(row["heat_flux_W_m2"] * 1.7 / math.pi + 10 * 1000)


BOX = """
gas: {temperature: 1200, emissivity: 0.3}
geometry: {shape: box, length: 4, width: 3, height: 2}
surfaces:
  rest: {faces: all, emissivity: 0.5, temperature: 900}
"""
PATCH = "  %s: {patch: {%s}, emissivity: 0.8, temperature: 600}\n"


def test_a_patch_takes_its_area_from_its_face(rows):
    case = (
        BOX
        + PATCH % ("load", "face: floor, length: 2, width: 1")
        + PATCH % ("door", "face: front, height: 1")
    )
    assert column(rows("balance", case=case + "sweep: [{geometry.height: [2, 3]}]"), "area_m2") == [
        47,
        2,
        3,
        61,
        2,
        3,
    ]


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (BOX.replace("all", "[floor, front, back, left]"), "leave roof, right without a surface"),
        (BOX.replace("all", "[flor]"), "did you mean floor?"),
        (BOX + "  roof: {emissivity: 1, temperature: 900}", "names roof, which rest has already"),
        (BOX.replace("faces: all", "faces: all, area: 3"), "area cannot be given with geometry"),
        (BOX.replace("height: 2", "height: 2, diameter: 1"), "diameter does not apply to this box"),
        (BOX.replace(", height: 2", ""), "geometry.height is missing"),
        (BOX.replace("height: 2", "height: 1e-7"), "times apart"),
        (BOX + PATCH % ("a", "face: floor, length: 5"), "length is 5; it must lie between"),
        (BOX + PATCH % ("a", "face: floor, height: 1"), "height does not apply on the floor"),
        (BOX + PATCH % ("a", "face: floor, length: 2, from_front: 3"), "must end within the floor"),
        (
            BOX + PATCH % ("a", "face: floor, length: 2") + PATCH % ("b", "face: floor, width: 1"),
            "overlaps a",
        ),
    ],
)
def test_impossible_geometry_is_refused(refusal, case, cause):
    assert cause in refusal("balance", case=case)


def view_of(areas, factors):
    surfaces = ", ".join(
        f"{name}: {{area: {area}, emissivity: 1, temperature: 900}}"
        for name, area in zip("abc", areas, strict=False)
    )
    document = parse_document(f"surfaces: {{{surfaces}}}\nview_factors: {factors}", "case")
    return case_from_document(document, "case", {}).enclosure.needed().view


def test_view_factors_are_completed():
    assert view_of([4, 12], "{a: {a: 0}}").factors[0] == pytest.approx(
        np.array([[0, 1], [1 / 3, 2 / 3]])
    )
    assert view_of([4, 12], "{a: {b: 1}}").factors[0] == pytest.approx(
        np.array([[0, 1], [1 / 3, 2 / 3]])
    )
    # Crossed strings for a 3-4-5 triangle: F_ab = (a + b − c)/2a.
    triangle = view_of([3, 4, 5], "{a: {a: 0}, b: {b: 0}, c: {c: 0}}")
    assert triangle.factors[0, 0] == pytest.approx([0, 1 / 3, 2 / 3])


def test_close_factors_are_used_as_typed_and_rougher_ones_adjusted():
    typed = view_of([4, 12], "{a: {a: 0, b: 1}, b: {a: 0.333, b: 0.667}}")
    assert (typed.factors[0, 1, 0], typed.adjusted[0], typed.residual[0]) == (
        pytest.approx(0.333, rel=1e-12),
        False,
        pytest.approx(0.001),
    )
    rough = view_of([4, 12], "{a: {a: 0, b: 1}, b: {a: 0.33, b: 0.66}}")
    assert rough.adjusted[0]
    assert rough.factors[0] == pytest.approx(np.array([[0, 1], [1 / 3, 2 / 3]]), abs=1e-9)
    plates = view_of([1, 1.01], "{a: {a: 0, b: 1}, b: {a: 1, b: 0}}").factors[0]
    assert plates.sum(axis=1) == pytest.approx(1, abs=1e-12)
    assert plates == pytest.approx(np.array([[0, 1], [1 / 1.01, 0.01 / 1.01]]), abs=1e-3)


@pytest.mark.parametrize(("tubes", "plane"), [(1, 0.882), (0.9, 0.821)])
def test_a_grey_tube_row_meets_an_independent_ray_trace(rows, tubes, plane):
    case = (
        "gas: {temperature: 1000, emissivity: 1}\nsurfaces: {coil: {area: 1, tubes: "
        "{diameter: 0.1, pitch: 0.2}, "
    )
    (row,) = rows("balance", case=case + f"emissivity: {tubes}, temperature: 0}}}}")
    assert row["heat_flux_W_m2"] / row["irradiation_W_m2"] == pytest.approx(plane, rel=0.015)


def test_the_limit_on_a_sweep_counts_the_faces_that_there_are(gasrad):
    sweep = "sweep: [{gas.temperature: {from: 900, to: 1000, points: 900000}}]\n"
    case = (
        "gas: {emissivity: 0.3}\ngeometry: {shape: box, length: 3, width: 3, height: 3}\n" + sweep
    )
    walls = "surfaces:\n  walls: {faces: all, emissivity: 1, temperature: 500}\n"
    assert gasrad("check", case=case + walls).code == 0
    door = "  door: {patch: {face: left, length: 1}, opening: true, temperature: 300}"
    assert "is too large for 7 faces" in gasrad("check", case=case + walls + door).err
