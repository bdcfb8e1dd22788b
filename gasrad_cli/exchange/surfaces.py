"""The surfaces of an enclosure: what each emits, takes from the gas, and passes on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from gasrad_cli.arrays import Array, Values, floats
from gasrad_cli.exchange.conditions import stated_temperature
from gasrad_cli.gas.planck import band_shares, emissive_power
from gasrad_cli.gas.state import GasState

if TYPE_CHECKING:
    from gasrad_cli.exchange.sides import Sides
    from gasrad_cli.walls.burner_convection import BurnerConvection
    from gasrad_cli.walls.convection import Passage
    from gasrad_cli.walls.lining import Lining


@dataclass(frozen=True)
class Surfaces:
    """An enclosure's surfaces, as arrays of [state, surface]; NaN where a value is not given.

    `index` is each one's among the `names`. A surface with neither `temperature` nor `below_gas`
    takes `flux + u_value (T − ambient)` in all, or what its lining passes.

    A tube row is its equivalent plane, with `tube_ratio` of tube area for each unit of that
    plane's, of which the gas sweeps `swept_ratio`. The net radiation on a tube's fired side is
    `crown_ratio` times the plane's.

    A powered surface draws `supplied_flux`, and takes less by the share `efficiency` of that.

    `cuts` [state, cut] are the rising wavenumbers (1/cm) at which some emissivity steps, and
    `band_emissivity` is [state, surface, band]. With any, `emissivity` is only a rough total.

    Each of the `shields` is a surface and its other side, which has its temperature. Among bodies,
    the surfaces have `sides`.
    """

    names: tuple[str, ...]
    index: Array
    area: Array
    emissivity: Array
    temperature: Array
    below_gas: Array
    flux: Array
    u_value: Array
    ambient: Array
    convection: Array
    tube_ratio: Array
    swept_ratio: Array
    crown_ratio: Array
    is_opening: Array
    is_load: Array
    supplied_flux: Array
    efficiency: Array
    cuts: Array
    band_emissivity: Array
    linings: dict[int, Lining]
    passages: dict[int, Passage | BurnerConvection]
    shields: tuple[tuple[int, int], ...] = ()
    sides: Sides | None = None

    @classmethod
    def of(
        cls, names: Sequence[str], area: Values, emissivity: Values, temperature: Values
    ) -> Surfaces:
        """One state of plain grey walls. One whose temperature is NaN is insulated."""

        def row(values: Values) -> Array:
            return np.full((1, len(names)), values)

        return cls(
            names=tuple(names),
            index=row(np.arange(len(names))),
            area=row(floats(area)),
            emissivity=row(floats(emissivity)),
            temperature=row(floats(temperature)),
            below_gas=row(np.nan),
            flux=row(0.0),
            u_value=row(0.0),
            ambient=row(0.0),
            convection=row(0.0),
            tube_ratio=row(np.nan),
            swept_ratio=row(1.0),
            crown_ratio=row(np.nan),
            is_opening=row(0.0),
            is_load=row(0.0),
            supplied_flux=row(np.nan),
            efficiency=row(1.0),
            cuts=np.zeros((1, 0)),
            band_emissivity=row(floats(emissivity))[..., None],
            linings={},
            passages={},
        )

    @property
    def unknown(self) -> Array:
        """Whether each one's temperature is sought, as [surface]."""
        return np.asarray(np.isnan(self.temperature[0]) & np.isnan(self.below_gas[0]))

    @property
    def are_grey(self) -> bool:
        return not self.cuts.size

    @property
    def is_cooled(self) -> Array:
        """Whether it passes heat to something of known temperature behind it."""
        return np.asarray((self.u_value > 0) | self._among(self.linings))

    @property
    def surveys(self) -> dict[int, Lining]:
        """The linings that are known by the measured temperature of their casing."""
        return {
            index: lining
            for index, lining in self.linings.items()
            if lining.measured_casing is not None
        }

    @property
    def has_convection(self) -> Array:
        return np.asarray((self.convection > 0) | self._among(self.passages))

    def _among(self, indices: dict[int, Any]) -> Array | bool:
        return np.isin(self.index, list(indices)) if indices else False

    @property
    def takes_duty(self) -> Array:
        """The loads, less those that are insulated."""
        insulated = self.unknown & (self.flux == 0) & ~self.is_cooled
        return np.asarray((self.is_load > 0) & ~insulated)

    @property
    def is_powered(self) -> Array:
        """Whether each has a power, even of zero, as [surface]."""
        return np.asarray(~np.isnan(self.supplied_flux[0]))

    @property
    def has_power(self) -> bool:
        return bool(self.is_powered.any())

    @property
    def released_flux(self) -> Array:
        """The heat that its power releases in each, in W/m²."""
        return floats(np.where(self.is_powered, self.supplied_flux * self.efficiency, 0))

    @property
    def power(self) -> Array:
        """What each draws, in W."""
        return np.where(self.is_powered, self.supplied_flux * self.area, 0)

    @property
    def released(self) -> Array:
        """The heat that this releases in it, in W."""
        return floats(self.power * self.efficiency)

    def at_power(self, share: Array | float) -> Surfaces:
        """These surfaces, with this share of their power."""
        return replace(self, supplied_flux=self.supplied_flux * share)

    def element_temperature(self, temperature: Array) -> Array:
        """The mean of those that have power, by area, as [state]. If none has, of the powered."""
        is_live = self.supplied_flux > 0
        area = self.area * np.where(is_live.any(axis=1, keepdims=True), is_live, self.is_powered)
        return floats((temperature * area).sum(axis=1) / area.sum(axis=1))

    def emissivity_at(self, temperature: Array) -> Array:
        """The total emissivity at each surface's own temperature."""
        if self.are_grey:
            return self.emissivity
        shares = band_shares(self.cuts[:, None], temperature)
        return floats((shares * self.band_emissivity).sum(axis=-1))

    def convection_in(self, gas: GasState) -> Array:
        """The coefficients, W/(m² K), with those that follow from this gas's velocity."""
        coefficient = self.convection.copy() if self.passages else self.convection
        for index, passage in self.passages.items():
            coefficient[:, index] = passage.convection(gas).coefficient * self.swept_ratio[:, index]
        return coefficient

    def in_gas(self, gas: GasState) -> Surfaces:
        """These surfaces, with their convection coefficients fixed at this gas's."""
        if not self.passages:
            return self
        return replace(self, convection=self.convection_in(gas), passages={})

    def passed_on(self, temperature: Array) -> Array:
        """The flux (W/m²) that each surface of unknown temperature would take at this one."""
        flux = floats(self.flux + self.u_value * (temperature - self.ambient))
        for index, lining in self.linings.items():
            is_lined = self.index[0] == index
            if is_lined.any():
                flux[:, is_lined] = lining.flux(temperature[:, is_lined])
        return floats(flux - self.released_flux) if self.has_power else flux

    def with_shields_joined(self, surplus: Array, temperature: Array, is_solved: Array) -> Array:
        """The surpluses (W/m²) of the surfaces that are solved, with one balance for a shield.

        Its other side's place has σT⁴ of that side less its own. Arrays are [state, solved one].
        """
        place = np.cumsum(is_solved) - 1
        for surface, other_side in self.shields:
            if is_solved[surface]:
                first = place[surface]
                second = place[other_side]
                relative_area = self.area[:, other_side] / self.area[:, surface]
                surplus[:, first] += relative_area * surplus[:, second]
                power = emissive_power(temperature[:, [first, second]])
                surplus[:, second] = power[:, 0] - power[:, 1]
        return surplus

    def split(self, owner: Array, sides: Sides) -> Surfaces:
        """One state's surfaces in parts with their own temperatures, each of which has `sides`."""
        parts = dict(enumerate(owner.tolist()))
        return replace(
            self.tiled(owner),
            names=tuple(self.names[surface] for surface in parts.values()),
            index=np.arange(len(owner))[None],
            area=np.bincount(sides.owner, sides.area[0])[None],
            linings={
                part: self.linings[whole] for part, whole in parts.items() if whole in self.linings
            },
            passages={
                part: self.passages[whole]
                for part, whole in parts.items()
                if whole in self.passages
            },
            sides=sides,
        )

    def tiled(self, owner: Array) -> Surfaces:
        """These surfaces again and again: for each tile, the one that owns it."""
        arrays: dict[str, Any] = {}
        for field in fields(self):
            value = getattr(self, field.name)
            if isinstance(value, np.ndarray) and field.name != "cuts":
                arrays[field.name] = value[:, owner]
        return replace(self, **arrays)

    def stated_temperatures(self, gas_temperature: Array) -> Array:
        """Each surface's temperature beside this gas, which is [state]; NaN where it is sought."""
        return stated_temperature(self.temperature, self.below_gas, gas_temperature[:, None])
