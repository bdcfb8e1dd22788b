"""A report as Rich tables that fit the terminal's width."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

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
from gasrad_cli.reports.tables.console import LongTable, Part, captured
from gasrad_cli.reports.tables.figures import as_typed, figures
from gasrad_cli.text import printable
from gasrad_cli.units.labels import Label
from gasrad_cli.units.quantities import COUNT

MOST_ROWS_ON_TERMINAL, MOST_ROWS_PIPED = 120, 1000
_SUMMARY_ROWS = 5
_CHOSEN = ("model", "method")
_MOST_KEYS = 4
_GAP = 2
_ROWS_FOR_RICH = 1000
_WIDEST_TEXT = 44
# Up to this many rows, a table too wide for the terminal is turned on its side rather than split.
_ROWS_ON_SIDE = 4


class _Column(NamedTuple):
    heading: str
    unit: str
    cells: list[str]
    numeric: bool

    @property
    def width(self) -> int:
        parts = [*self.heading.replace(".", ". ").split(), self.unit]
        return max(
            *map(cell_len, parts),
            min(max(map(len if self.numeric else cell_len, self.cells)), _WIDEST_TEXT),
        )


def _plain_table() -> RichTable:
    return RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))


def render(report: Report, console: Console, all_rows: bool = False) -> str:
    parts: list[Part] = [
        Text(f"{printable(report.case)}: {report.command}", style="bold"),
        _wrapped(_assumptions(report), console.width),
    ]
    most = MOST_ROWS_ON_TERMINAL if sys.stdout.isatty() else MOST_ROWS_PIPED
    is_summary = bool(report.summary and report.axes) and not all_rows
    for own in (report,) if is_summary else (report, *report.annexes):
        keys, views = _summary_keys(own) if is_summary else _keys_and_views(own, _varying(own))
        for view in views:
            parts += _view(own, view, keys, own.rows if all_rows else most, console.width)
    rest = ["For the other tables use --all-rows."] * is_summary
    notes = [Text(printable(note)) for note in (*rest, *report.notes, *report.notices)]
    return captured(console, [*parts, *[Text()] * bool(notes), *notes])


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


def _assumptions(report: Report) -> list[str]:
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


def _wrapped(parts: list[str], width: int) -> Text:
    """Join with commas, breaking lines only between parts."""
    return Text(_filled([f"{part}, " for part in parts], width).removesuffix(","))


def _filled(pieces: Iterable[str], width: int) -> str:
    """The pieces on as few lines as fit. Each ends with whatever separates it from the next."""
    lines = [""]
    for piece in pieces:
        if lines[-1] and cell_len((lines[-1] + piece).rstrip()) > width:
            lines.append("")
        lines[-1] += piece
    return "\n".join(line.rstrip() for line in lines)


def _view(report: Report, view: View, varying: list[str], most: int, width: int) -> Iterator[Part]:
    columns = report.columns
    if view.rows and view.rows not in columns:
        return
    rows = np.flatnonzero(columns[view.rows] == 1) if view.rows else np.arange(report.rows)
    results = [
        name for name in view.columns if name in columns and not is_empty(columns[name][rows]).all()
    ]
    if view.hides_zeros:
        results = [name for name in results if columns[name][rows].any()]
    if not results:
        return
    keys = [
        n
        for n in varying
        if n not in (*view.without, *view.columns) and not is_empty(columns[n][rows]).all()
    ]
    whole = round(len(rows) * report.abridged)
    summary = whole > most
    table = [
        _column(report.label(name), columns[name][rows], _is_exact(report, name), summary)
        for name in keys + results
    ]
    if summary:
        table.insert(0, _Column("", "", [""] * (2 * _SUMMARY_ROWS + 1) + ["least", "most"], False))
    count = len(table) - len(results)
    for number, part in enumerate(_fitted(table[:count], table[count:], width)):
        yield Text()
        if view.title and not number:
            yield Text(view.title, style="bold")
        yield part
    if summary:
        yield Text(
            f"A summary of {whole} rows. For every row use --csv "
            f"FILE{', or --all-rows' * (most < len(rows))}."
        )


def _is_exact(report: Report, name: str) -> bool:
    """Inputs and counts are shown as they would be typed, rather than to four figures."""
    return name in report.inputs or report.declared[name].quantity is COUNT


def _column(label: Label, values: Array, is_input: bool, summary: bool) -> _Column:
    if summary:
        ends = ["", ""] if is_text(values) else [np.nanmin(values), np.nanmax(values)]
        first, last = values[:_SUMMARY_ROWS], values[-_SUMMARY_ROWS:]
        values = np.concatenate([first, last, np.array(ends, dtype=values.dtype)])
    cells = _cells(label, values, is_input)
    if summary:
        cells.insert(_SUMMARY_ROWS, "…")
    return _Column(label.text, label.symbol, cells, not is_text(values))


def _cells(label: Label, values: Array, is_input: bool) -> list[str]:
    if is_text(values):
        return list(map(printable, values.tolist()))
    numbers = label.shown(values).tolist()
    if is_input:
        return [as_typed(value, label.symbol) if value == value else "" for value in numbers]
    if (label.symbol, label.unit.scale) == ("%", 1):
        return [f"{value:z.2f}" if value == value else "" for value in numbers]
    return figures(numbers)


def _fitted(keys: list[_Column], results: list[_Column], width: int) -> list[Part]:
    """One table if it fits; else on its side, or split with the keys repeated."""
    room = width + _GAP - sum(column.width + _GAP for column in keys)
    if sum(column.width + _GAP for column in results) <= room:
        return [_rich(keys + results)]
    if len(results[0].cells) <= _ROWS_ON_SIDE and (sideways := _on_side(keys, results, width)):
        return [sideways]
    parts: list[list[_Column]] = [[]]
    for column in results:
        if parts[-1] and sum(c.width + _GAP for c in [*parts[-1], column]) > room:
            parts.append([])
        parts[-1].append(column)
    return [_rich(keys + part) for part in parts]


def _on_side(keys: list[_Column], results: list[_Column], width: int) -> RichTable | None:
    names = [f"{c.heading} ({c.unit})" if c.unit else c.heading for c in keys + results]
    states = list(zip(*(column.cells for column in keys + results), strict=True))
    if sum(max(map(cell_len, cells)) + _GAP for cells in (names, *states)) > width + _GAP:
        return None
    table = _plain_table()
    table.show_header = False
    for index in range(len(states) + 1):
        table.add_column(justify="right" if index else "left")
    for index, row in enumerate(zip(names, *states, strict=True)):
        table.add_row(*map(Text, row), style="bold" if index < len(keys) else None)
    return table


def _rich(columns: list[_Column]) -> Part:
    table = _plain_table()
    for column in columns:
        heading = _broken(column.heading, column.width) + (
            f"\n{column.unit}" if column.unit else ""
        )
        # Text may fold to make room; a number is never cut.
        table.add_column(
            Text(heading),
            justify="right" if column.numeric else "left",
            no_wrap=column.numeric,
            overflow="fold",
            max_width=column.width,
        )
    if len(columns[0].cells) > _ROWS_FOR_RICH:
        return _long(table, columns)
    for row in zip(*(column.cells for column in columns), strict=True):
        table.add_row(*map(Text, row))
    return table


def _long(heading: RichTable, columns: list[_Column]) -> LongTable:
    """Rich lays out about a thousand rows a second, and keeps them all."""
    padded = []
    for own, column in zip(heading.columns, columns, strict=True):
        own.width = own.max_width = width = max(
            [column.width, *map(cell_len, () if column.numeric else set(column.cells))]
        )
        padded.append(map(partial(_padded, width, column.numeric), column.cells))
    return LongTable(heading, "\n".join(map("  ".join, zip(*padded, strict=True))))


def _padded(width: int, is_numeric: bool, cell: str) -> str:
    return cell.rjust(width) if is_numeric else cell + " " * (width - cell_len(cell))


def _broken(heading: str, width: int) -> str:
    """The heading on as few lines as fit, broken at spaces and after dots."""
    return _filled(heading.replace(".", ".\0").replace(" ", " \0").split("\0"), width)
