"""What lies behind and before a surface: materials, linings, and convection."""

from typing import TYPE_CHECKING

from gasrad_cli.lazy import submodules_on_demand

__all__ = ["materials"]

if TYPE_CHECKING:
    from gasrad_cli.walls import materials
else:
    __getattr__ = submodules_on_demand(__name__, __all__)
