"""The `gas` section of a case."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.cases.draft import Draft
from gasrad_cli.cases.reading import numbers
from gasrad_cli.cases.reading.fields import (
    Fields,
    Key,
)
from gasrad_cli.cases.reading.kinds import (
    Either,
    InFile,
    KeysOnDemand,
    Section,
)
from gasrad_cli.cases.sections import outline
from gasrad_cli.combustion.species import GAS_NAMES
from gasrad_cli.constants import ATMOSPHERE
from gasrad_cli.gas.ranges import Remark
from gasrad_cli.gas.state import MODELLED_SPECIES, SPECIES, GasState
from gasrad_cli.units import quantities as q
from gasrad_cli.units.number import Number

# The needs of the calculations in which the gas radiates.
RADIATING_NEEDS = ("gas", "slab", "zones")
# An analysis that lists N2 may miss 1 by this much; the N2 takes up the difference.
_ROUNDED_ANALYSIS = 0.002
_ROUNDING = 1e-9

COMPOSITION = Section(
    "the rest is N2",
    dict.fromkeys(SPECIES, numbers.MOLE_FRACTION),
    aliases={name: species for name, species in GAS_NAMES.items() if species in SPECIES},
)
_RADIATING_SPECIES = dict.fromkeys(MODELLED_SPECIES, numbers.MOLE_FRACTION.give_or_take_share(0.05))
KEYS = {
    "gas": Section(
        "the gas",
        KeysOnDemand(
            {
                "temperature": Either(
                    numbers.GAS_TEMPERATURE.give_or_take(20), against=numbers.ELAPSED
                ),
                "pressure": numbers.PRESSURE,
                "composition": COMPOSITION._replace(
                    keys={**COMPOSITION.keys, **_RADIATING_SPECIES}
                ),
                "soot": numbers.SOOT.give_or_take_share(0.5),
                "particles": InFile("particles"),
                "inlet": InFile("inlet"),
                "emissivity": numbers.share(
                    "of a known grey gas, instead of a composition"
                ).give_or_take_share(0.1),
                "absorptivity": numbers.share("of that gas; default: its emissivity"),
                "absorption_coefficient": numbers.ABSORPTION_COEFFICIENT.give_or_take_share(0.1),
                "heat_input": Number(
                    "net heat into the gas; its temperature is solved",
                    q.POWER,
                    -1e12,
                    1e12,
                    "finite",
                ).give_or_take_share(0.03),
            }
        ),
        may_be_empty=True,
    )
}


def read(draft: Draft) -> None:
    fields = draft.fields
    _note_lacks(fields)
    _refuse_contradictions(fields)
    draft.gas_is_given = outline.states_grey_gas(fields)
    if not (fields.has("fuel") or fields.has("firing")):
        draft.fractions = read_composition(fields, ("gas", "composition"))


def _note_lacks(fields: Fields) -> None:
    is_solved = outline.is_heated(fields) or outline.is_heated_by_power_alone(fields)
    if not (fields.has("gas", "temperature") or is_solved):
        if fields.has("zones", "temperatures") or fields.has("zones", "field"):
            cure = "this case gives the gas's temperatures by zone, so run `gasrad zones`"
        elif fields.source:
            cure = "give it, or `firing.rate` to have it solved"
        else:
            cure = "give --temperature"
        fields.lack("gas temperature", ("gas", "temperature"), cure)
    if not (outline.states_radiator(fields) or outline.has_no_gas(fields)):
        cure = "give it, or a fuel, or `gas.emissivity`"
        if not fields.source:
            cure = "give --co2, --h2o, --co, --ch4 or --soot"
        fields.lack("gas composition", ("gas", "composition"), cure)


def _refuse_contradictions(fields: Fields) -> None:
    with fields.attempt():
        fields.exclude(outline.rate_key(fields), ("gas", "temperature"), ("gas", "heat_input"))
        fields.exclude(("gas", "heat_input"), ("gas", "temperature"))
    with fields.attempt():
        fields.exclude(("fuel",), ("gas", "composition"))
        if grey_key := fields.one_of(("gas",), outline.GREY_KEYS):
            fields.exclude(("gas", grey_key), ("gas", "composition"), ("gas", "soot"))
    check_schedule(fields, ("gas", "temperature"))
    if fields.is_table("gas", "temperature") and fields.has("slab"):
        fields.conflict(("slab",), ("gas", "temperature"))
    if fields.has("gas", "absorptivity") and not fields.has("gas", "emissivity"):
        cure = "add gas.emissivity, or leave it out"
        fields.refuse(("gas", "absorptivity"), f"belongs to a gas of given emissivity; {cure}")


def check_schedule(fields: Fields, key: Key) -> None:
    """A temperature that follows time is for a batch, and has no steady state."""
    if not fields.is_table(*key):
        return
    if outline.is_batch(fields):
        fields.lack("steady gas", key, "run `gasrad heating`", "follows time")
    else:
        fields.refuse(key, "is not a single value; a table against time needs a batch `load`")


def read_pressure(fields: Fields) -> Array:
    return fields.number("gas", "pressure", default=ATMOSPHERE)


def read_composition(fields: Fields, key: Key) -> dict[str, Array]:
    """The mole fractions by species, of which some may be typed as partial pressures."""
    fractions = {}
    for species in fields.keys(*key):
        entry = fields.entries[*key, species]
        fractions[species] = entry.value / read_pressure(fields) if entry.is_other else entry.value
    sums, cure = composition_fault(fractions)
    wrong = ~np.isnan(sums)
    if wrong.any():
        raise fields.refuse_at(key, wrong, lambda at: f"sums to {sums[at]:.6g}; {cure}")
    return fractions


def composition_fault(fractions: Mapping[str, Array]) -> tuple[Array, str]:
    """The sum in each state where it is impossible (NaN elsewhere), and the cure."""
    others = floats(sum(values for species, values in fractions.items() if species != "N2"))
    too_much = others > 1 + _ROUNDING
    if "N2" not in fractions:
        return np.where(too_much, others, np.nan), "mole fractions cannot sum to more than 1"
    total = others + fractions["N2"]
    wrong = too_much | (np.abs(total - 1) > _ROUNDED_ANALYSIS + _ROUNDING)
    cure = "with N2 listed it must sum to 1; correct it, or leave N2 out to be the rest"
    return np.where(wrong, total, np.nan), cure


def gas_state(draft: Draft) -> GasState:
    """The gas at every point of the sweep. Its temperature is NaN where it is to be solved."""
    fields = draft.fields
    gas = GasState.of(
        fields.per_point(fields.number("gas", "temperature")),
        read_pressure(fields),
        draft.fractions,
        fields.number("gas", "soot", default=0),
        emissivity=floats([0]) if outline.has_no_gas(fields) else fields.get("gas", "emissivity"),
        absorptivity=fields.get("gas", "absorptivity"),
        coefficient=fields.get("gas", "absorption_coefficient"),
    )
    if draft.particles is not None:
        gas = gas.with_particles(draft.particles.fixed, draft.particles.normal)
    if draft.flame is not None and fields.get("gas", "temperature") is not None:
        gas = draft.flame.products.heated(gas, gas.temperature)
    return gas


def heat_input(fields: Fields) -> Array | None:
    if outline.is_heated_by_power_alone(fields):
        return np.zeros(fields.points)
    heat = fields.get("gas", "heat_input")
    return None if heat is None else fields.per_point(heat)


def note_slips(draft: Draft) -> None:
    if draft.flame is None:
        draft.fields.doubt(dry_analysis(draft.gas.fractions), *RADIATING_NEEDS)


def dry_analysis(fractions: Mapping[str, Array]) -> Remark:
    """A remark on the states that look like a flue gas with its steam left out."""
    carbon_dioxide = floats(fractions.get("CO2", 0))
    oxygen = floats(fractions.get("O2", 0))
    steam = floats(fractions.get("H2O", 0))
    looks_dry = (carbon_dioxide > 0) & (oxygen > 0) & (steam == 0)
    text = (
        "A gas with {} % CO2, with O2 and no H2O, may be a dry analysis; steam radiates most, "
        "so give the wet one."
    )
    return Remark(text, np.where(looks_dry, 100 * carbon_dioxide, np.nan))


def note_unused(draft: Draft) -> None:
    fields = draft.fields
    if draft.answered_by == "flue":
        _note_unused_by_flue(draft)
    if draft.answered_by == "chamber":
        fields.leave_unused(("gas",), ("chamber",), "Chawanow's fits need only fuel, air and size")
    if not outline.states_grey_gas(fields):
        return
    if draft.answered_by == "emissivity" and not draft.surface_names:
        temperature = fields.entries.get(("gas", "temperature"))
        # A file must give one in any case.
        if temperature is not None and temperature.flag and fields.source:
            reason = "the gas is a stated grey one"
            fields.leave_unused(("gas", "temperature"), ("emissivity",), reason)
    has_flow = draft.surfaces is not None and bool(draft.surfaces.passages)
    if not (outline.is_fired(fields) or has_flow or draft.answered_by == "flue"):
        for key in (("gas", "pressure"), ("fuel",), ("firing",)):
            fields.leave_unused(key, (draft.answered_by,), "the gas is a stated grey one")


def _note_unused_by_flue(draft: Draft) -> None:
    fields = draft.fields
    if draft.flame is not None and not draft.flame.products.is_rich.any():
        reason = (
            "a lean flue gas is the same at any temperature; give a beam length for its "
            "emissivity, or firing.stack_temperature for its stack loss"
        )
        fields.leave_unused(("gas", "temperature"), ("flue",), reason)
    for key in ("soot", "particles"):
        fields.leave_unused(("gas", key), ("flue",), "no radiation is calculated")
