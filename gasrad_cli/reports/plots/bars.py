"""One state as bars: its results, a fired furnace's heat balance, or its sensitivity."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from gasrad_cli.arrays import floats, take
from gasrad_cli.reports.drawings import COLOURS
from gasrad_cli.reports.plots.series import (
    VARIANT,
    axis_title,
    drawn_results,
    require_one_unit,
    scaled,
    series,
    series_name,
)
from gasrad_cli.reports.report import POINT, SPAN, Report, Table
from gasrad_cli.units.digits import Digits

_HEAT_IN = ("heat_input_W", "preheat_W")
_HEAT_OUT: tuple[str, ...] = ("flue_loss_W", "casing_loss_W", "unburnt_loss_W")
# A bar that is less than this share of the longest is a rounded zero.
_ROUNDING = 1e-6


class _Bar(NamedTuple):
    name: str
    value: float
    colour: str


def draw_results(figure: Any, report: Report) -> None:
    results = drawn_results(report)
    require_one_unit(report, results)
    keys = (*VARIANT, "surface") if report.chart.per_surface else VARIANT
    marks_losses = len(results) == 1 and report.chart.per_surface
    bars = []
    for number, result in enumerate(results):
        for title, rows in series(report, keys, result):
            is_loss = marks_losses and "role" in rows and rows["role"][0] == "loss"
            colour = COLOURS["loss"] if is_loss else f"C{number}"
            name = series_name(report, results, result, title)
            bars.append(_Bar(name, scaled(report, rows, result)[0], colour))
    _draw_bars(figure, bars, axis_title(report, results), report.label(results[0]).digits)


def draw_heat_balance(figure: Any, report: Report) -> None:
    bars = [
        bar._replace(name=f"{bar.name} ({title})") if title else bar
        for title, rows in series(report, VARIANT, "heat_input_W")
        for bar in _heat_bars(report, rows)
    ]
    label = report.label("heat_input_W")._replace(text="heat")
    _draw_bars(figure, bars, str(label), label.digits)


def _heat_bars(report: Report, rows: Table) -> list[_Bar]:
    def terms(names: Sequence[str], prefix: str, colour: str) -> list[_Bar]:
        return [
            _Bar(prefix + report.label(name).text, scaled(report, rows, name)[0], colour)
            for name in names
            if name in rows and abs(rows[name][0]) > 0
        ]

    heat_rates = scaled(report, rows, "total_heat_rate_W")
    if "element_heat_W" in rows:
        # Their power is among the heat that comes in, so only what passes behind them is left.
        heat_rates = heat_rates + np.nan_to_num(scaled(report, rows, "element_heat_W"))
    to_surfaces = [
        _Bar(f"to {name}", heat_rate, COLOURS["load" if role == "load" else "loss"])
        for name, role, heat_rate in zip(rows["surface"], rows["role"], heat_rates, strict=True)
    ]
    to_sections = []
    heat_out = _HEAT_OUT
    if "stack_loss_W" in rows:
        recovered = scaled(report, rows, "total_duty_W")[0] - scaled(report, rows, "duty_W")[0]
        to_sections = [_Bar("to the sections", recovered, COLOURS["load"])] if recovered else []
        heat_out = ("air_heater_W", "stack_loss_W", *_HEAT_OUT[1:])
    return [
        *terms(_HEAT_IN, "in: ", COLOURS["input"]),
        *to_surfaces,
        *to_sections,
        *terms(heat_out, "", COLOURS["flue"]),
    ]


def _draw_bars(figure: Any, bars: Sequence[_Bar], title: str, digits: Digits) -> None:
    axes = figure.subplots()
    names = [bar.name for bar in bars]
    values = floats([bar.value for bar in bars])
    values[np.abs(values) < _ROUNDING * np.nanmax(np.abs(values), initial=0)] = 0
    # Three inches more for each thirty characters of the longest name.
    width = 8 + max(map(len, names), default=0) // 30 * 3
    figure.set_size_inches(width, max(5, len(bars) / 4))
    places = range(len(bars))
    rectangles = axes.barh(places, values, color=[bar.colour for bar in bars])
    axes.bar_label(rectangles, list(map(digits.written, values)), padding=3, fontsize="small")
    axes.set_yticks(places, names)
    axes.invert_yaxis()
    axes.margins(x=0.15)
    axes.set_xlabel(title)


def draw_tornado(figure: Any, report: Report) -> None:
    """Draw how far each input moves the result, at the first point of a sweep."""
    rows = take(report.columns, report.extras[POINT] == 0)
    count = len(rows["input"])
    axes = figure.subplots()
    figure.set_size_inches(9, 1.6 + 0.33 * count)
    axes.set_title("at the first point of the sweep" if report.axes else "", fontsize="medium")
    nominal = scaled(report, rows, "result")[0]
    places = np.arange(count)
    for end, offset, colour in (("low", -0.2, "C0"), ("high", 0.2, "C1")):
        change = np.nan_to_num(scaled(report, rows, f"result_{end}") - nominal)
        bars = axes.barh(
            places + offset, change, height=0.4, left=nominal, color=colour, label=f"input {end}"
        )
        # Or the axis would stop at the nominal value, with no margin.
        for bar in bars:
            bar.sticky_edges.x.clear()
    axes.axvline(nominal, color="black", lw=1)
    names = [f"{name}, {span}" for name, span in zip(rows["input"], rows[SPAN], strict=True)]
    axes.set_yticks(places, names, fontsize="small")
    axes.set_ylim(count - 0.4, -0.6)
    axes.set_xlabel(str(report.label("result")._replace(text=report.chart.title)))
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.legend(loc="lower right", fontsize="small")
