"""`gasrad sensitivity`, against closed forms and against the same case run by hand."""

from pathlib import Path

import pytest

from gasrad_cli import api
from tests.support import CASES, EXACT_FURNACE, SIGMA, changed, column

GREY = """\
gas: {temperature: 1400 K, emissivity: 0.3}
method: gray
surfaces:
  sink: {area: 10 m2, emissivity: 0.8, temperature: 700 K}
"""
FIRED = (CASES / "walking-beam-zone.yaml").read_text(encoding="utf-8")


def grey_loss(gas=1400, wall=700, gas_emissivity=0.3, emissivity=0.8):
    return 10 * SIGMA * (gas**4 - wall**4) / (1 / gas_emissivity + 1 / emissivity - 1)


@pytest.fixture
def moved(rows):
    return lambda case, flags="": {r["input"]: r for r in rows(f"sensitivity {flags}", case=case)}


def ends(row):
    return [row[name] for name in ("low", "high", "result_low", "result_high")]


def test_a_grey_furnace_meets_its_closed_form_and_is_ranked(moved):
    found = moved(GREY)
    expected = {
        "gas.emissivity": ("gas_emissivity", 0.27, 0.33),
        "gas.temperature": ("gas", 1380, 1420),
        "surfaces.sink.emissivity": ("emissivity", 0.7, 0.9),
        "surfaces.sink.temperature": ("wall", 680, 720),
    }
    assert list(found) == list(expected)
    for name, (argument, *values) in expected.items():
        results = [grey_loss(**{argument: value}) for value in values]
        assert ends(found[name]) == pytest.approx([*values, *results])
        assert found[name]["result"] == pytest.approx(grey_loss())


@pytest.mark.parametrize(
    ("own", "low", "high"),
    [
        ("50", 1350, 1450),
        ("90 °F", 1350, 1450),
        ("10 %", 1260, 1540),
        ("[1000 °C, 1500 K]", 1273.15, 1500),
    ],
)
def test_a_case_sets_its_own_range(moved, own, low, high):
    row = moved(GREY + f"uncertainty: {{gas.temperature: {own}}}")["gas.temperature"]
    assert ends(row) == pytest.approx([low, high, grey_loss(low), grey_loss(high)])


def test_a_range_stops_at_the_keys_limit_and_nil_drops_it(moved):
    found = moved(GREY + "uncertainty: {surfaces.sink.emissivity: 0.3, gas.temperature: 0}")
    assert ends(found["surfaces.sink.emissivity"])[:2] == [0.5, 1]
    assert "gas.temperature" not in found


def test_the_model_moves_the_emissivity_by_its_error(moved):
    row = moved(EXACT_FURNACE + "uncertainty: {model: 10 %}", "--result emissivity")["model"]
    assert ends(row) == pytest.approx([0.9, 1.1, 0.9 * row["result"], 1.1 * row["result"]], 1e-3)


def test_a_fired_furnace_is_as_run_by_hand(moved, rows):
    found = moved(FIRED)
    duties = column(rows("balance --method all", case=FIRED), "duty_W")
    assert ends(found["method"])[2:] == pytest.approx([min(duties), max(duties)])
    lower = rows("balance", case=changed(FIRED, "9 MW", "8.73 MW"))[0]["duty_W"]
    assert found["firing.rate"]["result_low"] == pytest.approx(lower)
    assert found["model"]["result_low"] < found["model"]["result"] < found["model"]["result_high"]


def test_every_point_of_a_sweep_has_its_own(rows):
    found = rows("sensitivity", case=GREY + "sweep: [{gas.temperature: [1200, 1500]}]")
    assert column(found, "result") == pytest.approx([grey_loss(1200)] * 4 + [grey_loss(1500)] * 4)


def test_a_surfaces_result_the_api_and_the_tornado(gasrad):
    assert gasrad("sensitivity --plot out.svg", case=GREY).code == 0
    assert "gas.temperature, 1380 to 1420 K" in Path("out.svg").read_text(encoding="utf-8")
    table = api.run("sensitivity", "case.yaml", result="heat_flux_W_m2", surface="sink")
    assert table["result"][0] == pytest.approx(grey_loss() / 10)


def test_of_several_models_the_first_is_taken_and_that_is_said(gasrad):
    outcome = gasrad("sensitivity --model leckner,band", case=EXACT_FURNACE)
    assert "that of the first" in outcome.out and "model leckner" in outcome.out


@pytest.mark.parametrize(
    ("flags", "more", "cause"),
    [
        ("--result duty", "", "no result of this case"),
        ("--result heat_flux_W_m2", "", "name one surface"),
        ("--result heat_flux_W_m2 --surface lod", "", "load"),
        ("", "uncertainty: {gas.temperatur: 5}", "gas.temperatur"),
        ("", "uncertainty: {gas.temperature: -5}", "cannot be negative"),
        ("", "uncertainty: {gas.temperature: 5 m}", "5 m"),
        ("", "uncertainty: {gas.soot: 10 %}", "no value in the case"),
        ("", "uncertainty: {model: 10}", "under 100 %"),
    ],
)
def test_what_is_unclear_is_refused(refusal, flags, more, cause):
    assert cause in refusal(f"sensitivity {flags}", case=EXACT_FURNACE + more)


def test_it_leads_with_what_matters_most(gasrad):
    low, high = (grey_loss(gas_emissivity=end) / 1000 for end in (0.27, 0.33))
    told = " ".join(gasrad("sensitivity", case=GREY).out.partition("input ")[0].split())
    assert (
        f"most is gas.emissivity: it moves the result between {low:.0f} and {high:.0f} kW" in told
    )
