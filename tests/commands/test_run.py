"""`gasrad run` gives what the command that it names gives, alone and with the other features."""

import csv
import re
import shutil
from pathlib import Path

import pytest
import yaml
from python_calamine import CalamineWorkbook

from gasrad_cli.reports.files import workbook
from tests.examples import quick_tree
from tests.support import CASES, FURNACE


def coarse_copy(example):
    """The example in the working folder, beside its tables, with few tiles."""
    case = yaml.safe_load(example.read_text(encoding="utf-8"))
    if "burners" in case.get("zones", {}):
        case = quick_tree(example)
    if "zones" in case:
        case["zones"]["tile"] = "12 m"
    for table in CASES.glob("*.csv"):
        shutil.copy(table, ".")
    Path(example.name).write_text(yaml.safe_dump(case, sort_keys=False))
    return example.name


@pytest.mark.parametrize("example", sorted(CASES.glob("*.yaml")), ids=lambda path: path.stem)
def test_every_example_runs_as_the_command_that_is_named(gasrad, coarse_methods, example):
    case = coarse_copy(example)
    answer = gasrad("run --csv -", case)
    notice = re.search(r"note: This is `gasrad (\w+)`.*\n", answer.err)
    assert answer.code == 0 and notice, answer.err
    by_name = gasrad(f"{notice[1]} --csv -", case)
    assert answer.out == by_name.out
    assert answer.err.replace(notice[0], "") == by_name.err


def test_a_batch_of_runs_has_the_headlines_of_a_load(gasrad):
    Path("in").mkdir()
    shutil.copy(CASES / "batch-forge.yaml", "in")
    assert gasrad("batch in --command run --out out").code == 0
    summary = next(csv.DictReader(Path("out/summary.csv").read_text().splitlines()))
    *_, discharge = csv.DictReader(Path("out/batch-forge.run.csv").read_text().splitlines())
    for name in ("time_s", "core_temperature_K", "specific_energy_J_kg"):
        assert summary[name] == discharge[name]


def test_states_need_a_case_since_a_log_cannot_choose_its_models(refusal):
    Path("in.csv").write_text("model,gas_temperature_K,beam_length_m,x_CO2\nleckner,1000,1,0.1\n")
    assert "needs a case file; give one, or use `gasrad emissivity`" in refusal(
        "run --states in.csv"
    )


def test_a_sheet_of_several_calculations_is_not_named_after_the_first(gasrad):
    gasrad("run --xlsx out.xlsx", CASES / "flue-duct.yaml", CASES / "hot-core-slab.yaml")
    assert CalamineWorkbook.from_path("out.xlsx").sheet_names == ["run"]


def test_rows_that_a_sheet_cannot_hold_go_on_to_the_next(gasrad, monkeypatch):
    monkeypatch.setattr(workbook, "_ROWS_ON_A_SHEET", 4)
    gasrad("run --xlsx out.xlsx", case=FURNACE + "sweep: [{beam_length: [1, 2, 3]}]")
    book = CalamineWorkbook.from_path("out.xlsx")
    lengths = {}
    for name in book.sheet_names:
        titles, *rows = book.get_sheet_by_name(name).to_python()
        lengths[name] = [row[titles.index("beam_length (m)")] for row in rows]
    # Each point has a row for each of two surfaces.
    assert lengths == {"balance": [1, 1, 2, 2], "balance 2": [3, 3]}
