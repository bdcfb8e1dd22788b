"""The Malkmus band model that `snb` and `band` share (Nie 2016, eqs. 1-5; Rivière and Soufiani
2012).
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Collection, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.constants import ATMOSPHERE
from gasrad_cli.gas.families.correlated_k import correlated_k
from gasrad_cli.gas.families.grouping import grouped_spectrum
from gasrad_cli.gas.families.passes import band_means, equivalent_grey_gases
from gasrad_cli.gas.model import (
    Bands,
    Coefficients,
    GasModel,
    GasPath,
    GreyGases,
    LayeredGases,
    Resolution,
    Spectrum,
    in_bands,
)
from gasrad_cli.gas.planck import interval_shares
from gasrad_cli.gas.state import MODELLED_SPECIES, GasState
from gasrad_cli.gas.traces import SOOT_CONSTANT

_CM_PER_M = 100.0
_LAST_WAVENUMBER = 2e5


class Lines(NamedTuple):
    """One species in some intervals.

    Each interval has components, which cover `weights` of its width. `strength` and `density` are
    [component, state, interval]: k in 1/(cm atm) and 1/δ in cm.
    """

    intervals: Array | slice
    weights: Array
    strength: Array
    density: Array


class Absorber(NamedTuple):
    """`Lines` in a given gas: the mean absorption coefficient (1/m) and the line overlap B =
    2γ/δ.
    """

    intervals: Array | slice
    weights: Array
    per_metre: Array
    overlap: Array

    def absorptance(self, length: Array) -> Array:
        """1 − τ in each of its intervals."""
        each = malkmus_absorptance(self.per_metre * length[:, None], self.overlap)
        each *= self.weights
        return floats(each[0] if len(each) == 1 else sum(each[1:], each[0]))


def malkmus_absorptance(depth: Array, overlap: Array) -> Array:
    """1 − exp(−B (sqrt(1 + 2ku/B) − 1)), arranged to keep its digits in a thin gas."""
    work = depth / overlap
    work *= 0.5
    work += 0.25
    np.sqrt(work, out=work)
    np.subtract(-0.5, work, out=work)
    np.divide(depth, work, out=work)
    np.expm1(work, out=work)
    return floats(np.negative(work, out=work))


def half_width(species: str, gas: GasState) -> Array:
    """The mean Lorentz half-width γ of the lines, 1/cm."""
    t = 296 / gas.temperature
    steam, carbon, oxygen = gas.fraction("H2O"), gas.fraction("CO2"), gas.fraction("O2")
    rest = 1 - steam - carbon
    if species == "H2O":
        per_atm = (
            0.462 * steam * t
            + (0.0792 * (1 - carbon - oxygen) + 0.106 * carbon + 0.036 * oxygen) * t**0.5
        )
    elif species == "CO2":
        per_atm = (0.07 * carbon + 0.058 * rest + 0.10 * steam) * t**0.7
    elif species == "CO":
        per_atm = 0.075 * carbon * t**0.6 + 0.12 * steam * t**0.82 + 0.06 * rest * t**0.7
    else:
        per_atm = 0.051 * t**0.75
    return floats(per_atm * gas.pressure / ATMOSPHERE)


def whole_spectrum(edges: Array) -> Array:
    """The edges of the gas bands, extended from zero to where no source emits, for soot and the
    window.
    """
    count = int(np.ceil(np.log(_LAST_WAVENUMBER / edges[-1]) / np.log(1.2)))
    return np.concatenate(
        [[0.0], edges, np.geomspace(edges[-1], _LAST_WAVENUMBER, count + 1)[1:].round(-1)]
    )


class MalkmusModel(GasModel):
    """A subclass supplies the intervals and each species' lines; species and soot multiply in each
    interval.
    """

    edges: Array
    _last: tuple[tuple[object, ...], dict[str, Absorber]] | None = None

    @abstractmethod
    def lines(self, species: str, gas: GasState) -> Lines:
        """The species' line parameters in these states."""

    def half_width(self, species: str, gas: GasState) -> Array:
        return half_width(species, gas)

    def absorbers(self, gas: GasState, only: Collection[str] | None = None) -> dict[str, Absorber]:
        if only is not None or len(gas.temperature) != 1:
            return self._absorbers(gas, only)
        # The commands of one case ask for its one state again and again.
        state = (
            *gas.fractions,
            *(own[0] for own in (gas.temperature, gas.pressure, *gas.fractions.values())),
        )
        last = self._last
        if last is None or last[0] != state:
            last = self._last = state, self._absorbers(gas, None)
        return last[1]

    def _absorbers(self, gas: GasState, only: Collection[str] | None) -> dict[str, Absorber]:
        found = {}
        for species in filter(gas.contains, MODELLED_SPECIES) if only is None else only:
            lines = self.lines(species, gas)
            amount = (gas.partial_pressure(species) * (_CM_PER_M / ATMOSPHERE))[:, None]
            # Each call of `lines` gives arrays of its own.
            per_metre = np.multiply(lines.strength, amount, out=lines.strength)
            overlap = np.multiply(
                lines.density, 2 * self.half_width(species, gas)[:, None], out=lines.density
            )
            found[species] = Absorber(lines.intervals, lines.weights[:, None], per_metre, overlap)
        return found

    def soot_coefficient(self, gas: GasState) -> Array:
        """κ = 5.5 ν f_v in each interval, 1/m."""
        return np.outer(
            gas.soot, SOOT_CONSTANT * _CM_PER_M * (self.edges[1:] + self.edges[:-1]) / 2
        )

    def path(self, gas: GasState, length: Array) -> GasPath:
        absorbers, shares = self.absorbers(gas), interval_shares(self.edges, gas.temperature)
        mixture, alone = self._absorptance(gas, absorbers, length)
        parts = {"CO2": np.zeros(len(length)), "H2O": np.zeros(len(length))}
        for species, absorber in absorbers.items():
            parts[species] = _weighted(shares[:, absorber.intervals], alone[species])
        if gas.soot.any():
            parts["soot"] = _weighted(shares, self._absorptance(gas, {}, length)[0])
        return GasPath(
            _weighted(shares, mixture),
            lambda source: _weighted(interval_shares(self.edges, source), mixture),
            parts,
        )

    def grey_gases(self, gas: GasState, length: Array, passes: float) -> GreyGases:
        def absorptivities_over(counts: Array) -> Callable[[Array], Array]:
            spectra = self._spectra(gas, length, counts)
            return lambda source: (spectra @ interval_shares(self.edges, source)[..., None])[..., 0]

        return equivalent_grey_gases(absorptivities_over, len(length), passes)

    def banded_gases(self, gas: GasState, length: Array, passes: float, cuts: Array) -> GreyGases:
        def absorptivities_over(counts: Array) -> Callable[[Array], Array]:
            shares = partial(interval_shares, self.edges)
            return band_means(self.edges[None], cuts, shares, self._spectra(gas, length, counts))

        return in_bands(equivalent_grey_gases(absorptivities_over, len(length), passes), cuts)

    def _spectra(self, gas: GasState, length: Array, counts: Array) -> Array:
        """1 − τ over each number of crossings, as [state, count, interval]."""
        absorbers = self.absorbers(gas)
        if len(length) == 1:
            return self._absorptance(gas, absorbers, counts * length)[0][None]
        return np.stack([self._absorptance(gas, absorbers, n * length)[0] for n in counts], axis=1)

    def coefficients(self, gas: GasState, length: Array) -> Coefficients:
        per_metre = self.soot_coefficient(gas)
        for absorber in self.absorbers(gas).values():
            per_metre[:, absorber.intervals] += (absorber.weights * absorber.per_metre).sum(axis=0)
        return Coefficients(per_metre, partial(interval_shares, self.edges))

    def layered_gases(self, layers: GasState, wall_temperatures: Array) -> Iterator[LayeredGases]:
        shares = interval_shares(self.edges, np.append(layers.temperature, wall_temperatures))
        for interval, (per_metre, weights) in enumerate(self._correlated_k(layers)):
            gas_shares = np.outer(shares[:, interval], weights)
            yield LayeredGases(per_metre, gas_shares[:-2], gas_shares[-2:])

    def spectrum(self, gas: GasState, resolution: Resolution) -> Spectrum:
        present = list(filter(gas.contains, MODELLED_SPECIES))
        return grouped_spectrum(
            partial(self._correlated_k, only=present), self.edges, gas, resolution
        )

    def _correlated_k(
        self, gas: GasState, only: Collection[str] | None = None
    ) -> Iterator[tuple[Array, Array]]:
        absorbers = self.absorbers(gas, only).values()
        species = [(a.intervals, a.weights[:, 0], a.per_metre, a.overlap) for a in absorbers]
        return correlated_k(species, self.soot_coefficient(gas))

    def bands(self, gas: GasState, length: Array) -> Bands:
        mixture, _ = self._absorptance(gas, self.absorbers(gas), length)
        edges = np.broadcast_to(self.edges, (len(length), len(self.edges)))
        return Bands(edges, 1 - mixture, partial(interval_shares, self.edges))

    def _absorptance(
        self, gas: GasState, absorbers: dict[str, Absorber], length: Array
    ) -> tuple[Array, dict[str, Array]]:
        """1 − τ of the mixture in every interval, and of each species alone in its own
        intervals.
        """
        if gas.soot.any():
            mixture = -np.expm1(-self.soot_coefficient(gas) * length[:, None])
        else:
            mixture = np.zeros((len(length), len(self.edges) - 1))
        alone = {species: absorber.absorptance(length) for species, absorber in absorbers.items()}
        for number, (species, absorber) in enumerate(absorbers.items()):
            if number or gas.soot.any():
                before = mixture[:, absorber.intervals]
                mixture[:, absorber.intervals] = before + alone[species] * (1 - before)
            else:
                mixture[:, absorber.intervals] = alone[species]
        return mixture, alone


def _weighted(shares: Array, absorptance: Array) -> Array:
    # Rounding can carry the shares' sum a hair past 1.
    return floats(np.minimum(np.einsum("...i,...i->...", shares, absorptance), 1))
