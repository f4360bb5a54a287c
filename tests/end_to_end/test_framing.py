"""resize, crop, flatten, --proxy, and points in pixels."""

import numpy as np
import pytest
from scene import Scene, interior
from support import (
    COURTYARD,
    channels,
    close,
    color,
    info,
    noise,
    parts,
    psnr,
    refused,
    result,
    shell,
    ssfx,
    write_color,
)


def windows(path="result.exr"):
    spec = parts(path)[0][0]
    return (spec.full_width, spec.full_height), (spec.x, spec.y, spec.width, spec.height)


@pytest.mark.parametrize(
    "options, size, data",
    [
        ("--width 30", (30, 20), None),
        ("--height 80", (120, 80), None),
        ("--scale 0.25", (15, 10), None),
        ("--width 30 --height 30", (30, 30), (0, 5, 30, 20)),
        ("--width 30 --height 30 --mode fill", (30, 30), None),
        ("--width 30 --height 30 --mode stretch", (30, 30), None),
        ("--pixel-aspect 2", (120, 40), None),
        ("--pixel-aspect 2 --width 30", (30, 10), None),
    ],
)
def test_sizes(options, size, data):
    write_color("in.exr", np.full((40, 60, 4), 0.5))
    close(result(f"in.exr resize {options} | ssfx -", "RGBA"), 0.5, 0)
    assert windows() == (size, data or (0, 0, *size))
    assert parts("result.exr")[0][0].get_float_attribute("PixelAspectRatio") == 1


@pytest.mark.parametrize("width", [50, 96, 333])
def test_a_smooth_picture_is_sampled_where_it_should_be(width):
    def waves(across):
        y, x = (np.mgrid[: across // 2, :across] + 0.5) / across
        return np.dstack([1 + 0.3 * np.sin(25 * x) * np.cos(20 * y)] * 3)

    write_color("in.exr", waves(200))
    width += width % 2
    close(result(f"in.exr resize --width {width}")[3:-3, 3:-3], waves(width)[3:-3, 3:-3], 0.002)


@pytest.mark.parametrize("scale", [0.25, 0.5, 3])
def test_a_highlight_does_not_ring_and_keeps_its_light(scale):
    pixels = np.full((40, 40, 3), 0.2)
    pixels[19, 21] = 10000
    write_color("in.exr", pixels)
    found = result(f"in.exr resize --scale {scale}")
    assert found.min() >= 0.2 - 1e-6
    close(found.mean() / pixels.mean(), 1, 0.001)


def test_data_is_sampled_light_is_filtered_and_motion_follows():
    ids, light = (noise(30, 30) * 2**24).astype(np.uint32), np.indices((30, 30)).sum(0) % 2 * 1.0
    extra = {
        "id": ids,
        "Z": noise(30, 30) + 1,
        "forward.u": 0 * light + 6,
        "forward.v": 0 * light - 3,
    }
    write_color("in.exr", noise(30, 30, 3), extra | {f"diffuse.{c}": light for c in "RGB"})
    for effect in ("downsample --factor 3", "resize --width 10"):
        ssfx(f"in.exr {effect} -o out.exr")
        before, after = parts("in.exr")[0][1], parts("out.exr")[0][1]
        assert all((after[name] == before[name][1::3, 1::3]).all() for name in ("id", "Z"))
        close(channels("out.exr", "forward.u", "forward.v"), (2, -1))
    close(after["diffuse.R"], 0.5, 0.06)


@pytest.mark.parametrize(
    "effect",
    [
        "crop --box 50,4,40,30",
        "resize --width 64 --height 64 --mode fill",
        "resize --width 50 --height 80 --mode stretch",
        "resize --width 64 --height 64",
    ],
)
def test_the_camera_follows_into_the_file(effect):
    scene = Scene().save()
    scene.save_camera("camera.json")
    write_color("bare.exr", scene.color, {"Z": np.minimum(scene.z, 1e10)})
    ssfx(f"scene.exr {effect} -o whole.exr")
    ssfx(f"bare.exr --camera camera.json {effect} -o cut.exr")
    stored = channels("whole.exr", "P.X", "P.Y", "P.Z")
    near = channels("whole.exr", "Z")[..., 0] < 8
    close(result("cut.exr show --what position --raw")[near], stored[near], 0.07)
    close(info("whole.exr")["camera"]["position"], scene.eye, 0.1)


def test_a_crop_is_exact_and_does_not_change_the_lens():
    ssfx(f"{COURTYARD} crop --box 250,100,200,150 -o cut.exr")
    whole = parts(COURTYARD.strip("'"))[0][1]
    assert all(
        (plane == whole[name][100:250, 250:450]).all()
        for name, plane in parts("cut.exr")[0][1].items()
    )
    lens = "dof --focus 6 --fstop 0.5"
    assert psnr(result(f"{COURTYARD} {lens}")[100:250, 250:450], result(f"cut.exr {lens}")) > 55


def test_crop_to_an_aspect_and_to_the_data():
    pixels = np.zeros((40, 60, 4))
    pixels[5:20, 17:41] = 1
    write_color("in.exr", pixels, origin=(10, 10), display=(0, 0, 100, 100))
    close(result("in.exr crop --to-data"), 1, 0)
    assert windows() == ((24, 15), (0, 0, 24, 15))
    result("in.exr crop --aspect 2:1")
    assert windows() == ((100, 50), (10, 0, 60, 25))
    refused("in.exr crop", 2, "--box")
    refused("in.exr crop --aspect wide", 2, "ratio")
    refused("in.exr crop --box 200,0,5,5", 1, "outside")


def test_flatten():
    pixels, plate = noise(20, 30, 4), noise(20, 30, 3, seed=1)
    write_color("in.exr", pixels)
    write_color("plate.exr", plate)
    for options, behind in (
        ("", 0),
        ("--color 0.1,0.2,0.3", (0.1, 0.2, 0.3)),
        ("--over plate.exr", plate),
    ):
        found = result(f"in.exr flatten {options}", "RGBA")
        close(found[..., :3], pixels[..., :3] + (1 - pixels[..., 3:]) * behind)
        close(found[..., 3], 1, 0)
    write_color("small.exr", pixels[:5, :5], origin=(3, 3), display=(0, 0, 15, 15))
    assert "scaled" in ssfx("small.exr flatten --over plate.exr -o out.exr").stderr
    assert windows("out.exr") == ((15, 15), (0, 0, 15, 15))


@pytest.mark.parametrize(
    "chain",
    [
        "blur --sigma 8",
        "blur --levels 3",
        "outline --width 8",
        "dof --focus 6 --size 10",
        "motion-blur --shutter 4",
        "distort --noise 6",
        "pixelate --size 12",
        "grade --gain 3 --mask matte.exr",
        "crop --box 40,20,300,200 blur --sigma 6",
    ],
)
def test_a_proxy_shows_the_same_look(chain):
    write_color("matte.exr", np.indices((270, 480, 1))[1] // 60 % 2 * np.ones(3))
    full = result(f"{COURTYARD} {chain} resize --scale 0.5")
    proxy = result(f"{COURTYARD} --proxy 2 {chain}")
    plain = result(f"{COURTYARD} {chain.split(' blur')[0] * ('crop' in chain)} resize --scale 0.5")
    assert psnr(full, proxy) > psnr(full, plain) + 7
    close(result(f"{COURTYARD} --proxy 2 | ssfx - {chain}"), proxy, 1e-5)


def test_points_in_pixels():
    scene = Scene().save()
    for call in (
        "vignette --center {}",
        "dof --fstop 0.1 --focus-at {}",
        "ripple --center {}@1:1,1@9",
        "--proxy 2 vignette --center {}",
    ):
        close(*(result("scene.exr " + call.format(point)) for point in ("24,48px", "0.25,0.75")))
    assert interior(scene.floor)[48, 24]
    refused("scene.exr dof --focus-at 200,3px", 1, "outside")


def test_compression_levels():
    sizes = {}
    for name in ("dwaa:5", "dwaa:300", "zip", "zip:12"):
        ssfx(f"{COURTYARD} grade --keep rgba --compression {name} -o {name}.exr")
        sizes[name] = int(shell(f"wc -c <{name}.exr").stdout)
    assert sizes["dwaa:300"] < 0.7 * sizes["dwaa:5"] and sizes["zip:12"] < sizes["zip"]
    close(color("./zip.exr"), color("./zip:12.exr"), 0)
    refused(f"{COURTYARD} --compression piz:3", 2, "take a level")
