"""The `fuel` and `firing` sections of a case."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.cases.fields import Fields
from gasrad_cli.combustion.flame import Flame
from gasrad_cli.combustion.species import AIR_OXYGEN, PRESETS
from gasrad_cli.combustion.stoichiometry import (
    Fuel,
    analysed_fuel,
    burn,
    excess_for_dry_oxygen,
    gaseous_fuel,
    total,
)
from gasrad_cli.constants import STANDARD_TEMPERATURE

# A fuel analysis this near to 100 % is scaled to it.
_ROUNDED_ANALYSIS = 0.005


class Firing(NamedTuple):
    """`rate` is in W on the lower heating value; `casing_share` of it is lost before any surface
    sees it.
    """

    flame: Flame
    rate: Array
    casing_share: Array


def read_firing(fields: Fields, flame: Flame) -> Firing | None:
    if not fields.has("firing", "rate"):
        return None
    rate = np.broadcast_to(fields.number("firing", "rate"), fields.points)
    return Firing(flame, rate, fields.number("firing", "casing_loss", default=0))


def read_flame(fields: Fields) -> Flame:
    if fields.has("firing", "casing_loss") and not fields.has("firing", "rate"):
        fields.refuse(
            ("firing", "casing_loss"), "is a share of firing.rate; give the rate, or leave it out"
        )
    fuel = _fuel(fields)
    oxygen = fields.number("firing", "oxidizer", default=AIR_OXYGEN)
    excess = _excess(fields, fuel, oxygen)
    share, returning_at = floats([0]), floats([STANDARD_TEMPERATURE])
    if fields.has("firing", "recirculation"):
        share = fields.required(
            "firing", "recirculation", "share", cure="give the share of the flue gas that returns"
        )
        returning_at = fields.required(
            "firing", "recirculation", "temperature", cure="give the returning gas's"
        )
    steam = fields.number("firing", "atomizing_steam", default=0)
    return Flame(
        fuel,
        burn(
            fuel,
            oxygen,
            excess,
            steam,
            share,
            fields.get("firing", "recirculation", "dry", default=False),
        ),
        excess,
        fields.number("fuel", "temperature", default=STANDARD_TEMPERATURE),
        fields.number("firing", "air_temperature", default=STANDARD_TEMPERATURE),
        returning_at,
    )


def _fuel(fields: Fields) -> Fuel:
    form = fields.one_of(("fuel",), ("preset", "composition", "ultimate"))
    if form is None:
        raise fields.refuse(
            ("fuel",), "is missing; give a preset, a `composition`, or an `ultimate` analysis"
        )
    fields.exclude(
        ("fuel", form), ("fuel", "temperature" if form == "ultimate" else "lower_heating_value")
    )
    if form == "preset":
        return gaseous_fuel(
            {species: floats([x]) for species, x in PRESETS[fields.get("fuel", form)].items()}
        )
    shares = {part: fields.number("fuel", form, part) for part in fields.keys("fuel", form)}
    whole = np.atleast_1d(total(shares))
    if (wrong := np.abs(whole - 1) > _ROUNDED_ANALYSIS + 1e-9).any():
        raise fields.refuse(
            ("fuel", form), f"sums to {whole[wrong][0]:.6g}; it must sum to 1, with its inert parts"
        )
    if form == "composition":
        fuel = gaseous_fuel(shares)
    else:
        fuel = analysed_fuel(
            shares, fields.required("fuel", "lower_heating_value", cure="give it, as 42 MJ/kg")
        )
    fields.check(
        ("fuel", form), fuel.oxygen_demand > 1e-6, "has nothing that burns; add a combustible part"
    )
    return fuel


def _excess(fields: Fields, fuel: Fuel, oxidizer_oxygen: Array) -> Array:
    if fields.one_of(("firing",), ("excess_air", "dry_O2")) != "dry_O2":
        return floats(
            fields.required("firing", "excess_air", cure="give it, or the measured dry_O2")
        )
    key, reading = ("firing", "dry_O2"), fields.number("firing", "dry_O2")
    fields.check(
        key, reading < 0.96 * oxidizer_oxygen, "it must be well below the O2 of the oxidizer"
    )
    excess = excess_for_dry_oxygen(fuel, oxidizer_oxygen, reading)
    fields.check(
        key,
        (excess > 0) | (reading == 0),
        "this fuel and oxidizer leave no dry gas but O2; give excess_air",
    )
    return excess
