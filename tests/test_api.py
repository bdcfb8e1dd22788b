import numpy as np
import pytest
import yaml

from gasrad_cli import api
from tests.support import FURNACE, check, column


def test_arrays_broadcast_and_options_apply():
    found = api.emissivity(
        [[1273], [900]],
        [1.75, 0.5],
        co2=[0.1, 0.12],
        h2o=[0.1, 0.08],
        pressure=1e5,
        model="leckner",
        overlap="none",
    )
    assert list(np.diag(found)) == [check("0.2871"), check("0.1888")]
    assert api.absorptivity(
        1273, 1.75, 1023, co2=0.1, h2o=0.1, pressure=1e5, model="leckner"
    ) == check("0.3016")


def test_run_gives_the_commands_columns(rows):
    table, expected = (
        api.run("balance", yaml.safe_load(FURNACE), method="spectral"),
        rows("balance --method spectral", case=FURNACE),
    )
    assert list(table) == list(expected[0])
    assert table["heat_flux_W_m2"] == pytest.approx(column(expected, "heat_flux_W_m2"))


def test_a_range_warning_points_at_the_caller():
    with pytest.warns(api.RangeWarning, match="gas temperature 3500 K is outside") as caught:
        api.emissivity(3500, 1, co2=0.1)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"co2": 10}, "co2 is 10; it must be between 0 and 1"),
        ({"co2": 0.7, "h2o": 0.7}, "sums to 1.4"),
        ({"pressure": 1}, "did you mean 1 bar"),
        ({"h2o": np.nan}, "h2o is nan"),
        ({"overlap": "none"}, "does not apply to model band"),
        ({"c02": 0.1}, "c02 is not an option"),
        ({"model": "all"}, "name one model"),
    ],
)
def test_bad_input(arguments, cause):
    with pytest.raises(api.InputError, match=cause):
        api.emissivity(1200, 1, **arguments)


def test_a_name_with_an_undecoded_byte_is_refused():
    with pytest.raises(api.InputError):
        api.run("balance", yaml.safe_load(FURNACE) | {"name": "Ofen S\udcfcd"})
