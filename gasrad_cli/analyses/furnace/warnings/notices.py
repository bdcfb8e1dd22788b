"""Notices that a calculation has simplified the case, or left part of it unused."""

from __future__ import annotations

from gasrad_cli.analyses.furnace import warnings
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.sections import outline
from gasrad_cli.reports.report import Caveat
from gasrad_cli.tabulation.variants import Variant

# With so many zones, Kern's duct is within 2 % of its plug flow.
_ZONES_OF_A_DUCT = 20


def fuller_answer(case: Case) -> list[str]:
    """A notice for a result of one steady zone, if the case describes more than that."""
    if case.answered_by not in ("zones", "heating"):
        return []
    notice = (
        "This is the furnace as one well-stirred zone; the case has a fuller answer, from "
        f"`gasrad {case.answered_by}`."
    )
    return [notice, *averaged_lists(case)]


def averaged_lists(case: Case) -> list[str]:
    """A notice for a result of one zone, if some surface has a temperature for each of several."""
    if case.zoning.given is not None and case.zoning.given.by_zone:
        return ["A list of temperatures counts as its mean of T⁴."]
    return []


def power_notes(case: Case) -> list[str]:
    """Notes on what a furnace with powered surfaces takes for granted."""
    if not case.surfaces.needed().has_power:
        return []
    notes = [
        "Elements release their heat evenly over their surface, and have no mass of their own."
    ]
    if outline.has_no_gas(case.origin.fields):
        notes.append(Caveat("The case names no gas, so nothing between the surfaces radiates."))
    if case.has_setpoint and outline.is_heated(case.origin.fields):
        notes.append("The setpoint moves only the surfaces' power; the gas's heat input is fixed.")
    return notes


def zone_notices(case: Case) -> list[str]:
    """Notices for a result of zones, about the inputs that serve one zone."""
    notices = []
    if case.gas.given_emissivity is not None and case.gas.given_emissivity.any():
        notices.append(
            "The gas's coefficient is the one that gives its emissivity over the beam length."
        )
    elif case.length_rule == "as stated":
        notices.append(
            "Radiation takes its true paths; beam_length serves only the one-zone figures."
        )
    if case.inflow is not None and case.zoning.needed().zones.min() < _ZONES_OF_A_DUCT:
        notices.append(
            f"Each zone is well stirred, so fewer than {_ZONES_OF_A_DUCT} read the duty of a gas "
            "that flows straight through a few percent low."
        )
    charge = case.charge.given
    has_moving_load = charge is not None and charge.moves
    asks_other_method = any(method != "spectral" for method in case.choices.methods)
    if asks_other_method and (has_moving_load or case.zoning.needed().setpoints.size):
        notices.append("Zones are always spectral, so the method is not used.")
    if (burners := case.zoning.needed().burners) is not None:
        notices.append(
            "Burners are plain round jets: swirl, buoyancy and flat flames are not modelled."
        )
        surfaces = case.surfaces.needed()
        estimated = [
            surfaces.names[index]
            for index, passage in surfaces.passages.items()
            if passage is burners.convection
        ]
        if estimated:
            notices.append(
                f"Convection to {', '.join(estimated)} is estimated from the burners' return flow."
            )
    return notices


def probe_notices(case: Case, variants: list[Variant]) -> list[str]:
    """What the case's probes take for granted, if it has any."""
    return warnings.probes.assumptions(case, variants) if case.probes.given else []
