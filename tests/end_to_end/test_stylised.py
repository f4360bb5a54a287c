"""antialias, sharpen, flare, the paint effects and dof's apertures, against formulas."""

import numpy as np
import pytest
from sampled import Sampled
from support import close, color, noise, refused, result, srgb, write_color


def grey(values, path="in.exr", **extra):
    write_color(path, np.dstack([values] * 3), extra)
    return values


def spot(x, y, width=192, height=128, **extra):
    values = np.zeros((height, width))
    values[y, x] = 10000
    return grey(values, **extra)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("shape", ["discs", "edges"])
def test_antialias_comes_six_decibels_nearer(shape, seed):
    dice, scene = np.random.default_rng(seed), Sampled(160, 120, sky=(0.05, 0.05, 0.1), fine=9)
    for i in range(6):
        x, y, paint = dice.uniform(20, 140), dice.uniform(20, 100), dice.uniform(0.1, 1, 3)
        if shape == "discs":
            scene.disc(str(i), x, y, dice.uniform(8, 30), paint, 9 - i)
        else:
            angle = dice.uniform(0.05, np.pi / 2 - 0.05) + i % 2 * np.pi / 2  # Slanted.
            scene.draw(str(i), abs(scene.across(x, y, angle)) < 9, paint, 9 - i)
    truth, aliased = scene.reduced(scene.color[..., :3]), scene.centres(scene.color[..., :3])
    write_color("in.exr", aliased)
    errors = [np.mean((each - truth) ** 2) for each in (aliased, result("in.exr antialias"))]
    print(f"antialias, {shape}: {10 * np.log10(errors[0] / errors[1]):.1f} dB")
    assert errors[0] / errors[1] > 4


def test_antialias_leaves_texture_and_square_corners():
    y, x = np.mgrid[:64, :64]
    for period in (1, 2, 3, 8):
        values = grey((x // period + y // period) % 2 * 0.8)
        close(result("in.exr antialias")[..., 0], values, 1e-6)
    for values in (noise(64, 64), noise(64, 64).round()):
        grey(values)
        assert result("in.exr antialias").std() > 0.96 * values.std()


def test_sharpen_follows_its_formula():
    c = grey(0.4 + 0.2 * noise(32, 48))
    around = np.lib.stride_tricks.sliding_window_view(np.pad(c, 1, "edge"), (3, 3))
    low, high = around.min((2, 3)), around.max((2, 3))
    detail = c - around[..., [0, 1, 1, 2], [1, 0, 2, 1]].mean(2)
    slack = (high - low) * (low / high) ** 4 / 2
    expected = np.clip(c + (low / high) ** 0.25 * detail, low - slack, high + slack)
    close(result("in.exr sharpen --amount 0.5")[..., 0], expected, 1e-5)


def test_sharpen_leaves_no_halo():
    values = grey(spot(20, 20) + 0.2)
    np.testing.assert_allclose(result("in.exr sharpen --amount 10")[..., 0], values, 1e-6)


@pytest.mark.parametrize("count, angle", [(2, 0), (1, 90), (3, 20), (6, 45)])
def test_streaks_share_the_light_and_fade_along_their_angles(count, angle):
    source = spot(96, 64)
    glow = (
        result(f"in.exr flare --streaks {count} --angle {angle} --length 24 --dispersion 0")[..., 0]
        - source
    )
    close(glow.sum() / 5000, 1, 0.002)
    y, x = np.mgrid[-64:64, -96:96]
    for i in range(count):
        turn = np.radians(angle + 360 * i / count)
        along, aside = x * np.cos(turn) - y * np.sin(turn), x * np.sin(turn) + y * np.cos(turn)
        close(glow[(along > 11.5) & (abs(aside) < 2)].sum() * count / 5000, np.exp(-1.5), 0.025)


def test_ghosts_lie_on_the_line_through_the_centre_and_the_halo_across_it():
    source = spot(66, 44)[..., None]
    y, x = np.mgrid[-64:64, -96:96] + 0.5
    off_line = abs(x * 19.5 - y * 29.5) / np.hypot(19.5, 29.5) > 10
    ghosts = result("in.exr flare --ghosts 3") - source
    assert ghosts[x > 0].sum() > 100 and ghosts[off_line].max() == 0 <= ghosts.min()
    halo = result("in.exr flare --halo --dispersion 1") - source
    assert halo[x < 0].sum() < 0.01 * halo.sum()
    red, green, blue = (np.average(np.hypot(x, y), weights=halo[..., i]) for i in range(3))
    close(green, 0.9 * np.hypot(96, 64) - np.hypot(19.5, 29.5), 3)
    assert red > green + 5 > blue + 10
    close(result("in.exr flare --threshold 20000"), source, 0)


def test_kuwahara_flattens_noise_and_keeps_an_edge():
    y, x = np.mgrid[:96, :96]
    clean = np.where(x + 0.4 * y > 60, 0.8, 0.1)
    noisy = grey(clean + 0.1 * (noise(96, 96) - 0.5))
    error = result("in.exr kuwahara")[..., 0] - clean
    error = error[abs(x + 0.4 * y - 60) > 1]  # The edge may move by a pixel.
    assert error.std() < 0.45 * (noisy - clean).std() and abs(error).max() < 0.15


def test_kuwahara_keeps_thin_stripes_that_a_round_brush_loses():
    y, x = np.mgrid[:96, :96]
    stripes = grey(np.where((x + 0.3 * y) % 8 < 4, 0.8, 0.1))
    along, plain = (
        abs(result(f"in.exr kuwahara --radius 8 --anisotropy {a}")[..., 0] - stripes).mean()
        for a in (1, 0)
    )
    assert along < 0.5 * plain


def test_pixelate_is_the_mean_of_each_block():
    values = noise(20, 30, 4)
    write_color("in.exr", values)
    found = result("in.exr pixelate --size 8", "RGBA")
    for top in range(0, 20, 8):
        for left in range(0, 30, 8):
            block = np.s_[top : top + 8, left : left + 8]
            close(found[block], values[block].mean((0, 1)), 1e-5)


def test_posterize_takes_the_nearest_level():
    values = grey(noise(16, 64))
    close(srgb(result("in.exr posterize --levels 5")[..., 0]), np.round(srgb(values) * 4) / 4)


@pytest.mark.parametrize("dither", ["ordered", "blue-noise"])
def test_dither_keeps_the_light_and_has_no_clumps(dither):
    grey(np.full((128, 128), 0.3))
    found = result(f"in.exr posterize --levels 2 --dither {dither}")[..., 0]
    close(found * (1 - found), 0, 1e-5)
    close(found.mean(), 0.3, 0.005)
    power = abs(np.fft.fft2(found - found.mean())) ** 2
    frequency = np.hypot(*np.meshgrid(*[np.fft.fftfreq(128)] * 2))
    assert power[frequency < 0.1].mean() < 0.1 * power.mean()


def highlight(options, x=96, y=64):
    """The blur of a far point, of radius 10, as weights over offsets from it."""
    spot(x, y, Z=np.full((128, 192), 1e6))
    found = result(f"in.exr dof --focus 1 --size 10 {options}")[..., 0]
    close(found.sum() / 10000, 1, 0.02)
    rows, columns = np.mgrid[:128, :192]
    return found / found.sum(), columns - x, rows - y


def test_squeeze_makes_ovals():
    weights, x, y = highlight("--squeeze 2")
    close(np.sqrt([(weights * x**2).sum(), (weights * y**2).sum()]), (2.5, 5), 0.15)


def test_a_cats_eye_is_round_in_the_middle_and_narrow_toward_it():
    weights, x, y = highlight("--cat-eye 0.7")
    close((weights * x**2).sum() / (weights * y**2).sum(), 1, 0.1)
    weights, x, y = highlight("--cat-eye 0.7", x=172)
    assert (weights * x**2).sum() < 0.5 * (weights * y**2).sum()


def test_a_highlight_takes_the_shape_of_the_bokeh_image():
    y, x = np.mgrid[:64, :64]
    grey(((x >= 32) & (y < 16)) * 0.5, "bokeh.exr")
    weights, x, y = highlight("--bokeh bokeh.exr")
    close([(weights * x).sum(), (weights * y).sum()], (5, -7.5), 0.2)
    grey(0 * color("bokeh.exr")[..., 0], "bokeh.exr")
    refused("in.exr dof --focus 1 --bokeh bokeh.exr", 1, "is black")
