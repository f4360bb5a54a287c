"""Deep frames, against "Interpreting OpenEXR Deep Pixels" and oiiotool."""

from pathlib import Path

import numpy as np
import OpenImageIO as oiio
import pytest
from support import REFERENCE, close, color, needs_reference, psnr, refused, result, shell, ssfx


def write_deep(path, width, height, samples_at, tiles=0):
    """A sample is R, G, B, A, Z and ZBack."""
    spec = oiio.ImageSpec(width, height, 6, "float")
    spec.channelnames = "R", "G", "B", "A", "Z", "ZBack"
    spec.deep, spec.alpha_channel, spec.z_channel = True, 3, 4
    spec.tile_width = spec.tile_height = tiles
    image = oiio.ImageBuf(spec)
    pixels = {(x, y): samples_at(x, y) for y in range(height) for x in range(width)}
    for (x, y), samples in pixels.items():
        image.set_deep_samples(x, y, 0, len(samples))
    for (x, y), samples in pixels.items():
        for index, sample in enumerate(samples):
            for channel, value in enumerate(sample):
                image.set_deep_value(x, y, 0, channel, index, float(value))
    image.set_write_tiles(tiles, tiles)
    assert image.write(str(path)), image.geterror()


def random_samples(seed, thickness):
    def samples_at(x, y):
        dice = np.random.default_rng([seed, x, y])
        return [
            (*dice.random(3) * alpha, alpha, z, z + thickness * dice.random())
            for alpha, z in dice.uniform((0.05, 1), (0.9, 9), (dice.integers(5), 2))
        ]

    return samples_at


def flattened(samples):
    total = np.zeros(4)
    for sample in sorted(samples, key=lambda sample: sample[4]):
        total += np.array(sample[:4]) * (1 - total[3])
    return total


@pytest.mark.parametrize("tiles", [0, 16])
def test_unsorted_samples_are_flattened_with_a_note(tiles):
    samples_at = random_samples(1, 0)
    write_deep("in.exr", 37, 21, samples_at, tiles)
    assert "flat" in ssfx("in.exr grade -o out.exr").stderr
    expected = [[flattened(samples_at(x, y)) for x in range(37)] for y in range(21)]
    close(color("out.exr", "RGBA"), expected, 1e-5)


def test_overlapping_volumes_are_split_and_merged():
    samples_at = random_samples(2, 4)
    write_deep("in.exr", 12, 5, samples_at)
    steps = np.linspace(0, 14, 140001)[:, None]
    ours = result("in.exr grade", "RGBA")
    for y, x in np.ndindex(5, 12):
        # Each is a fog of even density that glows in its own colour.
        glow, density = np.zeros((len(steps), 4)), np.zeros_like(steps)
        for *rgba, front, back in samples_at(x, y):
            inside = (steps >= front) & (steps < back)
            own = inside * -np.log(1 - rgba[3]) / max(inside.sum(), 1)
            glow, density = glow + own * rgba / rgba[3], density + own
        close(ours[y, x], (glow * np.exp(density / 2 - density.cumsum(0))).sum(0), 2e-3)


def test_fog_shades_each_sample():
    samples_at = random_samples(3, 0)
    write_deep("in.exr", 20, 9, samples_at)

    def fogged(sample):
        clear = np.exp(-0.2 * sample[4])
        return *(np.array(sample[:3]) * clear + 0.5 * sample[3] * (1 - clear)), *sample[3:]

    expected = [[flattened(map(fogged, samples_at(x, y))) for x in range(20)] for y in range(9)]
    close(result("in.exr fog --density 0.2 --color 0.5,0.5,0.5", "RGBA"), expected, 1e-3)


def test_merge_interleaves_samples():
    write_deep("a.exr", 20, 9, random_samples(4, 0))
    write_deep("b.exr", 20, 9, random_samples(5, 0))
    ours = result("a.exr merge --with b.exr", "RGBA")
    for y, x in np.ndindex(9, 20):
        close(ours[y, x], flattened(random_samples(4, 0)(x, y) + random_samples(5, 0)(x, y)))


def test_what_is_behind_a_blurred_bar_shows_through_it():
    width, height, radius = 112, 64, 9
    x = np.arange(width)
    wall = np.stack([0.5 + 0.45 * np.sign(np.sin(x * 0.9)), 0.5 + 0.4 * np.sin(x / 2), x / 200], 1)
    bar = abs(x - 56) < 6
    write_deep(
        "in.exr",
        width,
        height,
        lambda x, y: [(0.9, 0.1, 0.1, 1, 2, 2)] * int(bar[x]) + [(*wall[x], 1, 4, 4)],
    )
    reach = np.clip(np.stack([x - 50.5, x - 61.5]) / radius, -1, 1)
    cover = -np.diff(np.arcsin(reach) + reach * np.sqrt(1 - reach**2), axis=0).T / np.pi
    expected = np.tile(wall * (1 - cover) + cover * [0.9, 0.1, 0.1], (height, 1, 1))
    assert psnr(expected, result(f"in.exr dof --focus 4 --size {radius}")) > 42


def test_a_deep_file_is_not_flattened_in_place():
    write_deep("in.exr", 8, 8, random_samples(6, 0))
    before = Path("in.exr").read_bytes()
    assert "deep" in ssfx("in.exr grade --in-place", 1).stderr
    assert Path("in.exr").read_bytes() == before


def test_diff_sees_a_hidden_sample():
    for name, hidden in ("a", 0.2), ("b", 0.2), ("c", 0.7):
        write_deep(f"{name}.exr", 8, 8, lambda x, y: [(1, 1, 1, 1, 2, 2), (hidden, 0, 0, 1, 5, 5)])
    ssfx("diff a.exr b.exr")
    ssfx("diff a.exr c.exr", 1)


def test_a_deep_file_that_is_cut_short_is_refused():
    write_deep("whole.exr", 40, 40, random_samples(7, 0))
    Path("in.exr").write_bytes(Path("whole.exr").read_bytes()[:-900])
    refused("in.exr grade", 1, "in.exr")


@needs_reference
def test_other_peoples_deep_files_flatten_as_oiiotools_do():
    files = sorted(Path(REFERENCE, "public").rglob("*deep*.exr"))
    assert files
    for path in files:
        if "R" not in oiio.ImageInput.open(str(path)).spec().channelnames:
            ssfx(f"{path} show depth -o out.png")
            continue
        shell(f"oiiotool {path} --dup --mulc 0 --deepmerge --flatten --ch R,G,B,A -o flat.exr")
        close(result(f"{path} grade", "RGBA"), color("flat.exr", "RGBA"), 4e-3)
