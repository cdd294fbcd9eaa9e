"""A run that is cancelled, or loses its layer or its viewer."""

import subprocess
import sys
import threading

import napari
import pytest
from driving import User

ENDLESS = {"simulations": 99_999}


def workers():
    return [thread for thread in threading.enumerate() if thread.name == "unblink"]


def start_long_run(user, rows):
    layer = user.add(rows[:200], features={})
    user.start("test-csr", **ENDLESS)
    task = user.widget.task
    # The bar can move only if the work is off this thread.
    user.qtbot.waitUntil(lambda: "imulat" in task.status.text() and task.bar.value() > 0)
    assert workers()
    return layer


def assert_work_ends_within_a_second(user):
    user.qtbot.waitUntil(lambda: not workers(), timeout=1000)
    assert user.widget.outcome is None
    assert user.notifications == []


def test_cancel_stops_the_work_and_the_next_run_is_unharmed(user, rows):
    layer = start_long_run(user, rows)
    user.press(user.widget.task.cancel)
    assert user.widget.task.status.text() == "Cancelled."
    assert_work_ends_within_a_second(user)
    assert list(user.viewer.layers) == [layer]
    assert user.run("convert").result.tables["table"].rows == len(layer.data)


def test_removing_the_layer_cancels_but_removing_another_does_not(user, rows):
    layer = start_long_run(user, rows)
    user.viewer.layers.remove(user.add(rows[:5]))
    assert user.widget.task.is_busy
    user.viewer.layers.remove(layer)
    assert_work_ends_within_a_second(user)
    assert "layer was removed" in user.widget.task.status.text()


def test_the_canvas_survives_the_removal_of_a_region(user, rows):
    user.show_canvas()
    user.add(rows)
    user.press(user.field("roi").draw)
    user.qtbot.wait(100)
    user.viewer.layers.remove_selected()
    picture = user.viewer.screenshot(flash=False)
    assert picture[..., :3].max() > 100  # The points, on black.


def test_editing_the_layer_does_not_reach_a_run(user, rows):
    layer = user.add(rows)
    user.start("convert")
    layer.data[:] = 0
    user.wait()
    assert list(user.widget.outcome.result.tables["table"]["x [nm]"]) == list(rows["x [nm]"])


@pytest.mark.parametrize("closed", ["viewer", "window", "widget"])
def test_closing_stops_the_work(closed, viewer, qtbot, monkeypatch, notifications, rows):
    own = viewer if closed == "widget" else napari.Viewer()
    user = User(own, qtbot, monkeypatch, notifications)
    start_long_run(user, rows)
    if closed == "widget":
        own.window.remove_dock_widget(user.widget)
    elif closed == "window":
        user.widget.window().close()
    else:
        own.close()
    assert_work_ends_within_a_second(user)


def test_python_exits_during_a_run(cell_file):
    script = (
        "import sys, unblink; from unblink._napari.job import Job\n"
        f"job = Job(lambda p: unblink.test_csr(sys.argv[1], progress=p, **{ENDLESS}))\n"
        "while job.progress[1] == 0 and not job.future.done(): pass\n"
        "import atexit; atexit.register(lambda: print(type(job.future.exception()).__name__))"
    )
    command = [sys.executable, "-c", script, cell_file]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=True)
    assert (done.stdout, done.stderr) == ("Cancelled\n", "")
