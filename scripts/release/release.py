"""Builds the jar, its update site, the wheels and the source package, into dist."""

import re
import shutil
import sys
from pathlib import Path
from xml.etree import ElementTree

from platforms import PLATFORMS, ROOT, WORK, emptied, package_folder, program, run
from update_site import write_update_site
from wheels import PYTHONS, binding_settings, module_target, pack_wheel, wheel_without_module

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


def build_jar(licenses: Path, into: Path) -> Path:
    packed = emptied(WORK / "jar")
    shutil.copytree(licenses, packed / "licenses")
    for platform in PLATFORMS:
        library = Path("natives", platform.name, platform.library)
        (packed / library).parent.mkdir(parents=True)
        shutil.copy(platform.folder / library, packed / library)
    run(
        *(program("mvn"), "--batch-mode", "--quiet", "--file", ROOT / "pom.xml", "package"),
        *("-Dmaven.test.skip", "-Dexec.skip", f"-Dnative.build={packed}"),
        f"-Djar.build={packed / 'maven'}",
    )
    return Path(shutil.copy(packed / "maven" / f"Unblink_-{version()}.jar", into))


def main() -> None:
    print(f"Building Unblink {version()}", flush=True)
    if sys.platform != "linux":
        sys.exit("A release is built on Linux. Elsewhere, use `pip install .` or `mvn package`.")
    licenses = emptied(WORK / "licenses")
    for name, source in RUNTIME_LICENSES.items():
        shutil.copy(package_folder("ziglang") / source, licenses / name)

    files = emptied(WORK / "files")
    run(sys.executable, "-m", "build", ROOT, "--sdist", "--no-isolation", "--outdir", files)
    plain = wheel_without_module(licenses)
    for platform in PLATFORMS:
        print(f"Building the core for {platform.name}", flush=True)
        platform.build("unblink_jni", *map(module_target, PYTHONS), **binding_settings(platform))
        for python in PYTHONS:
            pack_wheel(plain, platform, python, files)
    write_update_site(build_jar(licenses, files), files / "update-site")
    shutil.copytree(files, emptied(DIST), dirs_exist_ok=True)
    print(*sorted(DIST.iterdir()), sep="\n")


if __name__ == "__main__":
    main()
