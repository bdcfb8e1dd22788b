"""Fills the sheet's template. The template escapes all text."""

from __future__ import annotations

import base64
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from gasrad_cli import __version__
from gasrad_cli.errors import InputError, import_extra
from gasrad_cli.reports.plots.picture import draw
from gasrad_cli.reports.report import Report
from gasrad_cli.reports.sheet.sankey import sankey_of
from gasrad_cli.reports.sheet.sketch import Sketch
from gasrad_cli.reports.tables.layout import Grid, assumptions, grids
from gasrad_cli.text import printable

_MOST_ROWS, _CHARACTERS_ACROSS = 120, 112
_TITLES = {
    "heating": "The load's heating",
    "zones": "The furnace in three dimensions",
    "balance": "One well-stirred zone",
    "slab": "The layer",
    "wall": "The gas and each wall alone",
    "emissivity": "The gas's emissivity",
    "chamber": "The chamber",
    "flue": "Fuel and flue gas",
}


class Equation(NamedTuple):
    title: str
    formula: str
    source: str
    assumes: str = ""


class Sheet(NamedTuple):
    """The first of the `reports` has the answer.

    `typed` is the case file's text, and `checksums` has each input file's name and SHA-256.
    """

    reports: Sequence[Report]
    sensitivity: Report | None
    warnings: Sequence[str]
    sketch: Sketch | None
    typed: str
    flags: Mapping[str, str]
    equations: Sequence[Equation]
    checksums: Sequence[tuple[str, str]]


class _Figure(NamedTuple):
    address: str
    title: str
    notes: list[str]


def _figure(report: Report, title: str) -> _Figure:
    """Thousands of tiles are lighter as pixels."""
    form, kind = ("png", "png") if report.drawing else ("svg", "svg+xml")
    try:
        content, notes = draw(report, form)
    except InputError:
        return _Figure("", title, ["There are too many curves to draw."])
    return _Figure(f"data:image/{kind};base64,{base64.b64encode(content).decode()}", title, notes)


def _answer(report: Report) -> list[Grid]:
    """Its first table; and the next, where that only says what was solved for."""
    if report.axes and report.summary:
        return list(grids(report, _MOST_ROWS, is_summary=True))
    found = [grid for grid in grids(report, _MOST_ROWS) if grid.title != "Inputs that follow"]
    return found[: 2 if found[0].title == "Solved" else 1]


def render_sheet(sheet: Sheet) -> str:
    jinja, main = import_extra("jinja2", "report", "a calculation sheet"), sheet.reports[0]
    environment = jinja.Environment(
        autoescape=True,
        undefined=jinja.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    drawn = [
        own for own in sheet.reports if own.drawing or own.chart.kind or (own is main and own.axes)
    ]
    notes = [own.assumes for own in sheet.equations]
    notes += main.notices
    values: dict[str, Any] = {
        "sheet": sheet,
        "name": main.case,
        "version": __version__,
        "is_swept": bool(main.axes),
        "answer": _answer(main),
        "answered_by": _TITLES[main.command],
        "typed": "\n".join(
            printable(line.expandtabs(2)) for line in sheet.typed.lstrip("\ufeff").splitlines()
        ),
        "assumed": list(dict.fromkeys(filter(None, notes))),
        "parts": [
            (own, _TITLES[own.command], assumptions(own), list(grids(own, _MOST_ROWS)))
            for own in sheet.reports
        ],
        "main_notices": main.notices,
        "sankey": sankey_of(main),
        "figures": [_figure(own, _TITLES[own.command]) for own in drawn],
        "tornado": sheet.sensitivity and _figure(sheet.sensitivity, "Sensitivity"),
        "swings": list(grids(sheet.sensitivity, 500)) if sheet.sensitivity else [],
        "moved_from": assumptions(sheet.sensitivity) if sheet.sensitivity else [],
        "across": _CHARACTERS_ACROSS,
    }
    template = Path(__file__).with_name("sheet.html.jinja").read_text(encoding="utf-8")
    return str(environment.from_string(template).render(values))
