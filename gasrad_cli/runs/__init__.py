"""What a command sets going: cases read, calculated and delivered; batches; streams of states."""

from typing import TYPE_CHECKING

from gasrad_cli.lazy import submodules_on_demand

__all__ = ["batch", "deliver", "fits", "goal", "inspection", "make_rules", "sheet", "tables"]

if TYPE_CHECKING:
    from gasrad_cli.runs import batch, deliver, fits, goal, inspection, make_rules, sheet, tables
else:
    __getattr__ = submodules_on_demand(__name__, __all__)
