"""The columns of a CSV file of gas states, and the titles under which people write them by
mistake.
"""

from __future__ import annotations

import difflib
import re
from collections.abc import Mapping, Sequence

import numpy as np

from gasrad_cli.arrays import Array
from gasrad_cli.cases.schema import numbers
from gasrad_cli.cases.sections.gas import composition_fault
from gasrad_cli.formats.csv_columns import words
from gasrad_cli.formats.csv_table import CsvTable
from gasrad_cli.gas.state import MODELLED_SPECIES, SPECIES

FRACTION_COLUMNS = {
    f"x_{species}": numbers.MOLE_FRACTION._replace(other=None) for species in SPECIES
}
# Titles are matched as their words, in lower case and joined by underscores.
_WATER = (
    r"((x|y|flue|gas|stack|wet)_)*(water|steam|moisture|humidity)"
    r"(_(vapou?r|content|fraction|vol|mol|percent|pct|wet))*"
)
_NEAR_MISSES = {
    "gas_temperature_K": r"(gas_?)?t(emp\w*)?(_?g(as)?)?(_\w{1,4})?",
    "wall_temperature_K": r"\w*(wall|surface|source)_?t(emp\w*|_\w{1,4})?|"
    r"t(emp[a-z]*)?_?(w|wall|surface|source)(_\w+)?",
    "pressure_Pa": r"\w*press\w*|p_?(abs|tot|total|gas)?(_(\w?pa|m?bar\w?|atm|psi\w?))?",
    "beam_length_m": r"\w*(beam|length|path)\w*|l(_(\w?m|in|ft))?",
    "soot_fv": r"\w*soot\w*|f_?v(_\w+)?",
    **{
        f"x_{species}": rf"(\w+_|[xyp])?{species.lower().replace('o', '[o0]')}(_\w+)?"
        for species in SPECIES
    },
}
_NEAR_MISSES["x_H2O"] += f"|{_WATER}"
# In a title, these name something other than the furnace's gas and walls.
_OTHER_SUBJECT = (
    r"(^|_)(air|fuel|oil|steam|water|ambient|drum|feed|inlet|tube|flame|draught|draft)_"
)


def resembles(title: str, name: str) -> bool:
    """Whether a column that is not known was likely meant as this one."""
    typed = words(title[:100]).lower()
    if re.fullmatch(_NEAR_MISSES.get(name, "$^"), typed):
        return True

    def alike(one: str, other: str) -> float:
        return difflib.SequenceMatcher(None, one, other.lower()).ratio()

    # air_temperature_K has most of the letters of wall_temperature_K, but is plainly something
    # else.
    if "temperature" in name and alike(typed[:4], name[:4]) < 0.7:
        return False
    return alike(typed, name) >= (0.88 if name in FRACTION_COLUMNS else 0.8)


def names_another_subject(title: str) -> bool:
    """Whether a title that resembles a known column speaks of something else, as `steam pressure`
    does.
    """
    typed = words(title[:100]).lower()
    return bool(re.search(_OTHER_SUBJECT, typed)) and not re.fullmatch(_WATER, typed)


def checked_fractions(
    table: CsvTable, lines: Sequence[int], values: Mapping[str, Array]
) -> dict[str, Array]:
    fractions = {name[2:]: values[name] for name in FRACTION_COLUMNS if name in values}
    sums, cure = composition_fault(fractions)
    for row in np.flatnonzero(~np.isnan(sums)).tolist():
        table.row_fault(lines[row], f"the composition sums to {sums[row]:.6g}; {cure}")
    return fractions


def defaults_note(given: set[str], lacking: str) -> list[str]:
    radiating = [*(f"x_{species}" for species in MODELLED_SPECIES), "soot_fv"]
    zero = [name for name in radiating if name not in given]
    taken = ["pressure_Pa is 1 atm"] * ("pressure_Pa" not in given)
    taken += [f"{', '.join(zero)} {'is' if len(zero) == 1 else 'are'} 0"] * bool(zero)
    return [f"With {lacking}, {'; '.join(taken)}."] if taken else []
