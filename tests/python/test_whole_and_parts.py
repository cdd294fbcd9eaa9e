"""A field is linked in tiles, which must not show in the result."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import f_oneway

import unblink
from helpers import X, Y

SIDE = 8000
STRIP = 1000


@pytest.fixture(scope="module")
def rows():
    simulation = unblink.simulate(layout="random", molecules=6000, window=(0, 0, SIDE, SIDE))
    table = simulation.tables["table"].to_pandas()
    return table, simulation.tables["truth"].to_pandas()["molecule"]


def molecule_of_rows(table, **options):
    return unblink.correct(table, **options).tables["localizations"].to_pandas()["molecule"]


@pytest.fixture(scope="module")
def whole(rows):
    return molecule_of_rows(rows[0])


@pytest.fixture(scope="module")
def parts(rows):
    """Strips that were corrected one by one, with no molecule's number used twice."""
    table = rows[0]
    found = pd.Series(0, index=table.index)
    for _, strip in table.groupby(np.clip(table[X] // STRIP, 0, SIDE // STRIP - 1)):
        molecules = molecule_of_rows(strip).to_numpy().astype(int)
        found[strip.index] = np.where(molecules > 0, molecules + found.max(), 0)
    return found


def recovered(rows, found):
    """Each true molecule's place, and whether it got exactly its own rows."""
    table, truth = rows
    shared = found.groupby([truth, found]).transform("size")
    sizes = [labels.groupby(labels).transform("size") for labels in (truth, found)]
    is_right = (shared == sizes[0]) & (shared == sizes[1])
    return table[[X, Y]].assign(is_right=is_right).groupby(truth).mean()


def chance_of_no_seam(molecules, across, along):
    """Errors come in pairs, so bands are compared by their blocks and not by their molecules."""
    bands = np.clip(np.round(molecules[across] / 100), 1, SIDE / 100 - 1)
    blocks = molecules.groupby([bands, molecules[along] // 1000])["is_right"].mean()
    return f_oneway(*(band for _, band in blocks.groupby(level=0))).pvalue


def test_molecules_are_recovered_equally_well_everywhere(rows, whole, parts):
    for axes in (X, Y), (Y, X):
        assert chance_of_no_seam(recovered(rows, whole), *axes) > 0.001
    assert chance_of_no_seam(recovered(rows, parts), X, Y) < 1e-9


def test_away_from_their_cuts_the_parts_give_the_molecules_of_the_whole(rows, whole, parts):
    molecules = recovered((rows[0], whole), parts)
    inner = molecules[molecules[X].mod(STRIP).between(150, STRIP - 150)]
    by_another_seed = recovered((rows[0], whole), molecule_of_rows(rows[0], seed=2))
    assert inner["is_right"].mean() > max(by_another_seed["is_right"].mean() - 0.02, 0.95)
