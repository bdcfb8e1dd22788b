"""gasrad for notebooks and scripts. Numbers are SI; arrays broadcast.

>>> round(float(emissivity(1273, 1.75, co2=0.1, h2o=0.1, pressure=1e5, model="leckner")), 4)
0.2599
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import yaml
from numpy.typing import ArrayLike, NDArray

from gasrad_cli import runs
from gasrad_cli.calculations import (
    ANY_CALCULATION,
    CALCULATIONS,
    CALIBRATE,
    DEFAULT_MODEL,
    RUN,
    SENSITIVITY,
    Calculation,
)
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.reader import SAMPLE, case_from_document, origin_of, read_case, read_origin
from gasrad_cli.cases.reading import numbers
from gasrad_cli.cases.reading.flags import FLAG_KEYS
from gasrad_cli.cases.sections.choices import MODEL_OPTIONS
from gasrad_cli.cases.sections.gas import composition_fault
from gasrad_cli.constants import ATMOSPHERE
from gasrad_cli.errors import CalculationError, GasradError, InputError, did_you_mean
from gasrad_cli.formats.table_file import TableFile
from gasrad_cli.formats.yaml_document import Node, parse_document
from gasrad_cli.gas.model import GasModel
from gasrad_cli.gas.registry import MODELS
from gasrad_cli.gas.state import GasState
from gasrad_cli.reports.files.atomic import write_file
from gasrad_cli.reports.report import joined
from gasrad_cli.runs.tables.sweeps import reports_of
from gasrad_cli.tabulation.variants import Context, chosen_models
from gasrad_cli.tabulation.warnings import Warnings
from gasrad_cli.units.number import Number

__all__ = [
    "CalculationError",
    "GasradError",
    "InputError",
    "RangeWarning",
    "absorptivity",
    "calibrate",
    "emissivity",
    "models",
    "run",
]

_DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)


class RangeWarning(UserWarning):
    """A state lies outside the model's range, or holds a radiating species that it ignores."""


def models() -> list[str]:
    """The names that `model` takes, besides the path of a coefficient file."""
    return list(MODELS)


def emissivity(
    temperature: ArrayLike,
    length: ArrayLike,
    *,
    co2: ArrayLike = 0.0,
    h2o: ArrayLike = 0.0,
    co: ArrayLike = 0.0,
    ch4: ArrayLike = 0.0,
    soot: ArrayLike = 0.0,
    pressure: ArrayLike = ATMOSPHERE,
    model: str = DEFAULT_MODEL,
    band_data: str | os.PathLike[str] | None = None,
    **options: str,
) -> NDArray[np.float64]:
    """The emissivity of a gas at `temperature` (K) over `length` (m), from wet mole fractions.

    `options` are the model's own, such as `overlap="none"`.
    """
    gas = _gas(temperature, pressure, soot, CO2=co2, H2O=h2o, CO=co, CH4=ch4)
    return _evaluate(gas, length, None, {"model": model, **options}, band_data)


def absorptivity(
    temperature: ArrayLike,
    length: ArrayLike,
    wall_temperature: ArrayLike,
    *,
    co2: ArrayLike = 0.0,
    h2o: ArrayLike = 0.0,
    co: ArrayLike = 0.0,
    ch4: ArrayLike = 0.0,
    soot: ArrayLike = 0.0,
    pressure: ArrayLike = ATMOSPHERE,
    model: str = DEFAULT_MODEL,
    band_data: str | os.PathLike[str] | None = None,
    **options: str,
) -> NDArray[np.float64]:
    """The same gas's absorptivity for a black or grey wall at `wall_temperature` (K)."""
    gas = _gas(temperature, pressure, soot, CO2=co2, H2O=h2o, CO=co, CH4=ch4)
    wall = _checked("wall_temperature", wall_temperature, numbers.WALL_TEMPERATURE)
    return _evaluate(gas, length, wall, {"model": model, **options}, band_data)


def run(
    command: str,
    case: str | os.PathLike[str] | Mapping[str, Any],
    *,
    band_data: str | os.PathLike[str] | None = None,
    rows: str = "",
    result: str = "",
    surface: str = "",
    **flags: str | float,
) -> dict[str, NDArray[Any]]:
    """A command's CSV columns as arrays, for a case file or a dict of the same keys.

    An empty cell is NaN or "". `flags` are the command's, such as `model="leckner"`.
    `pandas.DataFrame` takes the result as it is.
    """
    if command == CALIBRATE:
        options: dict[str, Any] = {"result": result, "surface": surface}
        options = {name: value for name, value in options.items() if value} | flags
        if "states" not in options:
            raise InputError("states is missing; give the log or the surveys to fit the case to")
        return calibrate(case, band_data=band_data, rows=rows, **options)
    if command not in CALCULATIONS:
        cure = did_you_mean(command, [*CALCULATIONS, CALIBRATE])
        raise InputError(f"the command is {command}, which is unknown; {cure}")
    checked_case = _read(case, _flags(flags), CALCULATIONS[command])
    if rows and command not in ("zones", RUN):
        raise InputError(f"rows is an option of zones, and not of {command}; leave it out")
    if (result or surface) and command != SENSITIVITY:
        raise InputError(f"result and surface are options of {SENSITIVITY}; leave them out")
    context = _context(band_data)._replace(rows=rows, result=result, surface=surface)
    range_warnings = Warnings()
    tables = []
    for report in reports_of(command, checked_case, context):
        range_warnings.join(report.spans)
        tables.append(report.table)
    _warn(range_warnings.lines(), calls_deep=1)
    return joined(tables)


def calibrate(
    case: str | os.PathLike[str] | Mapping[str, Any],
    states: str | os.PathLike[str],
    *,
    rows: str = "",
    out: str | os.PathLike[str] | None = None,
    column: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    keep_going: bool = False,
    band_data: str | os.PathLike[str] | None = None,
    **flags: str | float,
) -> dict[str, NDArray[Any]]:
    """The columns of `gasrad calibrate`, for a case and the file of its log.

    `column` maps a tag to its title, and `out` names the tuned case, which needs a case file. The
    fit's warnings are each a `RangeWarning`.
    """
    typed_flags = _flags(flags)
    if not isinstance(case, Mapping):
        origin = read_origin(Path(case), typed_flags, ANY_CALCULATION, None)
    elif out is None:
        origin = origin_of(_document(case), "case", typed_flags, ANY_CALCULATION, None)
    else:
        raise InputError("out copies a case's text; give the case as a file, or leave it out")
    file = TableFile(
        Path(states),
        sheet=sheet,
        tags=column or {},
        keep_going=keep_going,
        decimal_mark=runs.tables.logs.decimal_mark(decimal),
    )
    context = _context(band_data)._replace(rows=rows)
    out_name = None if out is None else os.fspath(out)
    job = runs.studies.calibration.run.Job(origin, typed_flags, file, context, out_name)
    report, tuned_case = job.run()
    _warn(report.warnings, calls_deep=1)
    if out_name is not None:
        write_file(out_name, [tuned_case])
    return report.table


def _read(
    case: str | os.PathLike[str] | Mapping[str, Any],
    flags: Mapping[str, str],
    calculation: Calculation,
) -> Case:
    if isinstance(case, Mapping):
        return case_from_document(_document(case), "case", flags, calculation, SAMPLE)
    return read_case(Path(case), flags, calculation, most_points=SAMPLE)


def _document(case: Mapping[str, Any]) -> Node:
    try:
        text = yaml.dump(_plain(case), Dumper=_DUMPER, sort_keys=False)
    except UnicodeEncodeError as error:
        raise InputError(f"case: {error.object!r} is not valid text; retype it") from None
    return parse_document(text, "case")


def _plain(value: Any) -> Any:
    """Python's own types in place of numpy's, and lists in place of tuples."""
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, (list, tuple, range)):
        return [_plain(item) for item in value]
    return value if value is None or isinstance(value, (bool, int, float)) else str(value)


def _flags(options: Mapping[str, object]) -> dict[str, str]:
    known = {flag.removeprefix("--").replace("-", "_"): flag for flag in FLAG_KEYS}
    for name in options:
        if name not in known:
            raise InputError(f"{name} is not a known option; {did_you_mean(name, known)}")
    return {known[name]: str(value) for name, value in options.items()}


def _context(band_data: str | os.PathLike[str] | None) -> Context:
    folder = band_data or os.environ.get("GASRAD_BAND_DATA")
    return Context(Path(folder) if folder else None)


def _checked(name: str, values: ArrayLike, kind: Number) -> NDArray[np.float64]:
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a number in SI, or an array of them") from None
    is_valid = kind.within(array)
    if not is_valid.all():
        raise InputError(f"{name} is {array[~is_valid][0]:g}; it must be {kind.rule}")
    if kind.bare and (doubtful := array[kind.bare.holds(array)]).size:
        likely = kind.bare.likely(doubtful[0]).removesuffix(" Give the unit")
        raise InputError(f"{name} is {doubtful[0]:g}; {likely}")
    return array


def _gas(
    temperature: ArrayLike, pressure: ArrayLike, soot: ArrayLike, **fractions: ArrayLike
) -> GasState:
    gas = GasState.of(
        _checked("temperature", temperature, numbers.GAS_TEMPERATURE),
        _checked("pressure", pressure, numbers.PRESSURE),
        {
            species: _checked(species.lower(), fraction, numbers.MOLE_FRACTION)
            for species, fraction in fractions.items()
        },
        _checked("soot", soot, numbers.SOOT),
    )
    sums, cure = composition_fault(gas.fractions)
    if not np.isnan(sums).all():
        raise InputError(f"the composition sums to {np.nanmax(sums):.6g}; {cure}")
    return gas


def _evaluate(
    gas: GasState,
    length: ArrayLike,
    wall: NDArray[np.float64] | None,
    options: Mapping[str, str],
    band_data: str | os.PathLike[str] | None,
) -> NDArray[np.float64]:
    """The gas's emissivity, or its absorptivity where there is a wall."""
    model = _one_model(options, band_data)
    beam_length = _checked("length", length, numbers.BEAM_LENGTH)
    if wall is None:
        result = model.emissivity(gas, beam_length)
    else:
        result = model.absorptivity(gas, beam_length, wall)
    lengths = np.broadcast_to(beam_length, result.shape).ravel()
    walls = np.broadcast_to(np.nan if wall is None else wall, result.shape).ravel()
    range_warnings = Warnings()
    range_warnings.count(model.excursions(gas.flattened(result.shape), lengths, walls))
    _warn(range_warnings.lines(), calls_deep=2)
    return result


def _one_model(options: Mapping[str, str], band_data: str | os.PathLike[str] | None) -> GasModel:
    known = ["overlap", *MODEL_OPTIONS]
    for name in options:
        if name != "model" and name not in known:
            raise InputError(f"{name} is not an option of a model; {did_you_mean(name, known)}")
    variants = chosen_models(read_case(None, _flags(options)).choices, _context(band_data))
    if len(variants) > 1:
        raise InputError("name one model and one overlap; `run` compares several")
    return variants[0].model


def _warn(lines: Iterable[str], calls_deep: int) -> None:
    """Warn at the user's line, from which the caller is this many calls deep."""
    for line in lines:
        warnings.warn(line, RangeWarning, stacklevel=calls_deep + 2)
