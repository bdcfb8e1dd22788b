"""The project's own band model: a compact fit to the narrow-band model, made by `gasrad fit
band`.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from gasrad_cli.arrays import Array
from gasrad_cli.gas import ranges
from gasrad_cli.gas.coefficient_file import SHIPPED, read_coefficients
from gasrad_cli.gas.families.malkmus import Lines, MalkmusModel, whole_spectrum
from gasrad_cli.gas.model import ModelInfo
from gasrad_cli.gas.ranges import Range
from gasrad_cli.gas.state import MODELLED_SPECIES

COLDEST = 300.0
HOTTEST = {"H2O": 3000.0, "CO2": 3000.0, "CO": 3000.0, "CH4": 2000.0}
COMPONENTS = 2
STRENGTH_TERMS, DENSITY_TERMS = 5, 3


class _Fit(NamedTuple):
    """Weights as [component, interval]; the rest as [component, term, interval]."""

    intervals: Array | slice
    weights: Array
    log_strength: Array
    log_density: Array


def temperature_terms(temperature: Array) -> Array:
    """1, z, z², z³ and 1000/T − 1, with z = ln(T/1000 K). ln k is linear in all, ln(1/δ) in the
    first three.
    """
    z = np.log(temperature / 1000)
    return np.stack([np.ones_like(z), z, z * z, z * z * z, 1000 / temperature - 1], axis=-1)


def _unpack(rows: Mapping[str, list[float]], edges: Array) -> _Fit:
    """A row, keyed by its interval's lower edge, is each component's weight, ln k terms and ln(1/δ)
    terms.
    """
    intervals = np.array([edges.tolist().index(float(edge)) for edge in rows])
    table = (
        np.array(list(rows.values()), dtype=float)
        .reshape(len(rows), COMPONENTS, -1)
        .transpose(1, 2, 0)
    )
    weights, log_strength, log_density = (
        part.copy() for part in np.split(table, [1, 1 + STRENGTH_TERMS], 1)
    )
    if log_density.shape[1] != DENSITY_TERMS or not np.isfinite(table).all():
        raise ValueError("a row has the wrong length or a non-finite number")
    if weights.min() < 0 or weights.sum(axis=0).max() > 1 + 1e-12:
        raise ValueError("an interval's weights are negative or sum to more than 1")
    unbroken = bool(np.all(np.diff(intervals) == 1))
    return _Fit(
        slice(intervals[0], intervals[-1] + 1) if unbroken else intervals,
        weights[:, 0],
        log_strength,
        log_density,
    )


class Band(MalkmusModel):
    info = ModelInfo(
        "band",
        "the default: this project's compact fit to the narrow-band model",
        "fitted to the EM2C tables of Rivière and Soufiani (2012) and Perrin and Soufiani (2007)",
        (*MODELLED_SPECIES, "soot"),
        (
            Range(ranges.GAS_TEMPERATURE, COLDEST, HOTTEST["H2O"]),
            Range(ranges.METHANE_TEMPERATURE, COLDEST, HOTTEST["CH4"]),
            Range(ranges.PRESSURE, 0.1, 40),
            Range(ranges.pressure_path(*MODELLED_SPECIES), 0, 100),
        ),
        spectral=True,
        banded=True,
    )

    def __init__(self, content: Mapping[str, Any]) -> None:
        self.edges = whole_spectrum(np.array(content["edges_per_cm"], dtype=float))
        self.fits = {
            species: _unpack(content["species"][species], self.edges)
            for species in MODELLED_SPECIES
        }

    def lines(self, species: str, temperature: Array) -> Lines:
        fit = self.fits[species]
        terms = temperature_terms(np.clip(temperature, COLDEST, HOTTEST[species]))
        strength, density = terms @ fit.log_strength, terms[:, :DENSITY_TERMS] @ fit.log_density
        return Lines(
            fit.intervals, fit.weights, np.exp(strength, out=strength), np.exp(density, out=density)
        )


@cache
def shipped_band() -> Band:
    return Band(read_coefficients(SHIPPED / "band.json"))
