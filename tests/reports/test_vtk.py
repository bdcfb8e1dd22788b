"""`--vtk`, as meshio reads it back."""

from pathlib import Path

import numpy as np
import pytest
import yaml

from tests.examples import needs_compiling, quick_tree
from tests.support import CASES, FURNACE, column

meshio = pytest.importorskip("meshio")

KILN = CASES / "pilot-kiln.yaml"
GAS = "gas: {absorption_coefficient: 0.3}\n"
WALLS = "surfaces:\n  walls: {faces: all, emissivity: 1, temperature: 600 K}\n"
ZONES = "zones: {temperatures: [1500 K, 1000 K], tile: 0.5 m}\n"
BOX = "geometry: {shape: box, length: 2 m, width: 1 m, height: 1.5 m}\n"
BOX_CASE = GAS + BOX + ZONES + WALLS
BURNERS = """\
fuel: natural-gas
firing: {rate: 1 MW, excess_air: 10 %}
model: wsgg-bordbar
zones: {flame_length: 1 m, count: 4, tile: 1 m, start: back, burners: {count: 1, velocity: 40 m/s}}
"""


def written(gasrad, case, name="out.vtu", command="zones"):
    """Each element's corners, and the arrays."""
    outcome = gasrad(f"{command} --quiet --vtk {name}", case=case)
    assert outcome.code == 0, outcome.err
    mesh = meshio.read(name)
    corners = [mesh.points[nodes] for block in mesh.cells for nodes in block.data]
    return corners, {name: np.concatenate(blocks) for name, blocks in mesh.cell_data.items()}


def area(polygon):
    return np.linalg.norm(np.cross(polygon, np.roll(polygon, -1, axis=0)).sum(axis=0)) / 2


def volume(hexahedron):
    """Of a prism, whose first four corners turn anticlockwise about the way to the last four."""
    base = np.cross(hexahedron[2] - hexahedron[0], hexahedron[3] - hexahedron[1]) / 2
    return base @ (hexahedron[4] - hexahedron[0])


@pytest.mark.parametrize(
    ("case", "name"),
    [
        (BOX_CASE, "out.vtu"),
        (BOX_CASE.replace("tile:", "start: roof, tile:"), "out.vtk"),
        (BOX_CASE.replace(BOX, "geometry: {shape: cylinder, diameter: 4, height: 3}\n"), "out.vtu"),
        (BOX_CASE.replace(BOX, "geometry: {shape: duct, diameter: 4, length: 3}\n"), "out.vtu"),
    ],
    ids=["box", "reversed", "cylinder", "duct"],
)
def test_the_file_has_each_tile_and_cell_of_the_rows_in_its_place(gasrad, rows, case, name):
    corners, arrays = written(gasrad, case, name)
    tiles = rows("zones --rows tiles", case=case)
    count = len(tiles)
    assert list(arrays["part"][count - 1 : count + 1]) == [0, 2]
    flux = arrays["heat_flux_W_m2"]
    assert flux[:count] == pytest.approx(column(tiles, "heat_flux_W_m2"))
    assert np.isnan(flux[count:]).all()
    centres = np.transpose([column(tiles, f"{axis}_m") for axis in "xyz"])
    # A curved tile is drawn as its chord.
    assert np.mean(corners[:count], axis=1) == pytest.approx(centres, abs=0.08)
    assert [area(tile) for tile in corners[:count]] == pytest.approx(arrays["area_m2"][:count], 0.1)
    for cell in rows("zones --rows cells", case=case):
        is_of_cell = (arrays["part"] == 2) & (
            arrays["gas_temperature_K"] == cell["gas_temperature_K"]
        )
        shapes = [corners[index] for index in np.flatnonzero(is_of_cell)]
        assert sum(map(volume, shapes)) == pytest.approx(cell["volume_m3"], rel=0.01)
        centre = [cell[f"{axis}_m"] for axis in "xyz"]
        assert np.mean(shapes, axis=(0, 1)) == pytest.approx(centre, abs=1e-6)


def test_a_kilns_shapes_have_its_areas_and_its_volume(gasrad, shared_solutions):
    case = yaml.safe_dump(quick_tree(KILN), sort_keys=False)
    corners, arrays = written(gasrad, case, command="run")
    for surface in set(arrays["surface"][arrays["part"] == 0]):
        tiles = np.flatnonzero(arrays["surface"] == surface)
        drawn = sum(area(corners[tile]) for tile in tiles)
        assert drawn == pytest.approx(arrays["area_m2"][tiles].sum(), rel=0.01)
    cells = np.flatnonzero(arrays["part"] == 2)
    drawn = sum(volume(corners[cell]) for cell in cells)
    assert drawn == pytest.approx(arrays["volume_m3"][cells].sum(), rel=0.01)


def test_a_field_that_is_written_reads_back_the_same(gasrad, rows):
    lines = [f"{x},0.5,{z},{1000 + 100 * x + 400 * z}" for x in (0.5, 1.5) for z in (0.375, 1.125)]
    Path("field.csv").write_text("\n".join(["x_m,y_m,z_m,temperature_K", *lines]))
    case = GAS + BOX + WALLS + "zones: {field: field.csv, tile: 1}"
    written(gasrad, case, command="run")
    again = rows("zones --rows cells", case=case.replace("field.csv", "out.vtu"))
    expected = rows("zones --rows cells", case=case)
    assert column(again, "source_W_m3") == pytest.approx(column(expected, "source_W_m3"))


@needs_compiling
def test_a_bodys_tiles_cover_it(gasrad):
    pytest.importorskip("numba")
    rod = "  bar: {rod: {diameter: 0.2 m, length: 1 m, axis: length, from_floor: 0.5 m}, "
    corners, arrays = written(gasrad, BOX_CASE + rod + "emissivity: 1, temperature: 400 K}\n")
    on_rod = np.flatnonzero(arrays["part"] == 1)
    assert sum(area(corners[tile]) for tile in on_rod) == pytest.approx(0.22 * np.pi, rel=0.02)
    assert set(arrays["surface"][on_rod]) == {2}


@needs_compiling
def test_jets_and_returns_lie_in_their_slices(gasrad, rows, shared_solutions):
    pytest.importorskip("numba")
    case = BURNERS + BOX + WALLS
    corners, arrays = written(gasrad, case)
    zones = rows("zones --rows zones", case=case)
    for part, name in ((2, "return_temperature_K"), (3, "jet_temperature_K")):
        for zone in zones:
            is_alike = np.isclose(arrays["gas_temperature_K"], zone[name], rtol=1e-9)
            shapes = [corners[at] for at in np.flatnonzero(is_alike & (arrays["part"] == part))]
            from_the_back = (zone["start_m"] + zone["end_m"]) / 2
            assert np.mean(shapes, axis=(0, 1)) == pytest.approx([2 - from_the_back, 0.5, 0.75])
            assert min(map(volume, shapes)) > 0


@pytest.mark.parametrize(
    ("line", "case", "message"),
    [
        ("zones --vtk out.csv", BOX_CASE, "must end in .vtu"),
        ("zones --vtk out.vtu", BOX_CASE + "sweep: [zones.tile: [0.5, 1]]", "with no sweep"),
        ("zones --vtk out.vtu --states log.csv", BOX_CASE, "--states gives many"),
        ("run --vtk out.vtu", FURNACE, "this case is answered by balance"),
    ],
    ids=["name", "sweep", "log", "one zone"],
)
def test_what_is_not_one_furnace_in_zones_is_refused(refusal, line, case, message):
    assert message in refusal(line, case=case)
    assert not Path("out.vtu").exists()
