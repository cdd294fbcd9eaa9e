"""What a worker does. Tasks and answers are plain JSON, so that they can go to any machine."""

from __future__ import annotations

import json
import signal
import sys
from pathlib import Path
from typing import Any, TypeAlias

from unblink import _core
from unblink._catalogue import run
from unblink._files import read_file
from unblink._result import Result

Task: TypeAlias = dict[str, Any]
Answer: TypeAlias = dict[str, Any]  # With "error" if it failed.

_RECEIPT = "batch.json"


def perform(task: Task) -> Answer:
    if task["version"] != _core.version:
        return {"error": f"a worker has Unblink {_core.version}, and not {task['version']}"}
    try:
        if task["analysis"] is None:
            return {
                "traces": _core.gather_traces(read_file(task["table"], None), task["options"], None)
            }
        result = run(task["analysis"], task["table"], task["options"], False, task["pooled"])
        save(result, Path(task["folder"]), task["fingerprint"])
    except (_core.Error, OSError) as error:
        return {"error": str(error)}
    except MemoryError:
        return {"error": "out of memory. Try fewer workers"}
    return {}


def save(result: Result, folder: Path, fingerprint: str) -> None:
    """With a receipt, by which a later batch knows the work as done."""
    earlier = files_written(folder)
    files = ["result.json", *(f"{name}.csv" for name in result.tables)]
    files += [f"curves/{name}.csv" for name in result.curves]
    files += ["report.html"] if result._entry.traits.has_report else []
    result._write(
        folder, False, {_RECEIPT: json.dumps({"fingerprint": fingerprint, "files": files})}
    )
    # Tables that only an earlier run made would pass for this one's.
    for path in [*folder.glob("*"), *folder.glob("curves/*")]:
        if (name := path.relative_to(folder).as_posix()) in earlier and name not in files:
            path.unlink()


def files_written(folder: Path) -> list[str]:
    """By the last run in this folder. The next replaces or removes them."""
    return list(_receipt(folder).get("files", []))


def finished(folder: Path, fingerprint: str) -> _core.Result | None:
    """The folder's findings, if they are of just this work and all its files are there."""
    receipt = _receipt(folder)
    if receipt.get("fingerprint") != fingerprint or not all(
        (folder / name).is_file() for name in receipt["files"]
    ):
        return None
    try:
        return _core.load_findings(folder)
    except _core.DataError:
        return None


def _receipt(folder: Path) -> dict[str, Any]:
    receipt = _json_in(folder / _RECEIPT)
    return receipt if isinstance(receipt.get("files"), list) else {}


def _json_in(path: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def serve() -> None:
    # A worker that is stopped also removes its half-written files.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    json.dump(perform(json.load(sys.stdin)), sys.stdout)
