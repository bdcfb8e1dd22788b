"""Where a furnace's heat goes: to the loads, to the losses and up the flue."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array
from gasrad_cli.cases.sections.enclosure import Enclosure
from gasrad_cli.exchange.fired import HeatInput
from gasrad_cli.exchange.surfaces import Surfaces
from gasrad_cli.reports.report import FIRST_ROW, PER_SURFACE, TEXT, Caveat, View
from gasrad_cli.tabulation.records import Field, Record, column
from gasrad_cli.units import quantities as q

# A sum below this share of its terms' sizes is only the solver's rounding.
_ROUNDING = 1e-9


class HeatBalance(Record):
    """Each is [state], but `role` [surface, state]. An unfired furnace has only the surfaces'."""

    heat_input: Field[Array | None] = column(
        "heat_input_W",
        q.POWER,
        "heat input",
        "The rate, on the lower heating value, and any surfaces' power",
        default=None,
    )
    preheat: Field[Array | None] = column(
        "preheat_W",
        q.POWER,
        "preheat",
        "The heat that air and fuel bring above 298.15 K",
        default=None,
    )
    duty: Field[Array] = column(
        "duty_W",
        q.POWER,
        "duty",
        "The heat that the loads take. If unfired, give a `role` or `coolant`",
    )
    wall_loss: Field[Array] = column(
        "wall_loss_W", q.POWER, "wall loss", "What the other surfaces take, but for openings"
    )
    opening_loss: Field[Array] = column(
        "opening_loss_W", q.POWER, "opening loss", "What leaves through openings"
    )
    casing_loss: Field[Array | None] = column(
        "casing_loss_W",
        q.POWER,
        "casing loss",
        "The share of the rate that the case sets aside",
        default=None,
    )
    flue_loss: Field[Array | None] = column(
        "flue_loss_W",
        q.POWER,
        "flue loss",
        "What the gas carries out above 298.15 K, less what recirculation returns; "
        "and radiant tubes' own",
        default=None,
    )
    imbalance: Field[Array | None] = column(
        "imbalance_W", q.POWER, "imbalance", "In less out", default=None
    )
    efficiency: Field[Array | None] = column(
        "efficiency",
        q.PERCENTAGE,
        "radiant efficiency",
        "The duty over the rate: the firebox alone, with no heat recovery after it",
        default=None,
    )
    fuel_flow: Field[Array | None] = column(
        "fuel_flow_kg_s", q.MASS_FLOW, "fuel flow", "The fuel's flow", default=None
    )
    role: Field[Array] = column(
        "role", TEXT, "role", "`load`, `loss` or a powered `source`; empty for an insulated surface"
    )
    unburnt_loss: Field[Array | None] = column(
        "unburnt_loss_W",
        q.POWER,
        "unburnt loss",
        "Of a rich gas: what it would give by burning",
        default=None,
    )


HEAT_BALANCE_VIEW = View(
    (
        HeatBalance.heat_input,
        HeatBalance.preheat,
        HeatBalance.duty,
        HeatBalance.wall_loss,
        HeatBalance.opening_loss,
        HeatBalance.casing_loss,
        HeatBalance.flue_loss,
        HeatBalance.unburnt_loss,
        HeatBalance.imbalance,
        HeatBalance.efficiency,
        HeatBalance.fuel_flow,
    ),
    title="Heat balance",
    rows=FIRST_ROW,
    without=PER_SURFACE,
)


class SurfaceAccounts(NamedTuple):
    """The surfaces' heat, summed by their roles."""

    duty: Array
    wall_loss: Array
    opening_loss: Array


def surface_accounts(surfaces: Surfaces, taken: Array) -> SurfaceAccounts:
    """The accounts of the heat that each surface has `taken`, as [state or step, surface]."""
    is_load = surfaces.is_load > 0
    is_opening = surfaces.is_opening > 0
    return SurfaceAccounts(
        duty=np.where(surfaces.takes_duty.any(axis=1), net_sum(np.where(is_load, taken, 0)), 0),
        wall_loss=net_sum(np.where(~is_load & ~is_opening, taken, 0)),
        opening_loss=net_sum(np.where(~is_load & is_opening, taken, 0)),
    )


def imbalance(brought: Sequence[Array], spent: Sequence[Array]) -> Array:
    """Heat in less heat out. A term that is NaN does not apply."""
    terms = np.broadcast_arrays(*brought, *(-term for term in spent))
    return net_sum(np.nan_to_num(np.column_stack(terms)))


def net_sum(heats: Array) -> Array:
    """Each state's sum, with what is only the solver's rounding taken as zero."""
    total = heats.sum(axis=1)
    return np.where(np.abs(total) < _ROUNDING * np.abs(heats).sum(axis=1), 0, total)


def roles(surfaces: Surfaces) -> Array:
    """`load`, `loss`, `source`, or nothing for an insulated surface, as [state, surface]."""
    role = np.where(surfaces.takes_duty, "load", np.where(surfaces.is_load > 0, "", "loss"))
    return np.where(surfaces.is_powered, "source", role)


def heat_balance(
    surfaces: Surfaces, taken: Array, firing: HeatInput | None, exit_temperature: Array
) -> HeatBalance:
    """A steady furnace's balance; `taken` is each surface's heat rate (W), as [state, surface]."""
    duty, wall_loss, opening_loss = surface_accounts(surfaces, taken)
    role = roles(surfaces).astype(object).T
    if firing is None:
        return HeatBalance(duty=duty, wall_loss=wall_loss, opening_loss=opening_loss, role=role)
    flue_loss = firing.flue_loss(exit_temperature)
    unburnt_loss = firing.unburnt_loss(exit_temperature)
    return HeatBalance(
        heat_input=firing.rate,
        preheat=firing.preheat,
        duty=duty,
        wall_loss=wall_loss,
        opening_loss=opening_loss,
        casing_loss=firing.casing_loss,
        flue_loss=flue_loss,
        imbalance=imbalance(
            brought=[firing.rate, firing.preheat],
            spent=[duty, wall_loss, opening_loss, firing.casing_loss, flue_loss, unburnt_loss],
        ),
        efficiency=duty / firing.rate,
        fuel_flow=firing.fuel_flow,
        role=role,
        unburnt_loss=unburnt_loss,
    )


def duty_notes(enclosure: Enclosure) -> list[str]:
    """A note that names the surfaces whose heat is the duty."""
    surfaces = enclosure.surfaces
    loads = [surfaces.names[index] for index in np.flatnonzero(surfaces.takes_duty.any(axis=0))]
    if not (loads and enclosure.has_duty):
        return []
    note = f"The duty is the heat into: {', '.join(loads)}."
    if len(loads) > 1 and set(loads) & set(enclosure.guessed_roles):
        return [Caveat(f"{note} Give `role: loss` to any that is no load.")]
    return [note]
