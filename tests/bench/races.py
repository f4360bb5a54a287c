"""The table of ssfx beside its peers, and beside its own release."""

import statistics
import time
from typing import NamedTuple

import cv2
import OpenImageIO as oiio

from timing import FACTS, RELEASE, ROOT, WORK, Measure, in_memory, reported, whole

DOF = "dof --focus 6.2 --fstop 0.5"
LOOK = f"{DOF} bloom grade --gain 1.1 tonemap"
SHOT = "fog grade tonemap"
FRAMES = 48


class Race(NamedTuple):
    work: str
    ours: Measure
    peers: dict[str, Measure]
    rounds: int = 5


def blender(frame: str, job: str, name: str, with_start_up: bool = False) -> dict[str, Measure]:
    command = (
        f"blender -b -P '{ROOT}/tests/bench/compositor.py' -- '{WORK / frame}' '{FACTS}' "
        f"'{WORK}/theirs.exr' {job}"
    )
    peers = {name: reported(command, r"composited in ([\d.]+)", 1000)}
    return peers | {f"{name}, with start-up": whole(command)} if with_start_up else peers


def opencv(sigma: float) -> Measure:
    def measure() -> tuple[float, float]:
        pixels = oiio.ImageInput.open("rgba.exr").read_image("float")
        result = cv2.GaussianBlur(pixels, (0, 0), sigma)
        start = time.perf_counter()
        cv2.GaussianBlur(pixels, (0, 0), sigma, result, borderType=cv2.BORDER_REPLICATE)
        return 1000 * (time.perf_counter() - start), 0

    return measure


def against_release(work: str, arguments: str, rounds: int) -> Race:
    ours, theirs = (whole(f"{build}ssfx {arguments}") for build in ("", RELEASE))
    return Race(work, ours, {"release": theirs}, rounds)


def effect_against_release(frame: str, chain: str) -> Race:
    ours, theirs = (in_memory(frame, chain, build) for build in ("", RELEASE))
    return Race(f"`{chain.split()[0]}` in memory", ours, {"release": theirs}, 9)


def races() -> list[Race]:
    look = f"full.exr {LOOK} -o ours.exr"
    from_exr = "ffmpeg -y -apply_trc iec61966_2_1 -i moving/%04d.exr"
    encode = "-pix_fmt yuv420p -c:v libx264 -preset veryfast -crf 14 -aq-mode 3 theirs.mp4"
    return [
        Race("Start-up", whole("ssfx --version"), {"oiiotool": whole("oiiotool --version")}, 9),
        Race(
            "Read and write, ZIP EXR",
            whole("ssfx full.exr grade -o ours.exr"),
            {"oiiotool": whole("oiiotool full.exr -o theirs.exr")},
        ),
        Race(
            "`blur --sigma 8`, RGBA",
            whole("ssfx rgba.exr blur --sigma 8 -o ours.exr"),
            {
                "G'MIC": whole("gmic rgba.exr blur 8 output theirs.exr"),
                "libvips": whole("vips gaussblur rgba.exr theirs.v 8 --min-ampl 0.01"),
            },
        ),
        *(
            Race(
                f"`blur --sigma {sigma}` in memory",
                in_memory("veiled.exr", f"blur --sigma {sigma}"),
                {"OpenCV": opencv(sigma)},
                3,
            )
            for sigma in (2, 32)
        ),
        Race(
            "`resize --width 1280`, RGBA",
            whole("ssfx rgba.exr resize --width 1280 -o ours.exr"),
            {
                "oiiotool": whole("oiiotool rgba.exr --resize 1280x720 -o theirs.exr"),
                "libvips": whole("vips resize rgba.exr theirs.v 0.666667"),
            },
        ),
        Race("The look", whole(f"ssfx {look}"), blender("full.exr", "look", "Blender"), 3),
        *(
            Race(
                f"`{chain.split()[0]}`",
                whole(f"ssfx {frame} {chain} --keep color -o ours.exr"),
                blender(frame, job, f"Blender's {node}", with_start_up=job == "antialias"),
                3,
            )
            for frame, chain, node, job in (
                ("full.exr", DOF, "Defocus", "dof-subject"),
                ("courtyard-motion.exr", "motion-blur", "Vector Blur", "motion"),
                ("rgba.exr", "flare --streaks 4", "Glare", "streaks"),
                ("rgba.exr", "antialias", "Anti-Aliasing", "antialias"),
            )
        ),
        Race(
            f"{FRAMES} frames to PNG",
            whole("ssfx rgba tonemap --format png -o out/"),
            {
                "ffmpeg": whole(
                    "ffmpeg -y -i rgba/%04d.exr -vf tonemap=hable -pix_fmt rgba out/%04d.png"
                )
            },
            1,
        ),
        Race(
            f"{FRAMES} frames to mp4",
            whole("ssfx moving -o ours.mp4"),
            {
                "ffmpeg, its own settings": whole(f"{from_exr} -pix_fmt yuv420p theirs.mp4"),
                "ffmpeg, our settings": whole(f"{from_exr} {encode}"),
                "the encoder alone": whole(f"ffmpeg -y -i moving.y4m {encode}"),
            },
            3,
        ),
        Race(
            "FLIP of two PNG files",
            whole("ssfx diff plain.png graded.png --max-flip 1"),
            {"the look": whole(f"ssfx {look}")},
        ),
        against_release("The look", look, 9),
        against_release(f"`{SHOT}`, {FRAMES} frames", f"full {SHOT} -o out/", 3),
        effect_against_release("full.exr", DOF),
        effect_against_release("full.exr", "ao"),
        effect_against_release("courtyard-motion.exr", "motion-blur"),
    ]


def print_races(only: list[str]) -> None:
    print(
        "| work | peer | its ms | our ms | ratio | its MB | our MB |\n|---|---|---|---|---|---|---|"
    )
    for work, ours, peers, rounds in races():
        if only and not any(word in " ".join([work, *peers]) for word in only):
            continue
        turns = [[measure() for measure in (*peers.values(), ours)] for _ in range(rounds)]
        *theirs, own = [
            [statistics.median(values) for values in zip(*column)] for column in zip(*turns)
        ]
        for name, peer in zip(peers, theirs):
            times = [f"{each[0]:,.{each[0] < 100:d}f}" for each in (peer, own)]
            peaks = [f"{each[1]:.0f}" if peer[1] and own[1] else "" for each in (peer, own)]
            cells = [work, name, *times, f"{peer[0] / own[0]:.3g}x", *peaks]
            print(f"| {' | '.join(cells)} |", flush=True)
