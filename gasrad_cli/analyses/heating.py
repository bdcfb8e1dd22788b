"""A load that heats or cools: how long it takes, how even it gets, and the fuel for each tonne."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from gasrad_cli.analyses import recovery
from gasrad_cli.analyses.furnace import solving
from gasrad_cli.analyses.furnace.rows.batch import batch_steps
from gasrad_cli.analyses.furnace.rows.continuous import continuous_steps
from gasrad_cli.analyses.furnace.rows.elements import Power
from gasrad_cli.analyses.furnace.rows.heater import OVERALL_ANSWER, Overall, overall
from gasrad_cli.analyses.furnace.rows.heating import Changed, Heats, Outcome, Step, Steps
from gasrad_cli.analyses.furnace.rows.kiln import KilnWall
from gasrad_cli.analyses.furnace.rows.probes import Readings, probe_columns
from gasrad_cli.analyses.furnace.solving.loads import heat_batches, heat_in_zones
from gasrad_cli.analyses.furnace.warnings.notices import (
    averaged_lists,
    power_notes,
    probe_notices,
    zone_notices,
)
from gasrad_cli.arrays import Array
from gasrad_cli.calculations import METHODS
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.sections.load import Charge
from gasrad_cli.gas.ranges import Excursion
from gasrad_cli.reports.report import LAST_ROW, Caveat, Chart, Report, View, declare
from gasrad_cli.tabulation.columns import Inputs, RowMarks
from gasrad_cli.tabulation.records import Record, declared, side_by_side
from gasrad_cli.tabulation.tabulate import Block, Layout, tabulate
from gasrad_cli.tabulation.variants import Context, Variant, method_variants, model_variants
from gasrad_cli.units import quantities as q
from gasrad_cli.units.labels import Units

if TYPE_CHECKING:
    from gasrad_cli.analyses.furnace.solving.heater import HeaterState

COLUMNS = declared(Step, Heats, Outcome, Power, Overall, Readings, Changed, KilnWall)
_CHANGING = (Inputs.gas_temperature, Inputs.co2, Inputs.h2o, Inputs.co, Inputs.particles)
_OF_LOAD = (Step.surface, Step.core, Step.corner, Step.mean)
_ANSWER = View(
    (
        Step.time,
        *_OF_LOAD,
        Step.spread,
        Changed.share,
        Heats.fuel,
        Outcome.efficiency,
        Outcome.mass,
        Outcome.speed,
    ),
    title="At discharge",
    rows=LAST_ROW,
    without=_CHANGING,
)
_HEAT_VIEWS = (
    OVERALL_ANSWER._replace(rows=LAST_ROW, without=_CHANGING),
    View(
        (*Heats.names(), Outcome.imbalance),
        title="Where the heat went",
        rows=LAST_ROW,
        without=_CHANGING,
        hides_zeros=True,
        screen_rank=2,
    ),
)
_VIEWS = (
    _ANSWER,
    *_HEAT_VIEWS,
    View(
        (
            Step.time,
            Step.position,
            Inputs.gas_temperature,
            *_OF_LOAD,
            Changed.share,
            Step.flux,
            Step.heat_input,
        ),
        title="On the way",
        without=_CHANGING,
        solved=(Inputs.gas_temperature,),
    ),
)
_POWER_VIEW = View((Step.time, Step.position, *Power.names()), title="Elements", without=_CHANGING)
# With powered surfaces, not all of it is fuel.
_AS_ENERGY = declare(Heats.fuel.column._replace(label="energy"))
# A kiln's bed has one temperature.
_ALONG_KILN = (Inputs.gas_temperature, Step.mean, KilnWall.hot_face, KilnWall.casing)
_AS_BED = declare(Step.mean.column._replace(label="bed"))
_KILN_ANSWER = View(
    (Step.time, Step.mean, Changed.share, Heats.fuel, Outcome.efficiency, Outcome.mass),
    title="At discharge",
    rows=LAST_ROW,
    without=(*_CHANGING, KilnWall.hot_face),
)
_KILN_VIEWS = (
    _KILN_ANSWER,
    *(view._replace(without=_KILN_ANSWER.without) for view in _HEAT_VIEWS),
    View(
        (Step.time, Step.position, *_ALONG_KILN, Changed.share, Step.flux),
        title="On the way",
        without=_KILN_ANSWER.without,
        solved=_ALONG_KILN,
    ),
)
_FACES = {"top": "on its top", "top-and-sides": "on its top and sides", "all": "all round"}


def run(case: Case, context: Context) -> Report:
    charge = case.charge.needed()
    if charge.moves:
        variants = [
            variant._replace(method="spectral") for variant in model_variants(case, context)
        ]
    else:
        variants = method_variants(case, context, METHODS)
    layout = Layout(
        command="heating",
        columns=COLUMNS,
        views=(*_VIEWS, _probes_view(case, charge)),
        summary=(_ANSWER,),
        chart=Chart((Inputs.gas_temperature, *_OF_LOAD), title="temperature", kind="heating"),
        notes=_notes(case, charge, variants),
        notices=_notices(case, charge, context.units or Units()) + probe_notices(case, variants),
        rows_are_surfaces=False,
    )
    if case.surfaces.needed().has_power:
        layout = layout._replace(
            columns={**layout.columns, **_AS_ENERGY},
            views=(*layout.views, _POWER_VIEW),
            chart=layout.chart._replace(results=(*layout.chart.results, Power.temperature)),
            notes=(*layout.notes, *power_notes(case)),
        )

    if case.is_kiln:
        chart = Chart(_ALONG_KILN, title="temperature", kind="kiln")
        layout = layout._replace(
            columns={**layout.columns, **_AS_BED},
            views=(*_KILN_VIEWS, _probes_view(case, charge)._replace(without=_KILN_ANSWER.without)),
            summary=(_KILN_ANSWER,),
            chart=chart,
        )

    @cache
    def heated(variant: Variant) -> tuple[list[Steps], list[Excursion]]:
        return _heated(case, charge, variant, context)

    def heater(variant: Variant) -> HeaterState | None:
        if not case.has_recovery:
            return None
        return solving.zoned_state.zoned_state(case, variant, context).zoned.heater

    def report(every_step: bool) -> Report:
        def calculate(variant: Variant) -> Block:
            points, excursions = heated(variant)
            records, kept = side_by_side([_rows(steps, every_step) for steps in points])
            row = np.arange(len(kept))[:, None]
            marks = RowMarks(kept=kept, first=row == 0, last=row == kept.sum(axis=0) - 1)
            inputs = Inputs(surface=case.surfaces.needed().names[charge.surface])
            return Block([inputs], [*records, overall(case, heater(variant))], excursions, [marks])

        return tabulate(case, variants, calculate, layout)

    at_rows = recovery.with_sections(report(every_step=False), case, variants, heater)
    return at_rows._replace(plotted=report(every_step=True))


def _probes_view(case: Case, charge: Charge) -> View:
    """In a continuous furnace they are steady, and so take one row."""
    columns = tuple(probe_columns(case))
    if charge.moves or not columns:
        return View(columns, title="Probes", rows=LAST_ROW, without=_CHANGING, screen_rank=1)
    return View((Step.time, *columns), title="Probes", without=_CHANGING)


def _heated(
    case: Case, charge: Charge, variant: Variant, context: Context
) -> tuple[list[Steps], list[Excursion]]:
    """Each point's steps, and the warnings."""
    points = range(case.points)
    if charge.moves:
        passages = heat_in_zones(case, charge, variant, context)
        steps = [continuous_steps(case, charge, passages, point) for point in points]
        return steps, passages.state.excursions + passages.state.probed.remarks
    batches = heat_batches(case, charge, variant, context)
    return [batch_steps(batches, point) for point in points], batches.excursions


def _rows(steps: Steps, every_step: bool) -> list[Record]:
    """The records at the steps that are rows, or at every step."""
    chosen = slice(None) if every_step else steps.is_row

    def at_rows(values: Array) -> Array:
        # Adding zero turns −0 into 0.
        return np.broadcast_to(values + 0.0, steps.is_row.shape)[chosen]

    return [record.mapped(at_rows) for record in steps.records]


def _notices(case: Case, charge: Charge, units: Units) -> list[str]:
    notices = zone_notices(case) if charge.moves else averaged_lists(case)
    if charge.heated != "all":
        return notices
    area = units.amount(case.surfaces.needed().area[0, charge.surface], q.AREA)
    implied = units.amount(charge.mass[0], q.MASS)
    if charge.moves:
        speed = units.amount(charge.speed[0], q.VELOCITY)
        implied += f", at {speed} and {units.amount(charge.throughput[0], q.THROUGHPUT)}"
    if case.sweep.size > 1 or case.varied:
        implied = "its mass and speed"
    else:
        implied = f"{area} in all, and so {implied}"
    notice = (
        f"With `heated: all`, the surface's area counts as all the faces together, which gives "
        f"{implied}. For pieces at their real size, draw a panel, a block or a rod."
    )
    return [*notices, notice]


def _notes(case: Case, charge: Charge, variants: list[Variant]) -> list[str]:
    surfaces = case.surfaces.needed()
    movement = ""
    if charge.moves:
        movement = ", moving with the gas" if charge.is_with_gas else ", moving against the gas"
    material = charge.material_name or "solid"
    article = "an" if material[0] in "aeiou" else "a"
    load = f"The load is {article} {material} {charge.shape}, heated"
    if case.is_kiln:
        notes = [
            f"The bed is mixed across its section{movement}, and the wall has one temperature all "
            "round. Positions are from the front, where the gas starts."
        ]
    elif charge.pieces:
        notes = [
            f"{load} as it is lit{movement}. It has no scale, and no heat passes where it touches."
        ]
    else:
        notes = [
            f"{load} {_FACES[charge.heated]}{movement}. It has no scale, skid marks or shadows."
        ]
    if charge.material.changes and case.is_kiln:
        notes.append(
            "A change of state takes only heat, and what changes on the way stays so. Nothing that "
            "the bed gives off joins the gas, and the bed keeps its mass."
        )
    elif charge.material.changes:
        notes.append(
            "A change of state takes only heat, and gives it back on cooling. Nothing that the "
            "load gives off joins the gas, the load keeps its mass, and a melt lies still."
        )
    for index, lining in surfaces.linings.items():
        stores_heat = any(layer.density is not None for layer in lining.layers.values())
        if stores_heat and not charge.moves:
            start = "cold" if lining.starts_cold else "as in the empty furnace's steady state"
            notes.append(f"The lining of {surfaces.names[index]} starts {start}.")
    if not case.gas_is_given and [variant.method for variant in variants] == ["wandrasz"]:
        notes.append(Caveat("The spectral method is the one to size with: --method spectral."))
    return notes
