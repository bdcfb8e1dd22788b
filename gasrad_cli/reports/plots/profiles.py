"""Results along a line: the spectrum, the slab from wall to wall, and a load through time."""

from __future__ import annotations

from typing import Any

import numpy as np

from gasrad_cli.errors import InputError
from gasrad_cli.gas.planck import fraction_below
from gasrad_cli.reports.plots.series import axis_title, legend, scaled, series
from gasrad_cli.reports.report import POINT, Report
from gasrad_cli.units.quantities import LARGE_HEAT_FLUX, LARGE_HEAT_SOURCE


def draw_spectrum(figure: Any, report: Report) -> None:
    axes, degrees = figure.subplots(), report.label("gas_temperature_K")
    fine = np.linspace(0, 8 * float(report.table["gas_temperature_K"].max()), 2001)
    centres, outlined = (fine[1:] + fine[:-1]) / 2, set()
    for title, rows in series(report, ("model", *report.axes), "transmissivity"):
        temperature, clear = rows["gas_temperature_K"][:1], rows["transmissivity"]
        planck = 1000 * np.diff(fraction_below(fine, temperature)) / np.diff(fine)
        band = np.minimum(np.searchsorted(rows["upper_edge_per_cm"], centres), len(clear) - 1)
        emitted = planck * (1 - clear[band])
        (line,) = axes.plot(centres, emitted, lw=1, gid=title or "the gas")
        axes.fill_between(centres, emitted, color=line.get_color(), alpha=0.3, lw=0)
        if temperature[0] not in outlined:
            outlined.add(temperature[0])
            name = f"black body, {degrees.shown(temperature[0]):g} {degrees.symbol}"
            axes.plot(centres, planck, color="black", lw=1, gid=name)
    axes.set(xlabel="wavenumber (1/cm)", ylabel="share of σT⁴ per 1000 1/cm")
    axes.set(xlim=(0, fine[-1]), ylim=(0, None))
    legend(figure, axes)


def draw_slab(figure: Any, report: Report) -> None:
    figure.set_size_inches(8, 7)
    temperature, flux, source = figure.subplots(3, sharex=True)
    of_flux = report.label_for("heat flux", LARGE_HEAT_FLUX)
    of_source = report.label_for("source, −dq/dx", LARGE_HEAT_SOURCE)
    for title, rows in series(report, ("model", "method", *report.axes), "heat_flux_W_m2"):
        position, gas = (
            scaled(report, rows, "position_m"),
            scaled(report, rows, "gas_temperature_K"),
        )
        (line,) = flux.plot(position, of_flux.shown(rows["heat_flux_W_m2"]), gid=title)
        temperature.stairs(gas[:-1], position, baseline=None, color="black")
        gained = of_source.shown(rows["source_W_m3"][:-1])
        source.stairs(gained, position, baseline=None, color=line.get_color(), lw=1.5)
    temperature.set_ylabel(str(report.label("gas_temperature_K")))
    flux.set_ylabel(str(of_flux))
    source.set(ylabel=str(of_source), xlabel=str(report.label("position_m")))
    legend(figure, flux)


def draw_heating(figure: Any, report: Report) -> None:
    """The gas above the load. Several runs show the gas and the core of each."""
    axes, names = figure.subplots(), list(report.chart.results)
    keys = [name for name in ("model", "method", *report.axes) if name != "gas_temperature_K"]
    runs = list(
        series(report, keys if "gas_temperature_K" not in report.axes else [*keys, POINT], "time_s")
    )
    if len({report.label(name).symbol for name in names}) > 1:
        raise InputError(
            "--plot-column names results in different units; without a sweep, name one"
        )
    names = names if len(runs) == 1 or report.chart.is_chosen else [names[0], names[2]]
    for number, (title, rows) in enumerate(runs):
        for place, name in enumerate(names):
            is_gas = name == "gas_temperature_K"
            if not np.isnan(rows[name]).all():
                axes.plot(
                    scaled(report, rows, "time_s"),
                    scaled(report, rows, name),
                    "--" if is_gas else "-",
                    color=("C3", "C1", "C0", "C4", "C7")[place % 5]
                    if len(runs) == 1
                    else f"C{number % 10}",
                    drawstyle="steps-pre"
                    if is_gas and not np.isnan(rows["position_m"][0])
                    else "default",
                    gid=", ".join(filter(None, [report.label(name).text, title])),
                )
    axes.set(
        xlabel=str(report.label("time_s")),
        ylabel=axis_title(report, names),
    )
    axes.set_xlim(left=0)
    legend(figure, axes)
