"""Fits a weighted sum of grey gases to a band model's emissivities, by Nie's (2016) procedure."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Legendre, Polynomial

from gasrad_cli.arrays import Array, floats
from gasrad_cli.constants import BAR
from gasrad_cli.errors import CalculationError, import_extra
from gasrad_cli.gas.model import GasModel
from gasrad_cli.gas.models.wsgg_nie import REFERENCE_TEMPERATURE, FittedWsgg, log_ratio
from gasrad_cli.gas.state import GasState

# Raising the norm in stages leads from least squares toward the smallest worst error.
NORMS = (2, 2, 4, 8, 16, 32, 64)
_PENALTY = 30.0
_LEAST_WEIGHT = 2e-3


class Grid(NamedTuple):
    """The states of a fit: every temperature (K) with every share of steam in H2O + CO2 and every
    length (m).
    """

    temperatures: Array
    shares: Array
    lengths: Array
    pressure: float = BAR
    radiating_fraction: float = 1.0

    def states(self) -> tuple[GasState, Array]:
        temperature, share, length = (
            axis.ravel() for axis in np.meshgrid(*self[:3], indexing="ij")
        )
        fractions = {
            "H2O": self.radiating_fraction * share,
            "CO2": self.radiating_fraction * (1 - share),
        }
        return GasState.of(temperature, self.pressure, fractions), length

    def between(self) -> Grid:
        """The states halfway between these, on every axis."""
        shares = _halfway(self.shares) if len(self.shares) > 1 else self.shares
        return self._replace(
            temperatures=_halfway(self.temperatures),
            shares=shares,
            lengths=np.exp(_halfway(np.log(self.lengths))),
        )


_PAPER_RATIOS = np.array([0.125, 0.25, 0.5, 1, 1.25, 1.5, 2, 4])
PAPER_GRID = Grid(
    np.arange(400.0, 2601, 100),
    _PAPER_RATIOS / (1 + _PAPER_RATIOS),
    np.array([0.01, 0.1, 1, 5, 10, 20, 30, 40, 50, 60]),
)


def _halfway(values: Array) -> Array:
    return floats((values[1:] + values[:-1]) / 2)


def relative_errors(fitted: GasModel, source: GasModel, grid: Grid) -> Array:
    gas, length = grid.states()
    return floats(fitted.emissivity(gas, length) / source.emissivity(gas, length) - 1)


class _Basis:
    """Products of Legendre polynomials in T/T_ref and ln ratio: far better conditioned than plain
    powers.
    """

    def __init__(self, grid: Grid, temperature_terms: int) -> None:
        mixing = log_ratio(grid.shares)
        self.temperature = _powers(temperature_terms, grid.temperatures / REFERENCE_TEMPERATURE)
        self.mixing = _powers(3, mixing) if len(mixing) > 1 else np.ones((1, 1))

    def at(self, temperature: Array, share: Array) -> Array:
        by_temperature = np.vander(temperature / REFERENCE_TEMPERATURE, len(self.temperature), True)
        by_mixing = np.vander(log_ratio(share), len(self.mixing), True)
        products = (by_temperature @ self.temperature.T)[:, :, None] * (by_mixing @ self.mixing.T)[
            :, None
        ]
        return floats(products.reshape(len(temperature), -1))

    def as_powers(self, terms: Array) -> list[Any]:
        table = (
            self.temperature.T @ terms.reshape(len(terms), len(self.temperature), -1) @ self.mixing
        )
        return list(np.vectorize(lambda number: float(f"{number:.9g}"))(table).tolist())


def _powers(count: int, span: Array) -> Array:
    """Each Legendre polynomial over the span, as a row of plain power coefficients."""
    rows = (
        Legendre.basis(n, [span.min(), span.max()]).convert(kind=Polynomial).coef
        for n in range(count)
    )
    return np.array([np.pad(row, (0, count - len(row))) for row in rows])


class _Problem:
    """The parameters are k's terms, each gas's over its own scale, and then the weights' terms."""

    def __init__(self, source: GasModel, grid: Grid, gases: int, constant_k: bool) -> None:
        self.k_basis, self.a_basis = _Basis(grid, 1 if constant_k else 4), _Basis(grid, 4)
        # The paper's paths are up to a decade apart, and a fit to those alone swings between them.
        # Such gaps are also fitted at their thirds; the halfway states stay unfitted, to judge the
        # fit by.
        logs = np.log(grid.lengths)
        extra = np.exp(logs[:-1] + np.diff(logs) * [[1 / 3], [2 / 3]])[:, np.diff(logs) > 1]
        gas, length = grid._replace(lengths=np.append(grid.lengths, extra)).states()
        self.target = source.emissivity(gas, length)
        self.path = length * grid.pressure * grid.radiating_fraction / BAR
        share = gas.fraction("H2O") / grid.radiating_fraction
        self.k_terms, self.a_terms = (
            basis.at(gas.temperature, share) for basis in (self.k_basis, self.a_basis)
        )
        dense = _dense(grid, 45, 13)
        self.k_everywhere, self.a_everywhere = self.k_basis.at(*dense), self.a_basis.at(*dense)
        self.scales = np.geomspace(
            min(3 / self.path.max(), 1.0), min(0.6 / self.path.min(), 200), gases
        )[:, None]

    def start(self) -> Array:
        k, a = (
            np.zeros((len(self.scales), terms.shape[1])) for terms in (self.k_terms, self.a_terms)
        )
        k[:, 0], a[:, 0] = 1, self.target.max() / len(a) / 1.5
        return np.concatenate([k.ravel(), a.ravel()])

    def split(self, parameters: Array) -> tuple[Array, Array]:
        k, a = np.split(parameters, [len(self.scales) * self.k_terms.shape[1]])
        return k.reshape(len(self.scales), -1), a.reshape(len(self.scales), -1)

    def errors(self, parameters: Array) -> tuple[Array, Array]:
        """The relative errors and their Jacobian."""
        k, a = self.split(parameters)
        weights, scale = a @ self.a_terms.T, 1 / self.target
        clear = np.exp(-np.maximum((k * self.scales) @ self.k_terms.T * self.path, -1))
        by_k = (weights * clear * self.scales * self.path * scale).T[:, :, None] * self.k_terms[
            :, None
        ]
        by_a = ((1 - clear) * scale).T[:, :, None] * self.a_terms[:, None]
        jacobian = np.column_stack([part.reshape(len(scale), -1) for part in (by_k, by_a)])
        return ((weights * (1 - clear)).sum(axis=0) - self.target) * scale, jacobian

    def limits(self) -> tuple[Array, Array]:
        """The matrix and bounds of `matrix @ parameters >= bounds`: k > 0, a > 0 and Σa < 1, with
        margins.
        """
        gases, points = len(self.scales), len(self.k_everywhere)
        k_rows = np.kron(np.eye(gases), self.k_everywhere)
        a_rows = np.kron(np.vstack([np.eye(gases), -np.ones(gases)]), self.a_everywhere)
        matrix = np.block(
            [
                [k_rows, np.zeros((len(k_rows), a_rows.shape[1]))],
                [np.zeros((len(a_rows), k_rows.shape[1])), a_rows],
            ]
        )
        return matrix, np.repeat(
            [0.02] * gases + [_LEAST_WEIGHT] * gases + [_LEAST_WEIGHT - 1], points
        )


def _dense(grid: Grid, temperatures: int, shares: int) -> tuple[Array, Array]:
    mixing = log_ratio(grid.shares)
    share = (
        1 / (1 + np.exp(-np.linspace(mixing[0], mixing[-1], shares)))
        if len(mixing) > 1
        else grid.shares
    )
    axes = np.meshgrid(
        np.linspace(grid.temperatures[0], grid.temperatures[-1], temperatures), share
    )
    return axes[0].ravel(), axes[1].ravel()


def fit_wsgg(
    source: GasModel,
    grid: Grid = PAPER_GRID,
    *,
    gases: int = 4,
    constant_k: bool = False,
    progress: Callable[[], None] = lambda: None,
) -> dict[str, Any]:
    """The content of a `wsgg` coefficient file. `progress` is called after each of the `NORMS`."""
    problem = _Problem(source, grid, gases, constant_k)
    parameters = problem.start()
    for stage, norm in enumerate(NORMS):
        free = np.ones(len(parameters), dtype=bool)
        if stage == 0:
            # As in the paper, the first stage holds each k constant.
            problem.split(free)[0][:, 1:] = False
        parameters = _minimise(problem, parameters, free, norm)
        progress()
    k, a = problem.split(parameters)
    content = {
        "source": (
            "Nie's form (J. Eng. Therm. Energy Power 31 (2016) 55), fitted by gasrad to "
            f"{source.info.name}"
        ),
        "form": (
            "k and a are [gas][power of T/1200 K][power of ln(H2O/CO2)]; the path is (p_H2O + "
            "p_CO2) L"
        ),
        "temperature_K": grid.temperatures[[0, -1]].tolist(),
        "steam_share": grid.shares[[0, -1]].tolist(),
        "pressure_path_bar_m": [float(problem.path.min()), float(problem.path.max())],
        "pressure_Pa": grid.pressure,
        "radiating_fraction": grid.radiating_fraction,
        "k_per_bar_m": problem.k_basis.as_powers(k * problem.scales),
        "a": problem.a_basis.as_powers(a),
    }
    _require_physical(FittedWsgg("fit", content), grid)
    return content


def _minimise(problem: _Problem, start: Array, free: Array, norm: int) -> Array:
    optimize = import_extra("scipy.optimize", "fit", "fitting")
    matrix, bounds = problem.limits()
    unit = np.abs(problem.errors(start)[0]).max()

    def filled(values: Array) -> Array:
        parameters = start.copy()
        parameters[free] = values
        return parameters

    def residuals(values: Array) -> Array:
        errors = np.clip(problem.errors(filled(values))[0] / unit, -100, 100)
        shortfall = np.minimum(matrix @ filled(values) - bounds, 0) * _PENALTY / unit
        return np.append(errors * np.abs(errors) ** (norm / 2 - 1), shortfall)

    def jacobian(values: Array) -> Array:
        errors, slopes = problem.errors(filled(values))
        slopes *= (norm / 2 * np.abs(errors / unit) ** (norm / 2 - 1))[:, None]
        broken = matrix @ filled(values) < bounds
        return floats(np.vstack([slopes, matrix * (_PENALTY * broken)[:, None]])[:, free] / unit)

    return filled(
        optimize.least_squares(residuals, start[free], jacobian, x_scale="jac", max_nfev=300).x
    )


def _require_physical(model: FittedWsgg, grid: Grid) -> None:
    temperature, share = _dense(grid, 221, 41)
    kappa, terms = model.coefficients_for(
        GasState.of(temperature, BAR, {"H2O": share, "CO2": 1 - share})
    )
    weights = (terms * np.vander(temperature / REFERENCE_TEMPERATURE, 4, True)[:, None]).sum(
        axis=-1
    )
    if kappa.min() <= 0 or weights.min() < 0 or weights.sum(axis=1).max() > 1:
        raise CalculationError(
            "the fit found no physical coefficients; narrow the ranges or use fewer grey gases"
        )
