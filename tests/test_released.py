"""What users stored with a release opens in every later one, and gives what it gave.

`released/` holds release 1.0's example cases, templates and coefficient files, and `released/1.1/`
that release's. They must never be edited. Each `results.jsonl` is a snapshot of its results.
"""

import json
import re

import numpy as np
import pytest
import yaml

from gasrad_cli import api, errors
from tests.examples import text_of
from tests.support import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::gasrad_cli.api.RangeWarning")
RELEASE_1_0 = ROOT / "tests" / "released"
RELEASE_1_1 = RELEASE_1_0 / "1.1"
# The compiled sweep of a field is in single precision; docs/performance.md has the figure.
FIELD_TOLERANCE = 1e-4


def runs_of(release):
    lines = (release / "results.jsonl").read_text("utf-8").splitlines()
    return [json.loads(line) for line in lines]


def each_run(release):
    def name(run):
        return "-".join([run["command"], run["case"], *map(str, run["flags"].values())])

    return pytest.mark.parametrize("run", runs_of(release), ids=name)


def assert_as_released(table, run, tolerance=1e-6):
    expected = run["middle_row"]
    assert len(table["case"]) == run["rows"]
    assert list(table)[: len(expected)] == list(expected)
    # Zones are settled to 1e-10 of their hottest σT⁴, which is several times any net flux.
    noise = 1e-9 if run["command"] == "zones" else 1e-11
    for name, value in expected.items():
        cell = table[name][run["rows"] // 2]
        if value is None:
            assert np.isnan(cell), name
        elif isinstance(value, float):
            # What is nil but for rounding, as an insulated wall's heat is, has no digits to keep.
            rounding = noise * np.nanmax(np.abs(table[name]))
            assert cell == pytest.approx(value, rel=tolerance, abs=max(rounding, 1e-7)), name
        else:
            assert cell == value, name


def upgraded_from_1_0(name, folder):
    """The case, with the steps of docs/upgrading.md that reproduce the release's numbers."""
    text = (RELEASE_1_0 / name).read_text("utf-8")
    if "tubes: {" not in text:
        return name
    (folder / name).write_text(text.replace("tubes: {d", "tubes: {formula: hottel, d"), "utf-8")
    return folder / name


@each_run(RELEASE_1_0)
def test_a_case_of_1_0_gives_its_released_columns_and_results(run, monkeypatch, tmp_path):
    monkeypatch.chdir(RELEASE_1_0)
    was_band = run["middle_row"]["model"] == "band"
    flags = run["flags"] | ({"model": "band-1"} if was_band else {})
    table = api.run(run["command"], upgraded_from_1_0(run["case"], tmp_path), **flags)
    if was_band:
        table["model"] = np.where(table["model"] == "band-1", "band", table["model"])
    assert_as_released(table, run)


def upgraded_from_1_1(run, folder):
    """Likewise. A furnace's own answer needs no step."""
    tree = yaml.safe_load((RELEASE_1_1 / run["case"]).read_text("utf-8"))
    if run["command"] in ("emissivity", "wall", "absorption") and "zones" in tree:
        del tree["zones"]
        balance = api.run("balance", run["case"])
        for name, mean in zip(balance["surface"], balance["wall_temperature_K"], strict=True):
            if isinstance(tree["surfaces"][name].get("temperature"), list):
                tree["surfaces"][name]["temperature"] = float(mean)
    elif run["command"] == "flue" and isinstance(tree.get("setpoint"), list):
        del tree["setpoint"]
    else:
        return run["case"]
    (folder / run["case"]).write_text(text_of(tree), "utf-8")
    return folder / run["case"]


@each_run(RELEASE_1_1)
def test_a_case_of_1_1_gives_its_released_columns_and_results(run, monkeypatch, tmp_path):
    monkeypatch.chdir(RELEASE_1_1)
    table = api.run(run["command"], upgraded_from_1_1(run, tmp_path), **run["flags"])
    if run["command"] == "sensitivity":
        table = {name: column[table["input"] != "mixing"] for name, column in table.items()}
    is_field = run["case"] == "flame-box.yaml"
    assert_as_released(table, run, FIELD_TOLERANCE if is_field else 1e-6)


@pytest.mark.parametrize("release", [RELEASE_1_0, RELEASE_1_1], ids=["1.0", "1.1"])
def test_every_released_case_is_run(release):
    cases = {run["case"] for run in runs_of(release)}
    assert cases == {path.name for path in release.glob("*.yaml")}


def test_the_coefficient_file_of_version_2_is_run():
    assert json.loads((RELEASE_1_1 / "band.json").read_text("utf-8"))["version"] == 2
    assert {"model": "band.json"} in [run["flags"] for run in runs_of(RELEASE_1_1)]


def test_every_flag_of_1_1_is_still_taken(gasrad, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    released = json.loads((RELEASE_1_1 / "flags.json").read_text("utf-8"))
    for command, flags in released.items():
        outcome = gasrad(f"{command} --help")
        assert outcome.code == 0, command
        assert set(flags) <= set(re.findall(r"--[\w-]+", outcome.out)), command


def test_the_released_names_of_the_api():
    assert set(api.__all__) >= {"absorptivity", "emissivity", "models", "run", "RangeWarning"}
    codes = {"GasradError": 1, "InputError": 2, "NotApplicableError": 2, "CalculationError": 1}
    codes |= {"OutputError": 1, "StrictError": 3}
    assert {name: getattr(errors, name).exit_code for name in codes} == codes
