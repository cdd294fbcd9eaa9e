"""The systems that a release is built for, and how the core is cross-compiled for each."""

import functools
import importlib.util
import platform as host
import re
import shutil
import subprocess
import sys
import sysconfig
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
WORK = ROOT / "build" / "release"


def run(*command: object) -> None:
    subprocess.run([str(word) for word in command], check=True)


def emptied(folder: Path) -> Path:
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    return folder


def package_folder(name: str) -> Path:
    spec = importlib.util.find_spec(name)
    if spec is None or spec.origin is None:
        sys.exit(f"{name} is missing. Run: pip install -r {ROOT / 'requirements-release.txt'}")
    return Path(spec.origin).parent


def program(*names: str, folder: Path | None = None) -> str:
    """The first of the names that is in the folder, by default Python's, or on the path."""
    for name in names:
        found = shutil.which(name, path=folder or sysconfig.get_path("scripts"))
        if found := found or shutil.which(name):
            return found
    sys.exit(f"The program {names[-1]} is missing. docs/contributing.md lists what is needed.")


@functools.cache
def java_home() -> Path:
    shown = subprocess.check_output([program("mvn"), "--batch-mode", "--version"], text=True)
    return Path(re.findall(r"runtime: (.*)", shown)[0].strip())


@dataclass(frozen=True)
class Platform:
    name: str  # Its folder in the jar.
    system: str
    processor: str
    target: str
    library: str
    conda: str  # Its name in conda-forge.
    wheel_tag: str
    module_suffix: str  # With a place for the digits of Python's version.

    @property
    def folder(self) -> Path:
        return WORK / self.name

    @property
    def is_host(self) -> bool:
        return (self.system, self.processor) == (host.system(), host.machine())

    def settings(self) -> dict[str, str]:
        settings = {
            "CMAKE_TOOLCHAIN_FILE": HERE / "zig.cmake",
            "CMAKE_MAKE_PROGRAM": Path(program("ninja")),
            "CMAKE_PREFIX_PATH": Path(sysconfig.get_path("purelib"), "cmeel.prefix"),
            "ZIG": Path(program("zig", folder=package_folder("ziglang"))),
            "ZIG_TARGET": self.target,
            "JAVA_INCLUDE_PATH": java_home() / "include",
            "UNBLINK_FETCH_HEADERS": "ON",
            "UNBLINK_JNI": "ON",
        }
        if not self.is_host:
            settings |= {"CMAKE_SYSTEM_NAME": self.system, "CMAKE_SYSTEM_PROCESSOR": self.processor}
        if self.system == "Darwin":
            settings["CMAKE_CXX_LINKER_LAUNCHER"] = f"{sys.executable};{HERE / 'link_for_macos.py'}"
        return {
            key: value.as_posix() if isinstance(value, Path) else str(value)
            for key, value in settings.items()
        }

    def build(self, *targets: str, **more: str) -> None:
        cmake = program("cmake")
        defined = [f"-D{key}={value}" for key, value in (self.settings() | more).items()]
        run(cmake, "-S", ROOT, "-B", self.folder, "-GNinja", "--log-level=WARNING", *defined)
        run(cmake, "--build", self.folder, "--target", *targets)


PLATFORMS = [
    Platform(
        *("windows-x64", "Windows", "AMD64", "x86_64-windows-gnu", "unblink_jni.dll"),
        *("win-64", "win_amd64", "cp{}-win_amd64.pyd"),
    ),
    Platform(
        *("macos-arm64", "Darwin", "arm64", "aarch64-macos.11.0", "libunblink_jni.dylib"),
        *("osx-arm64", "macosx_11_0_arm64", "cpython-{}-darwin.so"),
    ),
    Platform(
        *("macos-x64", "Darwin", "x86_64", "x86_64-macos.10.15", "libunblink_jni.dylib"),
        *("osx-64", "macosx_10_15_x86_64", "cpython-{}-darwin.so"),
    ),
    Platform(
        *("linux-x64", "Linux", "x86_64", "x86_64-linux-gnu.2.28", "libunblink_jni.so"),
        *("linux-64", "manylinux_2_28_x86_64", "cpython-{}-x86_64-linux-gnu.so"),
    ),
    Platform(
        *("linux-arm64", "Linux", "aarch64", "aarch64-linux-gnu.2.28", "libunblink_jni.so"),
        *("linux-aarch64", "manylinux_2_28_aarch64", "cpython-{}-aarch64-linux-gnu.so"),
    ),
]
