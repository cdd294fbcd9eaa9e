"""Times a cluster fit and a J envelope, in process, beside spatstat. Prints a Markdown table."""

import statistics
import subprocess
import tempfile
import timeit
from pathlib import Path

import unblink
from clustering import PAPER
from scores import print_row

SIMULATIONS = 2000


def main():
    table = unblink.simulate(**PAPER).tables["table"]

    def seconds(**options):
        def run():
            unblink.clusters(table, window=PAPER["window"], bootstrap=0, **options)

        return statistics.median(timeit.repeat(run, number=1, repeat=5))

    ours = seconds(), seconds(simulations=SIMULATIONS, functions="J")
    with tempfile.TemporaryDirectory() as folder:
        table.write(Path(folder, "table.csv"))
        script = Path(__file__).resolve().with_suffix(".R")
        theirs = subprocess.check_output(
            ["Rscript", script, "table.csv", str(SIMULATIONS)], cwd=folder
        )
    print_row([f"{table.rows} points", "Unblink (s)", "spatstat (s)"], header=True)
    tasks = "double Thomas fit", f"J envelope of {SIMULATIONS} simulations"
    for task, our, their in zip(tasks, ours, theirs.split(), strict=True):
        print_row([task, f"{our:.2f}", f"{float(their):.2f}"])


if __name__ == "__main__":
    main()
