import json
import os
import subprocess
import sys
from pathlib import Path

from helpers import ROOT


def test_a_pass_is_not_reused_after_a_header_or_the_settings_change(tmp_path):
    def lint(header, checks):
        (tmp_path / "a header.h").write_text(header)
        (tmp_path / ".clang-tidy").write_text(
            f"Checks: '-*,{checks}'\nWarningsAsErrors: '*'\nHeaderFilterRegex: '.*'\n"
        )
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        return subprocess.call(
            [sys.executable, ROOT / "scripts" / "clang_tidy.py", ".", "a.cpp"],
            cwd=tmp_path,
            env=os.environ | {"XDG_CACHE_HOME": str(tmp_path), "PATH": path},
        )

    source = tmp_path / "a.cpp"
    source.write_text('#include "a header.h"\n')
    entry = {"directory": str(tmp_path), "file": str(source), "command": "c++ -o a.o -c a.cpp"}
    (tmp_path / "compile_commands.json").write_text(json.dumps([entry]))

    assert lint("int* p = 0;  // NOLINT", "modernize-use-nullptr") == 0
    assert lint("int* p = 0;", "modernize-use-auto") == 0
    assert len(list((tmp_path / "unblink" / "clang-tidy").iterdir())) == 2
    assert [lint("int* p = 0;", "modernize-use-nullptr") for _ in range(2)] == [1, 1]
