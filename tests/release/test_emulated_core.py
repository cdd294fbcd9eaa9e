"""The core's own tests, built as the jar's libraries are, on the systems that can be emulated."""

from installing import ARM_LIBRARIES, run
from platforms import PLATFORMS, program

# From Debian's package googletest.
GOOGLETEST = "/usr/src/googletest"


def passed_tests(name, emulator):
    (platform,) = (platform for platform in PLATFORMS if platform.name == name)
    platform.build(
        "all",
        UNBLINK_TESTS="ON",
        UNBLINK_GOOGLETEST_SOURCE=GOOGLETEST,
        CMAKE_CROSSCOMPILING_EMULATOR=emulator,
    )
    shown = run(program("ctest"), "--test-dir", platform.folder, "-j2", "--output-on-failure")
    return shown.count(" Passed ")


def test_windows(wine):
    assert passed_tests("windows-x64", wine) > 70


def test_linux_arm64():
    assert passed_tests("linux-arm64", f"qemu-aarch64;-L;{ARM_LIBRARIES}") > 70
