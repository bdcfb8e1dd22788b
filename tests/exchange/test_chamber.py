import pytest

POINT = "--diameter 0.3m --excess-air 10%"


@pytest.mark.parametrize(
    ("fuel", "stoichiometric"), [("natural-gas", 3.34), ("light-oil", 3.89), ("heavy-oil", 3.92)]
)
def test_the_papers_equations(rows, fuel, stoichiometric):
    (row,) = rows(f"chamber --fuel {fuel} {POINT} --a 0.5")
    assert row["planck_mean_per_m"] == (
        pytest.approx(0.5 * 1.1**0.85) if fuel == "natural-gas" else None
    )
    assert row["rosseland_optical_thickness"] == pytest.approx(stoichiometric * 1.1 * 0.3)
    assert row["K_T"] == pytest.approx(0.5 * (stoichiometric * 0.3 / 1.1) ** 0.47)
    assert row["warnings"] is None


def test_one_measured_point_stands_for_the_constant(rows):
    line = f"chamber --fuel natural-gas {POINT}"
    assert rows(line)[0]["K_T"] is None
    (row,) = rows(f"{line} --measured-kt 0.4 --measured-diameter 0.2 --measured-excess-air 20%")
    assert row["K_T"] == pytest.approx(0.4 * (0.3 / 0.2 * 1.2 / 1.1) ** 0.47)


def test_leaving_the_tested_range_is_flagged(rows):
    warnings = rows("chamber --fuel natural-gas --diameter 1m --air-ratio 1.5")[0]["warnings"]
    assert "diameter 1 m is outside its range, 0.18 to 0.36 m" in warnings
    assert "air ratio 1.5 is outside its range, 1.04 to 1.2" in warnings


def test_an_air_ratio_given_as_excess_air_is_caught(refusal):
    assert "for an air ratio of 1.1 write 10 %" in refusal(
        "chamber --fuel natural-gas --diameter 0.3 --excess-air 1.1"
    )
