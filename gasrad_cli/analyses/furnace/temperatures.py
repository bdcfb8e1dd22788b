"""The temperatures at which a gas's properties are taken: the stated ones, or the balance's."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from gasrad_cli.analyses import furnace
from gasrad_cli.arrays import Array, floats
from gasrad_cli.calculations import METHODS
from gasrad_cli.cases.case import Case
from gasrad_cli.errors import NotApplicableError
from gasrad_cli.gas.model import GasModel
from gasrad_cli.gas.ranges import Excursion
from gasrad_cli.gas.state import GasState
from gasrad_cli.tabulation.tabulate import gas_columns, surface_columns
from gasrad_cli.tabulation.variants import chosen_methods


class Temperatures(NamedTuple):
    """The gas, and its surfaces' temperatures as [surface, state]: NaN where they cannot be
    found.
    """

    gas: GasState
    names: tuple[str, ...]
    walls: Array
    excursions: list[Excursion]
    method: str = ""

    def columns(self) -> dict[str, Any]:
        """The input columns, with the method that solved the temperatures if one did."""
        columns = {
            **gas_columns(self.gas),
            **surface_columns(self.names, self.walls),
        }
        return {**columns, "method": self.method} if self.method else columns

    def only_wall(self) -> tuple[Array | None, dict[str, Any]]:
        """For calculations with no row for each surface: the one surface's temperature if any, and
        the inputs.
        """
        if len(self.names) == 1 and not np.isnan(self.walls).any():
            return self.walls[0], self.columns()
        return None, gas_columns(self.gas)


def temperatures(case: Case, model: GasModel, *, walls: bool = True) -> Temperatures:
    """The stated temperatures, or else those of the balance by the case's first method."""
    surfaces = case.surfaces.given
    if surfaces is None:
        return Temperatures(case.gas, ("",), np.full((1, case.points), np.nan), [])
    solves_walls = walls and surfaces.unknown.any() and case.supports("walls", "enclosure")
    if not (case.gas_is_solved or solves_walls):
        stated = floats(surfaces.stated_temperatures(case.gas.temperature).T)
        return Temperatures(case.gas, surfaces.names, stated, [])
    method = chosen_methods(case, METHODS)[0]
    try:
        solved = furnace.enclosure.solve_case(case, model, method)
    except NotApplicableError:
        # This command has no --method with which to mend it; its `method` column says what was
        # used.
        solved = furnace.enclosure.solve_case(case, model, method := METHODS[0])
    found = solved.balance.temperature.T
    return Temperatures(solved.gas, surfaces.names, found, solved.excursions, method)
