"""Path-traced truth and other renderers' own files, which lie outside the project."""

import json
from pathlib import Path

import numpy as np
import pytest
from support import (
    REFERENCE,
    channels,
    close,
    color,
    info,
    needs_reference,
    parts,
    psnr,
    refused,
    result,
    srgb,
    ssfx,
)

pytestmark = needs_reference
FRAMES, PUBLIC = Path(REFERENCE or "") / "frames", Path(REFERENCE or "") / "public"
GUERILLA = (
    f"{PUBLIC}/guerilla-color.exr --pass normal={PUBLIC}/guerilla-normal.exr "
    f"--pass position={PUBLIC}/guerilla-position.exr"
)


@pytest.mark.parametrize(
    "frame, chain, truth, least",
    [
        ("courtyard", "dof --focus 6.2 --fstop 0.5", "dof-subject", 42.8),
        ("courtyard", "dof --focus 20 --fstop 0.7", "dof-far", 42.9),
        ("courtyard", "motion-blur", "motion", 41.5),
        ("workshop", "fog --density 0.15 --color 0.6,0.65,0.7", "fog", 53),
        ("workshop", "dof --focus 3.9 --fstop 0.7", "dof-subject", 41.2),
        ("workshop", "dof --focus 9 --fstop 1", "dof-far", 42.2),
        ("workshop", "motion-blur", "motion", 41),
        ("workshop", "dof --focus 3.9 --fstop 0.7 motion-blur", "dof-motion", 41.2),
        ("gallery", "reflect --reflectance 0.3 --roughness 0 --mask id=1", "reflect-sharp", 38),
        ("gallery", "reflect --reflectance 0.3 --roughness 0.3 --mask id=1", "reflect-rough", 41.5),
        ("gallery", "bounce", "bounce", 38.5),
        ("edges", "fog --density 0.08 --color 0.6,0.65,0.7", "fog", 54.4),
    ],
)
def test_beside_a_path_tracer(frame, chain, truth, least):
    score = psnr(
        color(FRAMES / f"{frame}.truth-{truth}.exr"), result(f"{FRAMES}/{frame}.exr {chain}")
    )
    print(f"{frame}, {chain}: {score:.1f} dB")
    assert score >= least


def test_camera_and_positions_from_a_blender_frame():
    truth, found = (
        json.loads((FRAMES / "courtyard.json").read_text())["camera"],
        info(f"{FRAMES}/courtyard.exr")["camera"],
    )
    close([found["fov"], *found["position"]], [truth["fov"], *truth["position"]], 0.002)
    stored = channels(
        FRAMES / "courtyard.exr",
        *(f"ViewLayer.{name}" for name in ("Position.X", "Position.Y", "Position.Z", "Depth.Z")),
    )
    error = np.linalg.norm(
        result(f"{FRAMES}/courtyard.exr show --what position --raw") - stored[..., :3], axis=2
    )
    assert (error / stored[..., 3]).max() < 0.001


def test_shadow_cascades():
    mask = result(
        f"{FRAMES}/courtyard.exr shadow --only --map {FRAMES}/courtyard.sun-near.exr --map "
        f"{FRAMES}/courtyard.sun-wide.exr"
    )
    truth = channels(FRAMES / "courtyard.truth-shadow.exr", "shadow", "scored") > 0.5
    share = ((mask[..., 0] > 0.5) == truth[..., 0])[truth[..., 1]].mean()
    print(f"shadow agrees on {100 * share:.2f}%")
    assert share >= 0.995


@pytest.mark.parametrize(
    "name",
    sorted(path.name for path in PUBLIC.glob("*.exr") if "YC" not in path.name),
)
def test_every_file_is_graded_and_keeps_the_rest(name):
    facts = info(f"{PUBLIC}/{name}")
    if "color" not in facts["passes"]:
        return refused(f"{PUBLIC}/{name} grade", 1, "has no color pass")
    ssfx(f"{PUBLIC}/{name} grade --exposure 1 -o out.exr")
    graded = facts["passes"]["color"]
    pairs = [] if "deep" in name else zip(parts(PUBLIC / name), parts("out.exr"), strict=True)
    for (spec, old), (new_spec, new) in pairs:  # A deep file is written flat.
        assert (spec.roi, spec.roi_full, list(old)) == (new_spec.roi, new_spec.roi_full, list(new))
        for channel, values in old.items():
            if channel in graded["channels"][:3] and graded.get("part") == spec.getattribute(
                "name"
            ):
                finite = np.isfinite(values)
                np.testing.assert_allclose(
                    new[channel][finite],
                    np.clip(2.0 * values[finite].astype(float), -65504, 65504),
                    1e-3,
                )
            else:
                assert values.tobytes() == new[channel].tobytes(), channel
    ssfx(f"{PUBLIC}/{name} blur {'fog dof' if 'depth' in facts['passes'] else ''} -o out.exr")
    assert info("out.exr")["non_finite"] == 0


def test_luminance_chroma_and_xyz_show_the_same_flower():
    ssfx(f"{PUBLIC}/ilm-XYZ.exr -o xyz.png")
    assert (
        np.abs(color("xyz.png") - 255 * srgb(result(f"{PUBLIC}/ilm-Rec709_YC.exr grade"))).mean()
        < 3
    )


def test_radial_depth_becomes_flat_walls():
    depth = result(f"{PUBLIC}/vray-color.exr --pass depth={PUBLIC}/vray-depth.exr show --raw")[
        ..., 0
    ]
    depth = depth[depth < 1e9]
    assert (np.abs(depth - np.round(depth, -1)) < 0.3).mean() > 0.97


@pytest.mark.parametrize(
    "words, up",
    [(GUERILLA, 1), (f"{PUBLIC}/arnold-tiled.exr", 1), (f"{PUBLIC}/pbrt-gbuffer.exr", 2)],
)
def test_floors_face_up(words, up):
    normals = result(f"{words} show --what normal --raw")
    assert np.median(normals[normals.any(2)][:, up]) > 0.99
