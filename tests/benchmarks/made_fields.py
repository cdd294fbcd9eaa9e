"""Fields that are uneven, drift or were merged, with their truth. For benchmarks and tests."""

import math

import numpy as np
import pandas as pd

import unblink

X, Y, SD = "x [nm]", "y [nm]", "uncertainty [nm]"
SIDE = 5000
CLUSTER_SIZE, PER_CLUSTER, CLUSTERED = 35, 8, 0.5


def even(points):
    return np.ones(len(points))


def slope(points):
    """Four times as dense at the bottom as at the top."""
    return 0.25 + 0.75 * points[:, 1] / SIDE


def cell(points):
    """An oval cell that runs off the field at the left, on glass a twentieth as dense."""
    return np.where(
        np.hypot((points[:, 0] - 1500) / 3000, (points[:, 1] - 2500) / 2000) < 1, 1, 0.05
    )


def proteins(rng, ground=even, clustered=False, count=1500):
    def places(wanted):
        offered = rng.uniform(0, SIDE, (10 * wanted, 2))
        return offered[rng.random(len(offered)) < ground(offered)][:wanted]

    clusters = round(count * CLUSTERED / PER_CLUSTER) if clustered else 0
    centres = np.repeat(places(clusters), rng.poisson(PER_CLUSTER, clusters), axis=0)
    return np.vstack([rng.normal(centres, CLUSTER_SIZE) % SIDE, places(count - len(centres))])


def imaged(positions, rng, **options):
    """The table, with each row's true molecule as "truth"."""
    made = unblink.simulate(positions, seed=int(rng.integers(1e6)), **options)
    return made.tables["table"].to_pandas().assign(truth=made.tables["truth"]["molecule"])


def molecules_in(table):
    return table["truth"][table["truth"] > 0].nunique()


def with_rows(table, places, frames, uncertainty):
    added = {X: places[:, 0], Y: places[:, 1], "frame": frames, SD: uncertainty, "truth": 0}
    return pd.concat([table, pd.DataFrame(added)], ignore_index=True)


def with_bead(table, rng, place=(1234, 2345)):
    frames = np.arange(1, table["frame"].max() + 1)
    return with_rows(table, rng.normal(place, 5, (len(frames), 2)), frames, 5)


def merged(table, distance=40, off_frames=3):
    """As ThunderSTORM's Merge: each row joins the nearest molecule that was lit just before."""
    lit, spots = [], []
    for frame, *row in table[["frame", X, Y, SD]].to_numpy().tolist():
        lit = [spot for spot in lit if frame - spot["last"] <= off_frames + 1]
        gaps = [
            math.dist(spot["rows"][-1][:2], row[:2]) if spot["last"] < frame else math.inf
            for spot in lit
        ]
        if min(gaps, default=math.inf) > distance:
            lit.append({"frame": frame, "last": frame, "rows": [row]})
            spots.append(lit[-1])
        else:
            nearest = lit[gaps.index(min(gaps))]
            nearest["rows"].append(row)
            nearest["last"] = frame
    spots = [(spot["frame"], *np.mean(spot["rows"], 0), len(spot["rows"])) for spot in spots]
    result = pd.DataFrame(spots, columns=["frame", X, Y, SD, "detections"])
    return result.assign(**{SD: result[SD] / np.sqrt(result["detections"])})


def creep(table):
    """A drift of about 250 nm that slows down and bends, for each row."""
    time = (table["frame"] / table["frame"].max()).to_numpy()
    return np.column_stack([-220 * np.expm1(-2 * time), 70 * np.sin(4 * time) - 90 * time])


def moved(table, drift):
    return table.assign(**{X: table[X] + drift[:, 0], Y: table[Y] + drift[:, 1]})


def drift_left(still, corrected):
    """In nm, as a root mean square over the rows, beyond a shift of them all."""
    left = np.column_stack(
        [np.asarray(corrected[axis]) - np.asarray(still[axis]) for axis in (X, Y)]
    )
    return float(np.sqrt(left.var(axis=0).sum()))
