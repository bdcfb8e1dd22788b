"""What every calculating command does: read the cases, calculate, and deliver the results."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from gasrad_cli.commands.options import Output
from gasrad_cli.errors import InputError, StrictError, printable

if TYPE_CHECKING:
    from gasrad_cli.reports.report import Report, Table


def run_on_cases(
    command: str, paths: Sequence[Path] | None, flags: Mapping[str, str], output: Output, band_data: Path | None = None
) -> None:
    from gasrad_cli.analyses.catalogue import calculate, read_for
    from gasrad_cli.analyses.variants import Context
    from gasrad_cli.reports.report import joined

    if not paths and not flags:
        raise InputError(f"give a case file, or the flags of one state; see `gasrad {command} --help`")
    cases, faults = [], list[str]()
    files: Sequence[Path | None] = paths or (None,)
    for path in files:
        try:
            cases.append(read_for(command, path, flags, output.encoding))
        except InputError as error:
            faults += error.args
    if faults:
        raise InputError(*dict.fromkeys(faults))
    if output.plot and len(cases) > 1:
        raise InputError("--plot draws one case; give one case file")
    check_outputs(output, [file for case in cases for file in case.input_files], band_data)
    reports = [calculate(command, case, Context(band_data)) for case in cases]
    sources = [f"{case.source}: " if len(cases) > 1 else "" for case in cases]
    warnings = [source + line for source, report in zip(sources, reports, strict=True) for line in report.warnings]
    deliver([joined(report.table for report in reports)], lambda: reports, lambda: warnings, output, sources)


def shows_table(output: Output) -> bool:
    from gasrad_cli.reports.files import is_standard_output

    return not output.quiet and not any(map(is_standard_output, filter(None, (output.csv, output.json, output.plot))))


def check_outputs(output: Output, inputs: Iterable[Path], band_data: Path | None) -> None:
    if output.plot is not None:
        from gasrad_cli.reports.plots import plot_format

        plot_format(output.plot)
    protect_inputs([name for name in (output.csv, output.json, output.plot) if name is not None], inputs, band_data)


def protect_inputs(outputs: Sequence[str], inputs: Iterable[Path], band_data: Path | None) -> None:
    """The narrow-band tables are inputs too."""
    from gasrad_cli.reports.files import refuse_overwrites

    refuse_overwrites(outputs, [*inputs, *(band_data.glob("SNB*") if band_data else ())])


def deliver(
    tables: Iterable[Table],
    reports: Callable[[], Sequence[Report]],
    warnings: Callable[[], Sequence[str]],
    output: Output,
    sources: Sequence[str] = ("",),
) -> None:
    """Write the tables as they come. `reports` and `warnings` are asked for once they all have."""
    from gasrad_cli.reports.files import writing
    from gasrad_cli.reports.text_formats import CsvFormat, JsonFormat

    formats = {name: form for name, form in ((output.csv, CsvFormat()), (output.json, JsonFormat())) if name}
    with writing([*formats, *filter(None, [output.plot])]) as files:
        for table in tables:
            for file, form in zip(files, formats.values(), strict=False):
                for text in () if output.strict and warnings() else form.rows(table):
                    file.write(text)
        if output.strict and warnings():
            warn(warnings())
            raise StrictError("a range warning under --strict, so no result was written")
        for file, form in zip(files, formats.values(), strict=False):
            file.write(form.end())
        if output.plot:
            from gasrad_cli.reports.plots import draw, plot_format

            files[-1].write(draw(reports()[0], plot_format(output.plot)))
    try:
        if shows_table(output):
            from gasrad_cli.reports.terminal import make_console, render

            console = make_console()
            show("\n".join(render(report, console, output.all_rows) for report in reports()))
    finally:
        warn(warnings())
    if not shows_table(output):
        for source, report in zip(sources, reports(), strict=True):
            tell(f"note: {source}{notice}" for notice in report.notices)


def show(text: str) -> None:
    from gasrad_cli.reports.files import STANDARD_OUTPUT, write_file

    write_file(STANDARD_OUTPUT, [text.encode(sys.stdout.encoding, sys.stdout.errors or "replace")])


def show_line(text: str) -> None:
    show(f"{printable(text)}\n")


def warn(lines: Iterable[str]) -> None:
    tell(f"warning: {line}" for line in lines)


def tell(lines: Iterable[str]) -> None:
    for line in lines:
        print(printable(line), file=sys.stderr)


@contextmanager
def progress_bar(title: str, total: int, quiet: bool) -> Iterator[Callable[[], None]]:
    """A function that advances the bar, which is drawn only for a person at a terminal."""
    from gasrad_cli.reports.terminal import is_plain, make_console

    if quiet or is_plain(sys.stderr) or is_plain(sys.stdout):
        yield lambda: None
        return
    from rich.progress import Progress

    # Refreshed by hand: a drawing thread must not be alive when worker processes are forked.
    with Progress(console=make_console(stderr=True), transient=True, auto_refresh=False) as bar:
        task = bar.add_task(title, total=total)
        yield lambda: bar.update(task, advance=1, refresh=bar.tasks[0].completed % (1 + total // 200) == 0)
