"""The pictures of report.html. The core lays out the page."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING

from matplotlib.figure import Figure

from unblink._field_images import field_figure
from unblink._plotting import curves_figure

if TYPE_CHECKING:
    from unblink._result import Result


def report_page(result: Result) -> str:
    pictures = {curve.name: _png(curves_figure([curve])) for curve in result._core.curves}
    return result._core.report_page({**pictures, "field": _png(field_figure(result))})


def _png(figure: Figure) -> bytes:
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=140)
    return png.getvalue()
