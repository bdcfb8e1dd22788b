"""The equations that a case's results rest on, with their sources."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gasrad_cli.cases.case import Case
from gasrad_cli.gas.registry import model_info
from gasrad_cli.reports.report import Report
from gasrad_cli.reports.sheet.page import Equation
from gasrad_cli.tabulation.columns import Labels, Method

_WANDRASZ = "Wandrasz and Łuckoś (1982), eqs. 14–18"
_ONE_ZONE = (
    "In the radiosity balance: one well-stirred zone with one beam length, and diffuse surfaces "
    "with one temperature each."
)
_RADIOSITY = "hᵢ = εᵢσTᵢ⁴ + (1 − εᵢ)Hᵢ;  Hᵢ = ε_g σT_g⁴ + Σⱼ Fᵢⱼ dⱼ hⱼ;  qᵢ = εᵢ(Hᵢ − σTᵢ⁴)"
_TRANSFER = "dI/ds = κ (a σT⁴/π − I), for each grey gas of share a"
# What a case may use: its equation, and what that takes for granted.
_EQUATIONS = {
    "wandrasz": Equation(
        "Radiosity balance",
        f"{_RADIOSITY}, with dⱼ = 1 − a(Tⱼ)",
        _WANDRASZ,
        _ONE_ZONE,
    ),
    "gray": Equation(
        "Radiosity balance, grey",
        f"{_RADIOSITY}, with d = 1 − ε_g",
        _WANDRASZ,
        _ONE_ZONE,
    ),
    "spectral": Equation(
        "Radiosity balance, spectral",
        f"{_RADIOSITY}, for each grey gas",
        f"After {_WANDRASZ}",
        _ONE_ZONE,
    ),
    "zones": Equation(
        "Zones",
        f"{_TRANSFER}, between all tiles and zones",
        "The zone method, after Hottel and Sarofim (1967)",
        "In zones: a given heat release, no scattering, and plug flow "
        "unless burners or a return flow are given.",
    ),
    "bodies": Equation(
        "Bodies",
        "Aᵢ Fᵢⱼ = Aⱼ Fⱼᵢ, from rays of a fixed pattern",
        "Ray tracing, made reciprocal and conservative",
        "Bodies do not turn the flow, and no heat passes where they touch.",
    ),
    "burners": Equation(
        "Burners",
        "θ = m/(R √(πρG));  return flow/m = 0.7 (0.47/θ − 0.5) at most",
        "After Thring and Newby (1953), with constants from CFD",
    ),
    "slab": Equation(
        "Plane layer",
        _TRANSFER,
        "Discrete ordinates; correlated-k for a band model",
        "The layer is endless, and does not scatter.",
    ),
    "emissivity": Equation(
        "Emissivity",
        "ε = the gas's radiation over its beam length/σT_g⁴",
        "After Hottel",
        "The gas has one temperature and composition along its path, and does not scatter.",
    ),
    "wall": Equation(
        "Gas and one wall",
        "q = σ(ε_g T_g⁴ − a T_w⁴)/(1 + a(1/ε_w − 1));  α_r = q/(T_g − T_w)",
        "Kostowski, eqs. 28–34; and for the spectral method, the same for each grey gas",
        "The gas has one temperature and one beam length, and the wall is diffuse.",
    ),
    "flue": Equation(
        "Combustion",
        "Σ nᵢ hᵢ(T) is conserved, with the atoms of each element",
        "NASA polynomials: McBride, Gordon and Reno (1993)",
        "Combustion is complete, or in equilibrium where the gas is rich or very hot.",
    ),
    "fired": Equation(
        "Heat balance",
        "heat input + preheat = duty + losses + Σ nᵢ (hᵢ(T_exit) − hᵢ(298.15 K))",
        "On the lower heating value",
        "No gas leaks in or out.",
    ),
    "power": Equation(
        "Elements and radiant tubes",
        "efficiency × power/A = net radiation out + convection out + loss behind",
        "The surface's heat balance; a tube's other heat goes up its flue",
        "Powered surfaces release their heat evenly within a zone.",
    ),
    "heating": Equation(
        "Conduction in the load",
        "ρ ∂H/∂t = ∇·(k ∇T)",
        "Finite volumes; properties as in `gasrad materials`, or as given",
    ),
    "coil": Equation(
        "Coils",
        "flow × Δh = duty;  T_metal = T_fluid + q [(1/h + R_f) D_o/D_i + D_o ln(D_o/D_i)/2k]",
        "A computed film: Gnielinski, in the VDI Heat Atlas (2010)",
        "A coil's passes are alike, and its fluid stays at one pressure.",
    ),
    "recovery": Equation(
        "Recovery, row by row",
        "Q = C_gas (1 − exp(−UA/C_gas)) (T_gas,in − T_fluid);  1/U = 1/(η (α_c + α_r)) + R",
        "Zukauskas (1972) for bare banks; VDI Heat Atlas (2010) and ESDU 86022 for fins; "
        "Gnielinski for fire tubes; Verhoff and Banchero (1974) for the acid's dew point",
        "The gas is mixed across each row of a section.",
    ),
    "kiln": Equation(
        "Rotary kiln",
        "ṁ dH/dx = w_bed q_bed + w_covered α (T_wall − T_bed);  1/α = 0.1 d_p/k_gas + "
        "0.5 √(πφ/(kρcω));  Nu_bed = 0.46 Re^0.535 Re_ω^0.104 f^−0.341;  "
        "Nu_wall = 1.54 Re^0.575 Re_ω^−0.292",
        "Tscheng and Watkinson (1979); at full size, Gorog, Adams and Brimacombe (1982)",
        "A kiln's method has an error of its own, which the uncertainties leave out: some 30 K in "
        "one pilot kiln. It has not been checked at full size.",
    ),
    "changes": Equation(
        "Changes of state",
        "H = ∫ c dT + Σ Lᵢ × the share that has passed change i",
        "The enthalpy method",
    ),
    "chamber": Equation(
        "Small chamber",
        "k_P = 0.5 λ^0.85;  k_R = k_R0 λ;  K_T = A (k_R0 D/λ)^0.47",
        "Chawanow, Iwanow and Pawlenko (1980)",
    ),
    "lining": Equation(
        "Linings",
        "q δ = ∫ k dT across each layer;  q = (α_c + α_r)(T_casing − T_ambient)",
        "Churchill and Chu (1975); VDI Heat Atlas (2010)",
        "Linings have no anchors, joints or corners.",
    ),
    "survey": Equation(
        "Surveyed casings",
        "q = (α_c + α_r)(T_casing − T_ambient)",
        "Churchill and Chu (1975); VDI Heat Atlas (2010)",
    ),
    "opening": Equation(
        "Openings",
        "q = τ × share open × (H − σT⁴), with τ = 1 in a thin wall",
        "DeMarcus (1957), for reradiating sides",
    ),
    "tubes": Equation(
        "Tube rows", "The plane's ε, from the radiosity balance round the tubes", "After Hottel"
    ),
    "velocity": Equation(
        "Convection", "α_c = Nu(Re, Pr) k/l", "Gnielinski, in the VDI Heat Atlas (2010)"
    ),
    "thermocouple": Equation(
        "Thermocouples",
        "ε (H − σT⁴) + α_c (T_gas − T) = 0, with H the mean over all directions",
        "The heat balance of a small grey sphere",
        "A thermocouple has no lag, and loses no heat along its stem.",
    ),
    "pyrometer": Equation(
        "Pyrometers",
        "ε_set B(T_read) = τ (ε B(T) + (1 − ε) H) + (1 − τ) B(T_gas), at one wavelength",
        "Planck's law B, with H from the radiosity balance at that wavelength",
        "A pyrometer sees a diffuse surface, and does not correct for reflection.",
    ),
    "particles": Equation(
        "Particles", "κ = 1.5 Q c/(ρ d)", "ClaRa library, after the VDI Heat Atlas"
    ),
}
_MALKMUS = "τ = exp(−B(√(1 + 2ku/B) − 1)) in each band;  ε = Σ share × (1 − τ)"
_WEIGHTED_SUM = "ε = Σ aⱼ(T)(1 − exp(−kⱼ p L))"


def equations_of(case: Case, reports: Sequence[Report]) -> list[Equation]:
    """Those of the gas models, and then those of the calculations and of the case's parts."""
    commands = {report.command for report in reports}
    used = commands | _parts(case)
    if case.is_kiln and "heating" in used:
        used = used - {"heating"} | {"kiln"}
    for report in reports:
        is_batch = report.command == "heating" and "zones" not in commands
        if report.command == "balance" or is_batch:
            used |= set(report.table[Method.method])
    has_model = not case.gas_is_given and any(report.table[Labels.model][0] for report in reports)
    models = case.choices.models if has_model else ()
    return [
        *map(_of_the_model, models),
        *(equation for name, equation in _EQUATIONS.items() if name in used),
    ]


def _parts(case: Case) -> set[str]:
    """The keys in `_EQUATIONS` of what the case has."""
    has_part = {"fired": case.firing is not None, "particles": case.gas.dust is not None}
    has_part["flue"] = case.flame.given is not None and case.answered_by != "chamber"
    has_part["coil"] = case.heater.given is not None
    has_part["bodies"] = case.has_interior
    has_burners = case.zoning.given is not None and case.zoning.given.burners is not None
    has_part["burners"] = has_burners
    for probe in case.probes.given or ():
        has_part[type(probe).__name__.lower()] = True
    charge = case.charge.given
    has_part["changes"] = charge is not None and bool(charge.material.changes)
    surfaces = case.surfaces.given
    if surfaces is not None:
        has_part |= {
            "lining": len(surfaces.linings) > len(surfaces.surveys),
            "power": surfaces.has_power,
            "survey": bool(surfaces.surveys),
            "opening": bool(surfaces.is_opening.any()),
            "tubes": not np.isnan(surfaces.tube_ratio).all(),
            "velocity": bool(surfaces.passages) and not has_burners,
        }
    return {part for part in has_part if has_part[part]}


def _of_the_model(name: str) -> Equation:
    info = model_info(name)
    if info.banded and info.name != "wide-band":
        formula = _MALKMUS
    elif info.spectral and not info.banded and info.name != "normative":
        formula = _WEIGHTED_SUM
    else:
        formula = info.summary
    return Equation(f"Gas model {info.name}", formula, info.source)
