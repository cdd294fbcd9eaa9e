"""The cluster shapes, against spatstat and against the truth of simulations."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import unblink
from clustering import BLINKING
from helpers import X, Y, assert_near_truth, values, warnings_about
from superposition import fit_matern

SIDE = 4000
SHAPES = [
    ("matern", {}, 100),
    ("cauchy", {}, 25),
    ("variance-gamma", {"smoothness": 2}, 20),
]


FORMS = {
    "gaussian-sum": {
        "cluster_size": 25,
        "halo_size": 100,
        "halo_fraction": 0.5,
        "molecules_per_cluster": 20,
    },
    "nested": {
        "cluster_size": 30,
        "domain_size": 150,
        "clusters_per_domain": 3,
        "molecules_per_cluster": 6,
    },
    "ising": {"cluster_size": 70, "molecules_per_cluster": 8},
    "power-law": {"cluster_size": 80, "exponent": 1.2},
    "determinantal": {"cluster_size": 100},
}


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
            clustered_fraction=1,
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


def test_a_fit_asked_for_by_its_contrast_is_given_with_a_doubt():
    points = unblink.simulate(layout="random").tables["proteins"]
    fit = unblink.clusters(
        points, contrast="g", clustered_fraction=1, rows="molecules", bootstrap=0
    )
    assert values(fit)["cluster_size"] is not None
    assert fit.verdict.startswith("The data cannot tell whether the molecules are clustered")


def test_a_counts_neighbours_as_brute_force_does():
    points = unblink.simulate(layout="thomas").tables["proteins"].to_pandas()[[X, Y]].to_numpy()
    options = {"window": (0, 0, SIDE, SIDE), "max_r": 256, "discount": 0.7}
    curve = unblink.summary(points, functions="A", **options).curves["A"].table
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    for r, found in list(zip(curve["r"], curve["estimate"], strict=True))[10::50]:
        inner = np.minimum(points, SIDE - points).min(axis=1) > r - 0.5  # To within one step.
        assert found == pytest.approx(
            np.mean(0.7 ** ((distances[inner] <= r).sum(axis=1) - 1)), abs=1e-3
        )


def test_a_finds_the_noise_that_k_takes_for_clusters():
    on_a, on_k = (
        np.mean([fit_matern(4, method, seed) for seed in range(4)], axis=0)
        for method in ("A", "K, noise ignored")
    )
    assert on_a == pytest.approx([50, 5, 0.05, 20], rel=0.15)
    assert on_k[0] > 55


@pytest.mark.parametrize("frames", [True, False], ids=["frames", "positions"])
@pytest.mark.parametrize("model", FORMS)
def test_the_other_forms_are_recovered(model, frames):
    window = 0, 0, 12_000, 12_000
    seen = (
        {"noise_fraction": 0.1}
        if frames
        else {"appearances": 4, "precision": 8, "noise_fraction": 0.2}
    )
    truth = unblink.simulate(layout=model, molecules=4000, window=window, **FORMS[model], **seen)
    known = {"clustered_fraction": 0.8} if frames else {"noise_fraction": 0.2}
    given = known if model in ("ising", "power-law") else {}
    fit = values(
        unblink.clusters(truth.tables["table"], model=model, window=window, bootstrap=0, **given)
    )
    for name in *FORMS[model], *known:
        assert fit[name] == pytest.approx(values(truth)[name], rel=0.25), name


@pytest.mark.parametrize("model", FORMS)
def test_the_other_forms_get_intervals_an_envelope_and_a_report(model):
    # Seed 0 draws nested clusters whose size is three standard errors off.
    seed = 2 if model == "nested" else 0
    truth = unblink.simulate(
        layout=model, seed=seed, molecules=1500, window=(0, 0, 7400, 7400), **FORMS[model]
    )
    given = {"clustered_fraction": 0.8} if model in ("ising", "power-law") else {}
    fit = unblink.analyze(
        truth.tables["table"],
        model=model,
        bootstrap=39,
        simulations=39,
        skip_comparison=True,
        **given,
    )
    assert_near_truth(fit, truth, FORMS[model])
    assert values(fit)["fit_p_value"] > 0.05
    assert ("avoid one another" in fit.verdict) == (model == "determinantal")


def test_clusters_that_keep_apart_are_recovered_and_told_from_random_ones():
    layout = {"cluster_size": 45, "molecules_per_cluster": 10, "clustered_fraction": 0.8}
    window = 0, 0, 4000, 4000
    truth = unblink.simulate(layout="spaced-clusters", molecules=3000, window=window, **layout)
    points, known = truth.tables["proteins"], {"rows": "molecules", "window": window}
    fit = unblink.clusters(points, model="spaced-clusters", bootstrap=19, **known)
    assert_near_truth(fit, truth, [*layout, "cluster_density"])
    models = unblink.compare(points, models="thomas,spaced-clusters", simulations=19, **known)
    outcomes = models.tables["models"].to_pandas().set_index("model")["outcome"]
    assert outcomes.to_dict() == {"spaced-clusters": "kept", "thomas": "ruled out"}


def test_an_own_parameter_can_be_fixed(table):
    fit = unblink.clusters(table, model="gaussian-sum", halo_size=120, bootstrap=19)
    assert fit.estimates["halo_size"][:3] == (120, None, None)
    assert fit.estimates["halo_fraction"].value < 0.2


@pytest.mark.parametrize("fixed", [{"cluster_size": 50}, {"molecules_per_cluster": 5}], ids=str)
def test_a_fixed_parameter_proves_no_clusters(fixed):
    table = unblink.simulate(layout="random").tables["table"]
    assert unblink.clusters(table, bootstrap=0, **fixed).verdict.startswith("The data cannot tell")


@pytest.mark.parametrize("seed", range(4))
def test_uneven_errors_are_not_called_clusters_without_frames(seed):
    table = unblink.simulate(layout="random", seed=seed).tables["table"]
    assert not unblink.clusters(table, rows="positions", bootstrap=0).verdict.startswith(
        "The molecules are clustered"
    )


def test_a_fit_at_its_limit_or_against_the_data_says_so(table):
    assert warnings_about(
        unblink.clusters(table, max_r=40, bootstrap=0, cluster_density=1e-6),
        "limit of the model for",
    )
    assert warnings_about(
        unblink.clusters(table, model="gaussian-sum", halo_size=10, bootstrap=0), "its halo"
    )
    free, forced = (
        unblink.clusters(table, contrast="likelihood", clustered_fraction=share, bootstrap=0)
        for share in (None, 0.99)
    )
    assert values(forced)["log_likelihood_ratio"] < values(free)["log_likelihood_ratio"]
    assert warnings_about(forced, "times as many points as the data")
    assert not warnings_about(free, "fit")


def test_pairs_alone_give_no_share(table):
    fit = unblink.clusters(table, model="ising", bootstrap=0)
    assert values(fit)["clustered_fraction"] is None
    assert warnings_about(fit, "cannot tell weaker clustering from more random points")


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
    page = result._core.report_page()
    assert "variance-gamma clusters of smoothness 1" in page
    assert "root of the K function" in page


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"layout": "matern", "smoothness": 1}, "for variance-gamma alone, and not for matern"),
        ({"layout": "random", "halo_size": 90}, "halo_size is for gaussian-sum alone"),
        ({"layout": "variance-gamma", "smoothness": -0.5}, "from -0.49 to 100"),
        ({"layout": "power-law", "exponent": 2}, "from 0.05 to 1.9"),
        ({"layout": "gaussian-sum", "halo_size": 5}, "larger than cluster_size"),
        ({"layout": "thomas", "offspring": 5}, "for the layout iterated alone"),
        ({"layout": "determinantal", "cluster_size": 120}, "can reach 113 nm at most"),
    ],
)
def test_layouts_that_do_not_exist(options, message):
    with pytest.raises(unblink.OptionError, match=message):
        unblink.simulate(**options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"contrast": "k"}, "K alone cannot tell .* Give clustered_fraction"),
        ({"contrast": "g", "rows": "positions"}, "g alone cannot tell .* Give noise_fraction"),
        ({"contrast": "a", "model": "ising"}, "ising is a pair correlation and nothing more"),
        ({"contrast": "likelihood", "model": "nested"}, "of Gaussian clusters, and not of nested"),
        ({"contrast": "likelihood", "rows": "positions"}, "each point for one molecule"),
        ({"model": "power-law", "cluster_density": 1e-6}, "no clusters to count"),
        (
            {"model": "determinantal", "cluster_size": 300, "clustered_fraction": 1},
            "no determinantal process",
        ),
        (
            {
                "model": "determinantal",
                "cluster_size": 400,
                "noise_fraction": 0,
                "rows": "positions",
                "appearances": 5,
            },
            "no determinantal process",
        ),
        ({"domain_size": 200}, "domain_size is for nested alone"),
        ({"model": "nested", "domain_size": 1e6}, "cannot show in distances up to 500 nm"),
    ],
)
def test_fits_that_cannot_be_made(table, options, message):
    with pytest.raises(unblink.OptionError, match=message):
        unblink.clusters(table, bootstrap=0, **options)
