"""Barr's kiln with three keys fitted: each run predicted by a fit to the other five."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np

from benchmarks import kiln
from benchmarks.calibration import write_log
from gasrad_cli import api
from gasrad_cli.arrays import Array

# The least certain inputs: the loss at the burner's hood, that from the shell, and the bed's k.
VARY = {
    "firing.casing_loss": [0, "30 %"],
    "surfaces.wall.lining.outside": ["5 W/m2K", "50 W/m2K"],
    "load.material.conductivity": ["0.1 W/mK", "1 W/mK"],
}
_UNCERTAINTY = "20 K"
_LOGGED = (
    ("firing", "fuel_flow"),
    ("firing", "excess_air"),
    ("load", "throughput"),
    ("load", "particle_diameter"),
)


class Errors(NamedTuple):
    """Calculated less measured, in K, at every reading that is compared, outliers included."""

    fitted: Array
    held_out: Array


def survey_log() -> tuple[dict[str, list[Any]], dict[str, str]]:
    """A log with a row for each run; and for each measured column, what it is of."""
    runs = kiln.runs()
    cases = [kiln.case_of(run) for run in runs.values()]
    log: dict[str, list[Any]] = {"run": list(runs)}
    for section, key in _LOGGED:
        numbers, units = zip(*(case[section][key].split() for case in cases), strict=True)
        log[f"{section}.{key} ({units[0]})"] = list(numbers)
    subjects = {}
    for row, name in enumerate(runs):
        for what, profile in kiln.measured(name).items():
            for position, temperature in zip(*profile, strict=True):
                if kiln.COMPARED[0] <= position <= kiln.COMPARED[1]:
                    title = f"{kiln.COLUMNS[what]} at {kiln.LENGTH - position:.2f} m"
                    subjects[title] = what
                    log.setdefault(title, [""] * len(runs))[row] = temperature
    return log, subjects


def errors() -> dict[str, Errors]:
    """Of the bed, the wall and the gas."""
    log, subjects = survey_log()
    case = kiln.case_of(next(iter(kiln.runs().values())))
    case["calibrate"] = {"vary": VARY, "measured": dict.fromkeys(subjects, _UNCERTAINTY)}
    with TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore", api.RangeWarning)
        write_log(Path(folder) / "runs.csv", log)
        table = api.calibrate(case, Path(folder) / "runs.csv", rows="readings")
    subject = np.array([subjects[name] for name in table["measured"]])
    misses = [table[name] - table["reading"] for name in ("after", "held_out")]
    return {what: Errors(*(miss[subject == what] for miss in misses)) for what in kiln.COLUMNS}


def calibrated_rows() -> Iterator[list[str]]:
    """The errors of all runs together, with the keys fitted to all and to the other five."""
    misses = errors()
    yield kiln.error_row("All, fitted", {what: misses[what].fitted for what in misses})
    yield kiln.error_row("All, held out", {what: misses[what].held_out for what in misses})
