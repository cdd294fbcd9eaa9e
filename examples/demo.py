"""Simulates a table, corrects it, and shows the estimates beside the truth: demo.py [FOLDER]"""

import sys
from pathlib import Path

import unblink

folder = Path(sys.argv[1] if len(sys.argv) > 1 else "demo")
simulation = unblink.simulate(layout="clusters", noise_fraction=0.1)
simulation.write(folder / "simulation")

result = unblink.correct(folder / "simulation" / "table.csv", frame_rate=25)
result.write(folder / "results")
result.plot().savefig(folder / "curves.png", dpi=120)

print(f"{simulation.tables['table'].rows} localizations, corrected:\n")
print(f"{'':34}{'truth':>9}{'estimate':>10}   95% interval")
for name, truth in simulation.estimates.items():
    value, low, high, unit = result.estimates[name]
    interval = "" if low is None else f"   {low:.3g} to {high:.3g}"
    print(f"{name + (f' ({unit})' if unit else ''):34}{truth.value:9.3g}{value:10.3g}{interval}")
print(f"\nThe molecules are in {folder / 'results'}, and the curves in {folder / 'curves.png'}.")
