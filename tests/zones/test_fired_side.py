"""A tube's fired side cannot be hotter than what heats it."""

from tests.examples import quick_text
from tests.support import CASES, changed

WARNING = "hotter than anything that heats it"


def test_a_fired_side_hotter_than_the_gas_is_warned_of(rows, shared_solutions):
    fouled = quick_text(CASES / "pulverised-coal-furnace.yaml")
    (row,) = rows("zones", case=fouled)
    hottest_gas = max(zone["gas_temperature_K"] for zone in rows("zones --rows zones", case=fouled))
    assert row["tube_peak_temperature_K"] > hottest_gas
    assert WARNING in row["warnings"]
    (row,) = rows("zones", case=changed(fouled, "150 W/m2K", "3000 W/m2K"))
    assert WARNING not in row["warnings"]
