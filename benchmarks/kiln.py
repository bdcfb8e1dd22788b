"""Barr's pilot kiln, as measured and as calculated with nothing fitted."""

from __future__ import annotations

import csv
import warnings
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import yaml

from benchmarks.pages import ROOT
from benchmarks.reference import SHARED, rms
from gasrad_cli import api
from gasrad_cli.arrays import Array, floats
from gasrad_cli.constants import ZERO_CELSIUS

# In m from the feed end. Nearer the ends, the readings are of the dams and the flame.
COMPARED = (0.8, 5.0)
# In K, rms.
TARGETS = {"bed": 35, "wall": 45, "gas": 50}
COLUMNS = {"bed": "mean_temperature_K", "wall": "wall_temperature_K", "gas": "gas_temperature_K"}
LENGTH = 5.5
# The flows are in litres a second at 298 K.
_NORMAL_M3_PER_LITRE = 1e-3 * ZERO_CELSIUS / 298


class Profile(NamedTuple):
    """Temperatures (K) at places along the kiln, in m from its feed end."""

    position: Array
    temperature: Array


def _rows(name: str) -> list[dict[str, str]]:
    with (SHARED / "reference" / "measured" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def runs() -> dict[str, dict[str, str]]:
    """Each run's flows and grains, by its name."""
    return {row["run"]: row for row in _rows("kiln-runs.csv")}


def kiln_case(fuel: float, air: float, feed: float, grain: float) -> dict[str, Any]:
    """The example, with these L/s of fuel and air, kg/h of sand and mm of grain."""
    case = yaml.safe_load((ROOT / "cases" / "pilot-kiln.yaml").read_text(encoding="utf-8"))
    case["firing"] = {
        "fuel_flow": f"{fuel * _NORMAL_M3_PER_LITRE} Nm3/s",
        "excess_air": f"{100 * (air / (fuel * _air_for_fuel(case['fuel'])) - 1)} %",
    }
    case["load"] |= {"throughput": f"{feed} kg/h", "particle_diameter": f"{grain} mm"}
    return dict(case)


@cache
def _air_for_fuel(fuel: str) -> float:
    """The volumes of air that just burn one of the fuel."""
    flue = api.run("flue", {"fuel": fuel, "firing": {"excess_air": 0}})
    return float(flue["oxidizer_m3_m3"][0])


def case_of(run: Mapping[str, str]) -> dict[str, Any]:
    """The case of one of the `runs`."""
    return kiln_case(
        fuel=float(run["fuel_L_per_s"]),
        air=float(run["primary_air_L_per_s"]) + float(run["secondary_air_L_per_s"]),
        feed=float(run["feed_kg_per_h"]),
        grain=float(run["particle_diameter_mm"]),
    )


def calculated(run: Mapping[str, str]) -> dict[str, Profile]:
    """The bed, the wall and the gas in one of the `runs`."""
    case = case_of(run)
    case["load"]["interval"] = "1 min"
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", api.RangeWarning)
        table = api.run("heating", case)
    position = LENGTH - table["position_m"]
    return {what: Profile(position, table[column]) for what, column in COLUMNS.items()}


def measured(name: str) -> dict[str, Profile]:
    """A run's readings. The gas's is the mean of those off the wall and off the bed."""
    rows = [row for row in _rows("kiln-temperatures.csv") if row["run"] == name]

    def profile(what: str) -> Profile:
        readings = [
            (row["position_m"], row["temperature_K"]) for row in rows if row["what"] == what
        ]
        return Profile(*floats(sorted(floats(readings).tolist())).T)

    off_wall = profile("gas off the wall")
    off_bed = profile("gas off the bed")
    mean = (off_bed.temperature + np.interp(off_bed.position, *off_wall)) / 2
    return {"bed": profile("bed"), "wall": profile("wall"), "gas": Profile(off_bed.position, mean)}


def errors(name: str) -> dict[str, Array]:
    """Calculated less measured, in K, at each of a run's readings that is compared."""
    profiles = calculated(runs()[name])
    differences = {}
    for what, (position, temperature) in measured(name).items():
        is_compared = (position >= COMPARED[0]) & (position <= COMPARED[1])
        differences[what] = (np.interp(position, *profiles[what]) - temperature)[is_compared]
    return differences


def error_row(title: str, misses: Mapping[str, Array]) -> list[str]:
    """The rms and the mean of the errors in the bed, the wall and the gas."""
    return [title, *(f"{rms(misses[what]):.0f} ({misses[what].mean():+.0f})" for what in TARGETS)]


def kiln_rows() -> Iterator[list[str]]:
    """The errors of each run, and of all together."""
    by_run = {name: errors(name) for name in runs()}
    by_run["All"] = {what: np.hstack([run[what] for run in by_run.values()]) for what in TARGETS}
    for name, misses in by_run.items():
        yield error_row(name, misses)
    yield ["Aim, for all", *map(str, TARGETS.values())]
