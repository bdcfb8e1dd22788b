"""The steps of a heated load as columns: in a batch furnace, or moving through zones."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gasrad_cli.analyses import zones
from gasrad_cli.analyses.furnace import loads, wall_details
from gasrad_cli.analyses.furnace.doubts import CURE, spectral_doubts
from gasrad_cli.analyses.furnace.enclosure import at_its_point
from gasrad_cli.analyses.furnace.zoned_furnace import solve_zoned
from gasrad_cli.arrays import Array, floats, take
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.sections.load import Charge
from gasrad_cli.errors import CalculationError, NotApplicableError
from gasrad_cli.exchange import second_law
from gasrad_cli.exchange.enclosure import GasHeat, NoSolutionError
from gasrad_cli.exchange.fired import HeatInput, heat_input
from gasrad_cli.exchange.radiosity import prepare_exchange
from gasrad_cli.gas.planck import emissive_power
from gasrad_cli.gas.ranges import Excursion, Remark
from gasrad_cli.heating.batch import History, heat_batch
from gasrad_cli.heating.shapes import Load, lining_faces
from gasrad_cli.heating.stirred import StirredFurnace
from gasrad_cli.heating.timing import MOST_ROWS, usual_interval
from gasrad_cli.tabulation.variants import Context, Variant

IS_ROW = "is a row"
_BROUGHT = ("specific_energy_J_kg", "preheat_J_kg")
_SPENT = (
    "load_heat_J_kg",
    "other_loads_J_kg",
    "stored_J_kg",
    "wall_loss_J_kg",
    "opening_loss_J_kg",
    "casing_loss_J_kg",
    "flue_loss_J_kg",
    "unburnt_loss_J_kg",
)


class Heated(NamedTuple):
    """For each point, its columns as [step]; and the warnings, as [point]."""

    steps: list[dict[str, Array]]
    excursions: list[Excursion]


def _of_the_load(load: Load, time: Array, nodes: Array, flux: Array) -> dict[str, Array]:
    readings, heat = load.readings(nodes), load.body.heat(nodes).sum(axis=1)
    places = ("surface", "core", "corner", "mean")
    return {
        "time_s": time,
        "position_m": np.full(len(time), np.nan),
        **{f"{own}_temperature_K": readings.get(own, np.full(len(time), np.nan)) for own in places},
        "spread_K": readings["spread"],
        "heat_flux_W_m2": flux,
        "load_heat_J_kg": (heat - heat[0]) / load.mass,
    }


def _closed(columns: dict[str, Array], is_closed: Array) -> dict[str, Array]:
    """With the efficiency and the imbalance, at the steps where the account is complete."""
    absent = np.full(len(is_closed), np.nan)
    columns = dict.fromkeys(("heat_input_W", *_BROUGHT, *_SPENT), absent) | columns
    fuel = np.where(is_closed & (columns[_BROUGHT[0]] != 0), columns[_BROUGHT[0]], np.nan)
    brought, spent = (
        np.nansum([columns[name] for name in names], axis=0) for names in (_BROUGHT, _SPENT)
    )
    return columns | {
        "efficiency": columns[_SPENT[0]] / fuel,
        "imbalance_J_kg": np.where(
            np.abs(brought - spent) < 1e-9 * np.abs(brought), 0, brought - spent
        )
        + 0 * fuel,
    }


def heated_in_zones(case: Case, charge: Charge, variant: Variant, context: Context) -> Heated:
    zoned, enclosure = (
        solve_zoned(case, case.zoning.needed(), variant.model, context),
        case.enclosure.needed(),
    )
    block, steps = zones.surface_block(case, enclosure, variant.model, zoned), []
    whole = {
        name: np.broadcast_to(own, case.points)
        for name, own in block.results.items()
        if name.endswith("_W") and np.ndim(own) < 2
    }
    is_other = enclosure.surfaces.takes_duty & (enclosure.surfaces.index != charge.surface)
    whole["other_loads_W"] = (block.results["total_heat_rate_W"].T * is_other).sum(axis=1)
    for point, (furnace, solution) in enumerate(zip(zoned.furnaces, zoned.solutions, strict=True)):
        moving, rates = (
            loads.moving_load(furnace),
            {name: own[point] for name, own in whole.items()},
        )
        interval = np.nan_to_num(charge.interval[point], nan=usual_interval(moving.times[-1]))
        if moving.times[-1] > MOST_ROWS * interval:
            raise case.refusal(
                ("load", "interval"), f"gives more than {MOST_ROWS} rows, which is the limit"
            )
        time, position, nodes, flux = loads.journey(
            furnace, solution, np.arange(0, moving.times[-1], interval)
        )
        if case.heat_input is not None:
            rates["heat_input_W"] = case.heat_input[point] * solution.firing.sum()
        rates["specific_energy_W"] = rates.get("heat_input_W", np.nan)
        each, is_last = np.ones(len(time)), time == time[-1]
        # At a boundary the load counts as in the zone that it leaves.
        within = np.append(position[:2].mean(), (position[1:] + position[:-1]) / 2)
        columns = {
            name: each * rates.get(name.replace("_J_kg", "_W"), np.nan) / charge.throughput[point]
            for name in (*_BROUGHT, *_SPENT)
        }
        columns |= _of_the_load(moving.load, time, nodes, flux) | {
            "position_m": position,
            "gas_temperature_K": solution.gas.temperature[
                np.searchsorted(furnace.chamber.zone_edges[1:-1], within)
            ],
            "heat_input_W": each * rates["specific_energy_W"],
            "mass_kg": each * moving.times[-1] * charge.throughput[point],
            IS_ROW: is_last
            | (np.abs(time / interval - np.round(time / interval)) * interval < 1e-8 * time[-1]),
        }
        steps.append(_closed(columns, is_last))
    return Heated(
        steps,
        [
            own._replace(values=np.fmax.reduce(np.atleast_2d(own.values)))
            for own in block.excursions
        ],
    )


def heated_in_a_batch(case: Case, charge: Charge, variant: Variant, context: Context) -> Heated:
    enclosure, steps, found = case.enclosure.needed(), [], dict[str, Excursion]()
    firing = None if case.firing is None else heat_input(*case.firing)
    heat = (
        firing.gas_heat if firing else None if case.heat_input is None else GasHeat(case.heat_input)
    )
    view = np.broadcast_to(enclosure.view.factors, (case.points, *enclosure.view.factors.shape[1:]))
    for point in range(case.points):
        own = slice(point, point + 1)
        furnace = StirredFurnace(
            model=variant.model,
            method=variant.method,
            gas=take(case.gas, own),
            length=case.length[point],
            surfaces=take(enclosure.surfaces, own),
            view=view[own],
            heat=take(heat, own),
            schedule=take(charge.schedule, own),
        )
        load = charge.load(furnace.surfaces, point)
        try:
            history = heat_batch(
                furnace, charge.surface, load, charge.plan(point), context.progress.pulse
            )
        except CalculationError as error:
            raise at_its_point(case, NoSolutionError({point: str(error)})) from None
        steps.append(_batch_columns(furnace, charge.surface, load, history, firing, point))
        for excursion in _batch_doubts(furnace, charge, history):
            blank = excursion._replace(values=np.full(case.points, np.nan))
            extreme = np.fmin if "is below" in excursion.text else np.fmax
            found.setdefault(excursion.text, blank).values[point] = extreme.reduce(
                excursion.values, None
            )
    return Heated(steps, list(found.values()))


def _batch_columns(
    furnace: StirredFurnace,
    index: int,
    load: Load,
    history: History,
    firing: HeatInput | None,
    point: int,
) -> dict[str, Array]:
    surfaces, moments = furnace.surfaces, history.moments
    instants, time = [own.instant for own in moments], floats([own.time for own in moments])
    mass, sums = load.mass * surfaces.area[0, index], floats([own.sums for own in moments])
    taken, through, (fired, carried) = (
        own.T for own in np.split(sums / mass, [len(surfaces.names), -2], axis=1)
    )
    is_load, is_opening = surfaces.is_load[0] > 0, surfaces.is_opening[0] > 0
    stores = np.isin(surfaces.index[0], list(set(moments[0].heats) - {index}))
    stored = floats(
        [
            sum(own.heats[n].sum() * surfaces.area[0, n] for n in np.flatnonzero(stores).tolist())
            for own in moments
        ]
    )
    leaving, gas = (
        np.where(stores[:, None], through, taken),
        floats([own.temperature[-1] for own in instants]),
    )
    columns = _of_the_load(
        load,
        time,
        floats([own.nodes[index] for own in instants]),
        floats([own.taken[index] for own in instants]),
    )
    columns |= {
        "gas_temperature_K": gas,
        "mass_kg": np.full(len(time), mass),
        "other_loads_J_kg": leaving[is_load & (surfaces.index[0] != index)].sum(axis=0),
        "stored_J_kg": (stored - stored[0]) / mass,
        "wall_loss_J_kg": leaving[~is_load & ~is_opening].sum(axis=0),
        "opening_loss_J_kg": leaving[~is_load & is_opening].sum(axis=0),
        IS_ROW: history.rows,
    }
    if furnace.heat is not None:
        rate = furnace.heat.release[0] if firing is None else firing.rate[point]
        columns |= {
            "heat_input_W": rate * floats([own.firing for own in instants]),
            _BROUGHT[0]: rate * fired,
        }
    if firing is not None and furnace.heat is not None and (products := furnace.heat.outflow):
        preheat, returned, casing = (
            np.broadcast_to(own, len(firing.rate))[point] * fired
            for own in (firing.preheat, firing.recirculated, firing.casing_loss)
        )
        columns |= {
            "preheat_J_kg": preheat,
            "casing_loss_J_kg": casing,
            "flue_loss_J_kg": carried - returned,
        }
        if products.is_rich.any():
            unburnt = np.cumsum(np.diff(fired, prepend=0) * products.unburnt(gas))
            columns |= {
                "unburnt_loss_J_kg": unburnt,
                "flue_loss_J_kg": carried - returned - unburnt,
            }
    return _closed(columns, time > 0)


def _batch_doubts(furnace: StirredFurnace, charge: Charge, history: History) -> list[Excursion]:
    instants = [own.instant for own in history.moments]
    temperature, each = (
        floats([own.temperature for own in instants]),
        np.zeros(len(instants), dtype=int),
    )
    gas, surfaces, walls = (
        take(furnace.gas, each),
        take(furnace.surfaces, each),
        temperature[:, :-1],
    )
    gas = (
        furnace.heat.heated(gas, temperature[:, -1])
        if furnace.heat
        else replace(gas, temperature=temperature[:, -1])
    )
    length, nodes = (
        np.full(len(each), furnace.length),
        floats([own.nodes[charge.surface] for own in instants]),
    )
    # A gas that starts from a room's temperature radiates nothing that matters then.
    warm = gas.temperature >= min(300, gas.temperature.max())
    found = furnace.model.excursions(
        take(gas, warm), length[warm], None if furnace.method == "gray" else walls[warm].T
    )
    found += loads.material_doubts(charge, nodes.min(keepdims=True)[0], nodes.max(keepdims=True)[0])
    found += wall_details.convection_doubts(surfaces, gas) + wall_details.band_notices(
        surfaces, furnace.model, furnace.method
    )
    for index, lining in furnace.surfaces.linings.items():
        is_stored = index in instants[0].nodes
        faces = (
            lining_faces(floats([own.nodes[index] for own in instants])).T[:, None]
            if is_stored
            else lining.temperatures(walls[None, :, index])
        )
        found += wall_details.layer_doubts(surfaces.names[index], lining, faces)
    taken = floats([own.taken for own in instants]) * surfaces.area
    gained = np.column_stack([taken, -taken.sum(axis=1)])
    tolerance = 1e-3 * np.abs(gained).sum(axis=1) + 1e-5 * emissive_power(
        temperature.max(axis=1)
    ) * surfaces.area.sum(axis=1)
    uphill = second_law.uphill_heat(temperature, gained, tolerance) / 1000
    found.append(
        Excursion(
            "impossible result: {} kW pass from colder to hotter, against the second law; "
            f"{CURE}",
            uphill,
        )
    )
    if furnace.method != "spectral":
        with suppress(NotApplicableError):
            own, spectral = (
                prepare_exchange(
                    furnace.model, method, gas, length, furnace.view[each], surfaces
                ).fluxes(walls)[1]
                for method in (furnace.method, "spectral")
            )
            # Against the largest flux of the whole run.
            found += spectral_doubts(furnace.method, own.reshape(1, -1), spectral.reshape(1, -1))
    if furnace.heat and furnace.schedule and all(own.firing == 1 for own in instants):
        found.append(
            Remark(
                "The burners stay at their most, and the gas reaches only {} K.",
                gas.temperature.max(keepdims=True).round(1),
            )
        )
    return found
