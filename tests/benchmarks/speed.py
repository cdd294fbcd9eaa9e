"""Time and memory of `unblink correct` as a whole process, by area. Prints a Markdown table."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

UNBLINK = [sys.executable, "-m", "unblink"]
# About the density and blinking of a real table of LAT in T cells.
SAMPLE = "--dark-rates 3,6 --return-rates 6,0.5 --bleach-rate 2.6 --miss-probability 0.2"
SAMPLE += " --precision-scale 1.2 --noise-fraction 0.01 --activation steady --last-frame 30000"
MOLECULES_PER_SQUARE_MICROMETRE = 135


def measure(command):
    """Seconds and peak megabytes of one run."""
    began = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {command}")
    return time.perf_counter() - began, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def report(name, table, folder, repeats):
    command = [*UNBLINK, "correct", table, "--frame-rate", "25", "--out", folder]
    seconds, megabytes = zip(*(measure(command) for _ in range(repeats)), strict=True)
    with table.open() as lines:
        rows = sum(1 for _ in lines) - 1
    print(f"| {name} | {rows:,} | {statistics.median(seconds):.2f} | {max(megabytes):.0f} |")


def simulate_field(side, folder):
    """A square of so many micrometres, like the first real table in density and blinking."""
    field = f"--molecules {MOLECULES_PER_SQUARE_MICROMETRE * side**2}"
    field += f" --window 0,0,{side}e3,{side}e3"
    measure([*UNBLINK, "simulate", *SAMPLE.split(), *field.split(), "--out", folder])
    return Path(folder, "table.csv")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", type=Path, help="real tables to time as well")
    parser.add_argument("--repeats", type=int, default=3)
    given = parser.parse_args()
    print("| table | rows | seconds | MB |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for table in given.tables:
            report(table.name, table, folder, given.repeats)
        for side in 3, 6, 12, 24:
            table = simulate_field(side, folder)
            report(f"simulated, {side} x {side} µm", table, folder, given.repeats)


if __name__ == "__main__":
    main()
