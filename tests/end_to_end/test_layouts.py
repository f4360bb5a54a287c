"""Every EXR layout opens, and nothing in it is lost."""

import re
from pathlib import Path

import numpy as np
import OpenImageIO as oiio
import pytest
from support import (
    channels,
    close,
    color,
    named,
    noise,
    parts,
    refused,
    result,
    shell,
    ssfx,
    write,
    write_color,
)

RGBA = noise(37, 45, 4).astype(np.float16)
OTHERS = {
    "Z": noise(37, 45) + 2,
    "id": np.arange(37 * 45, dtype=np.uint32).reshape(37, 45),
    **named("CryptoObject00.", "RGBA", (noise(37, 45, 4) - 0.5) * 1e30),
}
NOTES = {"cryptomatte/f834d0a/manifest": '{"a <b>": "3f800000"}', "owner": "é", "take": 7}


def header(path):
    return shell(f"exrheader '{path}'").stdout.decode().split("\n", 2)[2]


def assert_kept(before, after, changed=()):
    assert header(before) == header(after)
    for (_, old), (_, new) in zip(parts(before), parts(after), strict=True):
        for name in old:
            assert (old[name].tobytes() == new[name].tobytes()) != (name in changed), name
        changed = ()


@pytest.mark.parametrize(
    "layout",
    [
        *({"compression": name} for name in ("none", "rle", "zips", "zip", "piz")),
        {"tiles": 16},
        {"tiles": 16, "openexr:lineOrder": "randomY"},
        {"origin": (-7, -3), "display": (0, 0, 30, 30)},
        {"origin": (5, 6), "display": (0, 0, 99, 99), "PixelAspectRatio": 2.0},
    ],
    ids=str,
)
def test_only_the_colour_changes(layout):
    write_color("in.exr", RGBA, OTHERS, **NOTES, **layout)
    ssfx("in.exr grade --exposure 1 -o out.exr")
    assert_kept("in.exr", "out.exr", "RGB")
    close(color("out.exr"), 2 * color("in.exr"), 0)
    shell("ssfx in.exr grade --exposure 1 | ssfx - -o piped.exr")
    assert_kept("out.exr", "piped.exr")


@pytest.mark.parametrize("compression", ["pxr24", "b44", "b44a", "dwaa", "dwab"])
def test_lossy_input_is_not_compressed_lossily_again(compression):
    write_color("in.exr", RGBA, {"Z": OTHERS["Z"]}, compression=compression)
    ssfx("in.exr grade --exposure 1 -o out.exr")
    assert parts("out.exr")[0][0].getattribute("compression") == "zip"
    close(color("out.exr"), 2 * color("in.exr"), 1e-7)
    ssfx(f"out.exr --compression {compression} -o asked.exr")
    assert parts("asked.exr")[0][0].getattribute("compression").startswith(compression)


def test_parts_keep_their_windows_and_an_untouched_one_is_not_decoded():
    write(
        "in.exr",
        (named("", "RGBA", RGBA), {"name": "rgba", "display": (0, 0, 45, 37)}),
        (
            named("", "RGB", noise(20, 9, 3)),
            {"name": "extra", "origin": (3, 4), "display": (0, 0, 45, 37)},
        ),
    )
    ssfx("in.exr blur -o out.exr")
    assert_kept("in.exr", "out.exr", "RGBA")
    damaged = Path("in.exr").read_bytes()[:-40] + bytes(range(40))
    Path("damaged.exr").write_bytes(damaged)
    ssfx("damaged.exr blur -o out.exr")
    assert damaged[-200:] in Path("out.exr").read_bytes()


def test_mip_levels_are_made_anew():
    write_color("flat.exr", np.ones((32, 32, 3)))
    shell("exrmaketiled -m -t 8 8 flat.exr in.exr")
    ssfx("in.exr grade --exposure 1 -o out.exr")
    assert header("in.exr") == header("out.exr")
    close(oiio.ImageInput.open("out.exr").read_image(0, 3, 0, 3, "float"), 2)


def test_luminance_stays_luminance_until_it_is_coloured():
    write("in.exr", ({"Y": noise(5, 5)}, {}))
    ssfx("in.exr grade --exposure 1 -o out.exr")
    close(parts("out.exr")[0][1]["Y"], 2 * noise(5, 5))
    close(result("in.exr grade --gain 1,2,3"), noise(5, 5)[..., None] * (1, 2, 3))


def test_round_stays_round_under_a_pixel_aspect():
    dot = np.zeros((81, 81, 3))
    dot[40, 40] = 1
    write_color("in.exr", dot, {"Z": np.full((81, 81), 4.0)}, PixelAspectRatio=2.0)
    for chain in ("blur --sigma 3", "dof --focus 2 --size 16"):
        spot = result(f"in.exr {chain}")[..., 0]
        across, down = [np.sqrt(spot.sum(axis) @ (np.arange(81) - 40) ** 2) for axis in (0, 1)]
        close(down / across, 2, 0.03)


def test_png_is_the_display_window():
    write_color("in.exr", np.ones((4, 4, 4)), origin=(-2, 3), display=(0, 0, 8, 8))
    ssfx("in.exr -o out.png")
    expected = np.zeros((8, 8))
    expected[3:7, :2] = 255
    close(color("out.png", "A")[..., 0], expected)


def test_keep():
    write_color("in.exr", RGBA, OTHERS)
    for keep, expected in (("color", "RGBA"), ("depth", "RGBAZ")):
        ssfx(f"in.exr --keep {keep} -o out.exr")
        assert set(parts("out.exr")[0][1]) == set(expected)


@pytest.mark.parametrize("codec", ["htj2k256", "htj2k32"])
def test_htj2k_is_lossless_or_names_the_openexr_that_it_needs(codec):
    write_color("in.exr", noise(300, 40, 3).astype(np.float16), {"Z": noise(300, 40)})
    if re.search(rb"libOpenEXR-3_[0-3]\.", shell("ldd $(which ssfx)").stdout):
        refused(f"in.exr --compression {codec}", 2, "OpenEXR 3.4")
        marked = b"compression\0compression\0\1\0\0\0"
        number = b"\x0a" if codec == "htj2k256" else b"\x0b"
        zipped = Path("in.exr").read_bytes()
        Path("ht.exr").write_bytes(zipped.replace(marked + b"\3", marked + number))
        return refused("ht.exr", 1, codec, "OpenEXR 3.4")
    ssfx(f"in.exr --compression {codec} -o ht.exr && ssfx ht.exr grade | ssfx - -o again.exr")
    assert codec in shell("exrheader again.exr").stdout.decode()
    shell("exrmetrics --convert -z zip again.exr -o theirs.exr")
    close(channels("theirs.exr", *"RGBZ"), channels("in.exr", *"RGBZ"), 0)
