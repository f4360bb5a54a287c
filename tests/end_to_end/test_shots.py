"""Sequences, chain files, shards and resuming."""

import os
import pty
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from scene import Scene
from support import COURTYARD, close, color, noise, refused, result, shell, ssfx, write_color

TIMED = "ripple grain distort trail --persistence 0.5 grade --gain 1@1:2@9"


def shot(numbers, pattern="in/s.%04d.exr"):
    for number in numbers:
        write_color(pattern % number, noise(12, 16, 3, seed=abs(number)))


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


@pytest.mark.parametrize(
    "source",
    [
        "in/s.####.exr",
        "in/s.%04d.exr",
        "'in/s.$F4.exr'",
        "in/s.#.exr",
        "in",
        "in/*.exr",
        "'in/*.exr'",
    ],
)
def test_patterns_globs_and_folders_with_keyframes(source):
    shot([-2, 0, 1, 4, 10000])
    ssfx(f"{source} grade --gain 1@0:3@4 -o out/t.%02d.exr")
    for number, gain in ((-2, 1), (0, 1), (1, 1.5), (4, 3), (10000, 3)):
        close(color("out/t.%02d.exr" % number), gain * color("in/s.%04d.exr" % number))


def test_frames_and_folder_output():
    shot(range(1, 9))
    ssfx("in --frames 1-5x2,8 --format png -o out/")
    assert sorted(contents("out")) == [f"s.000{number}.png" for number in (1, 3, 5, 8)]
    assert "9-11" in ssfx("in --frames 8-11 -o out/", 1).stderr
    refused("in --frames 20", 2, "1-8")


def test_outputs_are_checked_before_any_is_written():
    shot([1, 2])
    shot([2], "other/s.%04d.exr")
    before = contents("in")
    refused("in", 2, "pattern")
    assert "both" in ssfx("in other -o out/", 2).stderr
    os.symlink("in", "alias")
    assert "--in-place" in ssfx("in blur -o alias/", 2).stderr
    assert (
        "--in-place"
        in ssfx("in/s.0001.exr blur --mask other/s.0002.exr -o other/s.0002.exr", 2).stderr
    )
    ssfx("in grade --gain 1@1:-1@99 -o out/", 2)
    assert not Path("out").exists() and contents("in") == before
    ssfx("in grade --gain 0 --in-place")
    close(color("in/s.0002.exr"), 0)


def test_a_bad_frame_is_named_and_the_rest_go_on():
    shot(range(1, 7))
    Path("in/s.0003.exr").write_text("broken")
    log = ssfx("in blur -o out/", 1).stderr
    assert "s.0003.exr" in log and "5 frames written" in log and "1 failed: 3" in log
    assert len(contents("out")) == 5 and "\r" not in log
    ssfx("in accumulate --count 2 -o mean/", 1)
    assert sorted(contents("mean")) == ["s.0001.exr", "s.0005.exr"]


def test_a_terminal_gets_a_bar():
    shot(range(1, 4))
    ours, theirs = pty.openpty()
    subprocess.run(["ssfx", "in", "-o", "out/"], stderr=theirs, check=True)
    os.write(theirs, b"#END")
    text = ""
    while not text.endswith("#END"):
        text += os.read(ours, 9999).decode()
    assert "3/3" in text and "frames/s" in text and "left" in text
    assert subprocess.run(["ssfx", "in"], stdout=theirs).returncode == 2


def test_accumulate_and_trail_follow_their_formulas():
    shot(range(1, 8))
    frames = [color(f"in/s.000{number}.exr") for number in range(1, 8)]
    ssfx("in accumulate --count 3 -o mean/")
    for first in (1, 4, 7):
        close(color(f"mean/s.000{first}.exr"), np.mean(frames[first - 1 : first + 2], 0))
    ssfx("in trail --persistence 0.7 -o trail/")
    expected = frames[0]
    for number, frame in enumerate(frames, 1):
        expected = 0.3 * frame + 0.7 * expected
        close(color(f"trail/s.000{number}.exr"), expected)


def test_temporal_effects_join_cropped_frames():
    for number, left in ((1, 0), (2, 6)):
        write_color(
            f"in/s.{number}.exr", np.ones((1, 2, 4)), origin=(left, 0), display=(0, 0, 8, 1)
        )
    close(result("in accumulate")[0, :, 0], [0.5, 0.5, 0, 0, 0, 0, 0.5, 0.5])


@pytest.mark.parametrize(
    "chain",
    [TIMED, "accumulate --count 3 trail", "trail accumulate --count 2 accumulate --count 2"],
)
def test_shards_selections_and_resumes_match_a_whole_run(chain):
    shot(range(3, 14))
    ssfx(f"in {chain} -o whole/")
    for index in range(4):
        ssfx(f"in {chain} --shard {index}/4 -o shards/")
        shell(
            f"SLURM_ARRAY_TASK_ID={10 + 5 * index} SLURM_ARRAY_TASK_MIN=10 SLURM_ARRAY_TASK_MAX=25 "
            f"SLURM_ARRAY_TASK_COUNT=4 ssfx in {chain} --shard slurm -o slurm/"
        )
    ssfx(f"in {chain} --frames 9,13 -o resumed/")
    ssfx(f"in {chain} --skip-existing -o resumed/")
    shell(f"parallel ssfx in '{chain}' --shard {{}}/3 -o parallel/ ::: 0 1 2")
    for folder in ("shards", "slurm", "resumed", "parallel"):
        assert contents(folder) == contents("whole"), folder


@pytest.mark.parametrize(
    "job", ["SLURM_CPUS_PER_TASK=1", f"taskset -c {min(os.sched_getaffinity(0))}"]
)
def test_threads_follow_the_job(job):
    shot([1])
    assert "on 1 thread\n" in shell(f"{job} ssfx in --timing -o out/").stderr


def test_ripple_runs_from_the_first_frame_on_disk():
    shot([5, 17])
    close(result("in --frames 17 --fps 30 ripple"), result("in/s.0017.exr ripple --time 0.4"))


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_shot_is_finished(how):
    Path("in").mkdir()
    for number in range(1, 25):
        os.symlink(COURTYARD.strip("'"), f"in/s.{number:04}.exr")
    words = "in grain --keep color -o"
    process = subprocess.Popen(
        f"exec ssfx {words} out/ --quiet --threads 1",
        shell=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while not Path("out/s.0002.exr").exists() and process.poll() is None:
        time.sleep(0.001)
    process.send_signal(how)
    process.wait()
    assert all(name.startswith("s.") for name in contents("out"))
    assert "skipped" in ssfx(f"{words} out/ --skip-existing").stderr
    ssfx(f"{words} whole/")
    assert contents("out") == contents("whole")


CHAIN = "# A look\n\n\tgrade --gain '#808080' \\\n  --mask \"the mask.exr\"\nblur\t--sigma 1.5"
CAMERA = '{"position": [0, -6, 2],\n\t"forward": [0, 1, 0], "up": [0, 0, 1],\n"fov": 50.5}'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_text_files_are_read_as_people_save_them(encoding, newline):
    Scene().save()
    write_color("looks/the mask.exr", noise(64, 96, 3))
    Path("plain.json").write_text(CAMERA)
    for name, text in (("looks/a.fx", CHAIN), ("camera.json", CAMERA)):
        Path(name).write_bytes(text.replace("\n", newline).encode(encoding))
    shell(
        "LC_ALL=de_DE.UTF-8 ssfx scene.exr --camera camera.json flood --chain looks/a.fx "
        "tonemap -o a.exr"
    )
    close(
        color("a.exr"),
        result(
            "scene.exr --camera plain.json flood grade --gain '#808080' "
            "--mask 'looks/the mask.exr' blur --sigma 1.5 tonemap"
        ),
        0,
    )


@pytest.mark.parametrize(
    "option, text, expected",
    [
        ("--camera", "00", ["bad:1", "JSON"]),
        ("--camera", "[12", ["bad:1", "JSON"]),
        ("--chain", "", ["bad", "empty"]),
        ("--chain", "fog\n\nblur --sigma 1,5", ["bad:3", "decimal comma"]),
        ("--chain", "fog \\\n --densty 1", ["bad:2", "--density"]),
        ("--chain", "fog\nlut --file 'open", ["bad:2", "quote"]),
        ("--camera", CAMERA.replace("50.5", "50,5"), ["bad:3", "decimal comma"]),
        ("--camera", CAMERA.replace("0, 1, 0", "0, 1"), ["bad:2", "forward"]),
    ],
)
def test_mistakes_have_file_and_line(option, text, expected):
    Path("bad").write_text(text)
    refused(f"{COURTYARD} {option} bad", 2, *expected)
