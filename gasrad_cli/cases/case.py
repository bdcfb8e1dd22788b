"""A case, read and checked: every value an SI array with one entry for each point of the sweep."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from gasrad_cli.arrays import Array
from gasrad_cli.cases.choices import Choices
from gasrad_cli.cases.fields import Fields, Key
from gasrad_cli.cases.slips import Slip
from gasrad_cli.errors import InputError
from gasrad_cli.gas.ranges import Excursion
from gasrad_cli.gas.registry import is_coefficient_file
from gasrad_cli.gas.state import GasState

if TYPE_CHECKING:
    from gasrad_cli.cases.chamber import Chamber
    from gasrad_cli.cases.slab import Slabs
    from gasrad_cli.combustion.flame import Flame
    from gasrad_cli.exchange.enclosure import Surfaces
    from gasrad_cli.geometry.view_factors import ViewFactors


class Case:
    """`read_case` fills it in. A part that the file does not have stays None, and a number NaN."""

    name: str
    gas: GasState
    length: Array

    def __init__(self, fields: Fields) -> None:
        self.fields = fields
        self.axes: list[list[Key]] = []
        self.choices = Choices()
        self.length_rule = ""
        self.notes: list[str] = []
        self.slips: list[Slip] = []
        self.surfaces: Surfaces | None = None
        self.view: ViewFactors | None = None
        self.flame: Flame | None = None
        self.slabs: Slabs | None = None
        self.chamber: Chamber | None = None

    @property
    def source(self) -> str:
        return self.fields.source

    @property
    def points(self) -> int:
        return self.fields.points

    @property
    def surface_count(self) -> int:
        """At least 1, since a state with no surface still has a row."""
        return len(self.surfaces.names) if self.surfaces else 1

    @property
    def gas_is_solved(self) -> bool:
        return self.fields.has("firing", "rate") or self.fields.has("gas", "heat_input")

    @property
    def gas_is_given(self) -> bool:
        """Whether the case states a grey gas outright, so that no model applies."""
        grey_slab = self.slabs is not None and self.slabs.slabs[0].layers.given_coefficient is not None
        return self.fields.has("gas", "emissivity") or grey_slab

    @property
    def input_files(self) -> list[Path]:
        names = [self.source, *filter(is_coefficient_file, self.choices.models), self.slabs and self.slabs.profile]
        return [Path(name) for name in names if name]

    def supports(self, *needs: str) -> bool:
        return not any(self.fields.lacks.get(need) for need in self._with_implied(needs))

    def require(self, *needs: str) -> None:
        """Raise every fault of the file, and whatever it lacks for these needs."""
        self.fields.raise_faults(self._with_implied(needs))

    def doubts(self, *needs: str) -> list[Excursion]:
        """The likely slips in what these needs read."""
        read = set(self._with_implied(needs)) | ({"fuel"} if "gas" in needs and self.gas_is_solved else set())
        return [slip.excursion for slip in self.slips if read & set(slip.needs)]

    def refusal(self, key: Key, message: str) -> InputError:
        return InputError(self.fields.describe(key, message))

    def _with_implied(self, needs: tuple[str, ...]) -> tuple[str, ...]:
        """A temperature that must be solved takes the whole enclosure."""
        unknown_wall = self.surfaces is not None and self.surfaces.unknown.any() and not self.fields.lacks.get("gas")
        if ("gas" in needs and self.gas_is_solved) or ("walls" in needs and unknown_wall):
            return (*needs, "walls", "enclosure")
        return needs
