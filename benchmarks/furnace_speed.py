"""The speed of zones, logs and heating."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from benchmarks import bodies, boxes, calibration
from benchmarks.pages import ROOT
from benchmarks.timing import (
    FLAT_MEMORY,
    GASRAD,
    Figure,
    Run,
    against_release,
    in_calls,
    scattered_pairs,
    timed,
)

_TWENTY_ZONES = {"count": 20, "firing": [0.05] * 4 + [0.1] * 8 + [0] * 8}
_TEN_RATES = range(21_000_000, 31_000_000, 1_000_000)
# One row every ten minutes
_ROWS_A_WEEK = 1008
_ROWS_A_YEAR = 52_560
_WRITE_EXPORT = """
import numpy as np
x, y, z = (np.random.default_rng(0).random((1_000_000, 3)) * [2, 2, 4]).T
table = np.column_stack([np.arange(len(x)), x, y, z, 1800 - 250 * z, 0.1 + x / 50, 0.1 + y / 50])
header = "cellnumber,x-coordinate,y-coordinate,z-coordinate,temperature,co2,h2o"
np.savetxt("fluent.csv", table, ["%10d"] + ["%16.9E"] * 6, ",", header=header, comments="")
"""


def _example(name: str) -> dict[str, Any]:
    return dict(yaml.safe_load((ROOT / "cases" / f"{name}.yaml").read_text(encoding="utf-8")))


def _command(name: str, case: dict[str, Any]) -> tuple[str, ...]:
    """Write the case, and give the command line that runs it."""
    Path("furnace.yaml").write_text(yaml.safe_dump(case, sort_keys=False), encoding="utf-8")
    return GASRAD, name, "furnace.yaml", "--csv", "out.csv", "--quiet"


def _in_calls(work: str, name: str, case: dict[str, Any], most: int) -> Figure:
    calls, seconds = in_calls(*_command(name, case))
    return Figure(work, f"{most} × one call", f"{calls:.1f} × ({seconds:.1f} s)", calls <= most)


def _growth(work: str, small: Run, large: Run) -> Figure:
    measured = (
        f"{large.seconds / small.seconds:.1f} × the time ({large.seconds:.0f} s), "
        f"{large.megabytes:.0f} MB"
    )
    return Figure(work, "under 1 GB", measured, large.megabytes < 1000)


def zones() -> Iterator[Figure]:
    case = _example("walking-beam-furnace") | {"zones": _TWENTY_ZONES}
    case["surfaces"]["slabs"]["temperature"] = 1100
    yield _in_calls("`zones`, the fired walking-beam furnace in 20 zones", "zones", case, most=12)
    coarse = timed(*_command("zones", case | {"zones": _TWENTY_ZONES | {"tile": 1.7}}))
    fine = timed(*_command("zones", case | {"zones": _TWENTY_ZONES | {"tile": 0.43}}))
    yield _growth("The same, from 384 to 4,960 tiles", coarse, fine)


def trials() -> Iterator[Figure]:
    sheet = (GASRAD, "report", str(ROOT / "cases/walking-beam-furnace.yaml"), "--out", "sheet.html")
    gain, run = against_release(*sheet, "--quiet", release="1.1")
    yield Figure(
        work="`report`, the walking-beam furnace, with 30 trials for its sensitivity",
        target="4 × release 1.1",
        measured=f"{gain:.1f} × ({run.seconds:.1f} s, {run.megabytes:.0f} MB)",
        met=gain >= 4,
    )
    case = _example("walking-beam-furnace")
    studies = {
        "a sweep of ten firing rates": {"sweep": {"firing.rate": list(_TEN_RATES)}},
        "`solve` for its firing rate": {
            "solve": {"vary": "firing.rate", "until": {"duty_W": "18 MW"}}
        },
    }
    for work, study in studies.items():
        gain, run = against_release(*_command("zones", case | study), release="1.1")
        measured = f"{gain:.1f} × ({run.seconds:.1f} s)"
        yield Figure(f"`zones`, the same furnace: {work}", "faster than 1.1", measured, gain > 1)


def fields() -> Iterator[Figure]:
    command = _command("zones", boxes.flame_case(Path.cwd(), (17, 17, 32), 0.7))
    # The first run compiles the sweep.
    timed(*command)
    gain, coarse = against_release(*command, release="1.1")
    fine = timed(*_command("zones", boxes.flame_case(Path.cwd(), (37, 37, 68), 0.7)))
    yield Figure(
        work="A field of 17 × 17 × 32 cells, grey walls",
        target="3 × release 1.1",
        measured=f"{gain:.1f} × ({coarse.seconds:.1f} s, {coarse.megabytes:.0f} MB)",
        met=gain >= 3,
    )
    yield _growth("The same, ten times the cells", coarse, fine)


def exports() -> Iterator[Figure]:
    case = boxes.flame_case(Path.cwd(), (2, 2, 4), 0.7) | {"zones": {"field": "fluent.csv"}}
    del case["gas"]
    # In a process of its own, or the commands would inherit this one's peak memory.
    timed(sys.executable, "-c", _WRITE_EXPORT)
    run = timed(GASRAD, "check", _command("zones", case)[2])
    yield Figure(
        work="`check`, a Fluent export of a million scattered points",
        target="10 s",
        measured=f"{run.seconds:.1f} s, {run.megabytes:.0f} MB",
        met=run.seconds < 10,
    )


def _run_log(row_count: int) -> Run:
    with Path("log.csv").open("w") as file:
        file.write(
            "time,firing.fuel_flow (Nm3/h),firing.dry_O2 (%),surfaces.slabs.temperature (C)\n"
        )
        for row, (a, b) in enumerate(scattered_pairs(row_count)):
            file.write(f"t{row},{400 + 700 * a:.1f},{1 + 4 * b:.2f},{850 + 250 * b:.0f}\n")
    return timed(*_command("balance", _example("walking-beam-zone")), "--states", "log.csv")


def logs() -> Iterator[Figure]:
    year = _run_log(_ROWS_A_YEAR)
    decade = _run_log(10 * _ROWS_A_YEAR)
    yield Figure(
        work="A year's log, 52,560 rows, through the fired zone",
        target="30 s",
        measured=f"{year.seconds:.1f} s, {year.megabytes:.0f} MB",
        met=year.seconds < 30,
    )
    yield Figure(
        work="The same, ten years",
        target="flat memory",
        measured=f"{decade.seconds:.0f} s, {decade.megabytes:.0f} MB",
        met=decade.megabytes < FLAT_MEMORY * year.megabytes,
    )


def heating() -> Iterator[Figure]:
    case = _example("batch-forge")
    case["load"]["duration"] = "10 h"
    del case["load"]["until"]
    work = "`heating`, ten hours of the batch forge: bars, and a lining that stores"
    yield _in_calls(work, "heating", case, most=8)
    case = _example("walking-beam-slabs") | {"zones": _TWENTY_ZONES}
    yield _in_calls("`heating`, the walking-beam furnace in 20 zones", "heating", case, most=30)
    yield _in_calls("`heating`, Barr's kiln", "heating", _example("pilot-kiln"), most=15)


def heaters() -> Iterator[Figure]:
    work = "`run`, the crude-oil heater: one zone and three sections"
    yield _in_calls(work, "run", _example("crude-heater"), most=8)


def traced() -> Iterator[Figure]:
    work = "`zones`, eight billets in a grey gas"
    yield _in_calls(work, "zones", bodies.billet_case(0.25), most=25)
    case = _example("vertical-heater")
    case["zones"]["burners"] = {"count": 1, "velocity": 24}
    yield _in_calls("`zones`, the vertical heater with one burner", "zones", case, most=15)
    case = _example("steam-reformer")
    del case["zones"]["burners"]
    case["surfaces"]["tubes"]["temperature"] = 1110
    case["zones"]["count"] = 10
    run = timed(*_command("zones", case))
    yield Figure(
        work="`zones`, a reformer of 336 tubes in ten zones",
        target="60 s, 1 GB",
        measured=f"{run.seconds:.0f} s, {run.megabytes:.0f} MB",
        met=run.seconds < 60 and run.megabytes < 1000,
    )


def calibrating() -> Iterator[Figure]:
    calibration.write_log(Path("week.csv"), calibration.boiler_log(_ROWS_A_WEEK, 10, seed=2))
    run = timed(*_command("calibrate", _example("boiler")), "--states", "week.csv")
    yield Figure(
        work="`calibrate`, three keys of the boiler on a week's log, 1,008 rows",
        target="20 s",
        measured=f"{run.seconds:.1f} s, {run.megabytes:.0f} MB",
        met=run.seconds < 20,
    )


MEASURES = (zones, trials, traced, fields, exports, logs, heating, heaters, calibrating)
