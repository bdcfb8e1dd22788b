"""Runs a calculation for each variant, and lays the results out as rows: by state, then variant, then surface."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from gasrad_cli.analyses.catalogue import NEEDS
from gasrad_cli.analyses.variants import Variant
from gasrad_cli.analyses.warnings import Warnings
from gasrad_cli.arrays import Array, take
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.fields import Key
from gasrad_cli.cases.kinds import Number
from gasrad_cli.cases.schema import MODEL_OPTIONS, kind_at
from gasrad_cli.errors import CalculationError, GasradError, NotApplicableError
from gasrad_cli.gas.ranges import Excursion
from gasrad_cli.gas.state import MODELLED_SPECIES, GasState
from gasrad_cli.reports.labels import Label
from gasrad_cli.reports.report import FIRST_ROW, NOT_RUN, RANGE, Report, Table, View, joined

MOST_ROWS = 5_000_000
# An extra column: 0 in rows that are dropped.
KEPT = "kept"
MODEL_SETTINGS = tuple(MODEL_OPTIONS)
_COLUMN_OF_KEY: dict[Key, str] = {
    ("gas", "temperature"): "gas_temperature_K",
    ("gas", "pressure"): "pressure_Pa",
    ("gas", "soot"): "soot_fv",
    ("beam_length",): "beam_length_m",
    **{("gas", "composition", species): f"x_{species}" for species in MODELLED_SPECIES},
}


class Block(NamedTuple):
    """One variant's columns. Each is a single value, [state], or [row of the state, state].

    `inputs` add to the case's own, or replace them. `extras` are for the terminal and plots alone.
    """

    inputs: Mapping[str, Any]
    results: Mapping[str, Any]
    excursions: Sequence[Excursion] = ()
    extras: Mapping[str, Any] | None = None


def state_columns(gas: GasState, length: Array) -> dict[str, Any]:
    composition = {f"x_{species}": gas.fraction(species) for species in ("CO2", "H2O", "CO", "CH4")} | {
        "soot_fv": gas.soot
    }
    known = (gas.given_emissivity is None and gas.given_coefficient is None) or bool(gas.fractions)
    return {
        "gas_temperature_K": gas.temperature,
        "pressure_Pa": gas.pressure,
        **(composition if known else dict.fromkeys(composition, np.nan)),
        "beam_length_m": length,
    }


def surface_columns(names: Sequence[str], temperature: Array) -> dict[str, Array]:
    return {"surface": np.array(names, dtype=object)[:, None], "wall_temperature_K": temperature}


def column_of(key: Key) -> str:
    return _COLUMN_OF_KEY.get(key) or ".".join(key)


def case_columns(case: Case) -> dict[str, Any]:
    """The contract's input columns, in its order, and any other swept key."""
    swept = {
        column_of(key): case.fields.number(*key) for axis in case.axes for key in axis if key not in _COLUMN_OF_KEY
    }
    state = state_columns(case.gas, case.length)
    return {
        "case": case.name,
        "model": "",
        "overlap": "",
        **state,
        "surface": "",
        "wall_temperature_K": np.nan,
        **swept,
    }


def temperature_groups(case: Case) -> Array:
    """The points of the sweep as [group, temperature]: a group differs only along the gas temperature's axis."""
    points = np.arange(case.points).reshape(case.fields.sweep_shape)
    for number, axis in enumerate(case.axes):
        if ("gas", "temperature") in axis:
            return np.moveaxis(points, number, -1).reshape(-1, points.shape[number])
    return points.reshape(-1, 1)


def tabulate(
    case: Case,
    command: str,
    variants: Sequence[Variant],
    calculate: Callable[[Variant], Block],
    views: Sequence[View],
    notes: Sequence[str] = (),
    notices: Sequence[str] = (),
    rows_per_state: int = 1,
) -> Report:
    """Under `all`, a variant that cannot take the case gets a row with the reason, and the rest go on."""
    if case.points * rows_per_state * len(variants) > MOST_ROWS:
        raise case.refusal(("sweep",), f"gives more than {MOST_ROWS} rows, which is the limit; split it")
    base, warnings = case_columns(case), Warnings()
    inputs, extras = dict.fromkeys(base), {FIRST_ROW: None}
    blocks: list[Table] = []
    failures: list[GasradError] = []
    doubts = case.doubts(*NEEDS[command])
    for variant in variants:
        labels = base | variant.labels | ({"method": variant.method} if variant.method else {})
        try:
            block, reason = calculate(variant), ""
        except (NotApplicableError, CalculationError) as error:
            if not (case.choices.tolerant if isinstance(error, NotApplicableError) else case.choices.every_model):
                raise _located(case, error) from None
            failures.append(error)
            block, reason = Block({}, {}), f"not calculated: {error}"
        inputs |= dict.fromkeys([*labels, *block.inputs])
        extras |= dict.fromkeys(block.extras or {})
        columns = {**labels, **block.inputs, **block.results, **(block.extras or {})}
        shape = (
            max((len(value) for value in columns.values() if getattr(value, "ndim", 0) == 2), default=1),
            case.points,
        )
        columns.setdefault(FIRST_ROW, (np.arange(shape[0]) == 0)[:, None])
        columns["warnings"] = reason or warnings.column([*doubts, *block.excursions], shape)
        if len(variants) > 1:
            columns[RANGE] = NOT_RUN if reason else np.where(columns["warnings"] == "", "", "outside").astype(object)
            extras[RANGE] = None
        blocks.append({name: spread(value, shape) for name, value in columns.items()})
    if len(failures) == len(variants):
        raise _located(case, failures[0])
    table = {name: column.T.ravel() for name, column in joined(blocks).items()}
    if KEPT in table:
        table = take(table, table[KEPT] != 0)
    order = [*inputs, *(name for name in table if name not in inputs and name not in extras and name != "warnings")]
    return Report(
        case.name,
        command,
        {name: table[name] for name in (*order, "warnings")},
        {name: table[name] for name in extras},
        tuple(inputs),
        tuple(column_of(axis[0]) for axis in case.axes),
        tuple(views),
        tuple(notes),
        (
            *notices,
            *case.choices.notes,
            *warnings.remarks(),
            *dict.fromkeys(f"Not calculated: {error}." for error in failures),
        ),
        warnings.lines(),
        {"beam_length_m": case.length_rule},
        {column_of(key): _swept_label(key) for axis in case.axes for key in axis if key not in _COLUMN_OF_KEY},
    )


def _swept_label(key: Key) -> Label:
    kind, text = kind_at(key), ".".join(name for name in key if name not in ("surfaces", "composition"))
    assert isinstance(kind, Number)
    if kind.dimension == "fraction" and key[0] in ("fuel", "firing", "chamber") and key[-1] != "K_T":
        return Label(text, "% O2" if key[-1] == "oxidizer" else "%", 100)
    return Label(text, "kW", 1e-3) if kind.dimension == "power" else Label(text, kind.si_unit.replace("2", "²"))


def spread(value: Any, shape: tuple[int, ...]) -> Array:
    column = np.empty(
        shape, dtype=object if isinstance(value, str) or getattr(value, "dtype", None) == np.object_ else float
    )
    column[...] = value
    return column


def _located(case: Case, error: GasradError) -> GasradError:
    return type(error)(f"{case.source}: {error}") if case.source else error
