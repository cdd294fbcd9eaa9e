"""Two colours, from one file or from two layers."""

import numpy as np
import pytest
from driving import world

import made_colours as made
import unblink
from helpers import X, Y


def test_a_second_layer_is_the_partner_and_comes_back_in_register(user):
    first, partner = made.two_tables(made.paired(0.5, count=300), 1, made.blinking, shift=(80, 0))
    layers = user.add(first, name="green"), user.add(partner, name="red")
    user.pick(user.setup.layer, "green")
    user.pick(user.setup.analysis, "colocalize")
    user.pick(user.field("partner").choice, "red")
    outcome = user.run("colocalize")
    assert outcome.result.estimates["channel_shift_x"].value == pytest.approx(80, abs=4)
    assert outcome.result.estimates == unblink.colocalize(first, partner=partner).estimates
    assert user.repeat_in_python().estimates == outcome.result.estimates
    assert not any(layer.visible for layer in layers)

    molecules = outcome.result.tables["molecules"].to_pandas()
    shown = outcome.layers["molecules"]
    assert world(shown) == pytest.approx(molecules[[Y, X]].to_numpy(), abs=0.01)
    is_green = shown.face_color[:, 1] > shown.face_color[:, 0]
    assert np.array_equal(is_green, molecules.channel == 1)


def test_one_colour_alone_is_refused_in_the_words_of_the_form(user, rows):
    user.add(rows)
    message = user.refusal("colocalize")
    assert "only one channel" in message
    assert "Partner's table" in message
