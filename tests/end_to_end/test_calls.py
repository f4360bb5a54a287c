"""The main job, and what a wrong call is told."""

import json
import re
from pathlib import Path

import pytest
from scene import interior
from support import (
    COURTYARD,
    color,
    close,
    noise,
    parts,
    refused,
    result,
    shell,
    srgb,
    ssfx,
    write_color,
)

LOOK = "fog dof --focus 6.2 --fstop 0.5 bloom grade --saturation 1.1 tonemap --curve gt"


def test_main_job_is_silent_and_its_png_is_its_exr():
    done = ssfx(f"{COURTYARD} {LOOK} -o out.png")
    assert (done.stdout, done.stderr) == (b"", "")
    close(color("out.png"), 255 * srgb(result(f"{COURTYARD} {LOOK}")), 0.51)


@pytest.mark.parametrize(
    "words, expected",
    [
        ("blurr", ["blurr", "did you mean blur"]),
        ("blur --sigm 2", ["--sigm", "--sigma"]),
        ("blur --sigma -1", ["--sigma", "0 to 2000"]),
        ("blur --sigma 1e9", ["--sigma", "2000"]),
        ("blur --sigma 1,5", ["decimal comma"]),
        ("blur --sigma", ["needs a value"]),
        ("--sigma 2 blur", ["goes after"]),
        ("tonemap --curve acse", ["did you mean aces"]),
        ("downsample --mix 0.5", ["size"]),
        ("accumulate --mask A", ["number of frames"]),
        ("fog --mode linear --start 5 --end 5", ["--end", "--start"]),
        ("merge --with gone.exr", ["gone.exr"]),
        ("--thread 2", ["--threads"]),
        ("--type uint8", ["half or float"]),
        ("--chain gone.fx", ["gone.fx"]),
        ("dof --focus-at 48,27", ["outside the picture"]),
        ("gone.exr", ["gone.exr", "no such file"]),
    ],
)
def test_wrong_call(words, expected):
    refused(f"{COURTYARD} {words}", 2, *expected)


def test_missing_pass_lists_the_channels():
    write_color("flat.exr", noise(4, 4, 3), {"mist": noise(4, 4)})
    refused("flat.exr fog", 1, "flat.exr", "--pass depth=", "mist")
    refused("flat.exr --pass depth=mist flood", 1, "--camera")


def test_general_options_go_anywhere_and_values_may_spell_effects():
    write_color("in.exr", noise(4, 4, 3), {"fog": noise(4, 4, seed=1)})
    ssfx("--threads 1 in.exr grade -o out.exr --gain 0 --quiet --mask fog")
    close(color("out.exr"), noise(4, 4, 3) * (1 - noise(4, 4, seed=1))[..., None])


def test_mask_by_object_index():
    ids = parts(COURTYARD.strip("'"))[0][1]["ViewLayer.IndexOB.X"]
    black = result(f"{COURTYARD} grade --gain 0 --mask id=1,34").max(2) == 0
    chosen = (ids == 1) | (ids == 34)
    assert black[interior(chosen, 1)].all() and not black[~chosen].any()


def test_help_and_json_follow_the_declarations():
    effects = json.loads(ssfx("effects --json").stdout)
    overview = ssfx("--help").stdout.decode()
    assert len(overview.splitlines()) <= 80
    for effect in effects:
        text = ssfx(f"{effect['name']} --help").stdout.decode()
        assert effect["name"] in overview and effect["example"] in text
        assert all(f"--{option['name']}" in text for option in effect["options"])
    fog = next(effect for effect in effects if effect["name"] == "fog")
    assert fog["needs"] == ["depth"]
    assert {option["name"]: option["default"] for option in fog["options"]}["density"] == 0.05


def test_timing_shows_fused_effects():
    assert re.search(
        r"ms  fog \+ grade \+ tonemap",
        ssfx(f"{COURTYARD} fog grade tonemap --timing -o out.exr").stderr,
    )


def test_openimageio_is_loaded_only_for_its_formats():
    def loads(output):
        return "libOpenImageIO" in shell(f"LD_DEBUG=files ssfx {COURTYARD} -o {output}").stderr

    assert not loads("out.exr") and not loads("out.png") and loads("out.tif")
    assert Path("out.tif").exists()


@pytest.fixture
def shot():
    for number in (1, 2, 4):
        write_color(f"s.{number:04}.exr", noise(4, 4, 3), {"Z": 2 + noise(4, 4)})


def test_short_options(shot):
    assert ssfx("-V").stdout == ssfx("--version").stdout
    assert ssfx("s.####.exr -q -o out/").stderr == ""
    for words in ("-j 1", "-j1", "-qj1", "-qj 1", "--threads=1"):
        assert "on 1 thread\n" in ssfx(f"s.0001.exr {words} --timing --output out.exr").stderr
    assert ssfx("diff -q -j1 s.0001.exr out.exr").stdout == b""
    refused("s.0001.exr -j", 2, "-j needs a value")
    refused("s.0001.exr -jx", 2, "not a finite number")
    refused("s.0001.exr -qx", 2, "no option -qx")
    refused("s.0001.exr blur --sigma --quiet 2", 2, "needs a value")
    refused("s.0001.exr --fov --chain a.fx 40", 2, "needs a value")


def test_two_dashes_let_any_name_be_an_input():
    write_color("in.exr", noise(4, 4, 3))
    for name in ("-a.exr", "--help", "fog"):
        shell(f"cp in.exr ./{name}")
        close(result(f"-- {name} grade --gain 2"), 2 * noise(4, 4, 3))
    ssfx("-o out.exr grade --gain 1 -- -a.exr && ssfx diff -- -a.exr out.exr")


def test_verbose_says_what_was_found_even_if_the_frame_fails(shot):
    said = ssfx("-v s.0001.exr fog -o out.exr").stderr
    assert "Z (by name)" in said and "s.0001.exr -> out.exr" in said
    assert "cannot run" in ssfx("-v s.0001.exr flood -o out.exr", 1).stderr
    assert "G differs by up to" in ssfx("diff -v s.0001.exr out.exr", 1).stderr


def test_dry_run_prints_the_plan_and_writes_nothing(shot):
    Path("look.fx").write_text("grade --gain 2")
    plan = ssfx("s.####.exr fog --color '#889' --chain look.fx --dry-run -o out/o.##.png").stdout
    assert [line.split() for line in plan.decode().splitlines()] == [
        "frames 3 to write: 1-2,4".split(),
        "chain fog --color '#889'".split(),
        "grade --gain 2".split(),
        "outputs s.0001.exr -> out/o.01.png".split(),
        "s.0002.exr -> out/o.02.png".split(),
        "s.0004.exr -> out/o.04.png".split(),
    ]
    assert "camera" in ssfx("s.####.exr flood --dry-run -o out/", 1).stderr
    assert b"not on disk: 3" in ssfx("s.####.exr --frames 1-4 --dry-run -o out/", 1).stdout
    ssfx("s.####.exr --dry-run -o one.exr", 2)
    assert shell("echo kept | { ssfx - fog --dry-run >&2; cat; }").stdout == b"kept\n"
    assert not Path("out").exists()
