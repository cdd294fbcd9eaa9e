import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from helpers import ROOT


@pytest.mark.parametrize("compiled", ["a.cpp", "unit.cxx"])
def test_a_pass_is_not_reused_after_a_header_or_the_settings_change(tmp_path, compiled):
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

    (tmp_path / "a.cpp").write_text('#include "a header.h"\n')
    (tmp_path / "unit.cxx").write_text('#include "a.cpp"\n')
    command = f"c++ -o a.o -c {compiled}"
    entry = {"directory": str(tmp_path), "file": str(tmp_path / compiled), "command": command}
    (tmp_path / "compile_commands.json").write_text(json.dumps([entry]))

    assert lint("int* p = 0;  // NOLINT", "modernize-use-nullptr") == 0
    assert lint("int* p = 0;", "modernize-use-auto") == 0
    assert len(list((tmp_path / "unblink" / "clang-tidy").iterdir())) == 2
    assert [lint("int* p = 0;", "modernize-use-nullptr") for _ in range(2)] == [1, 1]
