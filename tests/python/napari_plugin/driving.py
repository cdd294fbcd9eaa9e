"""Works the widget as a user does, by its buttons and fields."""

import numpy as np
from qtpy.QtCore import QPoint, Qt
from qtpy.QtWidgets import QApplication, QFileDialog

from helpers import SD, X, Y


class User:
    def __init__(self, viewer, qtbot, monkeypatch, notifications):
        self.viewer, self.qtbot, self.monkeypatch = viewer, qtbot, monkeypatch
        self.notifications = notifications
        self.camera = getattr(viewer, "scene", viewer).camera  # It moved in napari 0.9.
        _, self.widget = viewer.window.add_plugin_dock_widget("unblink", "Analyse blinking")
        self.setup, self.mapping = self.widget.setup, self.widget.setup.mapping

    def press(self, button):
        self.qtbot.mouseClick(button, Qt.MouseButton.LeftButton)

    def wait(self):
        self.qtbot.waitUntil(lambda: not self.widget.task.is_busy, timeout=120_000)

    def answer(self, dialog, reply):
        self.monkeypatch.setattr(QFileDialog, dialog, lambda *_: reply)

    def open(self, path):
        self.answer("getOpenFileName", (str(path), ""))
        self.press(self.setup.open)
        self.wait()
        return self.setup.layer.chosen

    def open_results(self, folder):
        self.answer("getExistingDirectory", str(folder))
        self.setup.open_results.click()
        self.wait()
        return self.widget.outcome

    def add(self, rows, **keywords):
        """A layer as another plugin might make it."""
        features = rows[["frame", SD]].copy()
        defaults = {"features": features, "units": ("nm", "nm"), "name": "cell"}
        return self.viewer.add_points(rows[[Y, X]].to_numpy(copy=True), **defaults | keywords)

    def field(self, key):
        return self.setup.options.fields[key]

    def pick(self, choice, text):
        """By what the list shows, or by the name behind that."""
        place = max(choice.findText(text), choice.findData(text))
        assert place >= 0, text
        choice.setCurrentIndex(place)

    def start(self, analysis, **texts):
        self.pick(self.setup.analysis, analysis)
        for key, text in texts.items():
            self.field(key).edit.setText(str(text))
        self.press(self.widget.task.run)

    def run(self, analysis, **texts):
        before = self.widget.outcome
        self.start(analysis, **texts)
        self.wait()
        assert self.widget.outcome is not before, self.widget.task.status.text()
        return self.widget.outcome

    def refusal(self, analysis, **texts):
        """The one notification of a run that fails."""
        layers = list(self.viewer.layers)
        self.start(analysis, **texts)
        self.wait()
        assert list(self.viewer.layers) == layers
        (notification,) = self.notifications
        assert not hasattr(notification, "exception")  # napari would offer its traceback.
        assert self.widget.task.run.isVisible()
        return notification.message

    def save(self, parent):
        self.answer("getExistingDirectory", str(parent))
        self.press(self.widget.results.save)
        self.wait()

    def copied(self, button):
        QApplication.clipboard().clear()
        self.press(button)
        return QApplication.clipboard().text()

    def repeat_in_python(self):
        variables = {"viewer": self.viewer}
        exec(self.copied(self.widget.python.copy), variables)
        return variables["result"]

    def show_canvas(self):
        canvas_of(self.viewer).show()
        QApplication.processEvents()

    def click_canvas(self, y, x, twice=False, key=Qt.KeyboardModifier.NoModifier):
        """At a place in the world."""
        canvas = canvas_of(self.viewer)
        down, right = (np.array([y, x]) - self.camera.center[-2:]) * self.camera.zoom
        place = QPoint(round(canvas.width() / 2 + right), round(canvas.height() / 2 + down))
        self.qtbot.mouseMove(canvas, place)
        click = self.qtbot.mouseDClick if twice else self.qtbot.mouseClick
        click(canvas, Qt.MouseButton.LeftButton, key, place)


def canvas_of(viewer):
    return viewer.window._qt_viewer.canvas.native


def world(layer):
    """A Points layer's positions, as napari itself works them out."""
    return np.array([layer.data_to_world(point) for point in layer.data])
