"""A report's tables as cells of text, for the terminal and the calculation sheet alike."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from rich.cells import cell_len

from gasrad_cli.arrays import Array
from gasrad_cli.reports.report import (
    FIRST_ROW,
    NOT_RUN,
    PER_SURFACE,
    RANGE,
    Report,
    View,
    is_empty,
    is_text,
)
from gasrad_cli.reports.tables.figures import as_typed, figures
from gasrad_cli.text import printable
from gasrad_cli.units.labels import Label
from gasrad_cli.units.quantities import COUNT

GAP = 2
_SUMMARY_ROWS, _MOST_KEYS, _WIDEST_TEXT = 5, 4, 44
_CHOSEN = ("model", "method")


class Cells(NamedTuple):
    heading: str
    unit: str
    cells: list[str]
    numeric: bool
    name: str = ""

    @property
    def width(self) -> int:
        parts = [*self.heading.replace(".", ". ").split(), self.unit]
        return max(
            *map(cell_len, parts),
            min(max(map(len if self.numeric else cell_len, self.cells)), _WIDEST_TEXT),
        )


class Grid(NamedTuple):
    """The `keys` tell its rows apart. It is a summary of `summarised` rows, if any."""

    title: str
    keys: list[Cells]
    results: list[Cells]
    summarised: int

    def parts(self, width: int) -> list[list[Cells]]:
        """Split to fit so many characters, with the keys repeated."""
        room = width + GAP - sum(column.width + GAP for column in self.keys)
        parts: list[list[Cells]] = [[]]
        for column in self.results:
            if parts[-1] and sum(own.width + GAP for own in [*parts[-1], column]) > room:
                parts.append([])
            parts[-1].append(column)
        return [self.keys + part for part in parts]


def grids(report: Report, most: int, is_summary: bool = False) -> Iterator[Grid]:
    """A table of more than `most` rows is summarised."""
    for own in (report,) if is_summary else (report, *report.annexes):
        keys, views = _summary_keys(own) if is_summary else _keys_and_views(own, _varying(own))
        yield from filter(None, (_grid(own, view, keys, most) for view in views))


def _calculated(report: Report) -> Array | slice:
    """The rows of the models that could take the case."""
    return report.extras[RANGE] != NOT_RUN if RANGE in report.extras else slice(None)


def _varying(report: Report) -> list[str]:
    """The inputs that tell the rows apart."""
    ran, columns = _calculated(report), report.columns
    varying = [n for n in report.inputs if _varies(columns[n] if n in _CHOSEN else columns[n][ran])]
    return sorted(varying, key=lambda name: name in PER_SURFACE)


def _keys_and_views(report: Report, varying: list[str]) -> tuple[list[str], tuple[View, ...]]:
    """Too many inputs crowd out the results.

    Those that only follow the sweep's axes then get a table of their own.
    """
    if len(varying) <= _MOST_KEYS or not report.axes or report.chart.kind == "slab":
        return varying, report.views
    columns = report.columns
    keys = [
        name for name in varying if name in (*report.axes, *PER_SURFACE) or is_text(columns[name])
    ]
    followers = [name for name in varying if name not in keys]
    states = columns[FIRST_ROW] == 1
    while (
        followers
        and len(set(zip(*(columns[key][states].tolist() for key in keys), strict=True)))
        < states.sum()
    ):
        keys.append(followers.pop(0))
    shown = {name for view in report.views for name in view.columns}
    sweep = View(
        tuple(name for name in followers if name not in shown),
        title="Inputs that follow",
        rows=FIRST_ROW,
        without=PER_SURFACE,
    )
    return [name for name in varying if name in keys], (sweep, *report.views)


def _summary_keys(report: Report) -> tuple[list[str], tuple[View, ...]]:
    """What was swept or solved for, and the models; not what only follows from those."""
    keys = [
        name
        for name in _varying(report)
        if name in (*report.axes, *report.varied) or is_text(report.columns[name])
    ]
    return keys, report.summary


def _varies(column: Array) -> bool:
    given = column[~is_empty(column)]
    return bool(len(given) and (len(given) < len(column) or (given != given[0]).any()))


def assumptions(report: Report) -> list[str]:
    parts, varying, ran = [], _varying(report), _calculated(report)
    for name in report.inputs:
        label, value = report.label(name), report.columns[name][ran][0]
        detail = report.details.get(name)
        if name in varying:
            parts += [f"{label.text} by {detail}"] if detail else []
        elif value == value and value and name != "case":
            is_word = isinstance(value, str)
            shown = printable(value) if is_word else as_typed(label.shown(value), label.symbol)
            words = (label.text, shown, label.symbol, detail and f"({detail})")
            parts.append(" ".join(filter(None, words)))
    return parts


def _grid(report: Report, view: View, varying: list[str], most: int) -> Grid | None:
    columns = report.columns
    if view.rows and view.rows not in columns:
        return None
    rows = np.flatnonzero(columns[view.rows] == 1) if view.rows else np.arange(report.rows)

    def has_values(name: str) -> bool:
        return name in columns and not is_empty(columns[name][rows]).all()

    results = [
        name
        for name in filter(has_values, view.columns)
        if not view.hides_zeros or columns[name][rows].any()
    ]
    if not results:
        return None
    keys = [
        name for name in varying if name not in (*view.without, *view.columns) and has_values(name)
    ]
    whole = round(len(rows) * report.abridged)
    summary = whole > most
    key_cells, result_cells = (
        [
            _column(
                report.label(name), columns[name][rows], _is_exact(report, name), summary
            )._replace(name=name)
            for name in names
        ]
        for names in (keys, results)
    )
    ends = [Cells("", "", [""] * (2 * _SUMMARY_ROWS + 1) + ["least", "most"], False)] * summary
    return Grid(view.title, ends + key_cells, result_cells, whole * summary)


def _is_exact(report: Report, name: str) -> bool:
    """Inputs and counts are shown as they would be typed, rather than to four figures."""
    return name in report.inputs or report.declared[name].quantity is COUNT


def _column(label: Label, values: Array, is_input: bool, summary: bool) -> Cells:
    if summary:
        ends = ["", ""] if is_text(values) else [np.nanmin(values), np.nanmax(values)]
        first, last = values[:_SUMMARY_ROWS], values[-_SUMMARY_ROWS:]
        values = np.concatenate([first, last, np.array(ends, dtype=values.dtype)])
    cells = _cells(label, values, is_input)
    if summary:
        cells.insert(_SUMMARY_ROWS, "…")
    return Cells(label.text, label.symbol, cells, not is_text(values))


def _cells(label: Label, values: Array, is_input: bool) -> list[str]:
    if is_text(values):
        return list(map(printable, values.tolist()))
    numbers = label.shown(values).tolist()
    if is_input:
        return [as_typed(value, label.symbol) if value == value else "" for value in numbers]
    if (label.symbol, label.unit.scale) == ("%", 1):
        return [f"{value:z.2f}" if value == value else "" for value in numbers]
    return figures(numbers)
