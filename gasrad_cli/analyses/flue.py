"""The flue gas, heating value and flame temperature of a fuel."""

from __future__ import annotations

import numpy as np

from gasrad_cli.cases.case import Case
from gasrad_cli.combustion.stoichiometry import dry, mass, mole_fractions, total
from gasrad_cli.combustion.thermo import equilibrium_temperature
from gasrad_cli.constants import ATMOSPHERE, GAS_CONSTANT, ZERO_CELSIUS
from gasrad_cli.reports.report import Chart, Column, Report, View, declare
from gasrad_cli.tabulation.tabulate import Block, Layout, tabulate
from gasrad_cli.tabulation.variants import Context, Variant
from gasrad_cli.units import quantities as q

_NORMAL_MOLAR_VOLUME = GAS_CONSTANT * ZERO_CELSIUS / ATMOSPHERE
_WET = declare(
    *(
        Column(f"x_{name}", q.PERCENTAGE, name, "Wet mole fraction")
        for name in ("CO2", "H2O", "O2", "N2", "SO2")
    )
)
_DRY = declare(
    Column("dry_O2", q.PERCENTAGE, "dry O2", "Dry mole fraction"),
    *(
        Column(f"dry_x_{name}", q.PERCENTAGE, f"dry {name}", "Dry mole fraction")
        for name in ("CO2", "N2", "SO2")
    ),
)
_HEAT = declare(
    Column("lower_heating_value_J_kg", q.HEATING_VALUE, "lower heating value", "As fired"),
    Column(
        "lower_heating_value_J_m3",
        q.VOLUMETRIC_HEATING_VALUE,
        "lower heating value",
        "Of a gas, at 0 °C and 1 atm",
    ),
    Column(
        "flame_temperature_K",
        q.TEMPERATURE,
        "flame, frozen",
        "Adiabatic, without dissociation: far too high for oxygen firing",
    ),
    Column(
        "equilibrium_flame_temperature_K",
        q.TEMPERATURE,
        "flame, at equilibrium",
        "Adiabatic, with it",
    ),
)
_FLOWS = declare(
    Column("excess_air", q.PERCENTAGE, "excess air", "A fraction of the stoichiometric oxidizer"),
    Column("oxidizer_kg_kg", q.MASS_RATIO, "air or oxygen", "For each kilogram of fuel"),
    Column("flue_gas_kg_kg", q.MASS_RATIO, "flue gas", "For each kilogram of fuel"),
)
COLUMNS = _WET | _DRY | _HEAT | _FLOWS
_NOTES = (
    "Combustion is complete; air is 21 % O2 and 79 % N2; Nm³ are at 0 °C and 1 atm.",
    "The frozen flame has no dissociation; a real one is nearer the equilibrium.",
)
_NOT_OF_A_FLUE = ("gas_temperature_K", "soot_fv", "beam_length_m")


def run(case: Case, context: Context) -> Report:
    def calculate(variant: Variant) -> Block:
        flame = case.flame.needed()
        fuel, streams = flame.fuel, flame.streams
        gas = {
            species: np.broadcast_to(moles, case.points)
            for species, moles in streams.furnace_gas.items()
        }
        wet, dried = mole_fractions(gas), mole_fractions(dry(gas))
        heating_value, frozen = (
            flame.lower_heating_value(),
            np.broadcast_to(flame.temperature(), case.points),
        )
        per_volume = (
            heating_value / (total(fuel.molecules) * _NORMAL_MOLAR_VOLUME)
            if fuel.molecules
            else np.nan
        )
        heat = (
            heating_value,
            per_volume,
            frozen,
            equilibrium_temperature(gas, frozen, case.gas.pressure),
        )
        flows = (flame.excess, mass(streams.oxidizer), mass(gas) - mass(streams.recirculated))
        results = {name: wet.get(name[2:], np.nan) for name in _WET}
        results |= {name: dried.get(name.rpartition("_")[2], np.nan) for name in _DRY}
        results |= dict(zip(_HEAT | _FLOWS, heat + flows, strict=True))
        return Block(dict.fromkeys(_NOT_OF_A_FLUE, np.nan), results)

    composition = ("x_CO2", "x_H2O")
    views = [
        View((*_WET, *_DRY), title="Flue gas, wet and dry"),
        View(
            (*_HEAT, *_FLOWS),
            title="Fuel and flame; flows are for each kilogram of fuel",
            without=composition,
        ),
    ]
    chart = Chart(("x_CO2", "x_H2O", "x_O2"), title="mole fraction")
    layout = Layout(command="flue", columns=COLUMNS, views=views, chart=chart, notes=_NOTES)
    report = tabulate(case, [Variant("")], calculate, layout)
    return report._replace(
        inputs=tuple(name for name in report.inputs if name not in composition), details={}
    )
