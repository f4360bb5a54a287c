"""Films, judged by decoding them with ffmpeg."""

import json
import os
import shlex
from pathlib import Path

import numpy as np
import pytest
from support import BUILD, close, shell, srgb, ssfx, write_color

PAINTS = np.array([(0.6, 0.05, 0.02), (0.03, 0.5, 0.1), (0.05, 0.1, 0.7), (0.2, 0.2, 0.2)])


@pytest.fixture(autouse=True)
def shot():
    shell("ffmpeg -version")
    for number, paint in enumerate(PAINTS):
        pixels = np.tile([*paint, 1], (33, 47, 1))
        pixels[:, 24:] *= 0.25
        write_color(f"s.{number + 9}.exr", pixels)


def probe(path):
    return json.loads(
        shell(f"ffprobe -v error -show_streams -of json {shlex.quote(f'file:{path}')}").stdout
    )["streams"][0]


def decoded(path):
    stream = probe(path)
    raw = shell(
        f"ffmpeg -v error -i {shlex.quote(f'file:{path}')} -f rawvideo -pix_fmt rgba64le -"
    ).stdout
    return np.frombuffer(raw, "<u2").reshape(-1, stream["height"], stream["width"], 4) / 65535


def files():
    return {name for name in os.listdir() if not name.endswith(".exr") and name != "bin"}


@pytest.mark.parametrize("name", ["a.mp4", "a.webm", "a.gif", "-x:y.mp4", "pipe:1.MP4"])
def test_frames_come_in_order_and_over_black(name):
    ssfx(f"s.#.exr --output={name}")
    frames = decoded(name)
    close(frames[:, 16, 8, :3], srgb(PAINTS), 0.02)
    close(frames[:, 16, 40, :3], srgb(PAINTS / 4), 0.02)
    assert files() == {name}


def test_an_mp4_is_what_players_expect():
    ssfx("s.#.exr --fps 23.976 --pixel-aspect 2 | ssfx - -o a.mp4")
    stream = probe("a.mp4")
    keys = "codec_name pix_fmt width height r_frame_rate sample_aspect_ratio nb_frames"
    assert [stream[key] for key in keys.split()] == [
        "h264",
        "yuv420p",
        48,
        34,
        "24000/1001",
        "2:1",
        "4",
    ]
    assert {stream[f"color_{key}"] for key in ("space", "transfer", "primaries")} == {"bt709"}


def test_a_mov_keeps_alpha_if_there_is_any():
    ssfx("s.#.exr -o a.mov")
    frames = decoded("a.mov")
    assert probe("a.mov")["profile"] == "4444"
    close(frames[:, 16, 40], np.c_[srgb(PAINTS), [0.25] * 4], 0.01)
    write_color("solid.exr", np.tile(PAINTS[0], (32, 32, 1)))
    ssfx("solid.exr -o b.mov")
    assert probe("b.mov")["profile"] == "HQ"
    close(decoded("b.mov")[0, 8, 8, :3], srgb(PAINTS[0]), 0.01)


def test_fog_does_not_band():
    ramp = np.tile(np.linspace(0.2, 0.22, 512)[:, None], (256, 1, 3))
    write_color("fog.exr", ramp)
    ssfx("fog.exr -o a.mp4")
    raw = shell("ffmpeg -v error -i a.mp4 -f rawvideo -").stdout
    luma = np.frombuffer(raw, np.uint8)[: 256 * 512].reshape(256, 512)
    exact = 16 + 219 * srgb(ramp[0, :, 0])
    assert (luma.mean(0) - exact).std() < 0.5 * (exact.round() - exact).std()


def with_ffmpeg(script, words, status=1):
    Path("bin").mkdir(exist_ok=True)
    if script:
        Path("bin/ffmpeg").write_text(f"#!/bin/sh\n{script}")
        Path("bin/ffmpeg").chmod(0o755)
    return shell(f"PATH=$PWD/bin '{BUILD}/ssfx' {words}", status).stderr


def test_faults_are_named_and_leave_the_old_film():
    Path("a.mp4").write_text("old")
    assert "needs ffmpeg" in with_ffmpeg("", "s.#.exr -o a.mp4")
    with_ffmpeg("", "s.9.exr -o still.gif", 0)
    assert "status 3: no codec" in with_ffmpeg(
        "echo no codec >&2; exit 3", "s.#.exr resize --scale 20 -o a.mp4"
    )
    assert "wrote nothing" in with_ffmpeg("/bin/cat >/dev/null", "s.#.exr -o a.mp4")
    assert "--shard" in ssfx("s.#.exr --shard 0/2 -o a.mp4", 2).stderr
    assert "one file" in ssfx("s.#.exr -o a.#.mp4", 2).stderr
    assert "not on disk: 13" in ssfx("s.#.exr --frames 9-13 -o a.mp4", 1).stderr
    write_color("s.11.exr", np.ones((8, 8, 4)))
    assert "s.11.exr: is 8x8" in ssfx("s.#.exr -o a.mp4", 1).stderr
    Path("s.11.exr").write_text("broken")
    assert "s.11.exr" in ssfx("s.#.exr -o a.mp4", 1).stderr
    ssfx("s.#.exr --skip-existing -o a.mp4")
    assert files() == {"a.mp4", "still.gif"} and Path("a.mp4").read_text() == "old"
