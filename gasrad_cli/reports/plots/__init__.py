"""A report as a picture. matplotlib is imported only when one is drawn."""

from typing import TYPE_CHECKING

from gasrad_cli.lazy import submodules_on_demand

__all__ = ["picture"]

if TYPE_CHECKING:
    from gasrad_cli.reports.plots import picture
else:
    __getattr__ = submodules_on_demand(__name__, __all__)
