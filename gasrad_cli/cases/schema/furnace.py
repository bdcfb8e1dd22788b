"""The keys of `zones`."""

from __future__ import annotations

from gasrad_cli.cases.kinds import Choice, Listed, Section, Text
from gasrad_cli.cases.schema import numbers as n

ZONES = Section(
    "the gas along the furnace, for `gasrad zones`; it flows from the first zone to the last",
    {
        "count": n.plain("zones of equal length", 1, n.MOST_ZONES),
        "lengths": Listed("of the zones", n.length("along the flow"), n.MOST_ZONES),
        "along": Choice("the axis of the flow; default length", ("length", "width", "height")),
        "firing": Listed(
            "the fuel, with its air, that enters each zone; default all in the first",
            n.percentage("a share of the rate"),
            n.MOST_ZONES,
        ),
        "flame_length": n.length("all enters the first zone, and burns evenly over this length"),
        "temperatures": Listed("the zones', if they are given", n.GAS_TEMPERATURE, n.MOST_ZONES),
        "field": Text("a CSV file or workbook, beside the case file, with the gas in each cell"),
        "sheet": Text("of that workbook"),
        "tile": n.length("the longest side of a tile"),
    },
)
