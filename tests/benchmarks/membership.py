"""Cluster membership beside DBSCAN on the raw localizations. Prints Markdown."""

import argparse

import numpy as np
from sklearn.cluster import DBSCAN
from sklearn.metrics import adjusted_rand_score
from sklearn.neighbors import radius_neighbors_graph, sort_graph_by_row_values

import unblink
from accuracy import FLUOROPHORES
from scores import print_row, replicates

RADII = (20, 25, 30, 35, 40, 50, 60, 70, 85, 100, 120)
LEAST_NEIGHBOURS = (3, 6, 10, 15, 20, 30, 40, 50, 65, 80, 100, 130)


def rand_indices(truth, found):
    """With all that is unclustered (0) as one group, and with each such row on its own."""

    def apart(labels):
        return np.where(labels > 0, labels, -np.arange(len(labels)))

    return adjusted_rand_score(truth, found), adjusted_rand_score(apart(truth), apart(found))


def best_dbscan(points, truth):
    """Each index at the settings that suit it best, which only the truth can tell."""
    scores = []
    for radius in RADII:
        graph = sort_graph_by_row_values(
            radius_neighbors_graph(points, radius, mode="distance"), warn_when_not_sorted=False
        )
        for least in LEAST_NEIGHBOURS:
            labels = DBSCAN(radius, min_samples=least, metric="precomputed").fit_predict(graph)
            scores.append(rand_indices(truth, labels + 1))
    return np.max(scores, axis=0)


def score(settings, seed):
    """Ours and DBSCAN's, on the clusters of Jensen, Williamson and Hahn (2022)."""
    simulation = unblink.simulate(layout="clusters", seed=seed, **settings)
    # The first 400 proteins fill the 20 clusters in turn.
    protein = simulation.tables["truth"]["molecule"].astype(int)
    truth = np.where((protein > 0) & (protein <= 400), (protein - 1) // 20 + 1, 0)
    table = simulation.tables["table"]
    result = unblink.clusters(table, window=(0, 0, 4000, 4000), bootstrap=0, threads=1)
    membership = result.tables["membership"].to_pandas().set_index("id")["cluster"]
    found = membership.reindex(result.tables["localizations"]["molecule"], fill_value=0).to_numpy()
    points = np.column_stack([table["x [nm]"], table["y [nm]"]])
    return rand_indices(truth, found), best_dbscan(points, truth)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replicates", type=int, default=10)
    count = parser.parse_args().replicates
    print("Mean adjusted Rand index, with the unclustered as one group (and each on its own):\n")
    print_row(["fluorophore", "Unblink", "DBSCAN at its best", "Unblink wins"], header=True)
    cases = FLUOROPHORES | {
        "short, 20% background": FLUOROPHORES["short"] | {"noise_fraction": 0.2}
    }
    for name, settings in cases.items():
        ours, its = np.swapaxes(replicates(count, score, settings), 0, 1)
        means = ["{:.3f} ({:.3f})".format(*scores.mean(axis=0)) for scores in (ours, its)]
        print_row([name, *means, "{} ({}) of {}".format(*(ours > its).sum(axis=0), count)])


if __name__ == "__main__":
    main()
