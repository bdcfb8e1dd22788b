"""`make validate`: writes the manual's tables of accuracy, and then its page of validation."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import boxes, calibration, heaters, reference, table_4, validation
from benchmarks.bodies import body_rows
from benchmarks.heating import heating_rows
from benchmarks.pages import fill_page, markdown_table
from benchmarks.reference import model, rms, worst
from gasrad_cli import api
from gasrad_cli.arrays import Array
from gasrad_cli.constants import ATMOSPHERE, BAR
from gasrad_cli.fitting.wsgg import PAPER_GRID, fit_wsgg, relative_errors
from gasrad_cli.gas.models.wsgg_nie import FittedWsgg
from gasrad_cli.gas.registry import MODELS
from gasrad_cli.gas.state import GasState

_BAND_MODELS = ("band", "snb")
# It follows `snb` so closely that one table is enough to show it.
_OLD_BAND = "band-1"
# Single gases lie outside their ranges.
_FOR_FLUE_GAS_ONLY = ("normative", "wsgg-nie", "wsgg-dorigon")
_COMPARED = tuple(
    name
    for name in dict.fromkeys((*_BAND_MODELS, _OLD_BAND, "RADCAL", *MODELS))
    if name not in _FOR_FLUE_GAS_ONLY
)
_GASES = ("H2O", "CO2", "CO")
# Mole fractions of CO2 and H2O
_FLUE_GASES = {
    "natural gas, air": (0.09, 0.18),
    "oil or coal, air": (0.13, 0.10),
    "hydrogen, air": (0.0, 0.32),
    "oxy-fuel, wet": (0.33, 0.64),
    "oxy-fuel, dry": (0.80, 0.10),
}


def cell(errors: Array) -> str:
    """rms/worst, in percent."""
    errors = errors[~np.isnan(errors)]
    return f"{100 * rms(errors):.1f}/{100 * worst(errors):.1f}" if errors.size else "–"


def line_by_line_table(columns: dict[str, Array], names: Sequence[str] = _COMPARED) -> str:
    """Each model's errors on each titled set of line-by-line rows."""

    def entry(name: str, states: Array) -> str:
        ignores_co = name != "RADCAL" and "CO" not in model(name).info.species
        if ignores_co and states["x_CO"].all():
            return "–"
        return cell(reference.line_by_line_errors(name, states))

    columns = {title: states for title, states in columns.items() if len(states)}
    header = ["Model", *(f"{title} ({len(states)})" for title, states in columns.items())]
    rows = ([name, *(entry(name, states) for states in columns.values())] for name in names)
    return markdown_table(header, rows)


def _states_with(gas: str, states: Array) -> Array:
    return np.asarray(states[states[f"x_{gas}"] > 0])


def _line_by_line(quantity: str, in_furnace_range: bool) -> Array:
    states = reference.line_by_line(quantity)
    return np.asarray(states[states["furnace_range"] == in_furnace_range])


def furnace_range_table() -> str:
    """The models against line-by-line results in the range of furnaces."""
    all_gases = {
        "ε": _line_by_line("emissivity", in_furnace_range=True),
        "a": _line_by_line("absorptivity", in_furnace_range=True),
    }
    by_gas = {f"ε, {gas}": _states_with(gas, all_gases["ε"]) for gas in _GASES}
    return line_by_line_table(all_gases | by_gas)


def outside_table() -> str:
    """`band` against line-by-line results beyond that range."""
    emission = _line_by_line("emissivity", in_furnace_range=False)
    groups = {
        f"ε, {pressure / ATMOSPHERE:.0f} atm": emission[emission["pressure_Pa"] == pressure]
        for pressure in np.unique(emission["pressure_Pa"])
    }
    groups["a, 1 atm"] = _line_by_line("absorptivity", in_furnace_range=False)
    rows = []
    for title, states in groups.items():
        errors = [
            reference.line_by_line_errors("band", _states_with(gas, states)) for gas in _GASES
        ]
        rows.append([title, *map(cell, errors)])
    return markdown_table(["band", *_GASES], rows)


def steam_table() -> str:
    """The band models against line-by-line results for dense steam."""
    columns = {f"{atmospheres} atm": reference.dense_steam(atmospheres) for atmospheres in (8, 30)}
    return line_by_line_table(columns, _BAND_MODELS)


def doubtful_table() -> str:
    """The states of CO2 in which the narrow-band and line-by-line results disagree."""
    states = _states_with("CO2", reference.line_by_line("emissivity"))
    temperature = states["gas_temperature_K"]
    pressure = states["pressure_Pa"]
    bar_metres = states["x_CO2"] * pressure * states["beam_length_m"] / BAR
    groups = {
        "above 2100 K": temperature > 2100,
        "8 and 30 atm, up to 800 K": (temperature <= 800) & (pressure != ATMOSPHERE),
        "over 3 bar m, up to 2100 K": (bar_metres > 3.1) & (temperature <= 2100),
    }
    rows = []
    for title, in_group in groups.items():
        errors = reference.line_by_line_errors("snb", states[in_group])
        rows.append([title, len(errors), f"{100 * errors.mean():+.1f}", cell(errors)])
    return markdown_table(["CO2", "States", "Mean", "rms/worst"], rows)


def mixture_table() -> str:
    """Every other model against `band`, in common flue gases."""
    axes = np.meshgrid(np.arange(900.0, 2001, 100), np.geomspace(0.3, 10, 8), [0.5, 0.7, 0.9])
    temperature, length, source_ratio = (axis.ravel() for axis in axes)
    source = source_ratio * temperature
    gases = [
        GasState.of(temperature, ATMOSPHERE, {"CO2": co2, "H2O": h2o})
        for co2, h2o in _FLUE_GASES.values()
    ]

    def entry(name: str, gas: GasState) -> str:
        both = reference.errors_against("band", name, gas, length, source)
        return ", ".join(f"{100 * rms(errors):.1f}" for errors in both)

    names = [name for name in MODELS if name not in ("band", _OLD_BAND)]
    rows = ([name, *(entry(name, gas) for gas in gases)] for name in names)
    return markdown_table(["Model", *_FLUE_GASES], rows)


def nie_table() -> str:
    """The fitted grey gases against the narrow-band model, on three grids."""
    narrow = model("snb")
    fits = {
        "wsgg-nie": model("wsgg-nie"),
        "constant k": FittedWsgg("", fit_wsgg(narrow, constant_k=True)),
    }
    dense = PAPER_GRID._replace(
        temperatures=np.arange(400.0, 2601, 50),
        shares=np.linspace(1 / 9, 0.8, 15),
        lengths=np.geomspace(0.01, 60, 41),
    )
    grids = (PAPER_GRID, PAPER_GRID.between(), dense)
    rows = (
        [name, *(cell(relative_errors(fit, narrow, grid)) for grid in grids)]
        for name, fit in fits.items()
    )
    return markdown_table(
        ["Fit", "The paper's 1,840 states", "1,386 halfway between", "27,675 over the whole range"],
        rows,
    )


def method_table() -> str:
    """The simpler methods of `balance` against `spectral`, as the walls grow more reflective."""
    rows = []
    for wall_emissivity in (0.9, 0.63, 0.3):
        case = {
            "gas": {"temperature": 1273, "pressure": 1e5, "composition": {"CO2": 0.1, "H2O": 0.1}},
            "beam_length": 1.75,
            "surfaces": {
                "load": {"area": 4, "emissivity": 0.97, "below_gas": 250},
                "walls": {"area": 12, "emissivity": wall_emissivity, "below_gas": 200},
            },
            "view_factors": {"load": {"load": 0}},
        }
        table = api.run("balance", case, method="spectral,wandrasz,gray")
        # [method, surface]
        flux = table["heat_flux_W_m2"].reshape(3, 2)
        errors = flux[1:] / flux[0] - 1
        rows.append([wall_emissivity, *(f"{100 * error:+.1f}" for error in errors.ravel())])
    return markdown_table(
        ["Walls' ε", "wandrasz, load", "wandrasz, walls", "gray, load", "gray, walls"], rows
    )


def textbook_table() -> str:
    """`band` against the textbooks' worked examples."""
    rows = []
    for example in reference.textbook()["gas"]:
        tolerance = f"{100 * example['tolerance']:g}" if "tolerance" in example else "none"
        for name, value in reference.textbook_gas_results(example).items():
            difference = 100 * (value / example["published"][name] - 1)
            title = example["id"].capitalize()
            rows.append([title, name.replace("_", " "), f"{difference:+.1f}", tolerance])
    return markdown_table(["Example", "Result", "Difference", "Tolerance"], rows)


def slab_table() -> str:
    """Models and methods against the published slabs."""

    def entry(name: str, method: str, case: str) -> str:
        percent = 100 * rms(reference.slab_errors(name, method, case))
        return f"{percent:.1f}" if percent < 1000 else ">1000"

    spectral_models = [name for name in MODELS if name in _BAND_MODELS or name.startswith("wsgg")]
    runs = [(name, "spectral") for name in spectral_models]
    runs += [("band", method) for method in ("local", "gray", "thin", "thick")]
    rows = ([*run, *(entry(*run, case) for case in reference.SLABS)] for run in runs)
    return markdown_table(["Model", "Method", *reference.SLABS], rows)


def zones_table() -> str:
    """`zones` against its three-dimensional checks: the worst errors, in percent."""

    def row(title: str, errors_of: Callable[[str], Array]) -> list[str]:
        return [title, *(f"{100 * worst(errors_of(name)):.1f}" for name in _BAND_MODELS)]

    def grey_row(title: str, errors: Iterable[Array | float]) -> list[str]:
        """A grey gas gives every model the same error."""
        percent = f"{100 * worst(np.hstack(list(errors))):.2f}"
        return [title, *[percent] * len(_BAND_MODELS)]

    def uniform_boxes(model_name: str) -> Array:
        return np.hstack([boxes.uniform_box_errors(box, model_name) for box in boxes.UNIFORM_BOXES])

    temperatures, duties = zip(*map(boxes.long_furnace_errors, boxes.LONG_FURNACES), strict=True)
    rows = [
        row("Two boxes of uniform gas: flux†", uniform_boxes),
        grey_row("Long grey furnace: gas temperatures", temperatures),
        grey_row("Its duty", duties),
    ]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        cube = boxes.grey_cube_errors(folder)
        rows.append(grey_row("Grey cube: flux† and source†", cube))
        rows.append(row("Flame box: flux", partial(boxes.flame_box_errors, folder)))
        for wall in (0, 500, 1500):
            title = f"Steam box, walls at {wall} K: flux"
            rows.append(row(title, partial(boxes.steam_box_errors, wall)))
        title = "Slab B3 as a field: flux†"
        rows.append(row(title, partial(boxes.b3_errors, folder)))
    return markdown_table(["Case", *_BAND_MODELS], rows)


def heating_table() -> str:
    """`heating` against published and independent results."""
    return markdown_table(["Case", "Worst error, K", "Aim"], heating_rows())


def paper_table() -> str:
    """Wandrasz and Łuckoś's table 4, as printed / as computed, with its misprints in bold."""
    computed = table_4.computed()
    rows = []
    for row, (co2, h2o, *printed) in enumerate(table_4.PRINTED):
        cells = [f"{co2:.2f}", f"{h2o:.2f}"]
        for column, value in enumerate(printed):
            pair = f"{value:.2f} / {computed[row, column]:.2f}"
            cells.append(f"**{pair}**" if (row, column) in table_4.MISPRINTS else pair)
        rows.append(cells)
    variants = (f"{variant}, {surface}" for variant in "234" for surface in ("load", "walls"))
    return markdown_table(["CO2", "H2O", *variants], rows)


def main() -> None:
    fill_page("wandrasz-luckos.md", {"table-4": paper_table()})
    if not reference.BAND_DATA.is_dir():
        raise SystemExit(
            f"{reference.SHARED} has no narrow-band tables and references; run make validate "
            "SHARED=DIR"
        )
    fill_page("papers.md", {"nie": nie_table()})
    tables = {
        "furnace-range": furnace_range_table(),
        "outside": outside_table(),
        "steam": steam_table(),
        "doubtful": doubtful_table(),
        "mixtures": mixture_table(),
        "methods": method_table(),
        "textbook": textbook_table(),
        "slabs": slab_table(),
        "zones": zones_table(),
        "bodies": markdown_table(["Case", "Heat", "Worst face"], body_rows()),
        "heating": heating_table(),
        "coverage": calibration.coverage_table(),
        "heaters": heaters.comparison_table(
            [*heaters.incropera_bank(), heaters.kern_vessel(5), heaters.kern_vessel(20)]
        ),
    }
    fill_page("accuracy.md", tables)
    validation.main()


if __name__ == "__main__":
    main()
