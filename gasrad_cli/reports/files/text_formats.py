"""A table as CSV or JSON text."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from typing import NamedTuple, Protocol

from gasrad_cli.arrays import Array, chunks
from gasrad_cli.reports.files.numbers import number_rows
from gasrad_cli.reports.report import Table, is_text, row_count

_ROWS_AT_ONCE = 4096
_STARTS_A_FORMULA = re.compile(r"\0\s*[-=+@\t]")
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
    whole = "\0".join(texts)
    # Looking for single characters is far quicker than the pattern.
    is_plain = not any(sign in whole for sign in '",\r\n') and not (
        any(sign in whole for sign in "-=+@\t") and _STARTS_A_FORMULA.search("\0" + whole)
    )
    return texts if is_plain else _each_distinct(csv_cell, texts)


def _each_distinct(convert: Callable[[str], str], texts: list[str]) -> list[str]:
    converted = {text: convert(text) for text in set(texts)}
    return [converted[text] for text in texts]


def _csv_rows(columns: list[Array]) -> str:
    """Neighbouring columns of numbers are written together."""
    parts: list[list[str]] = []
    for are_text, group in groupby(columns, is_text):
        own = list(group)
        if are_text:
            parts += [_csv_texts(column.tolist()) for column in own]
        else:
            parts.append(number_rows(own, ["", *[","] * (len(own) - 1)], ""))
    return "\n".join(map(",".join, zip(*parts, strict=True))) + "\n"


class Written(NamedTuple):
    """Some rows that are CSV already, under these titles."""

    titles: list[str]
    text: bytes

    @classmethod
    def of(cls, table: Table) -> Written:
        return cls(list(table), "".join(_csv_body(table)).encode("utf-8", "replace"))


def _csv_body(table: Table) -> Iterator[str]:
    for rows in chunks(row_count(table), _ROWS_AT_ONCE):
        yield _csv_rows([column[rows] for column in table.values()])


class Format(Protocol):
    """Call `rows` for each part of a table, and then `end`."""

    def rows(self, table: Table) -> Iterator[str | bytes]: ...

    def end(self) -> Iterable[str | bytes]: ...


class CsvFormat:
    def __init__(self) -> None:
        self.started = False

    def rows(self, table: Table | Written) -> Iterator[str | bytes]:
        if not self.started:
            yield (
                ",".join(_csv_texts(table.titles if isinstance(table, Written) else list(table)))
                + "\n"
            )
        self.started = True
        yield from [table.text] if isinstance(table, Written) else _csv_body(table)

    def end(self) -> Iterable[str]:
        return ()


class JsonFormat:
    """A list with one object for each row, under the CSV's names; null where the CSV is empty."""

    def __init__(self) -> None:
        self.started = False

    def rows(self, table: Table) -> Iterator[str]:
        def cells(column: Array) -> list[str]:
            if not is_text(column):
                return number_rows([column], [""], "null")
            return _each_distinct(
                lambda text: json.dumps(text or None, ensure_ascii=False), column.tolist()
            )

        names = (json.dumps(name, ensure_ascii=False).replace("%", "%%") for name in table)
        template = "{" + ", ".join(f"{name}: %s" for name in names) + "}"
        for rows in chunks(row_count(table), _ROWS_AT_ONCE):
            objects = (
                template % row
                for row in zip(*(cells(own[rows]) for own in table.values()), strict=True)
            )
            yield (",\n" if self.started else "[\n") + ",\n".join(objects)
            self.started = True

    def end(self) -> Iterable[str]:
        return ["\n]\n"]
