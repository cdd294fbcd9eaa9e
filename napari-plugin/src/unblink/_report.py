"""report.html: one page that opens offline."""

from __future__ import annotations

import base64
import io
from collections.abc import Iterable, Sequence
from html import escape
from typing import TYPE_CHECKING

from matplotlib.figure import Figure

from unblink import _core
from unblink._field_images import field_figure
from unblink._plotting import curves_figure

if TYPE_CHECKING:
    from unblink._result import Result

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1b1f24; max-width: 58rem; margin: 2rem auto;
       padding: 0 1rem; overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; } h2 { font-size: 1.2rem; margin-top: 2.2rem; }
.verdict { font-size: 1.15rem; background: #eaf3fa; border-left: 5px solid #0072b2; padding: 1rem; }
.alert, .warnings li { background: #fdf3e3; border-left: 5px solid #e69f00; padding: .5rem 1rem; }
.warnings { list-style: none; padding: 0; } .warnings li { margin: .5rem 0; }
.note, figcaption { color: #555c66; font-size: .92rem; }
table { border-collapse: collapse; width: 100%; margin-bottom: 1rem; table-layout: fixed; }
th, td { text-align: left; padding: .22rem .6rem; border-bottom: 1px solid #e1e4e8; }
figure { margin: 1rem 0; break-inside: avoid; } img { max-width: 100%; }
"""

_CLUSTERING = [
    "p_value",
    "cluster_size",
    "molecules_per_cluster",
    "clustered_fraction",
    "cluster_density",
    "fit_p_value",
    "area",
    "points",
]
# The sections of curves, in order: heading and caption.
_SECTIONS = {
    "csr": (
        "Is it random?",
        "Random patterns stay wholly inside the grey band 95 times in 100. A curve that leaves it "
        "anywhere is not random; for L, above the band means clustered.",
    ),
    "clusters": (
        "The cluster fit",
        "The pair correlation is the density around a typical point, relative to the average: 1 is "
        "random. J below 1 also means clustering.",
    ),
    "fit": (
        "Does the cluster model hold?",
        "Patterns from the fitted model stay wholly inside the grey bands 95 times in 100. A curve "
        "that leaves its band shows something that the model lacks.",
    ),
    "blinking": (
        "The blinking fit",
        "The model should follow the close pairs, and the blinking left should stay near 1. "
        "Activation may take any shape.",
    ),
}
_FIELD = "Clustering was measured inside the orange outline. The blue square is the close-up."


def report_page(result: Result) -> str:
    """The report of `analyze`. All text from outside is escaped."""
    core = result._core
    title = escape(f"Unblink report: {core.input_path.name or 'table'}")
    count = len(result.warnings)
    link = f'<a href="#warnings">Read the {"warning" if count == 1 else f"{count} warnings"}</a>'
    warnings = "".join(f"<li>{escape(warning)}</li>" for warning in result.warnings)
    methods, *references = filter(None, core.methods.splitlines())
    given = [(key, str(value)) for key, value in result.options.items() if value is not None]
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{title}</title>\n<style>{_STYLE}</style>\n<h1>{title}</h1>",
        f'<p class="verdict">{escape(result.verdict)}</p>',
        f'<p class="alert">{link} before you use these figures.</p>' if count else "",
        "<h2>Estimates</h2>",
        *_estimate_tables(core.estimates),
        _figure_section(field_figure(result), "The field", _FIELD),
        *_curve_sections(core.curves),
        '<h2 id="warnings">Warnings</h2>',
        f'<ul class="warnings">{warnings}</ul>' if count else "<p>None.</p>",
        f"<h2>Methods</h2>\n<p>{escape(methods)}</p>",
        *(f'<p class="note">{escape(reference)}</p>' for reference in references),
        f"<details><summary>Options</summary>{_table(['Option', 'Value'], given)}</details>",
        "</html>\n",
    ]
    # A file name need not be valid Unicode.
    return "\n".join(parts).encode(errors="replace").decode()


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>\n"

    return f"<table>\n{line('th', header)}{''.join(line('td', row) for row in rows)}</table>"


def _estimate_tables(estimates: Sequence[_core.Estimate]) -> list[str]:
    rest = {estimate.name: estimate for estimate in estimates}
    if "localizations_per_molecule" in rest:
        del rest["appearances"]  # The same number.
    groups = {
        "Clustering": [rest.pop(name) for name in _CLUSTERING if name in rest],
        "Molecules and blinking": list(rest.values()),
    }
    return [
        _table(
            [heading, "Estimate", "95% interval"],
            ([e.label, *(cell.replace("um^2", "µm²") for cell in e.for_reading())] for e in group),
        )
        for heading, group in groups.items()
        if group
    ]


def _curve_sections(curves: Sequence[_core.Curve]) -> list[str]:
    def kind(curve: _core.Curve) -> str:
        if curve.name in ("close_pairs", "activation", "residual_blinking"):
            return "blinking"
        prefix = curve.name.split("_")[0]
        return prefix if prefix in _SECTIONS else "clusters"

    return [
        _figure_section(curves_figure(chosen), heading, caption)
        for key, (heading, caption) in _SECTIONS.items()
        if (chosen := [curve for curve in curves if kind(curve) == key])
    ]


def _figure_section(figure: Figure, heading: str, caption: str) -> str:
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=140)
    source = "data:image/png;base64," + base64.b64encode(png.getvalue()).decode()
    width = round(figure.get_figwidth() * 100)
    return (
        f'<h2>{heading}</h2>\n<figure><img src="{source}" alt="{heading}" width="{width}">'
        f"<figcaption>{caption}</figcaption></figure>"
    )
