"""What a batch is asked to do, and the cases that its folder holds."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from gasrad_cli.calculations import SHEET
from gasrad_cli.errors import InputError


class Job(NamedTuple):
    """What every case of a batch shares.

    With no `commands`, each case runs the usual ones that it supports. A `case_name` is the path of
    a case within the `folder`.
    """

    folder: Path
    out: Path
    commands: tuple[str, ...]
    flags: Mapping[str, str]
    band_data: Path | None = None
    strict: bool = False
    encoding: str | None = None

    @property
    def summary_path(self) -> Path:
        return self.out / "summary.csv"

    def result_path(self, case_name: Path, command: str) -> Path:
        extension = "html" if command == SHEET else "csv"
        return self.out / case_name.with_suffix(f".{command}.{extension}")


def find_cases(folder: Path) -> list[Path]:
    """Every .yaml and .yml file below the folder, but for hidden ones, as sorted relative paths."""
    case_names = []
    for parent, subfolders, files in os.walk(folder, onerror=_refuse_unreadable):
        subfolders[:] = [name for name in subfolders if not name.startswith(".")]
        for name in files:
            if name.lower().endswith((".yaml", ".yml")) and not name.startswith("."):
                case_names.append(Path(parent, name).relative_to(folder))
    if not case_names:
        raise InputError(
            f"{folder}: there is no .yaml or .yml file in this folder; `gasrad init` writes one"
        )
    return sorted(case_names, key=Path.as_posix)


def _refuse_unreadable(error: OSError) -> None:
    raise InputError(
        f"{error.filename}: cannot list the folder of cases ({error.strerror}); check the path"
    )


def clashing_cases(case_names: Sequence[Path]) -> frozenset[Path]:
    """Those that differ only in their extension."""
    stems = Counter(name.with_suffix("") for name in case_names)
    return frozenset(name for name in case_names if stems[name.with_suffix("")] > 1)


def clash_error(path: Path) -> InputError:
    problem = "another case differs only in its extension, and would share its results"
    return InputError(f"{path}: {problem}; rename one")
