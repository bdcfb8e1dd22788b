"""What the tests share.

A "check value" was computed independently of this code, and holds to 0.2 % or its last digit.
"""

import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from benchmarks.reference import BAND_DATA, SHARED
from gasrad_cli.gas.registry import MODELS, model_info
from gasrad_cli.gas.state import GasState

ROOT = Path(__file__).parents[1]
CASES = ROOT / "cases"
GASRAD = str(Path(sys.executable).with_name("gasrad"))
SIGMA = 5.670374419e-8

needs_shared = pytest.mark.skipif(
    not (BAND_DATA.is_dir() and (SHARED / "reference").is_dir()),
    reason=(
        "the narrow-band tables and reference results cannot ship; name their folder with "
        "GASRAD_SHARED"
    ),
)
EVERY_MODEL = [pytest.param(name, marks=[needs_shared] * (name == "snb")) for name in MODELS]
SPECTRAL_MODELS = [param for param in EVERY_MODEL if model_info(param.values[0]).spectral]

STATE_A = GasState.of(1273, 1e5, {"CO2": 0.1, "H2O": 0.1})
STATE_A_FLAGS = "--temperature 1273 --pressure 1bar --co2 0.1 --h2o 0.1 --length 1.75"
FURNACE = """\
gas:
  temperature: 1273 K
  pressure: 1 bar
  composition: {CO2: 0.10, H2O: 0.10}
beam_length: 1.75 m
surfaces:
  load: {area: 4 m2, emissivity: 0.97, below_gas: 250 K}
  walls: {area: 12 m2, emissivity: 0.63, below_gas: 200 K}
view_factors:
  load: {load: 0, walls: 1}
  walls: {load: 0.333, walls: 0.667}
"""
EXACT_FURNACE = FURNACE.replace("  walls: {load: 0.333, walls: 0.667}\n", "")


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


def check(printed):
    """A check value, given as text so that its last digit is known."""
    mantissa, _, exponent = printed.partition("e")
    last_digit = 10.0 ** (int(exponent or 0) - len(mantissa.partition(".")[2]))
    return pytest.approx(float(printed), rel=0.002, abs=last_digit)


def changed(text, old, new):
    assert old in text
    return text.replace(old, new)


def column(rows, name):
    return [row[name] for row in rows]


def numbers(row):
    return {name: value for name, value in row.items() if isinstance(value, float)}
