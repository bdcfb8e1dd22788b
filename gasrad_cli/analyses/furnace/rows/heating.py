"""The steps of a heated load, in a batch or a continuous furnace alike."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gasrad_cli.analyses.furnace.rows.heat_balance import imbalance
from gasrad_cli.arrays import Array, floats
from gasrad_cli.heating.shapes import Load
from gasrad_cli.tabulation.records import EMPTY, Field, Record, column
from gasrad_cli.units import quantities as q

_HEAT = q.SPECIFIC_ENERGY
_AS_BALANCE = "As in `balance`, for each kilogram of load"


class Step(Record):
    """The load and the firing, as [step]."""

    time: Field[Array] = column("time_s", q.TIME, "time", "Since charging")
    position: Field[Array] = column(
        "position_m", q.LENGTH, "position", "Along a continuous furnace, from its front"
    )
    surface: Field[Array] = column(
        "surface_temperature_K",
        q.TEMPERATURE,
        "surface",
        "The middle of the heated face; of a bar, its top",
    )
    core: Field[Array] = column(
        "core_temperature_K",
        q.TEMPERATURE,
        "core",
        "The point farthest from a heated face; of a body, the slowest on its middle line",
    )
    corner: Field[Array] = column("corner_temperature_K", q.TEMPERATURE, "corner", "A bar's")
    mean: Field[Array] = column("mean_temperature_K", q.TEMPERATURE, "mean", "Over the section")
    spread: Field[Array] = column(
        "spread_K", q.TEMPERATURE_DIFFERENCE, "spread", "The hottest point less the coldest"
    )
    flux: Field[Array] = column(
        "heat_flux_W_m2", q.HEAT_FLUX, "flux", "Into the load, by radiation and convection"
    )
    heat_input: Field[Array] = column(
        "heat_input_W",
        q.POWER,
        "heat input",
        "A batch's rate at that time, or a continuous furnace's whole rate",
    )


class Heats(Record):
    """The heat balance for each kilogram of load, as [step]; NaN for a term that does not apply."""

    fuel: Field[Array] = column(
        "specific_energy_J_kg",
        _HEAT,
        "fuel",
        "With any power, for each kilogram of load: "
        "a batch's so far, or a continuous furnace's whole",
    )
    preheat: Field[Array] = column("preheat_J_kg", _HEAT, "preheat", _AS_BALANCE)
    load: Field[Array] = column("load_heat_J_kg", _HEAT, "load", "The rise in its enthalpy")
    other_loads: Field[Array] = column(
        "other_loads_J_kg", _HEAT, "other loads", "What the case's other loads take"
    )
    stored: Field[Array] = column("stored_J_kg", _HEAT, "stored in linings", "In a batch")
    wall_loss: Field[Array] = column("wall_loss_J_kg", _HEAT, "wall loss", _AS_BALANCE)
    opening_loss: Field[Array] = column("opening_loss_J_kg", _HEAT, "opening loss", _AS_BALANCE)
    casing_loss: Field[Array] = column("casing_loss_J_kg", _HEAT, "casing loss", _AS_BALANCE)
    flue_loss: Field[Array] = column("flue_loss_J_kg", _HEAT, "flue loss", _AS_BALANCE)
    unburnt_loss: Field[Array] = column("unburnt_loss_J_kg", _HEAT, "unburnt loss", _AS_BALANCE)


class Outcome(Record):
    """What that balance comes to, and the mass that it is for."""

    imbalance: Field[Array] = column(
        "imbalance_J_kg", _HEAT, "imbalance", "In less out; in a continuous furnace, at discharge"
    )
    efficiency: Field[Array] = column(
        "efficiency", q.PERCENTAGE, "efficiency", "The load's heat over the fuel's"
    )
    mass: Field[Array] = column(
        "mass_kg", q.MASS, "load in furnace", "From its heated area, or its drawing"
    )
    speed: Field[Array] = column("speed_m_s", q.VELOCITY, "speed", "Along a continuous furnace")


class Changed(Record):
    """A load that has a change of state, as [step]."""

    share: Field[Array] = column(
        "changed", q.PERCENTAGE, "changed", "The share that has passed the last change of state"
    )


class Steps(NamedTuple):
    """One point's records. `is_row` marks the steps that are rows; a plot shows them all."""

    records: list[Record]
    is_row: Array


def load_steps(
    load: Load, time: Array, nodes: Array, flux: Array, heat_input: Array, position: Array = EMPTY
) -> Step:
    """The steps of a load whose `nodes` have these temperatures, as [step, node]."""
    readings = load.readings(nodes)
    return Step(
        time=time,
        position=position,
        surface=readings.get("surface", EMPTY),
        core=readings.get("core", EMPTY),
        corner=readings.get("corner", EMPTY),
        mean=readings["mean"],
        spread=readings["spread"],
        flux=flux,
        heat_input=heat_input,
    )


def changes_of_state(load: Load, nodes: Array) -> list[Record]:
    """The record of a load that has any."""
    readings = load.readings(nodes)
    return [Changed(share=readings["changed"])] if "changed" in readings else []


def enthalpy_rise(load: Load, nodes: Array) -> Array:
    """Since the first step, in J/kg."""
    heat = load.body.heat(nodes).sum(axis=1)
    return floats((heat - heat[0]) / load.mass)


def outcome(heats: Heats, mass: Array, is_closed: Array, speed: Array = EMPTY) -> Outcome:
    """The imbalance and the efficiency of a fired furnace, at the steps whose balance is closed."""
    fuel = np.where(is_closed & (heats.fuel != 0), heats.fuel, np.nan)
    unaccounted = imbalance(
        brought=[heats.fuel, heats.preheat],
        spent=[
            heats.load,
            heats.other_loads,
            heats.stored,
            heats.wall_loss,
            heats.opening_loss,
            heats.casing_loss,
            heats.flue_loss,
            heats.unburnt_loss,
        ],
    )
    return Outcome(
        imbalance=np.where(np.isnan(fuel), np.nan, unaccounted),
        efficiency=heats.load / fuel,
        mass=mass,
        speed=speed,
    )
