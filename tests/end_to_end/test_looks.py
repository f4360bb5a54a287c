"""Chain files with parameters, includes and reading options; looks by name; --passes."""

import json
from pathlib import Path

import numpy as np
import pytest
from scene import Scene
from support import close, color, info, named, noise, refused, result, ssfx, write, write_color

LOOK = "# Brighter.\nparam gain 2  # How much.\nparam mix ''\ngrade --gain ${gain} --mix=${mix}\n"


@pytest.fixture
def pixels():
    write_color(
        "in.exr", noise(8, 8, 3), {"${matte}": np.ones((8, 8)), "far": np.full((8, 8), 9.0)}
    )
    Path("team").mkdir()
    Path("team/bright.fx").write_text(LOOK)
    return color("in.exr")


@pytest.mark.parametrize(
    "encoding, ending", [("utf-8", "\n"), ("utf-8-sig", " \r\n"), ("utf-16", "\r")]
)
def test_parameters(pixels, encoding, ending):
    Path("a.fx").write_bytes(LOOK.replace("\n", ending).encode(encoding))
    for words, gain in ("", 2), ("--set gain=3,3,3", 3), ("--set gain=0@0:8@2 --set mix=0.5", 2.5):
        close(result(f"in.exr --chain a.fx {words}"), gain * pixels)


def test_only_declared_names_are_replaced_and_a_value_is_one_word(pixels):
    Path("old.fx").write_text("grade --gain 2 --mask ${matte}\n")
    close(result("in.exr --chain old.fx"), 2 * pixels)
    for value in ("2 --mix 0", "--invert-mask", "blur", "${mix}"):
        refused(f"in.exr --chain team/bright.fx --set 'gain={value}'", 2, "bright.fx:4", value)
    refused("in.exr --chain team/bright.fx --set gian=1", 2, "did you mean gain")


@pytest.mark.parametrize(
    "text, cause",
    [
        ("param a", "NAME DEFAULT"),
        ("param a 1\nparam a 2", "twice"),
        ("param e blur\n${e}", "not an effect"),
        ("--chain a.fx", "cycle"),
        ("--unit miles", "a.fx:1"),
        ("--set a=1", "--chain"),
        ("--chain nihgt", "night"),
    ],
)
def test_mistakes(pixels, text, cause):
    Path("a.fx").write_text(text)
    refused("in.exr --chain a.fx", 2, cause)


def test_includes_and_reading_options(pixels):
    write_color("team/near.exr", np.full((8, 8, 3), 3.0))
    Path("team/show.fx").write_text(
        "--pass depth=near.exr\n--chain bright --set gain=4\nfog --density 0.1 --color 0\n"
    )
    for words, factor in ("", 4 * np.exp(-0.3)), ("--set gain=1 --pass depth=far", np.exp(-0.9)):
        close(result(f"in.exr --chain team/show.fx {words}"), factor * pixels)


def test_a_path_that_is_set_is_the_callers(pixels):
    write_color("half.exr", np.full((8, 8, 3), 0.5))
    Path("team/a.fx").write_text("param matte ''\ngrade --gain 3 --mask ${matte}")
    close(result("in.exr --chain team/a.fx --set matte=half.exr"), 2 * pixels)


def test_looks_by_name(pixels, monkeypatch):
    monkeypatch.setenv("SSFX_LOOKS", "nowhere:team")
    close(result("in.exr --chain bright"), 2 * pixels)
    looks = {look["name"]: look for look in json.loads(ssfx("looks --json").stdout)}
    assert {"night", "cinematic"} < looks.keys() and looks["bright"]["description"] == "Brighter."
    assert looks["bright"]["parameters"][0] == {"name": "gain", "default": "2", "help": "How much."}
    assert b"gain=2" in ssfx("looks").stdout


@pytest.mark.parametrize(
    "layout",
    ["r/{}{:04}.exr", "r/shot.{}.{:04}.exr", "r/{}/shot.{:04}.exr", "r/sh010_v003_{}_{:04}.exr"],
)
def test_passes_in_files_of_their_own(layout):
    for number in (3, 13):
        scene = Scene(eye=(number, -6, 2.5)).save(f"whole.{number}.exr")
        depth = np.dstack([np.minimum(scene.z, 1e10)] * 3)
        for name, values in {
            "Image": scene.color,
            "Depth": depth,
            "Mist": 0 * depth,
            "world_normal": scene.normal,
            "P": scene.position,
        }.items():
            write_color(layout.format(name, number), values)
    frames = layout.replace("{:04}", "####").format("Image")
    chain = "fog --mode height rim"
    assert "taken for" not in ssfx(f"{frames} --passes r fog | ssfx - {chain} -o out.#.exr").stderr
    for number in (3, 13):
        close(color(f"out.{number}.exr"), result(f"whole.{number}.exr fog {chain}"), 1e-3)
    refused(f"{layout.format('Image', 3)} fog", 1, "--passes r,", layout.format("Depth", 3))
    Path(layout.format("Depth", 3)).unlink()
    assert info(f"{layout.format('Image', 3)} --passes r")["passes"]["depth"]["channels"] == []


def test_passes_of_another_shot_are_not_taken():
    for name in ("a.beauty", "b.beauty", "b.Z"):
        write_color(f"r/{name}.0001.exr", np.full((8, 8, 3), 2.0))
    ssfx("r/b.beauty.0001.exr --passes r fog -o out.exr")
    refused("r/a.beauty.0001.exr --passes r fog", 1, "has no such file for frame 1")
    refused("r/a.beauty.0001.exr --passes nowhere", 2, "not a folder")


def test_merge_picks_a_view_layer():
    one = np.ones((8, 8, 4))
    write_color("in.exr", one, {"Z": one[..., 0] * 5})
    planes = {}
    for layer, shade, depth in ("Near", 0.25, 2), ("Far", 0.5, 9):
        planes |= named(f"{layer}.Combined.", "RGBA", one * (shade, shade, shade, 1))
        planes[f"{layer}.Depth.Z"] = one[..., 0] * depth
    write("layers.exr", (planes, {}))
    close(result("in.exr merge --with layers.exr:Near"), 0.25)
    close(result("in.exr merge --with layers.exr:Far"), 1)
    refused("in.exr merge --with layers.exr:Naer", 1, "Naer")
