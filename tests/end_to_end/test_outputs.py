"""Frames get the right numbers, and outputs are written as cp would write them."""

import os
from pathlib import Path

import numpy as np
import pytest
from support import close, color, noise, shell, ssfx, write_color

POWERLESS = "setpriv --bounding-set=-dac_override,-chown " if os.getuid() == 0 else ""


@pytest.fixture
def shot():
    for number in range(1, 5):
        write_color(f"s.{number}.exr", noise(40, 8, 3))


@pytest.mark.parametrize(
    "names, numbers",
    [
        (["d.1001_v002.exr", "d.1002_v002.exr"], [1001, 1002]),
        (["d.1001_v002.exr"], [1001]),
        (["d.0007_take2.exr", "d.0009_take2.exr"], [7, 9]),
        (["f3_beauty.exr", "f10_beauty.exr"], [3, 10]),
        (["take#.0004.exr", "take7.0005.exr"], [4, 5]),
        (["cam1.0005.exr", "cam2.0005.exr"], [5, 5]),
        (["sh010_v001.0008.exr", "sh010_v002.0008.exr"], [8, 8]),
    ],
)
def test_the_frame_number_is_the_one_that_varies(names, numbers):
    for name in names:
        write_color(f"in/{name}", np.ones((2, 2, 3)))
    ssfx("in grade --gain 0@0:2000@2000 -o out/")
    close([color(f"out/{name}")[0, 0, 0] for name in names], numbers, 1e-2)


@pytest.mark.parametrize("spoil", [lambda b: b"", lambda b: b[:-40], lambda b: b[:-40] + bytes(40)])
def test_skip_existing_does_again_what_is_not_whole(shot, spoil):
    ssfx("s.#.exr -o out/")
    whole = Path("out/s.2.exr").read_bytes()
    Path("out/s.2.exr").write_bytes(spoil(whole))
    assert "3 skipped" in ssfx("s.#.exr --skip-existing -o out/").stderr
    assert Path("out/s.2.exr").read_bytes() == whole


def test_a_descriptor_is_written_where_it_stands(shot):
    shell("(echo before; ssfx diff -q s.1.exr s.2.exr --junit /dev/fd/1; echo after) > log")
    lines = Path("log").read_text().splitlines()
    assert (lines[0], lines[1][:5], lines[-1]) == ("before", "<?xml", "after")
    shell("ssfx s.1.exr --format png -o /dev/fd/3 3> out.png")
    assert Path("out.png").read_bytes()[1:4] == b"PNG"


def test_links_stay_links(shot):
    os.symlink("new/target.exr", "link.exr")
    ssfx("s.1.exr -o link.exr")
    os.link("new/target.exr", "twin.exr")
    ssfx("s.1.exr downsample -o link.exr")
    assert Path("link.exr").is_symlink() and color("twin.exr").shape == (20, 4, 3)


def test_a_file_that_is_read_only_stays(shot):
    Path("out.exr").write_text("approved")
    Path("out.exr").chmod(0o444)
    assert "Permission denied" in shell(f"{POWERLESS}ssfx s.1.exr -o out.exr", 1).stderr
    assert Path("out.exr").read_text() == "approved"


@pytest.mark.skipif(os.getuid() != 0, reason="only root can make another user's file")
@pytest.mark.parametrize("prefix", ["", POWERLESS])
def test_anothers_file_keeps_its_owner_group_and_mode(shot, prefix):
    Path("out.exr").write_text("earlier")
    os.chown("out.exr", 1234, 4321)
    Path("out.exr").chmod(0o666)
    shell(f"{prefix}ssfx s.1.exr -o out.exr")
    status = Path("out.exr").stat()
    assert (status.st_uid, status.st_gid, status.st_mode & 0o777) == (1234, 4321, 0o666)
    close(color("out.exr"), color("s.1.exr"), 0)


def test_an_evenly_spaced_slurm_list(shot):
    array = "COUNT=4 MIN=0 MAX=6 STEP=1 ID=4".split()
    shell(" ".join(f"SLURM_ARRAY_TASK_{v}" for v in array) + " ssfx s.#.exr --shard slurm -o out/")
    assert os.listdir("out") == ["s.3.exr"]
