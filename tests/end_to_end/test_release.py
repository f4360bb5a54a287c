"""What was written against a release goes on working. tests/release holds what it promised."""

import json
import shutil

import numpy as np
import pytest
from scene import Scene
from support import ROOT, close, info, noise, ssfx

RELEASE = ROOT / "tests/release"
CALLS = [line for line in (RELEASE / "calls.txt").read_text().splitlines() if line[:1].isdigit()]


@pytest.fixture
def files():
    shutil.copytree(RELEASE, ".", dirs_exist_ok=True)
    scene = Scene(size=(48, 32))
    mattes = {name: noise(32, 48) for name in ("fog", "-q", "[a]", "{}", "%%", "++")}
    for number, name in enumerate(("in", "shot.0001", "shot.0002", "shot.0003")):
        scene.color = scene.color + 0.1 * number
        scene.save(f"{name}.exr", id=scene.ball.astype(np.float32), **mattes)


@pytest.mark.parametrize("line", CALLS)
def test_call(line, files):
    status, _, calls = line.partition(" ")
    first, _, second = calls.partition(" == ")
    ssfx(first, int(status))
    if second:
        shutil.move("out.exr", "first.exr")
        ssfx(second)
        ssfx("diff first.exr out.exr --tolerance 1e-5 >&2")


def test_camera_file(files):
    camera = info("in.exr --camera camera.json")["camera"]
    close(camera["position"], (1, -6, 2.5))
    close([camera["forward"], camera["up"]], [(0, 0.8, -0.6), (0, 0.6, 0.8)])
    close(camera["fov"], 50)


def test_effects_keep_their_options_choices_and_defaults():
    effects = {effect["name"]: effect for effect in json.loads(ssfx("effects --json").stdout)}
    for name, released in json.loads((RELEASE / "effects.json").read_text()).items():
        assert {"summary", "needs", "example", "family"} <= effects[name].keys()
        options = {option["name"]: option for option in effects[name]["options"]}
        # C++ programs name a struct's members in their order, and enumerators have theirs.
        assert [option for option in options if option in released] == list(released), name
        for option, then in released.items():
            now = options[option]
            assert {"help", "value", "repeats"} <= now.keys()
            assert (now["type"], now["default"]) == (then["type"], then["default"]), (name, option)
            if "choices" in then:
                assert now["choices"][: len(then["choices"])] == then["choices"], (name, option)
            if "min" in then:
                assert now["min"] <= then["min"] and now["max"] >= then["max"], (name, option)
