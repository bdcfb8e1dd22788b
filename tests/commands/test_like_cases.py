"""A batch's like cases, calculated together, against each of them calculated alone."""

import csv
import random
from pathlib import Path

import pytest

from gasrad_cli.runs.batch import folder

FURNACE = """\
gas: {{temperature: {gas} K, composition: {{CO2: {co2}, H2O: 0.1}}}}
beam_length: {length} m
surfaces:
  load: {{area: 4 m2, emissivity: {emissivity}, temperature: 700 K}}
  walls: {{area: {area} m2, emissivity: 0.6, below_gas: 200 K}}
view_factors: {{load: {{load: 0}}}}
"""
FIRED = """\
name: Fired at {rate} MW
fuel: natural-gas
firing: {{rate: {rate} MW, air_ratio: {air_ratio}, stack_temperature: {gas} K}}
geometry: {{shape: box, length: {area} m, width: {width} m, height: {length} m}}
method: spectral
surfaces:
  load: {{faces: floor, emissivity: {emissivity}, temperature: 700 K, convection: 10}}
  walls: {{faces: [roof, front, back, left, right], emissivity: 0.6, insulated: true}}
"""
TYPED_FACTORS = FURNACE.replace("load: 0}}", "load: 0, walls: 1}}, walls: {{load: {factor}}}")


def usual_numbers(number):
    chance = random.Random(number)
    ranges = {"gas": (1000, 1600), "co2": (0.05, 0.2), "length": (1, 3), "area": (8, 20)}
    ranges |= {"width": (11, 14)}
    ranges |= {"emissivity": (0.3, 0.95), "rate": (3, 6), "air_ratio": (1.05, 1.3)}
    return {name: round(chance.uniform(*ends), 3) for name, ends in ranges.items()}


def write_cases(text, oddities):
    Path("in").mkdir()
    for number in range(12):
        numbers = usual_numbers(number) | oddities.get(number, {})
        numbers.setdefault("factor", 4 / numbers["area"])
        Path(f"in/{number:02}.yaml").write_text(text.format(**numbers), encoding="utf-8")


def tables_in(name):
    return {
        path.name: list(csv.reader(path.read_text(encoding="utf-8").splitlines()))
        for path in Path(name).iterdir()
    }


def assert_alike(table, expected):
    assert len(table) == len(expected)
    assert table[0] == expected[0]
    for row, expected_row in zip(table, expected, strict=True):
        for name, cell, expected_cell in zip(table[0], row, expected_row, strict=True):
            if cell != expected_cell:
                # An insulated wall's heat, and an imbalance, are rounding.
                noise = 0.01 if name.endswith(("_W", "_W_m2")) else 0
                assert float(cell) == pytest.approx(float(expected_cell), 1e-6, noise), name


@pytest.mark.parametrize(
    ("text", "oddities", "together"),
    [
        (FURNACE, {}, 12),
        (FIRED, {}, 12),
        (FURNACE, {0: {"gas": 3200}, 5: {"gas": 3100}}, 10),
        (FURNACE, {3: {"co2": 0}, 4: {"emissivity": 1.2}}, 10),
        (FIRED, {7: {"air_ratio": 0.9}}, None),
        (FIRED, {9: {"area": 60}}, None),
        (FURNACE, {6: {"area": 3}}, None),
        (TYPED_FACTORS, {2: {"area": 12, "factor": 0.337}}, None),
    ],
    ids=["plain", "fired", "warned", "unlike", "rich", "long", "impossible", "noted"],
)
def test_each_case_has_the_files_and_messages_that_it_has_alone(
    gasrad, monkeypatch, text, oddities, together
):
    write_cases(text, oddities)
    alone = gasrad("batch in --out out --jobs 1")
    Path("out").rename("alone")

    run_alike = folder.run_alike
    outcomes = []

    def watched(*arguments):
        outcomes.extend(run_alike(*arguments))
        return outcomes

    monkeypatch.setattr(folder, "_FEWEST_SOUGHT_AMONG", 1)
    monkeypatch.setattr(folder, "run_alike", watched)
    assert gasrad("batch in --out out --jobs 1") == alone
    assert not {int(outcome.case_name.stem) for outcome in outcomes} & set(oddities)
    assert together in (None, len(outcomes))
    tables = tables_in("out")
    expected = tables_in("alone")
    assert tables.keys() == expected.keys()
    for name, table in tables.items():
        assert_alike(table, expected[name])


def test_like_cases_have_the_same_bytes_whatever_the_jobs(gasrad, monkeypatch):
    monkeypatch.setattr(folder, "_FEWEST_SOUGHT_AMONG", 1)
    write_cases(FURNACE, {})
    for jobs in "12":
        assert gasrad(f"batch in --out {jobs} --jobs {jobs}").code == 0
    assert tables_in("1") == tables_in("2")
