"""CSV as spreadsheets save it: finds the header, the separator and the decimal mark, and reads in
chunks.
"""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.errors import InputError, did_you_mean
from gasrad_cli.formats.csv_block import Block, PlainBlock
from gasrad_cli.formats.csv_columns import Column, Titles, split_unit
from gasrad_cli.formats.csv_header import find_header, with_unit
from gasrad_cli.text import shown
from gasrad_cli.units.quantities import TEMPERATURE
from gasrad_cli.units.reading import (
    COULD_BE_THOUSANDS,
    UnitError,
    ambiguity,
    read_quantity,
    symbol_of,
    unit_of,
)

LONGEST_LINE = 1_000_000
KEEP_GOING = " (--keep-going keeps such a row, and calculates the rest)"
_TITLE_LINES = 50
_CELLS_AT_ONCE = 100_000
_MOST_FAULTS = 20
_LABEL_COLUMNS = 2
_TOTAL_WORDS = ("total", "sum", "gesamt", "razem", "итого", "合计")
_TOTAL = re.compile(
    r"\s*((grand|sub|daily|shift)[- ]?)?(totals?|sum|summe|suma|gesamt|razem|итого|合计)\s*:?\s*"
)
_SURE_DECIMAL = {
    mark: re.compile(rf"(?m)^[-+ ]*(?!{COULD_BE_THOUSANDS} *$)\d*[{mark}]\d+(?![\d.,])")
    for mark in ".,"
}


class Chunk(NamedTuple):
    """Some rows: their line numbers, any column's text, and the known columns in SI (NaN where
    empty).
    """

    lines: Sequence[int]
    column: Callable[[int], Sequence[str]]
    values: dict[str, Array]


class NoHeaderError(InputError):
    """Nothing near the top of the file is a known column."""


class CsvTable:
    """`tags` maps a column's title to the one that it stands for.

    `keep_going` is None where there is no such flag. If it is true, a row's faults are put in
    `reasons`, by line.
    """

    def __init__(
        self,
        lines: Iterator[str],
        source: str,
        titles: Titles,
        tags: Mapping[str, str],
        keep_going: bool | None,
    ) -> None:
        self.source, self.faults, self.keep_going = source, list[tuple[int, str]](), keep_going
        self.notes: list[str] = []
        self.reasons: dict[int, str] = {}
        # The module's own limit on a cell is shorter than a line.
        csv.field_size_limit(max(csv.field_size_limit(), LONGEST_LINE))
        head = list(islice(lines, _TITLE_LINES))
        found = find_header(head, lambda title: bool(_tag(title, tags)) or titles.is_known(title))
        if found is None:
            examples = titles.examples or f"{', '.join(list(titles.kinds)[:6])}, ..."
            unmet = f", nor with {shown(next(iter(tags)))}" if tags else ""
            raise NoHeaderError(
                f"{source}:1: no header with a known column{unmet}; name the columns {examples}"
            )
        self.header_line, self._header_end, self.separator, self.header, units = found
        self._lines, self._lines_read = chain(head[found.end :], lines), found.end
        self._marks: set[str] = set()
        self._drifts: dict[str, tuple[int, float]] = {}
        self.columns: dict[str, Column] = {}
        self.unknown_titles: list[str] = []
        for tag in sorted(set(tags) - {_tag(title, tags) for title in self.header}):
            cure = did_you_mean(tag, map(shown, self.header[:30]))
            self.fault(self.header_line, f"--column names {shown(tag)}, which is no column; {cure}")
        for index, unit in enumerate([*units, *[""] * len(self.header)][: len(self.header)]):
            try:
                self._name_column(index, unit, titles, tags)
            except UnitError as error:
                self.fault(self.header_line, f"column {shown(self.header[index])}: {error}")

    def _name_column(self, index: int, unit: str, titles: Titles, tags: Mapping[str, str]) -> None:
        """`unit` is the one under the title, if any."""
        typed = title = self.header[index]
        beside = ""
        if tag := _tag(typed, tags):
            title, beside = tags[tag], split_unit(typed)[1]
        column = titles.column(index, title)
        if (unit or beside) and (column is None or not column.unit):
            self.header[index] = with_unit(typed, unit)
            qualified = titles.column(index, with_unit(title, unit or beside))
            if qualified is None and column is not None:
                self.fault(
                    self._header_end,
                    f"the unit under {column.name} is {shown(unit or beside)}; use %, ppm or none",
                )
            column = qualified or column
        elif unit and column is not None and not _is_same_unit(unit, column):
            self.fault(
                self._header_end, f"the unit under {title} is {shown(unit)}; make the two agree"
            )
        elif (
            column and symbol_of(beside, column.kind.quantity) and not _is_same_unit(beside, column)
        ):
            raise UnitError(f"--column gives it the unit {column.unit}; make the two agree")
        if column is None and tag:
            raise UnitError(
                f"--column maps it to {shown(title)}, which is not known, or lacks its unit"
            )
        if column is None:
            self.unknown_titles.append(self.header[index])
            return
        if column.name in self.columns:
            first = self.header[self.columns[column.name].position]
            self.fault(
                self.header_line,
                f"columns {first} and {self.header[index]} give the same quantity; keep one",
            )
        self.columns[column.name] = column

    def fault(self, line: int, message: str) -> None:
        self.faults.append((line, f"{self.source}:{line}: {message}"))

    def row_fault(self, line: int, message: str) -> None:
        """A fault that leaves the other rows good."""
        if self.keep_going:
            self.reasons[line] = " | ".join(filter(None, [self.reasons.get(line), message]))
        else:
            self.fault(line, message + KEEP_GOING * (self.keep_going is not None))

    def take_reasons(self, chunk: Chunk) -> dict[int, str]:
        """Those of the chunk's rows, by their index in it."""
        rows = enumerate(chunk.lines) if self.reasons else ()
        return {row: self.reasons.pop(line) for row, line in rows if line in self.reasons}

    def drift_notes(self) -> list[str]:
        return [
            f"{shown(title)} is slightly negative in {count} row{'s' * (count > 1)}, down to "
            f"{100 * least:.3g} %, and is taken as 0 there."
            for title, (count, least) in self._drifts.items()
        ]

    def raise_faults(self) -> None:
        if self.faults:
            lines = [text for _, text in sorted(self.faults)[:_MOST_FAULTS]]
            raise InputError(
                *lines, *[f"{self.source}: and more bad rows"] * (len(self.faults) > _MOST_FAULTS)
            )

    def chunks(self, may_be_empty: tuple[str, ...] = ()) -> Iterator[Chunk]:
        """The rows in order. The caller adds its own faults to each chunk's, and calls
        `raise_faults`.
        """
        block, count = self._read_rows(), 0
        while block:
            following, places = self._read_rows(), [own.position for own in self.columns.values()]
            plain = None if self._marks or not places else block.numbers(places)
            if totals := self._totals(
                block, places if plain is not None else [], is_last=not following
            ):
                self.notes += [
                    f"Line {block.lines[row]} is a row of totals, and is left out."
                    for row in totals[:3]
                ]
                self.notes += [f"So are {len(totals) - 3} more."] * (len(totals) > 3)
                block, plain = block.without(totals, len(self.header)), None
            if block.lines:
                as_typed = self._as_typed(block) if plain is None else plain
                values = {
                    name: self._in_si(column, block, own, name in may_be_empty)
                    for (name, column), own in zip(self.columns.items(), as_typed, strict=True)
                }
                count += len(block.lines)
                yield Chunk(block.lines, block.column, values)
            block = following
        self.raise_faults()
        if not count:
            raise InputError(
                f"{self.source}:{self.header_line}: there are no rows under the header; add some"
            )

    def _totals(self, block: Block, numeric: list[int], is_last: bool) -> list[int]:
        """The rows that a label calls totals; and the last row, if it has no label and sums those
        above it.
        """
        labels = [
            block.column(own)
            for own in range(len(self.header))[:_LABEL_COLUMNS]
            if own not in numeric
        ]
        found = {
            row
            for own in labels
            if any(map("\n".join(own).lower().__contains__, _TOTAL_WORDS))
            for row, cell in enumerate(own)
            if _TOTAL.fullmatch(cell.lower())
        }
        known, first = [column.position for column in self.columns.values()], block.column(0)
        unlabelled = (
            0 not in known and len(first) > 2 and first[-2].strip() and not first[-1].strip()
        )
        if is_last and unlabelled and all(_ends_in_its_sum(block.column(own)) for own in known):
            found.add(len(first) - 1)
        return sorted(found)

    def _read_rows(self) -> Block | None:
        width = len(self.header)
        while texts := list(islice(self._lines, max(_CELLS_AT_ONCE // width, 1))):
            if block := PlainBlock.of(self._lines_read + 1, texts, self.separator, width):
                self._lines_read += len(texts)
                return block
            lines, rows = self._any_rows(texts)
            if rows:
                return Block(lines, list(zip(*rows, strict=True)))
        return None

    def _any_rows(self, block: list[str]) -> tuple[list[int], list[list[str]]]:
        """A quoted cell may reach beyond the block."""
        reader = csv.reader(chain(block, self._lines), delimiter=self.separator, strict=True)
        lines, rows, width = [], [], len(self.header)
        try:
            while reader.line_num < len(block):
                row, line = next(reader), self._lines_read + reader.line_num
                if not "".join(row).strip():
                    continue
                if len(row) < width or "".join(row[width:]).strip():
                    cure = "check for a lost cell, a decimal comma or a footer"
                    self.row_fault(
                        line, f"the row has {len(row)} cells and the header {width}; {cure}"
                    )
                    if len(self.faults) > _MOST_FAULTS:
                        self.raise_faults()
                    if not self.keep_going:
                        continue
                    row += [""] * width
                lines.append(line)
                rows.append(row[:width])
        except csv.Error as error:
            self.fault(
                self._lines_read + reader.line_num, f"not valid CSV ({error}); check the quotes"
            )
            self.raise_faults()
        self._lines_read += reader.line_num
        return lines, rows

    @property
    def _decimal_comma(self) -> bool:
        return self._marks == {","} or (self.separator == ";" and not self._marks)

    def _as_typed(self, block: Block) -> list[Array]:
        """The known columns' plain numbers, with NaN for any other cell."""
        columns = [block.column(own.position) for own in self.columns.values()]
        texts = ["\n".join(cells) for cells in columns]
        if self._marks or any("," in text for text in texts):
            self._marks |= {
                mark for mark, sure in _SURE_DECIMAL.items() if any(map(sure.search, texts))
            }
        return list(map(self._plain_numbers, columns, texts))

    def _plain_numbers(self, cells: Sequence[str], text: str) -> Array:
        plain = (
            text.replace(",", ".").split("\n") if self._decimal_comma and "." not in text else cells
        )
        if "_" in text or ("," in self._marks and "." in text) or len(plain) != len(cells):
            return np.full(len(cells), np.nan)
        try:
            return np.fromiter(map(float, plain), float, len(cells))
        except ValueError:
            return np.fromiter(map(_float_or_nan, plain), float, len(cells))

    def _in_si(self, column: Column, block: Block, values: Array, may_be_empty: bool) -> Array:
        """What is not a plain number, or is out of range, is read one cell at a time."""
        unit, lines = unit_of(column.unit, column.kind.quantity), block.lines
        # Such a temperature is more likely 1.273 for 1273 than real.
        doubtful = (column.kind.quantity is TEMPERATURE) & (values >= 1) & (values < 10)
        doubtful |= values < ambiguity(column.unit, column.kind.quantity).below
        if column.kind.bare and not column.unit:
            doubtful |= column.kind.bare.holds(values)
        with np.errstate(over="ignore"):
            values = values * unit.scale + unit.offset
        if column.kind.drift and (drifted := (values < 0) & (values >= -column.kind.drift)).any():
            self._note_drift(column, values[drifted])
            values[drifted] = 0
        for row in np.flatnonzero(doubtful | ~column.kind.within(values)).tolist():
            cell = block.column(column.position)[row].strip()
            try:
                values[row] = np.nan if may_be_empty and not cell else self._cell(column, cell)
            except UnitError as error:
                values[row] = np.nan
                if lines[row] in self.reasons and not cell:
                    continue
                self.row_fault(
                    lines[row],
                    f"{self.header[column.position]} is {shown(cell) or 'empty'}; {error}",
                )
        return floats(values)

    def _note_drift(self, column: Column, values: Array) -> None:
        count, least = self._drifts.get(title := self.header[column.position], (0, 0.0))
        self._drifts[title] = count + len(values), min(least, values.min())

    def _cell(self, column: Column, cell: str) -> float:
        if re.fullmatch(COULD_BE_THOUSANDS, cell) and "." in cell and "," in self._marks:
            raise UnitError(
                "the point is ambiguous beside decimal commas; save numbers without thousands "
                "separators"
            )
        if self._decimal_comma and cell.count(",") == 1 and "." not in cell:
            cell = cell.replace(",", ".")
        number, _, symbol = read_quantity(cell)
        if column.kind.drift:
            value = number * unit_of(symbol or column.unit, column.kind.quantity).scale
            if -column.kind.drift <= value < 0:
                self._note_drift(column, floats([value]))
                return 0
        return column.kind.read(cell if symbol else f"{cell} {column.unit}").value


def _tag(title: str, tags: Mapping[str, str]) -> str:
    """The tag that this title is, with or without a unit after it."""
    forms = (title.casefold(), split_unit(title)[0].casefold()) if tags else ()
    return next((tag for form in forms for tag in tags if tag.casefold() == form), "")


def _is_same_unit(unit: str, column: Column) -> bool:
    try:
        return unit_of(unit, column.kind.quantity) == unit_of(column.unit, column.kind.quantity)
    except UnitError:
        return False


def _ends_in_its_sum(cells: Sequence[str]) -> bool:
    *parts, last = (_float_or_nan(cell.replace(",", ".")) for cell in cells)
    return abs(sum(parts) - last) <= 1e-3 * abs(last)


def _float_or_nan(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return np.nan
