"""The few results that answer each kind of case, in the order in which an engineer asks."""

from __future__ import annotations

from typing import Literal, NamedTuple

import numpy as np

from gasrad_cli.arrays import Array
from gasrad_cli.cases.case import Case
from gasrad_cli.reports.report import FIRST_ROW, Report
from gasrad_cli.tabulation.columns import column_name

_MOST_FIGURES = 8
# Of surfaces, coils or probes that each have a figure of their own.
_MOST_NAMED = 3


class Figure(NamedTuple):
    """A leading result: one value of a column for each state.

    It is that of the state's first or last row, or the largest in size, among the rows of these
    `surfaces` or sections; or among all, if none is named.
    """

    column: str
    label: str
    pick: Literal["first", "last", "largest"] = "last"
    surfaces: tuple[str, ...] = ()

    def column_in(self, report: Report) -> str:
        """Its column there. One stirred zone's gas leaves as it is, but zones have an exit."""
        is_exit = self == _GAS_LEAVING and report.command == "zones"
        return "exit_temperature_K" if is_exit else self.column


_GAS_LEAVING = Figure("gas_temperature_K", "gas leaving")
_HEAT_INPUT = Figure("heat_input_W", "heat input")
_DUTY = Figure("duty_W", "duty")
_EFFICIENCY = Figure("efficiency", "efficiency")
_TOTAL_DUTY = Figure("total_duty_W", "total duty")
_OVERALL_EFFICIENCY = Figure("overall_efficiency", "overall efficiency")
_STACK = Figure("stack_temperature_K", "stack")
_HOTTEST_ELEMENT = Figure("element_peak_temperature_K", "hottest element", "largest")
_EMISSIVITY = Figure("emissivity", "gas emissivity")
_CHANGED = Figure("changed", "share changed")
_OF_SLAB = [
    Figure("first_wall_flux_W_m2", "flux into the first wall"),
    Figure("second_wall_flux_W_m2", "flux into the second wall"),
]
_OF_FUEL = [
    Figure("equilibrium_flame_temperature_K", "adiabatic flame"),
    Figure("lower_heating_value_J_kg", "lower heating value"),
    Figure("oxidizer_m3_kg", "oxidizer"),
    Figure("flue_gas_m3_kg", "flue gas"),
    Figure("dew_point_K", "water dew point"),
    Figure("available_heat", "available heat"),
]
_OF_CHAMBER = [
    Figure("K_T", "share of heat taken, K_T"),
    Figure("rosseland_optical_thickness", "Rosseland optical thickness"),
    Figure("planck_optical_thickness", "Planck optical thickness"),
]


def subject_of(case: Case) -> str:
    """`kiln`, `load`, `heater`, `furnace` or `enclosure`; or else the command that answers it."""
    if case.answered_by == "heating":
        return "kiln" if case.is_kiln else "load"
    if case.answered_by not in ("balance", "zones"):
        return case.answered_by
    if case.answered_by == "balance" and not case.enclosure.needed().has_duty:
        return "enclosure"
    return "heater" if _heated_tubes(case) else "furnace"


def leading_figures(case: Case, report: Report) -> list[Figure]:
    """Those of the report that answers the case. What `solve` finds comes first."""
    figures = [*_solved(case, report), *_of_subject(case, report), *_of_probes(case)]
    calculated = [figure for figure in figures if not np.isnan(figure_values(report, figure)).all()]
    return calculated[:_MOST_FIGURES]


def figure_values(report: Report, figure: Figure) -> Array:
    """The figure at each of the report's states, in SI; NaN where it has none."""
    # A history may peak between its rows.
    history = report.plotted or report
    has_every_state = report.abridged == history.abridged == 1
    if figure.pick == "largest" and report.command == "heating" and has_every_state:
        report = history
    columns = report.columns
    state = np.cumsum(columns[FIRST_ROW] == 1) - 1
    at_states = np.full(state[-1] + 1, np.nan)
    name = figure.column_in(report)
    if name not in columns:
        return at_states
    has_value = ~np.isnan(columns[name])
    if figure.surfaces:
        has_value &= np.isin(columns.get("section", columns["surface"]), figure.surfaces)
    rows = np.flatnonzero(has_value)
    # Of each state's rows, the one that is written last stays.
    if figure.pick == "first":
        rows = rows[::-1]
    elif figure.pick == "largest":
        rows = rows[np.argsort(np.abs(columns[name][rows]), kind="stable")]
    at_states[state[rows]] = columns[name][rows]
    return at_states


def load_names(case: Case) -> tuple[str, ...]:
    """The surfaces whose heat is the duty."""
    surfaces = case.surfaces.needed()
    return tuple(surfaces.names[index] for index in np.flatnonzero(surfaces.takes_duty.any(axis=0)))


def coil_names(case: Case) -> tuple[str, ...]:
    """The surfaces whose fluid warms on its way."""
    coils = case.heater.given.coils if case.heater.given else {}
    names = case.surfaces.needed().names
    return tuple(names[index] for index, coil in coils.items() if not coil.stream.is_pool)


def _heated_tubes(case: Case) -> tuple[str, ...]:
    """The loads that are rows of tubes, rods or coils."""
    surfaces = case.surfaces.needed()
    tubes = [surfaces.names[index] for index in np.flatnonzero(~np.isnan(surfaces.tube_ratio[0]))]
    return tuple(name for name in load_names(case) if name in (*tubes, *coil_names(case)))


def _solved(case: Case, report: Report) -> list[Figure]:
    if case.goal is None:
        return []
    name = column_name(case.goal.key)
    return [Figure(name, report.declared[name].label)]


def _of_subject(case: Case, report: Report) -> list[Figure]:
    subject = subject_of(case)
    if subject == "enclosure":
        return _of_enclosure(case, report)
    if subject == "wall":
        return _of_wall(case, report)
    fixed = {"slab": _OF_SLAB, "flue": _OF_FUEL, "chamber": _OF_CHAMBER}
    by_case = {
        "kiln": _of_kiln,
        "load": _of_load,
        "heater": _of_heater,
        "furnace": _of_furnace,
        "recovery": _of_recovery,
        "emissivity": _of_gas,
    }
    return fixed[subject] if subject in fixed else by_case[subject](case)


def _energy(case: Case) -> Figure:
    supply = "energy" if case.surfaces.needed().has_power else "fuel"
    return Figure("specific_energy_J_kg", f"specific {supply}")


def _of_load(case: Case) -> list[Figure]:
    return [
        Figure("time_s", "time in the furnace"),
        Figure("core_temperature_K", "core at discharge"),
        Figure("spread_K", "hottest less coldest"),
        _energy(case),
        _CHANGED,
        _OVERALL_EFFICIENCY if case.has_recovery else _EFFICIENCY,
        _HOTTEST_ELEMENT,
    ]


def _of_kiln(case: Case) -> list[Figure]:
    leaves_with_bed = case.charge.needed().is_with_gas
    return [
        Figure("mean_temperature_K", "bed at discharge"),
        _CHANGED,
        _energy(case),
        _GAS_LEAVING._replace(pick="last" if leaves_with_bed else "first"),
        Figure("casing_temperature_K", "hottest shell", "largest"),
        Figure("time_s", "time in the kiln"),
    ]


def _of_heater(case: Case) -> list[Figure]:
    tubes = _heated_tubes(case)
    figures = [
        Figure("coolant_outlet_K", f"outlet of {name}", surfaces=(name,))
        for name in coil_names(case)[:_MOST_NAMED]
    ]
    # One zone has no peak along the flame.
    flux = "peak tube flux" if case.is_zoned else "tube flux, fired side"
    figures.append(Figure("tube_peak_flux_W_m2", flux, "largest", tubes))
    figures += _tube_metal(case, tubes)
    if case.has_recovery:
        return [*figures, _OVERALL_EFFICIENCY, _TOTAL_DUTY, _STACK, *_demand(case)]
    radiant = _EFFICIENCY._replace(label="radiant efficiency")
    return [*figures, radiant, _DUTY, *_gas_leaving(case), *_demand(case)]


def _tube_metal(case: Case, tubes: tuple[str, ...]) -> list[Figure]:
    """A `u_value` may count a deposit, so only a coil's wall is known to be its metal."""
    surfaces = case.surfaces.needed()
    coils = case.heater.given.coils if case.heater.given else {}
    indices = [surfaces.names.index(name) for name in tubes]
    cooled = [index for index in indices if index in coils or surfaces.u_value[0, index] > 0]
    if not cooled:
        return []
    label = "hottest tube metal" if set(cooled) <= set(coils) else "hottest tube or deposit"
    if case.has_recovery:
        label += ", firebox"
    names = tuple(surfaces.names[index] for index in cooled)
    return [Figure("tube_peak_temperature_K", label, "largest", names)]


def _of_furnace(case: Case) -> list[Figure]:
    heats = [_TOTAL_DUTY, _OVERALL_EFFICIENCY, _STACK]
    if not case.has_recovery:
        heats = [_DUTY, _EFFICIENCY]
    peak = Figure("peak_flux_W_m2", "peak radiative flux", "largest", load_names(case))
    return [*_demand(case), *heats, *_gas_leaving(case), peak, _HOTTEST_ELEMENT]


def _demand(case: Case) -> list[Figure]:
    """The heat input is a result only where a setpoint decides it."""
    return [_HEAT_INPUT] if case.has_setpoint else []


def _gas_leaving(case: Case) -> list[Figure]:
    return [_GAS_LEAVING] if case.firing is not None or case.inflow is not None else []


def _of_enclosure(case: Case, report: Report) -> list[Figure]:
    """The heat into the surfaces that take or give the most at the first state."""
    heats = [
        Figure("total_heat_rate_W", f"heat into {name}", surfaces=(name,))
        for name in case.surfaces.needed().names
        if not case.origin.fields.has("surfaces", name, "insulated")
    ]
    heats.sort(key=lambda heat: -abs(figure_values(report, heat)[0]))
    heats = heats[:_MOST_NAMED]
    fluxes = [
        Figure("heat_flux_W_m2", f"radiative flux into {heat.surfaces[0]}", surfaces=heat.surfaces)
        for heat in heats[:1]
    ]
    gas = [Figure("gas_temperature_K", "gas")] if case.gas_is_solved else []
    return [*gas, *heats, *fluxes, _EMISSIVITY]


def _of_each_surface(case: Case, column: str, label: str) -> list[Figure]:
    names = case.surfaces.given.names if case.surfaces.given else ()
    if len(names) == 1:
        return [Figure(column, label)]
    return [Figure(column, f"{label}, {name}", surfaces=(name,)) for name in names[:_MOST_NAMED]]


def _of_wall(case: Case, report: Report) -> list[Figure]:
    method = "spectral" if "alpha_spectral_W_m2K" in report.table else "nongray"
    return [
        *_of_each_surface(case, f"alpha_{method}_W_m2K", "α_r"),
        *_of_each_surface(case, f"heat_flux_{method}_W_m2", "radiative flux"),
        *_of_each_surface(case, "alpha_total_W_m2K", "α_r + α_c"),
        _EMISSIVITY,
    ]


def _of_gas(case: Case) -> list[Figure]:
    return [_EMISSIVITY, *_of_each_surface(case, "absorptivity", "absorptivity")]


def _of_recovery(case: Case) -> list[Figure]:
    sections = case.heater.needed().sections
    fields = case.origin.fields
    tubed = tuple(
        one.name for one in sections if not fields.has("recovery", one.name, "air_heater")
    )
    return [
        _TOTAL_DUTY,
        Figure("coolant_outlet_K", "hottest coolant outlet", "largest", tubed),
        _STACK,
        _OVERALL_EFFICIENCY,
        Figure("tube_peak_temperature_K", "hottest tube metal", "largest"),
    ]


def _of_probes(case: Case) -> list[Figure]:
    probes = (case.probes.given or ())[:_MOST_NAMED]
    return [Figure(f"probe_{probe.name}_K", f"{probe.name} reads") for probe in probes]
