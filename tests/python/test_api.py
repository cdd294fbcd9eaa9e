import gc
import inspect
import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import unblink
from helpers import SD, X, Y
from unblink import _core


@pytest.mark.parametrize("analysis", _core.catalogue(), ids=lambda analysis: analysis.name)
def test_keywords_and_defaults_are_those_of_the_catalogue(analysis):
    function = getattr(unblink, analysis.name.replace("-", "_"))
    defaults = {
        name: list(parameter.default) if isinstance(parameter.default, tuple) else parameter.default
        for name, parameter in inspect.signature(function).parameters.items()
        if parameter.kind == parameter.KEYWORD_ONLY
    }
    assert defaults == {spec.key: spec.default for spec in analysis.options} | {"progress": False}
    assert all(f"\n{name}\n    " in function.__doc__ for name in defaults)


def test_every_kind_of_input_gives_the_same_result(table, table_file):
    expected = unblink.kinetics(table_file, quick=True).estimates
    for data in [
        str(table_file),
        unblink.read_table(table_file),
        table,
        table.convert_dtypes(),
        table.astype(object),
        table.to_dict("list"),
        table.to_records(),
        table[[X, Y, "frame", SD]].to_numpy(),
    ]:
        assert unblink.kinetics(data, quick=True).estimates == expected


def test_missing_cells_of_any_kind_stay_missing():
    table = unblink.Table(
        {
            "x": pd.Series([1, None], dtype="Int64"),
            "y": np.ma.masked_array([1.0, 2.0], [False, True]),
            "z": [1, None],
        }
    )
    converted = unblink.convert(table).tables["table"]
    assert np.isnan(converted[X][1])
    assert np.isnan(converted[Y][1])
    assert np.isnan(converted["z [nm]"][1])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (np.zeros((3, 100)), r"shape \(3, 100\); it must have one row per localization"),
        ({"x": [1, 2], "y": [1]}, 'column "y" has 1 row, but column "x" has 2'),
        ({"x": [[1]], "y": [1]}, "must be flat"),
        ({"x": ["1", "a"], "y": [1, 2]}, 'row 2: "a" in column "x" is not a number'),
        (5, "not int"),
    ],
)
def test_what_is_not_a_table(data, message):
    with pytest.raises(unblink.DataError, match=message):
        unblink.convert(data)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"frame_rate": 0}, "frame_rate is 0; it must be a number from"),
        ({"frame_rate": True}, "frame_rate is true"),
        ({"frame_rate": {}}, "frame_rate is {}"),
        ({"dark_states": 1.5}, "it must be a whole number from 1 to 3"),
        ({"window": (5, 0, 1, 1)}, "window is 5,0,1,1; it must be four numbers"),
        ({"activation": "ramp"}, "it must be one of auto, exponential, steady"),
    ],
)
def test_bad_options(table, options, message):
    with pytest.raises(unblink.OptionError, match=message):
        unblink.correct(table, **options)


def test_columns_outlive_their_result():
    column = unblink.simulate().tables["table"][X]
    copy = column.copy()
    gc.collect()
    unblink.simulate(seed=1)
    assert np.array_equal(column, copy)
    assert not column.flags.writeable


def test_progress_is_reported_and_can_cancel(table, capsys):
    stages = []
    unblink.correct(table, progress=lambda stage, share: stages.append(stage))
    assert "Linking molecules" in stages
    with pytest.raises(unblink.Cancelled):
        unblink.correct(table, progress=lambda stage, share: stage != "Linking molecules")
    with pytest.raises(ZeroDivisionError):
        unblink.correct(table, progress=lambda stage, share: 1 / 0)
    unblink.correct(table, progress=True)
    assert "Linking molecules" in capsys.readouterr().err


def test_a_result_prints_and_plots(corrected):
    assert f"{corrected.estimates['bleach_rate'].value:.3g} 1/s" in str(corrected)
    figure = corrected.plot()
    figure.savefig(io.BytesIO())
    for axes, curve in zip(figure.axes, corrected.curves.values(), strict=True):
        assert np.array_equal(axes.lines[0].get_ydata(), curve.table["estimate"], equal_nan=True)


def test_the_command_starts_without_heavy_imports():
    check = "import sys, unblink._cli; print({'numpy', 'matplotlib', 'tqdm'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", check], text=True) == "set()\n"
