"""What the core tells the hosts' forms."""

import pytest

from unblink import _core


@pytest.mark.parametrize("analysis", _core.catalogue(), ids=lambda analysis: analysis.name)
def test_each_advanced_option_stands_under_one_heading(analysis):
    sections = {section.heading: section.keys for section in _core.sections_of(analysis)}
    listed = [key for keys in sections.values() for key in keys]
    assert sorted(listed) == sorted(spec.key for spec in analysis.options if spec.advanced)
    assert not {"seed", "max_r"} & set(sections.get("Clusters: values that you know", ()))
    assert _core.title_of_analysis(analysis.name)[0].isupper()


def test_every_model_has_plain_words():
    (spec,) = (spec for spec in _core.find_analysis("analyze").options if spec.key == "model")
    for name in spec.choices:
        assert _core.label_of_choice("model", name).endswith(f" ({name})")


@pytest.mark.parametrize(
    ("message", "respelled"),
    [
        ("max_r is 5; lower max_r.", "R is 5; lower R."),
        ("rows is wrong, so set rows to auto", "ROWS is wrong, so set ROWS to auto"),
        ('3 rows in /a/max_r, max_r.csv and "my max_r file"',) * 2,
    ],
)
def test_only_keys_are_respelled(message, respelled):
    assert _core.respell_keys(message, {"max_r": "R", "rows": "ROWS"}) == respelled
