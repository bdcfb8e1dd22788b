"""`make validate`: writes the manual's tables of accuracy."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import boxes, reference, table_4
from benchmarks.heating import heating_rows
from benchmarks.pages import fill_page, markdown_table
from benchmarks.reference import model, rms, worst
from gasrad_cli import api
from gasrad_cli.arrays import Array
from gasrad_cli.constants import ATMOSPHERE
from gasrad_cli.fitting.wsgg import PAPER_GRID, fit_wsgg, relative_errors
from gasrad_cli.gas.models.wsgg_nie import FittedWsgg
from gasrad_cli.gas.registry import MODELS
from gasrad_cli.gas.state import GasState

_COMPARED = tuple(dict.fromkeys(("band", "band-1", "snb", "RADCAL", *MODELS)))
_FLUE_GASES = {
    "natural gas, air": (0.09, 0.18),
    "oil or coal, air": (0.13, 0.10),
    "hydrogen, air": (0.0, 0.32),
    "oxy-fuel, wet": (0.33, 0.64),
    "oxy-fuel, dry": (0.80, 0.10),
}


def cell(errors: Array) -> str:
    """rms / worst, in percent."""
    errors = errors[~np.isnan(errors)]
    return f"{100 * rms(errors):.1f} / {100 * worst(errors):.1f}" if errors.size else "–"


def line_by_line_table(columns: dict[str, Array], names: tuple[str, ...] = _COMPARED) -> str:
    def entry(name: str, rows: Array) -> str:
        ignores_co = name != "RADCAL" and "CO" not in model(name).info.species
        return (
            "–"
            if ignores_co and rows["x_CO"].all()
            else cell(reference.line_by_line_errors(name, rows))
        )

    columns = {title: rows for title, rows in columns.items() if len(rows)}
    header = ["Model", *(f"{title} ({len(rows)})" for title, rows in columns.items())]
    return markdown_table(
        header, ([name, *(entry(name, rows) for rows in columns.values())] for name in names)
    )


def line_by_line_tables() -> dict[str, str]:
    emission, absorption = (
        reference.line_by_line("emissivity"),
        reference.line_by_line("absorptivity"),
    )
    inside = {
        "ε": emission[emission["furnace_range"] == 1],
        "a": absorption[absorption["furnace_range"] == 1],
    }
    outside, absorbing = (
        emission[emission["furnace_range"] == 0],
        absorption[absorption["furnace_range"] == 0],
    )
    gases = ("H2O", "CO2", "CO")
    by_gas = {
        f"{symbol}, {gas}": rows[rows[f"x_{gas}"] > 0]
        for symbol, rows in inside.items()
        for gas in gases
    }
    tables = {"furnace-range": line_by_line_table(inside | by_gas)}
    beyond = {
        f"ε, {pascals / ATMOSPHERE:.0f} atm": outside[outside["pressure_Pa"] == pascals]
        for pascals in np.unique(outside["pressure_Pa"])
    } | {"a, 1 atm": absorbing}
    tables["outside"] = markdown_table(
        ["band", *gases],
        (
            [
                title,
                *(
                    cell(reference.line_by_line_errors("band", rows[rows[f"x_{gas}"] > 0]))
                    for gas in gases
                ),
            ]
            for title, rows in beyond.items()
        ),
    )
    tables["steam"] = line_by_line_table(
        {f"{own} atm": reference.dense_steam(own) for own in (8, 30)}, _COMPARED[:3]
    )
    carbon = emission[emission["x_CO2"] > 0]
    temperature, atmospheric = carbon["gas_temperature_K"], carbon["pressure_Pa"] == ATMOSPHERE
    path = carbon["x_CO2"] * carbon["pressure_Pa"] * carbon["beam_length_m"] / 1e5
    doubtful = {
        "above 2100 K": temperature > 2100,
        "8 and 30 atm, up to 800 K": (temperature <= 800) & ~atmospheric,
        "over 3 bar m, up to 2100 K": (path > 3.1) & (temperature <= 2100),
    }
    errors = {
        title: reference.line_by_line_errors("snb", carbon[chosen])
        for title, chosen in doubtful.items()
    }
    summary = (
        [title, len(found), f"{100 * found.mean():+.1f}", cell(found)]
        for title, found in errors.items()
    )
    return tables | {
        "doubtful": markdown_table(["CO2", "States", "Mean of snb", "rms / worst"], summary)
    }


def mixture_table() -> str:
    axes = np.meshgrid(np.arange(900.0, 2001, 100), np.geomspace(0.3, 10, 8), [0.5, 0.7, 0.9])
    temperature, length, cooler = (axis.ravel() for axis in axes)
    gases = [
        GasState.of(temperature, ATMOSPHERE, {"CO2": c, "H2O": w}) for c, w in _FLUE_GASES.values()
    ]

    def entry(name: str, gas: GasState) -> str:
        errors = reference.errors_against("band", name, gas, length, cooler * temperature)
        return ", ".join(f"{100 * rms(each):.1f}" for each in errors)

    rows = ([name, *(entry(name, gas) for gas in gases)] for name in MODELS if name != "band")
    return markdown_table(["Model", *_FLUE_GASES], rows)


def nie_table() -> str:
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
    rows = []
    for walls in (0.9, 0.63, 0.3):
        case = {
            "gas": {"temperature": 1273, "pressure": 1e5, "composition": {"CO2": 0.1, "H2O": 0.1}},
            "beam_length": 1.75,
            "surfaces": {
                "load": {"area": 4, "emissivity": 0.97, "below_gas": 250},
                "walls": {"area": 12, "emissivity": walls, "below_gas": 200},
            },
            "view_factors": {"load": {"load": 0}},
        }
        spectral, *others = api.run("balance", case, method="spectral,wandrasz,gray")[
            "heat_flux_W_m2"
        ].reshape(3, 2)
        rows.append(
            [walls, *(f"{100 * error:+.1f}" for flux in others for error in flux / spectral - 1)]
        )
    return markdown_table(
        ["Walls' ε", "wandrasz, load", "wandrasz, walls", "gray, load", "gray, walls"], rows
    )


def textbook_table() -> str:
    rows = []
    for example in reference.textbook()["gas"]:
        tolerance = f"{100 * example['tolerance']:g}" if "tolerance" in example else "none"
        for name, value in reference.textbook_gas_results(example).items():
            difference = 100 * (value / example["published"][name] - 1)
            rows.append([example["id"], name.replace("_", " "), f"{difference:+.1f}", tolerance])
    return markdown_table(["Example", "Result", "band against the book", "Tolerance"], rows)


def slab_table() -> str:
    def entry(name: str, method: str, case: str) -> str:
        percent = 100 * rms(reference.slab_errors(name, method, case))
        return f"{percent:.1f}" if percent < 1000 else f"{percent:.1e}"

    runs = [
        (name, "spectral")
        for name in MODELS
        if name in ("band", "band-1", "snb") or name.startswith("wsgg")
    ]
    runs += [("band", method) for method in ("local", "gray", "thin", "thick")]
    rows = ([*run, *(entry(*run, case) for case in reference.SLABS)] for run in runs)
    return markdown_table(["Model", "Method", *reference.SLABS], rows)


def zones_table() -> str:
    def row(title: str, errors: Callable[[str], Array]) -> list[str]:
        return [title, *(f"{100 * worst(errors(name)):.1f}" for name in _COMPARED[:3])]

    def grey(title: str, errors: Iterable[float]) -> list[str]:
        return [title, *[f"{100 * max(errors):.2f}"] * 3]

    long = [boxes.long_furnace_errors(name) for name in boxes.LONG_FURNACES]
    with tempfile.TemporaryDirectory() as folder:
        cube = boxes.grey_cube_errors(Path(folder))
        rows = [
            row(
                "Two boxes of uniform gas: each face, over the largest flux",
                lambda name: np.hstack(
                    [boxes.uniform_box_errors(own, name) for own in boxes.UNIFORM_BOXES]
                ),
            ),
            grey("The long grey furnace: the zones' temperatures", (worst(own) for own, _ in long)),
            grey("The same: the duty", (abs(own) for _, own in long)),
            grey("The grey cube: flux and source, over their peaks", map(worst, cube)),
            row("The flame box: flux", partial(boxes.flame_box_errors, Path(folder))),
            *(
                row(
                    f"The steam box, walls at {wall} K: flux", partial(boxes.steam_box_errors, wall)
                )
                for wall in (0, 500, 1500)
            ),
            row(
                "B3, from CO2 to steam: flux, over its peak", partial(boxes.b3_errors, Path(folder))
            ),
        ]
    return markdown_table(["Case", *_COMPARED[:3]], rows)


def paper_table() -> str:
    computed, rows = table_4.computed(), []
    for row, (carbon, steam, *printed) in enumerate(table_4.PRINTED):
        cells = [
            f"{value:.2f} / {own:.2f}" for value, own in zip(printed, computed[row], strict=True)
        ]
        marked = (
            f"**{text}**" if (row, column) in table_4.MISPRINTS else text
            for column, text in enumerate(cells)
        )
        rows.append([f"{carbon:.2f}", f"{steam:.2f}", *marked])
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
    makers = {
        "mixtures": mixture_table,
        "methods": method_table,
        "textbook": textbook_table,
        "slabs": slab_table,
        "zones": zones_table,
        "heating": lambda: markdown_table(["Case", "Worst error, K", "Target"], heating_rows()),
    }
    fill_page("accuracy.md", line_by_line_tables() | {key: make() for key, make in makers.items()})


if __name__ == "__main__":
    main()
