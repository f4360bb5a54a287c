"""Every format that can be named works, or is refused by name."""

import shutil
from pathlib import Path

import numpy as np
import OpenImageIO as oiio
import pytest
from support import close, result, shell, srgb, ssfx, write_color

FORMATS = dict(entry.split(":") for entry in oiio.get_string_attribute("extension_list").split(";"))
WRITTEN = oiio.get_string_attribute("output_format_list").split(",")
EXTENSIONS = [FORMATS[name].split(",")[0] for name in WRITTEN if name != "openexr"]
EXTENSIONS += ["j2k", "avif"]
REFUSED = ("null", "term", "zfile", "fits")
LOSSY = ("jpg", "gif", "webp", "heic", "avif")
WITHOUT_ALPHA = ("jpg", "gif", "hdr", "ppm")
NOT_IN_FFMPEG = ("heic", "avif", "rla", "iff", "hdr")
LIGHT, ALPHA = np.array([0.2, 0.4, 0.1]), np.where(np.arange(64) < 32, 1, 0.5) * np.ones((48, 1))
PICTURE = np.dstack([LIGHT * ALPHA[..., None], ALPHA])
INSIDE = np.s_[24, [8, 56]]


def read_by_another(path):
    """Codes as 0..1, with straight alpha."""
    if path.split(".")[1] in NOT_IN_FFMPEG:
        wishes = oiio.ImageSpec()
        wishes.attribute("oiio:UnassociatedAlpha", 1)
        return oiio.ImageInput.open(path, wishes).read_image("float")
    raw = shell(f"ffmpeg -v error -i {path} -frames:v 1 -f rawvideo -pix_fmt rgba -").stdout
    return np.frombuffer(raw, np.uint8).reshape(48, 64, 4) / 255


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_round_trip_with_alpha_and_a_failed_write(extension):
    write_color("in.exr", PICTURE)
    path = f"out.{extension}"
    done = shell(f"ssfx in.exr -o {path}; echo $?")
    if extension in REFUSED or (extension in ("heic", "avif") and done.stdout != b"0\n"):
        assert done.stdout != b"0\n" and extension in done.stderr and not Path(path).exists()
        return
    assert (done.stdout, done.stderr) == (b"0\n", "")
    tolerance = 0.025 if extension in LOSSY else 0.005
    theirs = read_by_another(path)[INSIDE]
    if extension in WITHOUT_ALPHA:
        over_black = PICTURE[INSIDE][:, :3]
        close(theirs[:, :3], over_black if extension == "hdr" else srgb(over_black), tolerance)
        close(result(path)[INSIDE], over_black, tolerance)
    else:
        close(theirs, np.c_[[srgb(LIGHT)] * 2, ALPHA[INSIDE]], tolerance)
        close(result(path, "RGBA")[INSIDE], PICTURE[INSIDE], tolerance)

    earlier = Path(path).read_bytes()
    for number in (1, 2):
        shutil.copy("in.exr", f"s.{number}.exr")
    assert "2 failed" in shell(f"ulimit -f 0; ssfx s.#.exr -o o.#.{extension}", 1).stderr
    shell(f"ulimit -f 0; ssfx in.exr grade --gain 2 -o {path}", 1)
    assert Path(path).read_bytes() == earlier and not list(Path().glob("o.*"))

    Path(path).write_bytes(earlier[: len(earlier) // 2])
    ssfx(f"in.exr --skip-existing -o {path}")
    assert Path(path).stat().st_size == len(earlier)
