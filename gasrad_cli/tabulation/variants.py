"""The models and methods that a case is calculated with."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from gasrad_cli.arrays import T
from gasrad_cli.calculations import DEFAULT_MODEL
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.sections.choices import ALL, Choices
from gasrad_cli.errors import NotApplicableError
from gasrad_cli.gas.families.grey import GivenGas
from gasrad_cli.gas.model import GasModel
from gasrad_cli.gas.particles import Dusty
from gasrad_cli.gas.registry import create_model, model_info
from gasrad_cli.gas.stretched import Stretched
from gasrad_cli.tabulation.memo import Memo
from gasrad_cli.tabulation.progress import Progress
from gasrad_cli.units.labels import Units

if TYPE_CHECKING:
    from gasrad_cli.zones.precedent import Precedent


class Context(NamedTuple):
    """What a calculation takes besides its case.

    `units` are for messages; SI without them. All that runs on one case shares a `memo`. A
    sensitivity is of the `result` on a `surface`, and lets the gas absorb `stretch` times as
    strongly.
    """

    band_data: Path | None = None
    rows: str = ""
    progress: Progress = Progress()
    units: Units | None = None
    memo: Memo | None = None
    result: str = ""
    surface: str = ""
    stretch: float = 1.0
    # Whether a report of zones is to hold its tiles and cells as shapes.
    wants_elements: bool = False
    # The furnace of zones from which a trial starts.
    precedent: Precedent | None = None

    def with_memo(self) -> Context:
        return self._replace(memo=self.memo or Memo())

    def once(self, case: Case, key: Hashable, solve: Callable[[], T]) -> T:
        """What `solve` gives for these points of the case, unless it has been found already."""
        if self.memo is None:
            return solve()
        return self.memo.of_points(case, (key, self.stretch), solve)

    def recalled(self, key: Hashable) -> Any:
        """What `once` last found for this key, or None."""
        return None if self.memo is None else self.memo.recalled((key, self.stretch))


class Variant(NamedTuple):
    """One model with its settings, and a method.

    A model that could not be made is the reason why. `source` is its name or its file's path.
    """

    name: str
    made: GasModel | NotApplicableError | None = None
    method: str = ""
    source: str = ""

    @property
    def model(self) -> GasModel:
        if not isinstance(self.made, GasModel):
            raise self.made or NotApplicableError("this calculation takes no model")
        return self.made

    @property
    def is_made(self) -> bool:
        return isinstance(self.made, GasModel)

    @property
    def identity(self) -> Hashable:
        return self.source, tuple(self.labels.items()), self.method

    @property
    def labels(self) -> dict[str, str]:
        settings = self.made.settings if isinstance(self.made, GasModel) else {}
        return {"model": self.name, "overlap": "", **settings}


def chosen_models(choices: Choices, context: Context) -> list[Variant]:
    """Each chosen model, with each combination of the options that it has."""
    variants = []
    for name in choices.models:
        info = model_info(name)
        options = {option: values for option, values in choices.options if option in info.options}
        for values in product(*options.values()):
            settings = dict(zip(options, values, strict=True))
            made: GasModel | NotApplicableError
            try:
                made = create_model(name, settings, context.band_data)
            except NotApplicableError as error:
                made = error
            variants.append(Variant(info.name, made, source=name))
    return variants


def model_variants(case: Case, context: Context) -> list[Variant]:
    """The models for the case's gas, with its particles."""
    if case.gas_is_given:
        variants = [Variant(GivenGas.info.name, GivenGas())]
    else:
        variants = chosen_models(case.choices, context)
    return [_adapted(case, variant, context.stretch) for variant in variants]


def _adapted(case: Case, variant: Variant, stretch: float) -> Variant:
    if not variant.is_made:
        return variant
    model = variant.model if stretch == 1 else Stretched(variant.model, stretch)
    return variant._replace(made=_for_its_gas(case, model))


def _for_its_gas(case: Case, model: GasModel) -> GasModel:
    return model if case.gas.dust is None else Dusty(model)


def compares_models(variants: Sequence[Variant]) -> bool:
    return len({variant.name for variant in variants}) > 1


def reference_variant(case: Case, method: str) -> Variant:
    return Variant(DEFAULT_MODEL, reference_model(case), method, DEFAULT_MODEL)


def reference_model(case: Case) -> GasModel:
    """The model against which others are compared."""
    return _for_its_gas(case, create_model(DEFAULT_MODEL))


def chosen_methods(case: Case, known: tuple[str, ...]) -> tuple[str, ...]:
    """The case's methods among these, of which the first is the default."""
    methods = case.choices.methods
    for method in methods:
        if method not in (*known, ALL):
            raise case.refusal(
                ("method",),
                f"is {method}, which this command does not have; use one of {', '.join(known)}",
            )
    if ALL in methods:
        return known
    return methods or (_default_method(case, known),)


def _default_method(case: Case, known: tuple[str, ...]) -> str:
    """Among bodies the paths differ too much for one beam length, so they take the spectrum."""
    if not case.has_interior or "spectral" not in known:
        return known[0]
    if case.gas.given_absorptivity is not None:
        return known[0]
    names = [name for name in case.choices.models if name != ALL]
    have_spectra = all(model_info(name).spectral for name in names)
    return "spectral" if have_spectra else known[0]


def method_variants(case: Case, context: Context, known: tuple[str, ...]) -> list[Variant]:
    """Each of the case's models with each of its methods."""
    methods = chosen_methods(case, known)
    return [
        variant._replace(method=method)
        for variant in model_variants(case, context)
        for method in methods
    ]
