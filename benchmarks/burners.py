"""Jet-fired furnaces against CFD, and a steam reformer against its surveys."""

from __future__ import annotations

import csv
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from benchmarks.reference import SHARED
from gasrad_cli import api
from gasrad_cli.arrays import Array, floats

JET_HEADER = (
    "Furnace",
    "Duty, %",
    "Exit gas, K",
    "Peak flux, %",
    "Worst local flux, % of peak",
    "Estimated convection, %",
    "Duty with that, %",
)
_TENTHS = 10
TUBE_LENGTH = 12.5
# From the roof, in m.
SURVEYED_DEPTHS = (3.66, 8.53)
_REFORMER_ZONES = 10


class JetErrors(NamedTuple):
    """In percent, but the exit in K. `tenth` is the worst tenth's, over the peak."""

    duty: float
    exit: float
    peak: float
    tenth: float
    convection: float


class Assumed(NamedTuple):
    """What Latham's thesis does not give, in m, m/s and as shares of the rate."""

    pitch: float = 0.3
    row_spacing: float = 2.0
    velocity: float = 20.0
    casing_loss: float = 0.02
    flame_length: float = 4.8
    flow_meters_error: float = 0.0


_OTHER_ASSUMPTIONS = {
    "tube pitch 0.27 m": Assumed(pitch=0.27),
    "rows 2.2 m apart": Assumed(row_spacing=2.2),
    "burners at 30 m/s": Assumed(velocity=30),
    "casing loss 3 %": Assumed(casing_loss=0.03),
    "flames 3.6 m": Assumed(flame_length=3.6),
    "flames 6 m": Assumed(flame_length=6),
    "flows 10 % lower": Assumed(flow_meters_error=0.1),
}


def _published(name: str) -> dict[str, dict[str, float]]:
    """Each row's numbers, by its first cell."""
    with (SHARED / "reference" / name).open(encoding="utf-8") as file:
        header, *rows = csv.reader(file)
    return {row[0]: dict(zip(header[1:], map(float, row[1:]), strict=True)) for row in rows}


def jet_furnaces() -> dict[str, dict[str, float]]:
    return _published("jet-furnaces.csv")


def surveys() -> dict[str, dict[str, float]]:
    return _published("measured/reformer.csv")


def jet_case(cfd: Mapping[str, float], is_convection_given: bool = True) -> dict[str, Any]:
    side = {"emissivity": 0.85, "temperature": cfd["wall_temperature_K"]}
    if is_convection_given:
        side["convection"] = cfd["convection_W_m2K"]
    return {
        "fuel": {"composition": {"CH4": 1}, "temperature": 298},
        "firing": {"rate": cfd["heat_input_W"], "excess_air": 0.15, "air_temperature": 298},
        "gas": {"absorption_coefficient": cfd["absorption_1_m"]},
        "geometry": {"shape": "cylinder", "diameter": cfd["diameter_m"], "height": cfd["length_m"]},
        "zones": {
            "flame_length": cfd["flame_length_m"],
            "burners": {"count": 1, "velocity": cfd["velocity_m_s"]},
        },
        "surfaces": {
            "side": side,
            "ends": {"faces": ["floor", "roof"], "emissivity": 0.85, "insulated": True},
        },
    }


def jet_errors(cfd: Mapping[str, float], is_convection_given: bool = True) -> JetErrors:
    case = jet_case(cfd, is_convection_given)
    whole = api.run("zones", case)
    flux = _by_tenths(api.run("zones", case, rows="tiles"), cfd["length_m"])
    expected = cfd_flux(cfd)
    convective = whole["convective_flux_W_m2"][0] * whole["area_m2"][0]
    return JetErrors(
        duty=100 * (whole["duty_W"][0] / cfd["duty_W"] - 1),
        exit=whole["exit_temperature_K"][0] - cfd["exit_temperature_K"],
        peak=100 * (flux.max() / expected.max() - 1),
        tenth=100 * np.abs(flux - expected).max() / expected.max(),
        convection=100 * (convective / cfd["convective_W"] - 1),
    )


def cfd_flux(cfd: Mapping[str, float]) -> Array:
    """The side's radiative flux in W/m², by tenths from the burner."""
    return floats([cfd[f"flux_{tenth + 1}"] for tenth in range(_TENTHS)])


def side_flux(tiles: Mapping[str, Array]) -> tuple[Array, Array]:
    """Each ring's distance from the burner in m, and its radiative flux in W/m²."""
    on_side = tiles["surface"] == "side"
    heights, ring = np.unique(tiles["z_m"][on_side].round(6), return_inverse=True)
    return heights, np.bincount(ring, tiles["heat_flux_W_m2"][on_side]) / np.bincount(ring)


def _by_tenths(tiles: Mapping[str, Array], length: float) -> Array:
    """The side's radiative flux, along a line through its rings."""
    heights, flux = side_flux(tiles)
    along = (np.arange(100 * _TENTHS) + 0.5) / (100 * _TENTHS) * length
    return floats(np.interp(along, heights, flux).reshape(_TENTHS, -1).mean(axis=1))


def jet_rows() -> Iterator[list[str]]:
    for name, cfd in jet_furnaces().items():
        given = jet_errors(cfd)
        estimated = jet_errors(cfd, is_convection_given=False)
        yield [
            name,
            f"{given.duty:+z.1f}",
            f"{given.exit:+z.0f}",
            f"{given.peak:+z.1f}",
            f"{given.tenth:.0f}",
            f"{estimated.convection:+z.0f}",
            f"{estimated.duty:+z.1f}",
        ]


def surveyed_tubes(survey: Mapping[str, float]) -> list[float]:
    """The tubes' temperatures in K, at the `SURVEYED_DEPTHS`."""
    return [survey[f"tube_at_{depth}_m_K"] for depth in SURVEYED_DEPTHS]


def reformer_case(survey: Mapping[str, float], assumed: Assumed) -> dict[str, Any]:
    """The tubes' temperature is linear between the two surveyed depths, and level beyond."""
    depths = (np.arange(_REFORMER_ZONES) + 0.5) / _REFORMER_ZONES * TUBE_LENGTH
    surveyed = surveyed_tubes(survey)
    fuel = {name[7:]: share for name, share in survey.items() if name.startswith("fuel_x_")}
    vapour = survey["air_x_H2O"]
    return {
        "fuel": {"composition": fuel, "temperature": survey["fuel_temperature_K"]},
        "firing": {
            "rate": survey["heat_input_W"] * (1 - assumed.flow_meters_error),
            "excess_air": survey["excess_air"],
            "air_temperature": survey["air_temperature_K"],
            "humidity": 0.622 * vapour / (1 - vapour),
            "casing_loss": assumed.casing_loss,
        },
        "geometry": {
            "shape": "box",
            "length": 48 * assumed.pitch,
            "width": 8 * assumed.row_spacing,
            "height": TUBE_LENGTH,
        },
        "zones": {
            "start": "roof",
            "flame_length": assumed.flame_length,
            "burners": {"count": 96, "rows": 8, "velocity": assumed.velocity},
        },
        "surfaces": {
            "tubes": {
                "rod": {"diameter": 0.146, "axis": "height"},
                "repeat": [
                    {"count": 48, "pitch": assumed.pitch, "along": "length"},
                    {"count": 7, "pitch": assumed.row_spacing, "along": "width"},
                ],
                "emissivity": 0.85,
                "temperature": np.interp(depths, SURVEYED_DEPTHS, surveyed).tolist(),
            },
            "walls": {"faces": "all", "emissivity": 0.6, "insulated": True},
        },
    }


def exit_error(survey: Mapping[str, float], assumed: Assumed) -> float:
    table = api.run("zones", reformer_case(survey, assumed))
    return float(table["exit_temperature_K"][0] - survey["exit_temperature_K"])


def reformer_rows() -> Iterator[list[str]]:
    """The exit's error in K: for each survey, and for the first with one assumption changed."""
    for name, survey in surveys().items():
        yield [f"Survey {name}", f"{exit_error(survey, Assumed()):+.0f}"]
    for title, assumed in _OTHER_ASSUMPTIONS.items():
        yield [f"A, {title}", f"{exit_error(surveys()['A'], assumed):+.0f}"]
