"""Times `correct` on a million rows through the Fiji plugin, in a 1 GB heap, beside the core.

Needs a display and the built jar. An argument names a ThunderSTORM jar, to time its table too.
"""

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import unblink
from imagej_jar import imagej_jar
from speed import simulate_field

ROOT = Path(__file__).resolve().parents[2]
ROUNDS = 3
CORRECT = 'run("Unblink Correct...", "frame_rate=25 {}");'
# What puts the table in place, which is not timed, and the options of the command.
ROUTES = {
    "file to files": ("", "input=table.csv out=plugin show=none"),
    "ImageJ table to all windows": ('Table.open("table.csv");', "table=table.csv"),
    "ThunderSTORM's table to all windows": (
        'run("Import results", "filepath=table.csv fileformat=[CSV (comma separated)] '
        'livepreview=false rawimagestack= startingframe=1 append=false");',
        "table=ThunderSTORM",
    ),
}


def plugin_seconds(folder, prepare, options):
    # The figure is written only if the run succeeds.
    macro = f"""{prepare} start = getTime(); {CORRECT.format(options)}
        File.saveString(toString((getTime() - start) / 1000), "seconds.txt");
        call("java.lang.System.exit", 0);"""
    (folder / "timed.ijm").write_text(macro)
    (folder / "seconds.txt").unlink(missing_ok=True)
    java = ["java", "-Xmx1g", f"-Dplugins.dir={folder}", f"-Duser.home={folder}"]
    command = [*java, "-jar", imagej_jar(), "-port0", "-macro", folder / "timed.ijm"]
    subprocess.run(command, cwd=folder, check=True, timeout=300)
    return float((folder / "seconds.txt").read_text())


def core_seconds(folder):
    """In process: the analysis alone, and with reading and writing."""
    start = time.perf_counter()
    table = unblink.read_table(folder / "table.csv")
    read = time.perf_counter()
    result = unblink.correct(table, frame_rate=25)
    corrected = time.perf_counter()
    result.write(folder / "core")
    return corrected - read, time.perf_counter() - start


def main(thunderstorm=None):
    routes = dict(list(ROUTES.items())[: 3 if thunderstorm else 2])
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "plugins").mkdir()
        for jar in filter(None, [*(ROOT / "target").glob("Unblink_*.jar"), thunderstorm]):
            shutil.copy(jar, folder / "plugins")
        rows = unblink.read_table(simulate_field(26, folder)).rows
        times = {route: [] for route in routes}
        for _ in range(ROUNDS):
            alone, with_files = core_seconds(folder)
            for route, (prepare, options) in routes.items():
                core = alone if prepare else with_files
                times[route].append((core, plugin_seconds(folder, prepare, options)))
                print(route, *(f"{part:.1f}" for part in times[route][-1]), file=sys.stderr)
    print(f"| {rows:,} rows | core (s) | plugin (s) | ratio |\n|---|---|---|---|")
    for route, pairs in times.items():
        core, plugin = map(statistics.median, zip(*pairs, strict=True))
        print(f"| {route} | {core:.1f} | {plugin:.1f} | {plugin / core:.2f} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
