"""Heat recovery: a row for each section between the furnace, or the gas's inlet, and the stack."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from gasrad_cli.analyses.furnace import solving
from gasrad_cli.analyses.furnace.rows.heater import (
    OVERALL_ANSWER,
    OVERALL_BALANCE,
    Coolant,
    Overall,
    overall,
)
from gasrad_cli.analyses.furnace.solving.temperatures import temperature_notices
from gasrad_cli.analyses.heat_curves import heat_curves
from gasrad_cli.arrays import Array, floats
from gasrad_cli.cases.case import Case
from gasrad_cli.gas.ranges import Excursion
from gasrad_cli.reports.report import TEXT, Chart, Report, View
from gasrad_cli.tabulation.columns import Inputs, Method
from gasrad_cli.tabulation.records import Field, Record, column, declared, same_as
from gasrad_cli.tabulation.tabulate import Block, Layout, tabulate
from gasrad_cli.tabulation.variants import Context, Variant, model_variants
from gasrad_cli.units import quantities as q

if TYPE_CHECKING:
    from gasrad_cli.analyses.furnace.solving.heater import HeaterState
    from gasrad_cli.heater.results import SectionResults, TubeResults


class SectionName(Record):
    """The section, among a row's inputs."""

    name: Field[Array] = column("section", TEXT, "section", "Its name")


class Section(Record):
    """Each is [section, state]."""

    gas_inlet: Field[Array] = column("gas_inlet_K", q.TEMPERATURE, "gas in", "The gas's")
    gas_outlet: Field[Array] = column("gas_outlet_K", q.TEMPERATURE, "gas out", "The gas's")
    duty: Field[Array] = column("duty_W", q.POWER, "duty", "What its coolant, or the air, takes")
    coolant_inlet: Field[Array] = same_as(Coolant.inlet)
    coolant_outlet: Field[Array] = same_as(Coolant.outlet)
    radiative: Field[Array] = column(
        "alpha_radiative_W_m2K",
        q.HEAT_TRANSFER_COEFFICIENT,
        "α_r",
        "The gas's mean coefficients on all the surface that it touches, fins included",
    )
    convective: Field[Array] = column(
        "alpha_convective_W_m2K",
        q.HEAT_TRANSFER_COEFFICIENT,
        "α_c",
        "The gas's mean coefficients on all the surface that it touches, fins included",
    )
    metal: Field[Array] = same_as(Coolant.metal)
    pressure_drop: Field[Array] = column(
        "pressure_drop_Pa", q.PRESSURE_DROP, "pressure drop", "The gas's, with no buoyancy"
    )


class SectionDetails(Record):
    """Each is [section, state]."""

    vapour: Field[Array] = same_as(Coolant.vapour)
    film: Field[Array] = same_as(Coolant.film)
    row: Field[Array] = column(
        "tube_peak_row", q.COUNT, "in row", "Of a bank: the row with the hottest metal"
    )
    area: Field[Array] = column("tube_area_m2", q.AREA, "bare area", "The tubes', without fins")
    radiation: Field[Array] = column(
        "firebox_radiation_W",
        q.POWER,
        "from the firebox",
        "The part of the duty that comes through the surface that `opens_to` it",
    )


COLUMNS = declared(SectionName, Section, Overall, SectionDetails)
_FOLLOWERS = (Inputs.gas_temperature, Inputs.beam_length)
_OF_SECTION = (*_FOLLOWERS, SectionName.name)
_ANSWER = OVERALL_ANSWER._replace(title="", without=_OF_SECTION)
_SECTION_VIEWS = (
    View(
        (
            Section.gas_inlet,
            Section.gas_outlet,
            Section.duty,
            Section.coolant_inlet,
            Section.coolant_outlet,
            SectionDetails.vapour,
        ),
        title="Sections",
        without=_FOLLOWERS,
        screen_rank=2,
    ),
    View(
        (
            SectionDetails.area,
            Section.radiative,
            Section.convective,
            SectionDetails.radiation,
            Section.pressure_drop,
        ),
        title="The gas's side",
        without=_FOLLOWERS,
    ),
    View(
        (SectionDetails.film, Section.metal, SectionDetails.row),
        title="The sections' tubes",
        without=_FOLLOWERS,
    ),
)
_VIEWS = (_ANSWER, *_SECTION_VIEWS, OVERALL_BALANCE._replace(without=_OF_SECTION))


def run(case: Case, context: Context) -> Report:
    states = []

    def calculate(variant: Variant) -> Block:
        if case.surfaces.given is None:
            state = context.once(
                case,
                ("recovery", variant.identity),
                lambda: solving.stirred_heater.without_furnace(case, variant.model),
            )
            block = _block(case, state, state.doubts)
        else:
            steady = solving.steady.steady_state(case, variant, context)
            assert steady.heater is not None
            state = steady.heater
            block = _block(case, state, steady.excursions, Method(method=steady.method))
        states.append(state)
        return block

    variants = model_variants(case, context)
    layout = _layout(case, _VIEWS)._replace(
        notes=section_notes(case), notices=[] if case.is_zoned else temperature_notices(case)
    )
    report = tabulate(case, variants, calculate, layout)._replace(details={})
    if case.sweep.size == len(variants) == 1:
        return report._replace(drawing=heat_curves(case, states[0]))
    return report


def with_sections(
    report: Report,
    case: Case,
    variants: Sequence[Variant],
    state_of: Callable[[Variant], HeaterState | None],
) -> Report:
    """A furnace's report, with the tables of its recovery as an annex if it has any."""
    if not case.has_recovery:
        return report

    def calculate(variant: Variant) -> Block:
        state = state_of(variant)
        assert state is not None
        return _block(case, state, [])

    annex = tabulate(case, variants, calculate, _layout(case, _SECTION_VIEWS))
    notes = (*report.notes, *section_notes(case))
    return report._replace(annexes=(annex, *report.annexes), notes=notes)


def _layout(case: Case, views: Sequence[View]) -> Layout:
    return Layout(
        command="recovery",
        columns=COLUMNS,
        views=views,
        summary=(_ANSWER,),
        chart=Chart((Overall.duty, Overall.stack), per_surface=False),
        rows_per_state=len(case.heater.needed().sections),
        rows_are_surfaces=False,
    )


def section_notes(case: Case) -> list[str]:
    heater = case.heater.needed()
    notes = ["The sections lose no heat, and no gas leaks in or passes them by."]
    first = heater.sections[0].name
    is_bank = case.origin.fields.has("recovery", first, "bank")
    if is_bank and case.surfaces.given is not None and heater.shield is None:
        notes.append(f"No surface `opens_to` {first}, so it takes no radiation from the firebox.")
    return notes


def _block(
    case: Case, state: HeaterState, excursions: list[Excursion], method: Method | None = None
) -> Block:
    empty = np.full(case.points, np.nan)

    def each(value_of: Callable[[SectionResults], Array]) -> Array:
        return floats([value_of(result) for result in state.sections])

    def of_tubes(value_of: Callable[[TubeResults], Array]) -> Array:
        return each(lambda result: value_of(result.tubes) if result.tubes else empty)

    gas_inlet = each(lambda result: result.cells.gas_in[0])
    gas_outlet = each(lambda result: result.cells.gas_out[-1])
    radiation = each(lambda result: result.from_firebox)
    names = np.array([[result.section.name] for result in state.sections], dtype=object)
    inputs = Inputs(
        gas_temperature=(gas_inlet + gas_outlet) / 2,
        beam_length=of_tubes(lambda tubes: tubes.beam_length),
    )
    section = Section(
        gas_inlet=gas_inlet,
        gas_outlet=gas_outlet,
        duty=each(lambda result: result.from_gas) + radiation,
        coolant_inlet=each(lambda result: result.stream.fluid.temperature(result.inlet)),
        coolant_outlet=each(lambda result: result.stream.fluid.temperature(result.outlet)),
        radiative=of_tubes(lambda tubes: tubes.radiative),
        convective=of_tubes(lambda tubes: tubes.convective),
        metal=of_tubes(lambda tubes: tubes.hottest_metal),
        pressure_drop=of_tubes(lambda tubes: tubes.pressure_drop),
    )
    details = SectionDetails(
        vapour=each(lambda result: result.stream.fluid.vapour_share(result.outlet)),
        film=of_tubes(lambda tubes: tubes.hottest_film),
        row=of_tubes(lambda tubes: tubes.hottest_row),
        area=of_tubes(lambda tubes: tubes.area),
        radiation=np.where(radiation == 0, np.nan, radiation),
    )
    results = [section, overall(case, state), details]
    return Block([inputs, method, SectionName(name=names)], results, excursions)
