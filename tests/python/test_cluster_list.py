"""What is measured of each cluster, each molecule and each cell, and the cross-check by DBSCAN."""

import numpy as np
import pandas as pd
import pytest
import shapely
from scipy.spatial import cKDTree
from sklearn.cluster import DBSCAN
from sklearn.metrics import adjusted_rand_score

import unblink
from counts import WINDOW, positions
from helpers import X, Y, shared_file, values

AS_MOLECULES = {"rows": "molecules", "window": WINDOW, "bootstrap": 0}


@pytest.fixture(scope="module")
def result(simulation):
    return unblink.clusters(simulation.tables["table"], window=(0, 0, 4000, 4000), bootstrap=0)


@pytest.fixture(scope="module")
def tables(result):
    return {name: table.to_pandas() for name, table in result.tables.items()}


def test_each_cluster_is_measured_as_other_libraries_do(tables):
    molecules, clusters = tables["molecules"], tables["clusters"].set_index("id")
    rows = tables["localizations"].merge(
        molecules[["id", "cluster"]], left_on="molecule", right_on="id"
    )
    assert len(clusters) > 10
    for number, cluster in clusters.iterrows():
        frames = rows.loc[rows["cluster"] == number, "frame"]
        assert cluster["localizations"] == len(frames)
        assert cluster["mean_frame"] == pytest.approx(frames.mean())
        assert cluster["frame_spread"] == pytest.approx(frames.std())
        members = molecules.loc[molecules["cluster"] == number, [X, Y]].to_numpy()
        if len(members) != cluster["molecules"] or len(members) < 3:
            continue  # Molecules on one spot count once, at their mean.
        hull = shapely.MultiPoint(members).convex_hull
        corners = tables["hulls"].loc[tables["hulls"]["cluster"] == number, [X, Y]]
        assert shapely.Polygon(corners).symmetric_difference(hull).area < 1
        assert cluster["area [nm^2]"] == pytest.approx(hull.area, rel=1e-4)
        assert cluster["density [1/um^2]"] == pytest.approx(
            1e6 * len(members) / hull.area, rel=1e-4
        )
        short, long = np.linalg.eigvalsh(np.cov(members.T))
        assert cluster["elongation"] == pytest.approx(np.sqrt(long / short), rel=1e-3)
    centres = clusters[[X, Y]].to_numpy()
    nearest = cKDTree(centres).query(centres, 2)[0][:, 1]
    assert clusters["nearest_cluster [nm]"].to_numpy() == pytest.approx(nearest, abs=1e-3)
    assert clusters["diameter [nm]"].median() == pytest.approx(2 * 2.448 * 50, rel=0.15)


def test_molecules_carry_their_cluster(tables):
    by_id = tables["membership"].set_index("id")["cluster"]
    assert list(tables["molecules"]["cluster"]) == list(by_id[tables["molecules"]["id"]])


def test_molecules_that_are_not_clustered_or_not_studied_say_so():
    table = unblink.simulate(layout="random").tables["table"]
    molecules = unblink.clusters(table).tables["molecules"].to_pandas()
    assert set(molecules["cluster"]) == {0}
    assert molecules["local_density_per_um2"].mean() == pytest.approx(500 / 16, rel=0.1)


def test_the_local_density_is_that_of_the_nearest_neighbours():
    rng = np.random.default_rng(0)
    members = unblink.clusters(positions(rng, rng.poisson(10, 50), 500), **AS_MOLECULES)
    members = members.tables["membership"].to_pandas()
    places = members[[X, Y]].to_numpy()
    radii = cKDTree(places).query(places, 7)[0][:, -1]
    discs = shapely.buffer(shapely.points(places), radii, quad_segs=32)
    expected = 5e6 / shapely.area(shapely.intersection(discs, shapely.box(*WINDOW)))
    assert members["local_density_per_um2"].to_numpy() == pytest.approx(expected, rel=0.03)


def test_histograms_count_the_clusters(result, tables):
    for name, column in ("cluster_diameters", "diameter [nm]"), ("cluster_counts", "molecules"):
        middles, counts = result.curves[name].table.to_pandas().to_numpy().T
        width = middles[1] - middles[0]
        edges = np.append(middles - width / 2, middles[-1] + width / 2)
        assert list(counts) == list(np.histogram(tables["clusters"][column], edges)[0])
        assert counts.sum() == len(tables["clusters"])


@pytest.mark.parametrize("given", [{}, {"dbscan_radius": 45, "dbscan_min_molecules": 5}], ids=str)
def test_dbscan_is_that_of_scikit_learn(given):
    rng = np.random.default_rng(1)
    fit = unblink.clusters(positions(rng, rng.poisson(10, 60), 600), **AS_MOLECULES, **given)
    found, rows = values(fit), fit.tables["membership"].to_pandas()
    assert given.items() <= found.items()
    theirs = DBSCAN(found["dbscan_radius"], min_samples=int(found["dbscan_min_molecules"]))
    labels = theirs.fit_predict(rows[[X, Y]].to_numpy())
    ours = rows["dbscan_cluster"].to_numpy()
    assert list(ours == 0) == list(labels < 0)
    cores = theirs.core_sample_indices_
    assert adjusted_rand_score(ours[cores], labels[cores]) == 1
    assert found["dbscan_clusters"] == labels.max() + 1
    both = [np.where(own > 0, own, -np.arange(len(own))) for own in (ours, rows["cluster"])]
    assert found["dbscan_agreement"] == pytest.approx(adjusted_rand_score(*both))
    assert found["dbscan_agreement"] > 0.7


def ring(rng, count, radius, hollow=0):
    places = (
        radius * np.sqrt(rng.uniform(hollow, 1, count)) * np.exp(2j * np.pi * rng.random(count))
    )
    return np.column_stack([places.real, places.imag])


PATCHES = {
    "disc": lambda rng: ring(rng, 200, 300),
    "ring": lambda rng: ring(rng, 200, 250, hollow=0.6),
    "bar": lambda rng: np.column_stack([rng.uniform(-400, 400, 150), rng.normal(0, 25, 150)]),
}


@pytest.mark.parametrize("shape", PATCHES)
def test_a_patch_of_any_shape_is_listed_as_one_among_small_clusters(shape):
    rng = np.random.default_rng(3)
    patch = pd.DataFrame(PATCHES[shape](rng) + 2500, columns=[X, Y])
    points = pd.concat([patch, positions(rng, np.full(50, 10), 700)])
    fit = unblink.clusters(points, density_scale=0, **AS_MOLECULES)
    members = fit.tables["membership"].to_pandas().set_index("id")["cluster"].sort_index()
    commonest = members.iloc[: len(patch)].value_counts(normalize=True)
    assert commonest.index[0] > 0
    assert commonest.iloc[0] > 0.9
    assert 38 <= values(fit)["listed_clusters"] <= 56


def test_a_real_dense_clump_is_listed():
    fit = unblink.clusters(shared_file("experiments/lat_clump.csv"), frame_rate=25, bootstrap=0)
    molecules = fit.tables["molecules"].to_pandas()
    clump = molecules.loc[molecules[X].between(350, 580) & (molecules[Y] < 120), "cluster"]
    assert len(clump) >= 14
    assert clump.mode()[0] > 0
    assert (clump == clump.mode()[0]).mean() > 0.9


def test_cells_that_are_outlined_apart_each_get_a_row():
    nucleus = shapely.Point(1500, 1500).buffer(600)
    cells = [shapely.box(0, 0, 3000, 3000) - nucleus, shapely.Point(6000, 1000).buffer(900)]
    cells.append(shapely.Point(1500, 1500).buffer(400))
    region = shapely.MultiPolygon(cells)
    result = unblink.clusters(
        unblink.simulate(layout="random", roi=region).tables["table"], roi=region
    )
    rows = result.tables["cells"].to_pandas().sort_values("area [um^2]", ascending=False)
    molecules = result.tables["molecules"].to_pandas()
    assert list(rows["area [um^2]"]) == pytest.approx([c.area / 1e6 for c in cells], rel=1e-3)
    counts = [shapely.contains_xy(cell, molecules[X], molecules[Y]).sum() for cell in cells]
    assert list(rows["molecules"]) == counts
    assert "Cells that are outlined apart" in str(result)
    caption = result._core.readable_tables()[-1].caption
    assert caption.startswith('Cells that touch share one outline. The table "cells" has all 3,')


def test_real_bacteria_each_get_a_row():
    result = unblink.test_csr(shared_file("palm/lacy_eyfp.csv"), simulations=19)
    cells = result.tables["cells"].to_pandas()
    assert len(cells) == 6
    assert cells["area [um^2]"].sum() == pytest.approx(values(result)["area"] / 1e6, rel=1e-3)
    assert 0.5 < cells["area [um^2]"].median() < 10
