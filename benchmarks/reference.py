"""The outside references, and each model's errors against them.

The tests and `make validate` share these.
"""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import yaml

from benchmarks.pages import ROOT
from gasrad_cli.arrays import Array, floats
from gasrad_cli.combustion.water import saturation_pressure
from gasrad_cli.constants import ATMOSPHERE, BAR
from gasrad_cli.exchange.slab import Slab, solve_slab
from gasrad_cli.gas.model import GasModel
from gasrad_cli.gas.planck import emissive_power
from gasrad_cli.gas.registry import create_model
from gasrad_cli.gas.state import GasState

SHARED = Path(os.environ.get("GASRAD_SHARED") or ROOT.parent / "shared")
BAND_DATA = SHARED / "narrow-band"
SLABS = ("S1", "S2", "S3", "S4", "B3")
_SLAB_LAYERS = 240


def model(name: str) -> GasModel:
    return create_model(name, band_data=BAND_DATA)


def rms(errors: Array) -> float:
    return float(np.sqrt(np.mean(np.square(errors))))


def worst(errors: Array) -> float:
    return float(np.abs(errors).max())


def read_table(name: str) -> Array:
    return np.genfromtxt(SHARED / "reference" / name, delimiter=",", names=True)


def line_by_line(quantity: str) -> Array:
    """The rows for `emissivity` or `absorptivity`."""
    return read_table(f"lbl-{quantity}.csv")


def dense_steam(atmospheres: int) -> Array:
    """The rows of emissivity at this pressure, less the supersaturated ones."""
    rows = line_by_line("emissivity")
    steam = rows["x_H2O"] * rows["pressure_Pa"]
    is_real = (steam > 0) & (steam < saturation_pressure(rows["gas_temperature_K"]))
    return np.asarray(rows[is_real & (rows["pressure_Pa"] == atmospheres * ATMOSPHERE)])


def line_by_line_errors(name: str, rows: Array) -> Array:
    """Relative errors of a model, or of RADCAL, which is NaN where it was not run."""
    if name == "RADCAL":
        return floats(rows["radcal"] / rows["reference"] - 1)
    gas = GasState.of(
        rows["gas_temperature_K"],
        rows["pressure_Pa"],
        {s: rows[f"x_{s}"] for s in ("CO2", "H2O", "CO")},
    )
    source = rows[
        "wall_temperature_K"
        if "wall_temperature_K" in (rows.dtype.names or ())
        else "gas_temperature_K"
    ]
    return floats(
        model(name).absorptivity(gas, rows["beam_length_m"], source) / rows["reference"] - 1
    )


class Region(NamedTuple):
    """Ranges of random states. The pressure (bar) and the total pressure path (bar m) are
    log-uniform.
    """

    temperature: tuple[float, float]
    source: tuple[float, float]
    pressure: tuple[float, float]
    path: tuple[float, float]
    species: tuple[str, ...] = ("H2O", "CO2", "CO")
    sooty_share: float = 0.3


CORE = Region((500, 2600), (400, 2000), (1, 10), (0.01, 20))
REGIONS = {
    "500–2600 K, source 400–2000 K, 1–10 bar, 0.01–20 bar m": CORE,
    "cold: 300–500 K": CORE._replace(temperature=(300, 500)),
    "hot: 2600–3000 K": CORE._replace(temperature=(2600, 3000)),
    "0.1–1 bar": CORE._replace(pressure=(0.1, 1)),
    "10–40 bar": CORE._replace(pressure=(10, 40)),
    "all: 300–3000 K, source too, 0.1–40 bar, 0.001–100 bar m": Region(
        (300, 3000), (300, 3000), (0.1, 40), (1e-3, 100)
    ),
    "CH4 alone: 300–2000 K, 0.1–40 bar": Region(
        (300, 2000), (400, 2000), (0.1, 40), (0.01, 20), ("CH4",), 0
    ),
    "all four gases: 300–2000 K": CORE._replace(
        temperature=(300, 2000), species=("H2O", "CO2", "CO", "CH4")
    ),
}


def random_states(
    region: Region, count: int = 4000, seed: int = 1
) -> tuple[GasState, Array, Array]:
    """Mixtures from pure to dilute, in which each gas is absent a quarter of the time; lengths;
    sources.
    """
    random, kinds = np.random.default_rng(seed), len(region.species)

    def log_uniform(low: float, high: float) -> Array:
        return floats(np.exp(random.uniform(np.log(low), np.log(high), count)))

    present = random.random((count, kinds)) < 0.75
    present[np.arange(count), random.integers(kinds, size=count)] |= ~present.any(axis=1)
    shares = random.dirichlet(np.ones(kinds), count) * present
    shares *= (np.minimum(log_uniform(0.01, 2), 1) / shares.sum(axis=1))[:, None]
    pressure, soot = (
        log_uniform(*region.pressure),
        log_uniform(1e-9, 1e-6) * (random.random(count) < region.sooty_share),
    )
    fractions = dict(zip(region.species, shares.T, strict=True))
    gas = GasState.of(random.uniform(*region.temperature, count), pressure * BAR, fractions, soot)
    return gas, log_uniform(*region.path) / pressure, random.uniform(*region.source, count)


def errors_against(
    standard: str, name: str, gas: GasState, length: Array, source: Array
) -> tuple[Array, Array]:
    """Relative errors of emissivity and of absorptivity."""
    own, other = (model(each).evaluate(gas, length, source) for each in (name, standard))
    return own.emissivity / other.emissivity - 1, own.absorptivity / other.absorptivity - 1


def slab_errors(name: str, method: str, case: str) -> Array:
    """Relative errors for S1 and S2; for the profiles, errors over the reference's peak."""
    rows = read_table(f"slabs/{case}.csv")
    where, reference = (rows[(rows.dtype.names or ())[index]] for index in (0, -1))

    def flux(temperature: Any, steam: Any, carbon: Any, thickness: Any, walls: float) -> Array:
        layers = GasState.of(temperature, ATMOSPHERE, {"H2O": steam, "CO2": carbon})
        return solve_slab(
            model(name), method, Slab(layers, floats(thickness), np.full(2, walls), np.ones(2))
        ).flux

    if case in ("S1", "S2"):
        gas = ([2000, 300], 0.2, 0.1) if case == "S1" else ([1000, 1000], 0, [0.4, 0.1])
        leaving = floats([flux(*gas, [0.5, second], 0.0)[-1] for second in where])
        return floats(leaving / emissive_power(floats(gas[0][0])) / reference - 1)
    edges = np.linspace(0, 0.3 if case == "S4" else 1, _SLAB_LAYERS + 1)
    x, thickness = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    if case == "B3":
        s = np.sin(np.pi * x) ** 2
        found = np.interp(
            where,
            edges,
            flux(400 + 1400 * s, 1e-4 + 0.9999 * s, 0.9999 * (1 - s), thickness, 400.0),
        )
    else:
        parabola, peak = x * (1 - x), np.maximum(1 - np.abs(x - 0.15) / 0.05, 0)
        profile = (
            (800 + 4000 * parabola, 0.12 + 0.8 * parabola, 800.0)
            if case == "S3"
            else (500 + 2000 * peak, 0.1, 500.0)
        )
        found = np.interp(
            where, x, -np.diff(flux(profile[0], profile[1], 0, thickness, profile[2])) / thickness
        )
    return floats((found / 1000 - reference) / np.abs(reference).max())


def textbook() -> dict[str, list[dict[str, Any]]]:
    return dict(
        yaml.safe_load((SHARED / "reference" / "textbook.yaml").read_text(encoding="utf-8"))
    )


def textbook_gas_results(example: dict[str, Any]) -> dict[str, float]:
    """What `band` gives for each of the example's published gas results."""
    given = example["inputs"]
    gas = GasState.of(
        given["T_gas"], given["pressure"], {"CO2": given["x_CO2"], "H2O": given["x_H2O"]}
    )
    emissivity = float(model("band").emissivity(gas, given["beam_length"]))
    absorptivity = float(model("band").absorptivity(gas, given["beam_length"], given["T_wall"]))
    hot, cold = emissive_power(floats([given["T_gas"], given["T_wall"]]))
    flux, area = emissivity * hot - absorptivity * cold, given.get("area", 1)
    convection = given.get("h_convection", 0) * (given["T_gas"] - given["T_wall"])
    results = {
        "emissivity": emissivity,
        "absorptivity": absorptivity,
        "heat_rate": area * flux,
        "heat_rate_with_convection": area * (flux + convection),
        "effective_emissivity": flux / (hot - cold),
    }
    return {name: results[name] for name in example["published"] if name in results}
