"""The parts of one surface. The reader loads those that a case has."""

from typing import TYPE_CHECKING

from gasrad_cli.lazy import submodules_on_demand

__all__ = ["lining", "opening", "passage", "tubes"]

if TYPE_CHECKING:
    from gasrad_cli.cases.sections.surface import lining, opening, passage, tubes
else:
    __getattr__ = submodules_on_demand(__name__, __all__)
