"""A case is remade with other values as if its file had them."""

import shutil

import numpy as np
import pytest
import yaml

from gasrad_cli import api
from gasrad_cli.cases.reader import read_case, remake
from gasrad_cli.errors import InputError
from gasrad_cli.runs.dispatch import calculate
from gasrad_cli.tabulation.variants import Context
from tests.support import CASES, FURNACE, changed

HEIGHT = ("geometry", "height")


def test_a_remade_case_equals_the_edited_file(tmp_path):
    path = CASES / "glass-furnace.yaml"
    case = read_case(path)
    edited = tmp_path / "edited.yaml"
    edited.write_text(changed(path.read_text("utf-8"), "height: 2.2 m", "height: 3 m"), "utf-8")
    remade = remake(case, {HEIGHT: np.array([3.0, 2.2, 3.0])}, points=np.array([1, 1, 0]))
    duty = calculate("balance", remade, Context()).table["duty_W"][::2]
    taller, original = (api.run("balance", own)["duty_W"][::2] for own in (edited, path))
    assert duty == pytest.approx([taller[1], original[1], taller[0]], rel=1e-7)
    assert case.length == pytest.approx([3.6 * 12 * 7 * 2.2 / (2 * 84 + 2 * 19 * 2.2)] * 2)


def test_a_remade_case_is_checked_and_cannot_be_changed():
    case = read_case(CASES / "walking-beam-zone.yaml")
    with pytest.raises(InputError, match="the patch must end within the left"):
        remake(case, {HEIGHT: np.array([0.6])})
    with pytest.raises(AttributeError):
        case.name = "other"


def test_remaking_reads_no_file_again(tmp_path):
    folder = shutil.copytree(CASES, tmp_path / "cases")
    case = read_case(folder / "hot-core-slab.yaml")
    shutil.rmtree(folder)
    remade = remake(case, {("gas", "pressure"): np.array([2e5])})
    assert remade.slabs.needed().slabs[0].layers.pressure[0] == 2e5


@pytest.mark.filterwarnings("ignore::gasrad_cli.api.RangeWarning")
def test_overlap_takes_its_own_default_model_however_it_is_run(gasrad, rows):
    from_file = rows("overlap --overlap product", case=FURNACE)[0]
    from_dict = api.run("overlap", yaml.safe_load(FURNACE), overlap="product")
    assert (from_file["model"], from_dict["model"][0]) == ("leckner", "leckner")
    assert gasrad("batch . --out out --command balance,overlap").code == 0


@pytest.mark.parametrize(
    "arguments", [{"soot": [1e-7, 5e-4]}, {"wall_temperature": [0, 20]}, {"pressure": [1e5, 2]}]
)
def test_the_api_checks_every_element(arguments):
    with pytest.raises(InputError, match="did you mean"):
        api.absorptivity(1200, 1, **{"wall_temperature": 900, "h2o": 0.1} | arguments)
