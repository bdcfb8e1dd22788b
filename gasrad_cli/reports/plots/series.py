"""What the pictures share: a report's rows in named groups, and their legend."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from gasrad_cli.arrays import Array, take
from gasrad_cli.errors import InputError
from gasrad_cli.reports.report import FIRST_ROW, Report, Table, is_empty, is_text
from gasrad_cli.units.labels import Label

GAS_TEMPERATURE = "gas_temperature_K"
VARIANT = ("model", "overlap", "method")
COLOUR_COUNT = 10
MOST_CURVES = 60
_NAMES_IN_A_COLUMN = 28


def scaled(report: Report, rows: Table, name: str) -> Array:
    """A column of these rows, in the unit in which it is shown."""
    return report.label(name).shown(rows[name])


def drawn_results(report: Report) -> list[str]:
    """Those of the chart's results that have values."""
    return [
        name
        for name in report.chart.results
        if name in report.table and not is_empty(report.table[name]).all()
    ]


def require_one_unit(report: Report, names: Sequence[str]) -> None:
    if len({report.label(name).symbol for name in names}) > 1:
        raise InputError(
            "--plot-column names results in different units; without a sweep, name one"
        )


def differs_by_surface(report: Report, name: str) -> bool:
    values = report.table[name]
    previous = values[:-1]
    following = values[1:]
    is_same_state = report.extras[FIRST_ROW][1:] != 1
    both_empty = np.isnan(previous) & np.isnan(following)
    return bool((is_same_state & (previous != following) & ~both_empty).any())


def column_title(report: Report, name: str) -> str:
    """A column's label and unit, where it stands alone."""
    label = report.label(name)
    return str(label._replace(text="gas temperature") if name == GAS_TEMPERATURE else label)


def axis_title(report: Report, names: Sequence[str]) -> str:
    """The title of an axis that has these results, all in one unit."""
    title = report.chart.title
    if len(report.chart.results) == 1 or (len(names) == 1 and not title):
        return column_title(report, names[0])
    text = title or ", ".join(report.label(name).text for name in names)
    return str(report.label(names[0])._replace(text=text))


def series_name(report: Report, results: Sequence[str], result: str, title: str) -> str:
    """A group's title, after the name of its result if there are several."""
    label = report.label(result).text if len(results) > 1 else ""
    return ", ".join(filter(None, [label, title]))


def series(report: Report, keys: Sequence[str], result: str) -> Iterator[tuple[str, Table]]:
    """The rows with this result, grouped by those of the keys that vary, each with its title."""
    columns = report.columns
    table = take(columns, ~is_empty(columns[result]))
    keys = _varying_keys(table, keys)
    key_columns = [table[key].tolist() for key in keys]
    groups: dict[tuple[Any, ...], list[int]] = {}
    for row in range(len(table[result])):
        values = tuple(column[row] for column in key_columns)
        groups.setdefault(values, []).append(row)
    if len(groups) > MOST_CURVES:
        raise InputError(
            f"--plot would draw {len(groups)} curves; the limit is {MOST_CURVES}, so sweep fewer "
            "values"
        )
    for values, rows in groups.items():
        phrases = (
            value if is_text(table[key]) else _amount(report.label(key), value)
            for key, value in zip(keys, values, strict=True)
        )
        yield ", ".join(filter(None, phrases)), take(table, np.array(rows))


def _varying_keys(table: Table, keys: Sequence[str]) -> list[str]:
    varying = [
        key for key in keys if key in table and _distinct(table[key][~is_empty(table[key])]) > 1
    ]
    if "model" in varying and "overlap" in varying:
        follows_model = _distinct(table["model"] + table["overlap"]) == _distinct(table["model"])
        if follows_model:
            varying.remove("overlap")
    return varying


def _distinct(column: Array) -> int:
    return len(set(column.tolist()))


def _amount(label: Label, value: float) -> str:
    return f"{label.text} {label.shown(value):.5g} {label.symbol}".strip()


def cycle_colour(number: int) -> str:
    """One of matplotlib's ten colours, which then repeat."""
    return f"C{number % COLOUR_COUNT}"


def legend(figure: Any, *panels: Any) -> None:
    """Name the panels' lines by their `gid`, if there are several.

    matplotlib would drop a label that starts with an underscore.
    """
    lines = [line for axes in panels for line in axes.lines if line.get_gid()]
    by_name = {line.get_gid(): line for line in lines}
    if len(by_name) > 1:
        figure.legend(
            list(by_name.values()),
            list(by_name),
            ncols=1 + len(by_name) // _NAMES_IN_A_COLUMN,
            loc="outside right center",
            fontsize="small",
            frameon=False,
        )
    for line in lines:
        line.set_gid(None)
