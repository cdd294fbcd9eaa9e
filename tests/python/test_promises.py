"""No name that a release has offered may go. Run this file to add today's names to the list."""

import csv
import json
import tempfile
from pathlib import Path

import unblink
from unblink import _core

PROMISED = Path(__file__).with_name("promised.json")


def offered_names(folder):
    names = {"python": unblink.__all__}
    for analysis in _core.catalogue():
        names[f"{analysis.name} options"] = [spec.key for spec in analysis.options]
        for spec in analysis.options:
            if spec.choices:
                names[f"{analysis.name} {spec.key}"] = spec.choices
    simulation = unblink.simulate(layout="clusters", noise_fraction=0.1, seed=11)
    analysed = unblink.analyze(simulation.tables["table"], bootstrap=19, simulations=19)
    results = {"simulate": simulation, "analyze": analysed}
    for name, made, options in [
        ("colocalize", unblink.simulate_colours(molecules=400, clustered_fraction=0.5), {}),
        ("test_columns", unblink.simulate_columns(window=(0, 0, 1400, 1400)), {"simulations": 19}),
        ("test_alignment", unblink.simulate_orientations(molecules=300), {"simulations": 19}),
    ]:
        results[name] = getattr(unblink, name)(made.tables["table"], **options)
    for name, result in results.items():
        result.write(folder / name)
        stored = json.loads((folder / name / "result.json").read_text("utf-8"))
        names[f"{name}/result.json"] = list(stored)
        names[f"{name} estimates"] = list(stored["estimates"])
        for file in sorted((folder / name).rglob("*.csv")):
            header = next(csv.reader(file.read_text("utf-8").splitlines()))
            names[file.relative_to(folder).as_posix()] = header
    # The model that is closest by chance has its column under the name "theory".
    names["analyze/curves/model_pairs.csv"] += list(analysed.tables["models"]["model"][:1])
    return names


def promised_names():
    return json.loads(PROMISED.read_text("utf-8"))


def test_every_promised_name_is_still_offered(tmp_path):
    offered, promised = offered_names(tmp_path), promised_names()
    assert promised
    gone = {group: set(names) - set(offered.get(group, [])) for group, names in promised.items()}
    assert {group: names for group, names in gone.items() if names} == {}


if __name__ == "__main__":
    promised = promised_names()
    with tempfile.TemporaryDirectory() as folder:
        for group, names in offered_names(Path(folder)).items():
            promised[group] = list(dict.fromkeys([*promised.get(group, []), *names]))
    lines = [f"  {json.dumps(group)}: {json.dumps(names)}" for group, names in promised.items()]
    PROMISED.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
