import re
from pathlib import Path


def imagej_jar():
    """The plain ImageJ that Maven has fetched to build the plugin."""
    pom = (Path(__file__).resolve().parents[2] / "pom.xml").read_text("utf-8")
    version = re.search(r"<imagej.version>(.*)<", pom)[1]
    return Path.home() / f".m2/repository/net/imagej/ij/{version}/ij-{version}.jar"
