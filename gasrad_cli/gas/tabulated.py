"""One gas over one path, tabulated against its temperature and the source's, for work that asks
thousands of times.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from gasrad_cli.arrays import Array, chunks, floats
from gasrad_cli.gas.model import GasModel, GasPath, GreyGases
from gasrad_cli.gas.state import GasState

GRID = np.geomspace(150, 6000, 170)
_SOURCES_AT_ONCE = 20


def _place(temperature: Array) -> tuple[Array, Array]:
    """The node below, and the share of the way to the next."""
    place = np.log(np.clip(temperature, GRID[0], GRID[-1]) / GRID[0]) / np.log(GRID[1] / GRID[0])
    below = np.minimum(place.astype(int), len(GRID) - 2)
    return below, (place - below)[..., None]


def _along(table: Array, temperature: Array) -> Array:
    below, share = _place(temperature)
    return floats(table[below] + share * (table[below + 1] - table[below]))


def _sampled(function: Callable[[Array], Array], shape: tuple[int, ...]) -> Array:
    """As [gas, source, value]."""
    parts = (
        np.broadcast_to(function(GRID[rows, None]), (rows.stop - rows.start, len(GRID), *shape))
        for rows in chunks(len(GRID), _SOURCES_AT_ONCE)
    )
    return np.concatenate(list(parts)).swapaxes(0, 1).reshape(len(GRID), len(GRID), -1)


def _across(table: Array, gas: Array) -> Callable[[Array], Array]:
    row, way = _place(gas)

    def at(source: Array) -> Array:
        column, share = _place(source)
        low, high = (
            table[row, own] + way * (table[row + 1, own] - table[row, own])
            for own in (column, column + 1)
        )
        return floats(low + share * (high - low))

    return at


class TabulatedGas(GasModel):
    """`states` is the gas at each temperature of `GRID`.

    Of later states only the temperature is read, and the walls must stay the same. Where gas and
    source are equally hot, the interpolation keeps the model's own balance exactly.
    """

    def __init__(self, model: GasModel, states: GasState, length: float) -> None:
        self.model, self.info, self.states = model, model.info, states
        self.length = np.full(len(GRID), length)
        self._path = model.path(states, self.length)
        self._own = np.column_stack([self._path.emissivity, self._path.absorptivity(GRID)])
        self._absorptivity: Array | None = None
        self._gases: tuple[Array, Array] | None = None

    def path(self, gas: GasState, length: Array) -> GasPath:
        emissivity, own = _along(self._own, gas.temperature).T

        def absorptivity(source: Array) -> Array:
            if self._absorptivity is None:
                self._absorptivity = _sampled(self._path.absorptivity, ())
            at = _across(self._absorptivity, gas.temperature)
            return floats(own + (at(source) - at(gas.temperature))[..., 0])

        return GasPath(emissivity, absorptivity)

    def grey_gases(self, gas: GasState, length: Array, passes: float) -> GreyGases:
        return self._interpolated(
            gas, lambda: self.model.grey_gases(self.states, self.length, passes)
        )

    def banded_gases(self, gas: GasState, length: Array, passes: float, cuts: Array) -> GreyGases:
        return self._interpolated(
            gas, lambda: self.model.banded_gases(self.states, self.length, passes, cuts[:1])
        )

    def _interpolated(self, gas: GasState, make: Callable[[], GreyGases]) -> GreyGases:
        if self._gases is None:
            clear, shares = make()
            self._gases = clear, _sampled(shares, clear.shape[1:])
        return GreyGases(
            _along(self._gases[0], gas.temperature), _across(self._gases[1], gas.temperature)
        )
