"""The Malkmus band model that `snb` and `band` share.

In each interval i of the spectrum, the transmissivities of the species and of soot multiply. Then
ε = Σ_i f_i(T) (1 − τ_i), where f_i is the interval's share of a black body's emission at the gas's
temperature. Absorptivity takes f_i at the source's.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Collection, Iterator
from functools import cached_property, partial

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.constants import ATMOSPHERE
from gasrad_cli.gas.families.correlated_k import Mixture, correlated_k
from gasrad_cli.gas.families.grouping import grouped_spectrum
from gasrad_cli.gas.families.lines import Absorbed, Absorber, Lines, half_width
from gasrad_cli.gas.families.passes import band_means, equivalent_grey_gases
from gasrad_cli.gas.families.recent import RecentResults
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
from gasrad_cli.gas.planck import LAST_WAVENUMBER, interval_shares
from gasrad_cli.gas.planck_series import quick_shares
from gasrad_cli.gas.state import MODELLED_SPECIES, GasState
from gasrad_cli.gas.traces import CM_PER_M, SOOT_CONSTANT

# Beyond the gas bands, an interval's upper edge is at most this many times its lower.
_WINDOW_EDGE_RATIO = 1.2


def whole_spectrum(edges: Array) -> Array:
    """The edges of the gas bands (1/cm), extended over the whole spectrum for soot and windows."""
    count = int(np.ceil(np.log(LAST_WAVENUMBER / edges[-1]) / np.log(_WINDOW_EDGE_RATIO)))
    beyond = np.geomspace(edges[-1], LAST_WAVENUMBER, count + 1)[1:].round(-1)
    return np.concatenate([[0.0], edges, beyond])


class MalkmusModel(GasModel):
    """A band model, whose subclass supplies the intervals' edges and each species' lines."""

    edges: Array

    @cached_property
    def _recent(self) -> RecentResults:
        return RecentResults()

    @abstractmethod
    def lines(self, species: str, gas: GasState) -> Lines:
        """The species' line parameters in these states, in new arrays that may be overwritten."""

    def half_width(self, species: str, gas: GasState) -> Array:
        """The mean half-width γ of the species' lines, 1/cm."""
        return half_width(species, gas)

    def absorbers(self, gas: GasState) -> dict[str, Absorber]:
        """The lines of each modelled species that the gas holds."""
        if len(gas.temperature) != 1:
            return self._absorbers_of(species_in(gas), gas)
        return self._recent.of(gas, "lines", lambda: self._absorbers_of(species_in(gas), gas))

    def _absorbers_of(self, wanted: Collection[str], gas: GasState) -> dict[str, Absorber]:
        absorbers = {}
        for species in wanted:
            lines = self.lines(species, gas)
            atm_cm_per_m = gas.partial_pressure(species) * (CM_PER_M / ATMOSPHERE)
            line_width = 2 * self.half_width(species, gas)
            # In place, for these are the largest arrays of a sweep.
            per_metre = np.multiply(lines.strength, atm_cm_per_m[:, None], out=lines.strength)
            overlap = np.multiply(lines.density, line_width[:, None], out=lines.density)
            absorbers[species] = Absorber(
                lines.intervals, lines.weights[:, None], per_metre, overlap
            )
        return absorbers

    def soot_coefficient(self, gas: GasState) -> Array:
        """Soot's κ = 5.5 ν f_v, in 1/m, as [state, interval]."""
        centres = (self.edges[1:] + self.edges[:-1]) / 2
        return np.outer(gas.soot, SOOT_CONSTANT * CM_PER_M * centres)

    def absorbed(self, gas: GasState, length: Array) -> dict[str, Absorbed]:
        """What each modelled species that the gas holds would absorb alone."""
        return _each_alone(self.absorbers(gas), length)

    def path(self, gas: GasState, length: Array) -> GasPath:
        if len(length) != 1:
            return self._path(gas, length)
        return self._recent.of(gas, ("path", length.item()), lambda: self._path(gas, length))

    def _path(self, gas: GasState, length: Array) -> GasPath:
        alone = self.absorbed(gas, length)
        mixture = self._mixed(gas, alone, length)
        shares = quick_shares(self.edges, gas.temperature)

        parts = {"CO2": np.zeros(len(length)), "H2O": np.zeros(len(length))}
        for species, (intervals, absorptance) in alone.items():
            parts[species] = _total(shares[:, intervals], absorptance)
        if gas.soot.any():
            parts["soot"] = _total(shares, self._soot_absorptance(gas, length))

        return GasPath(_total(shares, mixture), partial(_absorptivity, self.edges, mixture), parts)

    def grey_gases(self, gas: GasState, length: Array, passes: float) -> GreyGases:
        def absorptivities_over(counts: Array) -> Callable[[Array], Array]:
            absorptance = self._absorptance_over(counts, gas, length)

            def absorptivities(source: Array) -> Array:
                shares = interval_shares(self.edges, source)
                return floats((absorptance @ shares[..., None])[..., 0])

            return absorptivities

        return equivalent_grey_gases(absorptivities_over, len(length), passes)

    def banded_gases(self, gas: GasState, length: Array, passes: float, cuts: Array) -> GreyGases:
        def absorptivities_over(counts: Array) -> Callable[[Array], Array]:
            shares = partial(interval_shares, self.edges)
            absorptance = self._absorptance_over(counts, gas, length)
            return band_means(self.edges[None], cuts, shares, absorptance)

        return in_bands(equivalent_grey_gases(absorptivities_over, len(length), passes), cuts)

    def coefficients(self, gas: GasState, length: Array) -> Coefficients:
        per_metre = self.soot_coefficient(gas)
        for absorber in self.absorbers(gas).values():
            per_metre[:, absorber.intervals] += (absorber.weights * absorber.per_metre).sum(axis=0)
        return Coefficients(per_metre, partial(interval_shares, self.edges))

    def layered_gases(self, layers: GasState, wall_temperatures: Array) -> Iterator[LayeredGases]:
        # The layers, and then the two walls.
        shares = interval_shares(self.edges, np.append(layers.temperature, wall_temperatures))
        mixture = self._mixture(species_in(layers), layers)
        for interval, gases in enumerate(correlated_k(mixture)):
            gas_shares = np.outer(shares[:, interval], gases.weights)
            yield LayeredGases(gases.per_metre, shares=gas_shares[:-2], wall_shares=gas_shares[-2:])

    def spectrum(self, gas: GasState, resolution: Resolution) -> Spectrum:
        # Every later state takes these species, so that its grey gases are the same in number.
        mixture_of = partial(self._mixture, species_in(gas))
        return grouped_spectrum(mixture_of, self.edges, gas, resolution)

    def bands(self, gas: GasState, length: Array) -> Bands:
        absorptance = self._absorptance(gas, self.absorbers(gas), length)
        edges = np.broadcast_to(self.edges, (len(length), len(self.edges)))
        return Bands(edges, 1 - absorptance, partial(interval_shares, self.edges))

    def _mixture(self, species: Collection[str], gas: GasState) -> Mixture:
        absorbers = self._absorbers_of(species, gas)
        return Mixture(list(absorbers.values()), self.soot_coefficient(gas))

    def _absorptance_over(self, counts: Array, gas: GasState, length: Array) -> Array:
        """The mixture's 1 − τ over each number of crossings, as [state, count, interval]."""
        absorbers = self.absorbers(gas)
        if len(length) == 1:
            # One state broadcasts over all the counts in a single call.
            lengths = counts * length
            key = ("crossings", lengths.tobytes())
            over_lengths = partial(self._absorptance, gas, absorbers, lengths)
            return self._recent.of(gas, key, over_lengths)[None]
        by_count = [self._absorptance(gas, absorbers, count * length) for count in counts]
        return np.stack(by_count, axis=1)

    def _absorptance(self, gas: GasState, absorbers: dict[str, Absorber], length: Array) -> Array:
        """The mixture's 1 − τ, as [state, interval]."""
        return self._mixed(gas, _each_alone(absorbers, length), length)

    def _soot_absorptance(self, gas: GasState, length: Array) -> Array:
        return floats(-np.expm1(-self.soot_coefficient(gas) * length[:, None]))

    def _mixed(self, gas: GasState, alone: dict[str, Absorbed], length: Array) -> Array:
        """The mixture's 1 − τ, from that of each species `alone`: each absorbs what is left."""
        is_clear = not gas.soot.any()
        if is_clear:
            mixture = np.zeros((len(length), len(self.edges) - 1), order="F")
        else:
            mixture = self._soot_absorptance(gas, length)
        for intervals, absorptance in alone.values():
            if is_clear:
                mixture[:, intervals] = absorptance
                is_clear = False
            else:
                before = mixture[:, intervals]
                after = 1 - before
                after *= absorptance
                after += before
                mixture[:, intervals] = after
        return mixture


def _each_alone(absorbers: dict[str, Absorber], length: Array) -> dict[str, Absorbed]:
    return {
        species: Absorbed(absorber.intervals, absorber.absorptance(length))
        for species, absorber in absorbers.items()
    }


def species_in(gas: GasState) -> list[str]:
    return [species for species in MODELLED_SPECIES if gas.contains(species)]


def _absorptivity(edges: Array, absorptance: Array, source: Array) -> Array:
    return _total(quick_shares(edges, source), absorptance)


def _total(shares: Array, absorptance: Array) -> Array:
    """Σ f_i (1 − τ_i) over the intervals."""
    # Rounding can carry the shares' sum a hair past 1.
    return floats(np.minimum(np.einsum("...i,...i->...", shares, absorptance), 1))
