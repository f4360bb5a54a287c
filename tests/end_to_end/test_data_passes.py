"""Data passes are never damaged."""

import json
from pathlib import Path

import numpy as np
import pytest
from support import close, color, named, noise, parts, result, shell, ssfx, write, write_color

RGBA = noise(40, 48, 4)
CRYPTO = {"cryptomatte/0000000/name": "Things", "cryptomatte/0000000/hash": "MurmurHash3_32"}
VECTORS = {"Z": 2 + 9 * noise(40, 48, seed=1), **named("P.", "XYZ", 50 * noise(40, 48, 3, seed=2))}
LIKE_COLOR = {
    **named("Things00.", "RGBA", noise(40, 48, 4, seed=3)),
    **named("N.", "RGB", noise(40, 48, 3, seed=4).astype(np.float16)),
    **named("restPose.", "RGB", noise(40, 48, 3, seed=5)),
}


def all_channels(path):
    return {name: plane for _, planes in parts(path) for name, plane in planes.items()}


@pytest.mark.parametrize("codec", ["dwaa", "dwab", "pxr24", "b44", "b44a"])
@pytest.mark.parametrize("kind", [np.float16, np.float32])
@pytest.mark.parametrize("data", [VECTORS, {**VECTORS, **LIKE_COLOR}], ids=["xyz", "rgb"])
def test_lossy_compression_is_for_colour(codec, kind, data):
    smooth = np.linspace(0.1, 0.9, RGBA.size).reshape(RGBA.shape).astype(kind)
    write_color("in.exr", smooth, data, **CRYPTO)
    said = ssfx(f"in.exr grade --gain 0.5 --compression {codec} -o out.exr").stderr
    written = all_channels("out.exr")
    for name, plane in data.items():
        assert written[name].tobytes() == plane.tobytes(), name
    close(color("out.exr"), smooth[..., :3] / 2, 0.02)
    if codec.startswith("dwa"):
        assert "exactly" in said and parts("out.exr")[0][0].getattribute("compression") == codec
        assert len(parts("out.exr")) == (1 if data is VECTORS else 2)
    close(result("out.exr show --what depth --raw")[..., 0], data["Z"], 0)


def test_a_sidecar_manifest_goes_with_the_frame():
    sidecar = {**CRYPTO, "cryptomatte/0000000/manif_file": "in.json"}
    write_color("a/in.exr", RGBA, LIKE_COLOR, **sidecar)
    assert "in.json" in ssfx("a/in.exr -o b/out.exr").stderr
    Path("a/in.json").write_text('{"toy": "3f800000"}')
    ssfx("a/in.exr blur | ssfx - -o b/out.exr")
    manifest = parts("b/out.exr")[0][0].getattribute("cryptomatte/0000000/manifest")
    assert json.loads(manifest) == {"toy": "3f800000"}
    Path("a/in.json").write_text('{"password": "secret"}')
    ssfx("a/in.exr -o b/out.exr")
    assert b"secret" not in Path("b/out.exr").read_bytes()


def test_a_preview_lasts_as_long_as_the_colour():
    write_color("flat.exr", RGBA)
    shell("exrmakepreview flat.exr in.exr")
    for chain, kept in (("", True), ("grade --gain 2", False)):
        ssfx(f"in.exr {chain} -o out.exr")
        assert (b"preview\0preview" in Path("out.exr").read_bytes()) == kept


def write_large_ids(path, planes):
    """OpenImageIO would pass them through floats, so the bytes are put in afterwards."""
    marks = np.where(np.arange(48) < 24, 0, 2**32 - 1).astype(np.uint32) * np.ones((40, 1), "u4")
    write(path, ({**planes, "ID": marks}, {"compression": "none"}))
    ids = np.where(np.arange(48) < 24, 3000000001, 3000000002).astype("<u4")
    Path(path).write_bytes(Path(path).read_bytes().replace(marks[0].tobytes(), ids.tobytes()))
    return ids


def test_integer_ids_never_pass_through_a_float():
    ids = write_large_ids("in.exr", named("", "RGBA", RGBA))
    write_large_ids("ids.exr", {})
    write_color("bare.exr", RGBA)
    for words in ("in.exr", "bare.exr --pass id=ids.exr", "bare.exr --pass id=ids.exr | ssfx -"):
        black = result(f"{words} grade --gain 0 --mask id=3000000001").max(2) == 0
        assert (black == (ids == 3000000001))[:, np.r_[:23, 25:48]].all()  # The edge is smoothed.
    shown = result("in.exr show --what id")
    assert np.abs(shown[0, 0] - shown[0, -1]).max() > 0.01


def test_ids_in_a_png_are_its_codes():
    write_color("bare.exr", RGBA)
    shell("oiiotool --pattern constant:color=0.0117647 48x40 1 -d uint8 -o ids.png")
    assert not result("bare.exr --pass id=ids.png grade --gain 0 --mask id=3").any()


def test_a_scanline_file_with_a_stale_tile_description_opens():
    for codec in ("zip", "piz"):
        write_color("in.exr", RGBA, compression=codec, tilez="123456789..")
        stale = b"tiles\0tiledesc\0\x09\0\0\0\x08\0\0\0\x08\0\0\0\0"
        text = b"tilez\0string\0\x0b\0\0\0" + b"123456789.."
        assert text in Path("in.exr").read_bytes()
        Path("in.exr").write_bytes(Path("in.exr").read_bytes().replace(text, stale))
        close(result("in.exr grade --gain 2"), 2 * RGBA[..., :3])
