"""Which models, overlap corrections and methods a case asks for."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from gasrad_cli.calculations import DEFAULT_MODEL, METHODS, SLAB_METHODS, Calculation
from gasrad_cli.cases.draft import Draft
from gasrad_cli.cases.reading.fields import Fields
from gasrad_cli.cases.reading.kinds import Choice, Kind, Names
from gasrad_cli.cases.sections import outline
from gasrad_cli.errors import InputError, did_you_mean
from gasrad_cli.gas.families.overlap import OVERLAPS
from gasrad_cli.gas.registry import MODELS, is_coefficient_file, model_info
from gasrad_cli.text import canonical, shown

ALL = "all"
MODEL_OPTIONS = {
    "steam_correction": Choice("kostowski: the factor for steam's own pressure", ("beta", "zeta")),
    "band_shape": Choice("wide-band: grey or black bands", ("gray", "black")),
    "rotational_band": Choice(
        "wide-band: Kostowski's variant of steam's rotational band", ("24b", "24a")
    ),
}
KEYS: dict[str, Kind] = {
    "model": Names("gas models, a coefficient file, or all", tuple(MODELS)),
    "overlap": Names("overlap corrections of a total correlation, or all"),
    "method": Names("methods of the balance or the slab, or all"),
    **MODEL_OPTIONS,
}
_ALL_METHODS = tuple(dict.fromkeys(METHODS + SLAB_METHODS))


class Choices(NamedTuple):
    """The models and methods that a case asks for.

    Empty `methods` leave the choice to the command. `options` go to the models that have them.
    `flagged` names the keys that flags set, rather than the file.
    """

    models: tuple[str, ...] = (DEFAULT_MODEL,)
    methods: tuple[str, ...] = ()
    options: tuple[tuple[str, tuple[str, ...]], ...] = ()
    every_model: bool = False
    notes: tuple[str, ...] = ()
    flagged: tuple[str, ...] = ()

    def first(self) -> Choices:
        """The first model, option and method alone."""
        return self._replace(
            models=self.models[:1],
            methods=tuple(method for method in self.methods if method != ALL)[:1],
            options=tuple((name, values[:1]) for name, values in self.options),
            every_model=False,
        )

    @property
    def tolerant(self) -> bool:
        """Under `all`, a model or method that does not apply is listed rather than refused."""
        return self.every_model or ALL in self.methods


def read(draft: Draft) -> None:
    fields = draft.fields
    models = _models(fields)
    overlaps = _names(fields, "overlap", OVERLAPS)
    methods = _names(fields, "method", _ALL_METHODS)
    options = _options(fields, overlaps)
    if draft.gas_is_given:
        for name in ("model", *options):
            if fields.has(name):
                problem = "does not apply to a grey gas that the case states"
                raise fields.refuse((name,), f"{problem}; leave it out")
    every_model = ALL in models
    if every_model:
        models = tuple(dict.fromkeys([*MODELS, *(name for name in models if name != ALL)]))
    flagged = [key for key in ("model", "method", *options) if _is_flagged(fields, key)]
    typed = Choices(
        models=models,
        methods=methods,
        options=tuple(options.items()),
        every_model=every_model,
        flagged=tuple(flagged),
    )
    draft.choices = _for_calculation(fields, typed, draft.origin.calculation)


def _options(fields: Fields, overlaps: tuple[str, ...]) -> dict[str, tuple[str, ...]]:
    options: dict[str, tuple[str, ...]] = {}
    if overlaps:
        options["overlap"] = OVERLAPS if ALL in overlaps else overlaps
    for name in MODEL_OPTIONS:
        if fields.has(name):
            options[name] = (fields.get(name),)
    return options


def _is_flagged(fields: Fields, key: str) -> bool:
    return fields.has(key) and bool(fields.entries[key,].flag)


def _for_calculation(fields: Fields, typed: Choices, calculation: Calculation) -> Choices:
    """The choices with the model that this calculation takes, and the options that apply to it."""
    models = typed.models or (calculation.default_model,)
    is_replaced = "model" in typed.flagged
    notes = []
    studied = calculation.studies
    if studied and not is_replaced and not _any_has(typed.models, studied):
        models = (calculation.default_model,)
        is_replaced = True
        notes.append(f"The case's model has no {studied} correction, so {models[0]} is used.")
    options = []
    for option, values in typed.options:
        problem = f"does not apply to model {', '.join(models)}"
        if _any_has(models, option):
            options.append((option, values))
        elif is_replaced and option not in typed.flagged:
            # The file's options belong to the file's model.
            notes.append(f"The file's {option} is not used, as it {problem}.")
        else:
            takers = ", ".join(name for name in MODELS if option in model_info(name).options)
            raise fields.refuse((option,), f"{problem}; leave it out, or use {takers}")
    return typed._replace(models=models, options=tuple(options), notes=tuple(notes))


def _any_has(models: Sequence[str], option: str) -> bool:
    return any(option in model_info(name).options for name in models)


def _names(fields: Fields, key: str, known: Sequence[str]) -> tuple[str, ...]:
    names = [_known(fields, key, word, known) for word in fields.get(key, default=())]
    return tuple(dict.fromkeys(names))


def _known(fields: Fields, key: str, word: str, known: Sequence[str]) -> str:
    name = canonical(word, [*known, ALL])
    if name is None:
        cure = did_you_mean(word, known)
        raise fields.refuse((key,), f"is {shown(word) or 'empty'}, which is unknown; {cure}")
    return name


def _models(fields: Fields) -> tuple[str, ...]:
    models = []
    for word in fields.get("model", default=()):
        if is_coefficient_file(word):
            models.append(_coefficient_file(fields, word))
        else:
            models.append(_known(fields, "model", word, tuple(MODELS)))
    return tuple(dict.fromkeys(models))


def _coefficient_file(fields: Fields, typed: str) -> str:
    """Its path, which is from the case's folder unless a flag gave it."""
    path = typed
    if not _is_flagged(fields, "model"):
        path = str(Path(fields.source).absolute().parent / typed)
    try:
        model_info(path)
    except InputError as error:
        raise fields.refuse(("model",), f"is {shown(typed)}; {error}") from None
    return path


def note_unused(draft: Draft) -> None:
    fields = draft.fields
    answer = (draft.answered_by,)
    if fields.has("method") and not (draft.has_unknown_walls or outline.is_heated(fields)):
        reason = "no temperature is solved, and each formula has a column of its own"
        fields.leave_unused(("method",), ("wall",), reason)
        if draft.answered_by == "emissivity":
            fields.leave_unused(("method",), answer, "no temperature is solved")
    if draft.answered_by in ("flue", "chamber"):
        for key in dict.fromkeys(("model", "method", "overlap", *MODEL_OPTIONS)):
            fields.leave_unused((key,), answer, "no gas model is needed")
