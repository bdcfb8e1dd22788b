"""The flue gas, heating value and flame temperature of a fuel."""

from __future__ import annotations

import numpy as np

from gasrad_cli.analyses.furnace import solving
from gasrad_cli.analyses.furnace.rows.heater import Overall
from gasrad_cli.arrays import Array, floats
from gasrad_cli.cases.case import Case
from gasrad_cli.combustion.flame import RICH_TEMPERATURE, Flame
from gasrad_cli.combustion.heating_value import latent_heat
from gasrad_cli.combustion.stoichiometry import Moles, dry, mass, mole_fractions, normal_volume
from gasrad_cli.combustion.thermo import enthalpy, sensible_heat
from gasrad_cli.combustion.water import dew_point
from gasrad_cli.constants import STANDARD_TEMPERATURE
from gasrad_cli.gas.ranges import warning_where
from gasrad_cli.reports.report import Chart, Report, View
from gasrad_cli.tabulation.columns import Inputs
from gasrad_cli.tabulation.records import EMPTY, Field, Record, column, declared, same_as
from gasrad_cli.tabulation.tabulate import Block, Layout, tabulate
from gasrad_cli.tabulation.variants import Context, Variant, model_variants
from gasrad_cli.units import quantities as q

# kg/Nm³ of real dry air, with its argon, as the Wobbe index takes it.
_AIR_DENSITY = 1.2923
_WET = "Wet mole fraction"
_DRY = "Dry mole fraction"
_BY_VOLUME = "Of a gas, at 0 °C and 1 atm"
_EACH_KILOGRAM = "Nm³ for each kilogram of fuel"
_EACH_VOLUME = "For each volume of a gaseous fuel"
_WITH_RATE = "With a rate or a fuel flow"
_IN_VOLUME = "The same, in Nm³"


class Flue(Record):
    """What a fuel gives by burning, whatever its rate. Each is [state]."""

    co2: Field[Array] = same_as(Inputs.co2)
    h2o: Field[Array] = same_as(Inputs.h2o)
    o2: Field[Array] = column("x_O2", q.PERCENTAGE, "O2", _WET)
    n2: Field[Array] = column("x_N2", q.PERCENTAGE, "N2", _WET)
    so2: Field[Array] = column("x_SO2", q.PERCENTAGE, "SO2", _WET)
    dry_o2: Field[Array] = column("dry_O2", q.PERCENTAGE, "dry O2", _DRY)
    dry_co2: Field[Array] = column("dry_x_CO2", q.PERCENTAGE, "dry CO2", _DRY)
    dry_n2: Field[Array] = column("dry_x_N2", q.PERCENTAGE, "dry N2", _DRY)
    dry_so2: Field[Array] = column("dry_x_SO2", q.PERCENTAGE, "dry SO2", _DRY)
    lower_heating_value: Field[Array] = column(
        "lower_heating_value_J_kg", q.HEATING_VALUE, "lower heating value", "As fired"
    )
    lower_by_volume: Field[Array] = column(
        "lower_heating_value_J_m3", q.VOLUMETRIC_HEATING_VALUE, "lower heating value", _BY_VOLUME
    )
    frozen_flame: Field[Array] = column(
        "flame_temperature_K",
        q.TEMPERATURE,
        "flame, frozen",
        "Adiabatic, without dissociation: far too high for oxygen firing. Empty for a rich flame",
    )
    equilibrium_flame: Field[Array] = column(
        "equilibrium_flame_temperature_K",
        q.TEMPERATURE,
        "flame, at equilibrium",
        "Adiabatic, with dissociation",
    )
    excess_air: Field[Array] = column(
        "excess_air",
        q.PERCENTAGE,
        "excess air",
        "A fraction of the stoichiometric oxidizer; negative if rich",
    )
    oxidizer_mass: Field[Array] = column(
        "oxidizer_kg_kg",
        q.MASS_RATIO,
        "air or oxygen",
        "For each kilogram of fuel, with its humidity",
    )
    flue_gas_mass: Field[Array] = column(
        "flue_gas_kg_kg",
        q.MASS_RATIO,
        "flue gas",
        "For each kilogram of fuel, less what is recirculated",
    )
    co: Field[Array | None] = same_as(Inputs.co)
    h2: Field[Array] = column("x_H2", q.PERCENTAGE, "H2", _WET)
    hcl: Field[Array | None] = column("x_HCl", q.PERCENTAGE, "HCl", _WET)
    higher_heating_value: Field[Array] = column(
        "higher_heating_value_J_kg", q.HEATING_VALUE, "higher heating value", "As fired"
    )
    higher_by_volume: Field[Array] = column(
        "higher_heating_value_J_m3", q.VOLUMETRIC_HEATING_VALUE, "higher heating value", _BY_VOLUME
    )
    wobbe_index: Field[Array] = column(
        "wobbe_index_J_m3",
        q.VOLUMETRIC_HEATING_VALUE,
        "Wobbe index",
        "The higher heating value over the root of the relative density",
    )
    air_ratio: Field[Array] = column("air_ratio", q.NUMBER, "air ratio", "λ")
    oxidizer_volume: Field[Array] = column(
        "oxidizer_m3_kg", q.GAS_YIELD, "air or oxygen", _EACH_KILOGRAM
    )
    flue_gas_volume: Field[Array] = column(
        "flue_gas_m3_kg", q.GAS_YIELD, "flue gas", _EACH_KILOGRAM
    )
    dry_flue_gas_volume: Field[Array] = column(
        "dry_flue_gas_m3_kg", q.GAS_YIELD, "dry flue gas", _EACH_KILOGRAM
    )
    oxidizer_over_fuel: Field[Array] = column(
        "oxidizer_m3_m3", q.NUMBER, "air over fuel, by volume", _EACH_VOLUME
    )
    flue_gas_over_fuel: Field[Array] = column(
        "flue_gas_m3_m3", q.NUMBER, "flue gas over fuel, by volume", _EACH_VOLUME
    )


class Stack(Record):
    """The gas as it leaves."""

    dew_point: Field[Array] = column(
        "dew_point_K",
        q.TEMPERATURE,
        "dew point",
        "Of the water. Sulphuric acid condenses some 60 to 100 K higher",
    )
    loss: Field[Array] = column(
        "stack_loss",
        q.PERCENTAGE,
        "stack loss",
        "The flue gas's heat above 298.15 K at `firing.stack_temperature`, over the lower "
        "heating value",
    )
    unburnt_loss: Field[Array] = column(
        "unburnt_loss",
        q.PERCENTAGE,
        "unburnt loss",
        "Of a rich gas: what it would give by burning, over the heating value",
    )


class Flows(Record):
    """At the furnace's rate."""

    heat_input: Field[Array] = column("heat_input_W", q.POWER, "heat input", _WITH_RATE)
    fuel_mass: Field[Array] = column("fuel_flow_kg_s", q.MASS_FLOW, "fuel", _WITH_RATE)
    fuel_volume: Field[Array] = column("fuel_flow_m3_s", q.VOLUME_FLOW, "fuel", _IN_VOLUME)
    oxidizer: Field[Array] = column(
        "oxidizer_flow_m3_s", q.VOLUME_FLOW, "air or oxygen", _IN_VOLUME
    )
    flue_gas: Field[Array] = column("flue_gas_flow_m3_s", q.VOLUME_FLOW, "flue gas", _IN_VOLUME)


class AvailableHeat(Record):
    """What the furnace can have of the fuel's heat."""

    share: Field[Array] = column(
        "available_heat",
        q.PERCENTAGE,
        "available heat",
        "What the gas has given up at `firing.stack_temperature`, with the preheat credited, over "
        "the lower heating value",
    )


class Settled(Record):
    """What a furnace's recovery makes of its air and its stack."""

    burner_air: Field[Array] = same_as(Overall.burner_air)
    stack: Field[Array] = same_as(Overall.stack)


COLUMNS = declared(Flue, Stack, Flows, AvailableHeat, Settled)
# Other commands have these among their inputs; here they are results.
_COMPOSITION = (Flue.co2, Flue.h2o, Flue.co)
_NO_RADIATION = Inputs(gas_temperature=EMPTY, soot=EMPTY, beam_length=EMPTY)
_NOTES = (
    "Air is 21 % O2 and 79 % N2; Nm³ are at 0 °C and 1 atm.",
    "The frozen flame has no dissociation; a real one is nearer the equilibrium.",
)
_STACK_NOTE = (
    "Fuel use goes inversely as the available heat, which credits the preheat. The stack loss does "
    "not."
)


def run(case: Case, context: Context) -> Report:
    flame = case.flame.needed()
    temperature = case.gas.temperature
    rate = None if case.firing is None else case.firing.rate
    # An air heater warms the flame, but with heat that the stack's temperature has counted.
    at_burners = flame
    settled = None
    excursions = []
    notices = []
    if rests_on_furnace(case):
        variant = model_variants(case._replace(choices=case.choices.first()), context)[0]
        state = solving.steady.steady_state(case, variant, context)
        assert state.firing is not None
        temperature = state.exit_temperature
        rate = state.firing.rate
        if state.heater is not None and case.has_recovery:
            flame = flame._replace(stack_temperature=state.heater.stack_temperature)
            at_burners = state.firing.flame
            settled = Settled(
                burner_air=at_burners.oxidizer_temperature, stack=flame.stack_temperature
            )
        excursions += state.excursions
        notices.append("The firing and the gas are the furnace's, as `gasrad run` solves it.")
    elif case.is_batch and case.has_setpoint:
        notices.append("The flows are the burners' most; `gasrad heating` gives the rate in time.")
    if (flame.products.is_rich & np.isnan(temperature)).any():
        notices.append(
            f"A rich gas's composition is its equilibrium at {RICH_TEMPERATURE:g} K; "
            "gas.temperature sets another."
        )
    gas = flame.flue_gas(temperature)
    flue = _flue(at_burners, gas)
    stack = _stack(flame, gas, case.gas.pressure)
    results = [
        flue,
        stack,
        None if rate is None else _flows(flame, flue, rate),
        _available_heat(flame),
        settled,
    ]
    condenses = warning_where(
        flame.stack_temperature < stack.dew_point,
        "the stack is below the gas's dew point, {} K; the heat of condensation is not counted",
        stack.dew_point,
    )
    block = Block([_NO_RADIATION], results, [condenses, *excursions])
    has_stack = not np.isnan(flame.stack_temperature).all()
    layout = Layout(
        command="flue",
        columns=COLUMNS,
        views=_views(has_co=flue.co is not None),
        chart=Chart((Flue.co2, Flue.h2o, Flue.o2), title="mole fraction"),
        notes=(*_NOTES, _STACK_NOTE) if has_stack else _NOTES,
        notices=notices,
        rows_are_surfaces=False,
    )
    report = tabulate(case, [Variant("")], lambda variant: block, layout)
    inputs = tuple(name for name in report.inputs if name not in _COMPOSITION)
    return report._replace(inputs=inputs, details={})


def rests_on_furnace(case: Case) -> bool:
    """Whether the furnace fixes the flows by a setpoint, the stack, or a rich gas's make-up."""
    if case.firing is None or case.is_batch:
        return False
    if case.has_recovery:
        return case.supports("recovery")
    if case.has_setpoint:
        return case.is_zoned
    is_solvable = case.is_zoned or case.supports("gas")
    return is_solvable and bool(case.firing.flame.products.is_rich.any())


def _views(has_co: bool) -> list[View]:
    wet = [Flue.co2, Flue.h2o, Flue.o2, Flue.n2, Flue.so2]
    if has_co:
        wet.append(Flue.co)
    wet += [Flue.h2, Flue.hcl]
    dried = (Flue.dry_o2, Flue.dry_co2, Flue.dry_n2, Flue.dry_so2)
    fuel = (
        Flue.lower_heating_value,
        Flue.lower_by_volume,
        Flue.higher_heating_value,
        Flue.higher_by_volume,
        Flue.wobbe_index,
    )
    flame = (
        Flue.frozen_flame,
        Flue.equilibrium_flame,
        *Stack.names(),
        AvailableHeat.share,
        *Settled.names(),
    )
    amounts = (
        Flue.excess_air,
        Flue.oxidizer_mass,
        Flue.flue_gas_mass,
        Flue.oxidizer_volume,
        Flue.flue_gas_volume,
        Flue.dry_flue_gas_volume,
    )
    return [
        View((*wet, *dried), title="Flue gas, wet and dry", without=_COMPOSITION, screen_rank=1),
        View(fuel, title="Fuel", without=_COMPOSITION),
        View(flame, title="Flame and stack", without=_COMPOSITION),
        View(amounts, title="For each mass of fuel", without=_COMPOSITION),
        View(Flows.names(), title="Flows", without=_COMPOSITION, screen_rank=2),
    ]


def _leaving(flame: Flame, gas: Moles) -> Moles:
    """The gas less what is recirculated."""
    recirculated = flame.streams.recirculated
    return {species: moles - recirculated.get(species, 0) for species, moles in gas.items()}


def _flue(flame: Flame, gas: Moles) -> Flue:
    wet = mole_fractions(gas)
    dried = mole_fractions(dry(gas))
    lower = flame.lower_heating_value()
    higher = lower + latent_heat(flame.fuel)
    leaving = _leaving(flame, gas)
    fuel_volume = flame.fuel.normal_volume
    oxidizer_volume = normal_volume(flame.streams.oxidizer)
    flue_gas_volume = normal_volume(leaving)
    return Flue(
        co2=wet.get("CO2", EMPTY),
        h2o=wet.get("H2O", EMPTY),
        o2=wet.get("O2", EMPTY),
        n2=wet.get("N2", EMPTY),
        so2=wet.get("SO2", EMPTY),
        dry_o2=dried.get("O2", EMPTY),
        dry_co2=dried.get("CO2", EMPTY),
        dry_n2=dried.get("N2", EMPTY),
        dry_so2=dried.get("SO2", EMPTY),
        lower_heating_value=lower,
        lower_by_volume=lower / fuel_volume,
        frozen_flame=flame.temperature(),
        equilibrium_flame=flame.temperature(dissociated=True),
        excess_air=flame.excess,
        oxidizer_mass=mass(flame.streams.oxidizer),
        flue_gas_mass=mass(leaving),
        co=wet.get("CO"),
        h2=wet.get("H2", EMPTY),
        hcl=wet.get("HCl"),
        higher_heating_value=higher,
        higher_by_volume=higher / fuel_volume,
        wobbe_index=higher / fuel_volume * np.sqrt(fuel_volume * _AIR_DENSITY),
        air_ratio=1 + flame.excess,
        oxidizer_volume=oxidizer_volume,
        flue_gas_volume=flue_gas_volume,
        dry_flue_gas_volume=normal_volume(dry(leaving)),
        oxidizer_over_fuel=oxidizer_volume / fuel_volume,
        flue_gas_over_fuel=flue_gas_volume / fuel_volume,
    )


def _stack(flame: Flame, gas: Moles, pressure: Array) -> Stack:
    lower = flame.lower_heating_value()
    standard = floats(STANDARD_TEMPERATURE)
    unburnt = enthalpy(gas, standard) - enthalpy(flame.products.complete, standard)
    return Stack(
        dew_point=dew_point(mole_fractions(gas)["H2O"] * pressure),
        loss=sensible_heat(_leaving(flame, gas), flame.stack_temperature) / lower,
        unburnt_loss=np.where(flame.products.is_rich, unburnt / lower, np.nan),
    )


def _flows(flame: Flame, flue: Flue, rate: Array) -> Flows:
    fuel_flow = rate / flue.lower_heating_value
    return Flows(
        heat_input=rate,
        fuel_mass=fuel_flow,
        fuel_volume=fuel_flow * flame.fuel.normal_volume,
        oxidizer=fuel_flow * flue.oxidizer_volume,
        flue_gas=fuel_flow * flue.flue_gas_volume,
    )


def _available_heat(flame: Flame) -> AvailableHeat:
    has_stack = ~np.isnan(flame.stack_temperature)
    if not has_stack.any():
        return AvailableHeat(share=EMPTY)
    lower = flame.lower_heating_value()
    brought = lower + flame.preheat() + flame.recirculated_heat()
    carried = flame.products.carried(
        np.where(has_stack, flame.stack_temperature, STANDARD_TEMPERATURE)
    )
    return AvailableHeat(share=np.where(has_stack, (brought - carried) / lower, np.nan))
