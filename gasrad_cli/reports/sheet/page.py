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
from gasrad_cli.reports.sheet.canvas import Sketch
from gasrad_cli.reports.sheet.sankey import sankey_of
from gasrad_cli.reports.tables.layout import FOLLOWING_INPUTS, Grid, assumptions, grids
from gasrad_cli.text import printable

_MOST_ROWS = 120
_MOST_SENSITIVITY_ROWS = 500
_CHARACTERS_ACROSS = 112
_MEDIA_TYPES = {"png": "image/png", "svg": "image/svg+xml"}
_ALSO_ANSWERS = ("With the recovery", "Coil")
_TITLES = {
    "heating": "The load's heating",
    "zones": "The furnace in three dimensions",
    "balance": "One well-stirred zone",
    "recovery": "Heat recovery",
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
    """All that a calculation sheet shows. The first of the `reports` has the answer.

    `typed` is the case file's text, and `checksums` has each input file's name and SHA-256.
    `calibration` says what was fitted, if anything was.
    """

    reports: Sequence[Report]
    sensitivity: Report | None
    warnings: Sequence[str]
    sketches: Sequence[Sketch]
    typed: str
    flags: Mapping[str, str]
    equations: Sequence[Equation]
    checksums: Sequence[tuple[str, str]]
    calibration: Sequence[str]


class _Figure(NamedTuple):
    address: str
    title: str
    notes: list[str]


def _figure(report: Report, title: str) -> _Figure:
    # Thousands of tiles are lighter as pixels.
    form = "png" if report.drawing else "svg"
    try:
        content, notes = draw(report, form)
    except InputError:
        return _Figure("", title, ["There are too many curves to draw."])
    address = f"data:{_MEDIA_TYPES[form]};base64,{base64.b64encode(content).decode()}"
    return _Figure(address, title, notes)


def _figures(reports: Sequence[Report]) -> list[_Figure]:
    """The pictures of those that have a kind of their own, and of the answer's sweep."""
    return [
        _figure(report, _TITLES[report.command])
        for report in reports
        if report.drawing or report.chart.kind or (report is reports[0] and report.axes)
    ]


def _answer(report: Report) -> list[Grid]:
    """The report's first table; and the next, where that only says what was solved for."""
    if report.axes and report.summary:
        return list(grids(report, _MOST_ROWS, is_summary=True))
    tables = [grid for grid in grids(report, _MOST_ROWS) if grid.title != FOLLOWING_INPUTS]
    count = 2 if tables[0].title == "Solved" else 1
    return tables[:count] + [grid for grid in tables[count:] if grid.title in _ALSO_ANSWERS]


def _listing(case_text: str) -> str:
    lines = case_text.lstrip("\ufeff").splitlines()
    return "\n".join(printable(line.expandtabs(2)) for line in lines)


def _template() -> Any:
    jinja = import_extra("jinja2", "report", "a calculation sheet")
    environment = jinja.Environment(
        loader=jinja.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.get_template("sheet.html.jinja")


def render_sheet(sheet: Sheet) -> str:
    """The sheet as one HTML page, which needs no other file."""
    template = _template()
    main = sheet.reports[0]
    recovery = next((report for report in sheet.reports if report.command == "recovery"), None)
    sensitivity = sheet.sensitivity
    assumed = [*(equation.assumes for equation in sheet.equations), *main.notices]
    # The recovery has a part of its own here.
    reports = [
        report._replace(annexes=tuple(one for one in report.annexes if one.command != "recovery"))
        for report in sheet.reports
    ]
    parts = [
        (report, _TITLES[report.command], assumptions(report), list(grids(report, _MOST_ROWS)))
        for report in reports
    ]
    page = template.render(
        sheet=sheet,
        name=main.case,
        version=__version__,
        is_swept=bool(main.axes),
        answer=_answer(main),
        answered_by=_TITLES[main.command],
        typed=_listing(sheet.typed),
        assumed=list(dict.fromkeys(filter(None, assumed))),
        parts=parts,
        main_notices=main.notices,
        sankey=sankey_of(main, recovery),
        figures=_figures(sheet.reports),
        tornado=_figure(sensitivity, "Sensitivity") if sensitivity else None,
        swings=list(grids(sensitivity, _MOST_SENSITIVITY_ROWS)) if sensitivity else [],
        moved_from=assumptions(sensitivity) if sensitivity else [],
        across=_CHARACTERS_ACROSS,
    )
    return str(page)
