"""The figures that lead each kind of case, and their uncertainties."""

import math

import pytest
import yaml

from gasrad_cli.analyses.leading import Figure, figure_values, leading_figures
from gasrad_cli.arrays import take
from gasrad_cli.cases.reader import uncertain_inputs
from gasrad_cli.runs.dispatch import calculate
from gasrad_cli.runs.studies.sensitivity import study
from gasrad_cli.tabulation.variants import Context
from tests.examples import EXAMPLES, case_of, quick_text

PATHS = {path.stem: path for path in EXAMPLES}
# Black plates with nothing between them that radiates.
PLATES = """
gas: {temperature: 1000 K, emissivity: 0}
geometry: {shape: parallel-plates, gap: 1 m, area: 1 m2}
surfaces:
  cold: {faces: floor, emissivity: 1, temperature: 500 K}
  hot: {faces: roof, emissivity: 1, temperature: 1000 K}
uncertainty: {gas.emissivity: 0, surfaces.cold.emissivity: 0, surfaces.hot.emissivity: 0}
"""


def answered(text):
    case = case_of(text, "case.yaml")
    report = calculate("run", case, Context())
    return case, report, leading_figures(case, report)


def values_of(name):
    _, report, figures = answered(quick_text(PATHS[name]))
    return report, {figure.label: figure_values(report, figure) for figure in figures}


@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("heater", "outlet of coil; tube flux, fired side; hottest tube metal, firebox; overall"),
        ("vertical-heater", "peak tube flux; hottest tube or deposit; radiant efficiency; duty"),
        ("heating", "time in the furnace; core at discharge; hottest less coldest; specific fuel"),
        ("pilot-kiln", "bed at discharge; share changed; specific fuel; gas leaving"),
        ("tube-pyrometer", "tubes.temperature; tube flux, fired side; radiant efficiency; duty"),
        ("furnace", "heat into load; radiative flux into load; gas emissivity"),
    ],
)
def test_each_kind_leads_with_what_is_asked_of_it(shared_solutions, name, labels):
    assert "; ".join(values_of(name)[1]).startswith(labels)


def test_a_sweep_has_a_figure_for_each_point(shared_solutions):
    report, values = values_of("hydrogen-switch")
    assert values["duty"] == pytest.approx(report.table["duty_W"][::2])


def test_a_kilns_gas_leaves_where_its_bed_enters(shared_solutions):
    report, values = values_of("pilot-kiln")
    assert values["gas leaving"] == report.table["gas_temperature_K"].min()


def test_one_zones_fired_side_is_what_heats_the_hottest_metal(shared_solutions):
    # API 530: T_metal − T_fluid = q [(1/h + R_f) D_o/D_i + D_o ln(D_o/D_i)/2k], with k about 44.
    _, values = values_of("heater")
    resistance = (1 / 2000 + 0.0002) * 114 / 102 + 0.114 * math.log(114 / 102) / (2 * 44)
    rise = values["hottest tube metal, firebox"] - values["outlet of coil"]
    # The outlet's metal is a little hotter than the mean, and so takes a little less.
    assert values["tube flux, fired side"] == pytest.approx(rise / resistance, rel=0.04)


def test_an_uncertainty_is_the_root_of_the_squares_in_each_direction():
    case, _, figures = answered(PLATES)
    (place,) = [index for index, figure in enumerate(figures) if figure.label == "heat into cold"]
    context = Context(result="heat_flux_W_m2", surface="hot")
    uncertainty = study(case, context, figures).uncertainties[place]
    sigma = 5.670374419e-8
    assert uncertainty.above == pytest.approx(sigma * math.hypot(1020**4 - 1e12, 500**4 - 480**4))
    assert uncertainty.below == pytest.approx(sigma * math.hypot(1e12 - 980**4, 520**4 - 500**4))
    assert (uncertainty.largest, uncertainty.lacks) == ("surfaces.hot.temperature", ())


def test_the_burners_error_counts_only_where_it_was_measured(shared_solutions):
    text = quick_text(PATHS["vertical-heater"])
    names = [moved.name for moved in uncertain_inputs(case_of(text, "case.yaml"))]
    ranges = dict.fromkeys([*names, "model"], 0) | {"firing.casing_loss": "0.0001 %"}
    case, report, figures = answered(text + yaml.safe_dump({"uncertainty": ranges}))
    flux, wall, _, _, leaving = study(case, Context(), figures).uncertainties
    # The errors against CFD in docs/validation.md.
    assert flux.above == pytest.approx(0.06 * figure_values(report, figures[0])[0], rel=1e-3)
    assert leaving.below == pytest.approx(35, rel=1e-3)
    assert (flux.lacks, wall.lacks) == ((), ("burners",))


def test_a_history_that_a_long_sweep_has_thinned_gives_way_to_the_rows(shared_solutions):
    report, _ = values_of("pilot-kiln")
    history = report.plotted
    start = slice(2)
    thinned = history._replace(
        table=take(history.table, start), extras=take(history.extras, start), abridged=2.0
    )
    hottest = Figure("mean_temperature_K", "hottest bed", "largest")
    bed = figure_values(report._replace(plotted=thinned), hottest)
    assert bed == report.table["mean_temperature_K"].max()
