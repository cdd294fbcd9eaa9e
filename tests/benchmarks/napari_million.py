"""How long napari's GUI freezes while the widget works on a million points. Needs a display.

A timer beats on the GUI thread, and the longest wait between beats counts. That includes waits
for the GIL. The canvas is hidden, since the time of drawing is up to the graphics card.
Prints a Markdown table.
"""

import argparse
import tempfile
import threading
import time
from pathlib import Path
from unittest.mock import patch

import napari
import numpy as np
from napari.layers import Points
from napari.settings import get_settings
from qtpy.QtCore import QEventLoop, QTimer
from qtpy.QtWidgets import QFileDialog

import unblink

MOLECULES_PER_SQUARE_MICROMETRE = 100
SETTLING_TIME = 0.5  # Seconds for the work that a step has left to timers.


def measure(step, action, is_busy=lambda: False):
    beats = [time.perf_counter()]
    loop, timer, last_busy = QEventLoop(), QTimer(), None

    def beat():
        nonlocal last_busy
        beats.append(now := time.perf_counter())
        if last_busy is None or is_busy() or now - beats[-2] > 0.1:
            last_busy = now
        elif now - last_busy > SETTLING_TIME:
            loop.quit()

    timer.timeout.connect(beat)
    timer.start(5)
    action()
    loop.exec()
    timer.stop()
    print(f"| {step} | {np.diff(beats).max():.2f} | {last_busy - beats[0]:.1f} |", flush=True)


def simulated_table(rows):
    trial = unblink.simulate(molecules=5000, noise_fraction=0.1).tables["table"]
    molecules = round(1.02 * rows * 5000 / trial.rows)
    side = 1000 * (molecules / MOLECULES_PER_SQUARE_MICROMETRE) ** 0.5
    window = 0, 0, side, side
    return unblink.simulate(molecules=molecules, window=window, noise_fraction=0.1).tables["table"]


def cancel_times(task, delays):
    """From pressing Cancel to the end of the work, at several moments of a run."""
    for delay in delays:
        task.run.click()
        loop = QEventLoop()
        QTimer.singleShot(round(1000 * delay), loop.quit)
        loop.exec()
        workers = [thread for thread in threading.enumerate() if thread.name == "unblink"]
        began = time.perf_counter()
        task.cancel.click()
        for worker in workers:
            worker.join()
            yield time.perf_counter() - began


def work_through(path):
    viewer = napari.Viewer()
    _, widget = viewer.window.add_plugin_dock_widget("unblink", "Analyse blinking")
    viewer.window._qt_viewer.canvas.native.hide()
    setup, task = widget.setup, widget.task
    print("| step | longest freeze (s) | duration (s) |\n|---|---|---|")
    with patch.object(QFileDialog, "getOpenFileName", return_value=(str(path), "")):
        measure("Open the table", setup.open.click, lambda: task.is_busy)
    layer = setup.layer.chosen
    measure("Change the mapping", lambda: setup.mapping.unit.setCurrentText("as x"))
    setup.options.fields["simulations"].edit.setText("19")
    setup.options.fields["bootstrap"].edit.setText("0")
    measure("Add a region layer", setup.options.fields["roi"].draw.click)
    setup.options.fields["roi"].choice.setCurrentText("None")
    measure("Run `analyze`, and show the results", task.run.click, lambda: task.is_busy)
    molecules = widget.outcome.layers["molecules"]
    measure("Select a molecule", lambda: setattr(molecules, "selected_data", {0}))
    with patch.object(QFileDialog, "getExistingDirectory", return_value=str(path.parent)):
        measure("Save the files and the report", widget.results.save.click, lambda: task.is_busy)
    slowest = max(cancel_times(task, [0.1, 0.5, 1, 1.5, 2, 3, 5, 10]))

    viewer.window.remove_dock_widget(widget)
    viewer.layers.clear()
    plain = Points(layer.data, features=layer.features)
    measure("napari alone: add the same points", lambda: viewer.add_layer(plain))
    print(f"\n{len(layer.data):,} points. The work ended at most {slowest:.2f} s after Cancel.")
    viewer.close()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    rows = parser.parse_args().rows
    with tempfile.TemporaryDirectory() as folder:
        get_settings(Path(folder, "settings.yaml"))
        simulated_table(rows).write(Path(folder, "cell.csv"))
        work_through(Path(folder, "cell.csv"))


if __name__ == "__main__":
    main()
