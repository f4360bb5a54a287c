"""Nothing is ignored in silence."""

import json

import pytest
from scene import Scene
from support import COURTYARD, ROOT, color, named, noise, shell, ssfx, write_color

EFFECTS = json.loads(ssfx("effects --json").stdout)
#: They work across frames, or have nothing that another option could switch off.
LEFT_OUT = ("accumulate", "trail", "downsample", "resize", "lut", "display", "merge")
NEEDS = {
    "project": "--image looks/window.png --projector looks/projector.json",
    "dof": "--fstop 0.1",
}


def another_value(option):
    default = option["default"]
    if option["type"] in ("color", "direction"):
        return "0.9,0.2,0.4"
    if option["type"] == "integer":
        return str(default + 3)
    if option["type"] == "number":
        return str(min(0.6 * (default or 1) + 0.07, option["max"]) if default != 1 else 1.7)[:8]
    return None


@pytest.fixture(scope="module")
def frame(tmp_path_factory):
    path = tmp_path_factory.mktemp("notes") / "frame.exr"
    ssfx(f"{COURTYARD} downsample --factor 4 grade --gain 3 -o {path}")
    return path


@pytest.mark.parametrize(
    "effect", [e for e in EFFECTS if e["name"] not in LEFT_OUT], ids=lambda e: e["name"]
)
def test_in_each_mode_an_option_that_gets_a_note_changes_nothing(effect, frame, tmp_path):
    options = [o for o in effect["options"] if o["name"] != "mix" and another_value(o)]
    modes = [
        f"--{o['name']} {choice}"
        for o in effect["options"]
        if o["name"] in ("mode", "method", "curve")
        for choice in o["choices"]
    ]
    for mode in modes:
        call = f"ssfx {frame} {effect['name']} {mode} {NEEDS.get(effect['name'], '')}"
        call += f" --keep color --type float -o {tmp_path}/out.exr"
        shell(call, cwd=ROOT)
        plain = color("out.exr")
        for option in options:
            done = shell(f"{call} --{option['name']} {another_value(option)} || true", cwd=ROOT)
            noted = f"--{option['name']} is ignored" in done.stderr
            unchanged = (color("out.exr") == plain).all()
            # Some values change nothing on this frame, though the mode reads them.
            if noted or option["name"] not in ("max-radius", "fade", "blades", "threshold"):
                assert unchanged == noted or (done.stderr and not noted), (mode, option["name"])


@pytest.mark.parametrize(
    "words, expected",
    [
        ("shadow --softness 3", "--softness is ignored"),
        ("outline --distance 3", "--scale-with-distance"),
        ("smoke --noise 0 --seed 2", "--seed is ignored"),
        ("dof --size 2 --focal-length 85", "--focal-length is ignored"),
        ("grade --gain 2 --mask id=77", "matches no pixel"),
        ("motion-blur", "nothing moves"),
        ("--pass depth=A --pass depth=Z fog", "depth=A is ignored"),
        ("--eye right", "--eye is ignored"),
        ("--format tif", "--format is ignored"),
        ("--keep depth", "--keep is ignored"),
    ],
)
def test_what_has_no_effect_is_said_and_is_no_error(words, expected):
    Scene().save(id=noise(64, 96), **named("motion.", "XY", noise(64, 96, 2) * 0))
    assert expected in ssfx(f"scene.exr {words} -o out.png").stderr


def test_gaps_in_a_sequence():
    for number in (1, 2, 5):
        write_color(f"s.{number:04}.exr", noise(4, 4, 3))
    assert "not on disk: 3-4" in ssfx("s.####.exr -o out/").stderr
    assert "gaps" not in ssfx("s.####.exr --frames 1-2 -o out/").stderr
