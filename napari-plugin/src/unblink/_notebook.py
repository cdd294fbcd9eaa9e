"""How results and tables show in a notebook."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

from unblink import _core

_ROWS_SHOWN = 8
_HEADINGS = {"no_answer": "Do not use", "doubt": "Doubt", "note": "Note"}
# Jupyter would take the text between two dollar signs for a formula.
_PLAIN = '<div class="tex2jax_ignore mathjax_ignore">'


def result_html(result: _core.Result) -> str:
    parts = [f"<p>{escape(line)}</p>" for line in result.verdict.splitlines()]
    parts += [
        f"<p><b>{_HEADINGS[found.weight]}:</b> {escape(found.message)}</p>"
        for found in result.diagnostics
    ]
    main = result.main_estimates()
    estimates = sorted(result.estimates, key=lambda e: [*main, e.name].index(e.name))
    if estimates:
        rows = ([e.label, *e.for_reading()] for e in estimates)
        parts.append(_grid(["", "Estimate", "95% interval"], rows))
    if result.tables:
        parts.append(f"<p>Tables: {escape(', '.join(t.name for t in result.tables))}.</p>")
    return f"{_PLAIN}{''.join(parts)}</div>"


def table_html(headers: Iterable[str], columns: Sequence[Any], count: int) -> str:
    firsts = [column[:_ROWS_SHOWN].tolist() for column in columns]
    rows = (
        [f"{cell:.6g}" if isinstance(cell, float) else str(cell) for cell in row]
        for row in zip(*firsts, strict=True)
    )
    return f"{_PLAIN}{_grid(headers, rows)}<p>{min(count, _ROWS_SHOWN)} of {count} rows</p></div>"


def _grid(headers: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    def line(tag: str, cells: Iterable[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    return f"<table>{line('th', headers)}{''.join(line('td', row) for row in rows)}</table>"
