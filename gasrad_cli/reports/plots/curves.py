"""A sweep as curves; over gas temperature and beam length, as a chart like Hottel's."""

from __future__ import annotations

from typing import Any

import numpy as np

from gasrad_cli.constants import BAR
from gasrad_cli.reports.plots.series import (
    axis_title,
    differs_by_surface,
    drawn_results,
    legend,
    scaled,
    series,
    series_name,
)
from gasrad_cli.reports.report import Report, Table

_LINE_STYLES = ("-", "--", "-.", ":")
_TEMPERATURE = "gas_temperature_K"


def draw_curves(figure: Any, report: Report) -> None:
    """One panel for each unit."""
    panels: dict[str, list[str]] = {}
    for name in drawn_results(report):
        panels.setdefault(report.label(name).symbol, []).append(name)
    figure.set_size_inches(8, 5 + 2 * (len(panels) - 1))
    every = figure.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
    has_legend = [
        _draw_panel(axes, report, shown) for axes, shown in zip(every, panels.values(), strict=True)
    ]
    for axes in every:
        axes.label_outer()
    if any(has_legend):
        legend(figure, *every)


def _draw_panel(axes: Any, report: Report, shown: list[str]) -> bool:
    """Gives whether its curves need a legend."""
    table = report.columns
    longest = max(report.axes, key=lambda name: len(np.unique(table[name])))
    x = _TEMPERATURE if _TEMPERATURE in report.axes else longest
    per_surface = ["surface"] if any(differs_by_surface(report, name) for name in shown) else []
    keys = (
        "model",
        "overlap",
        "method",
        *(name for name in report.axes if name != x),
        *per_surface,
    )
    curves = [(name, *group) for name in shown for group in series(report, keys, name)]
    # Where keys move together, the first may repeat its values; the points are then simply counted.
    counted = any(len(np.unique(rows[x])) * _per_point(rows) < len(rows[x]) for *_, rows in curves)
    is_hottels = shown == ["emissivity"] and x == _TEMPERATURE and "beam_length_m" in report.axes
    is_hottels &= not counted
    titles = list(dict.fromkeys(title for _, title, _ in curves))
    for name, title, rows in curves:
        numbers = np.arange(len(rows[x])) // _per_point(rows) + 1
        across = numbers if counted else scaled(report, rows, x)
        order = np.argsort(across, kind="stable")
        colour = titles.index(title) if len(titles) > 1 else shown.index(name)
        axes.plot(
            across[order],
            scaled(report, rows, name)[order],
            _LINE_STYLES[shown.index(name) % len(_LINE_STYLES)],
            color=f"C{colour % 10}",
            marker="o" if len(np.unique(across)) < 12 else "",
            ms=3,
            gid=series_name(report, shown, name, title),
        )
        if is_hottels:
            _mark_pressure_path(axes, report, rows, order[-1])
    x_label = (
        report.label(x)._replace(text="gas temperature") if x == _TEMPERATURE else report.label(x)
    )
    axes.set(
        xlabel="point of the sweep" if counted else str(x_label), ylabel=axis_title(report, shown)
    )
    values = scaled(report, table, x)
    if not counted and values.min() > 0 and values.max() / values.min() >= 100:
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter("{x:g}")
    if is_hottels and np.nanmin(table["emissivity"]) > 0:
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter(lambda y, _: f"{y:g}" if f"{y:e}"[0] in "25" else "")
        axes.set_xlim(right=axes.get_xlim()[1] + 0.1 * np.ptp(values))
        axes.set_title("curves of (p_CO2 + p_H2O) L", fontsize="medium")
    return not is_hottels or len(curves) > len(np.unique(table["beam_length_m"]))


def _per_point(rows: Table) -> int:
    return len(set(rows["surface"]))


def _mark_pressure_path(axes: Any, report: Report, rows: Table, last: int) -> None:
    paths = (rows["x_CO2"] + rows["x_H2O"]) * rows["pressure_Pa"] * rows["beam_length_m"] / BAR
    end = (scaled(report, rows, _TEMPERATURE)[last], rows["emissivity"][last])
    colour = axes.lines[-1].get_color()
    axes.annotate(f" {paths[last]:.3g} bar m", end, fontsize="small", va="center", color=colour)
