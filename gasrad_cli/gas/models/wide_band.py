"""The Edwards-Balakrishnan wide-band model in Kostowski's form (his eqs. 10-27, tables 2-4), errata
applied.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, chunks, floats, ratio, take
from gasrad_cli.constants import ATMOSPHERE
from gasrad_cli.gas import ranges
from gasrad_cli.gas.families.passes import band_means, equivalent_grey_gases
from gasrad_cli.gas.model import (
    CHUNK_STATES,
    Bands,
    GasModel,
    GasPath,
    GreyGases,
    ModelInfo,
    in_bands,
)
from gasrad_cli.gas.planck import fraction_below
from gasrad_cli.gas.ranges import Excursion, Range
from gasrad_cli.gas.state import GasState

_COLDEST, _HOTTEST = 400.0, 2000.0
_CLEAREST_BAND = 0.9
_LAST_WAVENUMBER = 2e5
# A dip in emissivity is over within this multiple of the path at which it starts.
_LONGEST_DIP = 1000.0
_THIN_PATH_ATM_M = 1e-7


class WideBand(NamedTuple):
    """`below` is the share of the band's width that lies below `position`: ½ for a centre, 1 for an
    upper edge.

    β and τ_H1 are A x^B exp(C x), with x = T/100; τ_H1 has the further factor exp(−rotational/√x).
    """

    position: float
    below: float
    width_at_100_k: float
    pressure_exponent: float
    beta: tuple[float, float, float]
    thickness: tuple[float, float, float]
    rotational: float = 0.0


class _Growth(NamedTuple):
    """One species' bands in a gas, as [state, band]: δω, η, and τ_H for each metre of path."""

    position: Array
    below: Array
    width: Array
    broadening: Array
    per_metre: Array


ROTATIONAL_BANDS = {
    "24b": WideBand(140, 0.5, 57.1, 1, (0.14311, -0.5, 0), (399892, -1.5, 0), 5.0),
    "24a": WideBand(0, 0.0, 28.4, 1, (0.14311, -0.5, 0), (402004, -1.5, 0), 17.6),
}
STEAM_BANDS = (
    WideBand(1600, 0.5, 56.4, 1, (0.033175, -0.06110, 0.12178), (1603.7, -1.5, 0)),
    WideBand(3760, 0.5, 60.0, 1, (0.101678, -0.28636, 0.14185), (941.28, -1.54946, 0.00890)),
    WideBand(5350, 0.5, 43.1, 1, (0.025927, -0.03625, 0.13240), (163.17, -1.67371, 0.04447)),
    WideBand(7250, 0.5, 32.0, 1, (0.047550, -0.29730, 0.15160), (183.32, -1.59643, 0.01699)),
)
CARBON_DIOXIDE_BANDS = (
    WideBand(667, 0.5, 12.7, 0.7, (0.006709, 1.65983, 0.04187), (8023.5, -1.5, 0)),
    WideBand(960, 0.5, 13.4, 0.8, (0.002240, 1.98334, 0.04153), (0.031185, 2.26930, -0.17255)),
    WideBand(1060, 0.5, 10.1, 0.8, (0.006627, 1.98370, 0.04150), (0.04243, 2.26930, -0.17225)),
    WideBand(2410, 1.0, 11.2, 0.8, (0.017836, 1.78957, 0.04481), (52673.0, -1.5, 0)),
    WideBand(3660, 0.5, 23.5, 0.65, (0.006667, 2.10461, 0.03370), (942.89, -1.68263, 0.05680)),
    WideBand(5200, 0.5, 34.5, 0.65, (0.015824, 2.31079, 0.02490), (10.662, -1.81475, 0.10251)),
)


def band_absorptance(thickness: Array, broadening: Array) -> tuple[Array, Array]:
    """Table 3 and eq. 21: A*, and the transmissivity (τ_H/A*) dA*/dτ_H of the grey band, at most
    0.9.

    >>> [round(float(value), 3) for value in band_absorptance(np.array(1.0), np.array(0.25))]
    [0.75, 0.667]
    """
    eta = np.minimum(broadening, 1)
    regimes = [thickness <= eta, thickness * eta <= 1]
    root = np.sqrt(eta * thickness)
    absorptance = np.select(
        regimes, [thickness, 2 * root - eta], np.log(np.maximum(eta * thickness, 1)) + 2 - eta
    )
    slope = np.select(regimes, [thickness, root], 1.0)
    return absorptance, np.minimum(ratio(slope, absorptance, 1.0), _CLEAREST_BAND)


class WideBandModel(GasModel):
    info = ModelInfo(
        "wide-band",
        "Edwards and Balakrishnan's exponential wide bands, in Kostowski's form",
        "Edwards and Balakrishnan, Int. J. Heat Mass Transfer 16 (1973) 25",
        ("H2O", "CO2"),
        (
            Range(ranges.GAS_TEMPERATURE, _COLDEST, _HOTTEST),
            Range(ranges.PRESSURE, 0.5, 20),
            Range(ranges.pressure_path("CO2", "H2O"), 0, 20),
        ),
        {"band_shape": ("gray", "black"), "rotational_band": tuple(ROTATIONAL_BANDS)},
        spectral=True,
        banded=True,
    )

    def path(self, gas: GasState, length: Array) -> GasPath:
        length = self._rising_length(gas, length)
        limits = {species: self._limits(species, gas, length) for species in self.info.species}
        absorptivity = _total(_overlay(np.concatenate(list(limits.values()), axis=-1), gas))
        parts = {
            species: _total(_overlay(own, gas))(gas.temperature) for species, own in limits.items()
        }
        return GasPath(absorptivity(gas.temperature), absorptivity, parts)

    def bands(self, gas: GasState, length: Array) -> Bands:
        return self._published_bands(gas, self._rising_length(gas, length))

    def excursions(
        self, gas: GasState, length: Array, source: Array | None = None
    ) -> list[Excursion]:
        rising = [
            self._rising_length(take(gas, rows), length[rows])
            for rows in chunks(len(length), CHUNK_STATES)
        ]
        text = (
            "wide-band: at a path of {} m the published grey bands emit less than at a shorter "
            "one, which is used"
        )
        held = Excursion(text, np.where(np.concatenate(rising) < length, length, np.nan))
        return [*super().excursions(gas, length, source), held]

    def grey_gases(self, gas: GasState, length: Array, passes: float) -> GreyGases:
        def absorptivities_over(counts: Array) -> Callable[[Array], Array]:
            totals = [_total(self.bands(gas, n * length)) for n in counts]
            return lambda source: np.stack([total(source) for total in totals], axis=-1)

        return equivalent_grey_gases(absorptivities_over, len(length), passes)

    def banded_gases(self, gas: GasState, length: Array, passes: float, cuts: Array) -> GreyGases:
        def absorptivities_over(counts: Array) -> Callable[[Array], Array]:
            spectra = (self.bands(gas, n * length) for n in counts)
            means = [
                band_means(edges, cuts, shares, 1 - clear[:, None])
                for edges, clear, shares in spectra
            ]
            return lambda source: np.concatenate([own(source) for own in means], axis=-1)

        return in_bands(equivalent_grey_gases(absorptivities_over, len(length), passes), cuts)

    def planck_mean(self, gas: GasState, length: Array, source: Array) -> Array:
        thin = ratio(_THIN_PATH_ATM_M * ATMOSPHERE, gas.partial_pressure("CO2", "H2O"), 1.0)
        return floats(_total(self._published_bands(gas, thin))(source) / thin)

    def _published_bands(self, gas: GasState, length: Array) -> Bands:
        return _overlay(
            np.concatenate([self._limits(s, gas, length) for s in self.info.species], axis=-1), gas
        )

    def _rising_length(self, gas: GasState, length: Array) -> Array:
        """The length itself, or a shorter one at which the gas emits more.

        A grey band narrows for a while once its transmissivity leaves 0.9. In thin, cold or dense
        gas that can make the total fall, from a peak at one of the kinks in its growth.
        """
        if self.settings["band_shape"] == "black":
            return length
        growth = [self._growth(species, gas) for species in self.info.species]
        peaks = np.hstack(
            [
                ratio(kink, band.per_metre, np.inf)
                for band in growth
                for kink in _kinks(band.broadening)
            ]
        )
        state, band = np.nonzero(
            (peaks < length[:, None]) & (peaks > length[:, None] / _LONGEST_DIP)
        )
        candidates, emissivity = (
            np.column_stack([length, peaks]),
            np.zeros((len(length), peaks.shape[1] + 1)),
        )
        state, band = np.append(np.unique(state), state), np.append(0 * np.unique(state), band + 1)
        tried = take(gas, state)
        emissivity[state, band] = _total(self._published_bands(tried, candidates[state, band]))(
            tried.temperature
        )
        return floats(candidates[np.arange(len(length)), emissivity.argmax(axis=1)])

    def _growth(self, species: str, gas: GasState) -> _Growth:
        x = np.clip(gas.temperature, _COLDEST, _HOTTEST)[:, None] / 100
        partial = gas.partial_pressure(species)[:, None] / ATMOSPHERE
        steam = (ROTATIONAL_BANDS[self.settings["rotational_band"]], *STEAM_BANDS)
        table = zip(*(steam if species == "H2O" else CARBON_DIOXIDE_BANDS), strict=True)
        position, below, width, exponent, beta, thickness, rotational = (
            np.array(column).T for column in table
        )
        self_broadening = 0.5 + 8.6 / np.sqrt(x) if species == "H2O" else 1.3
        effective = (
            gas.pressure[:, None] / ATMOSPHERE + partial * (self_broadening - 1)
        ) ** exponent
        per_metre = _equation_23(thickness, x) * np.exp(-rotational / np.sqrt(x)) * partial
        return _Growth(
            position, below, width * np.sqrt(x), effective * _equation_23(beta, x), per_metre
        )

    def _limits(self, species: str, gas: GasState, length: Array) -> Array:
        """The lower edge, upper edge and transmissivity of one species' bands, as [3, state,
        band].
        """
        position, below, width, broadening, per_metre = self._growth(species, gas)
        absorptance, clear = band_absorptance(per_metre * length[:, None], broadening)
        if self.settings["band_shape"] == "black":
            clear = np.zeros_like(clear)
        span = absorptance * width / (1 - clear)
        return np.stack(
            [np.maximum(position - below * span, 0), position + (1 - below) * span, clear]
        )


def _kinks(broadening: Array) -> tuple[Array, Array]:
    """The τ_H at which eq. 21 falls to 0.9, and that at which table 3's logarithmic regime
    starts.
    """
    eta, root = np.minimum(broadening, 1), _CLEAREST_BAND / (2 * _CLEAREST_BAND - 1)
    return np.where(
        root * eta <= 1, root**2 * eta, np.exp(1 / _CLEAREST_BAND - 2 + eta) / eta
    ), 1 / eta


def _equation_23(coefficients: Array, x: Array) -> Array:
    return floats(coefficients[0] * x ** coefficients[1] * np.exp(coefficients[2] * x))


def _overlay(limits: Array, gas: GasState) -> Bands:
    """Cut the spectrum at every edge; where bands overlap, their transmissivities multiply."""
    lower, upper, clear = limits
    ends = np.broadcast_to([0.0, _LAST_WAVENUMBER], (len(lower), 2))
    edges = np.sort(np.concatenate([ends, lower, upper], axis=-1), axis=-1)
    covered = (lower[:, None] <= edges[:, :-1, None]) & (edges[:, 1:, None] <= upper[:, None])
    transmissivity = np.where(covered, clear[:, None], 1.0).prod(axis=-1)
    # A gas below the range is taken wholly at its end, the spectrum that weights its bands
    # included.
    floor = np.where(gas.temperature < _COLDEST, _COLDEST, 0)

    def shares(source: Array) -> Array:
        return np.diff(fraction_below(edges, np.maximum(source, floor)[..., None]))

    return Bands(edges, transmissivity, shares)


def _total(bands: Bands) -> Callable[[Array], Array]:
    return lambda source: np.clip(
        (bands.shares(source) * (1 - bands.transmissivity)).sum(axis=-1), 0, 1
    )
