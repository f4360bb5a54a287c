"""The lens, the shutter and silhouettes, against closed forms and against Cycles."""

import numpy as np
import pytest
from scene import Scene, interior
from support import COURTYARD, IMAGES, close, color, lerp, named, noise, psnr, refused, result
from support import shell, write_color

FOG = "fog --density 0.08 --color 0.6,0.65,0.7"
Y, X = np.mgrid[:161, :161] - 80


def lamp(options, z=8.0):
    write_color(
        "lamp.exr", np.dstack([(X == 0) * (Y == 0) * 1000.0] * 3), {"Z": np.full(X.shape, z)}
    )
    return result(f"lamp.exr dof {options}")[..., 0]


@pytest.mark.parametrize(
    "options, radius",
    [
        ("--focus 2 --fstop 0.1", 0.5 * 0.05 / 0.1 * 161 * 50 / 36 * (1 / 2 - 1 / 8)),
        ("--focus 2 --fstop 0.03 --fov 90", 0.5 * 0.018 / 0.03 * 161 * 0.5 * (1 / 2 - 1 / 8)),
        (
            "--focus 2 --fstop 20 --unit cm --focal-length 80 --sensor-width 48",
            0.5 * 8 / 20 * 161 * 80 / 48 * 0.375,
        ),
        ("--focus 2 --size 80", 60),
        ("--focus 16 --size 12", 12),
        ("--focus 2 --size 80 --max-radius 9", 9),
    ],
)
def test_a_lamp_becomes_an_even_disc_of_the_same_energy(options, radius):
    disc = lamp(options)
    close(disc.sum(), 1000, 2)
    assert np.sqrt(2 * (disc * (X * X + Y * Y)).sum() / disc.sum()) == pytest.approx(radius, 0.02)
    close(disc[np.hypot(X, Y) < 0.85 * radius - 1] * np.pi * radius**2 / 1000, 1, 0.04)
    assert disc.min() >= 0


def test_blades_make_a_polygon_that_flips_at_the_focus():
    far, near = lamp("--focus 4 --size 40 --blades 3"), lamp("--focus 12 --size 40 --blades 3")
    assert (far > far.max() / 2).sum() == pytest.approx(3 * np.sqrt(3) / 4 * 20**2, 0.05)
    close(far, near[::-1, ::-1], 0.01)
    close(lamp("--focus 4 --size 40 --blades 3 --rotation 60"), near, 0.01)


def bar_frame(width, bar_depth, wall_depth, **extra):
    bar = abs(X) <= width // 2
    write_color(
        "bar.exr",
        np.dstack([bar, ~bar, 0 * bar]).astype(float),
        {
            "Z": np.where(bar, bar_depth, wall_depth),
            **{name: bar * value for name, value in extra.items()},
        },
    )
    return bar


def test_far_blur_keeps_off_what_is_sharp():
    bar_frame(31, 2.0, 20.0)
    close(result("bar.exr dof --focus-at 0.5,0.5 --size 15"), color("bar.exr"), 0.01)


def test_a_near_bar_turns_see_through():
    bar = bar_frame(9, 2.0, 20.0)
    disc = np.sqrt(np.maximum(18**2 - np.arange(-18, 19) ** 2, 0))
    cover = np.convolve(bar[0], disc / disc.sum(), "same")
    close(
        result("bar.exr dof --focus 20 --size 2")[80],
        np.dstack([cover, 1 - cover, 0 * cover])[0],
        0.02,
    )


@pytest.mark.parametrize("size", [8, 40, 100, 300])
def test_a_blur_does_not_depend_on_what_memory_held(size):
    for fill in (1, 190):  # glibc fills new memory with this byte's complement.
        call = f"ssfx {COURTYARD} dof --focus 6.2 --size {size} --type float -o {fill}.exr"
        shell(f"MALLOC_PERTURB_={fill} {call}")
    close(color("1.exr"), color("190.exr"), 0)


def test_a_focus_pull_does_not_pop():
    Scene().save()
    frames = [result(f"scene.exr dof --size 9 --focus {4 + step / 50}") for step in range(25)]
    assert np.abs(np.diff(frames, axis=0)).max() < 0.012


def test_blend_method_and_show_focus():
    write_color("in.exr", noise(40, 40, 3), {"Z": np.where(X[:40, :40] < -60, 2.0, 4.0)})
    blended = result("in.exr dof --focus 2 --size 8 --method blend")
    close(blended, lerp(color("in.exr"), result("in.exr blur --sigma 4"), (X[:40, :40] >= -60) / 2))
    shown = result("in.exr dof --focus 2 --size 8 --show-focus").argmax(2)
    assert (shown == np.where(X[:40, :40] < -60, 1, 2)).all()


def test_a_moving_bar_smears_past_its_outline():
    bar = bar_frame(9, 2.0, 20.0, **{"forward.u": 42.0, "forward.v": 0.0})
    cover = np.convolve(bar[0], np.ones(21) / 21, "same")
    close(result("bar.exr motion-blur")[80], np.dstack([cover, 1 - cover, 0 * cover])[0], 0.03)


def test_what_moves_stays_behind_what_is_nearer():
    bar = abs(X) < 5
    write_color(
        "in.exr",
        np.dstack([bar, ~bar, ~bar]).astype(float),
        {"Z": np.where(bar, 2.0, 9.0), "forward.u": ~bar * 40.0, "forward.v": 0.0 * bar},
    )
    close(result("in.exr motion-blur"), color("in.exr"), 0.01)


def test_camera_motion_equals_the_vectors_that_it_implies():
    now, before = Scene(), Scene(eye=(-0.5, -6.2, 2.5))
    before.save_camera("before.json")
    points = now.origin + now.ray * np.minimum(now.distance, 1e9)[..., None]
    now.color = noise(64, 96, 3)
    now.save(**named("forward.", "uv", (now.project(points) - before.project(points)) * (1, -1)))
    by_vectors = result("scene.exr motion-blur --shutter 1")
    assert np.abs(by_vectors - now.color).mean() > 0.02
    assert (
        np.abs(
            result("scene.exr motion-blur --shutter 1 --previous-camera before.json") - by_vectors
        ).mean()
        < 0.002
    )
    before.save("s.1.exr")
    now.save("s.2.exr")
    assert np.abs(result("s.#.exr --frames 2 motion-blur --shutter 1") - by_vectors).mean() < 0.002
    refused("scene.exr motion-blur --source camera", 1, "--previous-camera")


@pytest.mark.parametrize(
    "chain, truth, least",
    [
        ("dof --focus 5.7 --fstop 0.5", "dof-subject", 37),
        ("dof --focus 14 --fstop 0.8", "dof-far", 38.3),
        ("motion-blur", "motion", 39.3),
    ],
)
def test_thin_bars_and_lamps_against_cycles(chain, truth, least):
    expected = color(IMAGES / f"fence/fence.truth-{truth}.exr")
    score = psnr(expected, result(f"'{IMAGES}/fence/fence.exr' {chain}"))
    print(
        f"fence, {chain}: {score:.1f} dB (untouched: "
        f"{psnr(expected, color(IMAGES / 'fence/fence.exr')):.1f})"
    )
    assert score >= least


@pytest.mark.parametrize("width", [0.5, 0.8, 1.6, 20])
def test_fog_on_bars_beats_the_plain_formula_and_smoothing(width):
    y, x = np.mgrid[:800, :1200] / 8
    bars = (x + 0.23 * y) % (width + 7.3) < width
    fine = np.where(
        bars[..., None],
        (0.1, 0.08, 0.05),
        (0.3, 0.4, 0.55) * (1 + 0.3 * np.sin(x / 3) * np.sin(y / 4))[..., None],
    )
    amount = 1 - np.exp(-0.08 * np.where(bars, 3, 30))
    frame, truth = [
        values.reshape(100, 8, 150, 8, 3).mean((1, 3))
        for values in (fine, lerp(fine, (0.6, 0.65, 0.7), amount))
    ]
    write_color("in.exr", frame, {"Z": np.where(bars, 3.0, 30.0)[4::8, 4::8]})
    plain = amount[4::8, 4::8]
    close(result(f"in.exr {FOG} --raw-edges"), lerp(frame, (0.6, 0.65, 0.7), plain))
    ours = psnr(truth, result(f"in.exr {FOG}"))
    for side in (0, 0.07, 0.125, 0.25):
        smooth = plain
        for axis in (0, 1):
            smooth = smooth + side * (
                np.roll(smooth, 1, axis) + np.roll(smooth, -1, axis) - 2 * smooth
            )
        other = psnr(truth, lerp(frame, (0.6, 0.65, 0.7), smooth))
        print(f"bars {width} wide, smoothed by {side}: {ours:.1f} dB against {other:.1f}")
        assert ours > other


def test_aliased_frames_keep_the_plain_formula():
    scene = Scene().save()
    expected = lerp(scene.color, (0.6, 0.65, 0.7), 1 - np.exp(-0.08 * scene.z))
    inside = interior(scene.ball) | interior(scene.floor) | interior(~scene.hit)
    close(result(f"scene.exr {FOG}")[inside], expected[inside])
    assert (np.abs(result(f"scene.exr {FOG}") - expected) < 0.02).mean() > 0.995
