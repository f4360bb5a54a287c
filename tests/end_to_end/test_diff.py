import json
import re
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from support import close, color, noise, shell, ssfx, write_color

BASE = noise(20, 50, 3) * 3


@pytest.fixture(autouse=True)
def pair(in_own_folder):
    changed = BASE.copy()
    changed[4, :10, 1] += 0.01
    changed[7, 9, 2] += 0.5
    write_color("a.exr", BASE)
    write_color("b.exr", changed)


@pytest.mark.parametrize(
    "options, status",
    [
        ("", 1),
        ("--tolerance 0.6", 0),
        ("--fail-percent 1.2", 0),
        ("--fail-percent 1", 1),
        ("--tolerance 0.02 --fail-percent 0.1", 0),
        ("--fail-percent 100 --hard-fail 0.4", 1),
        ("--fail-percent 100 --min-psnr 49", 0),
        ("--fail-percent 100 --min-psnr 52", 1),
        ("--channels R", 0),
        ("--channels R,G", 1),
        ("--channels Q", 2),
        ("--tolerence 1", 2),
    ],
)
def test_limits(options, status):
    ssfx(f"diff a.exr b.exr {options}", status)


def test_figures_agree_with_idiff():
    ours = json.loads(ssfx("diff a.exr b.exr --json", 1).stdout)["frames"][0]
    theirs = shell("idiff a.exr b.exr", 2).stdout.decode()
    for key, label in (
        ("mean_error", "Mean error"),
        ("rms_error", "RMS error"),
        ("psnr", "Peak SNR"),
        ("max_error", "Max error"),
    ):
        assert ours[key] == pytest.approx(float(re.search(label + r" += (\S+)", theirs)[1]), 1e-4)
    assert f" {ours['differing_pixels']} pixels" in theirs
    assert ours["worst"] == {"channel": "B", "x": 9, "y": 7}


def test_background_depth_does_not_lift_psnr_over_the_limit():
    for name in ("a", "b"):
        write_color(f"{name}z.exr", color(f"{name}.exr"), {"Z": np.full((20, 50), 1e10)})
    ssfx("diff az.exr bz.exr --fail-percent 100 --min-psnr 60", 1)


def test_layout_and_nan_fail_whatever_the_tolerance():
    with_nan = BASE.copy()
    with_nan[0, 0, 0] = np.nan
    write_color("nan.exr", with_nan)
    write_color("more.exr", BASE, {"Z": noise(20, 50)})
    write_color("moved.exr", BASE, origin=(1, 0))
    for name, cause in (("nan", "NaN"), ("more", "Z"), ("moved", "window")):
        for sides in (f"a.exr {name}.exr", f"{name}.exr a.exr"):
            assert (
                cause in ssfx(f"diff {sides} --tolerance 9 --fail-percent 100", 1).stdout.decode()
            )
        ssfx(f"diff {name}.exr {name}.exr")


def test_what_cannot_be_read_is_status_2_and_never_golden():
    Path("bad.exr").write_bytes(Path("b.exr").read_bytes()[:-50])
    for sides in ("a.exr bad.exr", "a.exr gone.exr", "gone.exr a.exr", "a.exr bad.exr --update"):
        ssfx(f"diff {sides}", 2)
    close(color("a.exr"), BASE, 0)


def test_heat_map_is_black_where_they_agree():
    ssfx("diff a.exr b.exr -o heat.png", 1)
    assert ((color("heat.png").max(2) > 0) == (color("a.exr") != color("b.exr")).any(2)).all()
    ssfx("diff a.exr b.exr -o a.exr", 2)


@pytest.mark.parametrize("sides", ["golden out", "golden/s.#.exr out/s.#.exr"])
def test_missing_frames_and_update(sides):
    shell(
        "mkdir golden out; cp a.exr golden/s.1.exr; cp a.exr golden/s.2.exr; "
        "cp a.exr out/s.1.exr; cp b.exr out/s.2.exr; cp b.exr out/s.3.exr"
    )
    frames = json.loads(ssfx(f"diff {sides} --json", 1).stdout)["frames"]
    assert [frame["status"] for frame in frames] == ["pass", "fail", "fail"]
    ssfx(f"diff {sides} --update")
    ssfx(f"diff {sides}")
    Path("out/s.1.exr").unlink()
    assert b"missing" in ssfx(f"diff {sides} --update", 1).stdout


def test_names_stay_text_and_failures_come_first():
    name, channel = "z<img src=x>&'\".exr", "</p><script>\x01]]>"
    for folder, level in (("golden", 0), ("out", 1)):
        write_color(f"{folder}/a.exr", BASE)
        write_color(f"{folder}/{name}", BASE, {channel: np.full((20, 50), float(level))})
    facts = json.loads(ssfx("diff golden out --json --junit j.xml --report r.html", 1).stdout)
    assert facts["frames"][1]["name"] == name and channel in facts["frames"][1]["channels"]
    cases = ElementTree.parse("j.xml").findall(".//testcase")
    assert [(case.get("name"), len(case)) for case in cases] == [("a.exr", 0), (name, 1)]

    tags, text = [], []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.handle_data = text.append
    parser.feed(Path("r.html").read_text())
    assert text.index(name) < text.index("a.exr")
    assert [tag for tag, _ in tags].count("script") == 1
    assert [found["src"][:10] for _, found in tags if "src" in found] == ["data:image"] * 6
