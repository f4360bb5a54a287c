"""Prints the tables of docs/performance.md."""

import argparse
import json
import os
import re
import shlex
import statistics
from pathlib import Path

import OpenImageIO as oiio

from races import DOF, FRAMES, LOOK, SHOT, print_races
from timing import FACTS, ROOT, WORK, in_memory, run

# Effects that do little or nothing at their default options.
CHAINS = {"dof": DOF, "resize": "resize --width 1280", "crop": "crop --aspect 2.39"}
VARIANTS = {
    "fog, height": "fog --mode height",
    "flood, mirroring": "flood --reflect 1 --waves 0.15",
    "reflect, rough": "reflect --roughness 0.3",
    "distort, barrel": "distort --barrel 0.15",
    "merge": "merge --with mirrored.exr",
}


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
    Path("out").mkdir(exist_ok=True)
    for name in ("full", "rgba"):
        Path(name).mkdir(exist_ok=True)
        for number in range(FRAMES):
            if not os.path.lexists(f"{name}/{number:04}.exr"):
                os.symlink(f"../{name}.exr", f"{name}/{number:04}.exr")
    # An encoder has almost nothing to do unless the picture moves.
    run("ssfx rgba distort --noise 3 --keep rgba --compression zip:4 --skip-existing -o moving/")
    run("ffmpeg -y -apply_trc iec61966_2_1 -i moving/%04d.exr -pix_fmt yuv420p moving.y4m")


def print_growth() -> None:
    run("oiiotool full.exr -o theirs.exr")
    run("ssfx full.exr grade -o ours.exr")
    size = os.path.getsize("ours.exr") / os.path.getsize("theirs.exr")
    print(f"\nEncoded anew, the file is {size:.3f} times the size of oiiotool's.")
    names = ",".join(oiio.ImageInput.open("full.exr").spec().channelnames)
    run(f"oiiotool {'full.exr ' * 4} --mosaic 2x2 --chnames {names} -o 4k.exr")
    for work, look in (
        ("the same blur in pixels", LOOK.replace("--fstop 0.5", "--size 21.5")),
        ("the same lens", LOOK),
    ):
        turns = [
            [run(f"ssfx {name} {look} -o ours.exr")[:2] for name in ("full.exr", "4k.exr")]
            for _ in range(5)
        ]
        time, memory = (
            statistics.median(large[i] / small[i] for small, large in turns) for i in (0, 1)
        )
        print(f"With {work}, 4K takes {time:.1f} times the time, {memory:.1f} times the memory.")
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
    run("oiiotool full.exr --flop -o mirrored.exr")
    chains = {
        effect["name"]: CHAINS.get(effect["name"]) or usual_chain(effect)
        for effect in json.loads(run("ssfx effects --json")[2])
        if effect["name"] not in ("accumulate", "trail", "motion-blur")
    } | VARIANTS
    cells = []
    for frame, named in (
        ("full.exr", chains),
        ("courtyard-motion.exr", {"motion-blur": "motion-blur"}),
    ):
        output = run(shlex.join(["ssfx-bench", frame, str(FACTS), *named.values()]))[2]
        times = [float(line.split()[0]) for line in output.splitlines()]
        cells += [f"{name} | {ms:.{ms < 10:d}f}" for name, ms in zip(named, times)]
    rows = -(-len(cells) // 3)
    print("\n" + "| effect | ms " * 3 + "|\n" + "|---" * 6 + "|")
    for row in range(rows):
        print(f"| {' | '.join(sorted(cells)[row::rows])} |")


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
