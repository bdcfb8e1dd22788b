"""Recognises a CSV column from its title, in any letter case and any unit."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from gasrad_cli.units.number import Number
from gasrad_cli.units.quantities import FRACTION
from gasrad_cli.units.reading import UnitError, find_unit


class Column(NamedTuple):
    position: int
    name: str
    kind: Number
    unit: str


@cache
def words(title: str) -> str:
    """
    >>> words("Gas temperature [°C]"), words("x CO₂ (%)")
    ('Gas_temperature_C', 'x_CO2_percent')
    """
    text = unicodedata.normalize("NFKC", title).replace("%", " percent").replace("1/", " per ")
    return "_".join(re.findall(r"[^\W_]+", text))


def identify(index: int, title: str, kinds: Mapping[str, Number]) -> Column | None:
    """The known column with this title. One with a dimension must name its unit."""
    typed = words(title[:100])
    for name, kind in kinds.items():
        is_fraction = kind.quantity.name == FRACTION.name
        stem = (
            name if is_fraction and name.startswith("x_") else re.sub(r"(_per)?_[^_]+$", "", name)
        )
        if not (typed.lower() + "_").startswith(stem.lower() + "_"):
            continue
        unit = re.sub(r"(?i)^per_(?!cent)", "1/", typed[len(stem) + 1 :])
        if is_fraction and (not unit or typed.lower() == name.lower()):
            return Column(index, name, kind, "")
        try:
            if unit and find_unit(unit, kind.quantity):
                return Column(index, name, kind, unit)
        except UnitError:
            return None
    return None
