"""`gasrad batch`: runs a folder of cases on several cores, and says how they went."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from gasrad_cli.arrays import chunks
from gasrad_cli.cases.reader import check_flags
from gasrad_cli.errors import InputError
from gasrad_cli.reports.files.atomic import write_file
from gasrad_cli.reports.files.text_formats import CsvFormat
from gasrad_cli.runs.batch.alike import run_alike
from gasrad_cli.runs.batch.job import Job, clashing_cases, find_cases
from gasrad_cli.runs.batch.lot import run_lot, run_whole_lot
from gasrad_cli.runs.batch.result_files import make_folder, remove_result, stale_results
from gasrad_cli.runs.batch.summary import Outcome, summary_table
from gasrad_cli.runs.delivery.messages import show_line, tell, warn
from gasrad_cli.runs.delivery.progress import watching
from gasrad_cli.runs.workers import core_count, workers

# Below this many cases for each process, starting one costs more than it saves.
_CASES_PER_PROCESS = 8
_MOST_WINDOWS_PROCESSES = 61
# Cases go to a process in lots, which are small enough for all processes to end together.
_LOTS_PER_PROCESS = 8
_LARGEST_LOT = 64
# A smaller batch is over in a moment, so each of its cases is calculated alone.
_FEWEST_SOUGHT_AMONG = 100


def run_batch(job: Job, jobs: int | None, quiet: bool) -> int:
    """Run the cases, write the summary, and return the exit code."""
    check_flags(job.flags)
    case_names = find_cases(job.folder)
    make_folder(job.out)
    # An interrupted batch must not leave the last one's summary looking current.
    if not remove_result(job.summary_path):
        problem = "this file is not a batch's summary"
        raise InputError(f"{job.summary_path}: {problem}; move it, or choose another --out")
    outcomes = []
    with watching("batch", quiet) as progress:
        for outcome in run_cases(job, case_names, jobs):
            outcomes.append(outcome)
            progress.reach(len(outcomes) / len(case_names))
    outcomes.sort(key=lambda outcome: outcome.case_name.as_posix())
    write_file(str(job.summary_path), CsvFormat().rows(summary_table(outcomes)))
    warned = [outcome for outcome in outcomes if outcome.status == "warning"]
    failed = [outcome for outcome in outcomes if outcome.status == "failed"]
    try:
        if not quiet:
            done = f"{len(outcomes) - len(failed)} of {len(outcomes)} cases done"
            show_line(f"{done}, {len(warned)} with warnings; see {job.summary_path}")
    finally:
        warn(
            f"{job.folder / outcome.case_name}: {outcome.units.restated(outcome.message)}"
            for outcome in warned
        )
        tell(outcome.message for outcome in failed)
        _name_stale_results(job, outcomes)
    return min((outcome.exit_code for outcome in failed), default=0)


def run_cases(job: Job, case_names: Sequence[Path], jobs: int | None) -> Iterator[Outcome]:
    """The outcomes, in no fixed order."""
    clashing = clashing_cases(case_names)
    processes = _process_count(len(case_names), jobs)
    with ExitStack() as stack:
        pool = None
        if processes > 1:
            pool = stack.enter_context(workers(processes, "run again with --jobs 1"))
        done = set()
        neighbours = _neighbours([name for name in case_names if name not in clashing])
        map_lots = map if pool is None else pool.map
        for outcomes in map_lots(partial(run_alike, job), neighbours):
            done |= {outcome.case_name for outcome in outcomes}
            yield from outcomes

        others = [name for name in case_names if name not in done]
        lot_size = min(len(others) // (_LOTS_PER_PROCESS * processes), _LARGEST_LOT)
        lots = [others[part] for part in chunks(len(others), lot_size)]
        if pool is None:
            for lot in lots:
                yield from run_lot(job, clashing, lot)
        else:
            for outcomes in pool.map(partial(run_whole_lot, job, clashing), lots):
                yield from outcomes


def _neighbours(case_names: Sequence[Path]) -> list[Sequence[Path]]:
    """The cases among which like ones are sought. They do not depend on `--jobs`."""
    if len(case_names) < _FEWEST_SOUGHT_AMONG:
        return []
    return [case_names[part] for part in chunks(len(case_names), _LARGEST_LOT)]


def _process_count(case_count: int, jobs: int | None) -> int:
    processes = jobs or min(core_count(), max(case_count // _CASES_PER_PROCESS, 1))
    if sys.platform == "win32":
        processes = min(processes, _MOST_WINDOWS_PROCESSES)
    return min(processes, case_count)


def _name_stale_results(job: Job, outcomes: Sequence[Outcome]) -> None:
    """Name the results that were not renewed. They may be wanted, so they are left."""
    written = (
        job.result_path(outcome.case_name, command)
        for outcome in outcomes
        for command in outcome.commands
    )
    tell(
        f"note: {path} is from an earlier run, and was not renewed"
        for path in stale_results(job.out, written)
    )
