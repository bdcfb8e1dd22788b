"""A solved furnace, as the start for others that differ from it by little."""

from __future__ import annotations

from functools import cached_property

from gasrad_cli.zones.furnace import Furnace, Solution
from gasrad_cli.zones.transport.interface import Transport


class Precedent:
    """The others keep its mesh and its grey gases where those fit, and start from its solution.

    They must have the same gas model. Their results are for comparing with its own: they are
    settled less closely than a furnace that is solved afresh.
    """

    def __init__(self, furnace: Furnace, solution: Solution) -> None:
        self.furnace = furnace
        self.solution = solution

    def fits(self, furnace: Furnace) -> bool:
        """Whether the furnace has the same tiles and zones.

        A field never does: its rough gains would make up the whole difference between the two.
        """
        if furnace.grid.cells:
            return False
        return furnace.chamber == self.furnace.chamber and furnace.grid == self.furnace.grid

    @cached_property
    def transport(self) -> Transport:
        """A solution does not keep its own, which may fill much of the memory."""
        mesh = self.solution.mesh
        return mesh.transport(self.solution.grey_gases.per_metre[:, mesh.source])
