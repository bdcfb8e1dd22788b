"""`emissivity` for a CSV file of states, chunk by chunk."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from gasrad_cli.analyses.emissivity import COLUMNS, property_columns, property_doubts
from gasrad_cli.arrays import Array, take
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.reader import read_case
from gasrad_cli.cases.slips import dry_analysis
from gasrad_cli.cases.states import COLUMN_FLAGS, States, read_states
from gasrad_cli.errors import InputError, NotApplicableError
from gasrad_cli.reports.report import TEXT, Chart, Column, Report, Table, View, joined, row_count
from gasrad_cli.runs.deliver import Output, check_outputs, deliver
from gasrad_cli.tabulation.columns import COMMON
from gasrad_cli.tabulation.tabulate import spread, state_columns
from gasrad_cli.tabulation.variants import Context, Variant, chosen_models
from gasrad_cli.tabulation.warnings import Warnings
from gasrad_cli.text import printable

_CHOICE_COLUMNS = ("model", "overlap")
_MOST_CHOICES = 100
_ROWS_SHOWN = 100


def run_on_states(
    path: Path, flags: Mapping[str, str], output: Output, band_data: Path | None
) -> None:
    stream = StateStream(path, flags, Context(band_data), output.encoding)
    source = Path("/dev/stdin") if str(path) == "-" else path
    check_outputs(output, [source, *stream.case.input_files], band_data)
    deliver(stream.tables(), lambda: [stream.report()], stream.warnings.lines, output)


class StateStream:
    """Rows keep their order. A row's `model` and `overlap` cells choose for it, unless a flag
    does.
    """

    def __init__(
        self, path: Path, flags: Mapping[str, str], context: Context, encoding: str | None = None
    ) -> None:
        if "--wall-emissivity" in flags:
            raise InputError("--wall-emissivity does not apply to --states; leave it out")
        self.path, self.context, self.encoding = path, context, encoding
        self.constants = {
            flag: text for flag, text in flags.items() if flag in COLUMN_FLAGS.values()
        }
        self.choices = {flag: text for flag, text in flags.items() if flag not in self.constants}
        self.case: Case = read_case(None, self.choices)
        self.warnings = Warnings()
        self._first_rows: Table = {}
        self._rows = 0
        self._notes: list[str] = []
        self._variants: dict[tuple[str, ...], list[Variant]] = {}

    def tables(self) -> Iterator[Table]:
        for states in read_states(self.path, self.constants, self.encoding):
            self._notes = states.notes
            own = {title.lower(): cells for title, cells in states.others}
            chosen = [
                name
                for name in _CHOICE_COLUMNS
                if name in own and not {"--model", f"--{name}"} & set(self.choices)
            ]
            groups: dict[tuple[str, ...], list[int]] = {}
            for row, cells in enumerate(zip(*(own[name] for name in chosen), strict=True)):
                groups.setdefault(cells, []).append(row)
            parts, rows = [], []
            for cells, members in (groups or {(): list(range(len(states.lines)))}).items():
                for variant in self._variants_for(
                    dict(zip(chosen, cells, strict=True)), states.lines[members[0]]
                ):
                    rows.append(np.array(members))
                    parts.append(self._calculate(variant, states, rows[-1], by_row=bool(chosen)))
            table, source_rows = joined(parts), np.concatenate(rows)
            order = np.argsort(source_rows, kind="stable")
            table = _with_others(take(table, order), states, source_rows[order], chosen)
            self._first_rows = self._first_rows or take(table, slice(_ROWS_SHOWN))
            self._rows += len(order)
            yield table

    def report(self) -> Report:
        """The first rows, for the terminal: all of a long file would not fit in memory."""
        table = self._first_rows
        inputs = [name for name in ("model", "overlap", *COLUMN_FLAGS) if name in table]
        declared = COMMON | COLUMNS
        if (first := next(iter(table))) != "model":
            inputs.insert(0, first)
            declared[first] = Column(first, TEXT, printable(first), "")
        note = f"The first {row_count(table)} of {self._rows} rows. For every row use --csv FILE."
        notes = (note,) if self._rows > row_count(table) else ()
        return Report(
            case=self.path.name,
            command="emissivity",
            table=table,
            extras={},
            declared=declared,
            inputs=tuple(inputs),
            axes=(),
            views=(View(("emissivity", "absorptivity")),),
            chart=Chart(()),
            notes=notes,
            notices=(*self._notes, *self.warnings.remarks()),
        )

    def _variants_for(self, cells: dict[str, str], line: int) -> list[Variant]:
        key = tuple(cells.values())
        if key not in self._variants:
            flags = self.choices | {
                f"--{name}": cell for name, cell in cells.items() if cell.strip()
            }
            try:
                if len(self._variants) >= _MOST_CHOICES:
                    raise InputError(
                        f"there are more than {_MOST_CHOICES} different models; rename the column"
                    )
                self._variants[key] = chosen_models(read_case(None, flags).choices, self.context)
            except InputError as error:
                raise InputError(f"{self.path}:{line}: {str(error).removeprefix('--')}") from None
        return self._variants[key]

    def _calculate(self, variant: Variant, states: States, rows: Array, by_row: bool) -> Table:
        gas, length, wall = take(states.gas, rows), states.length[rows], states.wall[rows]
        columns: dict[str, Any] = {
            **variant.labels,
            **state_columns(gas, length),
            "wall_temperature_K": wall,
        }
        try:
            columns |= property_columns(variant.model, gas, length, wall)
            excursions = [*variant.model.excursions(gas, length, wall), dry_analysis(gas.fractions)]
            excursions += property_doubts(variant.model, gas, wall, columns)
            columns["warnings"] = self.warnings.column(excursions, rows.shape)
        except NotApplicableError as error:
            if not self.case.choices.every_model:
                raise
            columns["warnings"] = f"not calculated: {error}"
        if by_row:
            # Later rows may name other models, and every chunk must have the same columns.
            columns = {
                name: value
                for name, value in columns.items()
                if name in _CHOICE_COLUMNS or name not in variant.labels
            }
            columns |= {
                "coefficient_set": columns.pop("coefficient_set", ""),
                "warnings": columns.pop("warnings"),
            }
        return {name: spread(value, rows.shape) for name, value in columns.items()}


def _with_others(table: Table, states: States, rows: Array, consumed: list[str]) -> Table:
    """The columns that pass through come first. One whose name is taken gets `input_` before it."""
    others: Table = {}
    for title, cells in states.others:
        if title.lower() not in consumed:
            while title in table or title in others:
                title = f"input_{title}"
            others[title] = np.array(cells, dtype=object)[rows]
    warnings = table.pop("warnings")
    return others | table | {"warnings": warnings}
