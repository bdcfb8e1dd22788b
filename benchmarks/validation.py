"""Writes docs/validation.md and its plots: whole furnaces, against measurements and CFD."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from benchmarks import burners, heaters, kiln, kiln_calibration
from benchmarks.figures import FOLDER, save
from benchmarks.pages import fill_page, markdown_table
from gasrad_cli import api
from gasrad_cli.constants import ZERO_CELSIUS

_KILN_COLOURS = {"gas": "C3", "wall": "C7", "bed": "C0"}
# In K, as Latham gives it.
_EXIT_UNCERTAINTY = 8


def _figure(height: float, credit: str) -> Figure:
    """A figure of this height in inches, with the source of its reference at the foot."""
    figure = Figure(figsize=(8, height), dpi=90, layout="constrained")
    figure.supxlabel(credit, fontsize="small", color="0.3")
    return figure


def _add_legend(figure: Figure, columns: int) -> None:
    entries = figure.axes[0].get_legend_handles_labels()
    figure.legend(*entries, loc="outside upper center", ncols=columns, frameon=False)


def kiln_figure() -> Figure:
    """Gas, wall and bed along the kiln, in each run."""
    figure = _figure(5.6, "Measured by P. Barr (1986), as tabulated by Hanein and others (2017)")
    runs = kiln.runs()
    panels = figure.subplots(2, len(runs) // 2, sharex=True, sharey=True)
    for axes, (name, run) in zip(panels.flat, runs.items(), strict=True):
        calculated = kiln.calculated(run)
        measured = kiln.measured(name)
        for what, colour in _KILN_COLOURS.items():
            position, temperature = calculated[what]
            axes.plot(position, temperature - ZERO_CELSIUS, color=colour, label=f"{what}, gasrad")
            position, temperature = measured[what]
            style = {"color": colour, "ms": 4, "label": f"{what}, measured"}
            axes.plot(position, temperature - ZERO_CELSIUS, "o", **style)
        axes.axvspan(0, kiln.COMPARED[0], color="0.92", zorder=0)
        axes.axvspan(kiln.COMPARED[1], kiln.LENGTH, color="0.92", zorder=0)
        axes.set_title(f"{name}: {run['fuel_L_per_s']} L/s of fuel", fontsize="medium")
        axes.set(xlabel="from the feed, m", ylabel="temperature, °C", xlim=(0, kiln.LENGTH))
        axes.label_outer()
    _add_legend(figure, columns=3)
    return figure


def reformer_figure() -> Figure:
    """The gas down the reformer in each survey, with the tubes that were given and the exit."""
    credit = "Measured by D. Latham (2008); from IzbassarO/reformer-digital-twin (CC BY 4.0)"
    figure = _figure(4.2, credit)
    surveys = burners.surveys()
    panels = figure.subplots(1, len(surveys), sharex=True, sharey=True)
    for axes, (name, survey) in zip(panels, surveys.items(), strict=True):
        zones = api.run("zones", burners.reformer_case(survey, burners.Assumed()), rows="zones")
        depth = (zones["start_m"] + zones["end_m"]) / 2
        jets = zones["jet_temperature_K"] - ZERO_CELSIUS
        between_jets = zones["return_temperature_K"] - ZERO_CELSIUS
        axes.plot(jets, depth, color="C3", label="gas in the jets, gasrad")
        axes.plot(between_jets, depth, "--", color="C1", label="gas between them, gasrad")
        axes.errorbar(
            survey["exit_temperature_K"] - ZERO_CELSIUS,
            burners.TUBE_LENGTH,
            xerr=_EXIT_UNCERTAINTY,
            fmt="o",
            ms=4,
            capsize=3,
            color="black",
            label="exit gas, measured",
        )
        tubes = np.subtract(burners.surveyed_tubes(survey), ZERO_CELSIUS)
        label = "tubes, measured: an input"
        axes.plot(tubes, burners.SURVEYED_DEPTHS, "s", ms=4, color="C0", label=label)
        axes.set_title(f"Survey {name}: {survey['heat_input_W'] / 1e6:.0f} MW", fontsize="medium")
        axes.set(xlabel="temperature, °C", ylabel="below the roof, m")
        axes.set_ylim(1.04 * burners.TUBE_LENGTH, 0)
        axes.label_outer()
    _add_legend(figure, columns=2)
    return figure


def jets_figure() -> Figure:
    """The radiative flux along each jet-fired furnace's side."""
    figure = _figure(
        5, "CFD by OpenFOAM, not measurements. gasrad's jet was tuned on these furnaces"
    )
    furnaces = burners.jet_furnaces()
    panels = figure.subplots(2, len(furnaces) // 2)
    for axes, (name, cfd) in zip(panels.flat, furnaces.items(), strict=True):
        length = cfd["length_m"]
        distance, flux = burners.side_flux(api.run("zones", burners.jet_case(cfd), rows="tiles"))
        axes.plot(distance, flux / 1000, color="C3", label="gasrad")
        tenths = burners.cfd_flux(cfd) / 1000
        edges = np.linspace(0, length, len(tenths) + 1)
        axes.stairs(tenths, edges, baseline=None, color="black", label="CFD, mean of each tenth")
        size = f"{cfd['diameter_m']:g} m × {length:g} m"
        axes.set_title(f"{name}: {size}, {cfd['heat_input_W'] / 1e6:g} MW", fontsize="medium")
        axes.set(xlabel="from the burner, m", ylabel="radiative flux, kW/m²", xlim=(0, length))
        axes.set_ylim(bottom=min(0, 1.1 * tenths.min(), 1.1 * flux.min() / 1000))
    _add_legend(figure, columns=2)
    return figure


def main() -> None:
    kiln_rows = [*kiln.kiln_rows(), *kiln_calibration.calibrated_rows()]
    tables = {
        "kiln": markdown_table(["Run", "Bed", "Wall", "Gas"], kiln_rows),
        "reformer": markdown_table(["Case", "Exit gas, K"], burners.reformer_rows()),
        "jets": markdown_table(burners.JET_HEADER, burners.jet_rows()),
        "boiler": heaters.comparison_table(heaters.three_pass_boiler()),
    }
    fill_page("validation.md", tables)
    save(kiln_figure(), FOLDER / "barr-kiln.png")
    save(reformer_figure(), FOLDER / "latham-reformer.png")
    save(jets_figure(), FOLDER / "jet-furnaces.png")


if __name__ == "__main__":
    main()
