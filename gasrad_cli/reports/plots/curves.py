"""A sweep as curves; over gas temperature and beam length, as a chart like Hottel's."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, take
from gasrad_cli.constants import BAR
from gasrad_cli.reports.plots.series import (
    COLOUR_COUNT,
    GAS_TEMPERATURE,
    MOST_CURVES,
    VARIANT,
    axis_title,
    column_title,
    cycle_colour,
    differs_by_surface,
    drawn_results,
    legend,
    scaled,
    series,
    series_name,
)
from gasrad_cli.reports.report import Report, Table, row_count

_LINE_STYLES = ("-", "--", "-.", ":")
# A curve of fewer points has markers.
_FEW_POINTS = 12
# An axis whose values span this ratio is logarithmic.
_LOGARITHMIC_SPAN = 100
_MOST_SURFACE_PANELS = 3
# Values that differ by less than this share are the same, and get this share of room either side.
_ROUNDING = 1e-6
_FLAT_MARGIN = 0.05


class _Curve(NamedTuple):
    result: str
    title: str
    rows: Table

    @property
    def point_numbers(self) -> Array:
        """Each row's point of the sweep, from 1."""
        return np.arange(row_count(self.rows)) // self.rows_per_point + 1

    @property
    def rows_per_point(self) -> int:
        return len(set(self.rows["surface"]))

    def repeats(self, name: str) -> bool:
        """Whether several points have one value of this column."""
        return len(np.unique(self.rows[name])) * self.rows_per_point < row_count(self.rows)


def draw_curves(figure: Any, report: Report) -> None:
    """Draw the results over the sweep, with one panel for each unit."""
    by_unit: dict[str, list[str]] = {}
    for name in drawn_results(report):
        by_unit.setdefault(report.label(name).symbol, []).append(name)
    x_name = _horizontal_axis(report)
    contents = [
        (results, surface, curves)
        for results in by_unit.values()
        for surface, curves in _curves_by_panel(report, results, x_name).items()
    ]
    figure.set_size_inches(8, 5 + 2 * (len(contents) - 1))
    panels = figure.subplots(len(contents), sharex=True, squeeze=False)[:, 0]
    needs_legend = False
    for axes, (results, surface, curves) in zip(panels, contents, strict=True):
        axes.set_title(surface, fontsize="medium")
        needs_legend |= _draw_panel(axes, report, results, x_name, curves)
    for axes in panels:
        axes.label_outer()
    if needs_legend:
        legend(figure, *panels)


def _draw_panel(
    axes: Any, report: Report, results: list[str], x_name: str, curves: list[_Curve]
) -> bool:
    """Draw results of one unit, and give whether their curves need a legend."""
    table = report.columns
    # Where keys move together, the first may repeat its values; the points are then simply counted.
    is_counted = any(curve.repeats(x_name) for curve in curves)
    is_hottel_chart = (
        results == ["emissivity"]
        and x_name == GAS_TEMPERATURE
        and "beam_length_m" in report.axes
        and not is_counted
    )
    titles = list(dict.fromkeys(curve.title for curve in curves))
    for curve in curves:
        x = curve.point_numbers if is_counted else scaled(report, curve.rows, x_name)
        y = scaled(report, curve.rows, curve.result)
        order = np.argsort(x, kind="stable")
        result_number = results.index(curve.result)
        title_number = titles.index(curve.title)
        # One result has the styles to spare, for when the colours run out.
        style_number = result_number if len(results) > 1 else title_number // COLOUR_COUNT
        axes.plot(
            x[order],
            y[order],
            _LINE_STYLES[style_number % len(_LINE_STYLES)],
            color=cycle_colour(title_number if len(titles) > 1 else result_number),
            marker="o" if len(np.unique(x)) < _FEW_POINTS else "",
            ms=3,
            gid=series_name(report, results, curve.result, curve.title),
        )
        if is_hottel_chart:
            _mark_pressure_path(axes, report, curve.rows, order[-1])
    axes.set_xlabel("point of the sweep" if is_counted else column_title(report, x_name))
    axes.set_ylabel(axis_title(report, results))
    _flatten_rounding(axes)
    every_x = scaled(report, table, x_name)
    if not is_counted and every_x.min() > 0 and every_x.max() / every_x.min() >= _LOGARITHMIC_SPAN:
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter("{x:g}")
    elif is_counted or (every_x % 1 == 0).all():
        axes.locator_params("x", integer=True)
    if is_hottel_chart and np.nanmin(table["emissivity"]) > 0:
        _set_hottel_axes(axes, np.ptp(every_x))
    return not is_hottel_chart or len(curves) > len(np.unique(table["beam_length_m"]))


def _flatten_rounding(axes: Any) -> None:
    """Keep a result that differs only by rounding from filling its panel."""
    low, high = axes.dataLim.intervaly
    if 0 < high - low < _ROUNDING * abs(high):
        axes.set_ylim(low - _FLAT_MARGIN * abs(low), high + _FLAT_MARGIN * abs(high))
    axes.ticklabel_format(axis="y", useOffset=False)


def _horizontal_axis(report: Report) -> str:
    """The gas's temperature if that is swept, and else the axis with most values."""
    if GAS_TEMPERATURE in report.axes:
        return GAS_TEMPERATURE
    return max(report.axes, key=lambda name: len(np.unique(report.columns[name])))


def _curves_by_panel(report: Report, results: list[str], x_name: str) -> dict[str, list[_Curve]]:
    """The curves in one panel; or, if they outnumber the colours, in one for each surface."""
    keys = _curve_keys(report, x_name)
    if not any(differs_by_surface(report, result) for result in results):
        return {"": _curves(report, results, keys)}
    surfaces = list(dict.fromkeys(report.table["surface"]))
    curves = _curves(report, results, [*keys, "surface"])
    if len(curves) <= COLOUR_COUNT or len(surfaces) > _MOST_SURFACE_PANELS:
        return {"": curves}
    panels = {}
    for surface in surfaces:
        is_chosen = report.table["surface"] == surface
        rows = report._replace(
            table=take(report.table, is_chosen), extras=take(report.extras, is_chosen)
        )
        panels[surface] = _curves(rows, results, keys)
    return {surface: curves for surface, curves in panels.items() if curves}


def _curve_keys(report: Report, x_name: str) -> list[str]:
    """The columns that tell the curves apart: the variant, and the sweep's other axes.

    Where such an axis repeats values of its first key, a key that moves with that one is added, if
    there is room for the curves.
    """
    columns = report.columns

    def combinations(*names: str) -> int:
        return len(
            set(zip(*(columns[name].tolist() for name in names if name in columns), strict=True))
        )

    other_axes = [name for name in report.axes if name != x_name]
    for name in report.varied:
        if not other_axes or name in report.axes:
            continue
        count = combinations(*other_axes, name)
        crosses_x = combinations(*other_axes, name, x_name) == count * combinations(x_name)
        has_room = combinations(*VARIANT, *other_axes, name, "surface") <= MOST_CURVES
        if count > combinations(*other_axes) and crosses_x and has_room:
            other_axes.append(name)
    return [*VARIANT, *other_axes]


def _curves(report: Report, results: list[str], keys: list[str]) -> list[_Curve]:
    return [
        _Curve(result, title, rows)
        for result in results
        for title, rows in series(report, keys, result)
    ]


def _set_hottel_axes(axes: Any, x_span: float) -> None:
    """A logarithmic emissivity, and room at the right for the curves' names."""

    def at_twos_and_fives(value: float, _position: int) -> str:
        first_digit = f"{value:e}"[0]
        return f"{value:g}" if first_digit in "25" else ""

    axes.set_yscale("log")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_minor_formatter(at_twos_and_fives)
    axes.set_xlim(right=axes.get_xlim()[1] + 0.1 * x_span)
    axes.set_title("curves of (p_CO2 + p_H2O) L", fontsize="medium")


def _mark_pressure_path(axes: Any, report: Report, rows: Table, last: int) -> None:
    paths = (rows["x_CO2"] + rows["x_H2O"]) * rows["pressure_Pa"] * rows["beam_length_m"] / BAR
    end = (scaled(report, rows, GAS_TEMPERATURE)[last], rows["emissivity"][last])
    colour = axes.lines[-1].get_color()
    axes.annotate(f" {paths[last]:.3g} bar m", end, fontsize="small", va="center", color=colour)
