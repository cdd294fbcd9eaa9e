"""The cluster shapes, against spatstat and against the truth of simulations."""

import shutil
import subprocess
from pathlib import Path

import pandas as pd
import pytest

import unblink
from clustering import BLINKING
from helpers import assert_near_truth, values, warnings_about

SIDE = 4000
SHAPES = [
    ("matern", {}, 100),
    ("cauchy", {}, 25),
    ("variance-gamma", {"smoothness": 2}, 20),
]


def test_fits_on_k_agree_with_spatstat(tmp_path):
    if not shutil.which("Rscript"):
        pytest.skip("needs R with spatstat")
    subprocess.run(["Rscript", Path(__file__).with_name("kppm_reference.R"), tmp_path], check=True)
    fits = pd.read_csv(tmp_path / "fits.csv")
    assert len(fits) == 20
    for expected in fits.itertuples():
        points = pd.read_csv(tmp_path / f"{expected.name}.csv") * SIDE
        fit = unblink.clusters(
            points,
            model=expected.model,
            smoothness=None if pd.isna(expected.smoothness) else expected.smoothness,
            contrast="k",
            rows="molecules",
            window=(0, 0, SIDE, SIDE),
            max_r=SIDE / 4,
            bootstrap=0,
        )
        ours = [
            values(fit)[n] for n in ("cluster_density", "cluster_size", "molecules_per_cluster")
        ]
        theirs = [expected.kappa / SIDE**2, expected.scale * SIDE, len(points) / expected.kappa]
        assert ours == pytest.approx(theirs, rel=0.02), expected
        assert warnings_about(fit, "K alone cannot tell")


def test_k_alone_finds_no_clusters_in_random_points():
    points = unblink.simulate(layout="random").tables["proteins"]
    fit = unblink.clusters(points, model="matern", contrast="k", rows="molecules", bootstrap=0)
    assert values(fit)["cluster_size"] is None


@pytest.mark.parametrize(("model", "shape", "size"), SHAPES, ids=[shape[0] for shape in SHAPES])
def test_each_shape_is_recovered_through_blinking_and_background(model, shape, size):
    truth = unblink.simulate(**BLINKING | shape | {"layout": model, "cluster_size": size})
    fit = unblink.clusters(truth.tables["table"], model=model, bootstrap=39, **shape)
    names = ["cluster_size", "molecules_per_cluster", "cluster_density", "clustered_fraction"]
    assert_near_truth(fit, truth, names)
    assert values(fit)["cluster_size"] == pytest.approx(size, rel=0.25)


@pytest.mark.parametrize(("model", "shape", "size"), SHAPES, ids=[shape[0] for shape in SHAPES])
def test_each_shape_is_recovered_from_positions_alone(model, shape, size):
    window = (0, 0, 8000, 8000)
    settings = {"molecules": 2000, "molecules_per_cluster": 8, "appearances": 5, "precision": 10}
    truth = unblink.simulate(
        layout=model, cluster_size=size, window=window, noise_fraction=0.3, **settings, **shape
    )
    fit = values(
        unblink.clusters(truth.tables["table"], model=model, window=window, bootstrap=0, **shape)
    )
    for name in (
        "cluster_size",
        "molecules_per_cluster",
        "appearances",
        "precision",
        "noise_fraction",
    ):
        assert fit[name] == pytest.approx(values(truth)[name], rel=0.25), name


def test_the_methods_name_the_shape_and_the_contrast(table):
    options = {"smoothness": 1, "contrast": "k", "clustered_fraction": 0.8, "simulations": 39}
    result = unblink.analyze(table, model="variance-gamma", bootstrap=0, **options)
    page = result._core.report_page(dict.fromkeys([*result.curves, "field"], b""))
    assert "variance-gamma clusters of smoothness 1" in page
    assert "fourth root of the K function" in page
    assert not warnings_about(result, "K alone")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"layout": "matern", "smoothness": 1}, "for variance-gamma alone: matern has one fixed"),
        ({"layout": "random", "smoothness": 1}, "for the layout variance-gamma"),
        ({"layout": "variance-gamma", "smoothness": -0.5}, "from -0.49 to 100"),
    ],
)
def test_a_smoothness_that_does_not_apply(options, message):
    with pytest.raises(unblink.OptionError, match=message):
        unblink.simulate(**options)
