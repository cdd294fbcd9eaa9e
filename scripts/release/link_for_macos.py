"""Runs one of Zig's link commands for macOS, and then links the same files with LLVM's linker.

Zig's own linker ignores the list of symbols to export. It is run only to have it build the C++
runtime, and say where that is.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

from platforms import program, run

RUNTIME = r" (/(?:(?! /).)*/lib(?:c\+\+|c\+\+abi|compiler_rt)\.a)\b"


def main(*command: str) -> None:
    asked = os.environ | {"ZIG_VERBOSE_LINK": "1"}
    done = subprocess.run(command, env=asked, stderr=subprocess.PIPE, text=True, check=False)
    line = re.search(r"^zig ld .*-platform_version (\S+ \S+ \S+) .*", done.stderr, re.M)
    if done.returncode != 0 or line is None:
        sys.exit(done.stderr or "Zig did not show its link command.")
    output = Path(command[command.index("-o") + 1])
    is_arm = any(word.startswith("--target=aarch64") for word in command)
    exports = command[command.index("-exported_symbols_list") + 2]  # After an -Xlinker.
    run(
        program("ld64.lld-19", "ld64.lld"),
        *("-dylib", "-arch", "arm64" if is_arm else "x86_64"),
        *("-platform_version", *line[1].split()),
        *("-dead_strip", "-x", "-S", "-adhoc_codesign", "-exported_symbols_list", exports),
        # A Python module finds the interpreter's functions when it is loaded.
        *(["-undefined", "dynamic_lookup"] if "dynamic_lookup" in command else []),
        *("-install_name", f"@rpath/{output.name}", "-o", output),
        *(word for word in command if word.endswith((".o", ".a"))),
        # The system's own mathematics comes before the stand-ins of Zig's runtime.
        Path(command[0]).parent / "lib" / "libc" / "darwin" / "libSystem.tbd",
        *re.findall(RUNTIME, line[0]),
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
