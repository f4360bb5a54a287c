"""A chain split across processes writes what one process writes."""

import subprocess
from pathlib import Path

import numpy as np
import pytest
from scene import Scene
from support import COURTYARD, IMAGES, close, color, named, shell, ssfx, write, write_color


def shot(count=4):
    for number in range(3, 3 + count):
        Scene(eye=(number / 9, -6, 2.5)).save(f"in/s.{number:04}.exr", clear=True)


def assert_same(source, steps, output="out.exr"):
    ssfx(f"{source} {' '.join(steps)} -o one/{output}")
    shell(f"ssfx {source} {' | ssfx - '.join(steps)} -o piped/{output}")
    one, piped = [
        {path.name: path.read_bytes() for path in Path(folder).iterdir()}
        for folder in ("one", "piped")
    ]
    assert one and one == piped


@pytest.mark.parametrize(
    "steps", [("fog", "dof --fstop 0.5", "tonemap"), ("ripple", "downsample", "flood", "ao")]
)
def test_one_frame(steps):
    assert_same(COURTYARD, steps)


@pytest.mark.parametrize(
    "steps",
    [
        ("ripple", "grain", "grade --gain 1@3:2@6"),
        ("blur", "motion-blur", "sky"),
        ("fog", "accumulate --count 3", "trail"),
    ],
)
@pytest.mark.parametrize("output", ["", "t.####.png"])
def test_sequence(steps, output):
    shot()
    assert_same("in/s.####.exr", steps, output)


def test_what_the_first_process_was_told_travels():
    scene = Scene()
    scene.save_camera("camera.json")
    write_color("color.exr", scene.color.astype(np.float16))
    write("depth.exr", (named("", "Y", np.where(scene.hit, scene.distance, 0)[..., None]), {}))
    assert_same(
        "color.exr --pass depth=depth.exr --depth-kind radial --camera camera.json --up z "
        "--raw-edges",
        ("grade --gain 1.1", "fog --mode height", "dof --size 3"),
    )


def test_stdin_takes_ordinary_files_and_saved_streams():
    shot(2)
    shell("cat in/*.exr | ssfx - -o cat/t.#.exr")
    close(color("cat/t.2.exr"), color("in/s.0004.exr"), 0)
    shell("ssfx in > saved && ssfx saved -o again/ && ssfx diff in again")
    assert "several frames" in shell("ssfx - -o one.exr < saved", 2).stderr
    assert not Path("one.exr").exists()


def test_a_saved_stream_is_not_replaced_unasked():
    shot(2)
    ssfx("in > saved.exr")
    before = Path("saved.exr").read_bytes()
    assert "--in-place" in ssfx("saved.exr accumulate -o saved.exr", 2).stderr
    assert Path("saved.exr").read_bytes() == before


def test_a_stream_of_the_first_release_opens():
    ssfx(f"'{IMAGES}/stream-v1.exr' show --what position --raw -o out/")
    for number in (1, 2):
        close(color(f"out/frame.000{number}.exr"), Scene(size=(24, 16)).position, 0.01)


def test_frames_stream_one_by_one():
    shot(2)
    stream = ssfx("in").stdout
    process = subprocess.Popen(
        ["ssfx", "-", "-o", "out/"], stdin=subprocess.PIPE, stderr=subprocess.PIPE
    )
    cut = stream.index(stream[:8], 8)
    process.stdin.write(stream[:cut])
    process.stdin.flush()
    assert b"wrote out/s.0003.exr" in process.stderr.readline()
    process.communicate(stream[cut:])
    assert process.returncode == 0 and Path("out/s.0004.exr").exists()


def test_a_cut_or_empty_stream_is_an_error():
    shot(2)
    stream = ssfx("in").stdout
    for size in (0, 100, stream.index(stream[:8], 8), len(stream) - 1):
        Path("cut").write_bytes(stream[:size])
        assert "did the process before it fail" in ssfx("- -o out/ < cut", 1).stderr


def test_a_closed_pipe_ends_it_quietly():
    assert shell(f"ssfx {COURTYARD} | head -c 10", 141).stderr == ""


def test_ffmpeg_makes_a_video():
    shot()
    shell("ssfx in sky tonemap --format png | ffmpeg -v error -f image2pipe -i - shot.mp4")
    assert shell(
        "ffprobe -v error -count_frames -show_entries stream=width,height,nb_read_frames "
        "-of csv=p=0 shot.mp4"
    ).stdout.split() == [b"96,64,4"]
