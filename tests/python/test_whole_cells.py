"""Tables so large that linking begins with a pilot run on a part of the field."""

import numpy as np
import pytest

import unblink
from helpers import codes, values

WINDOW = 0, 0, 14_000, 14_000


def linked(simulation, **options):
    """The result, and its stages in order."""
    stages = []

    def note(stage, _share):
        if stages[-1:] != [stage]:
            stages.append(stage)

    table = simulation.tables["table"]
    assert table.rows > 200_000
    rate = simulation.options["frame_rate"]
    return unblink.correct(table, frame_rate=rate, progress=note, **options), stages


def assert_counted(fit, simulation):
    value, low, high, _ = fit.estimates["molecules"]
    truth = simulation.estimates["molecules"].value
    assert low <= truth <= high
    assert value == pytest.approx(truth, rel=0.03)


def test_palm_is_counted_alike_on_any_number_of_threads():
    simulation = unblink.simulate(molecules=30_000, window=WINDOW, noise_fraction=0.1)
    fit, stages = linked(simulation, threads=3)
    assert "Linking a part of the field" in stages
    assert_counted(fit, simulation)
    assert values(fit)["noise_fraction"] == pytest.approx(0.1, abs=0.01)
    assert values(fit)["bleach_rate"] == pytest.approx(simulation.options["bleach_rate"], rel=0.05)
    assert codes(fit) == []
    alone, _ = linked(simulation, threads=1)
    assert values(alone) == values(fit)
    labels = [result.tables["localizations"]["molecule"] for result in (fit, alone)]
    assert np.array_equal(*labels)


@pytest.mark.parametrize(("label", "molecules"), [("dstorm", 6000), ("paint", 3200)])
def test_the_label_is_chosen_on_the_part_so_the_field_is_linked_once(label, molecules):
    simulation = unblink.simulate(label=label, molecules=molecules, window=WINDOW)
    fit, stages = linked(simulation)
    assert fit.options["label"] == label
    assert stages.count("Linking molecules") == 1
    assert_counted(fit, simulation)
    assert values(linked(simulation, label=label)[0]) == values(fit)
