"""The libraries in the jar, and its update site."""

import gzip
import re
import zipfile
from xml.etree import ElementTree

import pytest

from binaries import assert_sound_for_linux, assert_sound_for_macos, assert_sound_for_windows
from platforms import PLATFORMS, ROOT
from release import DIST

NATIVE_METHODS = {
    f"Java_unblink_Core_{name}"
    for name in re.findall(
        r"static native \S+ (\w+)\(",
        (ROOT / "fiji-plugin/src/main/java/unblink/Core.java").read_text("utf-8"),
    )
}


def library(jar, name):
    (platform,) = (platform for platform in PLATFORMS if platform.name == name)
    return zipfile.ZipFile(jar).read(f"unblink/natives/{name}/{platform.library}")


def test_the_jar_has_five_libraries(jar):
    names = zipfile.ZipFile(jar).namelist()
    assert len([name for name in names if "/natives/" in name and not name.endswith("/")]) == 5


@pytest.mark.parametrize("processor", ["x64", "arm64"])
def test_linux(jar, processor):
    assert_sound_for_linux(library(jar, f"linux-{processor}"), processor, NATIVE_METHODS)


def test_windows(jar):
    assert_sound_for_windows(library(jar, "windows-x64"), NATIVE_METHODS)


@pytest.mark.parametrize("processor", ["x64", "arm64"])
def test_macos(jar, processor):
    assert_sound_for_macos(library(jar, f"macos-{processor}"), processor, NATIVE_METHODS)


def test_the_update_site_offers_the_jar(jar):
    site = DIST / "update-site"
    (plugin,) = ElementTree.fromstring(gzip.decompress((site / "db.xml.gz").read_bytes()))
    offered = site / f"{plugin.get('filename')}-{plugin[0].get('timestamp')}"
    assert offered.read_bytes() == jar.read_bytes()
    assert int(plugin[0].get("filesize")) == jar.stat().st_size
