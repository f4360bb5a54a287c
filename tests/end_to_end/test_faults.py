"""A fault is named, and leaves earlier output as it was."""

import os
import struct
from pathlib import Path

import numpy as np
import pytest
from support import noise, refused, shell, ssfx, write_color


@pytest.fixture
def good():
    write_color("good.exr", noise(64, 64, 4).astype(np.float16) // 0.1)
    Path("out.exr").write_text("earlier")
    yield Path("good.exr").read_bytes()
    assert Path("out.exr").read_text() == "earlier"
    assert not list(Path().glob(".*"))


def test_cut_empty_and_corrupt_files(good):
    spoiled = good[:-300] + bytes(200) + good[-100:]
    for content, cause in [
        (b"", "empty"),
        (b"text" * 9, "not an EXR"),
        (good[:90], "cut short"),
        (good[:-9], "cut short"),
        (spoiled, "corrupt"),
    ]:
        Path("bad.exr").write_bytes(content)
        for chain in ("", "blur"):
            message = ssfx(f"bad.exr {chain} -o out.exr", 1).stderr
            assert "bad.exr" in message and cause in message and message.count("\n") == 1


@pytest.mark.parametrize("layout", ["piz", "pxr24", "dwaa", "zip --tile 32 32"])
def test_a_corrupt_chunk_of_any_codec_gets_one_line(good, layout):
    shell(f"oiiotool good.exr --compression {layout} -o whole.exr")
    whole = Path("whole.exr").read_bytes()
    Path("bad.exr").write_bytes(whole[:-300] + b"\xff" * 300)
    refused("bad.exr blur", 1, "bad.exr", "corrupt")


def test_a_huge_header_is_refused(good):
    at = good.index(b"dataWindow\0box2i\0") + 21
    Path("huge.exr").write_bytes(
        good[:at] + struct.pack("<4i", 0, 0, 99999, 99999) + good[at + 16 :]
    )
    refused("huge.exr blur", 1, "100000", "65536")


def test_full_disk(good):
    assert "No space left" in ssfx("good.exr -o /dev/full", 1).stderr
    assert "No space left" in ssfx("good.exr > /dev/full", 1).stderr
    assert "too large" in shell("ulimit -f 1; ssfx good.exr -o out.exr", 1).stderr


def test_folder_without_write_permission(good):
    Path("locked").mkdir(0o555)
    powerless = "setpriv --bounding-set=-dac_override " if os.getuid() == 0 else ""
    message = shell(f"{powerless}ssfx good.exr -o locked/out.exr", 1).stderr
    assert "locked/out.exr" in message and "Permission denied" in message


def test_awkward_paths(good):
    Path("été 1.EXR").write_bytes(good)
    ssfx("'été 1.EXR' blur -o 'new folder/deep/ça va.PNG'")
    assert Path("new folder/deep/ça va.PNG").read_bytes()[1:4] == b"PNG"
