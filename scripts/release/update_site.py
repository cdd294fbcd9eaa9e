"""The files of a Fiji update site that offers the jar, as ImageJ's updater reads them."""

import gzip
import hashlib
import re
import shutil
import time
import zipfile
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, tostring

DESCRIPTION = "From blinking localizations to molecules and clusters, with honest error bars"


def updater_checksum(jar: Path) -> str:
    """The updater leaves out the manifest's content and comments, which differ between builds."""
    digest = hashlib.sha1()
    with zipfile.ZipFile(jar) as archive:
        for name in sorted(archive.namelist()):
            content = b"" if name == "META-INF/MANIFEST.MF" else archive.read(name)
            if name.endswith(".properties"):
                content = re.sub(rb"(?m)^#.*\n", b"", content)
            digest.update(name.encode("ascii") + content)
    return digest.hexdigest()


def write_update_site(jar: Path, folder: Path) -> None:
    timestamp = time.strftime("%Y%m%d%H%M%S", time.gmtime())
    name = f"plugins/{jar.name}"
    (folder / "plugins").mkdir(parents=True)
    shutil.copy(jar, folder / f"{name}-{timestamp}")
    records = Element("pluginRecords")
    version = SubElement(
        SubElement(records, "plugin", filename=name),
        "version",
        checksum=updater_checksum(jar),
        timestamp=timestamp,
        filesize=str(jar.stat().st_size),
    )
    SubElement(version, "description").text = DESCRIPTION
    index = tostring(records, encoding="UTF-8", xml_declaration=True)
    (folder / "db.xml.gz").write_bytes(gzip.compress(index))
