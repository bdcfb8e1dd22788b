"""Runs a calculation by its name, and says which ones a case can run."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from importlib import import_module
from types import ModuleType

from gasrad_cli import runs
from gasrad_cli.calculations import CALCULATIONS, SENSITIVITY, USUAL, Calculation
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.reader import for_calculation
from gasrad_cli.gas.registry import model_info
from gasrad_cli.reports.report import Column, Report
from gasrad_cli.tabulation.variants import Context, chosen_methods

_BY_IMPORTANCE = ("heating", "zones", "balance", "slab", "wall", "emissivity", "chamber", "flue")


def _module(command: str) -> ModuleType:
    return import_module(f"gasrad_cli.{'runs' if command == SENSITIVITY else 'analyses'}.{command}")


def calculate(command: str, case: Case, context: Context) -> Report:
    case = for_calculation(case, CALCULATIONS[command])
    if case.goal is None or command == SENSITIVITY:
        return calculate_as_given(command, case, context)
    return runs.goal.solved(command, case, case.goal, context)


def calculate_as_given(command: str, case: Case, context: Context) -> Report:
    """With no key solved for."""
    report: Report = _module(command).run(case, context)
    return report


def columns_of(command: str) -> Mapping[str, Column]:
    """The columns that a command adds to the common ones."""
    columns: Mapping[str, Column] = _module(command).COLUMNS
    return columns


def supported_commands(case: Case) -> list[str]:
    """What the case can run. One that lacks what it sets out to be, or is good for nothing, is
    refused.
    """
    supported = [own for own in CALCULATIONS.values() if own.needs and case.supports(*own.needs)]
    case.require(*case.evident_needs, *[] if supported else ["gas"])
    if case.goal is not None:
        runs.goal.aim_of(case, case.goal)
    return [calculation.name for calculation in supported if _suits_the_model(case, calculation)]


def usual_commands(case: Case, among: Sequence[str] = USUAL) -> tuple[str, ...]:
    """What a batch runs on the case unasked."""
    supported = [CALCULATIONS[name] for name in supported_commands(case) if name in among]
    return tuple(own.name for own in supported if case.supports(*own.usual_with))


def _suits_the_model(case: Case, calculation: Calculation) -> bool:
    """A method that the case's own balance or slab cannot use is a fault; a study that does not
    apply is not.
    """
    infos = {name: model_info(name) for name in case.choices.models}
    methods = chosen_methods(case, calculation.methods) if calculation.methods else ()
    for name in infos if "spectral" in methods and not case.choices.tolerant else ():
        if not infos[name].spectral:
            cure = f"use method {'wandrasz' if 'wandrasz' in calculation.methods else 'gray'}"
            raise case.refusal(
                ("model",), f"is {name}, to which the spectral method does not apply; {cure}"
            )
    if case.gas_is_given:
        return calculation.takes_given_gas
    moves = case.charge.given is not None and case.charge.given.moves
    if (calculation.needs_spectrum or (moves and calculation.ends_in_its_result)) and not all(
        info.spectral for info in infos.values()
    ):
        return case.choices.every_model
    return not calculation.needs_bands or all(info.banded for info in infos.values())


def main_command(case: Case) -> str:
    """The usual one that says most about the case."""
    return by_importance(usual_commands(case))[0]


def by_importance(commands: Sequence[str]) -> list[str]:
    return [name for name in _BY_IMPORTANCE if name in commands]
