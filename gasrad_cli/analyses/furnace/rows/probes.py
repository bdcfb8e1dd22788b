"""The columns of a case's probes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

from gasrad_cli.arrays import Array
from gasrad_cli.cases.case import Case
from gasrad_cli.gas.ranges import Excursion, Remark
from gasrad_cli.reports.report import FIRST_ROW, PER_SURFACE, Column, View, declare
from gasrad_cli.tabulation.columns import Inputs
from gasrad_cli.tabulation.records import EMPTY, Field, Record, family
from gasrad_cli.units import quantities as q

if TYPE_CHECKING:
    from gasrad_cli.probes.instruments import Reading


class Readings(Record):
    """Each probe's reading, and the temperature that it is taken for."""

    indicated: Field[dict[str, Array] | None] = family(
        "probe_{}_K", q.TEMPERATURE, "{} reads", "What that probe reads", listed=["NAME"]
    )
    true: Field[dict[str, Array] | None] = family(
        "probe_{}_true_K",
        q.TEMPERATURE,
        "{} true",
        "The gas beside a thermocouple, or the spot that a pyrometer sees",
        listed=["NAME"],
    )

    def filled(self) -> list[tuple[Column, Array]]:
        """Each true temperature stands beside its reading."""
        columns = super().filled()
        probes = len(columns) // 2
        return [column for probe in range(probes) for column in columns[probe::probes]]


class Probed(NamedTuple):
    """What the probes read, by name, with the `doubts` of those readings."""

    readings: Mapping[str, Reading] = MappingProxyType({})
    doubts: Sequence[Excursion] = ()

    @property
    def record(self) -> Readings:
        return Readings(
            indicated={name: reading.indicated for name, reading in self.readings.items()},
            true={name: reading.true for name, reading in self.readings.items()},
        )

    @property
    def warnings(self) -> list[Excursion]:
        """These belong to the solution, whichever command shows it."""
        return [doubt for doubt in self.doubts if not isinstance(doubt, Remark)]

    @property
    def remarks(self) -> list[Excursion]:
        """These go with the probes' own columns."""
        return [doubt for doubt in self.doubts if isinstance(doubt, Remark)]


def probe_columns(case: Case) -> dict[str, Column]:
    """Those that this case's probes give."""
    blank = {probe.name: EMPTY for probe in case.probes.given or ()}
    return declare(*(column for column, _ in Readings(indicated=blank, true=blank).filled()))


def probes_view(case: Case) -> View:
    """The table of a steady furnace's probes."""
    without = (*PER_SURFACE, Inputs.gas_temperature) if case.is_zoned else PER_SURFACE
    return View(
        tuple(probe_columns(case)), title="Probes", rows=FIRST_ROW, without=without, screen_rank=1
    )
