"""Runs clang-tidy on the named sources, except those that have passed it just as they are.

Sources that the build compiles as one unit are checked as that unit.

A unit counts as unchanged if its command, every file that it includes, clang-tidy and its
settings are. Passes are kept in the user's cache folder, so a fresh clone reuses them.
"""

import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path.cwd()
PASSED = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "unblink" / "clang-tidy"


@functools.cache
def digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def fingerprint(entry: dict[str, str], settings: str) -> str:
    words = shlex.split(entry["command"])
    output = words.index("-o")
    del words[output : output + 2]
    rule = subprocess.check_output([*words, "-M"], cwd=entry["directory"], text=True)
    names = re.findall(r"(?:\\ |[^\s\\])+", rule)[1:]
    files = [digest(Path(entry["directory"], name.replace("\\ ", " "))) for name in names]
    text = "\n".join([settings, *words, *files]).replace(str(ROOT), "")
    return hashlib.sha256(text.encode()).hexdigest()


def sources_of(unit: Path) -> list[Path]:
    joined = re.findall(r'^#include "(.+\.cpp)"', unit.read_text("utf-8"), re.M)
    return [(unit.parent / name).resolve() for name in joined] or [unit]


def main(build: str, *sources: str) -> int:
    database = json.loads(Path(build, "compile_commands.json").read_text("utf-8"))
    entries = {Path(entry["file"]).resolve(): entry for entry in database}
    unit_of = {source: unit for unit in entries for source in sources_of(unit)}
    units = sorted({unit_of[Path(source).resolve()] for source in sources})
    settings = "".join(
        subprocess.check_output(["clang-tidy", flag], text=True)
        for flag in ("--version", "--dump-config")
    )
    PASSED.mkdir(parents=True, exist_ok=True)

    def passes(unit: Path) -> bool:
        mark = PASSED / fingerprint(entries[unit], settings)
        if not mark.exists():
            if subprocess.call(["clang-tidy", "-p", build, "--quiet", unit]) != 0:
                return False
            mark.touch()
        return True

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return 0 if all(list(pool.map(passes, units))) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
