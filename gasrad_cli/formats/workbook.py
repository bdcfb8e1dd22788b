"""The sheets of an .xlsx workbook as lines of CSV, one for each row."""

from __future__ import annotations

import datetime as dt
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any
from xml.etree import ElementTree

from gasrad_cli.errors import InputError, did_you_mean, import_extra
from gasrad_cli.text import canonical, shown

_PERCENT, _NEVER_CALCULATED = "%", "a formula that was never calculated"
_BUILT_IN_PERCENTS = ("9", "10")
_ROWS_FOR_TIMES = 200
_BYTES_AT_ONCE = 1 << 22
# Calamine lays a sheet out as a full rectangle in memory.
_MOST_CELLS = 25_000_000
_CELL = re.compile(
    rb'<(?:\w+:)?c (?=[^>]*?\br="([A-Z]+)(\d+)")([^>]*?)(?<!/)>(.*?)</(?:\w+:)?c>', re.DOTALL
)
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_STYLE = re.compile(rb'\bs="(\d+)"')


class Workbook:
    """Calamine reads the values. It tells neither a percentage from a fraction, nor an error
    from an empty cell, so those are looked up in the sheet's own XML.
    """

    def __init__(self, content: bytes, source: str) -> None:
        self.source, self.calamine = (
            source,
            import_extra("python_calamine", "excel", "an .xlsx file"),
        )
        with self._reading():
            self.archive = zipfile.ZipFile(io.BytesIO(content))
            if "xl/workbook.xml" not in self.archive.namelist():
                raise InputError(f"{source}: this is no .xlsx workbook; save it as one, or as CSV")
            self.book = self.calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
            self.parts, self.percent_styles = self._sheet_parts(), self._percent_styles()

    @contextmanager
    def _reading(self) -> Iterator[None]:
        damage = (
            zipfile.BadZipFile,
            zlib.error,
            KeyError,
            EOFError,
            ElementTree.ParseError,
            RuntimeError,
        )
        try:
            yield
        except (*damage, self.calamine.CalamineError) as error:
            problem = f"cannot read the workbook ({shown(error)})"
            raise InputError(f"{self.source}: {problem}; save it again as .xlsx") from error

    def _xml(self, part: str) -> ElementTree.Element:
        return ElementTree.fromstring(self.archive.read(part))

    def _sheet_parts(self) -> dict[str, str]:
        targets = {
            own.get("Id"): own.get("Target", "") for own in self._xml("xl/_rels/workbook.xml.rels")
        }
        parts = {}
        for sheet in self._xml("xl/workbook.xml").iterfind(".//{*}sheet"):
            target = next(targets[own] for name, own in sheet.items() if name.endswith("}id"))
            parts[sheet.get("name", "")] = target[1:] if target.startswith("/") else f"xl/{target}"
        return parts

    def _percent_styles(self) -> set[bytes]:
        if "xl/styles.xml" not in self.archive.namelist():
            return set()
        styles, percents = self._xml("xl/styles.xml"), set(_BUILT_IN_PERCENTS)
        for form in styles.iterfind("{*}numFmts/{*}numFmt"):
            # A sign in quotes, or after a backslash, is only a label.
            if "%" in re.sub(r'"[^"]*"|[\\_*].', "", form.get("formatCode", "")):
                percents.add(form.get("numFmtId", ""))
        cells = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        return {b"%d" % index for index, style in cells if style.get("numFmtId") in percents}

    def sheets(self, wanted: str | None) -> list[str]:
        """The one that is wanted, by name or number; or else those that are not hidden."""
        sheets = [
            own
            for own in self.book.sheets_metadata
            if own.typ == self.calamine.SheetTypeEnum.WorkSheet
        ]
        names = [own.name for own in sheets]
        if wanted is None:
            visible = [
                own.name for own in sheets if own.visible == self.calamine.SheetVisibleEnum.Visible
            ]
            if not names:
                raise InputError(f"{self.source}: the workbook has no worksheet; add one")
            return visible or names
        numbered = {str(number): name for number, name in enumerate(names, 1)}
        if (name := canonical(wanted, names) or numbered.get(wanted)) is None:
            raise InputError(
                f"{self.source}: there is no sheet {shown(wanted)}; {did_you_mean(wanted, names)}"
            )
        return [name]

    def lines(self, name: str) -> Iterator[str]:
        with self._reading():
            marks = self._marks(name)
            sheet = self.book.get_sheet_by_name(name)
            if sheet.start is None:
                return
            rows, first_column = iter(sheet.iter_rows()), sheet.start[1]
            head = list(islice(rows, _ROWS_FOR_TIMES))
            timed = {
                n for row in head for n, cell in enumerate(row) if isinstance(cell, dt.datetime)
            }
            for number, row in enumerate(chain(head, rows), 1):
                cells = [_text(cell, place in timed) for place, cell in enumerate(row)]
                for column, mark in marks.get(number, ()):
                    if 0 <= (place := column - first_column) < len(row):
                        cells[place] = _marked(row[place], cells[place], mark)
                yield ",".join(cells) + "\n"

    def _marks(self, name: str) -> dict[int, tuple[tuple[int, str], ...]]:
        """By row: each column whose cell is a percentage, an error or a formula with no value."""
        marks: dict[int, tuple[tuple[int, str], ...]] = {}
        distinct: dict[Any, Any] = {}
        letters, last_row = set(), 0
        for text in self._whole_rows(name):
            for column, row, attributes, content in _CELL.findall(text):
                letters.add(column)
                last_row = row
                if mark := self._mark(attributes, content):
                    own = (*marks.get(int(row), ()), (_column_index(column), mark))
                    marks[int(row)] = distinct.setdefault(own, own)
        if int(last_row) * (max(map(_column_index, letters), default=0) + 1) > _MOST_CELLS:
            problem = f"sheet {shown(name)} spans more than {_MOST_CELLS} cells"
            raise InputError(f"{self.source}: {problem}; delete stray cells, or save it as CSV")
        return marks

    def _mark(self, attributes: bytes, content: bytes) -> str:
        if b't="e"' in attributes and (value := _VALUE.search(content)):
            return value[1].decode("ascii", "replace")
        if b"f" in content and _FORMULA.search(content) and not _VALUE.search(content):
            return "" if b't="str"' in attributes else _NEVER_CALCULATED
        style = _STYLE.search(attributes) if self.percent_styles else None
        return _PERCENT if style and style[1] in self.percent_styles else ""

    def _whole_rows(self, name: str) -> Iterator[bytes]:
        rest = b""
        with self.archive.open(self.parts[name]) as part:
            while block := part.read(_BYTES_AT_ONCE):
                whole, _, rest = (rest + block).rpartition(b"row>")
                yield whole


def _column_index(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters[::-1])) - 1


def _marked(value: Any, text: str, mark: str) -> str:
    if mark != _PERCENT:
        return _text(mark, False)
    return f"{100 * value:.15g}%" if isinstance(value, (int, float)) else text


def _text(cell: Any, is_timed: bool) -> str:
    """A cell as CSV. In a column that `is_timed`, midnight is a time like any other."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, dt.datetime):
        return str(
            (cell + dt.timedelta(microseconds=500)).isoformat(" ", "milliseconds")
        ).removesuffix(".000")
    if isinstance(cell, dt.date):
        return f"{cell}{' 00:00:00' * is_timed}"
    text = re.sub(r"\s*[\r\n]\s*", " ", str(cell))
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;\t]', text) else text
