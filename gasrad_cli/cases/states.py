"""A CSV file of states, one a row, read in chunks."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array
from gasrad_cli.cases.schema import numbers
from gasrad_cli.cases.state_columns import (
    FRACTION_COLUMNS,
    checked_fractions,
    defaults_note,
    names_another_subject,
    resembles,
)
from gasrad_cli.constants import ATMOSPHERE
from gasrad_cli.formats.csv_table import Chunk, CsvTable, open_csv
from gasrad_cli.formats.encoding import UNREADABLE, UNREADABLE_CURE
from gasrad_cli.gas.state import MODELLED_SPECIES, GasState
from gasrad_cli.text import shown

STATE_COLUMNS = {
    "gas_temperature_K": numbers.GAS_TEMPERATURE,
    "pressure_Pa": numbers.PRESSURE,
    "beam_length_m": numbers.BEAM_LENGTH,
    "wall_temperature_K": numbers.WALL_TEMPERATURE,
    **FRACTION_COLUMNS,
    "soot_fv": numbers.SOOT,
}
# The flag that gives every row one value, in place of a column.
COLUMN_FLAGS = {
    "gas_temperature_K": "--temperature",
    "pressure_Pa": "--pressure",
    "beam_length_m": "--length",
    "wall_temperature_K": "--wall-temperature",
    **{f"x_{species}": f"--{species.lower()}" for species in MODELLED_SPECIES},
    "soot_fv": "--soot",
}


class States(NamedTuple):
    """Some rows. `wall` is NaN where there is none; `others` holds the text of the columns that
    pass through.
    """

    lines: list[int]
    gas: GasState
    length: Array
    wall: Array
    others: list[tuple[str, tuple[str, ...]]]
    notes: list[str]


def read_states(
    path: Path, flags: Mapping[str, str], encoding: str | None = None
) -> Iterator[States]:
    """`flags` maps a flag of `COLUMN_FLAGS` to its text."""
    # Unlike a column, a flag may give a partial pressure.
    kinds = STATE_COLUMNS | dict.fromkeys(FRACTION_COLUMNS, numbers.MOLE_FRACTION)
    constants = {
        name: kinds[name].read_flag(flag, flags[flag])
        for name, flag in COLUMN_FLAGS.items()
        if flag in flags
    }
    with open_csv(path, STATE_COLUMNS, encoding) as table:
        _check_header(table, set(constants))
        table.notes += defaults_note({*table.columns, *constants}, "no column or flag")
        consumed = {
            column.position for name, column in table.columns.items() if name in COLUMN_FLAGS
        }
        for chunk in table.chunks(may_be_empty=("wall_temperature_K",)):
            values = {
                name: np.full(len(chunk.lines), own.value) for name, own in constants.items()
            } | chunk.values
            pressure = values.get("pressure_Pa", ATMOSPHERE)
            values |= {
                name: values[name] / pressure for name, own in constants.items() if own.is_pressure
            }
            gas = GasState.of(
                values["gas_temperature_K"],
                pressure,
                checked_fractions(table, chunk.lines, values),
                values.get("soot_fv", 0),
            )
            others = _passed_through(table, chunk, consumed)
            table.raise_faults()
            wall = values.get("wall_temperature_K", np.full(len(chunk.lines), np.nan))
            yield States(chunk.lines, gas, values["beam_length_m"], wall, others, table.notes)


def _check_header(table: CsvTable, constants: set[str]) -> None:
    line, unknown = table.header_line, table.unknown_titles
    for name, flag in COLUMN_FLAGS.items():
        if name in table.columns and name in constants:
            table.fault(line, f"{flag} and the column {name} give the same quantity; keep one")
        if name in table.columns or name in constants:
            continue
        if near := [title for title in unknown if resembles(title, name)]:
            cure = f"did you mean {name}? If it is something else, rename it or give {flag}"
            if names_another_subject(near[0]):
                cure = f"lest it be taken for {name}, add that column or give {flag}"
            table.fault(
                line, f"column {shown(near[0])} is not a known column with a known unit; {cure}"
            )
        elif name in ("gas_temperature_K", "beam_length_m"):
            table.fault(line, f"there is no column {name}; add it, or give {flag}")
    if not table.faults and not {*table.columns, *constants} & {*FRACTION_COLUMNS, "soot_fv"}:
        table.fault(
            line, "there is no column of a gas; add x_CO2 and x_H2O, or give --co2 and --h2o"
        )
    if any(UNREADABLE in title for title in unknown):
        table.fault(line, f"a column's title is unreadable; {UNREADABLE_CURE}")
    table.raise_faults()


def _passed_through(
    table: CsvTable, chunk: Chunk, consumed: set[int]
) -> list[tuple[str, tuple[str, ...]]]:
    others = [
        pair
        for position, pair in enumerate(zip(table.header, chunk.cells, strict=True))
        if position not in consumed
    ]
    for title, cells in others:
        if UNREADABLE in "".join(cells):
            row = next(row for row, cell in enumerate(cells) if UNREADABLE in cell)
            table.fault(
                chunk.lines[row], f"{shown(title)} is {shown(cells[row])}; {UNREADABLE_CURE}"
            )
    return others
