"""One case has one answer and one set of warnings, whichever command asks, and uses every key."""

import csv
import html
import itertools
import re
import warnings
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import yaml

from gasrad_cli import api
from gasrad_cli.cases.reader import uncertain_inputs
from gasrad_cli.errors import GasradError
from gasrad_cli.runs.dispatch import calculate, supported_commands
from gasrad_cli.tabulation.variants import Context
from tests.cases.test_every_key import other_value, same_table
from tests.examples import case_of, leaves, with_changed
from tests.generated import HEATING, STRUCTURES, generated_case

# A case's tests go to one process, which then finds its answer only once.
each_case = pytest.mark.parametrize(
    ("heating", "structure"),
    [
        pytest.param(*pair, marks=pytest.mark.xdist_group("-".join(pair)))
        for pair in itertools.product(HEATING, STRUCTURES)
    ],
)
# These mean the same in every table that has them.
OF_THE_FURNACE = ("firing.rate", "heat_input_W", "duty_W", "efficiency", "fuel_flow_kg_s")
OF_EACH_SURFACE = ("gas_temperature_K", "wall_temperature_K", "emissivity", "absorptivity")
ECHOES = ("pressure_Pa", "x_CO2", "x_H2O")


def text_of(heating, structure):
    return yaml.safe_dump(generated_case(heating, structure), sort_keys=False)


def alone(command, text):
    """With nothing remembered from any other command, unless the test shares solutions."""
    return calculate(command, case_of(text, "case.yaml"), Context())


@cache
def answer(heating, structure):
    """It is kept, so every test that asks for it must take `coarse_methods`."""
    return alone("run", text_of(heating, structure))


def read(path):
    with Path(path).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def warned(outcome):
    lines = outcome.err.splitlines()
    return {line.removeprefix("warning: ") for line in lines if line.startswith("warning: ")}


@each_case
def test_run_is_the_fullest_calculation(coarse_methods, shared_solutions, heating, structure):
    expected = {"moving": "heating", "batch": "heating", "zones": "zones", "one zone": "balance"}
    is_held = (heating, structure) == ("setpoint", "one zone")
    assert answer(heating, structure).command == ("zones" if is_held else expected[structure])


@each_case
def test_every_command_shows_the_same_state(heating, structure):
    text = text_of(heating, structure)
    # `heating` and `zones` take different steps, and agree this well only with the usual number.
    run = alone("run", text)
    supported = supported_commands(case_of(text, "case.yaml"))
    steady = () if structure == "batch" else ("wall", "emissivity", "absorption")
    zoned = ("zones",) if structure == "moving" else ()
    reports = [alone(name, text) for name in (*zoned, *steady, "flue") if name in supported]
    for one, other in itertools.combinations([run, *reports], 2):
        commands = {one.command, other.command}
        # In a batch the rate changes with time, and `flue` gives the burners' most.
        whole = ("firing.rate",) if structure == "batch" else OF_THE_FURNACE
        for name in set(whole) & set(one.table) & set(other.table):
            values = (one.table[name][-1], other.table[name][-1])
            assert np.isnan(values).any() or values[0] == pytest.approx(values[1]), (name, commands)
        if not commands & {"heating", "flue", "absorption"}:
            for name in OF_EACH_SURFACE:
                assert one.table[name] == pytest.approx(other.table[name]), (name, commands)
    for report in reports:
        if report.command in ("zones", "wall", "emissivity") or heating in ("fired", "setpoint"):
            is_most = (report.command, heating, structure) == ("flue", "setpoint", "batch")
            assert is_most or set(report.warnings) == set(run.warnings), report.command


@each_case
def test_batch_a_log_the_sheet_and_the_api_give_that_answer(
    gasrad, coarse_methods, shared_solutions, heating, structure
):
    text = text_of(heating, structure)
    run = answer(heating, structure)
    by_name = gasrad(f"{run.command} --units si --csv named.csv", case=text)
    assert warned(by_name) == set(run.in_units(run.units).warnings)

    assert gasrad("batch . --out out").code == 0
    assert Path(f"out/case.{run.command}.csv").read_bytes() == Path("named.csv").read_bytes()
    (summary,) = read("out/summary.csv")
    last = read("named.csv")[-1]
    for name in ("gas_temperature_K", "duty_W", "efficiency", "core_temperature_K"):
        if last.get(name):
            assert float(summary[name]) == pytest.approx(float(last[name])), name
    assert all(line in summary["message"] for line in run.warnings)

    Path("log.csv").write_text("geometry.width (m)\n3\n")
    logged = gasrad("run case.yaml --states log.csv --units si --csv logged.csv")
    assert warned(logged) == warned(by_name)
    for from_log, row in zip(read("logged.csv"), read("named.csv"), strict=True):
        assert from_log.items() >= row.items()

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert same_table(api.run("run", "case.yaml"), run.table)
    assert [str(warning.message) for warning in caught] == list(run.warnings)

    sheet = gasrad("report case.yaml --units si --no-sensitivity")
    assert warned(sheet) == warned(by_name)
    page = html.unescape(Path("case.html").read_text(encoding="utf-8"))
    assert all(line in page for line in warned(by_name))


@each_case
def test_sensitivity_starts_from_that_answer(
    coarse_methods, one_core, shared_solutions, heating, structure
):
    text = text_of(heating, structure)
    run = answer(heating, structure)
    # One input is enough to show it.
    names = [moved.name for moved in uncertain_inputs(case_of(text, "case.yaml"))]
    ranges = dict.fromkeys([*names, "model"], 0) | {"geometry.width": "1 %"}
    report = alone("sensitivity", text + yaml.safe_dump({"uncertainty": ranges}))
    column = report.table["result_column"][0]
    assert report.table["result"][0] == pytest.approx(run.table[column][-1], rel=1e-9)
    assert set(run.warnings) <= set(report.warnings)


@each_case
def test_every_key_moves_the_answer_or_is_named_as_unused(coarse_methods, heating, structure):
    tree = generated_case(heating, structure)
    tree.pop("solve", None)
    before = alone("run", yaml.safe_dump(tree, sort_keys=False))
    named = (re.match(r"(.*) (is|are) not used here", notice) for notice in before.notices)
    unused = {key for match in named if match for key in match[1].split(", ")}
    if "Zones are always spectral, so the method is not used." in before.notices:
        unused.add("method")
    is_obeyed = tree.get("method") == "spectral"
    wrong = []
    for key in leaves(tree):
        words = [str(word + 1) if isinstance(word, int) else word for word in key]
        stems = (".".join(words[:depth]) for depth in range(1, len(key) + 1))
        is_named = bool(unused.intersection(stems))

        def other(old, key=key):
            methods = {"gray": "spectral", "spectral": "gray"}
            return methods[old] if key == ("method",) else other_value(key, old)

        try:
            after = alone("run", with_changed(tree, key, other))
        except GasradError:
            continue
        # An input that is only echoed in its own column has moved no result.
        table = after.table | {name: before.table[name] for name in ECHOES}
        # Burners that hold a setpoint need not reach their most.
        is_limit = heating == "setpoint" and key in {("firing", "rate"), ("gas", "heat_input")}
        if is_limit or (key == ("method",) and is_obeyed):
            continue
        if same_table(before.table, table) != is_named:
            wrong.append(key)
    assert not wrong
