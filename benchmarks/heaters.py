"""Coils, hot gas and recovery against published worked examples."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from typing import Any, NamedTuple

from benchmarks.pages import markdown_table
from gasrad_cli import api
from gasrad_cli.constants import ZERO_CELSIUS

_WATTS_IN_A_BTU_AN_HOUR = 0.29307107


class Comparison(NamedTuple):
    """One figure, as published and as computed."""

    name: str
    unit: str
    published: float
    computed: float

    @property
    def percent(self) -> float:
        return 100 * (self.computed / self.published - 1)


def _run(command: str, case: dict[str, Any]) -> dict[str, Any]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", api.RangeWarning)
        return api.run(command, case)


def incropera_bank() -> list[Comparison]:
    """Incropera's staggered bank, 1 m long: air at 15 °C, 6 m/s and 1.217 kg/m³; tubes at 70 °C."""
    bank = {
        "diameter": "16.4 mm",
        "length": "1 m",
        "per_row": 8,
        "rows": 7,
        "transverse_pitch": "31.3 mm",
        "longitudinal_pitch": "34.3 mm",
        "arrangement": "staggered",
    }
    inlet = {"temperature": "15 °C", "flow": 1.217 * 6 * 8 * 0.0313}
    result = _run(
        "recovery",
        {
            "gas": {"composition": {"O2": "21 %", "Ar": "0.9 %"}, "inlet": inlet},
            "recovery": {"bank": {"bank": bank, "coolant": {"temperature": "70 °C"}}},
        },
    )
    return [
        Comparison("Incropera's bank: α_c", "W/m²K", 135.6, result["alpha_convective_W_m2K"][0]),
        Comparison("Its heat", "kW", 19.4, -result["duty_W"][0] / 1000),
        Comparison("Its pressure drop", "Pa", 246, result["pressure_drop_Pa"][0]),
    ]


def kern_vessel(zones: int) -> Comparison:
    """Kern's example 19.5: flue gas cools from 1500 to 900 °F under a vessel 19.7 ft long."""
    vessel = {
        "faces": "roof",
        "emissivity": 0.9,
        "temperature": "500 °F",
        "convection": "1 Btu/(h ft2 °F)",
    }
    walls = {"faces": ["floor", "left", "right"], "emissivity": 0.6, "insulated": True}
    result = _run(
        "zones",
        {
            "gas": {
                "composition": {"CO2": "7.1 %", "H2O": "14.3 %"},
                "inlet": {"temperature": "1500 °F", "flow": "3050 lb/h"},
            },
            "geometry": {"shape": "duct", "width": "3.6 ft", "height": "3 ft", "length": "19.7 ft"},
            "zones": {"count": zones},
            "surfaces": {"vessel": vessel, "walls": walls},
        },
    )
    published = 500 * _WATTS_IN_A_BTU_AN_HOUR
    return Comparison(f"Kern's vessel, {zones} zones", "kW", published, result["duty_W"][0] / 1000)


def _boiler_pass(diameter: float, thickness: float, length: float, count: int) -> dict[str, Any]:
    tubes = {"diameter": diameter, "thickness": thickness, "length": length, "count": count}
    return {
        "firetubes": tubes | {"conductivity": 50},
        "fouling": 0.0005,
        "coolant": {"temperature": "179.9 °C", "film": 8000, "fouling": 0.0005},
    }


def three_pass_boiler() -> list[Comparison]:
    """The shell boiler of the thesis in github.com/SaifAqel/Boiler_Model, at an air ratio of 1.1.

    The geometry is from its chapter 3, and the results from `excess_air_1.1_stages_summary.csv`.
    It lets the gas enter at the flame's temperature. The film of 8000 W/m²K is assumed here, and
    its baffled economiser is left out.
    """
    fuel = {"CH4": 91.79, "C2H6": 3.57, "C3H8": 0.81, "C4H10": 0.15, "N2": 2.55, "CO2": 0.65}
    fuel["H2O"] = 0.48
    furnace_resistance = 2 * 0.0005 + 0.02 / 50 + 1 / 8000
    water = {"temperature": "179.9 °C", "u_value": 1 / furnace_resistance}
    furnace = {"emissivity": 0.8, "coolant": water, "convection": {"velocity": "5.3 m/s"}}
    case = {
        "fuel": {"composition": {name: f"{share} %" for name, share in fuel.items()}},
        "firing": {"fuel_flow": "0.1 kg/s", "air_ratio": 1.1, "air_temperature": "300 K"},
        "geometry": {"shape": "duct", "diameter": 1.4, "length": 5.276},
        "zones": {"count": 20},
        "surfaces": {"furnace": {"faces": "side", **furnace}},
        "recovery": {
            "first-turn": _boiler_pass(1.6, 0.02, 0.8, 1),
            "second-pass": _boiler_pass(0.076, 0.0029, 4.975, 118),
            "second-turn": _boiler_pass(1.6, 0.02, 0.8, 1),
            "third-pass": _boiler_pass(0.076, 0.0029, 5.62, 100),
        },
    }
    result = _run("recovery", case)
    entering = result["gas_inlet_K"] - ZERO_CELSIUS
    leaving = result["gas_outlet_K"] - ZERO_CELSIUS
    return [
        Comparison("Gas leaving the furnace", "°C", 872.4, entering[0]),
        Comparison("Leaving the second pass", "°C", 338.8, leaving[1]),
        Comparison("Leaving the third", "°C", 222.8, leaving[3]),
        Comparison("Duty", "kW", 4263.9, result["total_duty_W"][0] / 1000),
    ]


def comparison_table(figures: Iterable[Comparison]) -> str:
    """Each published figure beside this code's."""
    rows = []
    for figure in figures:
        is_temperature = figure.unit == "°C"
        difference = f"{figure.computed - figure.published:+.0f} K"
        rows.append(
            [
                f"{figure.name}, {figure.unit}",
                f"{figure.published:.4g}",
                f"{figure.computed:.4g}",
                difference if is_temperature else f"{figure.percent:+.1f} %",
            ]
        )
    return markdown_table(["Result", "Published", "gasrad", "Difference"], rows)
