"""A case's question and its givens, in words."""

import pytest

from gasrad_cli.analyses.question import givens_of, question_of
from gasrad_cli.units.labels import Units
from tests.examples import EXAMPLES, case_of

PATHS = {path.stem: path for path in EXAMPLES}


@pytest.mark.parametrize(
    ("name", "asked", "given"),
    [
        ("walking-beam-furnace", "How much heat goes into slabs,", "2 % O2 in the dry flue gas"),
        ("crude-heater", "How hot does the fluid leave,", "It burns natural gas at 22000 kW"),
        ("batch-forge", "How long does the load take", "ready at core 1200 °C and spread 30"),
        ("electric-strip-line", "how much energy", "powered surfaces, which hold a setpoint"),
        ("pilot-kiln", "How hot does the bed leave", "The bed enters at 25 °C"),
        ("flame-box", "how high does the flux peak?", "the field in flame-box-field.csv"),
        ("hydrogen-switch", "how efficient is the heater", "each of 5 points of a sweep of fuel."),
        ("waste-heat-boiler", "these sections recover", "The gas enters at 510 °C"),
    ],
)
def test_each_kind_has_its_question(name, asked, given):
    case = case_of(PATHS[name].read_text(encoding="utf-8"), PATHS[name])
    assert asked in question_of(case)
    assert given in " ".join(givens_of(case, Units("metric")))


def test_what_solve_finds_is_asked_and_not_given():
    text = PATHS["coated-roof"].read_text(encoding="utf-8").partition("sweep:\n")[0]
    case = case_of(text.replace("{below: 4 um}", "{below: 4 um, emissivity: 0.3}"), "case.yaml")
    assert question_of(case, "is the duty 5 MW").startswith(
        "At which firing.rate is the duty 5 MW?"
    )
    assert givens_of(case, Units("metric"))[0].startswith("It burns natural gas, with 2 % O2")
