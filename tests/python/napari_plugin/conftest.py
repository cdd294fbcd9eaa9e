"""The tests share one real viewer, since each takes seconds to start."""

import gc

import napari
import napari.settings
import pytest
from driving import User, canvas_of
from napari.utils.notifications import notification_manager

import unblink


@pytest.fixture(scope="session")
def shared_viewer(qapp, tmp_path_factory):
    napari.settings._SETTINGS = None  # Those of the user must be neither used nor overwritten.
    napari.settings.get_settings(tmp_path_factory.mktemp("napari") / "settings.yaml")
    viewer = napari.Viewer()
    gc.freeze()  # napari collects garbage at each removal of a layer, which is slow otherwise.
    yield viewer
    gc.unfreeze()
    viewer.close()


@pytest.fixture
def viewer(shared_viewer):
    # Drawing without a graphics card takes most of the time, so only some tests show the canvas.
    canvas_of(shared_viewer).hide()
    yield shared_viewer
    shared_viewer.layers.clear()
    shared_viewer.dims.ndisplay = 2
    shared_viewer.theme = "dark"


@pytest.fixture
def notifications(monkeypatch):
    """Those that napari was asked to show."""
    shown = []
    monkeypatch.setattr(notification_manager, "dispatch", shown.append)
    return shown


@pytest.fixture
def user(viewer, qtbot, monkeypatch, notifications):
    user = User(viewer, qtbot, monkeypatch, notifications)
    yield user
    viewer.layers.clear()  # While the widget still guards against a crash.
    viewer.window.remove_dock_widget(user.widget)


@pytest.fixture(scope="session")
def cell():
    """In an oblong field away from the origin, so that swapped or shifted axes show."""
    window = 1000, 5000, 4000, 7000
    simulation = unblink.simulate(
        layout="clusters", molecules=200, window=window, noise_fraction=0.1, seed=3
    )
    return simulation.tables["table"]


@pytest.fixture
def rows(cell):
    return cell.to_pandas()


@pytest.fixture
def cell_file(cell, tmp_path):
    cell.write(tmp_path / "cell.csv")
    return tmp_path / "cell.csv"
