"""Picasso's picks, lists of corners, and sets that hold more than areas."""

import json

import numpy as np
import pytest
import shapely
import yaml
from roifile import ROI_TYPE, ImagejRoi, roiwrite

import unblink
from helpers import codes, values, warnings_about

POINTS = np.random.default_rng(0).uniform(0, 6000, (3000, 2))
LEFT, RIGHT = shapely.box(500, 500, 2500, 3500), shapely.box(3000, 1000, 5500, 2000)
TRIANGLE = [[5.0, 5.0], [40.5, 8.0], [20.0, 50.0]]


def summary(roi, **options):
    return unblink.summary(POINTS, roi=roi, functions="G", **options)


def assert_covers(result, expected, tolerance=1e-9):
    assert values(result)["area"] == pytest.approx(expected.area, rel=tolerance)
    inside = shapely.contains_xy(expected, POINTS).sum()
    assert values(result)["points"] == pytest.approx(inside, rel=10 * tolerance)


def areas_in_batch(tmp_path, roi, **options):
    unblink.Table(POINTS).write(tmp_path / "t.csv")
    options |= {"roi": roi, "functions": "G"}
    batch = unblink.batch(
        "summary", tmp_path / "t.csv", out=tmp_path / "out", options=options, each_roi="cell"
    )
    assert set(batch.runs["status"]) == {"done"}
    return dict(batch.summary.to_pandas().query("estimate == 'area'")[["name", "value"]].values)


DISCS = shapely.MultiPoint([(1500, 2000), (2500, 2500)]).buffer(1000, 256)
BAND = shapely.LineString([(1000, 1000), (4000, 5000)]).buffer(600, cap_style="flat")
CENTRES = [[15.0, 20.0], [25.0, 25.0]]
AXES = [[[10.0, 10.0], [40.0, 50.0]]]
PICKS = {
    "circles": ({"Shape": "Circle", "Centers": CENTRES, "Diameter (nm)": 2000.0}, DISCS),
    "old circles": ({"Centers": CENTRES, "Diameter": 20.0}, DISCS),
    "rectangle": ({"Shape": "Rectangle", "Center-Axis-Points": AXES, "Width (nm)": 1200.0}, BAND),
    "old rectangle": ({"Shape": "Rectangle", "Center-Axis-Points": AXES, "Width": 12.0}, BAND),
    "squares": (
        {"Shape": "Square", "Centers": CENTRES, "Side Length (nm)": 2000.0},
        shapely.box(500, 1000, 2500, 3000) | shapely.box(1500, 1500, 3500, 3500),
    ),
    "a polygon, and one that was only begun": (
        {"Shape": "Polygon", "Vertices": [[*TRIANGLE, [5.0, 5.0]], [[50, 0], [60, 0], [60, 60]]]},
        shapely.Polygon(np.multiply(TRIANGLE, 100)),
    ),
}


@pytest.mark.parametrize("brackets", [False, None, True], ids=["block", "mixed", "wrapped"])
@pytest.mark.parametrize("kind", PICKS)
def test_picassos_picks(tmp_path, kind, brackets):
    picks, expected = PICKS[kind]
    text = yaml.dump(picks, default_flow_style=brackets)
    if brackets:
        text = "".join(f"{k}: {json.dumps(v, indent=2)}\n" for k, v in picks.items())
    (tmp_path / "picks.yaml").write_text(text.replace('"', ""), newline="\r\n")
    assert_covers(summary(tmp_path / "picks.yaml", pixel_size=100), expected, 1e-3)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("5\t5\n25\t5\n25\t35\n5\t35\n", {"pixel_size": 100}),
        ("# by hand\n5 5\n 25   5\n25 35\n5 35\n5 5", {"roi_pixel_size": 100}),
        ("0.5,0.5\r\n2.5,0.5\r\n2.5,3.5\r\n0.5,3.5\r\n\r\n", {"roi_pixel_size": 1000}),
        (" ,X,Y\n1,5,5\n2,25,5\n3,25,35\n4,5,35\n", {"pixel_size": 100}),
        ('"y [nm]","x [nm]"\r500,500\r500,2500\r3500,2500\r3500,500', {"pixel_size": 160}),
        ("X (µm);Y (µm)\n0,5;0,5\n2,5;0,5\n2,5;3,5\n0,5;3,5\n", {}),
        (
            "X,Y,Value\n" + "".join(f"{x},{y},7\n" for y in range(5, 35) for x in range(5, 25)),
            {"pixel_size": 100},
        ),
    ],
    ids=["ImageJ", "spaces", "commas", "results", "nm", "decimal commas", "all pixels"],
)
def test_lists_of_corners(tmp_path, text, options):
    (tmp_path / "corners.txt").write_bytes(text.encode())
    result = summary(tmp_path / "corners.txt", **options)
    assert_covers(result, LEFT)
    assert "roi_unit" not in codes(result)


def test_a_list_may_hold_several_outlines(tmp_path):
    cells = {"left": LEFT, "both": shapely.box(2000, 1000, 5500, 2000)}
    blocks = {n: [f"{x},{y}\n" for x, y in cell.exterior.coords] for n, cell in cells.items()}
    named = "name,x_nm,y_nm\n" + "".join(f"{n},{row}" for n in blocks for row in blocks[n])
    for text in ("x_nm,y_nm\n" + "\n".join(map("".join, blocks.values())), named):
        (tmp_path / "cells.csv").write_text(text)
        assert_covers(summary(tmp_path / "cells.csv"), cells["left"] | cells["both"])
    assert areas_in_batch(tmp_path, tmp_path / "cells.csv") == {"t_left": 6e6, "t_both": 3.5e6}


def test_what_is_assumed_of_a_lists_unit_is_said(tmp_path):
    np.savetxt(tmp_path / "corners.txt", TRIANGLE)
    assert warnings_about(summary(tmp_path / "corners.txt", pixel_size=100), "pixels of 100 nm")
    np.savetxt(tmp_path / "nm.txt", LEFT.exterior.coords, header="x_nm y_nm", comments="")
    result = summary(tmp_path / "nm.txt", roi_pixel_size=20)
    assert_covers(result, LEFT)
    assert warnings_about(result, "roi_pixel_size was not used")


def test_a_results_region_can_be_given_again(tmp_path):
    moat = shapely.box(200, 200, 5000, 5800) - shapely.Point(2600, 3000).buffer(2000)
    island = shapely.Point(2600, 3000).buffer(1500) - shapely.box(2400, 2800, 2700, 3100)
    summary(moat | island).write(tmp_path / "first")
    saved = tmp_path / "first" / "region.csv"
    assert_covers(summary(saved, pixel_size=100), moat | island, 1e-6)
    areas = sorted(areas_in_batch(tmp_path, saved).values())
    assert areas == pytest.approx([island.area, moat.area])


def test_a_batch_takes_picks_apart(tmp_path):
    (tmp_path / "picks.yaml").write_text(yaml.dump(PICKS["squares"][0]))
    assert areas_in_batch(tmp_path, tmp_path / "picks.yaml", pixel_size=100) == {
        "t_1": 4e6,
        "t_2": 4e6,
    }


def mixed_roi_set(path):
    def selection(name, corners, kind):
        roi = ImagejRoi.frompoints(np.array(corners, int), name=name)
        roi.roitype = kind
        return roi

    roiwrite(
        path,
        [
            selection("1", LEFT.exterior.coords, ROI_TYPE.POLYGON),
            selection("2", [(0, 0), (5000, 100), (100, 5000)], ROI_TYPE.POINT),
            selection("3", [(0, 0), (5000, 100), (100, 5000)], ROI_TYPE.POLYLINE),
            selection("4", RIGHT.exterior.coords, ROI_TYPE.FREEHAND),
        ],
    )


def mixed_geojson(path):
    parts = [LEFT, shapely.Point(9, 9), shapely.LineString([(0, 0), (9, 9)]), RIGHT]
    path.write_text(shapely.to_geojson(shapely.GeometryCollection(parts)))


@pytest.mark.parametrize("write", [mixed_roi_set, mixed_geojson])
def test_lines_and_points_in_a_set_are_left_out(tmp_path, write):
    write(tmp_path / "set.zip")
    result = summary(tmp_path / "set.zip", roi_pixel_size=1)
    assert_covers(result, LEFT | RIGHT)
    assert warnings_about(result, "Left out 2 selections")
    areas = areas_in_batch(tmp_path, tmp_path / "set.zip", roi_pixel_size=1)
    assert areas == {"t_1": LEFT.area, "t_4": RIGHT.area}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Centers:\n- [5, 5]\nDiameter: 3", "Give pixel_size"),
        ("1 2\n3 4\n5 1", "Give roi_pixel_size"),
        ("x,y\n1,2\n", "line 2 has 1 corner"),
        ("1,2\n3,four\n", 'line 2 holds "four"'),
        ("1 2 3\n4 5 6\n", "line 1 has 3 values"),
        ("x [mm],y [mm]\n", 'unit is "mm"'),
        ("x [nm],y [um]\n", "different units"),
        ("frame,x [nm],y [nm]\n1,2,3\n", 'the column "frame"'),
        ("hole,x [nm],y [nm]\n1,0,0\n1,9,0\n1,0,9\n", "lies in no outline"),
    ],
)
def test_a_bad_list_is_named(tmp_path, text, message):
    (tmp_path / "bad.txt").write_text(text)
    with pytest.raises(unblink.DataError, match=f"bad.txt: .*{message}"):
        summary(tmp_path / "bad.txt")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Centers: []\nDiameter: 3", "no picks"),
        ("Centers:\n- [5, 5]\n", 'no "Diameter'),
        ("Centers:\n- [5, 5]\nDiameter: -3", "must be above 0"),
        ("Centers:\n- [5, 5, 5]\nDiameter: 3", "pick 1 has 3 coordinates"),
        ("Centers:\n- [5, five]\nDiameter: 3", "not a number"),
        ("Diameter: 3\nCenters:\n- [5, 5", "cut short"),
        ("Centers:\n- [5, 5]\nShape: Star", 'shape is "Star"'),
    ],
)
def test_bad_picks_are_named(tmp_path, text, message):
    (tmp_path / "bad.yaml").write_text(text)
    with pytest.raises(unblink.DataError, match=f"bad.yaml: .*{message}"):
        summary(tmp_path / "bad.yaml", pixel_size=100)
