"""`ssfx diff` cannot pass a wrong picture, and does not fail on noise."""

import json
from pathlib import Path

import numpy as np
import pytest
from flip import hdr_flip, ldr_flip
from scene import Scene
from support import (
    REFERENCE,
    close,
    color,
    named,
    needs_reference,
    noise,
    shell,
    srgb,
    ssfx,
    write_color,
)

S = Scene()
DEPTH = np.minimum(S.z, 1e10)


def judged(words, status):
    return json.loads(ssfx(f"diff {words} --json", status).stdout)["frames"][0]


def test_each_layer_is_judged_by_its_own_peak_without_the_background():
    write_color("a.exr", S.color, {"Z": DEPTH, **named("P.", "XYZ", S.position)})
    write_color("black.exr", S.color * 0, {"Z": DEPTH, **named("P.", "XYZ", S.position)})
    found = judged("a.exr black.exr --min-psnr 35 --fail-percent 100", 1)
    assert found["worst_layer"] == "rgba"
    close(found["psnr"], -10 * np.log10(np.mean(S.color**2)))
    assert {layer["name"]: layer["equal"] for layer in found["layers"]}["P"]

    write_color("far.exr", S.color, {"Z": DEPTH + 0.5, **named("P.", "XYZ", S.position)})
    expected = 20 * np.log10((S.z[S.hit].max() + 0.5) / 0.5)
    line = ssfx(f"diff a.exr far.exr --min-psnr {expected - 0.01} --fail-percent 100").stdout
    assert f"PSNR {expected:.2f} dB in Z" in line.decode()
    ssfx(f"diff a.exr far.exr --min-psnr {expected + 0.01} --fail-percent 100", 1)


@pytest.mark.parametrize("name", ["IndexOB.X", "CryptoObject00.R"])
def test_ids_are_equal_or_not(name):
    write_color("a.exr", S.color, {name: S.ball * 1.0})
    write_color("b.exr", S.color + 0.001, {name: S.ball * 1.25})
    for options in ("--min-psnr 40 --fail-percent 100", "--tolerance 9", "--hard-fail 9 --noise"):
        found = judged(f"a.exr b.exr {options}", 1)
        close(found["psnr"], 60, 1e-2)
        assert any("ids of" in fault for fault in found["faults"])
    ssfx("diff a.exr b.exr --min-psnr 40 --tolerance 0.01 --fail-percent 30")


@pytest.mark.parametrize("ppd", [67, 25])
@pytest.mark.parametrize("extension", ["exr", "png"])
def test_flip_is_that_of_the_papers(extension, ppd):
    first = np.tile(S.color, (2, 3, 1)) * (1 + 9 * (noise(128, 288, 1) > 0.99))
    write_color("a.exr", first)
    write_color("b.exr", np.roll(first, 1, 1) * (1, 1.1, 0.9))
    ssfx("a.exr -o a.png && ssfx b.exr -o b.png")
    a, b = color(f"a.{extension}"), color(f"b.{extension}")
    errors = hdr_flip(a, b, ppd) if extension == "exr" else ldr_flip(a / 255, b / 255, ppd)
    sides = f"a.{extension} b.{extension} --ppd {ppd}"
    close(judged(f"{sides} --flip -o map.exr", 1)["flip"], errors.mean(), 2e-5)
    red = srgb(color("map.exr")[..., 0])
    close(red, np.interp(errors, (0, 0.2, 0.4, 0.6, 1), (0, 0.1, 0.65, 1, 1)), 0.01)
    ssfx(f"diff {sides} --max-flip {errors.mean() + 1e-3}")
    ssfx(f"diff {sides} --max-flip {errors.mean() - 1e-3}", 1)
    ssfx(f"diff {sides} --max-flip 1 --tolerance 1e-6", 1)


@needs_reference
def test_flip_agrees_with_nvidias_tool():
    for name, frame in (("a", "courtyard.truth-motion"), ("b", "courtyard")):
        ssfx(f"{REFERENCE}/frames/{frame}.exr --keep rgba -o {name}.exr")
        ssfx(f"{name}.exr -o {name}.png")
    close(judged("a.exr b.exr --flip", 1)["flip"], 0.074997, 1e-3)
    close(judged("a.png b.png --flip", 1)["flip"], 0.064796, 1e-3)


@needs_reference
def test_noise_tells_a_seed_from_a_recoloured_object():
    renders = Path(REFERENCE) / "faults/renders"
    ssfx(f"diff {renders}/seed1.exr {renders}/seed2.exr --noise")
    ssfx(f"diff {renders}/seed1.exr {renders}/seed3change.exr --noise", 1)


def rendered(path, seed, gain=1, shift=0, filtered=False):
    """Twelve samples a pixel, with fireflies, and a sky that has no noise."""
    scene, rng = Scene(size=(192, 128), center=(0.3 + shift * 0.03, 0, 1.2)), np.random.default_rng(
        seed
    )
    light = rng.gamma(12, 1 / 12, (128, 192, 1)) * rng.gamma(200, 1 / 200, (128, 192, 3))
    light += 300 * (rng.random((128, 192, 1)) < 0.002)
    for axis in (0, 1) * filtered:
        light = 0.8 * light + 0.1 * (np.roll(light, 1, axis) + np.roll(light, -1, axis))
    write_color(path, (scene.color * gain * np.where(scene.hit[..., None], light, 1)).astype("f2"))


@pytest.mark.parametrize("seed", range(6))
def test_noise_passes_seeds_and_finds_where_a_change_is(seed):
    filtered = seed % 3 == 0
    rendered("a.exr", seed, filtered=filtered)
    rendered("b.exr", seed + 100, filtered=filtered)
    assert not judged("a.exr b.exr --noise", 0)["noise"]["changed"]
    ssfx("diff a.exr b.exr --noise --hard-fail 0.1", 1)
    tint = np.ones((128, 192, 3))
    tint[85:125, 10:50, 0] = 1.08
    for change, (x, y) in (({"gain": 1.03}, (96, 20)), ({"gain": tint}, (30, 105))):
        rendered("b.exr", seed + 100, filtered=filtered, **change)
        left, top, width, height = judged("a.exr b.exr --noise", 1)["noise"]["box"]
        assert left <= x < left + width and top <= y < top + height
    rendered("b.exr", seed + 100, shift=2, filtered=filtered)
    ssfx("diff a.exr b.exr --noise", 1)


def test_ignore_windows_counts_what_is_outside_as_zero():
    whole = np.zeros((20, 30, 4))
    whole[5:15, 5:25] = noise(10, 20, 4)
    write_color("a.exr", whole)
    write_color("cropped.exr", whole[5:15], origin=(0, 5), display=(0, 0, 30, 20))
    write_color("cut.exr", whole[6:15], origin=(0, 6), display=(0, 0, 30, 20))
    overscan = np.pad(whole, ((2, 2), (2, 2), (0, 0)), constant_values=1)
    write_color("overscan.exr", overscan, origin=(-2, -2), display=(0, 0, 30, 20))
    ssfx("diff a.exr cropped.exr", 1)
    ssfx("diff a.exr cropped.exr --ignore-windows && ssfx diff overscan.exr a.exr --ignore-windows")
    assert judged("a.exr cut.exr --ignore-windows", 1)["differing_pixels"] == 20


@pytest.mark.parametrize("layout", ["gray", "ya8", "rgb24", "rgba", "rgb48be", "rgba64be", "pal8"])
@pytest.mark.parametrize("predictor", ["none", "sub", "up", "avg", "paeth"])
def test_pngs_are_read_as_openimageio_reads_them(layout, predictor):
    shell(
        "ffmpeg -v error -f lavfi -i testsrc=37x21 -frames 1 "
        f"-pix_fmt {layout} -pred {predictor} a.png"
    )
    shell("oiiotool --no-autopremult a.png -o a.tif")
    ssfx("diff a.png a.tif")


DRIVER = """<script>addEventListener('load', async () => {
  const find = name => document.querySelector(`[name=${name}]`), seen = {};
  const canvas = document.querySelector('canvas'), viewer = document.querySelector('.viewer');
  const drawn = () => new Promise(resolve => viewer.addEventListener('drawn', resolve));
  const set = (name, value) => { find(name).value = value; find(name).oninput(); };
  const pixel = () => [...canvas.getContext('2d').getImageData(30, 105, 1, 1).data].slice(0, 3);
  set('layer', 'colour');
  await drawn();
  set('wipe', 1000); seen.expected = pixel();
  set('wipe', 0); seen.actual = pixel();
  set('exposure', -4); seen.darker = pixel();
  set('exposure', 0); set('view', 'errors'); seen.errors = pixel();
  const width = canvas.clientWidth, box = document.querySelector('.box');
  seen.box = [box.offsetLeft, box.offsetLeft + box.offsetWidth].map(x => 192 * x / width);
  set('zoom', 4); seen.zoom = canvas.clientWidth / width;
  seen.scrolled = document.querySelector('.port').scrollTop > 0;
  set('view', 'actual'); set('layer', 'Z');
  await drawn();
  seen.depth = pixel();
  document.title = JSON.stringify(seen);
});</script>"""


def test_the_reports_controls_in_chromium():
    picture, depth = np.full((128, 192, 3), 0.2159), np.linspace(1, 2, 192) * np.ones((128, 1))
    write_color("a.exr", picture, {"Z": depth})
    picture[85:125, 10:50], depth[85:125, 10:50] = 8, 2
    write_color("b.exr", picture, {"Z": depth})
    ssfx("diff a.exr b.exr --noise --report r.html", 1)
    Path("r.html").write_text(Path("r.html").read_text() + DRIVER)
    page = shell(
        "chromium --headless --no-sandbox --disable-background-networking --user-data-dir=profile "
        "--hide-scrollbars --virtual-time-budget=20000 --dump-dom r.html"
    ).stdout.decode()
    seen = json.loads(page.split("<title>")[1].split("</title>")[0])
    assert (seen["expected"], seen["actual"]) == ([128] * 3, [255] * 3)
    close(seen["darker"], 188, 1)  # 8 at -4 stops is a half.
    assert seen["errors"] == seen["depth"] == [255] * 3
    assert seen["box"][0] <= 12 and 48 <= seen["box"][1] < 100
    assert round(seen["zoom"]) == 4 and seen["scrolled"]
