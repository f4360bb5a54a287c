"""One small image an effect. They guard what the other tests have shown to be right."""

import json
import os
from pathlib import Path

import pytest
from support import BUILD, ROOT, shell, ssfx

TARGETS = ssfx("--version").stdout.decode().split("(")[1].strip(")\n").split(", ")


@pytest.mark.parametrize("target", TARGETS)
def test_each_effect_gives_its_golden_image(target, monkeypatch):
    monkeypatch.setenv("SSFX_TARGET", target)
    out = Path.cwd()
    calls = {
        effect["name"]: effect["example"].removesuffix(" -o out.png")
        for effect in json.loads(ssfx("effects --json").stdout)
    }
    calls["character"] = "ssfx test_images/character.exr --chain looks/character.fx"
    for number in (1, 2, 3, 4):
        shell(
            f"{calls['ripple']} --time 0.{number + 3} --keep color -o '{out}/shot/s.{number}.exr'",
            cwd=ROOT,
        )
    for name in ("accumulate", "trail"):
        calls[name] = f"ssfx '{out}/shot' --frames 4 {calls[name].split(' ', 2)[2]}"
    for name, call in calls.items():
        shell(
            f"{call} downsample --factor 4 --keep color --type half -o '{out}/actual/{name}.exr'",
            cwd=ROOT,
        )
    update = "--update" if os.environ.get("SSFX_UPDATE_GOLDEN") and target == TARGETS[0] else ""
    ssfx(
        f"diff '{ROOT}/test_images/golden' actual --tolerance 0.004 --fail-percent 0.5 "
        f"--report '{BUILD}/golden.html' {update} >&2"
    )
