"""The example cases and templates: they run, no key of theirs is ignored, and no mutation of them
crashes.
"""

import copy
import csv
import json
import re
import shutil
from pathlib import Path

import jsonschema
import numpy as np
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from gasrad_cli import api
from gasrad_cli.analyses.furnace.rows.probes import probe_columns
from gasrad_cli.cases.reader import read_case
from gasrad_cli.cases.reading import schema
from gasrad_cli.cases.reading.json_schema import json_schema_text
from gasrad_cli.cases.reading.kinds import Section
from gasrad_cli.errors import GasradError
from gasrad_cli.runs.dispatch import calculate, columns_of, supported_commands, usual_commands
from gasrad_cli.tabulation.columns import COMMON
from gasrad_cli.tabulation.variants import Context
from gasrad_cli.units.number import Number
from gasrad_cli.units.quantities import QUANTITIES
from gasrad_cli.units.reading import UnitError
from tests.examples import (
    EXAMPLES,
    at_full_size,
    case_of,
    each_example,
    is_slow,
    leaves,
    quick_text,
    quick_tree,
    text_of,
    with_changed,
)
from tests.support import CASES, ROOT


def results(text, path):
    case = case_of(text, path)
    context = Context().with_memo()
    return [calculate(command, case, context).table for command in commands_of(case, text)]


def commands_of(case, text):
    return [*usual_commands(case), *["sensitivity"] * ("\nuncertainty:" in text)]


@at_full_size
@each_example
def test_every_command_fits_80_columns_and_declares_its_results(gasrad, shared_solutions, path):
    assert path.read_text(encoding="utf-8").startswith("# ")
    case = read_case(path)
    for command in supported_commands(case):
        # An example of one zone can be run in tiles too, and coarse ones show that.
        if command == "zones" and command not in usual_commands(case):
            outcome = gasrad("zones --csv out.csv", case=text_of(quick_tree(path, zones={})))
        else:
            outcome = gasrad(f"{command} --csv out.csv", path)
        assert outcome.code == 0, outcome.err
        assert max(map(len, outcome.out.splitlines())) <= 80
        assert not re.search(r"\S…|\bnan\b", outcome.out)
        with Path("out.csv").open(encoding="utf-8") as file:
            names = {name for name in next(csv.reader(file)) if "." not in name}
        assert names <= {*COMMON, *columns_of(command), *probe_columns(case)}


# The quick examples are drawn twelve times as often as the slow ones.
_OFTEN = [
    path for path in EXAMPLES if path.stem == "slab" or not (is_slow(path) or path.stem == "gas")
]
SMALL = 12 * _OFTEN + [
    path
    for path in EXAMPLES
    if path.stem in ("zones", "heating", "continuous", "pulverised-coal-furnace", "coated-roof")
]
ODD_VALUES = st.sampled_from(
    [
        None,
        [],
        {},
        [1, 2],
        {"a": 1},
        True,
        False,
        0,
        -1,
        1,
        1e-300,
        1e300,
        1e9,
        0.5,
        5000,
        "all",
        "",
        "0 K",
        "1e-12",
        "floor",
    ]
)


def assert_a_result_or_a_clean_error(text, path):
    try:
        tables = results(text, path)
    except GasradError as error:
        assert error.args
        assert all(line.startswith(str(path.parent)) and "\n" not in line for line in error.args)
    else:
        assert not any(
            np.isinf(values).any()
            for table in tables
            for values in table.values()
            if values.dtype != object
        )


@pytest.mark.usefixtures("coarse_methods")
@settings(max_examples=600)
@given(path=st.sampled_from(SMALL), data=st.data())
def test_mutated_values_never_crash(path, data):
    tree = quick_tree(path)
    key = data.draw(st.sampled_from(leaves(tree)))
    key, value = (
        key[: len(key) - data.draw(st.sampled_from([0, 0, 0, 1, 2]))] or key,
        data.draw(ODD_VALUES | st.text(max_size=6)),
    )
    assert_a_result_or_a_clean_error(
        with_changed(tree, key, lambda old: copy.deepcopy(value)), path
    )


@pytest.mark.usefixtures("coarse_methods")
@settings(max_examples=600)
@given(path=st.sampled_from(SMALL), data=st.data())
def test_mutated_text_never_crashes(path, data):
    text = re.sub(r" *#.*", "", quick_text(path))
    lines = text.splitlines(True)
    other = data.draw(
        st.sampled_from(
            data.draw(st.sampled_from(SMALL)).read_text(encoding="utf-8").splitlines(True)
        )
    )
    lines[data.draw(st.integers(0, len(lines) - 1))] = data.draw(st.sampled_from(["", other]))
    start = data.draw(st.integers(0, len(text)))
    typo = (
        text[:start]
        + data.draw(st.text("{}[],:&*!-'\"\t\n .e09%", max_size=2))
        + text[start + data.draw(st.integers(0, 3)) :]
    )
    assert_a_result_or_a_clean_error(data.draw(st.sampled_from(["".join(lines), typo])), path)


def numbers_in(kind):
    if isinstance(kind, Section):
        return [number for item in kind.keys.values() for number in numbers_in(item)]
    return (
        [kind]
        if isinstance(kind, Number)
        else numbers_in(kind.item)
        if hasattr(kind, "item")
        else []
    )


@settings(max_examples=1000)
@given(
    kind=st.sampled_from(numbers_in(schema.CASE)),
    number=st.text("0123456789.,eE+-/ '", max_size=9),
    unit=st.sampled_from([unit for quantity in QUANTITIES for unit in quantity.units])
    | st.text(max_size=4),
)
def test_any_quantity_is_read_within_its_limits_or_refused(kind, number, unit):
    try:
        value, _, is_other = kind.read(number + unit)
    except UnitError as error:
        assert str(error)
    else:
        assert 0 <= value < np.inf if is_other else kind.low <= value <= kind.high


@pytest.fixture(scope="module")
def validator():
    return jsonschema.Draft7Validator(json.loads(json_schema_text()))


@each_example
def test_the_json_schema_takes_the_examples_and_refuses_a_typo(validator, path):
    tree = yaml.safe_load(path.read_text(encoding="utf-8"))
    validator.validate(tree)
    assert not validator.is_valid(tree | {"beam_lenght": 1})


def test_the_published_json_schema_is_current(gasrad):
    jsonschema.Draft7Validator.check_schema(json.loads(gasrad("schema").out))
    assert gasrad("schema").out == (ROOT / "docs" / "case.schema.json").read_text(encoding="utf-8")


def test_a_case_finds_its_files_from_any_folder(rows, tmp_path):
    shutil.copytree(CASES, tmp_path / "elsewhere")
    shutil.copy(
        ROOT / "gasrad_cli" / "gas" / "data" / "band.json", tmp_path / "elsewhere" / "own.json"
    )
    with (tmp_path / "elsewhere" / "hot-core-slab.yaml").open("a") as case:
        case.write("model: own.json\n")
    own = rows("slab elsewhere/hot-core-slab.yaml")[0]
    assert (own["model"], own["heat_flux_W_m2"]) == (
        "own.json",
        pytest.approx(api.run("slab", CASES / "hot-core-slab.yaml")["heat_flux_W_m2"][0]),
    )
