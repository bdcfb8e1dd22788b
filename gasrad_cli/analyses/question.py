"""What a case asks, and what it is given, in plain words."""

from __future__ import annotations

from collections.abc import Sequence

from gasrad_cli.analyses.leading import coil_names, load_names, subject_of
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.reading.fields import Key, dotted
from gasrad_cli.cases.sections.load import Charge
from gasrad_cli.units import quantities as q
from gasrad_cli.units.labels import Units

_QUESTIONS = {
    "kiln": "How hot does the bed leave this kiln, how much fuel does it take, and how hot do the "
    "gas and the shell run?",
    "enclosure": "How much heat does each surface take from the gas and from the others?",
    "recovery": "How much heat do these sections recover, and how hot do the coolant and the gas "
    "leave them?",
    "slab": "How much heat does this layer of gas radiate into each of its two walls?",
    "wall": "How much heat does this gas radiate to a wall, and what is its coefficient α_r?",
    "emissivity": "What is the emissivity of this gas over its beam length?",
    "flue": "How hot does this fuel burn, what does it need, and what flue gas does it give?",
    "chamber": "How thick is the flame in this small chamber to its own radiation, and what share "
    "of the heat do its walls take?",
}
_GOALS = {"changed": q.PERCENTAGE, "spread": q.TEMPERATURE_DIFFERENCE}
_OF_FIRING = {
    "excess_air": (q.PERCENTAGE, "{} excess air"),
    "air_ratio": (q.NUMBER, "an air ratio of {}"),
    "dry_O2": (q.PERCENTAGE, "{} O2 in the dry flue gas"),
    "wet_O2": (q.PERCENTAGE, "{} O2 in the wet flue gas"),
    "air_temperature": (q.TEMPERATURE, "air supplied at {}"),
}
_MOST_NAMES = 3


def question_of(case: Case, target: str = "") -> str:
    """`target` is what a case with `solve` aims at, as `is the duty 5 MW`."""
    question = _of_subject(case)
    if case.goal is None:
        return question
    then = question[0].lower() + question[1:]
    return f"At which {dotted(case.goal.key)} {target}? With that, {then}"


def _of_subject(case: Case) -> str:
    subject = subject_of(case)
    if subject == "load":
        return _of_load(case)
    if subject in ("heater", "furnace"):
        *earlier, last = _asked_of_furnace(case, subject)
        asked = f"{', '.join(earlier)}, and {last}" if earlier else last
        return f"{asked[0].upper()}{asked[1:]}?"
    if subject == "enclosure" and case.surface_count == 1:
        return "How much heat does this gas give to the wall round it?"
    return _QUESTIONS[subject]


def _of_load(case: Case) -> str:
    charge = case.charge.needed()
    supply = "energy" if case.surfaces.needed().has_power else "fuel"
    if charge.goals and not charge.moves:
        asked = "How long does the load take to be ready, how even is it then"
    else:
        asked = "How long is the load in the furnace, how hot and how even does it leave"
    return f"{asked}, and how much {supply} does it take?"


def _asked_of_furnace(case: Case, subject: str) -> list[str]:
    asked = ["what heat input holds the setpoint"] if case.has_setpoint else []
    loads = listed(load_names(case), "the loads") or "the walls"
    if subject == "heater" and coil_names(case):
        asked += ["how hot does the fluid leave", "how hard are the tubes driven"]
    elif subject == "heater":
        asked += ["how hard are the tubes driven", "how much heat do they take"]
    elif case.has_recovery:
        asked.append("how much heat do the furnace and its heat recovery take up")
    else:
        asked.append(f"how much heat goes into {loads}")
    if subject == "furnace" and case.is_zoned:
        asked.append("how high does the flux peak")
    if case.firing is not None or case.surfaces.needed().has_power:
        asked.append(f"how efficient is the {subject}")
    return asked


def listed(words: Sequence[str], if_many: str = "") -> str:
    """The words as in a sentence.

    >>> listed(["roof", "floor", "door"]), listed(["roof", "floor"]), listed("abcd", "many")
    ('roof, floor, and door', 'roof and floor', 'many')
    """
    if if_many and len(words) > _MOST_NAMES:
        return if_many
    if len(words) <= 2:
        return " and ".join(words)
    return f"{', '.join(words[:-1])}, and {words[-1]}"


def givens_of(case: Case, units: Units) -> list[str]:
    """The main inputs, as sentences. Those of a sweep differ from point to point."""
    if case.sweep.size > 1:
        keys = listed([dotted(key) for axis in case.sweep.axes for key in axis], "several keys")
        return [f"It is asked at each of {case.sweep.size} points of a sweep of {keys}."]
    sentences = [_heating(case, units)]
    if case.charge.given is not None:
        sentences.append(_load(case, case.charge.given, units))
    return list(filter(None, sentences))


def _heating(case: Case, units: Units) -> str:
    fields = case.origin.fields
    if case.firing is not None or case.answered_by == "flue":
        return _firing(case, units)
    if case.surfaces.given is not None and case.surfaces.given.has_power:
        control = ", which hold a setpoint" if case.has_setpoint else ""
        return f"Its heat comes from powered surfaces{control}."
    if fields.has("zones", "field"):
        return f"Its gas is that of the field in {fields.get('zones', 'field')}."
    if entering := _given(case, units, ("gas", "inlet", "temperature"), q.TEMPERATURE):
        return f"The gas enters at {entering}."
    temperature = _given(case, units, ("gas", "temperature"), q.TEMPERATURE)
    return f"The gas is at {temperature}." if temperature and case.answered_by != "slab" else ""


def _given(case: Case, units: Units, key: Key, quantity: q.Quantity) -> str:
    """The key's amount; nothing if the case lacks it, or solves for it."""
    fields = case.origin.fields
    if not fields.has(*key) or (case.goal is not None and case.goal.key == key):
        return ""
    return units.amount(fields.number(*key)[0], quantity)


def _firing(case: Case, units: Units) -> str:
    preset = case.origin.fields.get("fuel", "preset", default="the fuel of its analysis")
    sentence = f"It burns {preset.replace('-', ' ')}"
    is_rate_open = case.goal is not None and case.goal.key[0] in ("firing", "fuel")
    if case.firing is not None and not is_rate_open:
        rate = units.amount(case.firing.rate[0], q.POWER)
        sentence += f" at up to {rate} to hold a setpoint" if case.has_setpoint else f" at {rate}"
    conditions = [
        words.format(amount)
        for name, (quantity, words) in _OF_FIRING.items()
        if (amount := _given(case, units, ("firing", name), quantity))
    ]
    return f"{sentence}, with {listed(conditions)}." if conditions else f"{sentence}."


def _load(case: Case, charge: Charge, units: Units) -> str:
    if case.goal is not None and case.goal.key[0] == "load":
        return ""
    name = case.surfaces.needed().names[charge.surface]
    subject = "The bed" if case.is_kiln else f"The load, {name},"
    sentence = f"{subject} enters at {units.amount(float(charge.temperature[0]), q.TEMPERATURE)}"
    if charge.moves:
        return f"{sentence} and {units.amount(float(charge.throughput[0]), q.THROUGHPUT)}."
    goals = [
        f"{reading} {units.amount(float(values[0]), _GOALS.get(reading, q.TEMPERATURE))}"
        for reading, values in charge.goals.items()
    ]
    return f"{sentence}, and is ready at {listed(goals)}." if goals else f"{sentence}."
