"""The keys of `fuel` and `firing`."""

from __future__ import annotations

from gasrad_cli.cases.kinds import Choice, Flag, Section
from gasrad_cli.cases.schema import numbers as n
from gasrad_cli.combustion.species import AIR_OXYGEN, FUEL_SPECIES, PRESETS, ULTIMATE_PARTS
from gasrad_cli.units import quantities as q
from gasrad_cli.units.number import Implausible, Number


def _inlet_temperature(about: str) -> Number:
    return n.temperature(about, 200, 3000)


def _likely_heating_value(number: float) -> str:
    return (
        f"a bare number is in J/kg; did you mean {number:g} {'MJ/kg' if number < 200 else 'kJ/kg'}?"
    )


_BARE_POWER = Implausible(
    0, 1000, "a bare number is in W; did you mean {0:g} MW or {0:g} kW?".format
)

FUEL = Section(
    "with `firing`, it gives the gas's composition",
    {
        "preset": Choice("a named gaseous fuel", tuple(PRESETS)),
        "composition": Section(
            "of a gaseous fuel", dict.fromkeys(FUEL_SPECIES, n.percentage("mole fraction"))
        ),
        "ultimate": Section(
            "of a liquid or solid", dict.fromkeys(ULTIMATE_PARTS, n.percentage("mass fraction"))
        ),
        "lower_heating_value": Number(
            "as fired, with `ultimate`",
            q.HEATING_VALUE,
            1e5,
            1.5e8,
            "from 0.1 to 150 MJ/kg",
            Implausible(0, 2e5, _likely_heating_value),
        ),
        "temperature": _inlet_temperature("of a gaseous fuel; default 298.15 K"),
    },
    shorthand="preset",
)
_RECIRCULATION = Section(
    "flue gas returned to the furnace",
    {
        "share": n.percentage("of the gas leaving")._replace(high=0.99, rule="between 0 and 99 %"),
        "temperature": _inlet_temperature("as it returns"),
        "dry": Flag("its water is condensed out first"),
    },
)
FIRING = Section(
    "how the fuel is burnt",
    {
        "excess_air": n.EXCESS_AIR,
        "dry_O2": n.percentage("O2 in the dry flue gas")._replace(rule="between 0 and 100 %"),
        "oxidizer": Number(
            "air (the default), oxygen, or its mole fraction of O2",
            q.OXYGEN_SHARE,
            0.05,
            1,
            "air, oxygen, or between 5 % and 100 % of O2",
            n.BARE_PERCENTAGE,
            named={"air": AIR_OXYGEN, "oxygen": 1.0},
        ),
        "rate": Number(
            "heat input on the lower heating value",
            q.POWER,
            1,
            1e12,
            "between 1 W and 1e12 W",
            _BARE_POWER,
        ),
        "air_temperature": _inlet_temperature("of the oxidizer; default 298.15 K"),
        "recirculation": _RECIRCULATION,
        "atomizing_steam": Number(
            "for each kilogram of fuel", q.MASS_RATIO, 0, 5, "between 0 and 5 kg/kg"
        ),
        "casing_loss": n.percentage(
            "the share of the rate lost through the casing, besides the surfaces' own losses"
        ),
    },
)
