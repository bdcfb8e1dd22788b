"""What users stored with release 1.0 opens in every later one, and gives what it gave.

`released/` holds that release's example cases, templates and coefficient files, which must never
be edited. `results.jsonl` is a snapshot of its results.
"""

import json

import numpy as np
import pytest

from gasrad_cli import api, errors
from tests.support import ROOT

RELEASED = ROOT / "tests" / "released"
RUNS = [json.loads(line) for line in (RELEASED / "results.jsonl").read_text("utf-8").splitlines()]


def upgraded(name, folder):
    """The case, with the steps of docs/upgrading.md that reproduce the release's numbers."""
    text = (RELEASED / name).read_text("utf-8")
    if "tubes: {" not in text:
        return name
    (folder / name).write_text(text.replace("tubes: {d", "tubes: {formula: hottel, d"), "utf-8")
    return folder / name


@pytest.mark.filterwarnings("ignore::gasrad_cli.api.RangeWarning")
@pytest.mark.parametrize("run", RUNS, ids=lambda run: f"{run['command']}-{run['case']}")
def test_a_released_case_gives_its_released_columns_and_results(run, monkeypatch, tmp_path):
    monkeypatch.chdir(RELEASED)
    was_band = run["middle_row"]["model"] == "band"
    flags = run["flags"] | ({"model": "band-1"} if was_band else {})
    table, expected = (
        api.run(run["command"], upgraded(run["case"], tmp_path), **flags),
        run["middle_row"],
    )
    assert len(table["case"]) == run["rows"]
    assert list(table)[: len(expected)] == list(expected)
    row = {name: table[name][run["rows"] // 2] for name in expected}
    found = {name: value if value == value else None for name, value in row.items()}
    found |= {"model": "band"} if was_band else {}
    for name, value in expected.items():
        if isinstance(value, float):
            # What is nil but for rounding, as an insulated wall's heat is, has no digits to keep.
            rounding = 1e-11 * np.nanmax(np.abs(table[name]))
            assert found[name] == pytest.approx(value, rel=1e-6, abs=max(rounding, 1e-7)), name
        else:
            assert found[name] == value, name


def test_every_released_case_is_run():
    assert {run["case"] for run in RUNS} == {path.name for path in RELEASED.glob("*.yaml")}


def test_the_released_names_of_the_api():
    assert set(api.__all__) >= {"absorptivity", "emissivity", "models", "run", "RangeWarning"}
    codes = {"GasradError": 1, "InputError": 2, "NotApplicableError": 2, "CalculationError": 1}
    codes |= {"OutputError": 1, "StrictError": 3}
    assert {name: getattr(errors, name).exit_code for name in codes} == codes
