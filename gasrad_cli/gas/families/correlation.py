"""The frame of the total correlations: CO2 and H2O apart, an overlap correction, and Hottel's
absorptivity.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from gasrad_cli.arrays import Array, floats, ratio
from gasrad_cli.constants import BAR
from gasrad_cli.gas.families import overlap
from gasrad_cli.gas.model import GasModel, GasPath
from gasrad_cli.gas.ranges import Excursion, check_ranges, steam_share
from gasrad_cli.gas.state import GasState

HOTTEL_EXPONENT = {"CO2": 0.65, "H2O": 0.45}
# Past a correlation's longest path only the wings of the bands still grow. This is the power of the
# path with which they are taken to; out there the result carries a warning.
_WING_GROWTH = 0.2
_NEARLY_OPAQUE = 1 - 1e-12


def continued(emissivity_at_edge: Array, beyond: Array) -> Array:
    """The emissivity at `beyond` times the path at an end of the range; it rises with the path,
    from 0 to 1.
    """
    depth = -np.log1p(-np.minimum(emissivity_at_edge, _NEARLY_OPAQUE))
    return floats(-np.expm1(-depth * np.where(beyond > 1, beyond**_WING_GROWTH, beyond)))


class TotalCorrelation(GasModel):
    """A subclass gives one gas's emissivity; this keeps it physical everywhere and mixes the
    two.
    """

    # Where the formula is evaluated: temperatures (K) are held at these ends, paths (bar m)
    # continued.
    temperature_limits: ClassVar[tuple[float, float]]
    path_limits: ClassVar[Mapping[str, tuple[float, float]]]

    @property
    def overlap(self) -> str:
        return self.settings["overlap"]

    @abstractmethod
    def species_emissivity(
        self, species: str, gas: GasState, temperature: Array, path: Array
    ) -> Array:
        """The published formula at this temperature (K) and partial pressure path (bar m)."""

    def path(self, gas: GasState, length: Array) -> GasPath:
        temperature = np.clip(gas.temperature, *self.temperature_limits)
        emissivity, parts = self._mixture(gas, temperature, length)

        def absorptivity(source: Array) -> Array:
            source = np.clip(source, *self.temperature_limits)
            hottel = self._hottel_absorptivity(gas, temperature, length, source)
            if self.overlap != "wandrasz-direct":
                return hottel
            direct = np.minimum(
                emissivity * overlap.wandrasz_absorptivity_ratio(temperature, source), 1
            )
            return np.where(source < temperature, direct, hottel)

        return GasPath(emissivity, absorptivity, parts)

    def excursions(
        self, gas: GasState, length: Array, source: Array | None = None
    ) -> list[Excursion]:
        limits = overlap.RANGES.get(self.overlap, ())
        wall = floats(np.nan) if source is None else source
        own = check_ranges(f"{self.info.name}, overlap {self.overlap}", limits, gas, length, wall)
        return super().excursions(gas, length, source) + own

    def _parts(self, gas: GasState, temperature: Array, length: Array) -> dict[str, Array]:
        parts = {}
        for species, limits in self.path_limits.items():
            path = gas.partial_pressure(species) * length / BAR
            inside = np.clip(path, *limits)
            parts[species] = continued(
                self.species_emissivity(species, gas, temperature, inside), path / inside
            )
        return parts

    def _mixture(
        self, gas: GasState, temperature: Array, length: Array
    ) -> tuple[Array, dict[str, Array]]:
        parts = self._parts(gas, temperature, length)
        if self.overlap not in overlap.LONGEST_PATH:
            product = 0.0 if self.overlap == "none" else parts["CO2"] * parts["H2O"]
            return _corrected(parts, floats(product)), parts
        pressure = gas.partial_pressure("CO2", "H2O") / BAR
        reach = ratio(overlap.LONGEST_PATH[self.overlap], pressure, np.inf)
        for species, (_, longest) in self.path_limits.items():
            reach = np.minimum(reach, ratio(longest * BAR, gas.partial_pressure(species), np.inf))
        within = np.minimum(length, reach)
        near = self._parts(gas, temperature, within) if np.any(length > reach) else parts
        if self.overlap == "leckner":
            correction = overlap.leckner_overlap(steam_share(gas), pressure * within)
        else:
            correction = overlap.wandrasz_overlap(temperature, steam_share(gas), pressure * within)
        emissivity = _corrected(near, correction)
        # Beyond the correction's reach, what each gas adds overlaps the rest at random.
        for species in parts:
            emissivity = emissivity + (1 - emissivity) * ratio(
                parts[species] - near[species], 1 - near[species]
            )
        return emissivity, parts

    def _hottel_absorptivity(
        self, gas: GasState, temperature: Array, length: Array, source: Array
    ) -> Array:
        """a_i = ε_i(T_w, p_i L T_w/T_g) (T_g/T_w)^n, less the overlap."""
        total, parts = self._mixture(gas, source, length * source / temperature)
        absorbed = {
            s: np.minimum(parts[s] * (temperature / source) ** n, 1)
            for s, n in HOTTEL_EXPONENT.items()
        }
        if self.overlap == "product":
            return _corrected(absorbed, absorbed["CO2"] * absorbed["H2O"])
        if self.overlap in overlap.AT_WALL_TEMPERATURE:
            total, parts = self._mixture(gas, source, length)
        return _corrected(absorbed, parts["CO2"] + parts["H2O"] - total)


def _corrected(parts: Mapping[str, Array], correction: Array) -> Array:
    """The sum less the overlap, which cannot exceed the weaker gas's whole emission."""
    carbon, steam = parts["CO2"], parts["H2O"]
    return floats(np.minimum(carbon + steam - np.clip(correction, 0, np.minimum(carbon, steam)), 1))
