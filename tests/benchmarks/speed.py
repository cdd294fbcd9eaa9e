"""Time and memory on whole cells, beside Picasso, spatstat, SciPy and pandas. Prints Markdown."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
import timeit
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

import unblink
from peers import PICASSO, run_with
from scores import print_row

UNBLINK = [sys.executable, "-m", "unblink"]
# About the density and blinking of a real table of LAT in T cells.
SAMPLE = "--dark-rates 3,6 --return-rates 6,0.5 --bleach-rate 2.6 --miss-probability 0.2"
SAMPLE += " --precision-scale 1.2 --noise-fraction 0.01 --activation steady --last-frame 30000"
MOLECULES_PER_SQUARE_MICROMETRE = 135
# A process inherits its parent's peak memory, so a small one starts it.
TIMER = """import resource, subprocess, sys, time
began = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(time.perf_counter() - began, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""
KEST = """suppressMessages(library(spatstat)); points <- runifpoint(1e6, square(30000))
cat(system.time(Kest(points, rmax = 300, correction = "translate", nlarge = Inf))[["elapsed"]])"""


def measure(command):
    """Seconds and peak megabytes of one run."""
    output = subprocess.check_output([sys.executable, "-S", "-c", TIMER, *command])
    seconds, peak = map(float, output.split())
    return seconds, peak / (1e6 if sys.platform == "darwin" else 1e3)


def simulate_field(side, folder):
    """A square of so many micrometres, like the first real table in density and blinking."""
    field = f"--molecules {MOLECULES_PER_SQUARE_MICROMETRE * side**2}"
    field += f" --window 0,0,{side}e3,{side}e3"
    measure([*UNBLINK, "simulate", *SAMPLE.split(), *field.split(), "--out", folder])
    return Path(folder, "table.csv")


def report(name, table, folder, repeats, *tasks, earlier=None, earlier_tasks=()):
    """Runs the tasks in turns, so that a busy spell hits all. Returns the seconds of each."""
    commands = {f"`{task}`": [*UNBLINK, *task.split()] for task in tasks}
    commands |= {f"`{task}`, earlier": [earlier, task] for task in earlier_tasks if earlier}

    def run(command):
        return measure([*command, table, "--frame-rate", "25", "--out", folder / command[-1]])

    runs = np.array([[run(command) for command in commands.values()] for _ in range(repeats)])
    with table.open() as lines:
        rows = sum(1 for _ in lines) - 1
    medians = np.median(runs, axis=0)
    for task, (seconds, megabytes) in zip(commands, medians, strict=True):
        print_row([task, name, f"{rows:,}", f"{seconds:.1f}", f"{megabytes:.0f}"])
    return medians[:, 0]


def whole_processes(given, folder):
    """Returns the table of a million rows."""
    print_row(["command", "table", "rows", "seconds", "MB"], header=True)
    for table in given.tables:
        report(table.name, table, folder, 5, "correct")
    million = simulate_field(26, folder / "million")
    tasks = "correct --threads 2", "correct --threads 1", "analyze"
    before = {"earlier": given.earlier, "earlier_tasks": ("correct", "analyze")}
    two, one, *_ = report("simulated PALM", million, folder, given.repeats, *tasks, **before)
    for name in "molecules.csv", "localizations.csv", "result.json":
        if (folder / "1" / name).read_bytes() != (folder / "2" / name).read_bytes():
            sys.exit(f"{name} depends on the number of threads")
    ratios = f"Two threads are {one / two:.2f} times as fast as one, with identical files."
    for label, molecules in ("dstorm", 26_400), ("paint", 14_400):
        field = "--molecules", str(molecules), "--window", "0,0,26e3,26e3", "--out", folder / "dye"
        measure([*UNBLINK, "simulate", "--label", label, *field])
        report(f"simulated {label}", folder / "dye" / "table.csv", folder, 1, "correct")
    if given.ten_million:
        (ten,) = report("simulated PALM", simulate_field(81, folder / "ten"), folder, 1, "correct")
        ratios += f" Ten million rows take {ten / two:.1f} times as long as one million."
    print(f"\n{ratios}\n")
    return million


def beside_picasso(million):
    folder = million.parent
    truth = pd.read_csv(folder / "truth.csv").query("molecule > 0")["molecule"].nunique()
    table = unblink.read_table(million)
    start = timeit.default_timer()
    count = unblink.correct(table).estimates["molecules"].value
    runs = [("Unblink's `correct`", timeit.default_timer() - start, count)]
    run_with([PICASSO], "link_peer.py", folder)
    for dark, *found in json.loads((folder / "linked.json").read_text("utf-8")):
        runs.append((f"Picasso's `link`, over {dark} dark frames", *found))
    print_row(["program", "seconds", f"count, against {truth:,} true molecules"], header=True)
    for name, seconds, count in runs:
        print_row([name, f"{seconds:.1f}", f"{count / truth - 1:+.1%}"])
    print()


def as_from_thunderstorm(path):
    """With all of its columns, to 5 decimals as recent versions save them, and in full as 1.3."""
    table = pd.read_csv(path).astype(float)
    random = np.random.default_rng(0)
    for name in "sigma [nm]", "intensity [photon]", "offset [photon]", "bkgstd [photon]":
        table[name] = random.gamma(5, 40, len(table))
    table.iloc[:, 2:5] += random.uniform(0, 1e-4, (len(table), 3))
    named = table.round(5).assign(probe="mEos3.2")
    for name, rows in ("5 decimals", table.round(5)), ("17 digits", table), ("with text", named):
        rows.to_csv(path, index=False)
        yield name


def in_process(million, repeats):
    def seconds(work, count=repeats):
        return statistics.median(timeit.repeat(work, number=1, repeat=count))

    def compare(task, ours, rival, its):
        print_row([task, f"{ours:.2f}", rival, f"{its:.2f}", f"{its / ours:.1f}"])

    points = np.random.default_rng(0).uniform(0, 30_000, (1_000_000, 2))
    window = 0, 0, 30_000, 30_000

    def count_neighbors():
        tree = KDTree(points)
        tree.count_neighbors(tree, np.linspace(0, 300, 513))

    print_row(["task", "Unblink (s)", "beside", "its time (s)", "ratio"], header=True)
    k = seconds(lambda: unblink.summary(points, functions="K", max_r=300, window=window))
    spatstat = float(subprocess.check_output(["Rscript", "-e", KEST]))
    compare("K of a million points", k, "spatstat's `Kest`", spatstat)
    compare("the same", k, "SciPy's `count_neighbors`", seconds(count_neighbors, 1))
    for form in as_from_thunderstorm(million):
        ours, its = (
            seconds(lambda read=read: read(million), 9)
            for read in (unblink.read_table, pd.read_csv)
        )
        compare(f"reading a million rows, {form}", ours, "`pandas.read_csv`", its)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", type=Path, help="real tables to time as well")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--ten-million", action="store_true", help="also that many rows, once")
    parser.add_argument("--earlier", help="the command of another version, to time in turns")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        million = whole_processes(given, Path(folder))
        beside_picasso(million)
        in_process(million, given.repeats)


if __name__ == "__main__":
    main()
