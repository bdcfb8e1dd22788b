"""`make docs`: writes the parts of the manual that come from the code's own declarations."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from benchmarks.pages import ROOT, fill_page, markdown_table
from gasrad_cli.calculations import CALCULATIONS, CALIBRATE, RUN
from gasrad_cli.cases.reading.fields import Key
from gasrad_cli.cases.reading.json_schema import json_schema_text
from gasrad_cli.cases.reading.kinds import Either, Kind, Listed, Named, Section
from gasrad_cli.cases.reading.schema import CASE
from gasrad_cli.gas.stretched import MODEL_ERRORS, OTHER_MODELS_ERROR
from gasrad_cli.reports.report import Column
from gasrad_cli.runs.dispatch import columns_of
from gasrad_cli.runs.studies.calibration import tables as calibration_tables
from gasrad_cli.tabulation.columns import COMMON
from gasrad_cli.units.number import Number


def column_table(columns: Mapping[str, Column], explained: set[tuple[str, str]]) -> str:
    """Neighbours with one meaning share a row. Those that are `explained` above share the last."""
    rows: list[list[str]] = []
    repeated = []
    for column in columns.values():
        if (column.name, column.meaning) in explained:
            repeated.append(f"`{column.name}`")
        elif rows and rows[-1][1] == column.meaning:
            rows[-1][0] += f", `{column.name}`"
        else:
            rows.append([f"`{column.name}`", column.meaning])
    if repeated:
        rows.append([", ".join(repeated), "As above"])
    return markdown_table(["Column", "Meaning"], rows)


def column_tables() -> dict[str, str]:
    """The table of each command, by its mark, in the page's order."""
    columns = {"common": COMMON} | {
        command: columns_of(command) for command in CALCULATIONS if command != RUN
    }
    columns[CALIBRATE] = calibration_tables.COLUMNS
    columns["zones"] = {
        name: column for name, column in columns["zones"].items() if name not in columns["balance"]
    }
    page = (ROOT / "docs" / "columns.md").read_text(encoding="utf-8")
    explained: set[tuple[str, str]] = set()
    by_mark = {}
    for mark in sorted(columns, key=lambda mark: page.index(f"<!-- {mark} -->")):
        by_mark[mark] = column_table(columns[mark], explained)
        explained |= {(column.name, column.meaning) for column in columns[mark].values()}
    return by_mark


def declared_numbers(kind: Kind, key: Key = ()) -> Iterator[tuple[Key, Number]]:
    """Every number under this key, with * for a name. A list of numbers counts as one."""
    if isinstance(kind, Number):
        yield key, kind
    elif isinstance(kind, Section):
        for name, inner in kind.keys.items():
            yield from declared_numbers(inner, (*key, name))
    elif isinstance(kind, Either):
        yield key, kind.item
        if kind.section:
            yield from declared_numbers(kind.section, key)
    elif isinstance(kind, Listed) and isinstance(kind.item, Number):
        yield key, kind.item
    elif isinstance(kind, (Listed, Named)):
        yield from declared_numbers(kind.item, (*key, "*"))


def margin_text(number: Number) -> str:
    assert number.margin is not None
    amount, is_share = number.margin
    if is_share:
        return f"{100 * amount:g} % of it"
    if number.quantity.shown["si"].startswith("%"):
        return f"{100 * amount:g} points"
    return f"{amount:g} {number.quantity.si_symbol}".strip()


def range_table() -> str:
    """How far `sensitivity` moves each input, unless the case says otherwise."""
    uncertain = [(key, number) for key, number in declared_numbers(CASE) if number.margin]
    uncertain.sort(key=lambda pair: (pair[1].margin.is_share, pair[1].margin.amount))
    keys_by_margin: dict[str, list[str]] = {}
    for key, number in uncertain:
        keys_by_margin.setdefault(margin_text(number), []).append(f"`{'.'.join(key)}`")
    rows = [[", ".join(keys), text] for text, keys in keys_by_margin.items()]
    errors = [f"{name} {100 * error:g} %" for name, error in MODEL_ERRORS.items()]
    errors.append(f"others {100 * OTHER_MODELS_ERROR:g} %")
    rows.append(["`model`", ", ".join(errors)])
    return markdown_table(["Key", "Either way"], rows)


def tables() -> dict[str, dict[str, str]]:
    """Every generated table, by page and mark."""
    return {"columns.md": column_tables(), "case-file.md": {"ranges": range_table()}}


def main() -> None:
    for page, page_tables in tables().items():
        fill_page(page, page_tables)
    (ROOT / "docs" / "case.schema.json").write_text(json_schema_text(), encoding="utf-8")


if __name__ == "__main__":
    main()
