"""The inhomogeneous functions, and the test that rests on them."""

import shutil
import subprocess
from pathlib import Path

import pandas as pd
import pytest
import shapely

import unblink
from helpers import values
from model_choice import WINDOW, uneven_cell


def test_k_g_and_j_agree_with_spatstat(tmp_path):
    if not shutil.which("Rscript"):
        pytest.skip("needs R with spatstat")
    points = uneven_cell(0.5, seed=1)
    points.to_csv(tmp_path / "points.csv", index=False)
    subprocess.run(
        ["Rscript", Path(__file__).with_name("inhomogeneous_reference.R"), tmp_path], check=True
    )
    expected = pd.read_csv(tmp_path / "reference.csv")[70:440]
    options = {"max_r": 256, "bandwidth": 30, "density_scale": 1000}
    curves = unblink.summary(points, window=WINDOW, functions="K,g,J", **options).curves
    for name, tolerance in {"K": 0.005, "g": 0.015, "J": 0.02}.items():
        assert curves[name].table["estimate"][70:440] == pytest.approx(
            expected[name].to_numpy(), rel=tolerance
        ), name


@pytest.mark.parametrize("correction", ["translation", "isotropic", "border"])
def test_an_uneven_density_alone_follows_the_theory_in_a_ring(correction):
    points = pd.concat(uneven_cell(0, seed) for seed in range(8))
    centre = shapely.Point(4000, 4000)
    options = {
        "roi": centre.buffer(3900) - centre.buffer(900),
        "correction": correction,
        "max_r": 150,
    }
    plain = unblink.summary(points, functions="K", **options).curves["K"].table
    assert plain["estimate"][-1] > 1.08 * plain["theory"][-1]
    curves = unblink.summary(points, functions="K,g,F,G,J,A", density_scale=700, **options).curves
    for name, curve in curves.items():
        found, theory = (curve.table[column][150:300] for column in ("estimate", "theory"))
        assert found == pytest.approx(theory, rel=0.04), name


def test_the_test_tells_clusters_from_an_uneven_density():
    def p_value(clustered_fraction, **options):
        points = uneven_cell(clustered_fraction, seed=2)
        return values(
            unblink.test_csr(points, rows="molecules", window=WINDOW, simulations=99, **options)
        )["p_value"]

    assert p_value(0, density_scale=0) == 0.01
    assert p_value(0, density_scale=1000) > 0.05
    assert p_value(0.3, density_scale=1000) == 0.01


def test_scales_that_cannot_be_used(table):
    with pytest.raises(
        unblink.OptionError, match=r"too fine for these points. It must be at least \d+ nm"
    ):
        unblink.summary(table, density_scale=10)
    with pytest.raises(unblink.OptionError, match="for a test on molecules"):
        unblink.test_csr(table, density_scale=500, points="localizations")
