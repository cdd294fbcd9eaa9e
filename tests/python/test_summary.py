import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import shapely

import unblink
from helpers import X, Y, values, warnings_about

REGIONS = {
    "rectangle": shapely.box(100, 0, 3100, 2000),
    "polygons": shapely.MultiPolygon(
        [
            (
                [(0, 0), (2100, 150), (2400, 1900), (1200, 1500), (100, 2300)],
                [[(700, 500), (1300, 600), (900, 1000)]],
            ),
            ([(2500, 0), (3600, 100), (3500, 1500), (2550, 1200)], []),
        ]
    ),
}


@pytest.fixture(scope="module", params=REGIONS)
def reference(request, tmp_path_factory):
    """Points in a region, and spatstat's curves of them."""
    if not shutil.which("Rscript"):
        pytest.skip("needs R with spatstat")
    folder, region = tmp_path_factory.mktemp("spatstat"), REGIONS[request.param]
    settings = {"molecules": 130, "molecules_per_cluster": 3, "bleach_rate": 15, "precision": 25}
    table = unblink.simulate(roi=region, noise_fraction=0.4, **settings).tables["table"]
    points = pd.DataFrame({"x": table[X], "y": table[Y], "frame": table["frame"]})
    points = points[shapely.contains_xy(region, points.x, points.y)]
    points.to_csv(folder / "points.csv", index=False)
    unblink.summary(points, roi=region).tables["region"].write(folder / "region.csv")
    subprocess.run(
        ["Rscript", Path(__file__).with_name("spatstat_reference.R"), folder], check=True
    )
    return points, region, pd.read_csv(folder / "reference.csv")


# K, L and G are exact. spatstat bins distances before it smooths them, and rasterizes polygons for
# translation weights, which explains the tolerance for g and mark. Below one bandwidth it divides
# by r, where we divide by the rings' area. F and J rest on different grids of test places.
@pytest.mark.parametrize(
    ("column", "radii", "tolerance"),
    [
        ("K_translation", (0, 256), {"rel": 1e-6}),
        ("K_isotropic", (0, 256), {"rel": 1e-6}),
        ("K_border", (0, 256), {"rel": 1e-6}),
        ("L_isotropic", (0, 256), {"rel": 1e-6}),
        ("G_border", (0, 256), {"abs": 1e-6}),
        ("g_translation", (22, 230), {"rel": 0.01}),
        ("g_isotropic", (22, 230), {"rel": 0.01}),
        ("mark_isotropic", (22, 230), {"rel": 0.01, "abs": 0.03}),
        ("F_border", (0, 256), {"abs": 0.01}),
        ("J_border", (0, 120), {"abs": 0.03}),
    ],
    ids=str,
)
def test_curves_agree_with_spatstat(reference, column, radii, tolerance):
    points, region, expected = reference
    function, correction = column.split("_")
    options = {"max_r": 256, "bandwidth": 20, "time_lag": 100, "correction": correction}
    (curve,) = unblink.summary(points, roi=region, functions=function, **options).curves.values()
    compared = (curve.table["r"] >= radii[0]) & (curve.table["r"] <= radii[1])
    found = curve.table["estimate"][compared]
    assert found == pytest.approx(expected[column].to_numpy()[compared], **tolerance)


@pytest.mark.parametrize("correction", ["translation", "isotropic", "border"])
def test_random_points_follow_the_theory_in_an_intricate_region(correction):
    region = shapely.Point(0, 0).buffer(3000, 100) - shapely.Point(900, 0).buffer(1200, 100)
    points = np.random.default_rng(0).uniform(-3000, 3000, (30000, 2))
    options = {"functions": ["K", "L", "g", "F", "G", "J"], "correction": correction}
    curves = unblink.summary(points, roi=region, **options).curves
    assert list(curves) == ["K", "L", "g", "F", "G_nearest", "J"]
    for name, curve in curves.items():
        shown = slice(100, 300)
        assert curve.table["estimate"][shown] == pytest.approx(
            curve.table["theory"][shown], 0.05
        ), name


def test_coincident_points_and_points_on_the_border():
    grid = np.array([(x, y) for x in range(0, 1001, 100) for y in range(0, 1001, 100)] * 2)
    options = {"window": (0, 0, 1000, 1000), "max_r": 128, "correction": "isotropic"}
    curves = unblink.summary(grid, functions="K,g,G", **options).curves
    per_pair = 1e6 / (242 * 241)
    assert curves["K"].table["estimate"][0] == pytest.approx(242 * per_pair)
    # At 100 nm, each point inside has 4 neighbours, each on an edge 3 at weight 2, and each in a
    # corner 2 at weight 4; all twice over.
    pairs = 242 + 4 * (81 * 4 + 36 * 3 * 2 + 4 * 2 * 4)
    assert curves["K"].table["estimate"][-1] == pytest.approx(pairs * per_pair)
    assert curves["G_nearest"].table["estimate"][0] == 1
    assert np.isfinite(curves["g"].table["estimate"]).all()


def test_threads_and_row_order_make_no_difference(table):
    functions = "K,g,F,G,mark"
    first = unblink.summary(table, functions=functions, threads=1)
    second = unblink.summary(table[::-1], functions=functions, threads=3)
    assert [c.table for c in first.curves.values()] == [c.table for c in second.curves.values()]
    assert warnings_about(first, "blinking shows in them as clustering")


def test_a_background_region_gives_the_noise_fraction():
    rng = np.random.default_rng(0)
    points = np.vstack(
        [rng.uniform(0, 1000, (900, 2)), rng.uniform((1500, 0), (2500, 1000), (90, 2))]
    )
    result = unblink.summary(
        points, window=(0, 0, 1000, 1000), background_roi=shapely.box(1400, -9, 2600, 1009)
    )
    assert values(result)["noise_fraction"] == pytest.approx(0.1 / 1.1, rel=0.02)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"max_r": 3000}, "max_r is 3000 nm, which is too large for this region"),
        ({"window": (0, 0, 60, 60)}, "the region holds too few points"),
        ({"functions": "K,k"}, "one or more of K, L, g, F, G, J, mark"),
        ({"functions": "mark"}, "these points have no frames"),
        ({"first_frame": 5}, 'the column "frame" is missing'),
    ],
)
def test_what_cannot_be_summarized(table, options, message):
    with pytest.raises(unblink.Error, match=message):
        unblink.summary(table[[X, Y]], **options)
