"""What a furnace's rows gain from a coil, from recovery, and from a gas's inlet."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from gasrad_cli.analyses.furnace.rows.heat_balance import (
    HeatBalance,
    heat_balance,
    imbalance,
    surface_accounts,
)
from gasrad_cli.arrays import Array, floats
from gasrad_cli.cases.case import Case
from gasrad_cli.reports.report import FIRST_ROW, PER_SURFACE, Caveat, View
from gasrad_cli.tabulation.columns import Inputs
from gasrad_cli.tabulation.records import EMPTY, Field, Record, as_columns, column, family, mark
from gasrad_cli.units import quantities as q

if TYPE_CHECKING:
    from gasrad_cli.analyses.furnace.solving.heater import CoilPeaks, HeaterState
    from gasrad_cli.heater.fluids import Fluid

# An imbalance below this share of the heat is only what the loops leave unsettled.
_SETTLED = 1e-5


class Coolant(Record):
    """The fluid in a coil or a section, and the hottest of its tubes."""

    inlet: Field[Array] = column(
        "coolant_inlet_K",
        q.TEMPERATURE,
        "coolant in",
        "The coolant, entering this surface or section",
    )
    outlet: Field[Array] = column("coolant_outlet_K", q.TEMPERATURE, "coolant out", "As it leaves")
    vapour: Field[Array] = column(
        "coolant_vapour", q.PERCENTAGE, "vapour", "The share of a `fluid` that leaves as vapour"
    )
    film: Field[Array] = column(
        "film_peak_temperature_K",
        q.TEMPERATURE,
        "hottest film",
        "The hottest fluid, where it touches the tube or its deposit",
    )
    metal: Field[Array] = column(
        "tube_peak_temperature_K",
        q.TEMPERATURE,
        "hottest metal",
        "The tubes' hottest outer wall, on their fired side",
    )


class PeakPlaces(Record):
    """Where a coil is hottest, by axis."""

    metal: Field[dict[str, Array] | None] = family(
        "tube_peak_{}_m", q.LENGTH, "metal at {}", "Where a coil's metal is hottest", listed="xyz"
    )
    film: Field[dict[str, Array] | None] = family(
        "film_peak_{}_m", q.LENGTH, "film at {}", "Where its film is", listed="xyz"
    )


class CoilMarks(Record):
    """The surfaces that are coils."""

    is_coil: Field[Array] = mark("is_coil")


class Overall(Record):
    """The furnace with its recovery, as [state]."""

    burner_air: Field[Array] = column(
        "burner_air_temperature_K",
        q.TEMPERATURE,
        "air at burners",
        "With recovery: the air, after any air heater",
    )
    stack: Field[Array] = column(
        "stack_temperature_K", q.TEMPERATURE, "stack", "The gas after the last section"
    )
    efficiency: Field[Array] = column(
        "overall_efficiency",
        q.PERCENTAGE,
        "overall efficiency",
        "The total duty over the rate, or over the heat of `gas.inlet` above 298.15 K",
    )
    duty: Field[Array] = column(
        "total_duty_W",
        q.POWER,
        "total duty",
        "What the furnace's loads and the sections' coolants take; not the air's heat",
    )
    air_heat: Field[Array] = column(
        "air_heater_W", q.POWER, "air heater", "What returns to the burners, as part of the preheat"
    )
    stack_loss: Field[Array] = column(
        "stack_loss_W", q.POWER, "stack loss", "The flue loss that is left at the stack"
    )
    imbalance: Field[Array] = column(
        "overall_imbalance_W", q.POWER, "overall imbalance", "In less out, up to the stack"
    )


_OF_STATE = (*PER_SURFACE, Inputs.gas_temperature)
OVERALL_ANSWER = View(
    (Overall.duty, Overall.efficiency, Overall.stack, Overall.burner_air),
    title="With the recovery",
    rows=FIRST_ROW,
    without=_OF_STATE,
)
OVERALL_BALANCE = View(
    (Overall.duty, Overall.air_heat, Overall.stack_loss, Overall.imbalance),
    title="Up to the stack",
    rows=FIRST_ROW,
    without=_OF_STATE,
)
COIL_VIEW = View(
    Coolant.names(), title="Coil", rows=CoilMarks.is_coil, without=(Inputs.wall_temperature,)
)
PLACES_VIEW = View(
    PeakPlaces.names(),
    title="Where the coil is hottest",
    rows=CoilMarks.is_coil,
    without=(Inputs.wall_temperature,),
)


def heater_results(
    case: Case,
    state: HeaterState | None,
    earlier: Sequence[Record | None],
    *,
    with_places: bool = False,
) -> list[Record | None]:
    """The last results in each surface's row, which follow the `earlier` ones."""
    if state is None:
        return []
    if not state.peaks:
        return [overall(case, state)]
    # Tubes that are no coil keep the metal temperature that they have.
    other_metal = as_columns(earlier).get(Coolant.metal, EMPTY)
    coolant = _coolant(case, state, other_metal)
    return [coolant, _places(case, state) if with_places else None, overall(case, state)]


def coil_marks(case: Case) -> CoilMarks | None:
    if case.heater.given is None:
        return None
    coils = case.heater.given.coils
    return CoilMarks(is_coil=np.array([[index in coils] for index in range(case.surface_count)]))


def _by_surface(
    case: Case,
    state: HeaterState,
    value_of: Callable[[CoilPeaks, Fluid], Array],
    otherwise: Array = EMPTY,
) -> Array:
    values = np.full((case.surface_count, case.points), otherwise)
    for index, coil in case.heater.needed().coils.items():
        values[index] = value_of(state.peaks[index], coil.stream.fluid)
    return values


def _coolant(case: Case, state: HeaterState, other_metal: Array) -> Coolant:
    return Coolant(
        inlet=_by_surface(case, state, lambda peaks, fluid: fluid.temperature(peaks.inlet)),
        outlet=_by_surface(case, state, lambda peaks, fluid: fluid.temperature(peaks.outlet)),
        vapour=_by_surface(case, state, lambda peaks, fluid: fluid.vapour_share(peaks.outlet)),
        film=_by_surface(case, state, lambda peaks, _: peaks.hottest_film),
        metal=_by_surface(case, state, lambda peaks, _: peaks.hottest_metal, other_metal),
    )


def _places(case: Case, state: HeaterState) -> PeakPlaces:
    def by_axis(place_of: Callable[[CoilPeaks], Array]) -> dict[str, Array]:
        places = np.full((3, case.surface_count, case.points), np.nan)
        for index, peaks in state.peaks.items():
            places[:, index] = place_of(peaks).T
        return dict(zip("xyz", places, strict=True))

    return PeakPlaces(
        metal=by_axis(lambda peaks: peaks.metal_place), film=by_axis(lambda peaks: peaks.film_place)
    )


def overall(case: Case, state: HeaterState | None) -> Overall | None:
    """The balance from the fuel, or the gas's inlet, to the stack."""
    if state is None or not state.sections:
        return None
    nothing = np.zeros(case.points)
    to_air = sum((one.from_gas for one in state.sections if one.tubes is None), nothing)
    duty = sum((one.from_gas for one in state.sections if one.tubes is not None), nothing)
    losses = []
    if case.surfaces.given is not None:
        accounts = surface_accounts(case.surfaces.given, state.taken)
        duty = duty + accounts.duty
        losses = [accounts.wall_loss, accounts.opening_loss]
    stack = state.stack_temperature
    firing = state.firing
    if firing is None:
        assert case.inflow is not None
        supplied = case.inflow.gas_heat.release
        brought = [supplied]
        stack_loss = case.inflow.gas_heat.carried(stack)
    else:
        supplied = firing.rate
        brought = [supplied, firing.fuel_flow * case.flame.needed().preheat()]
        stack_loss = firing.flue_loss(stack)
        losses += [firing.casing_loss, firing.unburnt_loss(stack)]
    missing = imbalance(brought, spent=[duty, stack_loss, *losses])
    has_air_heater = any(one.tubes is None for one in state.sections)
    return Overall(
        burner_air=EMPTY if firing is None else firing.flame.oxidizer_temperature,
        stack=stack,
        efficiency=_share_of(duty, supplied),
        duty=duty,
        air_heat=to_air if has_air_heater else EMPTY,
        stack_loss=stack_loss,
        imbalance=np.where(np.abs(missing) < _SETTLED * np.abs(supplied), 0, missing),
    )


def _share_of(heat: Array, supplied: Array) -> Array:
    """NaN where a gas enters too cold to supply any."""
    return floats(heat / np.where(supplied > 0, supplied, np.nan))


def inlet_balance(case: Case, taken: Array, exit_temperature: Array) -> HeatBalance | None:
    """The balance of a furnace that a gas's inlet heats, which is its heat input."""
    if case.inflow is None:
        return None
    gas_heat = case.inflow.gas_heat
    of_surfaces = heat_balance(case.surfaces.needed(), taken, None, exit_temperature)
    duty = of_surfaces.duty
    flue_loss = gas_heat.carried(exit_temperature)
    spent = [duty, of_surfaces.wall_loss, of_surfaces.opening_loss, flue_loss]
    return HeatBalance(
        heat_input=gas_heat.release,
        duty=duty,
        wall_loss=of_surfaces.wall_loss,
        opening_loss=of_surfaces.opening_loss,
        flue_loss=flue_loss,
        imbalance=imbalance([gas_heat.release], spent),
        efficiency=_share_of(duty, gas_heat.release),
        role=of_surfaces.role,
    )


def heater_notes(case: Case, *, is_zoned: bool) -> list[str]:
    """What is assumed of the way that the coils' fluid takes."""
    heater = case.heater.given
    if heater is None or all(coil.stream.is_pool for coil in heater.coils.values()):
        return []
    if is_zoned:
        return [
            "A coil's passes are taken as alike, and as crossing the furnace once along the gas's "
            "way: against it, unless `direction: with-gas`. Where the real outlet lies nearer to "
            "the peak flux, the metal is hotter."
        ]
    note = (
        "A coil's passes are taken as alike and evenly lit. `gasrad zones` adds the peak along "
        "the flame, and that round a rod."
    )
    return [Caveat(note)]
