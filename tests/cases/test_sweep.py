import pytest

from tests.support import FURNACE, changed, column

GAS = FURNACE.partition("surfaces")[0]


def test_axes_multiply_and_keys_in_one_axis_move_together(rows):
    sweep = """sweep:
  - gas.temperature: {from: 600 °C, to: 800 °C, step: 100 °C}
  - gas.composition.CO2: [0.10, 16 %]
    Gas.Composition.h2o: [0.06 bar, 8 kPa]
"""
    found = [
        (row["gas_temperature_K"], row["x_CO2"], row["x_H2O"])
        for row in rows("emissivity", case=GAS + sweep)
    ]
    assert found == [
        (t, *gas) for t in (873.15, 973.15, 1073.15) for gas in ((0.1, 0.06), (0.16, 0.08))
    ]


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ("{from: 0.1, to: 0.3, step: 0.1}", [0.1, 0.2, 0.3]),
        ("{from: 1, to: 2, step: 40 cm}", [1, 1.4, 1.8]),
        ("{from: 3, to: 1, step: -1}", [3, 2, 1]),
        ("{from: 0.1, to: 10, points: 3, spacing: log}", [0.1, 1, 10]),
        ("[900,950]", [900, 950]),
        ("[0.5,1.5]", [0.5, 1.5]),
        ("\n      - 0,5\n      - 1,5", [0.5, 1.5]),
    ],
)
def test_ranges_and_lists(rows, values, expected):
    assert (
        column(rows("emissivity", case=f"{GAS}sweep:\n  - beam_length: {values}"), "beam_length_m")
        == expected
    )


def test_a_swept_point_is_the_case_with_that_value(rows):
    case = FURNACE.replace("walls", "wall.1")
    swept = rows(
        "balance",
        case=case
        + "sweep: [{surfaces.wall.1.emissivity: [0.63, 0.2]}, {gas.pressure: [1 bar, 2 bar]}]",
    )
    single = rows("balance", case=changed(changed(case, "0.63", "0.2"), "1 bar", "2 bar"))
    assert column(swept, "surfaces.wall.1.emissivity") == [0.63] * 4 + [0.2] * 4
    assert column(swept[6:], "heat_flux_W_m2") == pytest.approx(column(single, "heat_flux_W_m2"))


@pytest.mark.parametrize(
    ("axes", "cause"),
    [
        ("{beam_length: {from: 1, to: 2, step: 0}}", "a step cannot be zero"),
        ("{beam_length: {from: 1, to: 2, step: -1}}", "its sign must lead"),
        ("{beam_length: {from: 1, to: 2, step: 1e-300}}", "more than 1000000 points"),
        ("{beam_length: {from: 1, to: 2, stp: 1}}", "did you mean step?"),
        (
            "{beam_length: {from: 1, to: 2, points: 1001}}, {gas.soot: {from: 0, to: 1e-6, "
            "points: 1000}}",
            "the limit is 1000000",
        ),
        ("{beam_length: [1, -2]}", "beam_length is -2"),
        ("{beam_length: [0,5, 1,5]}", "0,5 in a list is ambiguous"),
        ("{gas.temperature: [1,273 K]}", "1,273 K in a list is ambiguous"),
        ("{beam_length: []}", "needs a list of values"),
        ("{beam_length: [1]}, {beam_length: [2]}", "swept twice"),
        ("{beam_length: [1, 2], gas.soot: [0]}", "2 for beam_length, 1 for gas.soot"),
        ("{gas.temprature: [900]}", "did you mean temperature?"),
        ("{surfaces.roof.emissivity: [1]}", "use one of load, walls"),
        ("{model: [band]}", "cannot be swept"),
        ("{gas.composition.CO2: [0.1, 0.95]}", "sums to 1.05"),
        ("{gas.temperature: [900, 220]}", "surfaces.load.below_gas is 250 K; that is below 0 K"),
    ],
)
def test_bad_sweeps(refusal, axes, cause):
    assert cause in refusal("balance", case=f"{FURNACE}sweep: [{axes}]")
