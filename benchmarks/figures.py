"""`make figures`: redraws the papers' studies from the cases in docs/figures, and the README's
map.
"""

from __future__ import annotations

import subprocess
import sys
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from benchmarks.pages import ROOT
from benchmarks.reference import BAND_DATA
from gasrad_cli import api

FOLDER = ROOT / "docs" / "figures"
Table = dict[str, Any]


def study(command: str, name: str, **flags: Any) -> Table:
    with warnings.catch_warnings(action="ignore", category=api.RangeWarning):
        return dict(api.run(command, FOLDER / f"{name}.yaml", **flags))


def where(table: Table, **wanted: object) -> Table:
    chosen = np.all([table[name] == value for name, value in wanted.items()], axis=0)
    return {name: values[chosen] for name, values in table.items()}


def kostowski(figure: Figure) -> None:
    axes, table = figure.subplots(), study("wall", "kostowski")
    for model, colour in (("band", "C0"), ("kostowski", "C1")):
        own = where(table, model=model)
        wall = own["wall_temperature_K"] - 273.15
        axes.plot(wall, own["absorptivity"], color=colour, label=f"a, {model}")
        axes.plot(wall, own["emissivity"], "--", color=colour, label=f"ε, {model}")
    axes.set(xlabel="wall temperature, °C", ylabel="of gas at 1100 °C")
    axes.legend()


def deviations(surface: str) -> Iterator[tuple[str, Any, Any]]:
    """Each variant, with its gas temperatures and 100 (1 − q/q_none)."""
    table = where(study("balance", "wandrasz"), surface=surface)
    plain = where(table, overlap="none")["heat_flux_W_m2"]
    for number, overlap in enumerate(("product-wall", "wandrasz", "wandrasz-direct"), 2):
        own = where(table, overlap=overlap)
        lower = 100 * (1 - own["heat_flux_W_m2"] / plain)
        yield f"{number}, {overlap}", own["gas_temperature_K"], lower


def wandrasz(figure: Figure) -> None:
    panels = figure.subplots(1, 2, sharey=True)
    for axes, surface in zip(panels, ("load", "walls"), strict=True):
        for label, temperature, lower in deviations(surface):
            axes.plot(temperature, lower, label=label)
        axes.set(xlabel="gas temperature, K", title=surface)
    panels[0].set(ylabel="flux below that with no correction, %")
    panels[0].legend(title="variant")


def nie(figure: Figure) -> None:
    table, panels = (
        study("emissivity", "nie", band_data=BAND_DATA),
        figure.subplots(1, 2, sharey=True),
    )
    for axes, steam in zip(panels, np.unique(table["x_H2O"]), strict=True):
        for index, length in enumerate(np.unique(table["beam_length_m"])):
            for model, style, label in (("snb", ".", ""), ("wsgg-nie", "-", f"{length:g} m")):
                own = where(table, model=model, x_H2O=steam, beam_length_m=length)
                curve = own["gas_temperature_K"], own["emissivity"]
                axes.plot(*curve, style, color=f"C{index}", label=label)
        axes.set(xlabel="gas temperature, K", title=f"H2O/CO2 = {steam / (1 - steam):.3g}")
    panels[0].set(ylabel="emissivity: wsgg-nie, and snb as dots", ylim=0)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right upper")


def kuznetsov(figure: Figure) -> None:
    table, (by_path, by_weight) = study("absorption", "kuznetsov"), figure.subplots(1, 2)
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
    ours, theirs = study("absorption", "chawanow"), study("chamber", "chawanow-chamber")
    for axes, mean in zip(figure.subplots(1, 2), ("Planck", "Rosseland"), strict=True):
        name = f"{mean.lower()}_mean_per_m"
        axes.plot(theirs["air_ratio"], theirs[name], "--", color="C1", label="the paper's fit")
        axes.plot(ours["firing.air_ratio"], ours[name], "o-", label="band, in the flame")
        axes.set(xlabel="air ratio", ylabel=f"{mean} mean, 1/m", ylim=(0, 1.1 * theirs[name].max()))
    axes.legend()


STUDIES: tuple[Callable[[Figure], None], ...] = (kostowski, wandrasz, nie, kuznetsov, chawanow)


def draw(folder: Path) -> None:
    for own in STUDIES:
        if own is nie and not BAND_DATA.is_dir():
            print("Nie's figure needs the narrow-band tables; run make figures SHARED=DIR")
            continue
        figure = Figure(figsize=(8, 3.6), dpi=90, layout="constrained")
        own(figure)
        for axes in figure.axes:
            axes.grid(alpha=0.3)
        figure.savefig(folder / f"{own.__name__}.png", metadata={"Software": None})


def main() -> None:
    draw(FOLDER)
    gasrad, case = (
        Path(sys.executable).with_name("gasrad"),
        ROOT / "cases" / "walking-beam-furnace.yaml",
    )
    subprocess.run(
        [gasrad, "zones", case, "--quiet", "--plot", FOLDER / "flux-map.png"], check=True
    )


if __name__ == "__main__":
    main()
