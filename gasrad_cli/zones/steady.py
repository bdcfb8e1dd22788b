"""The steady state of a furnace of tiles and zones: an iteration over its parts."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.constants import STEFAN_BOLTZMANN
from gasrad_cli.errors import CalculationError
from gasrad_cli.exchange.conditions import (
    TOO_COLD,
    TOO_HOT,
    convective_flux,
    why_unsolvable,
    within_limits,
)
from gasrad_cli.exchange.surfaces import Surfaces
from gasrad_cli.gas.model import GasModel
from gasrad_cli.gas.planck import emissive_power
from gasrad_cli.zones.anderson import Memory, fixed_point
from gasrad_cli.zones.furnace import Furnace, GreyRadiation, Solution
from gasrad_cli.zones.mesh import Mesh, make_mesh
from gasrad_cli.zones.parts.interface import Exposure, GasGains, TilePart, grown
from gasrad_cli.zones.parts.walls import wall_parts
from gasrad_cli.zones.precedent import Precedent
from gasrad_cli.zones.radiation import Radiation
from gasrad_cli.zones.transport.interface import Gains

# Tolerances, as shares of the hottest σT⁴: of the first round, of the rest, and of the result.
_DRAFT_TOLERANCE = 1e-4
_ROUND_TOLERANCE = 1e-6
_FINAL_TOLERANCE = 1e-10
# The first two for a trial that starts from a precedent.
_TRIAL_DRAFT_TOLERANCE = 1e-3
_TRIAL_TOLERANCE = 1e-5
# The gas's coefficients are renewed until its temperatures move by less than this share.
_SETTLED_GAS = 1e-3
# Rough gains are smooth to about this share of the change that they stand for.
_ROUGHNESS = 1e-6
_MOST_ROUNDS = 25
_MOST_STEPS = 1500
# In K. A search that fails with something this cold was on its way to 0 K.
_RUNNING_COLD = 50


def solve_furnace(
    model: GasModel,
    furnace: Furnace,
    after_step: Callable[[], None] = lambda: None,
    near: Solution | Precedent | None = None,
) -> Solution:
    """Every temperature and flux, with radiation on its true paths and all its reflections.

    This is Hottel and Sarofim's zone method (1967), for each grey gas of the model's spectrum. A
    furnace with no solution raises `CalculationError`. `Furnace` and `Solution` give the shapes
    and units. The search starts from a solution that is `near`, if there is one.
    From a `Precedent` it is quicker still.

    A thin grey gas emits 4 κ V σT⁴. A cubic metre with κ = 0.001/m at 1000 K gives 227 W:

    >>> from gasrad_cli.gas.families import grey
    >>> from gasrad_cli.gas.state import GasState
    >>> from gasrad_cli.geometry.box import FACES
    >>> from gasrad_cli.zones.mesh import Grid
    >>> from gasrad_cli.zones.parts.given_gas import GivenGas
    >>> from gasrad_cli.zones.tiles import Chamber
    >>> cube = Chamber(
    ...     is_round=False,
    ...     is_duct=False,
    ...     size=(1, 1, 1),
    ...     owners=tuple((face, 0) for face in FACES),
    ...     patches=(),
    ...     axis=0,
    ...     zone_edges=(0, 1),
    ... )
    >>> furnace = Furnace(
    ...     chamber=cube,
    ...     grid=Grid(tile=0.1),
    ...     surfaces=Surfaces.of(["walls"], area=6, emissivity=1, temperature=0),
    ...     by_zone=floats([]),
    ...     gas=GivenGas(GasState.of([1000], coefficient=0.001)),
    ...     beam_length=0.6,
    ...     first_guess=floats([0]),
    ... )
    >>> solution = solve_furnace(grey.GivenGas(), furnace)
    >>> round(float(solution.radiative_flux @ solution.mesh.tiles.area))
    227
    """
    if not isinstance(near, Precedent):
        return _Iteration(model, furnace, after_step).solve(near)
    if not near.fits(furnace):
        return _Iteration(model, furnace, after_step).solve(None)
    return _Iteration(model, furnace, after_step, near).solve_from(near)


class _State(NamedTuple):
    """Radiosity as [grey gas, tile], and the temperatures of the tiles and of the gas."""

    radiosity: Array
    walls: Array
    gas: Array


def _tile_surfaces(furnace: Furnace, mesh: Mesh) -> Surfaces:
    """A surface for each tile, with its zone's temperature where there is a list."""
    walls = furnace.surfaces.tiled(mesh.tiles.owner)
    if not furnace.by_zone.size:
        return walls
    listed = furnace.by_zone[mesh.tiles.owner, mesh.source[mesh.beside] % furnace.by_zone.shape[1]]
    return replace(walls, temperature=np.where(np.isnan(listed), walls.temperature, listed))


def _black_temperature(power: Array) -> Array:
    return floats(np.sqrt(np.sqrt(np.maximum(power, 0) / STEFAN_BOLTZMANN)))


class _Iteration:
    """In a step, each part answers the radiation that reaches it.

    A round takes steps until nothing moves. It then renews what the steps held fixed: the base of
    the radiation, the gas's absorption coefficients, and the parts that lag.
    """

    def __init__(
        self,
        model: GasModel,
        furnace: Furnace,
        after_step: Callable[[], None],
        precedent: Precedent | None = None,
    ) -> None:
        self.furnace = furnace
        self.gas = furnace.gas
        self.after_step = after_step
        spectrum = None
        if precedent is None:
            self.mesh = make_mesh(furnace.chamber, furnace.grid)
        else:
            self.mesh = precedent.solution.mesh
            spectrum = precedent.solution.grey_gases.spectrum
        self.beside = self.mesh.source[self.mesh.beside]
        walls = _tile_surfaces(furnace, self.mesh)
        self.convection = walls.convection[0].copy()
        self.radiation = Radiation(model, furnace, self.mesh, walls, spectrum)
        is_free = np.ones(len(self.beside), dtype=bool)
        for part in furnace.parts:
            part.place(self.mesh, furnace.chamber.axis)
            is_free[part.tiles] = False
        self.parts: list[TilePart] = [
            *wall_parts(walls, is_free, self.mesh.other_side),
            *furnace.parts,
        ]
        self.sensors = furnace.sensors
        if self.sensors is not None:
            self.sensors.place(model, furnace, self.mesh)
        starts = np.append(self.gas.start.temperature, furnace.first_guess)
        self.hottest_power = float(emissive_power(starts).max())
        self.hottest = float(_black_temperature(floats(self.hottest_power)))
        self.memory: Memory | None = None

    def solve(self, near: Solution | None) -> Solution:
        state = self._start(near)
        self._absorb_at(state.gas)
        # The first round only finds a good base, unless black walls leave nothing to find.
        is_draft = bool(self._solved(state).size or (self.radiation.emissivity < 1).any())
        if is_draft:
            self.radiation.rebase(state.radiosity, state.gas, roughly=True)
            state = self._round(state, _DRAFT_TOLERANCE)
            self._renew_coefficients(state.gas)
            # What was learnt so far from the solution would mislead.
            self.memory = None
        state, moved = self._rounds(state, _ROUND_TOLERANCE)
        return self._solution(self._settle(state, max(_FINAL_TOLERANCE, _ROUGHNESS * moved)))

    def solve_from(self, precedent: Precedent) -> Solution:
        """The draft borrows the precedent's exchange areas, and the last settling is left out."""
        grey_gases = precedent.solution.grey_gases
        if not self.radiation.has_gases_of(grey_gases.spectrum):
            return self.solve(precedent.solution)
        state = self._start(precedent.solution)._replace(radiosity=grey_gases.radiosity)
        self.radiation.absorb_like(precedent)
        if self.sensors is not None:
            self.sensors.absorb_as(precedent.solution.gas, grey_gases.per_metre)
        self.radiation.rebase(state.radiosity, state.gas, roughly=False)
        state = self._round(state, _TRIAL_DRAFT_TOLERANCE)
        self.absorbing_at = grey_gases.absorbing_at
        if not self._renew_coefficients(state.gas):
            # The gas is as hot as it was, but may be another.
            self._absorb_at(self.absorbing_at)
        state, _ = self._rounds(state, _TRIAL_TOLERANCE)
        return self._solution(state)

    def _rounds(self, state: _State, tolerance: float) -> tuple[_State, float]:
        """The state once a round leaves nothing out of date, and how far that round moved it."""
        for _ in range(_MOST_ROUNDS):
            self.radiation.rebase(state.radiosity, state.gas, roughly=False)
            state = self._round(state, tolerance)
            moved = self.radiation.distance_from_base(state.radiosity) / self.hottest_power
            is_renewed = self._renew_coefficients(state.gas)
            if not is_renewed and moved < self.radiation.transport.trusted:
                return state, moved
        raise self._failure(state)

    def _renew_coefficients(self, gas_temperature: Array) -> bool:
        """Gives whether the gas had moved so far that they needed it."""
        has_moved = bool(np.abs(gas_temperature / self.absorbing_at - 1).max() > _SETTLED_GAS)
        if has_moved:
            self._absorb_at(gas_temperature)
        return has_moved

    def _absorb_at(self, gas_temperature: Array) -> None:
        self.absorbing_at = gas_temperature
        gas = self.gas.state(gas_temperature)
        self.radiation.absorb_as(gas)
        if self.sensors is not None:
            self.sensors.absorb_as(gas, self.radiation.per_metre)

    def _start(self, near: Solution | None) -> _State:
        gas = self.gas.start.temperature.copy()
        walls = self.furnace.first_guess[self.mesh.tiles.owner]
        if near is not None:
            gas[self.gas.solved] = near.gas.temperature[self.gas.solved]
            walls = near.temperature.copy()
        for part in self.parts:
            walls[part.tiles] = part.start(walls[part.tiles], gas[self.beside[part.tiles]])
        self._take_convection()
        return _State(self.radiation.black(walls), walls, gas)

    def _take_convection(self) -> None:
        for part in self.parts:
            self.convection[part.tiles] = part.convection(self.convection[part.tiles])

    def _round(self, state: _State, tolerance: float) -> _State:
        """Settles, and again for as long as a part that lags finds its answer out of date."""
        lagging = [part for part in self.parts if part.lags]
        for _ in range(_MOST_ROUNDS):
            state = self._settle(state, tolerance)
            if not lagging:
                return state
            gains = self.radiation.gains(state.radiosity, state.gas)
            absorbed = self.radiation.absorbed(self.radiation.irradiation(state.radiosity, gains))
            held = [part.renew(self._exposure(part, state, absorbed)) for part in lagging]
            if all(held):
                return state
            self._take_convection()
        raise self._failure(state)

    def _step(self, state: _State) -> _State:
        self.after_step()
        if self.sensors is not None:
            emission = self.radiation.black(state.gas)
            self.sensors.read(state.radiosity, emission, state.walls, state.gas)
        gains = self.radiation.gains(state.radiosity, state.gas)
        irradiation = self.radiation.irradiation(state.radiosity, gains)
        absorbed = self.radiation.absorbed(irradiation)
        state = state._replace(gas=self._gas_step(state, gains))
        walls = np.empty_like(state.walls)
        for part in self.parts:
            walls[part.tiles] = part.temperatures(self._exposure(part, state, absorbed))
        return _State(self.radiation.radiosity(walls, irradiation), walls, state.gas)

    def _exposure(self, part: TilePart, state: _State, absorbed: Array) -> Exposure:
        return Exposure(
            temperature=state.walls[part.tiles],
            absorbed=absorbed[part.tiles],
            gas_temperature=state.gas[self.beside[part.tiles]],
            convection=self.convection[part.tiles],
            emitted=partial(self.radiation.emitted, tiles=part.tiles),
            hottest=self.hottest,
        )

    def _gas_step(self, state: _State, gains: Gains) -> Array:
        solved = self.gas.solved
        warming = self.gas.warming(state.gas, partial(self._gas_gains, state, gains))
        gas = state.gas.copy()
        gas[solved] = grown(gas[solved], 4 * warming / gas[solved], self.hottest)
        return gas

    def _gas_gains(self, state: _State, gains: Gains) -> GasGains:
        def by_zone(per_area: Array) -> Array:
            return np.bincount(self.beside, per_area * self.mesh.tiles.area, len(state.gas))

        convection = self.convection + self.gas.contact
        convected = by_zone(convective_flux(convection, state.gas[self.beside], state.walls))
        slopes = self.radiation.zone_slopes(state.gas) - np.diag(by_zone(convection))
        return GasGains(np.bincount(self.mesh.source, gains.zones) - convected, slopes)

    def _settle(self, start: _State, tolerance: float) -> _State:
        """Steps until nothing moves. They are accelerated in σT⁴, in which most is linear."""
        solved = self.gas.solved
        # The few zones weigh as much as the many tiles.
        gas_weight = np.sqrt(len(start.walls) / len(start.gas))
        splits = np.cumsum([start.radiosity.size, len(start.walls)])

        def packed(state: _State) -> Array:
            gas = gas_weight * emissive_power(state.gas[solved])
            powers = np.concatenate([state.radiosity.ravel(), emissive_power(state.walls), gas])
            return floats(powers / self.hottest_power)

        def unpacked(vector: Array) -> _State:
            radiosity, wall_power, gas_power = np.split(vector * self.hottest_power, splits)
            gas = start.gas.copy()
            gas[solved] = within_limits(_black_temperature(gas_power / gas_weight))
            walls = _black_temperature(wall_power)
            return _State(radiosity.reshape(start.radiosity.shape), walls, gas)

        def step(vector: Array) -> Array:
            return packed(self._step(unpacked(vector)))

        vector = packed(start)
        self.memory = self.memory or Memory(len(vector))
        vector, has_settled = fixed_point(step, vector, tolerance, _MOST_STEPS, self.memory)
        if not has_settled:
            raise self._failure(unpacked(vector))
        return unpacked(vector)

    def _solution(self, state: _State) -> Solution:
        solved = self._solved(state)
        if ((solved < TOO_COLD) | (solved > TOO_HOT)).any():
            raise self._failure(state)
        gas_beside = state.gas[self.beside]
        walls = state.walls.copy()
        for part in self.parts:
            if not part.is_solved:
                walls[part.tiles] = part.start(walls[part.tiles], gas_beside[part.tiles])
        gains = self.radiation.gains(state.radiosity, state.gas)
        flux = gains.tiles / self.mesh.tiles.area
        convected = convective_flux(self.convection, gas_beside, walls)
        contact = self._contact_flux(walls)
        return Solution(
            mesh=self.mesh,
            gas=self.gas.state(state.gas),
            volume=np.bincount(self.mesh.source, self.mesh.volume),
            gained=np.bincount(self.mesh.source, gains.zones),
            temperature=walls,
            irradiation=(state.radiosity + flux).sum(axis=0),
            radiative_flux=flux.sum(axis=0),
            emitted_flux=self.radiation.emitted(walls),
            convective_flux=convected if contact is None else convected + contact,
            firing=self.gas.firing,
            contact_flux=contact,
            grey_gases=GreyRadiation(
                state.radiosity,
                self.radiation.per_metre,
                self.absorbing_at,
                self.radiation.spectrum,
            ),
        )

    def _contact_flux(self, walls: Array) -> Array | None:
        for part in self.parts:
            if (flux := part.contact_flux(walls[part.tiles])) is not None:
                return np.bincount(part.tiles, flux, len(walls))
        return None

    def _solved_tiles(self) -> Array:
        tiles = [part.tiles for part in self.parts if part.is_solved]
        return np.concatenate([np.zeros(0, dtype=int), *tiles])

    def _solved(self, state: _State) -> Array:
        """The temperatures that are sought: of tiles, and then of the gas."""
        return np.append(state.walls[self._solved_tiles()], state.gas[self.gas.solved])

    def _failure(self, state: _State) -> CalculationError:
        owners = self.mesh.tiles.owner[self._solved_tiles()]
        names = [f"a part of {self.furnace.surfaces.names[owner]}" for owner in owners]
        names += [f"zone {zone + 1}" for zone in self.gas.solved]
        return CalculationError(
            why_unsolvable(names, self._solved(state), _RUNNING_COLD)
            or "the tiles' temperatures did not converge; check for walls that are all but mirrors"
        )
