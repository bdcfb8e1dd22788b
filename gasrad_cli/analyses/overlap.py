"""Wandrasz and Łuckoś's comparison of overlap corrections (their table 4), for any case."""

from __future__ import annotations

import numpy as np

from gasrad_cli.analyses.furnace.rows.surfaces import flux_difference
from gasrad_cli.analyses.furnace.solving.one_zone import solve_case
from gasrad_cli.analyses.furnace.warnings.notices import fuller_answer
from gasrad_cli.arrays import Array
from gasrad_cli.calculations import CALCULATIONS, METHODS
from gasrad_cli.cases.case import Case
from gasrad_cli.errors import NotApplicableError
from gasrad_cli.gas.families.overlap import OVERLAPS
from gasrad_cli.gas.ranges import Excursion
from gasrad_cli.reports.report import Chart, Report, View
from gasrad_cli.tabulation.columns import RowMarks, column_name, gas_inputs, surface_inputs
from gasrad_cli.tabulation.records import EMPTY, Field, Record, column, declared
from gasrad_cli.tabulation.tabulate import Block, Layout, tabulate
from gasrad_cli.tabulation.variants import Context, Variant, chosen_methods, model_variants
from gasrad_cli.units.quantities import DEVIATION_PERCENT

_TEMPERATURE = ("gas", "temperature")


class Deviation(Record):
    """What a correction does to each surface's flux."""

    mean: Field[Array] = column(
        "mean_deviation_percent",
        DEVIATION_PERCENT,
        "mean deviation",
        "The mean of 100 (1 − q/q_none) over the gas temperatures swept",
    )


COLUMNS = declared(Deviation)


def run(case: Case, context: Context) -> Report:
    if case.gas_is_given:
        raise case.refusal(
            ("gas", "emissivity"), "leaves no overlap to correct; give a composition"
        )
    names = case.surfaces.needed().names
    groups = _groups(case)
    swept = case.gas.temperature[groups[0]]
    averaged = _temperature_axis(case) if len(swept) > 1 else []
    uncorrected = {variant.name: variant for variant in _variants(case, context, ("none",))}
    uncorrected_flux: dict[tuple[str, str], Array] = {}

    def calculate(variant: Variant) -> Block:
        model = variant.model
        if "overlap" not in model.info.options:
            cure = f"use {CALCULATIONS['overlap'].default_model}"
            raise NotApplicableError(
                f"model {variant.name} has no overlap correction to compare; {cure}"
            )
        key = (variant.name, variant.method)
        if key not in uncorrected_flux:
            baseline = solve_case(case, uncorrected[variant.name].model, variant.method)
            uncorrected_flux[key] = baseline.balance.radiative_flux
        solved = solve_case(case, model, variant.method)
        deviation = -flux_difference(solved.balance.radiative_flux, uncorrected_flux[key])
        mean = np.empty_like(deviation)
        mean[:, groups] = deviation[:, groups].mean(axis=-1, keepdims=True)
        walls = solved.balance.temperature.T
        excursions = model.excursions(solved.gas, case.length, walls) + solved.excursions
        return Block(
            inputs=[gas_inputs(solved.gas), surface_inputs(names, EMPTY if averaged else walls)],
            results=[Deviation(mean=mean)],
            excursions=[_on_first(excursion, groups) for excursion in excursions],
            extras=[RowMarks(kept=np.isin(np.arange(case.points), groups[:, 0]))],
        )

    span = ""
    if averaged:
        span = f", over {len(swept)} gas temperatures from {swept.min():g} to {swept.max():g} K"
    layout = Layout(
        command="overlap",
        columns=COLUMNS,
        views=[View((Deviation.mean,))],
        chart=Chart((Deviation.mean,)),
        notes=[f"The mean of 100 (1 − q/q_none){span}; q_none is the flux with no correction."],
        notices=fuller_answer(case),
        rows_per_state=case.surface_count,
        averaged=averaged,
    )
    variants = [
        variant._replace(method=method)
        for variant in _variants(case, context, _corrections(case))
        for method in _methods(case)
    ]
    return tabulate(case, variants, calculate, layout)


def _groups(case: Case) -> Array:
    """The points that differ only in the gas's temperature, as [group, temperature]."""
    groups = case.sweep.groups_along(_TEMPERATURE)
    if case.is_whole:
        return groups
    # A piece of a sweep holds whole groups, one after the other.
    return np.arange(case.points).reshape(-1, groups.shape[1])


def _temperature_axis(case: Case) -> list[str]:
    """The columns of the keys that are swept together with the gas's temperature."""
    return [column_name(key) for axis in case.sweep.axes if _TEMPERATURE in axis for key in axis]


def _corrections(case: Case) -> tuple[str, ...]:
    """All of them, unless a flag or a list narrows them: a file's one is that of its balance."""
    chosen = dict(case.choices.options).get("overlap", ())
    if "overlap" in case.choices.flagged or len(chosen) > 1:
        return chosen
    return tuple(name for name in (*OVERLAPS[1:], OVERLAPS[0]) if name != "none")


def _methods(case: Case) -> tuple[str, ...]:
    methods = chosen_methods(case, METHODS)
    if "method" in case.choices.flagged:
        return methods
    return tuple(method for method in methods if method != "spectral") or METHODS[:1]


def _variants(case: Case, context: Context, corrections: tuple[str, ...]) -> list[Variant]:
    options = dict(case.choices.options) | {"overlap": corrections}
    choices = case.choices._replace(options=tuple(options.items()))
    return model_variants(case._replace(choices=choices), context)


def _on_first(excursion: Excursion, groups: Array) -> Excursion:
    """Give each group's one row a warning if any of its temperatures has it."""
    values = np.broadcast_to(excursion.values, (*excursion.values.shape[:-1], groups.size)).copy()
    for row in values.reshape(-1, groups.size):
        row[groups[:, 0]] = np.fmin.reduce(row[groups], axis=-1)
    return excursion._replace(values=values)
