"""Bars and curves that would mislead if the numbers were drawn just as they come."""

import shutil

import numpy as np
import pytest

from tests.support import CASES

COATED_ROOF = (CASES / "coated-roof.yaml").read_text(encoding="utf-8")


def test_an_insulated_walls_bar_is_zero(drawn):
    (axes,) = drawn((CASES / "boiler.yaml").read_text(encoding="utf-8"), "balance -q").axes
    names = [label.get_text() for label in axes.get_yticklabels()]
    assert axes.texts[names.index("to floor")].get_text() == "0"


def test_a_solved_sweep_draws_what_was_solved_for_and_not_what_was_held(drawn):
    titles = [axes.get_ylabel() for axes in drawn(COATED_ROOF, "balance -q").axes]
    assert "rate" in titles[0] and not any("duty" in title for title in titles)


def test_a_solved_log_draws_what_was_solved_for_over_whole_lines(drawn):
    shutil.copy(CASES / "tube-pyrometer-log.csv", "log.csv")
    log = "--states log.csv --column IR-1=solve.until.probe_IR-1_K"
    case = (CASES / "tube-pyrometer.yaml").read_text(encoding="utf-8")
    top, *_, bottom = drawn(case, f"balance -q {log}").axes
    assert "tubes" in top.get_ylabel()
    assert (bottom.get_xticks() % 1 == 0).all()


def test_a_mean_over_a_solved_sweep_is_still_drawn(drawn):
    case = """
        gas: {composition: {CO2: 0.1, H2O: 0.1}}
        beam_length: 1.75 m
        model: leckner
        surfaces: {load: {area: 4, emissivity: 0.9, temperature: 700 K}}
        solve: {vary: surfaces.load.temperature, until: {heat_flux_W_m2: 20 kW/m2}}
        sweep: [{gas.temperature: [1200 K, 1300 K]}]
    """
    (axes,) = drawn(case, "overlap -q").axes
    assert "deviation" in axes.get_xlabel()


def test_a_result_that_was_held_is_a_level_line(drawn):
    (axes,) = drawn(COATED_ROOF, "balance -q --plot-column duty_W").axes
    heights = axes.transData.transform(axes.lines[0].get_xydata())[:, 1]
    assert np.ptp(heights) < 1


def test_keys_that_move_together_give_a_curve_for_each_pair(drawn):
    """The table has nine pairs of CO2 and H2O, three variants and two surfaces."""
    figure = drawn((CASES / "wandrasz-table-4.yaml").read_text(encoding="utf-8"), "balance -q")
    assert [axes.get_title() for axes in figure.axes] == ["load", "walls"]
    for axes in figure.axes:
        looks = {(line.get_color(), line.get_linestyle()) for line in axes.lines}
        assert len(axes.lines) == len(looks) == 27
        for line in axes.lines:
            assert line.get_xdata() == pytest.approx(np.arange(873, 1674, 100))
