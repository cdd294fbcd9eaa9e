"""Checks the shape that docs/architecture.md describes, and prints each breach of it."""

import ast
import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

MOST_FILES = 40
DATA = ["base", "numerics", "geometry", "table", "table/columns", "data"]
POINTS = ["base", "numerics", "geometry", "data", "summary", "models"]
BLINKING = ["base", "numerics", "geometry", "data", "photophysics", "kinetics"]
STAGES = [
    *DATA,
    *POINTS,
    *BLINKING,
    "roi",
    "screening",
    "drift",
    "linking",
    "sites",
    "fitting",
    "columnar",
    "orientation",
    "colours",
    "stages",
]
ANALYSIS = [*STAGES, "options", "results", "analysis/common"]
OF_MOLECULES = ["analysis/blinking", "analysis/summary", "analysis/clustering"]
# The parts of native/src, and the others that each may include. A folder that is not listed
# belongs to the part above it.
MAY_INCLUDE = {
    "base": [],
    "numerics": ["base"],
    "geometry": ["base", "numerics"],
    "roi": ["base", "geometry"],
    "table": ["base"],
    "table/columns": ["base", "table"],
    "table/text": ["base", "table", "table/columns"],
    "data": DATA,
    "screening": DATA,
    "drift": [*DATA, "screening"],
    "photophysics": ["base", "numerics", "geometry", "data"],
    "kinetics": BLINKING,
    "linking": BLINKING,
    "sites": ["base", "numerics", "geometry", "data"],
    "summary": ["base", "numerics", "geometry", "data"],
    "models": ["base", "numerics", "geometry"],
    "fitting": POINTS,
    "columnar": [*POINTS, "fitting"],
    "orientation": [*POINTS, "fitting"],
    "colours": POINTS,
    "stages": STAGES,
    "options": ["base"],
    "results": ["base", "numerics", "options"],
    "forms": ["base", "options", "models", "table/columns"],
    "drawing": ["base", "geometry"],
    "views": [*DATA, "options", "results", "drawing", "analysis/common"],
    "analysis/common": ANALYSIS,
    "analysis/tables": ANALYSIS,
    "analysis/blinking": ANALYSIS,
    "analysis/summary": ANALYSIS,
    "analysis/clustering": [*ANALYSIS, "analysis/blinking", "analysis/summary"],
    "analysis/simulation": [*ANALYSIS, *OF_MOLECULES],
    "analysis/columnar": [*ANALYSIS, *OF_MOLECULES],
    "analysis/orientation": [*ANALYSIS, *OF_MOLECULES],
    "analysis/colours": [*ANALYSIS, *OF_MOLECULES],
    "analysis/loading": [*ANALYSIS, "table/text", "analysis/summary", "analysis/clustering"],
    "analysis/saving": ["base", "table/text", "results", "analysis/loading"],
    "analysis/catalogue": [
        "base",
        "analysis/common",
        "analysis/columnar",
        "analysis/orientation",
        "analysis/colours",
    ],
    "analysis/continuing": [*ANALYSIS, "analysis/blinking", "analysis/catalogue"],
    "batch": [
        *ANALYSIS,
        "table/text",
        "drawing",
        "views",
        *(f"analysis/{t}" for t in ("blinking", "clustering", "loading", "saving", "catalogue")),
    ],
}
# The other public headers of analyses hold the Result or an analysis's options.
PLAIN_HEADERS = {"meanings.h", "model_form.h", "options.h"}
# Comments, texts, and the places where a generator is declared or stored.
NO_DRAW = r'//.*|"(?:\\.|[^"\\\n])*"|Random&? random_?\b|random_\(random\)'


def part_of(path: str) -> str | None:
    return max((part for part in MAY_INCLUDE if path.startswith(part + "/")), key=len, default=None)


def includes(file: Path) -> list[str]:
    return re.findall(r'^#include "(.+)"', file.read_text("utf-8"), re.M)


def may_include(part: str, header: str) -> bool:
    if header.startswith("unblink/analysis/"):
        return part not in STAGES or Path(header).name in PLAIN_HEADERS
    return header.startswith("unblink/") or part_of(header) in [part, *MAY_INCLUDE[part]]


def include_breaches(native: Path) -> Iterator[str]:
    for file in sorted((native / "include").rglob("*.h")):
        for header in includes(file):
            if not header.startswith("unblink/"):
                yield f"{file} is public, and includes the private {header}"
    for file in sorted((native / "src").rglob("*.*")):
        if (part := part_of(file.relative_to(native / "src").as_posix())) is None:
            yield f"{file} lies in no part"
            continue
        for header in includes(file):
            if not may_include(part, header):
                yield f"{file} may not include {header}"


def crowded_folders(native: Path) -> Iterator[str]:
    for folder in sorted(filter(Path.is_dir, native.rglob("*"))):
        if (count := sum(map(Path.is_file, folder.iterdir()))) > MOST_FILES:
            yield f"{folder} has {count} files; the most is {MOST_FILES}"


def double_draws(native: Path) -> Iterator[str]:
    """C++ leaves the order of operands to the compiler, which would then decide the result."""
    for file in sorted((native / "src").rglob("*.*")):
        code = re.sub(NO_DRAW, "", file.read_text("utf-8"))
        for statement in re.split(r";|\{\n|\}\n", code):
            # A condition is evaluated before what depends on it.
            for operand in re.split(r" \? | : |(?<=\w)\) (?=\w)", " ".join(statement.split())):
                if len(re.findall(r"(?<![:\w/.])random_?\b(?!:)", operand)) > 1:
                    yield f"{file} uses one generator twice in: {operand}"


def import_circles(package: Path) -> Iterator[str]:
    """Imports inside functions, and those for type checkers, count too."""
    imports: dict[str, set[str]] = {}
    for file in package.rglob("*.py"):
        module = ".".join(file.relative_to(package.parent).with_suffix("").parts)
        needed = imports.setdefault(module.removesuffix(".__init__"), set())
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                needed |= {name.name for name in node.names}
            elif isinstance(node, ast.ImportFrom) and node.module:
                needed |= {node.module, *(f"{node.module}.{name.name}" for name in node.names)}
        needed.discard(package.name)  # `from unblink import _core` needs only that module.
    try:
        graphlib.TopologicalSorter(imports).prepare()
    except graphlib.CycleError as error:
        yield "these modules import each other: " + ", ".join(error.args[1][1:])


def breaches(root: Path) -> list[str]:
    native = root / "native"
    return [
        *include_breaches(native),
        *crowded_folders(native),
        *double_draws(native),
        *import_circles(root / "napari-plugin/src/unblink"),
    ]


if __name__ == "__main__":
    sys.exit("\n".join(breaches(Path.cwd())) or None)
