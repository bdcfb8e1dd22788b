"""`make figures`: redraws the papers' studies from docs/figures."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from benchmarks.pages import ROOT
from benchmarks.reference import BAND_DATA
from gasrad_cli import api
from gasrad_cli.constants import ZERO_CELSIUS

FOLDER = ROOT / "docs" / "figures"
Table = dict[str, Any]


def study(command: str, name: str, **flags: Any) -> Table:
    """The results of one of the cases in docs/figures."""
    with warnings.catch_warnings(action="ignore", category=api.RangeWarning):
        return dict(api.run(command, FOLDER / f"{name}.yaml", **flags))


def where(table: Table, **wanted: object) -> Table:
    """The rows that have these values."""
    chosen = np.all([table[name] == value for name, value in wanted.items()], axis=0)
    return {name: values[chosen] for name, values in table.items()}


def kostowski(figure: Figure) -> None:
    """A gas's absorptivity against the wall's temperature, beside its emissivity."""
    table = study("wall", "kostowski")
    axes = figure.subplots()
    for model, colour in (("band", "C0"), ("kostowski", "C1")):
        rows = where(table, model=model)
        wall = rows["wall_temperature_K"] - ZERO_CELSIUS
        axes.plot(wall, rows["absorptivity"], color=colour, label=f"a, {model}")
        axes.plot(wall, rows["emissivity"], "--", color=colour, label=f"ε, {model}")
    axes.set(xlabel="wall temperature, °C", ylabel="of gas at 1100 °C")
    axes.legend()


def deviations(surface: str) -> Iterator[tuple[str, Any, Any]]:
    """Each variant, with its gas temperatures and 100 (1 − q/q_none)."""
    table = where(study("balance", "wandrasz"), surface=surface)
    uncorrected = where(table, overlap="none")["heat_flux_W_m2"]
    for number, overlap in enumerate(("product-wall", "wandrasz", "wandrasz-direct"), 2):
        rows = where(table, overlap=overlap)
        deviation = 100 * (1 - rows["heat_flux_W_m2"] / uncorrected)
        yield f"{number}, {overlap}", rows["gas_temperature_K"], deviation


def wandrasz(figure: Figure) -> None:
    """How far each correction for overlap lowers the flux."""
    panels = figure.subplots(1, 2, sharey=True)
    for axes, surface in zip(panels, ("load", "walls"), strict=True):
        for label, temperature, deviation in deviations(surface):
            axes.plot(temperature, deviation, label=label)
        axes.set(xlabel="gas temperature, K", title=surface)
    panels[0].set(ylabel="flux below that with no correction, %")
    panels[0].legend(title="variant")


def nie(figure: Figure) -> None:
    """The fitted grey gases against the narrow-band model."""
    table = study("emissivity", "nie", band_data=BAND_DATA)
    panels = figure.subplots(1, 2, sharey=True)
    for axes, steam in zip(panels, np.unique(table["x_H2O"]), strict=True):
        for index, length in enumerate(np.unique(table["beam_length_m"])):
            for model, style, label in (("snb", ".", ""), ("wsgg-nie", "-", f"{length:g} m")):
                rows = where(table, model=model, x_H2O=steam, beam_length_m=length)
                curve = (rows["gas_temperature_K"], rows["emissivity"])
                axes.plot(*curve, style, color=f"C{index}", label=label)
        axes.set(xlabel="gas temperature, K", title=f"H2O/CO2 = {steam / (1 - steam):.3g}")
    panels[0].set(ylabel="emissivity: wsgg-nie, and snb as dots", ylim=0)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right upper")


def kuznetsov(figure: Figure) -> None:
    """The local absorption coefficient beside the Planck and path means."""
    table = study("absorption", "kuznetsov")
    by_path, by_weight = figure.subplots(1, 2)
    curves = {
        "local_per_m": "local, eq. 8",
        "local_thick_limit_per_m": "its limit, eq. 5",
        "planck_mean_per_m": "Planck mean",
        "path_mean_per_m": "path mean",
    }
    for name, label in curves.items():
        by_path.loglog(table["beam_length_m"], table[name], label=label)
        if name.startswith("local"):
            by_weight.plot(table["planck_absorptivity"], table[name])
    by_path.set(xlabel="path, m", ylabel="absorption coefficient, 1/m")
    for axis in (by_path.xaxis, by_path.yaxis):
        axis.set_major_formatter("{x:g}")
    by_weight.set(xlabel="A_P", xlim=(0, 1), ylim=(0, 60))
    by_weight.legend(*by_path.get_legend_handles_labels())


def chawanow(figure: Figure) -> None:
    """The paper's mean coefficients beside the band model's."""
    band = study("absorption", "chawanow")
    paper = study("chamber", "chawanow-chamber")
    for axes, mean in zip(figure.subplots(1, 2), ("Planck", "Rosseland"), strict=True):
        name = f"{mean.lower()}_mean_per_m"
        axes.plot(paper["air_ratio"], paper[name], "--", color="C1", label="the paper's fit")
        axes.plot(band["firing.air_ratio"], band[name], "o-", label="band, in the flame")
        axes.set(xlabel="air ratio", ylabel=f"{mean} mean, 1/m", ylim=(0, 1.1 * paper[name].max()))
    axes.legend()


STUDIES: tuple[Callable[[Figure], None], ...] = (kostowski, wandrasz, nie, kuznetsov, chawanow)


def draw(folder: Path) -> None:
    """Save each study in the folder, under its function's name."""
    for draw_study in STUDIES:
        if draw_study is nie and not BAND_DATA.is_dir():
            print("Nie's figure needs the narrow-band tables; run make figures SHARED=DIR")
            continue
        figure = Figure(figsize=(8, 3.6), dpi=90, layout="constrained")
        draw_study(figure)
        save(figure, folder / f"{draw_study.__name__}.png")


def save(figure: Figure, path: Path) -> None:
    for axes in figure.axes:
        axes.grid(alpha=0.3)
    figure.savefig(path, metadata={"Software": None})


def main() -> None:
    draw(FOLDER)


if __name__ == "__main__":
    main()
