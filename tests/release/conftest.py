"""These tests take the files in dist as users get them. `make test-release` runs them."""

import subprocess
import sysconfig

import pytest

pytest.register_assert_rewrite("binaries", "installing")

from installing import analyze, new_environment, only, run, wheel_for  # noqa: E402
from platforms import PLATFORMS, ROOT  # noqa: E402


@pytest.fixture(scope="session")
def jar():
    return only("Unblink_-*.jar")


@pytest.fixture(scope="session")
def wheel_programs(tmp_path_factory):
    programs = new_environment(tmp_path_factory.mktemp("wheel"))
    (host,) = (platform for platform in PLATFORMS if platform.is_host)
    wheel = wheel_for(host, sysconfig.get_python_version())
    run(programs / "pip", "install", "--only-binary", ":all:", wheel)
    return programs


@pytest.fixture(scope="session")
def table(wheel_programs, tmp_path_factory):
    """A real table where there is one, and else a simulated one."""
    real = ROOT.parent / "shared" / "data" / "palm" / "lat_wt_1.csv"
    if real.exists():
        return real
    folder = tmp_path_factory.mktemp("table")
    run(wheel_programs / "unblink", "simulate", "--layout", "clusters", "--out", folder)
    return folder / "table.csv"


@pytest.fixture(scope="session")
def expected(wheel_programs, table, tmp_path_factory):
    return analyze(wheel_programs, table, tmp_path_factory.mktemp("expected"))


@pytest.fixture(scope="session")
def wine(tmp_path_factory):
    """Gives Wine a Windows of its own, and keeps it running between programs."""
    with pytest.MonkeyPatch.context() as patch:
        # It links to the whole disk, which tools would walk if it lay in the checkout.
        patch.setenv("WINEPREFIX", str(tmp_path_factory.mktemp("wine")))
        patch.setenv("WINEDEBUG", "-all")
        # Wine would offer to download .NET and a browser.
        patch.setenv("WINEDLLOVERRIDES", "mscoree,mshtml=")
        patch.setenv("LC_ALL", "C.UTF-8")
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "check": True}
        subprocess.run(["wineserver", "--persistent"], **quiet)
        subprocess.run(["wine", "wineboot"], **quiet)
        yield "wine"
        subprocess.run(["wineserver", "--kill"], **quiet)
