"""The speed of zones, logs and heating."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from benchmarks import boxes
from benchmarks.pages import ROOT
from benchmarks.timing import GASRAD, Figure, Run, in_calls, timed

_TWENTY_ZONES = {"count": 20, "firing": [0.05] * 4 + [0.1] * 8 + [0] * 8}
_YEAR = 52_560


def _example(name: str) -> dict[str, Any]:
    return dict(yaml.safe_load((ROOT / "cases" / f"{name}.yaml").read_text(encoding="utf-8")))


def _command(name: str, case: dict[str, Any]) -> tuple[str, ...]:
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
    yield _in_calls("`zones`, the fired walking-beam furnace in 20 zones", "zones", case, 12)
    runs = [
        timed(*_command("zones", case | {"zones": _TWENTY_ZONES | {"tile": tile}}))
        for tile in (1.7, 0.43)
    ]
    yield _growth("The same, from 384 to 4,960 tiles", *runs)
    runs = [
        timed(*_command("zones", boxes.flame_case(Path.cwd(), cells, 0.7)))
        for cells in ((17, 17, 32), (37, 37, 68))
    ]
    measured = f"{runs[0].seconds:.1f} s, {runs[0].megabytes:.0f} MB"
    yield Figure(
        "A field of 17 × 17 × 32 cells, grey walls",
        "20 s, 1 GB",
        measured,
        runs[0].seconds < 20 and runs[0].megabytes < 1000,
    )
    yield _growth("The same, ten times the cells", *runs)


def logs() -> Iterator[Figure]:
    runs = []
    for count in (_YEAR, 10 * _YEAR):
        with Path("log.csv").open("w") as file:
            file.write(
                "time,firing.fuel_flow (Nm3/h),firing.dry_O2 (%),surfaces.slabs.temperature (C)\n"
            )
            for row in range(count):
                a, b = row * 0.618034 % 1, row * 0.754878 % 1
                file.write(f"t{row},{400 + 700 * a:.1f},{1 + 4 * b:.2f},{850 + 250 * b:.0f}\n")
        runs.append(
            timed(*_command("balance", _example("walking-beam-zone")), "--states", "log.csv")
        )
    year, decade = runs
    measured = f"{year.seconds:.1f} s, {year.megabytes:.0f} MB"
    yield Figure(
        "A year's log, 52,560 rows, through the fired zone", "30 s", measured, year.seconds < 30
    )
    measured = f"{decade.seconds:.0f} s, {decade.megabytes:.0f} MB"
    yield Figure(
        "The same, ten years", "flat memory", measured, decade.megabytes < 1.3 * year.megabytes
    )


def heating() -> Iterator[Figure]:
    case = _example("batch-forge")
    case["load"]["duration"] = "10 h"
    del case["load"]["until"]
    yield _in_calls(
        "`heating`, ten hours of the batch forge: bars, and a lining that stores",
        "heating",
        case,
        8,
    )
    case = _example("walking-beam-slabs") | {"zones": _TWENTY_ZONES}
    yield _in_calls("`heating`, the walking-beam furnace in 20 zones", "heating", case, 30)


MEASURES = (zones, logs, heating)
