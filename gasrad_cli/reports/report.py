"""The one result type."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np

from gasrad_cli.arrays import Array
from gasrad_cli.units.labels import Label, Units
from gasrad_cli.units.quantities import Quantity

if TYPE_CHECKING:
    from gasrad_cli.reports.drawings import FluxMap

# Columns of one length: numbers in SI with NaN where none applies, or text as an object array.
Table: TypeAlias = "dict[str, Array]"
# For the text of each warning, and whether it is only a remark: its least and its greatest value.
Spans: TypeAlias = "Mapping[tuple[str, bool], tuple[float, float]]"
# An extra column: 1 in the first row of each state, model and method.
FIRST_ROW = "first_row"
# An extra column: which of the case's points the row is of.
POINT = "point"
# Extra columns: 1 in the last row of a history; and an input's range in words.
LAST_ROW, SPAN = "is last", "span"
# An extra column, where models are compared: empty inside a model's range, "outside", or `NOT_RUN`.
RANGE, NOT_RUN = "range", "not run"
PER_SURFACE = ("surface", "wall_temperature_K")
TEXT = Quantity("text", {})


class Column(NamedTuple):
    """A column of results. `label` is for the terminal and plots, and `meaning` for the manual."""

    name: str
    quantity: Quantity
    label: str
    meaning: str


def declare(*columns: Column) -> dict[str, Column]:
    return {column.name: column for column in columns}


class View(NamedTuple):
    """One table for the terminal: its result columns, and the column that marks its rows if it
    takes only some.

    `without` names the inputs that it does not tell apart. With `hides_zeros`, a column of zeros is
    left out.
    """

    columns: tuple[str, ...]
    title: str = ""
    rows: str = ""
    without: tuple[str, ...] = ()
    hides_zeros: bool = False


class Chart(NamedTuple):
    """What `--plot` draws: `results` as curves or bars, under one `title` if several; or a `kind`
    of its own. It `is_chosen` where the user picked the results.
    """

    results: tuple[str, ...]
    title: str = ""
    kind: str = ""
    per_surface: bool = True
    is_chosen: bool = False


class Report(NamedTuple):
    """`table` goes to files. `extras` are further columns, for the terminal and plots alone.

    `inputs` are the columns that tell rows apart; `axes` holds one for each axis of the sweep, and
    `varied` all that are swept or solved for. A sweep is shown as its `summary`, if it has one,
    unless all is asked for. `notes` explain the terminal's tables; `notices` say what was done to
    the input, and always reach the user. `details` qualifies an input among the assumptions, as a
    beam length by its rule. The terminal also shows the tables of `annexes`. A plot shows the
    `drawing`, or else the rows of `plotted`, where there is one. A report that is `abridged` stands
    for so many times its rows.
    """

    case: str
    command: str
    table: Table
    extras: Table
    declared: Mapping[str, Column]
    inputs: tuple[str, ...]
    axes: tuple[str, ...]
    views: tuple[View, ...]
    chart: Chart
    summary: tuple[View, ...] = ()
    varied: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    details: Mapping[str, str] = MappingProxyType({})
    annexes: tuple[Report, ...] = ()
    drawing: FluxMap | None = None
    plotted: Report | None = None
    spans: Spans = MappingProxyType({})
    abridged: float = 1.0
    units: Units = Units()

    def label(self, column: str) -> Label:
        return self.label_for(self.declared[column].label, self.declared[column].quantity)

    def label_for(self, text: str, quantity: Quantity) -> Label:
        return self.units.label(text, quantity)

    def in_units(self, units: Units) -> Report:
        """For people. The table itself stays in SI."""
        return self._replace(
            units=units,
            notes=tuple(map(units.restated, self.notes)),
            notices=tuple(map(units.restated, self.notices)),
            warnings=tuple(map(units.restated, self.warnings)),
            annexes=tuple(annex.in_units(units) for annex in self.annexes),
            plotted=self.plotted and self.plotted.in_units(units),
        )

    @property
    def columns(self) -> Table:
        return self.table | self.extras

    @property
    def rows(self) -> int:
        return row_count(self.table)


def row_count(table: Table) -> int:
    return len(next(iter(table.values())))


def is_text(column: Array) -> bool:
    return bool(column.dtype == object)


def is_empty(column: Array) -> Array:
    return np.asarray(column == "" if is_text(column) else np.isnan(column))


def blank(like: Array, shape: int | tuple[int, ...]) -> Array:
    return np.full(shape, "", dtype=object) if is_text(like) else np.full(shape, np.nan)


def joined(tables: Iterable[Table]) -> Table:
    """The tables one below the other.

    A column that only some have keeps its place among its neighbours.
    """
    tables = list(tables)
    if len(tables) == 1:
        return tables[0]
    names: list[str] = []
    for table in tables:
        place = len(names)
        for name in reversed(table):
            if name not in names:
                names.insert(place, name)
            place = names.index(name)
    merged = {}
    for name in names:
        like = next(table[name] for table in tables if name in table)
        merged[name] = np.concatenate(
            [t[name] if name in t else blank(like, next(iter(t.values())).shape) for t in tables]
        )
    return merged
