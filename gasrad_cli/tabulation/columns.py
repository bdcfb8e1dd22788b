"""The columns that any result may have: its inputs, its comparison with `band`, and its marks."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gasrad_cli.arrays import Array, percent_difference
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.reading.fields import Key, dotted
from gasrad_cli.cases.sections.choices import MODEL_OPTIONS
from gasrad_cli.gas.model import GasModel
from gasrad_cli.gas.state import GasState
from gasrad_cli.reports.report import FIRST_ROW, LAST_ROW, RANGE, TEXT, Column, declare
from gasrad_cli.tabulation.records import EMPTY, Field, Record, column, declared, mark
from gasrad_cli.units import quantities as q
from gasrad_cli.units.labels import Units

_WET = "Wet mole fraction"


class Labels(Record):
    """The first columns of every result."""

    case: Field[str] = column("case", TEXT, "case", "The case's name")
    model: Field[str] = column(
        "model", TEXT, "model", "The gas model; `given` for a grey gas that the case states"
    )
    overlap: Field[str] = column(
        "overlap", TEXT, "overlap", "A total correlation's overlap correction"
    )


class Inputs(Record):
    """What a row is calculated for. A field that is None leaves the case's own value in place."""

    gas_temperature: Field[Array | None] = column(
        "gas_temperature_K",
        q.TEMPERATURE,
        "gas",
        "The gas's temperature, given or solved",
        default=None,
    )
    pressure: Field[Array | None] = column(
        "pressure_Pa", q.PRESSURE, "pressure", "Absolute", default=None
    )
    co2: Field[Array | None] = column("x_CO2", q.PERCENTAGE, "CO2", _WET, default=None)
    h2o: Field[Array | None] = column("x_H2O", q.PERCENTAGE, "H2O", _WET, default=None)
    co: Field[Array | None] = column("x_CO", q.PERCENTAGE, "CO", _WET, default=None)
    ch4: Field[Array | None] = column("x_CH4", q.PERCENTAGE, "CH4", _WET, default=None)
    soot: Field[Array | None] = column(
        "soot_fv", q.VOLUME_FRACTION, "soot", "Volume fraction", default=None
    )
    beam_length: Field[Array | None] = column(
        "beam_length_m", q.LENGTH, "beam length", "As stated, or the geometry's", default=None
    )
    surface: Field[Array | str | None] = column(
        "surface", TEXT, "surface", "The surface's name", default=None
    )
    wall_temperature: Field[Array | None] = column(
        "wall_temperature_K",
        q.TEMPERATURE,
        "wall",
        "Its temperature, given or solved",
        default=None,
    )
    particles: Field[Array | None] = column(
        "particle_absorption_per_m",
        q.ABSORPTION_COEFFICIENT,
        "particles",
        "The particles' absorption coefficient",
        default=None,
    )


class Method(Record):
    """The method, among a row's inputs."""

    method: Field[str] = column("method", TEXT, "method", "The balance method that was used")


class CoefficientSet(Record):
    """Which of a model's published sets served each state."""

    name: Field[Array | None] = column(
        "coefficient_set", TEXT, "coefficient set", "The set that a published WSGG used"
    )

    @staticmethod
    def of(model: GasModel, gas: GasState) -> CoefficientSet:
        return CoefficientSet(name=model.coefficient_set(gas))


class BandDifference(Record):
    """A model beside the reference model."""

    percent: Field[Array] = column(
        "band_difference_percent",
        q.DIFFERENCE_PERCENT,
        "vs band",
        "With several models: the main result against `band`'s",
    )

    @staticmethod
    def between(result: Array, reference: Array) -> BandDifference:
        return BandDifference(percent=percent_difference(result, reference))


class RowMarks(Record):
    """The rows that are not dropped, and each state's first and last of them."""

    kept: Field[Array | None] = mark("kept", default=None)
    first: Field[Array | None] = mark(FIRST_ROW, default=None)
    last: Field[Array | None] = mark(LAST_ROW, default=None)


WARNINGS = Column(
    "warnings", TEXT, "warnings", "This row's warnings, between bars; always the last column"
)
IN_RANGE = Column(RANGE, TEXT, "range", "Whether the state lies in the model's range")
_OPTIONS = [
    Column(name, TEXT, name.replace("_", " "), "A model's option") for name in MODEL_OPTIONS
]
COMMON = (
    declared(Labels, Inputs)
    | declare(*_OPTIONS)
    | declared(Method, CoefficientSet, BandDifference)
    | declare(WARNINGS)
)

# What the gas is made of.
MAKE_UP = (Inputs.co2, Inputs.h2o, Inputs.co, Inputs.ch4, Inputs.soot, Inputs.particles)
_COLUMN_OF_KEY: dict[Key, Column] = {
    ("gas", "temperature"): Inputs.gas_temperature.column,
    ("gas", "pressure"): Inputs.pressure.column,
    ("gas", "composition", "CO2"): Inputs.co2.column,
    ("gas", "composition", "H2O"): Inputs.h2o.column,
    ("gas", "composition", "CO"): Inputs.co.column,
    ("gas", "composition", "CH4"): Inputs.ch4.column,
    ("gas", "soot"): Inputs.soot.column,
    ("beam_length",): Inputs.beam_length.column,
}


def gas_inputs(gas: GasState, beam_length: Array | None = None) -> Inputs:
    """The gas's state. A grey gas that is given with no composition leaves those columns empty."""
    has_composition = not gas.is_given or bool(gas.fractions)

    def fraction(species: str) -> Array:
        return gas.fraction(species) if has_composition else EMPTY

    return Inputs(
        gas_temperature=gas.temperature,
        pressure=gas.pressure,
        co2=fraction("CO2"),
        h2o=fraction("H2O"),
        co=fraction("CO"),
        ch4=fraction("CH4"),
        soot=gas.soot if has_composition else EMPTY,
        beam_length=beam_length,
        particles=None if gas.dust is None else gas.particle_coefficient,
    )


def surface_inputs(names: Sequence[str], temperature: Array) -> Inputs:
    """A row for each surface; `temperature` is [surface, state]."""
    return Inputs(surface=np.array(names, dtype=object)[:, None], wall_temperature=temperature)


def column_name(key: Key) -> str:
    """The name of the column that shows a varied key."""
    if key in _COLUMN_OF_KEY:
        return _COLUMN_OF_KEY[key].name
    return ".".join(key)


def column_of(case: Case, key: Key) -> Column:
    """The column that shows a varied key: a common one, or one under its dotted name."""
    if key in _COLUMN_OF_KEY:
        return _COLUMN_OF_KEY[key]
    label = ".".join(name for name in key if name not in ("surfaces", "composition"))
    return Column(".".join(key), case.quantities[key], label, "")


def axis_columns(case: Case) -> tuple[str, ...]:
    """For each axis of the sweep, the column of its first key."""
    return tuple(column_name(next(iter(axis))) for axis in case.sweep.axes)


def point_values(case: Case, point: int) -> str:
    """The end of a message that says which point it is about."""
    phrases = [
        f"{dotted(key)} = {Units().amount(values[point], case.quantities[key], 6)}"
        for key, values in case.varied.items()
    ]
    return f" (at {', '.join(phrases)})" if phrases else ""
