"""One state as bars: its results, a fired furnace's heat balance, or its sensitivity."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from gasrad_cli.arrays import take
from gasrad_cli.errors import InputError
from gasrad_cli.reports.drawings import COLOURS
from gasrad_cli.reports.plots.series import axis_title, drawn_results, scaled, series, series_name
from gasrad_cli.reports.report import POINT, SPAN, Report, Table

_VARIANT = ("model", "overlap", "method")
_HEAT_IN = ("heat_input_W", "preheat_W")
_HEAT_OUT = ("flue_loss_W", "casing_loss_W", "unburnt_loss_W")


class Bar(NamedTuple):
    name: str
    value: float
    colour: str


def draw_results(figure: Any, report: Report) -> None:
    shown = drawn_results(report)
    if len({report.label(name).symbol for name in shown}) > 1:
        raise InputError(
            "--plot-column names results in different units; without a sweep, name one"
        )
    keys = (*_VARIANT, *["surface"] * report.chart.per_surface)
    bars = [
        Bar(
            series_name(report, shown, name, title),
            scaled(report, rows, name)[0],
            COLOURS["loss"]
            if len(shown) == 1 and report.chart.per_surface and rows.get("role", [""])[0] == "loss"
            else f"C{number}",
        )
        for number, name in enumerate(shown)
        for title, rows in series(report, keys, name)
    ]
    _draw(figure.subplots(), bars, axis_title(report, shown))


def draw_heat_balance(figure: Any, report: Report) -> None:
    bars = [
        bar._replace(name=f"{bar.name} ({title})") if title else bar
        for title, rows in series(report, _VARIANT, "heat_input_W")
        for bar in _heat_bars(report, rows)
    ]
    _draw(figure.subplots(), bars, str(report.label("heat_input_W")._replace(text="heat")))


def _heat_bars(report: Report, rows: Table) -> list[Bar]:
    def terms(names: Sequence[str], prefix: str, colour: str) -> list[Bar]:
        return [
            Bar(prefix + report.label(name).text, scaled(report, rows, name)[0], colour)
            for name in names
            if abs(rows[name][0]) > 0
        ]

    totals = scaled(report, rows, "total_heat_rate_W")
    taken = [
        Bar(f"to {name}", total, COLOURS[role or "loss"])
        for name, role, total in zip(rows["surface"], rows["role"], totals, strict=True)
    ]
    return [
        *terms(_HEAT_IN, "in: ", COLOURS["input"]),
        *taken,
        *terms(_HEAT_OUT, "", COLOURS["flue"]),
    ]


def _draw(axes: Any, bars: Sequence[Bar], title: str) -> None:
    names, values, colours = zip(*bars, strict=True) if bars else ((), (), ())
    width = 8 + max(map(len, names), default=0) // 30 * 3
    axes.figure.set_size_inches(width, max(5, len(bars) / 4))
    figures = [f"{v:z.0f}" if abs(v) >= 1000 else f"{round(v, 9):z.4g}" for v in values]
    drawn = axes.barh(range(len(bars)), values, color=colours)
    axes.bar_label(drawn, figures, padding=3, fontsize="small")
    axes.set_yticks(range(len(bars)), names)
    axes.invert_yaxis()
    axes.margins(x=0.15)
    axes.set_xlabel(title)


def draw_tornado(figure: Any, report: Report) -> None:
    """Of the first point of a sweep."""
    rows, axes = take(report.columns, report.extras[POINT] == 0), figure.subplots()
    figure.set_size_inches(9, 1.6 + 0.33 * len(rows["input"]))
    axes.set_title("at the first point of the sweep" if report.axes else "", fontsize="medium")
    nominal, places = scaled(report, rows, "result")[0], np.arange(len(rows["input"]))
    for name, colour in (("low", "C0"), ("high", "C1")):
        change = np.nan_to_num(scaled(report, rows, f"result_{name}") - nominal)
        bars = axes.barh(
            places + (0.2 if name == "high" else -0.2),
            change,
            0.4,
            nominal,
            color=colour,
            label=f"input {name}",
        )
        for bar in bars:
            bar.sticky_edges.x.clear()
    axes.axvline(nominal, color="black", lw=1)
    axes.set_yticks(
        places,
        [f"{name}, {span}" for name, span in zip(rows["input"], rows[SPAN], strict=True)],
        fontsize="small",
    )
    axes.set(
        ylim=(len(places) - 0.4, -0.6),
        xlabel=str(report.label("result")._replace(text=report.chart.title)),
    )
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.legend(loc="lower right", fontsize="small")
