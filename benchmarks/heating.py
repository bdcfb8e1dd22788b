"""The published and independent cases of a load that heats."""

from __future__ import annotations

import csv
import math
from collections.abc import Iterator
from typing import Any

from benchmarks.reference import SHARED
from gasrad_cli import api
from gasrad_cli.arrays import Array, floats

STEEL_PLATE = {
    "gas": {"temperature": "1300 °C", "emissivity": 0.3},
    "geometry": {"shape": "box", "length": 6, "width": 3, "height": 2},
    "surfaces": {
        "floor": {"emissivity": 0.8},
        "rest": {"faces": "roof, front, back, left, right", "insulated": True},
    },
    "load": {
        "surface": "floor",
        "material": "carbon-steel",
        "shape": "plate",
        "thickness": "200 mm",
        "heated": "top",
        "temperature": "20 °C",
        "duration": "3 h",
        "interval": "30 min",
    },
}
# By hours: its surface, bottom and mean in °C, from an independent calculation.
STEEL_PLATE_CHECKS = {
    0.5: (720, 292, 421),
    1: (940, 534, 653),
    2: (1125, 759, 898),
    3: (1214, 1039, 1100),
}
_PLACES = {"centre": "core", "mid-side": "surface", "corner": "corner"}


def sfpe_case(name: str, minutes: int = 180) -> dict[str, Any]:
    """The SFPE's verification cases 1, 7 and 8, in the standard fire."""
    is_plate = name == "SFPE-1"
    start = 20 if is_plate else 0
    times = [
        0,
        0.1,
        0.25,
        0.5,
        0.75,
        1,
        1.5,
        2,
        3,
        4,
        5,
        6,
        8,
        *range(10, 30, 2),
        *range(30, minutes + 1, 5),
    ]
    fire = {f"{time} min": f"{start + 345 * math.log10(8 * time + 1)} °C" for time in times}
    conductivity = {"0 °C": 1.5, "200 °C": 0.7, "1000 °C": 0.5} if name == "SFPE-8" else 1
    load: dict[str, Any] = {"shape": "bar", "thickness": 0.2, "width": 0.2}
    load["material"] = {"density": 2400, "specific_heat": 1000, "conductivity": conductivity}
    surface = {"emissivity": 0.8, "convection": 10}
    if is_plate:
        load = {
            "shape": "plate",
            "thickness": 0.04,
            "material": {"density": 7850, "specific_heat": 520, "conductivity": 1e5},
        }
        surface = {"emissivity": 0.7, "convection": 25}
    load |= {
        "surface": "face",
        "heated": "all",
        "temperature": f"{start} °C",
        "duration": f"{minutes} min",
        "interval": "5 min",
    }
    return {
        "gas": {"temperature": fire, "emissivity": 1},
        "surfaces": {"face": {"area": 1, **surface}},
        "load": load,
    }


def sfpe_errors(name: str) -> Array:
    with (SHARED / "reference" / "heating.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["case"] == name]
    table = api.run("heating", sfpe_case(name, max(int(row["time_s"]) for row in rows) // 60))
    times = table["time_s"].round().tolist()
    return floats(
        [
            table[f"{_PLACES.get(row['location'], 'mean')}_temperature_K"][
                times.index(float(row["time_s"]))
            ]
            - 273.15
            - float(row["temperature_C"])
            for row in rows
        ]
    )


def heating_rows() -> Iterator[list[str]]:
    for name in ("SFPE-1", "SFPE-7", "SFPE-8"):
        yield [name, f"{abs(sfpe_errors(name)).max():.2f}", "1.5"]
    table = api.run("heating", STEEL_PLATE)
    found = [
        table[f"{place}_temperature_K"][round(2 * hours)] - 273.15 - value
        for hours, values in STEEL_PLATE_CHECKS.items()
        for place, value in zip(("surface", "core", "mean"), values, strict=True)
    ]
    yield ["200 mm steel plate", f"{max(map(abs, found)):.2f}", "3"]
