"""What a colour means travels with its pixels."""

import struct
import zlib
from pathlib import Path

import numpy as np
import pytest
from support import (
    ROOT,
    close,
    color,
    info,
    named,
    noise,
    parts,
    refused,
    result,
    shell,
    srgb,
    ssfx,
    write,
    write_color,
)

LIGHT = 0.05 + 0.6 * noise(6, 8, 3)
D65, ACES_WHITE = (0.3127, 0.329), (0.32168, 0.33767)
PRIMARIES = {
    "rec709": (0.64, 0.33, 0.3, 0.6, 0.15, 0.06, *D65),
    "p3d65": (0.68, 0.32, 0.265, 0.69, 0.15, 0.06, *D65),
    "rec2020": (0.708, 0.292, 0.17, 0.797, 0.131, 0.046, *D65),
    "adobergb": (0.64, 0.33, 0.21, 0.71, 0.15, 0.06, *D65),
    "ap1": (0.713, 0.293, 0.165, 0.83, 0.128, 0.044, *ACES_WHITE),
    "ap0": (0.7347, 0.2653, 0, 1, 0.0001, -0.077, *ACES_WHITE),
}
BRADFORD = np.array([[8951, 2664, -1614], [-7502, 17135, 367], [389, -685, 10296]]) / 1e4
IDS = """lin_ap1_scene lin_ap0_scene lin_rec709_scene lin_p3d65_scene lin_rec2020_scene
lin_adobergb_scene lin_ciexyzd65_scene srgb_rec709_scene g22_rec709_scene g18_rec709_scene
g24_rec709_scene srgb_ap1_scene g22_ap1_scene srgb_p3d65_scene g22_adobergb_scene
srgb_rec709_display g24_rec709_display srgb_p3d65_display srgbe_p3d65_display pq_p3d65_display
pq_rec2020_display hlg_rec2020_display g22_rec709_display g22_adobergb_display g26_p3d65_display
g26_xyzd65_display pq_xyzd65_display lin_rec709_display lin_rec2020_display""".split()
DISPLAY = f"display --config {ROOT}/looks/config.ocio"


def to_xyz(gamut):
    """Adapted to D65."""
    if "xyz" in gamut:
        return np.eye(3)
    *columns, white = [np.array([x, y, 1 - x - y]) for x, y in np.reshape(PRIMARIES[gamut], (4, 2))]
    white, matrix = white / white[1], np.transpose(columns)
    gain = BRADFORD @ (np.array([*D65, 1 - sum(D65)]) / D65[1]) / (BRADFORD @ white)
    adapt = np.linalg.inv(BRADFORD) @ np.diag(gain) @ BRADFORD
    return adapt @ matrix * np.linalg.solve(matrix, white)


def stored_as(interop_id):
    curve, gamut, _ = interop_id.split("_")
    linear = LIGHT @ (np.linalg.inv(to_xyz(gamut)) @ to_xyz("rec709")).T
    if curve == "pq":
        power = (linear / 100) ** 0.1593017578125
        return ((0.8359375 + 18.8515625 * power) / (1 + 18.6875 * power)) ** 78.84375
    if curve == "hlg":
        scene = (linear / 10) ** (1 / 1.2)
        upper = 0.17883277 * np.log(np.maximum(12 * scene, 1) - 0.28466892) + 0.55991073
        return np.where(scene < 1 / 12, np.sqrt(3 * scene), upper)
    if curve[0] == "g":
        return (linear * (48 / 52.37 if "xyz" in gamut else 1)) ** (10 / int(curve[1:]))
    return linear if curve == "lin" else srgb(linear)


def assert_shows(words, light=LIGHT):
    said = ssfx(f"{words} --type uint16 -o seen.png").stderr
    close(color("seen.png") / 65535, srgb(light), 1e-3)
    return said


@pytest.mark.parametrize("interop_id", IDS)
def test_each_interop_id_outranks_chromaticities_and_survives_a_grade(interop_id):
    wrong = np.array(PRIMARIES["ap0"])
    write_color("in.exr", stored_as(interop_id), colorInteropID=interop_id, chromaticities=wrong)
    assert_shows("in.exr")
    ssfx("in.exr grade --gain 0.5 -o half.exr")
    assert_shows("half.exr", LIGHT / 2)


@pytest.mark.parametrize(
    "attribute, name, interop_id",
    [
        ("unreal/colorSpace/destination", "ACES - ACEScg", "lin_ap1_scene"),
        ("unreal/colorSpace/destination", "Output - sRGB", "srgb_rec709_display"),
        ("arnold/color_space", "Utility - Linear - sRGB", "lin_rec709_scene"),
        ("colorInteropID", "studio:lin_p3d65_scene", "lin_p3d65_scene"),
    ],
)
def test_names_of_spaces(attribute, name, interop_id):
    write_color("in.exr", stored_as(interop_id), **{attribute: name})
    assert_shows("in.exr")


@pytest.mark.parametrize("name", ["ocio:acescct_ap1_scene", "unknown", "Linear ARRI Wide Gamut 4"])
def test_a_tag_that_is_not_understood_gets_a_note(name):
    write_color("in.exr", LIGHT, colorInteropID=name)
    assert name in assert_shows("in.exr")


def test_input_space_overrides_and_is_written_down():
    write_color("in.exr", stored_as("lin_ap1_scene"), colorInteropID="lin_rec709_scene")
    assert_shows("in.exr --input-space acescg")
    assert_shows("in.exr --input-space acescg grade | ssfx -")
    ssfx("in.exr --input-space acescg -o tagged.exr")
    assert_shows("tagged.exr")
    refused("in.exr --input-space nonsense", 2, "nonsense", "acescg")


def test_the_colour_of_another_file_brings_its_space():
    write_color("host.exr", LIGHT * 0, colorInteropID="lin_rec2020_scene")
    write_color("other.exr", stored_as("lin_ap1_scene"), colorInteropID="lin_ap1_scene")
    ssfx("host.exr --pass color=other.exr -o out.exr")
    assert_shows("out.exr")


@pytest.mark.parametrize("display", ["sRGB", "Rec.1886", "Booth"])
def test_what_display_wrote_is_not_encoded_again(display):
    config = (ROOT / "looks/config.ocio").read_text().replace("  sRGB:", f"  {display}:")
    Path("c.ocio").write_text(config.replace("search_path: ", f"search_path: {ROOT}/looks/"))
    write_color("in.exr", stored_as("lin_ap1_scene"), colorInteropID="lin_ap1_scene")
    ssfx("in.exr display --config c.ocio -o direct.png")
    ssfx("in.exr display --config c.ocio -o shown.exr && ssfx shown.exr -o again.png")
    close(color("again.png"), color("direct.png"), 1)
    assert not parts("shown.exr")[0][0].getattribute("colorInteropID").startswith("lin")


def test_a_view_that_is_not_active_can_be_named():
    write_color("in.exr", LIGHT)
    shell(f"OCIO_ACTIVE_VIEWS=Standard ssfx in.exr {DISPLAY} --view Warm -o hidden.exr")
    close(color("hidden.exr"), result(f"in.exr {DISPLAY} --view Warm"), 0)


def test_keep_holds_what_a_dropped_part_said():
    stored = stored_as("lin_ap1_scene")
    write(
        "in.exr",
        ({"Z": LIGHT[..., 0]}, {"name": "z", "colorInteropID": "lin_ap1_scene", "rs/FPS": 30.0}),
        (named("", "RGB", stored), {"name": "rgba"}),
    )
    ssfx("in.exr --keep color -o out.exr")
    assert_shows("out.exr")
    assert parts("out.exr")[0][0].getattribute("rs/FPS") == 30


def test_one_eye_that_is_kept_opens_again():
    planes = {**named("", "RGB", LIGHT * 0), **named("right.", "RGB", LIGHT)}
    write("in.exr", (planes, {"multiView": ["left", "right"]}))
    assert info("in.exr")["views"] == ["left", "right"]
    ssfx("in.exr --eye right --keep color -o out.exr")
    assert_shows("out.exr")


def write_png(path, values, *chunks):
    def chunk(kind, data):
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    rows = b"".join(b"\0" + row.tobytes() for row in np.round(values * 65535).astype(">u2"))
    header = struct.pack(">2I5B", values.shape[1], values.shape[0], 16, 2, 0, 0, 0)
    pieces = [(b"IHDR", header), *chunks, (b"IDAT", zlib.compress(rows)), (b"IEND", b"")]
    Path(path).write_bytes(b"\x89PNG\r\n\x1a\n" + b"".join(chunk(*piece) for piece in pieces))


def gamma(value):
    return b"gAMA", struct.pack(">I", round(1e5 / value))


P3_POINTS = struct.pack(">8I", *(round(1e5 * v) for v in np.roll(PRIMARIES["p3d65"], 2)))


@pytest.mark.parametrize(
    "interop_id, chunks",
    [
        ("lin_rec709_scene", [gamma(1)]),
        ("g18_rec709_scene", [gamma(1.8)]),
        ("g22_p3d65_scene", [gamma(2.2), (b"cHRM", P3_POINTS)]),
        ("srgb_rec709_scene", [gamma(1), (b"sRGB", b"\0")]),
        ("pq_rec2020_display", [(b"sRGB", b"\0"), (b"cICP", bytes([9, 16, 0, 1]))]),
    ],
)
def test_png_tags(interop_id, chunks):
    write_png("in.png", stored_as(interop_id), *chunks)
    assert_shows("in.png")
    write_png("bare.png", stored_as(interop_id))
    assert_shows(f"bare.png --input-space {interop_id}")


def test_log_dpx():
    shell(
        "oiiotool --pattern constant:color=0.6696,0.0929,0.4594 8x8 3 -d uint10 "
        "--attrib oiio:ColorSpace KodakLog -o in.dpx"
    )
    assert "Cineon log" in ssfx("in.dpx --type float -o out.exr").stderr
    close(color("out.exr"), (1, 0, 0.183), 0.002)  # Codes 685, 95 and 470.


@pytest.mark.parametrize("orientation", range(1, 9))
def test_orientation(orientation):
    write_color("in.exr", LIGHT)
    shell(f"oiiotool in.exr --attrib Orientation {orientation} -d float -o in.tif")
    turned = LIGHT.transpose(1, 0, 2) if orientation > 4 else LIGHT
    flips = [(), (1,), (0, 1), (0,)][(orientation - 1) % 4]
    close(result("in.tif"), np.flip(turned, flips), 0)


def test_a_fourth_tiff_sample_is_alpha_only_if_the_file_says_so():
    write_color("in.exr", np.dstack([LIGHT, np.full((6, 8), 0.25)]))
    shell("oiiotool in.exr -d float -o in.tif")
    tiff, entry = Path("in.tif").read_bytes(), struct.pack("<HHI", 338, 3, 1)
    Path("in.tif").write_bytes(tiff.replace(entry + b"\1", entry + b"\0"))
    assert_shows("in.tif")
    assert "A" not in parts("seen.png")[0][1]
