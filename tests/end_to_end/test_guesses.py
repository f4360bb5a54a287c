"""Passes are believed for what they hold, one camera serves all effects, and guesses are noted."""

import numpy as np
import pytest
from scene import Scene, interior
from support import close, info, named, noise, result, shown, ssfx, write, write_color

S = Scene()
RGB = named("", "RGB", S.color)
Z = np.where(S.hit, S.z, 0)
BLENDER = {"BlenderMultiChannel": "Blender V2.55.1 and newer"}
MITSUBA = {"generatedBy": "Mitsuba version 3.5"}


def assert_depth(words, tolerance=2e-4):
    close(shown(f"{words} show --what depth")[..., 0] / np.minimum(S.z, 1e10), 1, tolerance)


def said(words):
    return ssfx(f"{words} -o out.exr").stderr


@pytest.mark.parametrize(
    "name", ["Z-depth.Y", "CGeometry_ZDepth.R", "rsZDepth.R", "depth_extra.Z", "Linear Depth.V"]
)
def test_spellings_of_depth(name):
    write("in.exr", ({**RGB, name: Z, "RayDepth.Y": Z * 0 + 3}, {}))
    assert_depth("in.exr")


def test_numbered_renderman_channels():
    planes = {f"Ci.00{i}.{letter}": S.color[..., i] for i, letter in enumerate("rgb")}
    write("in.exr", ({**planes, "a.003": S.hit * 1.0, "z.004": Z}, {}))
    assert info("in.exr")["passes"]["color"]["channels"] == [*planes, "a.003"]
    assert_depth("in.exr")


@pytest.mark.parametrize("name", ["dd.y", "dd.y.T"])
def test_mitsuba_opens_with_no_flags_by_its_normals(name):
    radial = np.where(S.hit, S.distance, 0)
    write("in.exr", ({**RGB, name: radial, **named("nn.", "XYZ", S.normal)}, MITSUBA))
    assert "field of view of 50" in said("in.exr fog")
    assert_depth("in.exr", 0.005)


@pytest.mark.parametrize("attributes", [MITSUBA, {}])
def test_positions_called_normals_are_not_believed(attributes):
    stored = np.where(S.hit, S.distance, 0) if attributes else Z
    write("in.exr", ({**RGB, "Z": stored, **named("nn.", "XYZ", S.position)}, attributes))
    S.save_camera("camera.json")
    normals = shown("in.exr --camera camera.json show --what normal")
    close(normals[interior(S.floor)], (0, 0, 1), 0.02)


@pytest.mark.parametrize("words", ["", "--pass depth=A", "--pass depth=A grade | ssfx -"])
def test_depth_in_alpha_is_no_coverage(words):
    write("in.exr", ({**RGB, "A": Z}, {}))
    write("plain.exr", ({**RGB, "Z": Z}, {}))
    fogged = result(f"in.exr {words} fog tonemap", "RGBA")
    close(fogged, np.dstack([result("plain.exr fog tonemap"), Z]))


def blender_layer(**passes):
    planes = named("ViewLayer.Combined.", "RGB", S.color)
    for name, values in passes.items():
        layer = f"ViewLayer.{name.replace('_', ' ')}."
        planes.update(named(layer, "XYZ", values) if values.ndim == 3 else {layer + "Z": values})
    return planes, BLENDER


def test_denoising_data_is_radial_in_camera_space_and_yields_to_exact_passes():
    data = {
        "Denoising_Depth": np.where(S.hit, S.distance, 0),
        "Denoising_Normal": S.normal @ S.axes.T,
    }
    write("in.exr", blender_layer(**data))
    S.save_camera("camera.json")
    assert_depth("in.exr --camera camera.json")
    close(shown("in.exr --camera camera.json show --what normal"), S.normal)
    write("both.exr", blender_layer(Denoising_Depth=Z * 0 + 1, Position=S.position))
    assert_depth("both.exr")


def test_mist():
    write("in.exr", blender_layer(Mist=np.clip((S.distance - 2) / 50, 0, 1) ** 2))
    assert "--depth-kind mist" in ssfx("in.exr fog -o out.exr", 1).stderr
    assert "mist pass" in said("in.exr --pass depth=Mist fog")
    assert_depth("in.exr --depth-kind mist --clip 2,52 --fov 50")
    write("linear.exr", ({**RGB, "Z": np.clip(S.z / 50, 0, 1)}, {}))
    assert_depth("linear.exr --depth-kind mist --clip 0,50")


def test_depth_at_the_far_clip_is_the_background():
    write("in.exr", ({**RGB, "Z": np.where(S.hit, S.z, 1000)}, {}))
    assert_depth("in.exr --clip 0.1,1000")


def pixel_filtered(fine, width):
    """From four samples a pixel and axis, under a Gaussian that reaches `width` pixels."""
    offsets = np.arange(-4 * width, 4 * width + 1)
    weights = np.exp(-0.5 * (offsets / width) ** 2)
    for axis in (0, 1):
        fine = sum(np.roll(fine, k, axis) * w for k, w in zip(offsets, weights)) / weights.sum()
    return fine.reshape(64, 4, 96, 4).mean((1, 3))


@pytest.mark.parametrize("width", [1, 2, 3])
@pytest.mark.parametrize("with_alpha", [False, True])
def test_filtered_depth_does_not_float_before_the_scene(width, with_alpha):
    fine = Scene(size=(384, 256), floor=False)
    cover = pixel_filtered(fine.hit * 1.0, width)
    planes = {**RGB, "Z": pixel_filtered(np.where(fine.hit, fine.z, 0), width)}
    write("in.exr", ({**planes, **({"A": cover} if with_alpha else {})}, {}))
    depth = shown("in.exr show --what depth")[..., 0]
    assert depth.min() > 0.99 * fine.z.min() and depth[cover > 0.6].max() < 7


MOVE = np.ones((64, 96, 1)) * (6, 4)  # Pixels to the next frame, y up.


@pytest.mark.parametrize(
    "file, values, attributes, words",
    [
        ("Vector0003.exr", -MOVE[..., [0, 1, 0]], {}, ""),
        ("m.exr", -MOVE[..., [0, 1, 0]], {"xDensity": 72.0}, ""),
        ("Vector0003.exr", np.dstack([-MOVE[..., [0, 1, 0]], Z * 0 + 1]), {}, ""),
        ("m.exr", 0.5 + MOVE / 16, {"rs/version": "3.5"}, ""),
        ("m.exr", 0.5 + MOVE / 64, {"rs/version": "3.5"}, "--motion-scale 4"),
        ("m.exr", MOVE / (96, 64), {}, "--motion-kind signed-screen"),
    ],
)
def test_the_zero_sign_and_scale_of_motion(file, values, attributes, words):
    write_color("in.exr", S.color)
    write_color(file, values, **attributes)
    close(shown(f"in.exr --pass motion={file} {words} show --what motion")[..., :2], (6, -4), 1e-3)


def disc_radius(path, words=""):
    row = result(f"{path} {words} dof --focus 6 --fstop 0.1 --keep color").max(2)[8]
    return row.sum() / row.max() / 2


def with_a_star(scene):
    scene.color = scene.color * 0
    scene.color[8, scene.size[0] // 2] = 1000
    assert not scene.hit[:14].any()
    return scene


@pytest.mark.parametrize("size, fov", [((120, 160), 30), ((160, 120), 74)])
@pytest.mark.parametrize("passes", ["Position", "Normal"])
def test_dof_has_blenders_lens_in_portrait_and_without_positions(size, fov, passes):
    scene = with_a_star(Scene(size=size, fov=fov, target=(0, 0, 2.2)))
    planes = {
        **named("ViewLayer.Combined.", "RGB", scene.color),
        "ViewLayer.Depth.Z": np.minimum(scene.z, 1e10),
    }
    planes.update(named(f"ViewLayer.{passes}.", "XYZ", getattr(scene, passes.lower())))
    write("in.exr", (planes, BLENDER))
    in_pixels = size[0] / 2 / np.tan(np.radians(fov / 2))
    focal = 0.036 * in_pixels / max(size)
    assert disc_radius("in.exr") == pytest.approx(0.5 * focal / 0.1 * in_pixels / 6, abs=0.45)


def test_half_a_camera_is_used_for_what_it_gives():
    radial = np.where(S.hit, S.distance, 0)
    write("vray.exr", ({**RGB, "Z": radial}, {"vrayInfo/core": "6", "cameraFov": 50.0}))
    assert_depth("vray.exr")
    view = np.eye(4)
    view[:3, :3], view[3, :3] = S.axes.T, -S.axes @ S.eye
    write("karma.exr", ({**RGB, "Z": Z}, {"worldtocamera": view, "worldtoNDC": view}))
    assert "50 mm is assumed" in said("karma.exr flood")
    close(shown("karma.exr --fov 50 show --what position"), S.position, 0.01)


def test_left_handed_normals_give_the_same_occlusion():
    for name, flip in (("right", (1, 1, 1)), ("left", (1, -1, 1))):
        write(f"{name}.exr", ({**RGB, "Z": Z, **named("N.", "XYZ", S.normal * flip)}, {}))
    close(result("left.exr ao"), result("right.exr --fov 50 ao"), 0.02)


def test_pixels_that_are_not_square_are_found():
    wide = Scene(size=(192, 64 * 3))
    narrow = {"Z": np.minimum(wide.z, 1e10), **named("P.", "XYZ", wide.position)}
    narrow = {name: plane[:, 1::3] for name, plane in narrow.items()}
    star = np.zeros((192, 64, 3))
    star[96, 32] = 1
    write_color("in.exr", star, narrow)
    write_color("told.exr", star)
    facts = info("in.exr")
    close([facts["pixel_aspect"], facts["camera"]["fov"]], [3, 50], 0.01)
    close(result("in.exr blur"), result("told.exr --pixel-aspect 3 blur"))


@pytest.mark.parametrize("sky", [1e10, 1000])
def test_size_with_the_focus_on_the_background(sky):
    square = np.zeros((60, 80))
    square[20:40, 5:25] = 1
    write_color("in.exr", np.dstack([square] * 3), {"Z": np.where(square > 0, 5, sky)})
    row = result("in.exr dof --size 4")[30, :, 0]
    assert row[15] > 0.99 and row[27] > 0.05 and row[30] < 1e-3


@pytest.mark.parametrize(
    "chain",
    ["fog", "fog --mode ground", "scan", "flood", "smoke", "force-field", "rim --mode depth"],
)
def test_defaults_follow_the_unit(chain):
    Scene().save()
    metres = result(f"scene.exr {chain}")
    large = Scene()
    large.z, large.position = large.z * 100, large.position * 100
    large.save()
    assert np.abs(result(f"scene.exr --unit cm {chain}") - metres).mean() < 1e-4


@pytest.mark.parametrize("chain", ["toon", "relight --replace"])
def test_caught_shadows_stay_shadows(chain):
    scene = Scene()
    scene.color = scene.color * scene.ball[..., None]
    scene.save(A=np.where(scene.floor, 0.6 * (noise(64, 96) > 0.5), scene.ball))
    lit = result(f"scene.exr {chain}")
    assert not lit[interior(scene.floor)].any() and lit[interior(scene.ball)].mean() > 0.05
    scene.color = scene.color * 0
    scene.save(clear=True)
    assert result(f"scene.exr {chain}")[interior(scene.floor)].mean() > 0.05
