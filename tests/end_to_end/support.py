"""Runs the real binary, and reads and writes images with OpenImageIO, not with ssfx."""

import json
import os
import re
import shlex
import subprocess
from pathlib import Path

import numpy as np
import OpenImageIO as oiio
import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SSFX_BUILD_DIR", ROOT / "build"))
IMAGES = ROOT / "test_images"
COURTYARD = shlex.quote(str(IMAGES / "courtyard-small.exr"))
REFERENCE = os.environ.get("SSFX_REFERENCE_DIR")
CACHE = (BUILD / "CMakeCache.txt").read_text()
SANITIZED = "SSFX_SANITIZE:BOOL=ON" in CACHE
FROM_CONDA = "build/environment" in CACHE
needs_reference = pytest.mark.skipif(not REFERENCE, reason="SSFX_REFERENCE_DIR is not set")
os.environ["PATH"] = f"{BUILD}:{os.environ['PATH']}"


def lacks(what):
    """Leaves the test out, except where all tools must be there."""
    if os.environ.get("SSFX_REQUIRE_TOOLS"):
        pytest.fail(f"{what} is missing")
    pytest.skip(f"{what} is missing")


def shell(command, status=0, **options):
    done = subprocess.run(
        ["bash", "-o", "pipefail", "-c", command],
        capture_output=True,
        stdin=subprocess.DEVNULL,
        **options,
    )
    done.stderr = done.stderr.decode(errors="replace")
    if missing := re.search(r"(?<= )(?!ssfx)([\w-]+): command not found", done.stderr):
        lacks(missing[1])
    assert done.returncode == status, f"{command}\n{done.stderr}"
    return done


def ssfx(words, status=0):
    return shell(f"ssfx {words}", status)


def refused(words, status, *expected):
    """One clear line, and no output."""
    message = ssfx(f"{words} -o refused.exr", status).stderr
    assert message.count("\n") == 1 and all(text in message for text in expected), message
    assert not Path("refused.exr").exists()


def info(words):
    return json.loads(ssfx(f"info {words} --json").stdout)


def parts(path):
    """For each part, its spec and its channels by name, each in its own type."""
    image = oiio.ImageInput.open(str(path))
    assert image, oiio.geterror()
    found = []
    while image.seek_subimage(len(found), 0):
        spec = oiio.ImageSpec(image.spec())
        found.append(
            (
                spec,
                {
                    name: image.read_image(len(found), 0, i, i + 1, spec.channelformat(i))[..., 0]
                    for i, name in enumerate(spec.channelnames)
                },
            )
        )
    return found


def channels(path, *names):
    found = parts(path)[0][1]
    return np.dstack([found[name] for name in names]).astype(np.float64)


def color(path, letters="RGB"):
    layer = "" if "R" in parts(path)[0][1] else "ViewLayer.Combined."
    return channels(path, *(layer + letter for letter in letters))


def result(words, letters="RGB"):
    ssfx(f"{words} --type float -o result.exr")
    return color("result.exr", letters)


def shown(words):
    ssfx(f"{words} --raw --type float --keep color -o shown.exr")
    planes = parts("shown.exr")[0][1]
    return np.dstack(
        [planes[next(name for name in planes if name[-1].upper() == letter)] for letter in "RGB"]
    )


def named(prefix, letters, values):
    return {prefix + letter: values[..., i] for i, letter in enumerate(letters)}


def write(path, *layouts):
    """Each layout is a part: (channels by name, attributes). Attributes also take origin,
    display and tiles."""
    specs = []
    for planes, attributes in layouts:
        height, width = next(iter(planes.values())).shape
        spec = oiio.ImageSpec(width, height, len(planes), "float")
        spec.channelnames = tuple(planes)
        kinds = {"float16": "half", "uint32": "uint"}
        spec.channelformats = tuple(
            oiio.TypeDesc(kinds.get(plane.dtype.name, "float")) for plane in planes.values()
        )
        for name, value in attributes.items():
            if name == "origin":
                spec.x, spec.y = value
            elif name == "display":
                spec.full_x, spec.full_y, spec.full_width, spec.full_height = value
            elif name == "tiles":
                spec.tile_width = spec.tile_height = value
            elif isinstance(value, list):
                spec.attribute(name, oiio.TypeDesc(f"string[{len(value)}]"), tuple(value))
            elif isinstance(value, np.ndarray):
                kind = "matrix" if value.size == 16 else f"float[{value.size}]"
                spec.attribute(name, oiio.TypeDesc(kind), tuple(map(float, value.flat)))
            else:
                spec.attribute(name, value)
        specs.append(spec)
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    output = oiio.ImageOutput.create(str(path))
    assert output.open(str(path), tuple(specs)), output.geterror()
    for index, (planes, _) in enumerate(layouts):
        assert index == 0 or output.open(str(path), specs[index], "AppendSubimage")
        whole = [
            plane / (2**32 - 1) if plane.dtype == np.uint32 else plane
            for plane in planes.values()
        ]
        assert output.write_image(np.ascontiguousarray(np.dstack(whole), dtype=np.float32))
    output.close()


def write_color(path, values, extra=None, **attributes):
    write(path, ({**named("", "RGBA"[: values.shape[2]], values), **(extra or {})}, attributes))


def noise(*shape, seed=0):
    return np.random.default_rng(seed).random(shape).astype(np.float32)


def close(actual, expected, tolerance=1e-4):
    np.testing.assert_allclose(
        actual, np.broadcast_to(expected, np.shape(actual)), rtol=0, atol=tolerance
    )


def sat(values):
    return np.clip(values, 0, 1)


def lerp(first, second, amount):
    return first + (np.asarray(second) - first) * np.asarray(amount)[..., None]


def srgb(linear):
    linear = sat(linear)
    return np.where(linear < 0.0031308, 12.92 * linear, 1.055 * linear ** (1 / 2.4) - 0.055)


def psnr(truth, image):
    """Both are viewed through (x / (1 + x)) ^ (1 / 2.2), less a border of 24 pixels."""
    seen = [np.maximum(values[24:-24, 24:-24], 0) for values in (truth, image)]
    first, second = [(values / (1 + values)) ** (1 / 2.2) for values in seen]
    return -10 * np.log10(np.mean((first - second) ** 2))
