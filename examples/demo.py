"""Simulates a table, analyses it, and shows the estimates beside the truth: demo.py [FOLDER]"""

import sys
import textwrap
from pathlib import Path

import unblink

folder = Path(sys.argv[1] if len(sys.argv) > 1 else "demo")
simulation = unblink.simulate(
    layout="double-thomas", molecules=1000, molecules_per_cluster=12, noise_fraction=0.1
)
simulation.write(folder / "simulation")

result = unblink.analyze(folder / "simulation" / "table.csv", frame_rate=25)
result.write(folder / "results")

print(f"{'':30}{'truth':>10}{'estimate':>10}   95% interval")
for name, truth in simulation.estimates.items():
    value, low, high, unit = result.estimates[name]
    interval = "" if low is None else f"   {low:.4g} to {high:.4g}"
    print(f"{name + (f' ({unit})' if unit else ''):30}{truth.value:10.4g}{value:10.4g}{interval}")
print(f"\n{textwrap.fill(result.verdict, 88)}")
print(f"\nOpen the report: {(folder / 'results' / 'report.html').resolve().as_uri()}")
