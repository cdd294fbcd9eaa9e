"""How results and tables show in a notebook."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape
from typing import TYPE_CHECKING

from unblink import _core

if TYPE_CHECKING:
    from unblink._table import Table

_ROWS_SHOWN = 8
_FIRST_GROUPS = ("randomness", "clusters")
_HEADINGS = {"no_answer": "Do not use", "doubt": "Doubt", "note": "Note"}
# Jupyter would take the text between two dollar signs for a formula.
_PLAIN = '<div class="tex2jax_ignore mathjax_ignore">'


def result_html(result: _core.Result) -> str:
    parts = [f"<p>{escape(line)}</p>" for line in result.verdict.splitlines()]
    parts += [
        f"<p><b>{_HEADINGS[found.weight]}:</b> {escape(found.message)}</p>"
        for found in result.diagnostics
    ]
    estimates = sorted(result.estimates, key=lambda e: e.group not in _FIRST_GROUPS)
    if estimates:
        rows = ([e.label, *e.for_reading()] for e in estimates)
        parts.append(_grid(["", "Estimate", "95% interval"], rows))
    if result.tables:
        parts.append(f"<p>Tables: {escape(', '.join(t.name for t in result.tables))}.</p>")
    return f"{_PLAIN}{''.join(parts)}</div>"


def table_html(table: Table) -> str:
    columns = [table._column(i)[:_ROWS_SHOWN].tolist() for i in range(len(table))]
    rows = (
        [f"{cell:.6g}" if isinstance(cell, float) else str(cell) for cell in row]
        for row in zip(*columns, strict=True)
    )
    shown = min(table.rows, _ROWS_SHOWN)
    return f"{_PLAIN}{_grid(table, rows)}<p>{shown} of {table.rows} rows</p></div>"


def _grid(headers: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    def line(tag: str, cells: Iterable[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    return f"<table>{line('th', headers)}{''.join(line('td', row) for row in rows)}</table>"
