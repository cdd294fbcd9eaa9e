"""The receipt in a run's folder, by which a later batch knows the work as done."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from unblink import _core
from unblink._batch.plan import Run
from unblink._result import Result

_RECEIPT = "batch.json"
# A receipt and result.json are written one right after the other, and FAT drives keep times in
# steps of this many seconds.
_LONGEST_DELAY = 2


def save(result: Result, folder: Path, fingerprint: str) -> None:
    files = ["result.json", *(f"{name}.csv" for name in result.tables)]
    files += [f"curves/{name}.csv" for name in result.curves]
    files += ["report.html"] if result._entry.traits.has_report else []
    # The core knows a receipt by its first key.
    receipt = {"fingerprint": fingerprint, "files": files, "findings": _digest(result._core)}
    result._write(folder, False, {_RECEIPT: json.dumps(receipt)})


def has_receipt(folder: Path) -> bool:
    return bool(_receipt(folder))


def finished(folder: Path, fingerprint: str) -> _core.Result | None:
    """The folder's findings, if they are of just this work and all its files are as written."""
    receipt = _receipt(folder)
    if receipt.get("fingerprint") != fingerprint:
        return None
    try:
        findings = _core.load_findings(folder)
    except _core.DataError:
        return None
    files = dict.fromkeys(map(str, receipt["files"]), "") | _core.run_files(folder)
    is_whole = _is_receipt_for(findings, receipt, folder) and all(
        _core.is_as_written(folder / name, checksum) for name, checksum in files.items()
    )
    return findings if is_whole else None


@contextmanager
def unchanged_inputs(runs: Iterable[Run]) -> Iterator[None]:
    """Raises a DataError if a file changes meanwhile, as a fingerprint may then not be of what
    was read.
    """
    runs = list(runs)
    before = _states(runs)
    yield
    if changed := before ^ _states(runs):
        raise _core.DataError(
            f"{min(changed)[0]} changed while it was in use. Give the same command again"
        )


def _states(runs: list[Run]) -> set[tuple[Path, int, int, int]]:
    states = {path: path.stat() for run in runs for path in run.files()}
    return {(path, s.st_ino, s.st_size, s.st_mtime_ns) for path, s in states.items()}


def _is_receipt_for(findings: _core.Result, receipt: dict[str, Any], folder: Path) -> bool:
    if "findings" in receipt:
        return bool(receipt["findings"] == _digest(findings))
    # Those of version 0.1.0 do not say. Only the time shows that the result was written over.
    delay = (folder / "result.json").stat().st_mtime - (folder / _RECEIPT).stat().st_mtime
    return delay <= _LONGEST_DELAY and "tables" not in _json_in(folder / "result.json")


def _digest(findings: _core.Result) -> str:
    return hashlib.sha256(findings.json().encode()).hexdigest()


def _receipt(folder: Path) -> dict[str, Any]:
    receipt = _json_in(folder / _RECEIPT)
    return receipt if isinstance(receipt.get("files"), list) else {}


def _json_in(path: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}
