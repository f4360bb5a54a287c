"""Grading, views, other formats, and colour that is not a number."""

import colorsys
import os

import numpy as np
import OpenImageIO as oiio
import pytest
from support import (
    COURTYARD,
    FROM_CONDA,
    ROOT,
    close,
    color,
    lacks,
    noise,
    parts,
    refused,
    result,
    shell,
    srgb,
    ssfx,
    write_color,
)

C = noise(9, 21, 3).astype(float) * 2 + 0.01
LUMA = np.array([0.2126, 0.7152, 0.0722])
FILMIC = "/usr/share/blender/datafiles/colormanagement/config.ocio"


def need_filmic():
    if not os.path.exists(FILMIC):
        lacks("Blender's colour config")


def turned(rgb):
    hue, saturation, value = colorsys.rgb_to_hsv(*rgb)
    return colorsys.hsv_to_rgb((hue + 100 / 360) % 1, saturation, value)


@pytest.mark.parametrize(
    "options, expected",
    [
        ("--exposure 1 --brightness 1.5", C * 3),
        ("--hue 100", np.apply_along_axis(turned, 2, C)),
        ("--saturation 0.3", 0.3 * C + 0.7 * (C @ LUMA)[..., None]),
        ("--contrast 1.4 --pivot 0.2", 0.2 * (C / 0.2) ** 1.4),
        ("--linear-contrast 1.2", 0.5 + 1.2 * (C - 0.5)),
        ("--gain 2 --gamma 2 --lift 0.1", 2 * np.sqrt(C + 0.1 * (1 - C))),
        ("--power 1.2 --offset 0.1 --slope 1,2,3 --exposure -1", (C / 2 * (1, 2, 3) + 0.1) ** 1.2),
    ],
)
def test_grade(options, expected):
    write_color("in.exr", np.dstack([C / 4, np.full(C.shape[:2], 0.25)]))
    close(result(f"in.exr grade {options}") * 4, expected, 2e-5)


def test_grade_defaults_change_no_bit_and_white_balance_keeps_luma():
    write_color("in.exr", noise(9, 21, 4) - 0.3)
    close(result("in.exr grade", "RGBA"), color("in.exr", "RGBA"), 0)
    write_color("grey.exr", np.ones((1, 1, 3)))
    warm = result("grey.exr grade --temperature 1")[0, 0]
    close([warm @ LUMA, warm[0] / warm[2]], [1, 2])


def test_vignette_and_grain():
    write_color("in.exr", np.ones((90, 160, 3)))
    y, x = np.mgrid[:90, :160] + 0.5
    t = np.clip((np.hypot(x - 80, y - 45) / np.hypot(80, 45) - 0.3) / 0.7, 0, 1)
    close(result("in.exr vignette")[..., 0], 1 - 0.5 * t * t * (3 - 2 * t))
    for size in (1, 2.5):
        grain = result(f"in.exr grain --amount 0.1 --size {size}")
        close([grain.mean(), grain.std()], [1, 0.1], 0.006)
    other = result("in.exr grain --amount 0.1 --size 2.5 --seed 1")
    assert abs(np.corrcoef(grain.flat, other.flat)[0, 1]) < 0.1


def test_lut_matches_oiiotool():
    need_filmic()
    write_color("in.exr", C / 2.1)
    shell(
        f"OCIO={FILMIC} oiiotool in.exr --ociofiletransform '{ROOT}/looks/warm.cube' -o theirs.exr"
    )
    close(result(f"in.exr lut --file '{ROOT}/looks/warm.cube'"), color("theirs.exr"))


@pytest.mark.parametrize("view", ["Filmic", "Standard", "'Filmic Log'", "'False Color'"])
def test_display_matches_oiiotool_and_is_not_encoded_twice(view):
    need_filmic()
    write_color("in.exr", np.vstack([C**3, np.exp2(24 * noise(200, 21, 3) - 16), C - 1]))
    shell(
        f"OCIO={FILMIC} oiiotool in.exr --ociodisplay:from=Linear sRGB {view} -d uint8 -o "
        "theirs.tif"
    )
    shell(f"OCIO={FILMIC} ssfx in.exr display --view {view} | ssfx - -o ours.png")
    close(color("ours.png"), color("theirs.tif"), 1)


def test_a_look_of_blenders_own_config():
    need_filmic()
    write_color("in.exr", np.exp2(12 * noise(20, 21, 3) - 8))
    shell(
        f"OCIO={FILMIC} oiiotool in.exr --ociolook:from=Linear:to=Linear 'High Contrast' "
        "--ociodisplay:from=Linear sRGB Filmic -d uint8 -o theirs.tif"
    )
    view = "in.exr display --config blender --view Filmic"
    ssfx(f"{view} --look 'High Contrast' -o ours.png")
    close(color("ours.png"), color("theirs.tif"), 1)
    refused(f"{view} --look Loud", 2, "High Contrast")


def test_a_built_in_config_works_or_names_the_version_that_it_needs():
    write_color("in.exr", np.full((4, 4, 3), 0.18))
    call = "in.exr display --config ocio://default"
    if FROM_CONDA:
        close(result(call), 0.356, 0.02)  # Where the ACES output transforms put mid grey.
    elif "2.2" in shell(f"ssfx {call} -o out.png || true").stderr:
        refused(call, 2, "need OpenColorIO 2.2")


@pytest.mark.parametrize(
    "name, most", [("a.png", 255), ("a.tif", 255), ("a.PNG --type uint16", 65535)]
)
def test_straight_srgb_both_ways(name, most):
    alpha = 0.2 + 0.8 * noise(9, 21, 1, seed=1)
    write_color("in.exr", np.dstack([C / 2.1 * alpha, alpha]))
    ssfx(f"in.exr -o {name}")
    config = oiio.ImageSpec()
    config.attribute("oiio:UnassociatedAlpha", 1)
    stored = oiio.ImageInput.open(name.split()[0], config).read_image("float")
    close(stored, np.dstack([srgb(C / 2.1), alpha]), 0.6 / most)
    close(result(name.split()[0], "RGBA"), color("in.exr", "RGBA"), 2 / most)


@pytest.mark.parametrize("extension", ["jpg", "dpx", "tga", "hdr"])
def test_other_formats_come_back(extension):
    ssfx(f"{COURTYARD} tonemap -o a.{extension}")
    assert np.abs(result(f"a.{extension}") - result(f"{COURTYARD} tonemap")).mean() < 0.01


def test_other_primaries_stay_in_exr_and_are_converted_for_png():
    acescg = np.array([0.713, 0.293, 0.165, 0.83, 0.128, 0.044, 0.32168, 0.33767])
    to_rec709 = np.array(
        [[1.70505, -0.62179, -0.08326], [-0.13026, 1.1408, -0.01055], [-0.024, -0.12897, 1.15297]]
    )
    write_color("aces.exr", C / 2.1 @ np.linalg.inv(to_rec709).T, chromaticities=acescg)
    write_color("plain.exr", C / 2.1)
    for name in ("aces", "plain"):
        ssfx(f"{name}.exr grade --saturation 0.5 tonemap -o {name}.png")
    close(color("aces.png"), color("plain.png"), 1)
    ssfx("aces.exr tonemap -o out.exr")
    close(parts("out.exr")[0][0].getattribute("chromaticities"), acescg, 1e-6)


def test_nan_is_mended_once_and_counted():
    values = np.full((20, 20, 3), 0.5)
    values[3, 4, 0], values[10, 10], values[15, 2, 2] = np.nan, np.inf, -np.inf
    write_color("in.exr", values)
    assert "3 pixels" in ssfx("in.exr blur -o out.exr").stderr
    close(color("out.exr"), 0.5)
    ssfx("in.exr -o copy.exr")
    assert np.isnan(color("copy.exr")[3, 4, 0])


def test_glow_on_transparency_raises_alpha_and_half_clamps():
    values = np.zeros((33, 33, 4), np.float16)
    values[16, 16] = (60000, 50, 50, 1)
    write_color("in.exr", values)
    glow = result("in.exr bloom", "RGBA")[16, 20]
    assert glow[0] > 0 and glow[3] >= min(glow[0], 1) - 1e-6
    ssfx("in.exr grade --exposure 3 -o out.exr")
    assert color("out.exr").max() == 65504
