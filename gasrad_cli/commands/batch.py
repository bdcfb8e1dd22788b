from pathlib import Path
from typing import Annotated

import typer

from gasrad_cli.commands.deliver import progress_bar, show_line, tell, warn
from gasrad_cli.commands.options import Encoding, Method, Model, Quiet, Strict, Text, flags_of, text_option
from gasrad_cli.errors import InputError, did_you_mean


def batch(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder of cases, searched recursively.")],
    *,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results and summary.csv.")],
    command: Annotated[
        Text, text_option("--command", "Run these, instead of what each case supports.", "Options", "NAMES")
    ] = None,
    jobs: Annotated[
        int | None, typer.Option(min=1, max=1024, metavar="N", help="Processes; default: the cores.")
    ] = None,
    model: Model,
    method: Method = None,
    quiet: Quiet = False,
    strict: Strict = False,
    encoding: Encoding = None,
) -> None:
    """Run every case in a folder.

    Example: gasrad batch cases --out results
    """
    from gasrad_cli.analyses.batch import (
        SUMMARY,
        Job,
        find_cases,
        make_folder,
        remove_result,
        run_cases,
        stale_results,
        summary_table,
    )
    from gasrad_cli.analyses.variants import Context
    from gasrad_cli.cases.reader import check_flags
    from gasrad_cli.reports.files import write_file
    from gasrad_cli.reports.text_formats import CsvFormat

    job = Job(
        folder, out, command_names(command), flags_of(model, method=method), Context(model.band_data), strict, encoding
    )
    check_flags(job.flags)
    cases = find_cases(folder)
    make_folder(out)
    # An interrupted batch must not leave the last one's summary looking current.
    if not remove_result(out / SUMMARY):
        raise InputError(f"{out / SUMMARY}: this file is not a batch's summary; move it, or choose another --out")
    outcomes = []
    with progress_bar("cases", len(cases), quiet) as advance:
        for outcome in run_cases(job, cases, jobs):
            outcomes.append(outcome)
            advance()
    write_file(str(out / SUMMARY), CsvFormat().rows(summary_table(outcomes)))
    warn(f"{folder / outcome.case}: {outcome.message}" for outcome in outcomes if outcome.status == "warning")
    failed = [outcome for outcome in outcomes if outcome.status == "failed"]
    tell(outcome.message for outcome in failed)
    tell(f"note: {path} is from an earlier run, and was not renewed" for path in stale_results(job, outcomes))
    if not quiet:
        warned = sum(outcome.status == "warning" for outcome in outcomes)
        show_line(f"{len(cases) - len(failed)} of {len(cases)} cases done, {warned} with warnings; see {out / SUMMARY}")
    raise typer.Exit(min((outcome.exit_code for outcome in failed), default=0))


def command_names(typed: str | None) -> tuple[str, ...]:
    from gasrad_cli.analyses.catalogue import NEEDS

    names = [] if typed is None else [name.strip().lower() for name in typed.split(",")]
    for name in names:
        if name not in NEEDS:
            raise InputError(f"--command is {name}, which is unknown; {did_you_mean(name, NEEDS)}")
    return tuple(dict.fromkeys(names))
