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
from gasrad_cli.reports.sheet.headline import Headline
from gasrad_cli.reports.sheet.sankey import Sankey
from gasrad_cli.reports.sheet.tornado import tornado_of
from gasrad_cli.reports.tables.layout import Grid, assumptions, grids
from gasrad_cli.text import printable

# A longer table is summarised: on the first page, in the sheet's body, and where it was asked for.
_ROWS_ON_FIRST_PAGE = 11
_ROWS_IN_BODY = 40
_ROWS_IN_FULL = 120
_CHARACTERS_ACROSS = 100
_MEDIA_TYPES = {"png": "image/png", "svg": "image/svg+xml"}
TITLES = {
    "heating": "The load's heating",
    "zones": "The furnace in three dimensions",
    "balance": "One well-stirred zone",
    "recovery": "Heat recovery",
    "slab": "The layer",
    "wall": "The gas and each wall alone",
    "emissivity": "The gas's emissivity",
    "absorption": "Mean absorption coefficients",
    "bands": "The gas's bands",
    "overlap": "Overlap corrections",
    "chamber": "The chamber",
    "flue": "Fuel and flue gas",
}
_PICTURES = {
    "heating": "The temperatures on the load's way",
    "zones": "The map of the net radiation into the surfaces",
    "recovery": "The gas and the coolants, against the heat that has passed between them",
    "slab": "Through the layer",
}


class Equation(NamedTuple):
    title: str
    formula: str
    source: str
    assumes: str = ""


class FirstPage(NamedTuple):
    """What is signed. With several `states`, the `headlines` are the first one's.

    `coverage` says what the uncertainties do and do not take in.
    """

    question: str
    givens: Sequence[str]
    sketches: Sequence[Sketch]
    headlines: Sequence[Headline]
    states: Report | None
    coverage: Sequence[str]
    warnings: Sequence[str]
    notices: Sequence[str]


class Inputs(NamedTuple):
    """`typed` is the case file's text, and `checksums` has each input file's name and SHA-256.

    `calibration` says what was fitted, if anything was.
    """

    typed: str
    flags: Mapping[str, str]
    checksums: Sequence[tuple[str, str]]
    calibration: Sequence[str]


class HeatAccount(NamedTuple):
    sankey: Sankey | None
    tables: Sequence[Report]
    closure: str


class Sheet(NamedTuple):
    """All that a calculation sheet shows, in its order. The `answer` is of one state.

    The reports that are `pictured` give the plots, and the `results` the tables beside them. The
    `appendices` are shown in full.
    """

    answer: Report
    first_page: FirstPage
    inputs: Inputs
    heat: HeatAccount
    pictured: Sequence[Report]
    results: Sequence[Report]
    ranking: Report | None
    limits: Sequence[str]
    equations: Sequence[Equation]
    appendices: Sequence[Report]


class _Picture(NamedTuple):
    address: str
    title: str
    notes: list[str]


def _picture(report: Report) -> _Picture:
    title = "The results over the sweep" if report.axes else _PICTURES[report.command]
    # Thousands of tiles are lighter as pixels.
    form = "png" if report.drawing and report.command == "zones" else "svg"
    try:
        # The page has the case's name already.
        content, notes = draw(report._replace(case=""), form)
    except InputError:
        return _Picture("", title, ["There are too many curves to draw."])
    address = f"data:{_MEDIA_TYPES[form]};base64,{base64.b64encode(content).decode()}"
    return _Picture(address, title, notes)


def _tables(reports: Sequence[Report], most_rows: int) -> list[tuple[str, list[Grid]]]:
    """The tables of each report that has any, with its command."""
    tables = [(report.command, list(grids(report, most_rows))) for report in reports]
    return [(command, its_grids) for command, its_grids in tables if its_grids]


def _states(states: Report | None) -> tuple[Grid | None, Grid | None]:
    """The states' table for the first page; and for the body, if that has room for all of them."""
    if states is None:
        return None, None
    (short,) = grids(states, _ROWS_ON_FIRST_PAGE, is_summary=True)
    (long,) = grids(states, _ROWS_IN_BODY, is_summary=True)
    return short, long if short.summarised and not long.summarised else None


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
    answer = sheet.answer
    states, all_states = _states(sheet.first_page.states)
    page = template.render(
        sheet=sheet,
        first=sheet.first_page,
        name=answer.case,
        version=__version__,
        paper="letter" if answer.units.system == "us" else "A4",
        titles=TITLES,
        states=states,
        all_states=all_states,
        typed=_listing(sheet.inputs.typed),
        conditions=assumptions(answer.answer or answer),
        heat_tables=_tables(sheet.heat.tables, _ROWS_IN_FULL),
        pictures=list(map(_picture, sheet.pictured)),
        result_tables=_tables(sheet.results, _ROWS_IN_FULL),
        tornado=tornado_of(sheet.ranking) if sheet.ranking else None,
        appendices=[
            (report, assumptions(report), list(grids(report, _ROWS_IN_FULL)))
            for report in sheet.appendices
        ],
        across=_CHARACTERS_ACROSS,
    )
    return str(page)
