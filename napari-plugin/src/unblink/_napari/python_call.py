"""The Python that repeats a run. All text from outside goes through `repr`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

from unblink._napari.columns import Column


def python_call(
    analysis: str,
    origin: Path | tuple[str, Sequence[Column]] | str | None,
    options: Mapping[str, object],
    partner: tuple[str, Sequence[Column]] | None = None,
) -> str:
    """`origin` is the table's file, or a layer's name and the columns that are made of it, or
    the code of a result to go on from. `partner` is the layer of that option, if it has no file.
    """
    lines = ["import unblink", ""]
    arguments = [
        f"{key}={value!r}" for key, value in options.items() if partner is None or key != "partner"
    ]
    if isinstance(origin, Path):
        arguments.insert(0, repr(str(origin)))
    elif isinstance(origin, str):
        lines = origin.removesuffix("print(result)\n").splitlines()
        arguments.insert(0, "result")
    elif origin is not None:
        lines += _table_code("table", *origin)
        arguments.insert(0, "table")
    if partner is not None:
        lines += _table_code("partner", *partner)
        arguments.append("partner=partner")
    lines += [
        f"result = unblink.{analysis.replace('-', '_')}(",
        *(f"    {argument}," for argument in arguments),
        ")",
        "print(result)",
    ]
    return "\n".join(lines) + "\n"


def _table_code(variable: str, layer: str, columns: Sequence[Column]) -> list[str]:
    return [
        "# Run this in napari's console, which has the viewer.",
        f"layer = viewer.layers[{layer!r}]",
        f"{variable} = {{",
        *(f"    {column.header!r}: {column.code()}," for column in columns),
        "}",
    ]
