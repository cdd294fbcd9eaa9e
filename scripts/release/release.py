"""Builds the jar for all platforms, a wheel for this one and the source package, into dist."""

import os
import re
import shutil
import sys
import sysconfig
from importlib import metadata
from pathlib import Path
from xml.etree import ElementTree

from platforms import PLATFORMS, ROOT, WORK, Platform, package_folder, program, run

DIST = ROOT / "dist"
# Where Zig keeps the licences of what it links in. NOTICES.md says what each covers.
RUNTIME_LICENSES = {
    "zig.txt": "LICENSE",
    "libcxx.txt": "lib/libcxx/LICENSE.TXT",
    "libcxxabi.txt": "lib/libcxxabi/LICENSE.TXT",
    "libunwind.txt": "lib/libunwind/LICENSE.TXT",
    "musl.txt": "lib/libc/musl/COPYRIGHT",
    "mingw-w64.txt": "lib/libc/mingw/COPYING",
    "glibc.txt": "lib/libc/glibc/LICENSES",
}


def version(root: Path = ROOT) -> str:
    core = re.findall(r"\(unblink VERSION (\S+)", (root / "CMakeLists.txt").read_text("utf-8"))[0]
    jar = ElementTree.parse(root / "pom.xml").findtext("{*}version")
    if core != jar:
        sys.exit(f"The version is {core} in CMakeLists.txt, but {jar} in pom.xml.")
    return core


def emptied(folder: Path) -> Path:
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    return folder


def build_wheel(platform: Platform, licenses: Path, into: Path) -> None:
    own = shutil.copytree(licenses, emptied(WORK / "wheel-licenses"), dirs_exist_ok=True)
    binding = next(file for file in metadata.files("pybind11") or [] if file.name == "LICENSE")
    shutil.copy(binding.locate(), own / "pybind11.txt")
    settings = platform.settings() | {"UNBLINK_LICENSES": own.as_posix()}
    plain = emptied(WORK / "wheel")
    run(
        *(sys.executable, "-m", "build", ROOT, "--wheel", "--no-isolation", "--outdir", plain),
        # The jar's library is built in the same folder, so that the core is compiled once.
        f"-Cbuild-dir={platform.folder}",
        "-Cbuild.targets=_core",
        *(f"-Ccmake.define.{key}={value}" for key, value in settings.items()),
    )
    tag = f"manylinux_2_28_{platform.processor}"
    run(program("auditwheel"), "repair", "--plat", tag, "--only-plat", "-w", into, *plain.iterdir())


def build_jar(licenses: Path, into: Path) -> None:
    packed = emptied(WORK / "jar")
    shutil.copytree(licenses, packed / "licenses")
    for platform in PLATFORMS:
        print(f"Building the core for {platform.name}", flush=True)
        platform.build("unblink_jni")
        library = Path("natives", platform.name, platform.library)
        (packed / library).parent.mkdir(parents=True)
        shutil.copy(platform.folder / library, packed / library)
    run(
        *(program("mvn"), "--batch-mode", "--quiet", "--file", ROOT / "pom.xml", "package"),
        *("-Dmaven.test.skip", "-Dexec.skip", f"-Dnative.build={packed}"),
        f"-Djar.build={packed / 'maven'}",
    )
    shutil.copy(packed / "maven" / f"Unblink_-{version()}.jar", into)


def main() -> None:
    print(f"Building Unblink {version()}", flush=True)
    host = next((p for p in PLATFORMS if p.is_host and p.system == "Linux"), None)
    if host is None:
        sys.exit("A release is built on Linux. Elsewhere, use `pip install .` or `mvn package`.")
    # auditwheel looks for patchelf on the path.
    os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    licenses = emptied(WORK / "licenses")
    for name, source in RUNTIME_LICENSES.items():
        shutil.copy(package_folder("ziglang") / source, licenses / name)

    files = emptied(WORK / "files")
    run(sys.executable, "-m", "build", ROOT, "--sdist", "--no-isolation", "--outdir", files)
    build_wheel(host, licenses, files)
    build_jar(licenses, files)
    shutil.copytree(files, emptied(DIST), dirs_exist_ok=True)
    print(*sorted(DIST.iterdir()), sep="\n")


if __name__ == "__main__":
    main()
