"""Checks of a result against what is possible. Each gives warnings for the states that fail it."""

from __future__ import annotations

import numpy as np

from gasrad_cli.arrays import Array, ratio
from gasrad_cli.combustion.water import dew_point
from gasrad_cli.exchange import second_law
from gasrad_cli.exchange.enclosure import Balance
from gasrad_cli.exchange.fired import HeatInput
from gasrad_cli.exchange.surfaces import Surfaces
from gasrad_cli.gas.planck import emissive_power
from gasrad_cli.gas.ranges import Excursion, warning_where
from gasrad_cli.gas.state import GasState

CURE = "use model band with method spectral"
LARGEST_DIFFERENCE_PERCENT = 25
_DISSOCIATED = 2200.0


def enclosure_doubts(
    balance: Balance, surfaces: Surfaces, gas_is_solved: bool, misclosure: Array
) -> list[Excursion]:
    """`misclosure` is that of view factors used as typed, which is no fault of the method."""
    taken = (balance.radiative_flux + balance.convective_flux) * surfaces.area
    gained = np.column_stack([taken, -taken.sum(axis=1)])
    temperature = np.column_stack([balance.temperature, balance.gas_temperature])
    tolerance = second_law.rounding(
        gained, emissive_power(temperature.max(axis=1)) * surfaces.area.sum(axis=1)
    )
    tolerance += 2 * misclosure * np.abs(gained).sum(axis=1)
    solved = np.append(surfaces.unknown, gas_is_solved)
    beyond = second_law.beyond_the_sources(temperature, gained, solved, tolerance)
    unheated = "is hotter than every source of heat, or colder than every sink"
    return [
        Excursion(
            "impossible result: {} kW pass from colder to hotter, against the second law; "
            f"{CURE}",
            second_law.uphill_heat(temperature, gained, tolerance) / 1000,
        ),
        Excursion(f"impossible result: the gas at {{}} K {unheated}; {CURE}", beyond[:, -1]),
        Excursion(f"impossible result: a surface at {{}} K {unheated}; {CURE}", beyond[:, :-1].T),
        Excursion(
            f"impossible result: no black body here could give an irradiation of {{}} W/m²; {CURE}",
            second_law.beyond_black_bodies(balance.irradiation, temperature).T,
        ),
    ]


def spectral_doubts(method: str, flux: Array, spectral: Array) -> list[Excursion]:
    """The fluxes are [state, surface]."""
    largest = np.abs(spectral).max(axis=1)
    # Where next to nothing is exchanged, the difference is that of two roundings.
    percent = (
        100
        * ratio(np.abs(flux - spectral).max(axis=1), largest)
        * (np.abs(flux).max(axis=1) > 1e-3)
    )
    text = (
        f"method {method}: a flux differs from the spectral one by {{}} % of the largest; use "
        "method spectral"
    )
    return [warning_where(percent > LARGEST_DIFFERENCE_PERCENT, text, percent.round())]


def firing_doubts(
    firing: HeatInput, gas: GasState, balance: Balance, surfaces: Surfaces, peak: Array
) -> list[Excursion]:
    """`gas` is as it leaves, and `peak` the temperature of its hottest zone."""
    flame, rate = firing.flame, firing.rate
    taken = (balance.radiative_flux + balance.convective_flux) * surfaces.area
    duty, flue_loss = (taken * surfaces.is_load).sum(axis=1), firing.flue_loss(gas.temperature)
    load = np.fmax.reduce(np.where(surfaces.takes_duty, balance.temperature, np.nan), axis=1)
    hottest, leaving = np.broadcast_to(flame.temperature(), load.shape), gas.temperature
    dew, returning = (
        dew_point(gas.partial_pressure("H2O")),
        flame.recirculation_temperature + 0 * load,
    )
    returned = sum(flame.streams.recirculated.values()) > 0
    return [
        warning_where(
            (peak > _DISSOCIATED) & (peak < flame.products.joins[0]) & ~flame.products.is_rich,
            f"firing: gas temperature {{}} K is above {_DISSOCIATED:g} K; "
            "dissociation would lower it, but the case turns it off",
            peak,
        ),
        warning_where(
            duty < -1e-9 * rate,
            "firing: the duty is negative, {} kW, so the load heats the furnace; check the "
            "rate and its unit",
            duty / 1000,
        ),
        warning_where(
            duty > (rate + firing.preheat) * (1 + 1e-9),
            "firing: the duty, {} kW, is more than the fuel and air bring; check what else "
            "heats the furnace",
            duty / 1000,
        ),
        warning_where(
            hottest < load,
            "firing: the flame, {} K at most, is colder than its load; check the excess air "
            "and the load's temperature",
            hottest,
        ),
        warning_where(
            flue_loss < -1e-9 * rate,
            "firing: the flue loss is negative, {} kW; check the temperatures of recirculation "
            "and of the surfaces",
            flue_loss / 1000,
        ),
        warning_where(
            returned & (returning > leaving),
            "firing: recirculation returns hotter than the gas leaves, at {} K; check its "
            "temperature",
            leaving,
        ),
        warning_where(
            leaving < dew,
            "firing: the gas leaves below its dew point, {} K; condensation is not counted",
            dew,
        ),
    ]
