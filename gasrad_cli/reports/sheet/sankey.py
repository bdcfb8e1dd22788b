"""Where the heat comes from and goes, as the bands of a Sankey diagram."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import take
from gasrad_cli.reports.drawings import COLOURS
from gasrad_cli.reports.report import FIRST_ROW, LAST_ROW, Report
from gasrad_cli.reports.tables.figures import figures

# In the units of the SVG: where the bands start, meet and end, and their whole thickness.
_LEFT, _MIDDLE, _RIGHT, _THICKNESS, _LINE = 170, 320, 470, 150, 19
_MOST_SURFACES = 12
_OF_A_FURNACE = {
    "heat_input_W": "input",
    "preheat_W": "input",
    "casing_loss_W": "loss",
    "unburnt_loss_W": "flue",
    "flue_loss_W": "flue",
}
_OF_A_LOAD = {
    "specific_energy": "input",
    "preheat": "input",
    "load_heat": "load",
    "other_loads": "load",
    "stored": "loss",
}
_OF_A_LOAD |= {f"{own}_loss": "loss" for own in ("wall", "opening", "casing")} | {
    "unburnt_loss": "flue",
    "flue_loss": "flue",
}


class _Flow(NamedTuple):
    """Heat out of the gas is positive."""

    name: str
    heat: float
    kind: str


class Band(NamedTuple):
    path: str
    thickness: float
    colour: str
    text: str
    x: float
    y: float
    is_source: bool


class Sankey(NamedTuple):
    bands: list[Band]
    height: float


def _flows(report: Report) -> tuple[list[_Flow], str]:
    """Of its first state; and a column that has their unit."""
    if report.command == "heating":
        row, names = (
            np.flatnonzero(report.extras[LAST_ROW])[0],
            {f"{name}_J_kg": kind for name, kind in _OF_A_LOAD.items()},
        )
        unit, flows = "load_heat_J_kg", []
    else:
        row, names, unit = 0, _OF_A_FURNACE, "total_heat_rate_W"
        rows = take(report.table, np.cumsum(report.extras[FIRST_ROW]) == 1)
        roles = rows.get("role", ["load"] * len(rows[unit]))
        flows = [
            _Flow(name, heat, role or "loss")
            for name, heat, role in zip(rows["surface"], rows[unit].tolist(), roles, strict=True)
        ]
        flows.sort(key=lambda flow: -abs(flow.heat))
        if rest := flows[_MOST_SURFACES:]:
            flows[_MOST_SURFACES:] = [
                _Flow("other surfaces", sum(flow.heat for flow in rest), "flue")
            ]
    for name, kind in names.items():
        if name in report.table and (heat := float(report.table[name][row])) == heat:
            flows.append(_Flow(report.label(name).text, -heat if kind == "input" else heat, kind))
    if not any(flow.kind == "input" for flow in flows):
        flows.append(_Flow("the gas", -sum(flow.heat for flow in flows), "input"))
    largest = max(abs(flow.heat) for flow in flows)
    return [flow for flow in flows if abs(flow.heat) > 1e-6 * largest], unit


def sankey_of(report: Report) -> Sankey | None:
    if report.command not in ("heating", "zones", "balance"):
        return None
    flows, unit = _flows(report)
    sides = [
        [flow for flow in flows if (flow.heat < 0) == is_source] for is_source in (True, False)
    ]
    if not all(sides):
        return None
    whole, label = -sum(flow.heat for flow in sides[0]), report.label(unit)
    rooms = [
        [max(_THICKNESS * abs(flow.heat) / whole + 8, _LINE) for flow in side] for side in sides
    ]
    height, bands = max(map(sum, rooms)) + 8, []
    for side, room, edge in zip(sides, rooms, (_LEFT, _RIGHT), strict=True):
        outer, inner = (height - sum(room)) / 2, (height - _THICKNESS) / 2
        for flow, own in zip(side, room, strict=True):
            thickness, bend = _THICKNESS * abs(flow.heat) / whole, (edge + _MIDDLE) / 2
            start, end = outer + own / 2, inner + thickness / 2
            text = f"{flow.name[:24]} {figures([label.shown(abs(flow.heat))])[0]} {label.symbol}"
            bands.append(
                Band(
                    path=(
                        f"M{edge},{start:.1f} C{bend},{start:.1f} {bend},{end:.1f} "
                        f"{_MIDDLE},{end:.1f}"
                    ),
                    thickness=round(max(thickness, 0.8), 1),
                    colour=COLOURS[flow.kind],
                    text=text if edge == _LEFT else f"{text} ({100 * flow.heat / whole:.1f} %)",
                    x=edge + (6 if edge == _RIGHT else -6),
                    y=round(start + 4, 1),
                    is_source=edge == _LEFT,
                )
            )
            outer, inner = outer + own, inner + thickness
    return Sankey(bands, round(height, 1))
