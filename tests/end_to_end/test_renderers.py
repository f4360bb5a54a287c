"""One scene, stored as each renderer would store it, reads back as that scene."""

import numpy as np
import pytest
from scene import Scene, interior
from support import close, info, named, noise, refused, result, shown, ssfx, write, write_color

S = Scene()
RGBA = {**named("", "RGB", S.color), "A": np.ones(S.z.shape)}
INSIDE = interior(S.ball) | interior(S.floor)
LOCAL_NORMAL = S.normal @ S.axes.T * (1, 1, -1)
TO_CAMERA = np.eye(4)
TO_CAMERA[:3, :3], TO_CAMERA[3, :3] = S.axes.T, -S.axes @ S.eye
TO_WORLD = np.linalg.inv(TO_CAMERA @ np.diag([1, 1, -1, 1]))
FOCAL = 1 / np.tan(np.radians(25))
MOTION = np.ones(S.z.shape + (1,)) * (6, 4)  # Pixels to the next frame, y up.


def projection(scale_x, scale_y, center):
    return TO_CAMERA @ np.array(
        [[scale_x, 0, 0, 0], [0, scale_y, 0, 0], [center, center, 1, 1], [0, 0, -0.1, 0]]
    )


def depth(background, values=S.z):
    return np.where(S.hit, values, background)


SCREEN = projection(FOCAL, FOCAL * 1.5, 0)
BLENDER = {
    "Combined": named("", "RGBA", np.dstack(list(RGBA.values()))),
    "Depth": {"Z": depth(1e10)},
    "Normal": named("", "XYZ", S.normal),
    "Position": named("", "XYZ", S.position),
    "Vector": named("", "XYZW", np.dstack([-MOTION, -MOTION])),
}
BLENDER_PARTS = [
    (
        {f"ViewLayer.{name}.{key}": plane for key, plane in planes.items()},
        {"name": f"ViewLayer.{name}"},
    )
    for name, planes in BLENDER.items()
]
WRITERS = {
    "blender": [
        (
            {name: plane for planes, _ in BLENDER_PARTS for name, plane in planes.items()},
            {"BlenderMultiChannel": "Blender V2.55.1 and newer"},
        )
    ],
    "blender 5": BLENDER_PARTS,
    "unknown": [
        (
            {**RGBA, "Z": depth(np.inf)},
            {"worldtocamera": TO_CAMERA, "worldtoNDC": projection(FOCAL / 2, -FOCAL * 0.75, 0.5)},
        )
    ],
    "arnold": [
        (
            {
                **RGBA,
                **named("N.", "XYZ", S.normal),
                **named("P.", "XYZ", S.position),
                **named("motionvector.", "RG", MOTION),
            },
            {"arnold/version": "7", "worldtocamera": TO_CAMERA, "worldtoscreen": SCREEN},
        )
    ],
    "vray": [
        (
            {**RGBA, "Z": depth(0, S.distance), **named("normals.", "XYZ", LOCAL_NORMAL)},
            {"vrayInfo/vrayversion": "6", "cameraTransform": TO_WORLD, "cameraFov": 50.0},
        )
    ],
    "karma": [
        (
            RGBA,
            {"name": "C", "Software": "Karma", "worldtocamera": TO_CAMERA, "worldtoNDC": SCREEN},
        ),
        ({"depth.z": depth(0)}, {"name": "depth"}),
    ],
    "pbrt": [
        (
            {
                **RGBA,
                **named("P.", "XYZ", S.where_hit((S.position - S.eye) @ S.axes.T)),
                **named("N.", "XYZ", S.normal @ S.axes.T),
            },
            {
                "renderTimeSeconds": 1.0,
                "worldtocamera": TO_CAMERA.T,
                "worldtoNDC": projection(FOCAL * 0.75, FOCAL * 0.75, 0.5).T,
            },
        )
    ],
    "nuke": [
        ({**RGBA, "depth.Z": depth(0), **named("forward.", "uv", MOTION)}, {"nuke/version": "15"})
    ],
    "mitsuba": [
        (
            {
                **RGBA,
                "dd.T": depth(0, S.distance),
                **named("nn.", "XYZ", S.normal),
                **named("pp.", "XYZ", S.position),
            },
            {"generatedBy": "Mitsuba version 3.5"},
        )
    ],
    "unreal": [
        (
            {
                **RGBA,
                "FinalImageMovieRenderQueue_WorldDepth.R": depth(1e10),
                **named("FinalImageMovieRenderQueue_MotionVectors.", "RG", 0.5 + MOTION / S.size),
            },
            {"unreal/build": "5.3"},
        )
    ],
    "unity": [
        (RGBA, {"name": "rgba"}),
        ({"R": depth(0, (1 / S.z - 1 / 1000) / (1 / 0.3 - 1 / 1000))}, {"name": "Depth"}),
        (named("", "RGB", S.normal), {"name": "Normal"}),
        (named("", "RG", MOTION / S.size), {"name": "MotionVectors"}),
    ],
    "renderman": [
        (
            {
                **named("Ci.", "rgb", S.color),
                "a": RGBA["A"],
                "z": depth(1e30),
                **named("__Nworld.", "rgb", S.normal),
                **named("__Pworld.", "rgb", S.position),
                **named("motionFore.", "rg", MOTION),
            },
            {},
        )
    ],
    "redshift": [
        (
            {**RGBA, "Z": depth(0), **named("N.", "XYZ", S.normal)},
            {"rs/camera/transform": np.linalg.inv(TO_CAMERA), "rs/camera/fov": 50.0},
        )
    ],
}
WITHOUT_CAMERA = ("nuke", "unreal", "unity")


def assert_depth(words):
    close(shown(f"{words} show --what depth")[..., 0] / depth(1e10), 1, 2e-4)


@pytest.mark.parametrize("writer", WRITERS)
def test_opens_with_no_flags(writer):
    write("in.exr", *WRITERS[writer])
    facts = info("in.exr")
    assert facts["writer"] == writer.split()[0]
    assert_depth("in.exr")
    if "motion" in facts["passes"]:
        close(shown("in.exr show --what motion")[..., :2], (6, -4), 1e-3)
    if writer in WITHOUT_CAMERA:
        assert facts["camera"] is None and "--camera" in facts["cannot_run"]["flood"]
        return
    close([facts["camera"]["fov"], *facts["camera"]["position"]], [50, *S.eye], 0.005)
    close(shown("in.exr show --what position"), S.position, 0.02)
    close(shown("in.exr show --what normal")[INSIDE], S.normal[INSIDE], 0.05)


def test_unreal_camera_is_left_handed_and_in_centimetres():
    pose = {
        "curPos/x": "100",
        "curPos/y": "20",
        "curPos/z": "150",
        "curRot/pitch": "0",
        "curRot/yaw": "90",
        "curRot/roll": "0",
        "FinalImage/fov": "90",
    }
    write(
        "in.exr",
        (
            {
                **named("", "RGB", np.ones((1, 2, 3))),
                "FinalImageWorldDepth.R": np.full((1, 2), 200.0),
            },
            {f"unreal/camera/{name}": value for name, value in pose.items()},
        ),
    )
    close(result("in.exr show --what position --raw")[0], [(200, 220, 150), (0, 220, 150)], 1e-3)
    assert info("in.exr")["unit"] == "cm"


@pytest.mark.parametrize(
    "options, stored",
    [
        ("--depth-kind radial --fov 50", depth(0, S.distance)),
        ("--depth-kind inverse", 1 / S.z),
        ("--depth-kind zbuffer --clip 1,100", depth(1, (1 - 1 / S.z) / 0.99)),
        ("--depth-kind reversed-zbuffer --clip 1,100", depth(0, (1 / S.z - 0.01) / 0.99)),
        ("", depth(65504)),
        ("", depth(np.nan)),
        ("", depth(-1e10, -S.z)),
    ],
)
def test_depth_kinds(options, stored):
    write("in.exr", ({**RGBA, "Z": stored}, {}))
    assert_depth(f"in.exr {options}")


def test_radial_depth_without_a_camera_says_what_to_supply():
    write("in.exr", ({**RGBA, "Z": depth(0, S.distance)}, {"vrayInfo/vrayversion": "6"}))
    assert "--fov" in ssfx("in.exr fog -o out.exr").stderr
    assert info("in.exr")["passes"]["depth"]["kind"] == "radial"


def test_camera_space_normals_are_told_by_the_slope_of_depth():
    S.save_camera("camera.json")
    write("in.exr", ({**RGBA, "Z": depth(0), **named("N.", "XYZ", LOCAL_NORMAL)}, {}))
    close(shown("in.exr --camera camera.json show --what normal"), S.normal)
    close(
        shown("in.exr --camera camera.json --normal-space world show --what normal"), LOCAL_NORMAL
    )


def test_orthographic_camera_is_fitted():
    scene = Scene(ortho=7).save()
    close(info("scene.exr")["camera"]["ortho_width"], 7, 1e-3)
    close(shown("scene.exr show --what position"), scene.position, 0.01)


def test_pass_in_a_file_with_another_window():
    write("color.exr", (RGBA, {}))
    write(
        "depth.exr",
        (
            named("", "RGB", np.dstack([depth(0)[5:]] * 3)),
            {"origin": (0, 5), "display": (0, 0, 96, 64)},
        ),
    )
    assert not S.hit[:5].any()
    assert_depth("color.exr --pass depth=depth.exr")
    write_color("small.exr", noise(8, 8, 3))
    refused("color.exr --pass depth=small.exr fog", 1, "8x8", "96x64")


def test_coverage_weighted_depth_is_undone():
    alpha = np.clip(np.arange(40)[None] - 10 - np.arange(40)[:, None] / 3, 0, 1)
    write(
        "in.exr",
        (
            {**named("", "RGBA", np.dstack([alpha] * 4)), "depth.z": 7 * alpha},
            {"Software": "Karma"},
        ),
    )
    close(shown("in.exr show")[..., 0][alpha > 0.01], 7, 1e-3)


def test_ambiguity_names_the_flag():
    layers = {
        f"{layer}.{name}.{key}": plane * (1 + index)
        for index, layer in enumerate(("Front", "Back"))
        for name in ("Combined", "Depth")
        for key, plane in BLENDER[name].items()
    }
    write("two.exr", (layers, {}))
    refused("two.exr fog", 1, "Front", "Back", "--pass color=")
    assert info("two.exr --pass color=Back")["passes"]["depth"]["channels"] == ["Back.Depth.Z"]
    write("depths.exr", ({**RGBA, "Z": depth(0), "depth.Z": depth(0, 2 * S.z)}, {}))
    refused("depths.exr fog", 1, "--pass depth=")
    assert_depth("depths.exr --pass depth=Z")


def test_each_eye_has_its_own_depth():
    write(
        "in.exr",
        (RGBA, {"name": "rgba_right", "view": "right"}),
        ({"Z": depth(0)}, {"name": "depth_left", "view": "left"}),
        (RGBA, {"name": "rgba_left", "view": "left"}),
        ({"Z": depth(0, 2 * S.z)}, {"name": "depth_right", "view": "right"}),
    )
    for eye, scale in (("left", 1), ("right", 2)):
        close(info(f"in.exr --eye {eye}")["passes"]["depth"]["min"], scale * S.z.min(), 1e-3)
    assert "--eye" in ssfx("in.exr fog -o out.exr").stderr
