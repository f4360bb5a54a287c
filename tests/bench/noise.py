"""Measures how often `ssfx diff --noise` fails two seeds, and how often it catches a change."""

import json
import subprocess
import sys
from pathlib import Path

import OpenImageIO as oiio

ROOT = Path(__file__).resolve().parents[2]
SCENES = 120


def changed(folder: Path, name: str, gain: tuple[float, ...], area: tuple[slice, slice]) -> Path:
    pixels = oiio.ImageBuf(str(folder / "b.exr")).get_pixels()
    pixels[area][..., :3] *= gain
    image = oiio.ImageBuf(pixels)
    image.write(str(folder / name))
    return folder / name


def verdict(program: str, expected: Path, actual: Path) -> dict:
    done = subprocess.run(
        [program, "diff", expected, actual, "--noise", "--json"], capture_output=True
    )
    return json.loads(done.stdout)["frames"][0]["noise"]


def main(program: str, work: Path) -> None:
    if not (work / "4k/b.exr").exists():
        script = ROOT / "tests/bench/seeded_renders.py"
        command = ["blender", "-b", "-P", str(script), "--", str(work), str(SCENES)]
        subprocess.run(command, check=True, capture_output=True)
    whole, patch = (slice(None),) * 2, (slice(70, 110), slice(30, 70))
    cases = {
        "Another seed": lambda folder: folder / "b.exr",
        "3% more light": lambda folder: changed(folder, "light.exr", (1.03,) * 3, whole),
        "8% more red in 40x40 pixels": lambda f: changed(f, "tint.exr", (1.08, 1, 1), patch),
        "An object moved by 2 pixels": lambda folder: folder / "moved.exr",
    }
    print("| pair | fails | least and greatest score, over the limit |\n|---|---|---|")
    for name, actual in cases.items():
        folders = [work / str(number) for number in range(SCENES)]
        found = [verdict(program, folder / "a.exr", actual(folder)) for folder in folders]
        shares = [each["score"] / each["limit"] for each in found]
        failed = sum(each["changed"] for each in found)
        print(f"| {name} | {failed} of {SCENES} | {min(shares):.2f}, {max(shares):.2f} |")
    print("\nTwo seeds at 4K:", verdict(program, work / "4k/a.exr", work / "4k/b.exr"))


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]).resolve())
