"""The pictures of report.html. The core lays out the page."""

from __future__ import annotations

import io

from matplotlib.figure import Figure

from unblink import _core
from unblink._field_images import field_figure
from unblink._interrupts import stop_if_interrupted
from unblink._plotting import curves_figure


def report_page(result: _core.Result) -> str:
    pictures = {curve.name: _png(curves_figure([curve])) for curve in result.curves}
    return result.report_page({**pictures, "field": _png(field_figure(result))})


def _png(figure: Figure) -> bytes:
    stop_if_interrupted()
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=140)
    return png.getvalue()
