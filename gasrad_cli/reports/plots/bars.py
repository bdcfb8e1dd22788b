"""One state as bars: its results, or a fired furnace's heat balance."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from gasrad_cli.reports.plots.series import axis_title, drawn_results, scaled, series, series_name
from gasrad_cli.reports.report import Report, Table

_VARIANT = ("model", "overlap", "method")
_HEAT_IN = ("heat_input_W", "preheat_W")
_HEAT_OUT = ("flue_loss_W", "casing_loss_W")


class Bar(NamedTuple):
    name: str
    value: float
    colour: str


def draw_results(figure: Any, report: Report) -> None:
    shown, keys = drawn_results(report), (*_VARIANT, *["surface"] * report.chart.per_surface)
    bars = [
        Bar(series_name(report, shown, name, title), scaled(report, rows, name)[0], f"C{number}")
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
            if rows[name][0]
        ]

    totals = scaled(report, rows, "total_heat_rate_W")
    taken = [Bar(f"to {n}", total, "C0") for n, total in zip(rows["surface"], totals, strict=True)]
    return [*terms(_HEAT_IN, "in: ", "C3"), *taken, *terms(_HEAT_OUT, "", "C7")]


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
