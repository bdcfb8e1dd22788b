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
    from gasrad_cli.reports.drawings import Comparison, Cutaway, Elements, FluxMap, HeatCurves

# Columns of one length: numbers in SI with NaN where none applies, or text as an object array.
Table: TypeAlias = "dict[str, Array]"
# For the text of each warning, and whether it is only a remark: its least and its greatest value.
Spans: TypeAlias = "Mapping[tuple[str, bool], tuple[float, float]]"
# An extra column: 1 in the first row of each state, model and method.
FIRST_ROW = "first_row"
# An extra column: which of the case's points the row is of.
POINT = "point"
# An extra column: 1 in the last row of a history.
LAST_ROW = "is last"
# An extra column: an input's range in words.
SPAN = "span"
# An extra column, where models are compared: empty inside a model's range, "outside", or `NOT_RUN`.
RANGE = "range"
NOT_RUN = "not run"
PER_SURFACE = ("surface", "wall_temperature_K")
# The columns that would be zero, if all iterations went on without end.
RESIDUALS = ("imbalance_W", "imbalance_J_kg", "overall_imbalance_W")
# Below this share of the heat, they are only what the iterations leave unsettled.
UNSETTLED = 1e-4
TEXT = Quantity("text", {})


class Caveat(str):
    """A note without which the answer would be misread, so that even its short form has it."""


class Column(NamedTuple):
    """A column of results. `label` is for the terminal and plots, and `meaning` for the manual."""

    name: str
    quantity: Quantity
    label: str
    meaning: str


def declare(*columns: Column) -> dict[str, Column]:
    return {column.name: column for column in columns}


class View(NamedTuple):
    """One table for the terminal.

    It has these result `columns`. If it takes only some rows, `rows` is the column that marks them.
    `without` names the inputs that it does not tell apart. With `hides_zeros`, a column of zeros is
    left out. Inputs that are `solved` are rounded as results are. A table with a `screen_rank`
    follows the answer in its short form, in that order, where the screen has room for it.
    """

    columns: tuple[str, ...]
    title: str = ""
    rows: str = ""
    without: tuple[str, ...] = ()
    hides_zeros: bool = False
    solved: tuple[str, ...] = ()
    screen_rank: int | None = None


class Chart(NamedTuple):
    """What `--plot` draws.

    That is `results` as curves or bars, under one `title` if several; or a `kind` of its own. It
    `is_chosen` where the user picked the results.
    """

    results: tuple[str, ...]
    title: str = ""
    kind: str = ""
    per_surface: bool = True
    is_chosen: bool = False


class Report(NamedTuple):
    """A calculation's results for one case, and how to show them.

    table      The columns that go to files.
    extras     Further columns, for the terminal and plots alone.
    inputs     The columns that tell rows apart.
    axes       One column for each axis of the sweep.
    varied     All the columns that are swept or solved for.
    summary    The views that stand for a sweep, unless all is asked for.
    notes      What explains the terminal's tables.
    notices    What was done to the input. These always reach the user.
    details    What qualifies an input among the assumptions, as a beam length's rule does.
    answer     Its leading figures, with a row for each state, where people are to see it.
    verdict    A study's answer in a sentence, in the units for people.
    annexes    Further reports, whose tables the terminal also shows.
    drawing    What a plot shows, if there is one; or else the rows of `plotted`, if there are any.
    comparisons  What a calibration's plot shows.
    elements   The tiles and cells in space, where the context asks for them.
    abridged   How many rows each of its own stands for.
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
    answer: Report | None = None
    verdict: str = ""
    annexes: tuple[Report, ...] = ()
    drawing: FluxMap | Cutaway | HeatCurves | None = None
    plotted: Report | None = None
    comparisons: tuple[Comparison, ...] = ()
    spans: Spans = MappingProxyType({})
    abridged: float = 1.0
    units: Units = Units()
    elements: tuple[Elements, ...] = ()

    def label(self, column: str) -> Label:
        return self.label_for(self.declared[column].label, self.declared[column].quantity)

    def label_for(self, text: str, quantity: Quantity) -> Label:
        return self.units.label(text, quantity)

    def in_units(self, units: Units) -> Report:
        """The report as people see it in these units. The table itself stays in SI."""
        return self._replace(
            units=units,
            notes=tuple(map(units.restated, self.notes)),
            notices=tuple(map(units.restated, self.notices)),
            warnings=tuple(map(units.restated, self.warnings)),
            answer=self.answer and self.answer.in_units(units),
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
    columns = {}
    for name in _merged_names(tables):
        example = next(table[name] for table in tables if name in table)
        pieces = [
            table[name] if name in table else blank(example, _column_shape(table))
            for table in tables
        ]
        columns[name] = np.concatenate(pieces)
    return columns


def _merged_names(tables: list[Table]) -> list[str]:
    names: list[str] = []
    for table in tables:
        place = len(names)
        for name in reversed(table):
            if name not in names:
                names.insert(place, name)
            place = names.index(name)
    return names


def _column_shape(table: Table) -> tuple[int, ...]:
    return tuple(next(iter(table.values())).shape)
