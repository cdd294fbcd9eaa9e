import pytest

import unblink

pytest.register_assert_rewrite("helpers")


@pytest.fixture(scope="session")
def simulation():
    return unblink.simulate(layout="clusters", noise_fraction=0.1, seed=11)


@pytest.fixture
def table(simulation):
    return simulation.tables["table"].to_pandas()


@pytest.fixture(scope="session")
def corrected(simulation):
    return unblink.correct(simulation.tables["table"], frame_rate=25)


@pytest.fixture
def table_file(simulation, tmp_path):
    path = tmp_path / "cell.csv"
    simulation.tables["table"].write(path)
    return path
