"""Results along a line: the spectrum, the slab from wall to wall, and a load through time."""

from __future__ import annotations

from typing import Any

import numpy as np

from gasrad_cli.gas.planck import fraction_below
from gasrad_cli.reports.plots.series import (
    GAS_TEMPERATURE,
    axis_title,
    cycle_colour,
    legend,
    require_one_unit,
    scaled,
    series,
)
from gasrad_cli.reports.report import POINT, Report
from gasrad_cli.units.quantities import LARGE_HEAT_FLUX, LARGE_HEAT_SOURCE

# The spectrum is drawn up to this wavenumber (1/cm) for each K: four times that of Planck's peak.
_WAVENUMBER_PER_KELVIN = 8
_SPECTRUM_STEPS = 2000
_ONE_RUN_COLOURS = ("C3", "C1", "C0", "C4", "C7", "C2")


def draw_spectrum(figure: Any, report: Report) -> None:
    """Draw the gas's emission under a black body's."""
    axes = figure.subplots()
    degrees = report.label(GAS_TEMPERATURE)
    highest = _WAVENUMBER_PER_KELVIN * float(report.table[GAS_TEMPERATURE].max())
    edges = np.linspace(0, highest, _SPECTRUM_STEPS + 1)
    centres = (edges[1:] + edges[:-1]) / 2
    black_bodies_drawn = set()
    for title, rows in series(report, ("model", *report.axes), "transmissivity"):
        temperature = rows[GAS_TEMPERATURE][:1]
        transmissivity = rows["transmissivity"]
        planck = 1000 * np.diff(fraction_below(edges, temperature)) / np.diff(edges)
        band = np.searchsorted(rows["upper_edge_per_cm"], centres)
        band = np.minimum(band, len(transmissivity) - 1)
        emitted = planck * (1 - transmissivity[band])
        (line,) = axes.plot(centres, emitted, lw=1, gid=title or "the gas")
        axes.fill_between(centres, emitted, color=line.get_color(), alpha=0.3, lw=0)
        if temperature[0] not in black_bodies_drawn:
            black_bodies_drawn.add(temperature[0])
            name = f"black body, {degrees.shown(temperature[0]):g} {degrees.symbol}"
            axes.plot(centres, planck, color="black", lw=1, gid=name)
    axes.set(xlabel="wavenumber (1/cm)", ylabel="share of σT⁴ per 1000 1/cm")
    axes.set(xlim=(0, highest), ylim=(0, None))
    legend(figure, axes)


def draw_slab(figure: Any, report: Report) -> None:
    """Draw the temperature, the flux and the source from wall to wall."""
    figure.set_size_inches(8, 7)
    temperature_axes, flux_axes, source_axes = figure.subplots(3, sharex=True)
    flux_label = report.label_for("heat flux", LARGE_HEAT_FLUX)
    source_label = report.label_for("source, −dq/dx", LARGE_HEAT_SOURCE)
    for title, rows in series(report, ("model", "method", *report.axes), "heat_flux_W_m2"):
        position = scaled(report, rows, "position_m")
        flux = flux_label.shown(rows["heat_flux_W_m2"])
        # The last row is the second wall's, and has no layer.
        temperature = scaled(report, rows, GAS_TEMPERATURE)[:-1]
        source = source_label.shown(rows["source_W_m3"][:-1])
        (line,) = flux_axes.plot(position, flux, gid=title)
        temperature_axes.stairs(temperature, position, baseline=None, color="black")
        source_axes.stairs(source, position, baseline=None, color=line.get_color(), lw=1.5)
    temperature_axes.set_ylabel(str(report.label(GAS_TEMPERATURE)))
    flux_axes.set_ylabel(str(flux_label))
    source_axes.set(ylabel=str(source_label), xlabel=str(report.label("position_m")))
    legend(figure, flux_axes)


def draw_kiln(figure: Any, report: Report) -> None:
    """Draw gas, bed, wall and shell along a kiln. Several runs show the first two."""
    axes = figure.subplots()
    keys = [name for name in ("model", *report.axes) if name != GAS_TEMPERATURE]
    if GAS_TEMPERATURE in report.axes:
        keys.append(POINT)
    runs = list(series(report, keys, "position_m"))
    results = list(report.chart.results)
    require_one_unit(report, results)
    if len(runs) != 1 and not report.chart.is_chosen:
        results = results[:2]
    for run_number, (title, rows) in enumerate(runs):
        for result_number, result in enumerate(results):
            if np.isnan(rows[result]).all():
                continue
            colour = _ONE_RUN_COLOURS[result_number % len(_ONE_RUN_COLOURS)]
            axes.plot(
                scaled(report, rows, "position_m"),
                scaled(report, rows, result),
                "--" if result == GAS_TEMPERATURE else "-",
                color=colour if len(runs) == 1 else cycle_colour(run_number),
                gid=", ".join(filter(None, [report.label(result).text, title])),
            )
    position = report.label("position_m")._replace(text="from the front")
    axes.set(xlabel=str(position), ylabel=axis_title(report, results))
    axes.set_xlim(left=0)
    legend(figure, axes)


def draw_heating(figure: Any, report: Report) -> None:
    """Draw the gas and the load through time. Several runs show the gas and the core of each."""
    axes = figure.subplots()
    keys = [name for name in ("model", "method", *report.axes) if name != GAS_TEMPERATURE]
    if GAS_TEMPERATURE in report.axes:
        # It may vary within a run, and so cannot tell the runs apart.
        keys.append(POINT)
    runs = list(series(report, keys, "time_s"))
    results = list(report.chart.results)
    require_one_unit(report, results)
    if len(runs) != 1 and not report.chart.is_chosen:
        gas, _surface, core, *_ = results
        results = [gas, core]
    for run_number, (title, rows) in enumerate(runs):
        for result_number, result in enumerate(results):
            if np.isnan(rows[result]).all():
                continue
            is_gas = result == GAS_TEMPERATURE
            is_zoned_gas = is_gas and not np.isnan(rows["position_m"][0])
            if len(runs) == 1:
                colour = _ONE_RUN_COLOURS[result_number % len(_ONE_RUN_COLOURS)]
            else:
                colour = cycle_colour(run_number)
            axes.plot(
                scaled(report, rows, "time_s"),
                scaled(report, rows, result),
                "--" if is_gas else "-",
                color=colour,
                drawstyle="steps-pre" if is_zoned_gas else "default",
                gid=", ".join(filter(None, [report.label(result).text, title])),
            )
    axes.set(xlabel=str(report.label("time_s")), ylabel=axis_title(report, results))
    axes.set_xlim(left=0)
    legend(figure, axes)
