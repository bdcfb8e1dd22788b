"""A table as CSV or JSON text."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator
from typing import Protocol

import numpy as np

from gasrad_cli.arrays import Array, chunks
from gasrad_cli.reports.report import Table, is_text, row_count

_NUMBER = "%.10g"
_ROWS_AT_ONCE = 20_000
_NEEDS_CARE = re.compile(r'[",\r\n]|(?:^|\0)\s*[-=+@\t]')
_FORMULA = re.compile(r"\s*[-=+@]|[\t\r]")
_HARMLESS = re.compile(r"\s*[-+]([\d.,]+([eE][-+]?\d+)?\s*%?)?\s*")


def csv_cell(text: str) -> str:
    """Quote what needs it, and put an apostrophe before what a spreadsheet would run as a formula.

    >>> csv_cell("=1+1"), csv_cell("-1.5"), csv_cell("a, b")
    ("'=1+1", '-1.5', '"a, b"')
    """
    if _FORMULA.match(text) and not _HARMLESS.fullmatch(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",\r\n]', text) else text


def _csv_texts(texts: list[str]) -> list[str]:
    return _each_distinct(csv_cell, texts) if _NEEDS_CARE.search("\0".join(texts)) else texts


def _each_distinct(convert: Callable[[str], str], texts: list[str]) -> list[str]:
    converted = {text: convert(text) for text in set(texts)}
    return [converted[text] for text in texts]


def _cells(column: Array, empty: str, texts: Callable[[list[str]], list[str]]) -> list[str]:
    if is_text(column):
        return texts(column.tolist())
    if len(column) > 50 and (np.isnan(column).all() or (column == column[0]).all()):
        return _cells(column[:1], empty, texts) * len(column)
    # Adding zero turns -0 into 0.
    return [_NUMBER % (value + 0.0) if value == value else empty for value in column.tolist()]


class Format(Protocol):
    """Call `rows` for each part of a table, and then `end`."""

    def rows(self, table: Table) -> Iterator[str | bytes]: ...

    def end(self) -> str | bytes: ...


class CsvFormat:
    def __init__(self) -> None:
        self.started = False

    def rows(self, table: Table) -> Iterator[str]:
        if not self.started:
            yield ",".join(_csv_texts(list(table))) + "\n"
        self.started = True
        for rows in chunks(row_count(table), _ROWS_AT_ONCE):
            cells = [_cells(column[rows], "", _csv_texts) for column in table.values()]
            yield "\n".join(map(",".join, zip(*cells, strict=True))) + "\n"

    def end(self) -> str:
        return ""


class JsonFormat(CsvFormat):
    """A list with one object for each row, under the CSV's names; null where the CSV is empty."""

    def rows(self, table: Table) -> Iterator[str]:
        def texts(values: list[str]) -> list[str]:
            return _each_distinct(lambda text: json.dumps(text or None, ensure_ascii=False), values)

        template = (
            "{"
            + ", ".join(
                json.dumps(name, ensure_ascii=False).replace("%", "%%") + ": %s" for name in table
            )
            + "}"
        )
        for rows in chunks(row_count(table), _ROWS_AT_ONCE):
            cells = [_cells(column[rows], "null", texts) for column in table.values()]
            yield (",\n" if self.started else "[\n") + ",\n".join(
                template % row for row in zip(*cells, strict=True)
            )
            self.started = True

    def end(self) -> str:
        return "\n]\n"
