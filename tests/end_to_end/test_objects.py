"""Objects by name: --mask, --select, lines by object, and focus that follows."""

import numpy as np
import pytest
from sampled import Sampled, name_hash
from scene import interior
from support import close, color, info, refused, result, ssfx

NAMES = "toy", "lamp.1", "lamp.2", "nuts, bolts"
BLACK = "grade --gain 0"


def still_life(**options):
    scene = Sampled(**options).disc("toy", 40.3, 48, 17, (0.8, 0.2, 0.1), 3)
    scene.disc("lamp.1", 60, 44, 12, (4, 4, 3), 5).disc("lamp.2", 100, 24, 6, (5, 4, 3), 9)
    return scene.disc("nuts, bolts", 100, 70, 11, (0.1, 0.6, 0.2), 7)


def test_the_tests_own_hash_is_that_of_the_specification():
    assert name_hash("bunny") == 0x13851A76 and name_hash("default") == 0x42C9679F


@pytest.mark.parametrize(
    "value, names",
    [
        ("object=toy", NAMES[:1]),
        ("CryptoObject=toy,lamp.2", NAMES[:3:2]),
        ("object=lamp.*", NAMES[1:3]),
        ("object=nuts, bolts", NAMES[3:]),
        ("object=@0.3,0.5", NAMES[:1]),
        ("depth=4,8", NAMES[1::2]),
    ],
)
def test_a_mask_is_the_exact_coverage(value, names):
    scene = still_life().save("in.exr")
    cover = scene.reduced(scene.matte(*names))[..., None]
    close(result(f"in.exr {BLACK} --mask '{value}'"), color("in.exr") * (1 - cover), 1e-3)


def test_a_name_is_hashed_where_there_is_no_manifest():
    scene = still_life().save("in.exr", manifest=False)
    cover = scene.reduced(scene.matte("toy"))[..., None]
    close(result(f"in.exr {BLACK} --mask object=toy"), color("in.exr") * (1 - cover))


def test_names_are_listed_and_suggested():
    still_life().save("in.exr")
    assert all(name in str(info("in.exr")) for name in NAMES)
    assert "toy" in ssfx(f"in.exr {BLACK} --mask object=tyo -o out.exr").stderr
    close(color("out.exr"), color("in.exr"), 0)
    still_life().save("plain.exr", cryptomatte=False)
    refused(f"plain.exr {BLACK} --mask object=toy", 1, "Cryptomatte")


@pytest.mark.parametrize("alpha", [0, 1])
def test_a_grade_of_a_selection_leaves_no_fringe(alpha):
    scene = still_life(sky=(0.4 * alpha,) * 3, alpha=alpha).save("in.exr")
    expected = scene.reduced(scene.color[..., :3] * np.where(scene.matte("toy"), 0.1, 1)[..., None])
    close(result("in.exr grade --gain 0.1 --select object=toy"), expected, 0.01)
    assert abs(result("in.exr grade --gain 0.1 --mask object=toy") - expected).max() > 0.3


def test_fog_on_a_selection_is_fog_on_its_samples():
    scene = still_life().save("in.exr")
    scene.depth[~scene.matte("toy")] = 0
    words = "in.exr fog --density 0.3 --color 0.5,0.5,0.5 --select object=toy"
    close(result(words), scene.fogged(0.3, [0.5] * 3), 0.01)


def test_a_selections_bloom_spills_and_takes_nothing_else():
    scene = still_life().save("in.exr")
    glow = result("in.exr bloom --select object=lamp.2") - color("in.exr")
    scene.color[~scene.matte("lamp.2"), :3] = 0
    scene.save("alone.exr")
    close(glow, result("alone.exr bloom") - color("alone.exr"), 0.02)
    assert glow[24, 110, 0] > 1e-3


def test_an_outline_goes_round_the_selection_alone():
    scene = still_life().save("in.exr")
    changed = abs(result("in.exr outline --select object=toy") - color("in.exr")).max(2) > 0.02
    toy = scene.centres(scene.matte("toy"))
    assert not changed[interior(~toy, 7)].any() and changed[~toy].sum() > 100


def test_motion_blur_smears_the_selection_alone():
    motion = {"motion.X": np.full((96, 128), 20.0), "motion.Y": np.zeros((96, 128))}
    still_life().save("in.exr", extra=motion)
    words = "in.exr --pass motion=motion motion-blur --select 'object=nuts, bolts'"
    change = abs(result(words) - color("in.exr")).max(2)
    assert change[:56].max() < 0.01 and change[70, 113] > 0.05


@pytest.mark.parametrize("effect", ["outline", "edges"])
def test_lines_by_object_give_a_bush_one_contour(effect):
    scene = Sampled()
    depths = np.random.default_rng(1).uniform(3, 6, (96, 128)).repeat(8, 0).repeat(8, 1)
    scene.disc("bush", 64, 48, 30, (0.2, 0.7, 0.2), depths).save("in.exr")
    bush = scene.centres(scene.matte("bush"))
    changed = abs(result(f"in.exr {effect} --source object") - color("in.exr")).max(2) > 0.05
    assert not changed[interior(bush, 5)].any() and changed.sum() > 150


def test_focus_follows_an_object():
    still_life().save("in.exr")
    expected = result("in.exr dof --size 6 --focus 7")
    close(result("in.exr dof --size 6 --focus-on 'object=nuts, bolts'"), expected)


def test_smoothed_focus_holds_while_something_crosses_and_shards_agree():
    for number in range(1, 8):
        scene = Sampled(64, 48).disc("toy", 32, 24, 14, (0.8, 0.2, 0.1), 5)
        scene.disc("bird", 32 + (number - 4) * 9, 24, 4, (0, 0, 0), 1).save(f"in.{number}.exr")
    words = "in.#.exr dof --size 3"
    ssfx(f"{words} --focus 5 -o fixed.#.exr")
    ssfx(f"{words} -o jumpy.#.exr")
    for shard in 0, 1:
        ssfx(f"{words} --focus-smooth 4 --shard {shard}/2 -o smooth.#.exr")
    for number in range(1, 8):
        close(color(f"smooth.{number}.exr"), color(f"fixed.{number}.exr"))
    assert abs(color("jumpy.4.exr") - color("fixed.4.exr")).max() > 0.1
