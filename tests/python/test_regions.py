import json
import zipfile

import numpy as np
import pytest
import shapely
from roifile import ROI_OPTIONS, ROI_TYPE, ImagejRoi, roiwrite

import unblink
from helpers import X, Y, unblink_command, values, warnings_about

POINTS = np.random.default_rng(0).uniform(-500, 5000, (4000, 2))
PENTAGON = np.array([(2, 3), (30, 1), (41, 25), (20, 18), (5, 38)])
SQUARE = [(0, 0), (10, 0), (10, 10), (0, 10)]


def assert_region(roi, expected, tolerance=1e-9, **options):
    """Shapely says what the area is and which points lie in it."""
    found = values(unblink.summary(POINTS, roi=roi, functions="G", **options))
    assert found["area"] == pytest.approx(expected.area, rel=tolerance)
    inside = shapely.contains_xy(expected, POINTS).sum()
    assert found["points"] == pytest.approx(inside, rel=10 * tolerance)


def box_roi(kind, **more):
    return ImagejRoi(roitype=kind, left=-2, top=5, right=38, bottom=25, **more)


def composite(*rings):
    path = [
        n
        for ring in rings
        for i, p in enumerate(ring)
        for n in (min(i, 1), *p, *[4][: i == len(ring) - 1])
    ]
    return box_roi(ROI_TYPE.RECT, shape_roi_size=len(path), multi_coordinates=np.float32(path))


def scaled(geometry):
    return shapely.transform(geometry, lambda corners: 100 * corners)


HOLE = [(8, 8), (16, 8), (12, 14)]
IMAGEJ = {
    "rectangle": (box_roi(ROI_TYPE.RECT), shapely.box(-2, 5, 38, 25), 1e-9),
    "fine rectangle": (
        box_roi(
            ROI_TYPE.RECT,
            options=ROI_OPTIONS.SUB_PIXEL_RESOLUTION,
            version=228,
            xd=1.5,
            yd=2.25,
            widthd=20,
            heightd=30.5,
        ),
        shapely.box(1.5, 2.25, 21.5, 32.75),
        1e-9,
    ),
    "rounded": (
        box_roi(ROI_TYPE.RECT, rounded_rect_arc_size=12),
        shapely.box(4, 11, 32, 19).buffer(6, 256),
        1e-3,
    ),
    "oval": (
        box_roi(ROI_TYPE.OVAL),
        shapely.transform(shapely.Point(0, 0).buffer(1, 256), lambda p: p * (20, 10) + (18, 15)),
        1e-3,
    ),
    "polygon": (ImagejRoi.frompoints(PENTAGON), shapely.Polygon(PENTAGON), 1e-9),
    "fine polygon": (ImagejRoi.frompoints(PENTAGON + 0.25), shapely.Polygon(PENTAGON + 0.25), 1e-9),
    "with a hole": (composite(PENTAGON, HOLE), shapely.Polygon(PENTAGON, [HOLE]), 1e-9),
    "crossing itself": (
        ImagejRoi.frompoints(np.array([(0, 0), (40, 40), (40, 0), (0, 40)])),
        shapely.MultiPolygon([[[(x, 0), (20, 20), (x, 40)]] for x in (0, 40)]),
        1e-9,
    ),
    "circling a part twice": (
        ImagejRoi.frompoints(
            np.array([(0, 0), (30, 0), (30, 30), (10, 30), (10, 10), (40, 10), (40, 40), (0, 40)])
        ),
        shapely.box(0, 0, 40, 40) - shapely.box(10, 10, 30, 30) - shapely.box(30, 0, 40, 10),
        1e-9,
    ),
    "touching itself": (
        ImagejRoi.frompoints(
            np.array([*SQUARE[:3], (20, 10), (20, 20), (10, 20), (10, 10), (0, 10)])
        ),
        shapely.box(0, 0, 10, 10) | shapely.box(10, 10, 20, 20),
        1e-9,
    ),
}


@pytest.mark.parametrize("kind", IMAGEJ)
def test_imagej_selections(tmp_path, kind):
    roi, expected, tolerance = IMAGEJ[kind]
    roi.tofile(tmp_path / "cell é.roi")
    assert_region(tmp_path / "cell é.roi", scaled(expected), tolerance, roi_pixel_size=100)


@pytest.mark.parametrize("packing", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
def test_a_roi_set_is_the_union_of_its_selections(tmp_path, packing):
    parts = [IMAGEJ[kind] for kind in ("with a hole", "fine rectangle", "touching itself")]
    with zipfile.ZipFile(tmp_path / "RoiSet.zip", "w", packing) as archive:
        for number, (roi, _, _) in enumerate(parts):
            archive.writestr(f"{number}.roi", roi.tobytes())
        archive.writestr("__MACOSX/._0.roi", "shadow")
    expected = scaled(shapely.union_all([shape for _, shape, _ in parts]))
    assert_region(tmp_path / "RoiSet.zip", expected, pixel_size=100)
    assert_region(
        tmp_path / "RoiSet.zip",
        expected & shapely.box(500, 0, 3000, 2800),
        pixel_size=100,
        window=(500, 0, 3000, 2800),
    )


def test_an_inverted_selection_keeps_its_area(tmp_path):
    holes = [
        shapely.box(x, y, x + 1, y + 1)
        for x, y in np.argwhere(np.random.default_rng(1).random((40, 40)) < 0.45)
    ]
    frame = shapely.box(0, 0, 40, 40)
    composite(*(box.exterior.coords[:4] for box in (frame, *holes))).tofile(tmp_path / "a.roi")
    assert_region(tmp_path / "a.roi", scaled(frame - shapely.union_all(holes)), pixel_size=100)


def test_a_set_of_hundreds_of_freehand_outlines(tmp_path):
    cells = [
        shapely.Point(centre).buffer(90, 50)
        for centre in np.mgrid[0:4500:175, 0:4500:180].reshape(2, -1).T
    ]
    roiwrite(
        tmp_path / "RoiSet.zip", [ImagejRoi.frompoints(cell.exterior.coords) for cell in cells]
    )
    assert shapely.get_num_coordinates(cells).sum() > 130_000
    assert_region(tmp_path / "RoiSet.zip", shapely.union_all(cells), 1e-5, roi_pixel_size=1)


def test_geojson_in_every_wrapping(tmp_path):
    shape = scaled(shapely.Polygon(PENTAGON, [HOLE]) | shapely.box(35, 30, 45, 45))
    features = [
        {"type": "Feature", "properties": {"name": '"['}, "geometry": part.__geo_interface__}
        for part in shape.geoms
    ]
    for content in (
        shape.__geo_interface__,
        features,
        {"type": "FeatureCollection", "features": features},
    ):
        (tmp_path / "cell.geojson").write_text(json.dumps(content, indent=1), encoding="utf-8-sig")
        assert_region(tmp_path / "cell.geojson", shape, pixel_size=7)
    assert_region(shape, shape)
    assert_region(PENTAGON[::-1], scaled(shapely.Polygon(PENTAGON)), roi_pixel_size=100)


def polygon_text(*corners):
    return json.dumps({"type": "Polygon", "coordinates": [corners]}).encode()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (polygon_text((0, 0), (5, 5), (9, 9)), "the region is empty"),
        (polygon_text(), "the region is empty"),
        (polygon_text((0, 0), (1, "a"), (2, 5)), "not a pair of numbers"),
        (polygon_text((0, 0), (1, None), (2, 5)), "a corner is missing"),
        (b'{"type": "LineString", "coordinates": []}', "encloses no area"),
        (b'{"type": "Polygone"}', "not valid GeoJSON"),
        (b'{"type": "Polygon"}', "not valid GeoJSON"),
        (b'{\n"type": ', "line 2 is not valid JSON"),
        (b"[" * 100_000, "nested over 100 deep"),
        (b"a,b\n1,2\n", "not an ImageJ .roi"),
        (box_roi(ROI_TYPE.LINE).tobytes(), "encloses no area"),
        (box_roi(ROI_TYPE.RECT).tobytes(), "Give roi_pixel_size"),
        (ImagejRoi.frompoints(PENTAGON).tobytes()[:70], "cut short"),
        (b"PK\3\4 and no more", "cut short"),
    ],
    ids=lambda case: case if isinstance(case, str) else "",
)
def test_a_bad_region_is_named(tmp_path, content, message):
    (tmp_path / "bad.roi").write_bytes(content)
    with pytest.raises(unblink.DataError, match=f"bad.roi: .*{message}"):
        unblink.summary(POINTS, roi=tmp_path / "bad.roi")


def test_correct_takes_regions(table, table_file, tmp_path):
    cell = scaled(shapely.Polygon(PENTAGON, [HOLE]))
    (tmp_path / "cell.json").write_text(shapely.to_geojson(cell))
    run = unblink_command("correct", table_file, "--roi", tmp_path / "cell.json", "--out", tmp_path)
    assert run.returncode == 0
    labels = unblink.read_table(tmp_path / "localizations.csv")["molecule"]
    assert np.array_equal(labels >= 0, shapely.contains_xy(cell, table[X], table[Y]))
    with pytest.raises(unblink.DataError, match="the ROI lies outside the data"):
        unblink.correct(table, roi=PENTAGON * 100 + 9000)
    with pytest.raises(unblink.DataError, match=r"the ROI holds too few rows.*roi_pixel_size"):
        unblink.correct(table, roi=PENTAGON + 1000)


def two_cells(seed):
    """Random molecules in two cells, with a few outside and background everywhere."""
    cells = shapely.Point(4000, 4000).buffer(2500) | shapely.box(9000, 7000, 14000, 10000)
    rng = np.random.default_rng(seed)
    places = rng.uniform(0, (15000, 12000), (10000, 2))
    places = places[shapely.contains_xy(cells, places) | (rng.random(len(places)) < 0.03)]
    return cells, unblink.simulate(places, noise_fraction=0.1, seed=seed).tables["table"]


def test_the_outline_of_cells_is_found_and_can_be_turned_off():
    cells, table = two_cells(0)
    result = unblink.test_csr(table, simulations=99)
    corners = result.tables["region"].to_pandas().groupby("outline")
    found = shapely.union_all([shapely.Polygon(ring[[X, Y]]) for _, ring in corners])
    assert found.area == pytest.approx(values(result)["area"])
    assert (found & cells).area > 0.99 * found.area
    assert found.area > 0.7 * cells.area
    assert warnings_about(result, "within their outline")
    assert values(result)["p_value"] > 0.05
    whole = unblink.test_csr(table, simulations=99, whole_field=True, density_scale=0)
    assert values(whole)["p_value"] == 0.01


def test_narrow_cells_are_found():
    rods = shapely.MultiLineString(
        [[(x, x), (x + 4000, x + 1000)] for x in (0, 9000, 20000)]
    ).buffer(450)
    proteins = unblink.simulate(roi=rods, layout="random", molecules=3000).tables["proteins"]
    assert 0.5 < values(unblink.summary(proteins, functions="G"))["area"] / rods.area < 1.4


@pytest.mark.parametrize("side", [4000, 10000, 30000])
@pytest.mark.parametrize("share", [0, 0.8, 1])
def test_the_outline_does_not_follow_clusters(side, share):
    for seed in range(5):
        settings = {"window": (0, 0, side, side), "molecules": 1000, "clustered_fraction": share}
        proteins = unblink.simulate(seed=seed, **settings).tables["proteins"]
        assert values(unblink.summary(proteins, functions="G"))["points"] == 1000
