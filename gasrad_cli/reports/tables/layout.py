"""A report's tables as cells of text, for the terminal and the calculation sheet alike."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from rich.cells import cell_len

from gasrad_cli.arrays import Array, floats
from gasrad_cli.reports.report import (
    FIRST_ROW,
    NOT_RUN,
    PER_SURFACE,
    RANGE,
    Report,
    Table,
    View,
    is_empty,
    is_text,
)
from gasrad_cli.reports.tables.rounding import Rounding
from gasrad_cli.text import printable

# In characters: between two columns, and the width beyond which a text is folded.
GAP = 2
_WIDEST_TEXT = 44
# A summary shows up to this many rows from each end; and the gap, the least and the most.
_MOST_END_ROWS = 5
_OTHER_SUMMARY_ROWS = 3
_MOST_KEYS = 4
_CHOICES = ("model", "method")
# A beam length that has any other rule is calculated.
_AS_STATED = "as stated"
FOLLOWING_INPUTS = "Inputs that follow"


class Cells(NamedTuple):
    """One column, as text."""

    heading: str
    unit: str
    cells: list[str]
    numeric: bool
    name: str = ""

    @property
    def width(self) -> int:
        heading_words = self.heading.replace(".", ". ").split()
        heading_width = max(map(cell_len, [*heading_words, self.unit]))
        cell_width = max(map(len if self.numeric else cell_len, self.cells))
        return max(heading_width, min(cell_width, _WIDEST_TEXT))


class Grid(NamedTuple):
    """One table, as text.

    The `keys` tell its rows apart. It is a summary of `summarised` rows, if any.
    """

    title: str
    keys: list[Cells]
    results: list[Cells]
    summarised: int

    def parts(self, width: int) -> list[list[Cells]]:
        """The table split to fit so many characters, with the keys repeated."""
        room = width + GAP - _width_with_gaps(self.keys)
        parts: list[list[Cells]] = [[]]
        for column in self.results:
            if parts[-1] and _width_with_gaps([*parts[-1], column]) > room:
                parts.append([])
            parts[-1].append(column)
        return [self.keys + part for part in parts]


def _width_with_gaps(columns: list[Cells]) -> int:
    return sum(column.width + GAP for column in columns)


def grids(report: Report, most_rows: int, is_summary: bool = False) -> Iterator[Grid]:
    """The report's tables, or only those of its summary. One with too many rows is summarised."""
    reports = [report] if is_summary else [report, *report.annexes]
    for part in reports:
        if is_summary:
            keys = _summary_keys(part)
            views = part.summary
        else:
            keys, views = _keys_and_views(part)
        for view in views:
            if grid := _grid(part, view, keys, most_rows):
                yield grid


def assumptions(report: Report) -> list[str]:
    """The inputs that all rows share, each in words, as `beam length 2 m (3.6 V/A)`."""
    varying = _varying_inputs(report)
    calculated = _calculated_rows(report)
    solved = [name for view in report.views for name in view.solved]
    rounding = Rounding(report, np.arange(report.rows)[calculated][:1], solved)
    phrases = []
    for name in report.inputs:
        label = report.label(name)
        detail = report.details.get(name)
        if name in varying:
            if detail:
                phrases.append(f"{label.text} by {detail}")
            continue
        value = report.columns[name][calculated][0]
        is_word = isinstance(value, str)
        if name == "case" or not value or (not is_word and math.isnan(value)):
            continue
        if is_word:
            shown = printable(value)
        elif detail and detail != _AS_STATED:
            shown = label.written(value)
        else:
            (shown,) = rounding.texts([name], floats([value]))
        words = (label.text, shown, label.symbol, detail and f"({detail})")
        phrases.append(" ".join(filter(None, words)))
    return phrases


def _calculated_rows(report: Report) -> Array | slice:
    """The rows of the models that could take the case."""
    return report.extras[RANGE] != NOT_RUN if RANGE in report.extras else slice(None)


def _varying_inputs(report: Report) -> list[str]:
    """The inputs that tell the rows apart, with those of the surfaces last."""
    columns = report.columns
    calculated = _calculated_rows(report)
    varying = [
        name
        for name in report.inputs
        if _varies(columns[name] if name in _CHOICES else columns[name][calculated])
    ]
    return sorted(varying, key=lambda name: name in PER_SURFACE)


def _varies(column: Array) -> bool:
    given = column[~is_empty(column)]
    if not len(given):
        return False
    return bool(len(given) < len(column) or (given != given[0]).any())


def _keys_and_views(report: Report) -> tuple[list[str], tuple[View, ...]]:
    """The inputs that head each table, and the tables.

    Too many inputs crowd out the results. Those that only follow the sweep's axes then get a table
    of their own.
    """
    varying = _varying_inputs(report)
    if len(varying) <= _MOST_KEYS or not report.axes or report.chart.kind == "slab":
        return varying, report.views
    columns = report.columns
    keys = [
        name for name in varying if name in (*report.axes, *PER_SURFACE) or is_text(columns[name])
    ]
    followers = [name for name in varying if name not in keys]
    while followers and not _tell_states_apart(keys, columns):
        keys.append(followers.pop(0))
    in_views = {name for view in report.views for name in view.columns}
    followers_view = View(
        tuple(name for name in followers if name not in in_views),
        title=FOLLOWING_INPUTS,
        rows=FIRST_ROW,
        without=PER_SURFACE,
    )
    return [name for name in varying if name in keys], (followers_view, *report.views)


def _tell_states_apart(keys: list[str], columns: Table) -> bool:
    is_first = columns[FIRST_ROW] == 1
    states = set(zip(*(columns[key][is_first].tolist() for key in keys), strict=True))
    return bool(len(states) >= is_first.sum())


def _summary_keys(report: Report) -> list[str]:
    """What was swept or solved for, and the models; not what only follows from those."""
    return [
        name
        for name in _varying_inputs(report)
        if name in (*report.axes, *report.varied) or is_text(report.columns[name])
    ]


def _grid(report: Report, view: View, varying: list[str], most_rows: int) -> Grid | None:
    """The view's table, unless it has no results."""
    columns = report.columns
    if view.rows and view.rows not in columns:
        return None
    rows = np.flatnonzero(columns[view.rows] == 1) if view.rows else np.arange(report.rows)

    def has_values(name: str) -> bool:
        return name in columns and not is_empty(columns[name][rows]).all()

    results = [name for name in view.columns if has_values(name)]
    if view.hides_zeros:
        rounding = Rounding(report, rows)
        results = [name for name in results if rounding.values(name).any()]
    if not results:
        return None
    keys = [
        name for name in varying if name not in (*view.without, *view.columns) and has_values(name)
    ]
    full_length = round(len(rows) * report.abridged)
    end_rows = None
    if full_length > most_rows:
        end_rows = min((most_rows - _OTHER_SUMMARY_ROWS) // 2, _MOST_END_ROWS)
    cells = _columns(report, view, keys, results, rows, end_rows)
    key_cells = [cells[name] for name in keys]
    result_cells = [cells[name] for name in results]
    if end_rows is None:
        return Grid(view.title, key_cells, result_cells, summarised=0)
    captions = [""] * (2 * end_rows + 1) + ["least", "most"]
    margin = Cells("", "", captions, numeric=False)
    return Grid(view.title, [margin, *key_cells], result_cells, summarised=full_length)


def _columns(
    report: Report,
    view: View,
    keys: list[str],
    results: list[str],
    rows: Array,
    end_rows: int | None,
) -> dict[str, Cells]:
    """The columns of one table, by name. A summary has so many `end_rows` from each end."""
    rounding = Rounding(report, rows, view.solved, end_rows)
    more_digits = rounding.more_digits(results)
    columns = {}
    for names in [*([key] for key in keys), *_alike(report, results)]:
        pieces = [rounding.values(name) for name in names]
        if end_rows is not None:
            pieces = [_ends_and_extremes(piece, end_rows) for piece in pieces]
        values = np.concatenate(pieces)
        if is_text(values):
            texts = list(map(printable, values.tolist()))
        else:
            texts = rounding.texts(names, values, more_digits if names[0] in results else 0)
        length = len(pieces[0])
        for index, name in enumerate(names):
            cells = texts[index * length : (index + 1) * length]
            if end_rows is not None:
                cells.insert(end_rows, "…")
            label = report.label(name)
            columns[name] = Cells(label.text, label.symbol, cells, not is_text(values), name)
    return columns


def _alike(report: Report, names: list[str]) -> list[list[str]]:
    """The columns in groups that share their decimals, as the terms of a heat balance do."""
    groups: dict[object, list[str]] = {}
    for name in names:
        quantity = report.declared[name].quantity
        is_term = quantity.digits.add_up and name not in report.inputs
        groups.setdefault(quantity if is_term else name, []).append(name)
    return list(groups.values())


def _ends_and_extremes(values: Array, end_rows: int) -> Array:
    extremes = ["", ""] if is_text(values) else [np.nanmin(values), np.nanmax(values)]
    return np.concatenate(
        [values[:end_rows], values[-end_rows:], np.array(extremes, dtype=values.dtype)]
    )
