"""Recognises a CSV column from its title, in any letter case and any unit."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from gasrad_cli.cases import schema
from gasrad_cli.cases.kinds import Number
from gasrad_cli.cases.units import UnitError, find_unit
from gasrad_cli.gas.state import SPECIES

FRACTION_COLUMNS = {f"x_{species}": schema.MOLE_FRACTION._replace(or_pressure=False) for species in SPECIES}
# The titles under which people and other programs write a column, as words joined by underscores.
_NEAR_MISSES = {
    "gas_temperature_K": r"(gas_?)?t(emp\w*)?(_?g(as)?)?(_\w{1,4})?",
    "wall_temperature_K": r"\w*(wall|surface|source)_?t(emp\w*|_\w{1,4})?|"
    r"t(emp[a-z]*)?_?(w|wall|surface|source)(_\w+)?",
    "pressure_Pa": r"\w*press\w*|p_?(abs|tot|total|gas)?(_(\w?pa|m?bar\w?|atm|psi\w?))?",
    "beam_length_m": r"\w*(beam|length|path)\w*|l(_(\w?m|in|ft))?",
    "soot_fv": r"\w*soot\w*|f_?v(_\w+)?",
    **{name: rf"(\w+_|[xyp])?{name[2:].lower().replace('o', '[o0]')}(_\w+)?" for name in FRACTION_COLUMNS},
}
_NEAR_MISSES["x_H2O"] += (
    r"|((x|y|flue|gas|stack|wet)_)*(water|steam|moisture|humidity)(_(vapou?r|content|fraction|vol|mol|percent|pct|wet))*"
)
# In a title, these name something other than the furnace's gas and walls.
_OTHER_SUBJECT = re.compile(r"(^|_)(air|fuel|oil|steam|water|ambient|drum|feed|inlet|tube|flame|draught|draft)_")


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
        stem = name if name in FRACTION_COLUMNS else re.sub(r"(_per)?_[^_]+$", "", name)
        if not (typed.lower() + "_").startswith(stem.lower() + "_"):
            continue
        unit = re.sub(r"(?i)^per_(?!cent)", "1/", typed[len(stem) + 1 :])
        if kind.dimension == "fraction" and (not unit or typed.lower() == name.lower()):
            return Column(index, name, kind, "")
        try:
            if unit and find_unit(unit, kind.dimension):
                return Column(index, name, kind, unit)
        except UnitError:
            return None
    return None


def names_another_subject(title: str) -> bool:
    """Whether a title that resembles a known column speaks of something else, as `steam pressure` does."""
    typed = words(title[:100]).lower()
    return bool(_OTHER_SUBJECT.search(typed)) and not re.fullmatch(_NEAR_MISSES["x_H2O"], typed)


def resembles(title: str, name: str) -> bool:
    """Whether a column that is not known was likely meant as this one."""
    import difflib

    typed = words(title[:100]).lower()
    if re.fullmatch(_NEAR_MISSES.get(name, "$^"), typed):
        return True

    def alike(one: str, other: str) -> float:
        return difflib.SequenceMatcher(None, one, other.lower()).ratio()

    # air_temperature_K has most of the letters of wall_temperature_K, but is plainly something else.
    if "temperature" in name and alike(typed[:4], name[:4]) < 0.7:
        return False
    return alike(typed, name) >= (0.88 if name in FRACTION_COLUMNS else 0.8)
