"""Runs ssfx and its peers in turn, and prints medians, ratios and peak memory as Markdown."""

import argparse
import json
import os
import re
import shlex
import statistics
import subprocess
import time
from pathlib import Path

import cv2
import OpenImageIO as oiio

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "build/bench"
FACTS = ROOT / "test_images/courtyard.json"
LOOK = "dof --focus 6.2 --fstop 0.5 bloom grade --gain 1.1 tonemap"
SHOT = "fog grade tonemap"
FRAMES = 48
BLENDER_CONFIG = "/usr/share/blender/datafiles/colormanagement/config.ocio"
VARIANTS = {
    "display, Filmic": f"display --config {BLENDER_CONFIG} --view Filmic",
    "fog, height": "fog --mode height",
    "fog, ground": "fog --mode ground",
    "flood, absorbing": "flood --absorption 0.6",
    "distort, barrel": "distort --barrel 0.15",
    "distort, fringe 1": "distort --fringe 1",
    "distort, fringe 2": "distort --fringe 2",
    "distort, fringe 3": "distort --fringe 3",
    "merge": "merge --with ring.exr",
    "merge, card": "merge --with card.exr",
    "merge, full": "merge --with mirrored.exr",
    "force-field, card": "force-field --with card.exr",
    "force-field, full": "force-field --with mirrored.exr",
}


def run(command: str, target: str = "") -> tuple[float, float, str]:
    """Milliseconds, peak megabytes and output."""
    environment = {
        **os.environ,
        "PATH": f"{ROOT}/build:{os.environ['PATH']}",
        **({"SSFX_TARGET": target} if target else {}),
    }
    start = time.perf_counter()
    done = subprocess.run(
        ["/usr/bin/time", "-f", "%M", *shlex.split(command)],
        env=environment,
        capture_output=True,
        text=True,
    )
    elapsed = 1000 * (time.perf_counter() - start)
    if done.returncode:
        raise SystemExit(f"{command}\n{done.stderr}")
    return elapsed, int(done.stderr.split()[-1]) / 1024, done.stdout


def whole(command: str):
    return lambda target="": run(command, target)[:2]


def reported(command: str, pattern: str = r"([\d.]+)", scale: float = 1):
    """For a program that times its own work."""

    def measure(target: str = "") -> tuple[float, float]:
        _, memory, output = run(command, target)
        return scale * float(re.search(pattern, output)[1]), memory

    return measure


def in_memory(frame: str, chain: str):
    return reported(f"ssfx-bench {frame} '{FACTS}' {shlex.quote(chain)}")


def blender(frame: str, job: str):
    return reported(
        f"blender -b -P '{ROOT}/tests/bench/compositor.py' -- {WORK / frame} '{FACTS}' "
        f"{WORK}/theirs.exr {job}",
        r"composited in ([\d.]+)",
        1000,
    )


def opencv(sigma: float):
    def measure() -> tuple[float, float]:
        pixels = oiio.ImageInput.open("rgba.exr").read_image("float")
        result = cv2.GaussianBlur(pixels, (0, 0), sigma)
        start = time.perf_counter()
        cv2.GaussianBlur(pixels, (0, 0), sigma, result, borderType=cv2.BORDER_REPLICATE)
        return 1000 * (time.perf_counter() - start), 0

    return measure


def prepare(frame: Path | None) -> None:
    for job, name in (("bench", "courtyard-1080p.exr"), ("motion", "courtyard-motion.exr")):
        if not Path(name).exists() and not (frame and job == "bench"):
            run(f"blender -b -P '{ROOT}/test_images/scenes/courtyard.py' -- '{WORK}' {job}")
    Path("full.exr").unlink(missing_ok=True)
    os.symlink(frame or "courtyard-1080p.exr", "full.exr")
    layer = ",".join(f"{letter}=ViewLayer.Combined.{letter}" for letter in "RGBA")
    run(f"oiiotool full.exr --ch {layer} -d half --compression zip -o rgba.exr")
    run("oiiotool rgba.exr --ch R,G,B,A=G -o veiled.exr")  # ssfx would skip an even alpha.
    run(f"ssfx full.exr {SHOT} -o graded.exr")
    run("ssfx graded.exr -o graded.png")
    run("ssfx full.exr -o plain.png")
    for name in ("full", "rgba"):
        Path(name).mkdir(exist_ok=True)
        for number in range(FRAMES):
            if not os.path.lexists(f"{name}/{number:04}.exr"):
                os.symlink(f"../{name}.exr", f"{name}/{number:04}.exr")


def races() -> list[tuple]:
    """Work, ours, the peer's name, the peer, the ratio aimed at, and rounds."""
    return [
        ("Start-up", whole("ssfx --version"), "oiiotool", whole("oiiotool --version"), 15, 9),
        (
            "Copy, ZIP to ZIP",
            whole("ssfx full.exr -o ours.exr"),
            "oiiotool",
            whole("oiiotool full.exr -o theirs.exr"),
            4,
            5,
        ),
        (
            "The same, every chunk encoded anew",
            whole("ssfx full.exr grade -o ours.exr"),
            "oiiotool",
            whole("oiiotool full.exr -o theirs.exr"),
            4,
            5,
        ),
        (
            "Blur, sigma 8, RGBA file to file",
            whole("ssfx rgba.exr blur --sigma 8 -o ours.exr"),
            "G'MIC",
            whole("gmic rgba.exr blur 8 output theirs.exr"),
            5,
            5,
        ),
        *(
            (
                f"Gaussian kernel, sigma {sigma}",
                in_memory("veiled.exr", f"blur --sigma {sigma}"),
                "OpenCV",
                opencv(sigma),
                aim,
                3,
            )
            for sigma, aim in ((2, 2), (8, 8), (32, 30))
        ),
        (
            "The look, file to file",
            whole(f"ssfx full.exr {LOOK} -o ours.exr"),
            "Blender",
            blender("full.exr", "look"),
            15,
            3,
        ),
        (
            "dof alone",
            in_memory("full.exr", "dof --focus 6.2 --fstop 0.5"),
            "Blender's Defocus",
            blender("full.exr", "dof-subject"),
            20,
            1,
        ),
        (
            "motion-blur, file to file",
            whole("ssfx courtyard-motion.exr motion-blur --keep color -o ours.exr"),
            "Blender's Vector Blur",
            blender("courtyard-motion.exr", "motion"),
            5,
            3,
        ),
        (
            f"`{SHOT}`, {FRAMES} frames, to EXR",
            whole(f"ssfx full {SHOT} -o out/"),
            "libdeflate alone",
            reported(f"ssfx-floor full.exr graded.exr {FRAMES}"),
            1 / 1.3,
            1,
        ),
        (
            "The same, to PNG",
            whole(f"ssfx full {SHOT} --format png -o out/"),
            "ffmpeg",
            whole("ffmpeg -y -i rgba/%04d.exr -vf tonemap=hable -pix_fmt rgba out/%04d.png"),
            2,
            1,
        ),
        (
            "FLIP of two PNG files",
            whole("ssfx diff plain.png graded.png --max-flip 1"),
            "ssfx's look",
            whole(f"ssfx full.exr {LOOK} -o ours.exr"),
            1,
            5,
        ),
        (
            "The look, two threads",
            whole(f"ssfx full.exr {LOOK} --threads 2 -o ours.exr"),
            "one thread",
            whole(f"ssfx full.exr {LOOK} --threads 1 -o ours.exr"),
            1.8,
            5,
        ),
    ]


def print_races(only: list[str]) -> None:
    targets = re.search(r"\((.*)\)", run("ssfx --version")[2])[1].split(", ")
    targets = [target for target in targets if target in (targets[0], "avx2")]
    print(
        "| work | peer | its ms | "
        f"{' | '.join(f'{target} ms | ratio' for target in targets)} | aim | MB, theirs and ours |"
    )
    print("|---" * (5 + 2 * len(targets)) + "|")
    for work, ours, name, theirs, aim, rounds in races():
        if only and not any(word in work for word in only):
            continue
        turns = [[theirs(), *(ours(target) for target in targets)] for _ in range(rounds)]
        peer, *own = [
            [statistics.median(values) for values in zip(*column)] for column in zip(*turns)
        ]
        cells = " | ".join(
            f"{elapsed:,.{elapsed < 100:d}f} | {peer[0] / elapsed:.3g}x" for elapsed, _ in own
        )
        memory = f"{peer[1]:.0f}, {own[0][1]:.0f}" if peer[1] else ""
        print(f"| {work} | {name} | {peer[0]:,.0f} | {cells} | {aim:.2g}x | {memory} |", flush=True)


def print_growth() -> None:
    run("oiiotool full.exr -o theirs.exr")
    run("ssfx full.exr grade -o ours.exr")
    size = os.path.getsize("ours.exr") / os.path.getsize("theirs.exr")
    print(f"\nEncoded anew, the file is {size:.3f} times the size of oiiotool's.")
    names = ",".join(oiio.ImageInput.open("full.exr").spec().channelnames)
    run(f"oiiotool {'full.exr ' * 10} --mosaic 5x2 --chnames {names} -o tenfold.exr")
    look = "fog " + LOOK.replace("--fstop 0.5", "--size 21.5")
    small, large = [
        min(run(f"ssfx {name} {look} -o ours.exr")[:2] for _ in range(2))
        for name in ("full.exr", "tenfold.exr")
    ]
    print(
        f"The look with fog peaks at {small[1]:.0f} MB. Ten times the pixels take",
        f"{large[0] / small[0]:.1f} times the time, {large[1] / small[1]:.1f} times the memory.",
    )
    Path("small").mkdir(exist_ok=True)
    for number in range(200):
        if not os.path.lexists(f"small/{number}.exr"):
            os.symlink(ROOT / "test_images/courtyard-small.exr", f"small/{number}.exr")
    peaks = [
        run(f"ssfx small --frames 0-{count - 1} fog {LOOK} --keep color -o out/")[1]
        for count in (20, 200)
    ]
    print(f"20 small frames peak at {peaks[0]:.0f} MB, and 200 at {peaks[1]:.0f} MB.")
    times = [
        in_memory("full.exr", f"dof --focus 6.2 --size {size}")()[0]
        for size in (10, 20, 40, 80, 160)
    ]
    print(
        "dof at radii of 10, 20, 40, 80 and 160 takes "
        f"{', '.join(f'{value:.0f}' for value in times)} ms."
    )


def usual_chain(effect: dict) -> str:
    """Default options, but for the files that the effect cannot do without."""
    if effect["name"] not in ("lut", "display", "shadow", "project"):
        return effect["name"]
    chain = " ".join(effect["example"].split()[2:-2])
    return re.sub(r"(looks|test_images)/\S+", lambda path: f"'{ROOT / path[0]}'", chain)


def print_effects() -> None:
    run(f"oiiotool '{ROOT}/test_images/element.exr' --resample 1920x1080 -o ring.exr")
    # A see-through sheet over the whole frame, leaning back through the scene, with no normals.
    run(
        "oiiotool --pattern fill:left=.3,.2,.1,.5,4:right=.1,.2,.3,.5,14 1920x1080 5 "
        "--chnames R,G,B,A,Z -d float -o card.exr"
    )
    run("oiiotool full.exr --flop -o mirrored.exr")
    chains = {
        effect["name"]: usual_chain(effect)
        for effect in json.loads(run("ssfx effects --json")[2])
        if effect["name"] not in ("accumulate", "trail", "motion-blur")
    } | VARIANTS
    print("\n| effect | ms | colour, ms | copies | frame, ms | copies |\n|---|---|---|---|---|---|")
    for frame, named in (
        ("full.exr", chains),
        ("courtyard-motion.exr", {"motion-blur": "motion-blur"}),
    ):
        output = run(shlex.join(["ssfx-bench", frame, str(FACTS), *named.values()]))[2]
        for name, line in zip(named, output.splitlines()):
            elapsed, _, *copies = map(float, line.split("\t")[:4])
            cells = " | ".join(f"{copy:.2f} | {elapsed / copy:.1f}" for copy in copies)
            print(f"| {name} | {elapsed:.1f} | {cells} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "frame",
        nargs="?",
        type=lambda path: Path(path).resolve(),
        help="a Blender frame with depth and normals, ZIP",
    )
    parser.add_argument(
        "--only", nargs="+", default=[], help="words of the races to run; growth; effects"
    )
    arguments = parser.parse_args()
    WORK.mkdir(exist_ok=True)
    os.chdir(WORK)
    prepare(arguments.frame)
    print_races(arguments.only)
    for name, section in (("growth", print_growth), ("effects", print_effects)):
        if not arguments.only or name in arguments.only:
            section()


if __name__ == "__main__":
    main()
