import numpy as np
import pandas as pd
import pytest
from scipy.spatial import KDTree

import unblink
from helpers import X, Y, shared_file, values, warnings_about


@pytest.mark.parametrize("layout", ["csr", "clusters"])
def test_the_authors_simulations_hold_500_molecules(layout):
    result = unblink.correct(shared_file(f"palm/authors_{layout}_short.csv"), frame_rate=25)
    assert values(result)["molecules"] == pytest.approx(500, rel=0.02)
    assert result.tables["molecules"].rows == pytest.approx(500, rel=0.02)
    assert result.warnings == []


@pytest.mark.parametrize(("name", "scale"), [("lat_wt_1", 1.5), ("nup", 0.92)])
def test_real_molecules_are_neighbours_regardless_of_time(name, scale):
    result = unblink.correct(shared_file(f"palm/{name}.csv"))
    # `scale` is that of consecutive frames, and misses the error that they share.
    assert 0.95 * scale < values(result)["precision_scale"] < 1.15 * scale
    assert not warnings_about(result, "ended at a limit")

    molecules = result.tables["molecules"]
    frames = molecules["frame"]
    pairs = KDTree(np.column_stack([molecules[X], molecules[Y]])).query_pairs(
        100, output_type="ndarray"
    )
    near = np.histogram(np.diff(frames[pairs]), [1, 250, 2500, np.inf])[0]
    every = np.diff([np.searchsorted(frames, frames + lag).sum() for lag in (1, 250, 2500, np.inf)])
    assert 0.8 < (near[0] / every[0]) / (near[2] / every[2]) < 1.25


@pytest.mark.parametrize(
    ("name", "words"),
    [("fgfr1_dstorm", "dSTORM"), ("lacy_eyfp", "may be moving"), ("lat_yf_tiny", "only about")],
)
def test_unsuitable_tables_get_a_fitting_warning(name, words):
    assert warnings_about(unblink.correct(shared_file(f"palm/{name}.csv")), words)


@pytest.mark.parametrize(
    "name", ["1.3.csv", "dev.csv", "3d_merged.csv", "no_uncertainty.csv", "tabs.xls"]
)
def test_thunderstorm_exports_read_as_pandas_reads_them(name):
    path = shared_file(f"formats/thunderstorm_{name}")
    separator = "\t" if name.endswith("xls") else ","
    expected = pd.read_csv(path, sep=separator, dtype=float)
    pd.testing.assert_frame_equal(
        unblink.convert(path).tables["table"].to_pandas().astype(float), expected, rtol=1e-12
    )
