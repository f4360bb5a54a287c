"""Fog on thin things, against the same fog on every sample."""

import numpy as np
import pytest
from sampled import Sampled
from support import noise, psnr, result, write_color

FOG = 0.08, (0.6, 0.65, 0.7)
WORDS = "in.exr fog --density 0.08 --color 0.6,0.65,0.7 --input-space lin_rec709_scene"


def bars(seed):
    """Each has a shaded side, and a lit side whose colour is often close to the sky's."""
    dice = np.random.default_rng(seed)
    sky = dice.uniform(0.2, 0.9, 3)
    scene = Sampled(sky=sky)
    if seed % 3 == 0:
        scene.color[..., :3] *= (0.7 + scene.y / 160)[..., None]
    width, pitch = dice.choice([1.5, 2, 2, 2, 3, 5]), dice.uniform(6, 14)
    across = scene.across(0, 0, dice.uniform(-0.5, 0.5)) % pitch / width
    lit = sky * dice.uniform(0.85, 1.15, 3) if seed % 4 else dice.uniform(0.1, 1, 3)
    shaded = lit * dice.uniform(0.05, 0.5)
    light = np.clip((across - dice.uniform(0.3, 0.7)) * dice.choice([1, 3, 50]) + 0.5, 0, 1)
    return scene.draw(
        "bars", across < 1, shaded + (lit - shaded) * light[..., None], dice.uniform(2, 12)
    )


def best_smoothing(scene):
    truth, plain = scene.fogged(*FOG), scene.reduced(scene.color[..., :3])
    scores = []
    for side in 0, 0.05, 0.1, 0.125, 0.15, 0.2, 0.25, 1 / 3:
        amount = 1 - np.exp(-FOG[0] * scene.centres(scene.depth))[..., None]
        for axis in 0, 1:
            around = np.roll(amount, 1, axis) + np.roll(amount, -1, axis)
            amount = amount * (1 - 2 * side) + around * side
        scores.append(psnr(truth, plain * (1 - amount) + np.float32(FOG[1]) * amount))
    return max(scores)


@pytest.mark.parametrize("seed", range(24))
def test_the_guess_is_never_much_worse_than_smoothing(seed):
    scene = bars(seed).save("in.exr", cryptomatte=False)
    assert psnr(scene.fogged(*FOG), result(WORDS)) > best_smoothing(scene) - 0.3


@pytest.mark.parametrize("seed", range(6))
def test_cryptomatte_gives_fur_its_true_edge(seed):
    dice = np.random.default_rng(seed)
    scene = Sampled()
    checks = ((scene.x // 9 + scene.y // 9) % 2)[..., None]
    scene.draw("wall", scene.x > 50, dice.uniform(0.1, 0.4, 3) + 0.3 * checks, 14)
    fur = dice.uniform(0.1, 0.8, 3)
    scene.disc("toy", 64, 48, 10, fur, 4)
    for angle in dice.uniform(0, 2 * np.pi, 90):
        along = scene.across(64, 48, angle + np.pi / 2)
        hair = (abs(scene.across(64, 48, angle)) < 0.2) & (along > 0) & (along < 26)
        scene.draw("toy", hair, fur * dice.uniform(0.8, 1.2), dice.uniform(3.8, 4.2))
    scene.save("in.exr")
    assert psnr(scene.fogged(*FOG), result(WORDS)) > best_smoothing(scene) + 8


def test_jittered_depth_leaves_no_specks_of_outline():
    """A renderer may take each depth sample anywhere in its pixel."""
    rows = np.arange(96.0)[:, None] + noise(96, 128) + 2
    write_color("in.exr", 0.3 + 0.2 * noise(96, 128, 3, seed=1), {"Z": 200 / rows})
    assert (result("in.exr outline --only")[6:] > 0.1).mean() < 0.002
