"""Files past the limits are refused, and a write that fails leaves earlier results whole."""

import os
import resource
import threading

import pytest

import unblink
from helpers import X, contents, unblink_command


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: b"x,y\n1,2\n" + b"3" * 1_000_001, "line 3: the line is longer than the limit"),
        (lambda: b"x,y" + b",c" * 999 + b"\n1,2" + b",3" * 999, "1001 columns; the limit is 1000"),
        (lambda: b"x,y\n1,2" + b"\n" * 200_000_001, "lines; the limit is 200000000"),
    ],
    ids=["line", "columns", "rows"],
)
def test_text_past_a_limit(tmp_path, content, message):
    (tmp_path / "t.csv").write_bytes(content())
    with pytest.raises(unblink.DataError, match=message):
        unblink.read_table(tmp_path / "t.csv")
    (tmp_path / "t.csv").unlink()


@pytest.mark.parametrize(
    ("size", "message"), [(33 * 10**9, "larger than the limit"), (31 * 10**9, "not a text table")]
)
def test_a_huge_file_is_refused_before_it_is_read(tmp_path, size, message):
    with (tmp_path / "t.csv").open("wb") as sparse:
        sparse.truncate(size)
    with pytest.raises(unblink.DataError, match=message):
        unblink.read_table(tmp_path / "t.csv")
    (tmp_path / "t.csv").unlink()


def test_a_spreadsheets_padding_is_not_counted(tmp_path):
    (tmp_path / "t.csv").write_text("".join(f"{row}{',' * 16000}\n" for row in ("x,y", "1,2")))
    assert list(unblink.read_table(tmp_path / "t.csv")) == ["x", "y"]


def test_a_pipe_is_read_whole(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    threading.Thread(target=(tmp_path / "pipe").write_text, args=["x,y\n1,2\n"]).start()
    assert list(unblink.convert(tmp_path / "pipe").tables["table"][X]) == [1]


@pytest.fixture
def earlier(tmp_path):
    unblink.correct(unblink.simulate(molecules=60).tables["table"]).write(tmp_path / "out")
    return contents(tmp_path / "out")


@pytest.mark.parametrize("room", [0, 100_000])
@pytest.mark.parametrize("target", [["correct", "--out", "out"], ["convert", "out/molecules.csv"]])
def test_a_disk_that_fills_up(table_file, tmp_path, earlier, room, target):
    run = unblink_command(
        target[0],
        table_file,
        *target[1:],
        cwd=tmp_path,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    assert run.returncode == 1
    assert run.stderr.startswith("unblink: error: cannot write out/")
    assert contents(tmp_path / "out") == earlier


def test_an_unwritable_folder(corrected, tmp_path, earlier, monkeypatch):
    monkeypatch.chdir(tmp_path / "out")
    (tmp_path / "out").chmod(0o777)
    (tmp_path / "out" / "curves").chmod(0o555)
    user = os.geteuid()
    os.seteuid(user or 65534)  # Root may write anywhere.
    try:
        with pytest.raises(unblink.DataError, match=r"cannot write \./curves/.*Permission denied"):
            corrected.write(".")
    finally:
        os.seteuid(user)
        (tmp_path / "out" / "curves").chmod(0o755)
    assert contents(tmp_path / "out") == earlier


def test_an_interruption_while_writing(tmp_path, earlier):
    large = unblink.simulate(molecules=100_000, window=(0, 0, 50000, 50000))

    def interrupt_once_begun(*_):
        if list((tmp_path / "out").glob("*.part")):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        large.write(tmp_path / "out", progress=interrupt_once_begun)
    assert contents(tmp_path / "out") == earlier
