"""What the pictures share: a report's rows in named groups, and their legend."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from gasrad_cli.arrays import Array, take
from gasrad_cli.errors import InputError
from gasrad_cli.reports.report import FIRST_ROW, Report, Table, is_empty, is_text
from gasrad_cli.units.labels import Label

_MOST_CURVES = 60


def scaled(report: Report, rows: Table, name: str) -> Array:
    return report.label(name).shown(rows[name])


def drawn_results(report: Report) -> list[str]:
    return [
        name
        for name in report.chart.results
        if name in report.table and not is_empty(report.table[name]).all()
    ]


def differs_by_surface(report: Report, name: str) -> bool:
    values, is_later = report.table[name], report.extras[FIRST_ROW][1:] != 1
    return bool(
        (is_later & (values[1:] != values[:-1]) & ~np.isnan(np.fmax(values[1:], values[:-1]))).any()
    )


def axis_title(report: Report, names: Sequence[str]) -> str:
    first, title = report.label(names[0]), report.chart.title
    if len(report.chart.results) == 1 or (len(names) == 1 and not title):
        return str(
            first._replace(text="gas temperature") if names[0] == "gas_temperature_K" else first
        )
    return str(first._replace(text=title or ", ".join(report.label(name).text for name in names)))


def series_name(report: Report, names: Sequence[str], name: str, title: str) -> str:
    return ", ".join(filter(None, [report.label(name).text if len(names) > 1 else "", title]))


def _amount(label: Label, value: float) -> str:
    return f"{label.text} {label.shown(value):.5g} {label.symbol}".strip()


def series(report: Report, keys: Sequence[str], shown: str) -> Iterator[tuple[str, Table]]:
    """The rows with a result, grouped by those of the keys that vary, each group with its name."""
    columns = report.columns
    table = take(columns, ~is_empty(columns[shown]))
    keys = [key for key in keys if key in table and _count(table[key][~is_empty(table[key])]) > 1]
    if {"model", "overlap"} <= set(keys) and _count(table["model"] + table["overlap"]) == _count(
        table["model"]
    ):
        keys.remove("overlap")
    groups: dict[tuple[Any, ...], list[int]] = {}
    for row, values in enumerate(
        zip(*(table[key].tolist() for key in keys), table[shown], strict=True)
    ):
        groups.setdefault(values[:-1], []).append(row)
    if len(groups) > _MOST_CURVES:
        raise InputError(
            f"--plot would draw {len(groups)} curves; the limit is {_MOST_CURVES}, so sweep fewer "
            "values"
        )
    for values, rows in groups.items():
        parts = (
            value if is_text(table[key]) else _amount(report.label(key), value)
            for key, value in zip(keys, values, strict=True)
        )
        yield ", ".join(filter(None, parts)), take(table, np.array(rows))


def _count(column: Array) -> int:
    return len(set(column.tolist()))


def legend(figure: Any, *panels: Any) -> None:
    """Names the lines by their `gid`: matplotlib would drop a label that starts with an
    underscore.
    """
    lines = [line for axes in panels for line in axes.lines if line.get_gid()]
    named = {line.get_gid(): line for line in lines}
    if len(named) > 1:
        options = {"loc": "outside right center", "fontsize": "small", "frameon": False}
        figure.legend(list(named.values()), list(named), ncols=1 + len(named) // 28, **options)
    for line in lines:
        line.set_gid(None)
