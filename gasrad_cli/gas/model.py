"""The one interface of every gas model, so that no solver asks which it has."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, Values, chunk_of, chunks, floats
from gasrad_cli.errors import NotApplicableError
from gasrad_cli.gas.planck import band_shares
from gasrad_cli.gas.ranges import Excursion, Range, Remark, check_ranges, where_positive
from gasrad_cli.gas.state import RADIATING_SPECIES, GasState, in_one_row
from gasrad_cli.gas.traces import TRACE, strongest_coefficient

if TYPE_CHECKING:
    from gasrad_cli.gas.families.grouping import Grouping

# Few enough states that a band model's working arrays stay in the processor's cache.
CHUNK_STATES = 512
# A single path has smaller arrays than a balance, so it takes more.
_PATHS_AT_ONCE = 1024


class ModelInfo(NamedTuple):
    """What feeds the warnings, `gasrad models` and the docs.

    An option's first value is its default.
    """

    name: str
    summary: str
    source: str
    species: tuple[str, ...]
    ranges: tuple[Range, ...]
    options: Mapping[str, tuple[str, ...]] = MappingProxyType({})
    spectral: bool = False
    banded: bool = False


class GasPath(NamedTuple):
    """A uniform path's emissivity, and its absorptivity for a source of any temperature.

    `parts` holds the emissivity of each species alone, where the model has one.
    """

    emissivity: Array
    absorptivity: Callable[[Array], Array]
    parts: Mapping[str, Array] = MappingProxyType({})


class Properties(NamedTuple):
    """A `GasPath` with its absorptivity worked out for given sources."""

    emissivity: Array
    absorptivity: Array
    parts: dict[str, Array]


class GreyGases(NamedTuple):
    """A path as grey gases, which lie along the last axis.

    `shares` gives their shares of a source's emission. These sum to 1, for the window is one of
    the gases.
    """

    transmissivity: Array
    shares: Callable[[Array], Array]


class Coefficients(NamedTuple):
    """Each band's or grey gas's absorption coefficient (1/m), and its share of a source."""

    per_metre: Array
    shares: Callable[[Array], Array]


class LayeredGases(NamedTuple):
    """Some grey gases of a layered medium.

    The coefficients (1/m) and the shares are [layer, gas], and the two walls' shares [wall, gas].
    """

    per_metre: Array
    shares: Array
    wall_shares: Array


class Resolution(NamedTuple):
    """What a `Spectrum` must be good for: sources at these temperatures (K), and these paths (m).

    It has at most `most_gases`, or fewer if the variance of ln κ within them falls below `spread`.
    No grey gas spans one of the `cuts`, the wavenumbers (1/cm) at which a wall's emissivity steps.
    A `grouping` that the same model has made is kept, if it was made for much the same.
    """

    sources: Array
    beam_length: float
    shortest: float
    longest: float
    most_gases: int
    spread: float
    cuts: tuple[float, ...] = ()
    grouping: Grouping | None = None


class Spectrum(NamedTuple):
    """A few grey gases that keep their identity throughout a non-uniform gas.

    `coefficients` gives κ (1/m) as [state, grey gas], and `shares` a source's shares along a new
    last axis. `band` says between which cuts each gas lies. A band model's has a `grouping`.
    """

    coefficients: Callable[[GasState], Array]
    shares: Callable[[Array], Array]
    band: Array
    grouping: Grouping | None = None


class Bands(NamedTuple):
    """A path's transmissivity band by band, as [state, band].

    The edges (1/cm) are [state, band + 1]; `shares` gives each band's share of a source's emission.
    """

    edges: Array
    transmissivity: Array
    shares: Callable[[Array], Array]


def in_bands(gases: GreyGases, cuts: Array) -> GreyGases:
    """The grey gases repeated in each band between the `cuts` [state, cut], band after band.

    `gases` gives its shares of each band's emission, as [..., band, grey gas].
    """

    def shares(source: Array) -> Array:
        by_band = band_shares(cuts, source)[..., None] * gases.shares(source)
        return floats(by_band.reshape(*by_band.shape[:-2], -1))

    bands = cuts.shape[1] + 1
    return GreyGases(np.tile(gases.transmissivity, bands), shares)


def spread_over(spectrum: Spectrum, cuts: tuple[float, ...]) -> Spectrum:
    """Each grey gas repeated in every band, for a model that does not know their wavelengths."""
    if not cuts:
        return spectrum
    bands = len(cuts) + 1

    def coefficients(gas: GasState) -> Array:
        return np.tile(spectrum.coefficients(gas), bands)

    def shares(source: Array) -> Array:
        of_bands = band_shares(floats(cuts), source)
        by_band = of_bands[..., None] * spectrum.shares(source)[..., None, :]
        return floats(by_band.reshape(*source.shape, -1))

    return Spectrum(coefficients, shares, np.repeat(np.arange(bands), len(spectrum.band)))


class GasModel(ABC):
    """A model of a gas's radiation.

    `emissivity` and `absorptivity` broadcast their arguments. The rest take one row of states, with
    a length (m) for each. A `source` is the temperature (K) of a black or grey emitter, and may
    have leading axes, as [surface, state].
    """

    info: ModelInfo
    settings: Mapping[str, str] = MappingProxyType({})
    # Whether its `spectrum` holds the H2O/CO2 ratio at the mean.
    takes_one_ratio = False

    def __init__(self, **settings: str) -> None:
        defaults = {option: values[0] for option, values in self.info.options.items()}
        self.settings = defaults | settings

    @abstractmethod
    def path(self, gas: GasState, length: Array) -> GasPath:
        """The uniform path of this length through each state."""

    def emissivity(self, gas: GasState, length: Values) -> Array:
        """The emissivity of a path of `length` m, in the shape of the arguments broadcast.

        >>> from gasrad_cli.gas.registry import create_model
        >>> gas = GasState.of(1273, 1e5, {"CO2": 0.1, "H2O": 0.1})
        >>> round(float(create_model("normative").emissivity(gas, 1.75)), 4)
        0.2428
        """
        shape = np.broadcast_shapes(gas.temperature.shape, np.shape(length))
        properties = self.evaluate(gas.flattened(shape), in_one_row(length, shape))
        return properties.emissivity.reshape(shape)

    def absorptivity(self, gas: GasState, length: Values, source: Values) -> Array:
        """The share of a source's radiation that a path of `length` m absorbs.

        >>> from gasrad_cli.gas.registry import create_model
        >>> gas = GasState.of(1273, 1e5, {"CO2": 0.1, "H2O": 0.1})
        >>> round(float(create_model("leckner").absorptivity(gas, 1.75, source=1023)), 4)
        0.3016
        """
        shape = np.broadcast_shapes(gas.temperature.shape, np.shape(length), np.shape(source))
        properties = self.evaluate(
            gas.flattened(shape), in_one_row(length, shape), in_one_row(source, shape)
        )
        return properties.absorptivity.reshape(shape)

    def evaluate(self, gas: GasState, length: Array, source: Array | None = None) -> Properties:
        """All properties of a row of states, in bounded memory.

        A NaN source gives a NaN absorptivity.
        """
        count = len(length)
        emissivity = np.empty(count)
        absorptivity = np.full(count if source is None else source.shape, np.nan)
        parts: dict[str, Array] = {}
        for rows in chunks(count, _PATHS_AT_ONCE):
            states = chunk_of(gas, rows, count)
            path = self.path(states, length[rows])
            emissivity[rows] = path.emissivity
            for species, part in path.parts.items():
                if species not in parts:
                    parts[species] = np.zeros(count)
                parts[species][rows] = part
            if source is None:
                continue
            has_source = ~np.isnan(source[..., rows])
            if has_source.any():
                # The gas's temperature stands in for a missing source, so that no model meets NaN.
                temperature = np.where(has_source, source[..., rows], states.temperature)
                absorbed = path.absorptivity(temperature)
                absorptivity[..., rows] = np.where(has_source, absorbed, np.nan)
        return Properties(emissivity, absorptivity, parts)

    def excursions(
        self, gas: GasState, length: Array, source: Array | None = None
    ) -> list[Excursion]:
        """Where the states leave the model's ranges, or hold a radiator that it ignores."""
        if source is None:
            source = floats(np.nan)
        out_of_range = check_ranges(self.info.name, self.info.ranges, gas, length, source)
        return out_of_range + self._ignored_radiators(gas, length, source)

    def _ignored_radiators(self, gas: GasState, length: Array, source: Array) -> list[Excursion]:
        """Warnings of what radiates but is left out, or remarks where it cannot move a result."""
        ignored = {}
        for radiator, fraction in [*gas.fractions.items(), ("soot", gas.soot)]:
            radiates = radiator == "soot" or radiator in RADIATING_SPECIES
            if radiates and radiator not in self.info.species and fraction.any():
                ignored[radiator] = fraction
        if not ignored:
            return []

        # With the gas itself as the first source, emissivity is judged beside absorptivity.
        every_state = np.zeros(gas.temperature.shape)
        sources = np.vstack([gas.temperature, source + every_state])
        coefficient = sum(strongest_coefficient(radiator, gas, sources) for radiator in ignored)
        absorptivity = self.evaluate(gas, length, sources).absorptivity
        matters = (coefficient * length > TRACE * absorptivity).any(axis=0)

        excursions: list[Excursion] = []
        for radiator, fraction in ignored.items():
            basis = "volume" if radiator == "soot" else "mole"
            warning = (
                f"{self.info.name}: {radiator} ({basis} fraction {{}}) radiates, but this model "
                "ignores it"
            )
            remark = f"{warning}; so little cannot move a result by {100 * TRACE:g} %"
            present = where_positive(fraction, fraction)
            excursions.append(Excursion(warning, np.where(matters, present, np.nan)))
            excursions.append(Remark(remark, np.where(matters, np.nan, present)))
        return excursions

    def coefficient_set(self, gas: GasState) -> Array | None:
        """The name of the published set used in each state, if the model has several."""
        return None

    def grey_gases(self, gas: GasState, length: Array, passes: float) -> GreyGases:
        """Grey gases that reproduce the path's absorptivity over up to `passes` crossings."""
        raise self._lacks(
            "spectrum or grey gases, so the spectral method does not apply; use method wandrasz"
        )

    def banded_gases(self, gas: GasState, length: Array, passes: float, cuts: Array) -> GreyGases:
        """The same grey gases in each band between the `cuts` [state, cut], band after band.

        A model that does not know their wavelengths spreads each over all the bands.
        """
        gases = self.grey_gases(gas, length, passes)

        def shares_in_any_band(source: Array) -> Array:
            return gases.shares(source)[..., None, :]

        return in_bands(GreyGases(gases.transmissivity, shares_in_any_band), cuts)

    def planck_mean(self, gas: GasState, length: Array, source: Array) -> Array | None:
        """The thin limit of absorptivity over length (1/m), where the model has one."""
        spectrum = self.coefficients(gas, length)
        if spectrum is None:
            return None
        return floats((spectrum.per_metre * spectrum.shares(source)).sum(axis=-1))

    def coefficients(self, gas: GasState, length: Array) -> Coefficients | None:
        """The spectrum of mean absorption coefficients, where the model has one."""
        return None

    def layered_gases(self, layers: GasState, wall_temperatures: Array) -> Iterator[LayeredGases]:
        """The grey gases of a non-uniform medium, in groups small enough to solve at once."""
        raise self._lacks("grey gases for a non-uniform path; use band, snb or a WSGG model")

    def spectrum(self, gas: GasState, resolution: Resolution) -> Spectrum:
        """Grey gases for a medium that has these states, and others like them."""
        raise self._lacks("grey gases for a non-uniform path; use band, snb or a WSGG model")

    def bands(self, gas: GasState, length: Array) -> Bands:
        """The path's transmissivity band by band, where the model has bands."""
        raise self._lacks("bands to show; use band, snb or wide-band")

    def _lacks(self, what: str) -> NotApplicableError:
        return NotApplicableError(f"model {self.info.name} has no {what}")
