"""The one interface of every gas model, so that no solver asks which it has."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, Values, chunk_of, chunks, floats
from gasrad_cli.errors import NotApplicableError
from gasrad_cli.gas.planck import band_shares
from gasrad_cli.gas.ranges import Excursion, Range, Remark, check_ranges, where_positive
from gasrad_cli.gas.state import RADIATING_SPECIES, GasState
from gasrad_cli.gas.traces import TRACE, strongest_coefficient

# Few enough states that a band model's working arrays stay in the processor's cache.
CHUNK_STATES = 512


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
    """A uniform path: its emissivity, and its absorptivity as a function of the source's
    temperature.

    `parts` holds the emissivity of each species alone, where the model has one.
    """

    emissivity: Array
    absorptivity: Callable[[Array], Array]
    parts: Mapping[str, Array] = MappingProxyType({})


class Properties(NamedTuple):
    emissivity: Array
    absorptivity: Array
    parts: dict[str, Array]


class GreyGases(NamedTuple):
    """A path as grey gases, along the last axis: their transmissivities, and their shares of a
    source's emission.

    The shares sum to 1: the window is one of the gases.
    """

    transmissivity: Array
    shares: Callable[[Array], Array]


class Coefficients(NamedTuple):
    """The mean absorption coefficient (1/m) of each band or grey gas, and its share of a source's
    emission.
    """

    per_metre: Array
    shares: Callable[[Array], Array]


class LayeredGases(NamedTuple):
    """Some grey gases of a layered medium: coefficients and shares as [layer, gas], wall shares as
    [2, gas].
    """

    per_metre: Array
    shares: Array
    wall_shares: Array


class Resolution(NamedTuple):
    """What a `Spectrum` must be good for: sources at these temperatures (K), and these paths (m).

    It has at most `most_gases`, or fewer if the variance of ln κ within them falls below `spread`.
    No grey gas spans one of the `cuts`, the wavenumbers (1/cm) at which a wall's emissivity steps.
    """

    sources: Array
    beam_length: float
    shortest: float
    longest: float
    most_gases: int
    spread: float
    cuts: tuple[float, ...] = ()


class Spectrum(NamedTuple):
    """A few grey gases that keep their identity throughout a non-uniform gas.

    `coefficients` gives κ (1/m) as [state, grey gas], and `shares` a source's shares along a new
    last axis. `band` says between which cuts each gas lies.
    """

    coefficients: Callable[[GasState], Array]
    shares: Callable[[Array], Array]
    band: Array


class Bands(NamedTuple):
    """A spectrum: edges in 1/cm as [state, band + 1], and `shares` of a source's emission in each
    band.
    """

    edges: Array
    transmissivity: Array
    shares: Callable[[Array], Array]


def in_bands(gases: GreyGases, cuts: Array) -> GreyGases:
    """`gases` gives its shares of each band's own emission, as [..., band, grey gas]."""

    def shares(source: Array) -> Array:
        each = band_shares(cuts, source)[..., None] * gases.shares(source)
        return floats(each.reshape(*each.shape[:-2], -1))

    return GreyGases(np.tile(gases.transmissivity, cuts.shape[1] + 1), shares)


def spread_over(spectrum: Spectrum, cuts: tuple[float, ...]) -> Spectrum:
    """For a model that does not know its grey gases' wavelengths: each in every band."""
    if not cuts:
        return spectrum

    def shares(source: Array) -> Array:
        each = band_shares(floats(cuts), source)[..., None] * spectrum.shares(source)[..., None, :]
        return floats(each.reshape(*source.shape, -1))

    band = np.repeat(np.arange(len(cuts) + 1), len(spectrum.band))
    return Spectrum(lambda gas: np.tile(spectrum.coefficients(gas), len(cuts) + 1), shares, band)


class GasModel(ABC):
    """A gas model. `emissivity`, `absorptivity` and `evaluate` broadcast; the rest take one row of
    states.

    A source temperature may have leading axes of its own, as [surface, state].
    """

    info: ModelInfo
    settings: Mapping[str, str] = MappingProxyType({})
    # Whether its `spectrum` holds the H2O/CO2 ratio at the mean.
    takes_one_ratio = False

    def __init__(self, **settings: str) -> None:
        self.settings = {name: values[0] for name, values in self.info.options.items()} | settings

    @abstractmethod
    def path(self, gas: GasState, length: Array) -> GasPath:
        """The uniform path of this length through each state."""

    def emissivity(self, gas: GasState, length: Values) -> Array:
        """Over a path of `length` m; the shape is that of the two arguments, broadcast."""
        shape = np.broadcast_shapes(gas.temperature.shape, floats(length).shape)
        flat_length = np.broadcast_to(floats(length), shape).reshape(-1)
        return self.evaluate(gas.flattened(shape), flat_length).emissivity.reshape(shape)

    def absorptivity(self, gas: GasState, length: Values, source: Values) -> Array:
        """For the radiation of a black or grey `source` at that temperature (K), over `length`
        m.
        """
        shape = np.broadcast_shapes(
            gas.temperature.shape, floats(length).shape, floats(source).shape
        )
        flat_length, flat_source = (
            np.broadcast_to(floats(v), shape).reshape(-1) for v in (length, source)
        )
        return self.evaluate(gas.flattened(shape), flat_length, flat_source).absorptivity.reshape(
            shape
        )

    def evaluate(self, gas: GasState, length: Array, source: Array | None = None) -> Properties:
        """All properties of a row of states in bounded memory.

        A NaN source gives a NaN absorptivity.
        """
        count = len(length)
        absorptivity = np.full(count if source is None else source.shape, np.nan)
        result = Properties(np.empty(count), absorptivity, {})
        for rows in chunks(count, CHUNK_STATES):
            states = chunk_of(gas, rows, count)
            path = self.path(states, length[rows])
            result.emissivity[rows] = path.emissivity
            for species, part in path.parts.items():
                if species not in result.parts:
                    result.parts[species] = np.zeros(count)
                result.parts[species][rows] = part
            if source is not None and (known := ~np.isnan(source[..., rows])).any():
                found = path.absorptivity(np.where(known, source[..., rows], states.temperature))
                absorptivity[..., rows] = np.where(known, found, np.nan)
        return result

    def excursions(
        self, gas: GasState, length: Array, source: Array | None = None
    ) -> list[Excursion]:
        """Where the states leave the model's ranges, or hold something radiating that it
        ignores.
        """
        source = floats(np.nan) if source is None else source
        return check_ranges(self.info.name, self.info.ranges, gas, length, source) + self._ignored(
            gas, length, source
        )

    def _ignored(self, gas: GasState, length: Array, source: Array) -> list[Excursion]:
        amounts = {s: (x, "mole") for s, x in gas.fractions.items() if s in RADIATING_SPECIES}
        amounts["soot"] = (gas.soot, "volume")
        ignored = {
            part: own
            for part, own in amounts.items()
            if part not in self.info.species and own[0].any()
        }
        if not ignored:
            return []
        sources = np.vstack([gas.temperature, source + 0 * gas.temperature])
        most = sum(strongest_coefficient(part, gas, sources) for part in ignored) * length
        matters = (most > TRACE * self.evaluate(gas, length, sources).absorptivity).any(axis=0)
        found: list[Excursion] = []
        for part, (amount, kind) in ignored.items():
            text = (
                f"{self.info.name}: {part} ({kind} fraction {{}}) radiates, but this model "
                "ignores it"
            )
            found.append(Excursion(text, where_positive(amount, amount * matters)))
            remark = f"{text}; so little cannot move a result by {100 * TRACE:g} %"
            found.append(Remark(remark, where_positive(amount, amount * ~matters)))
        return found

    def coefficient_set(self, gas: GasState) -> Array | None:
        """The name of the published set used in each state, for models that choose among
        several.
        """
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
        transmissivity, shares = self.grey_gases(gas, length, passes)
        return in_bands(
            GreyGases(transmissivity, lambda source: shares(source)[..., None, :]), cuts
        )

    def planck_mean(self, gas: GasState, length: Array, source: Array) -> Array | None:
        """The thin limit of absorptivity over length (1/m), where the model has one."""
        spectrum = self.coefficients(gas, length)
        return (
            None
            if spectrum is None
            else floats((spectrum.per_metre * spectrum.shares(source)).sum(axis=-1))
        )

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
        raise self._lacks("bands to show; use band, snb or wide-band")

    def _lacks(self, what: str) -> NotApplicableError:
        return NotApplicableError(f"model {self.info.name} has no {what}")
