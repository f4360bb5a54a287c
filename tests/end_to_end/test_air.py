"""Effects that know where a pixel is, against closed forms and fine integrals."""

import numpy as np
import pytest
from scene import Scene, dot, interior, sphere_span, unit
from support import (
    channels,
    close,
    color,
    lerp,
    named,
    noise,
    parts,
    refused,
    result,
    sat,
    ssfx,
    write,
    write_color,
)

S = Scene()
TINT = (0.9, 0.5, 0.1)
FAR = np.minimum(S.distance, 1e9)
HEIGHT = S.eye[2] + S.ray[..., 2] * FAR
SHELL = (np.array([0.8, 0.5, 0.5]), 1.7)


def applied(chain, letters="RGB", clear=False):
    S.save(clear=clear)
    return result(f"scene.exr --raw-edges --up z {chain} --color 0.9,0.5,0.1", letters)


def along_rays(density, end, steps=4000):
    """The integral of density(point, distance) along each view ray."""
    total = 0
    for share in (np.arange(steps) + 0.5) / steps:
        total = total + density(S.eye + S.ray * (end * share)[..., None], end * share) * end / steps
    return total


@pytest.mark.parametrize(
    "chain, amount",
    [
        (
            "fog --density 0.1 --start 5 --sky 0.5",
            (1 - np.exp(-0.1 * np.maximum(S.z - 5, 0))) * np.where(S.hit, 1, 0.5),
        ),
        ("fog --mode exp2", 1 - np.exp(-((0.05 * S.z) ** 2))),
        ("fog --density 0", 0 * FAR),
        ("fog --mode linear --start 5 --end 12", sat((S.z - 5) / 7)),
        ("fog --mode height --bottom -1 --top 2", sat((2 - HEIGHT) / 3)),
        ("scan --depth 6 --width 2", 1 - sat(abs(S.z - 6))),
        ("flood --level 0.8 --opacity 0.7", 0.7 * (HEIGHT < 0.8)),
        (
            "flood --level 0.8 --opacity 0.3 --absorption 0.5",
            (HEIGHT < 0.8) * (1 - 0.7 * np.exp(-0.5 * np.abs((0.8 - HEIGHT) / S.ray[..., 2]))),
        ),
        (
            "smoke --sphere 0.8,0.5,0.5,1.7 --noise 0 --density 0.7",
            1
            - np.exp(
                -0.7
                * np.nan_to_num(
                    np.diff(np.minimum(sphere_span(S.eye, S.ray, *SHELL), FAR), axis=0)[0]
                )
            ),
        ),
    ],
)
def test_veils_cover_only_what_alpha_covers(chain, amount):
    close(applied(chain), lerp(S.color, TINT, amount), 2e-3)
    close(applied(chain, "RGBA", clear=True)[~S.hit], 0)


def test_ground_fog_is_the_integral_of_its_density():
    thickness = along_rays(
        lambda point, _: 0.3 * np.exp(-1.5 * (point[..., 2] - 0.2)), np.minimum(FAR, 400), 2000
    )
    known = S.hit | (S.ray[..., 2] > 0.03)
    close(
        applied("fog --mode ground --density 0.3 --falloff 1.5 --bottom 0.2")[known],
        lerp(S.color, TINT, 1 - np.exp(-thickness))[known],
        2e-3,
    )


@pytest.mark.parametrize("lens", [{}, {"ortho": 4}])
@pytest.mark.parametrize("falloff, start", [(0, 0), (1.5, 4), (11, 0), (13, 0), (60, 0)])
def test_ground_fog_from_any_start_and_however_steep(lens, falloff, start):
    scene = Scene(**lens).save()
    scene.save_camera("c.json")
    ray, end = scene.ray[scene.hit], scene.distance[scene.hit]
    along = np.linspace(start / dot(ray, scene.forward), end, 2001)
    heights = scene.origin[scene.hit][:, 2] + ray[:, 2] * (along[1:] + along[:-1]) / 2
    thickness = (0.3 * np.exp(-falloff * heights) * np.diff(along, axis=0).clip(0)).sum(0)
    fog = f"fog --mode ground --density 0.3 --falloff {falloff} --start {start}"
    close(
        result(f"scene.exr --raw-edges --camera c.json {fog} --color 0.9,0.5,0.1")[scene.hit],
        lerp(scene.color[scene.hit], TINT, 1 - np.exp(-thickness)),
        3e-4,
    )


@pytest.mark.parametrize("noise_amount", [0, 1e-5])
def test_smoke_in_a_box_is_the_integral_of_its_density(noise_amount):
    inside = along_rays(
        lambda point, _: (abs(point - (0, 0, 1)) < (2, 1.5, 0.7)).all(-1), np.minimum(FAR, 10), 1000
    )
    close(
        applied(f"smoke --box -2,-1.5,0.3,2,1.5,1.7 --density 0.5 --noise {noise_amount}"),
        lerp(S.color, TINT, 1 - np.exp(-0.5 * inside)),
        0.006,
    )


def test_billows_are_fixed_in_the_world_and_drift_with_the_wind():
    def seen(shift, wind):
        Scene(
            eye=(shift, -6, 2.5), target=(shift, 0, 1.4), center=np.array([0, 0, -99]), floor=False
        ).save_camera("c.json")
        write_color("s.24.exr", np.zeros((64, 96, 3)), {"Z": np.full((64, 96), 50.0)})
        return result(f"s.24.exr --camera c.json smoke --sphere {shift},0,1.4,2 --wind {wind},0,0")

    still = seen(0, 0)
    close(seen(3, 3), still, 2e-3)
    assert np.abs(seen(3, 0) - still).max() > 0.1


def test_any_axis_may_be_up():
    expected = applied("fog --mode ground flood")
    for axis, order in (("y", [1, 2, 0]), ("x", [2, 0, 1])):
        write_color("turned.exr", S.color, named("P.", "XYZ", S.position[..., order]))
        told = "" if axis == "y" else "--up x"
        close(
            result(f"turned.exr --raw-edges {told} fog --mode ground flood --color 0.9,0.5,0.1"),
            expected,
            2e-3,
        )


def test_a_cropped_frame_gives_the_same_pixels():
    S.save()
    write(
        "crop.exr",
        (
            {name: plane[20:60, 30:90] for name, plane in parts("scene.exr")[0][1].items()},
            {"origin": (30, 20), "display": (0, 0, 96, 64)},
        ),
    )
    chain = "--raw-edges fog --mode ground smoke force-field relight --point 1,-2,3 vignette grain"
    close(result(f"crop.exr {chain}"), result(f"scene.exr {chain}")[20:60, 30:90], 2e-3)


def test_shafts_through_a_map_are_the_integral_of_lit_air():
    toward = unit((0.5, 0.3, 0.8))
    Scene(eye=20 * toward, target=(0, 0, 0), ortho=12, size=(256, 256)).save("sun.exr")
    lit = along_rays(
        lambda point, distance: 0.1
        * np.exp(-0.1 * distance)
        * ~(sphere_span(point, toward)[0] > 0),
        np.minimum(FAR, 40),
        800,
    )
    added = (applied("shafts --map sun.exr --density 0.1 --intensity 1") - S.color)[..., 0] / TINT[
        0
    ]
    assert (
        np.abs(added - lit)[S.hit].mean() < 0.003 < (1 - np.exp(-0.1 * FAR) - lit)[S.floor].mean()
    )


def test_shafts_on_the_screen_leave_a_shadow_behind_an_occluder():
    y, x = np.mgrid[:101, :101]
    write_color(
        "in.exr",
        np.zeros((101, 101, 3)),
        {"Z": np.where((abs(y - 50) < 8) & (abs(x - 65) < 10), 5, 1e10)},
    )
    rays = result("in.exr shafts --at 0.5,0.5")[..., 0]
    assert rays[50, 85] < 0.7 * rays[50, 15]
    close(rays[:, :45], rays[::-1, :45])
    assert np.abs(np.diff(rays[50, :40], 2)).max() < 1e-3
    close(result("in.exr --fov 40 shafts --light 0,0,-1")[..., 0], rays)


@pytest.mark.parametrize("lens", [{}, {"fov": 120}, {"ortho": 9}])
@pytest.mark.parametrize(
    "center, radius",
    [SHELL, ((-2, -1, 0.2), 0.7), ((2.5, -3, 0.1), 0.9), ((0, -5, 1), 3), ((30, 0, 0), 1)],
)
def test_intersect_and_force_field_on_a_sphere(lens, center, radius):
    scene = Scene(**lens).save()
    scene.save_camera("c.json")
    faces = np.array(sphere_span(scene.origin, scene.ray, np.array(center), radius))
    gaps = abs(faces * dot(scene.ray, scene.forward) - scene.z)
    meeting = np.nan_to_num((1 - sat(gaps / 0.4)) * (faces > 0)).max(0)
    in_front = ((faces > 0) & (faces < scene.distance)).any(0)
    rim = np.nan_to_num((1 - (faces[1] - faces[0]) / (2 * radius)) ** 3) * in_front
    away = interior(np.isnan(faces[0]), 1) | interior(~np.isnan(faces[0]), 1)
    call = "scene.exr --raw-edges --camera c.json"
    sphere = f"--sphere {','.join(map(str, [*center, radius]))} --width 0.8 --color 0.9,0.5,0.1"
    close(result(f"{call} intersect {sphere}")[away], lerp(scene.color, TINT, meeting)[away], 2e-3)
    close(
        result(f"{call} force-field {sphere} --rim-power 3")[away],
        (scene.color + np.maximum(rim, meeting)[..., None] * TINT)[away],
        2e-3,
    )


def test_heights_under_an_orthographic_camera():
    scene = Scene(ortho=9).save()
    scene.save_camera("c.json")
    call = "scene.exr --raw-edges --camera c.json fog --mode height --top 2 --color 0.9,0.5,0.1"
    expected = lerp(scene.color, TINT, sat(1 - scene.position[..., 2] / 2))
    close(result(call)[scene.hit], expected[scene.hit])


def test_a_second_render_is_merged_and_intersected_by_depth():
    other = Scene(center=np.array([-0.6, -0.3, 0.4]), floor=False)
    other.color = other.color[..., ::-1]
    other.save("other.exr", clear=True)
    gap = np.where(other.hit, S.z - np.minimum(other.z, 1e9), -9)
    meeting = (1 - sat(abs(gap) / 0.4)) * other.hit
    close(applied("intersect --with other.exr --width 0.8"), lerp(S.color, TINT, meeting))
    rim = (1 - abs(dot(other.normal, S.ray))) ** 2 * (gap > 0)
    close(
        applied("force-field --with other.exr --width 0.8"),
        S.color + np.maximum(rim, meeting)[..., None] * TINT,
        1e-3,
    )
    for soft, amount in ((0, gap > 0), (0.5, sat(gap / 0.5))):
        close(
            result(f"scene.exr --raw-edges merge --with other.exr --soft {soft}"),
            lerp(S.color, other.color, amount),
        )
    close(channels("result.exr", "Z")[..., 0] / np.minimum(np.minimum(S.z, other.z), 1e10), 1)
    close(
        channels("result.exr", "N.X", "N.Y", "N.Z"),
        np.where((gap > 0)[..., None], other.normal, S.normal),
    )
    Scene(size=(48, 32)).save("small.exr")
    refused("scene.exr merge --with small.exr", 1, "48x32", "96x64")


@pytest.mark.parametrize("effect", ["merge --soft 0.3", "intersect", "force-field"])
def test_a_small_element_gives_the_same_pixels_as_one_that_reaches_the_corners(effect):
    S.save()
    other = Scene(center=np.array([1, 0.2, 0.9]), floor=False).save("small.exr", clear=True)
    specks = np.zeros((64, 96), bool)
    specks[0, 0] = specks[-1, -1] = True
    other.save("wide.exr", clear=True, Z=np.where(specks, 900, np.minimum(other.z, 1e10)))
    small = result(f"scene.exr {effect} --with small.exr")
    assert np.abs(small - S.color).max() > 0.1
    close(small[~specks], result(f"scene.exr {effect} --with wide.exr")[~specks], 1e-6)


def test_a_still_element_follows_each_frame_and_a_sequence_is_read_anew():
    for number, left in ((1, 0), (2, 0), (3, 5), (4, 0)):
        layout = {"origin": (left, 0), "display": (0, 0, 40, 8)}
        write_color(f"a.{number}.exr", np.ones((8, 30, 4)), {"Z": np.full((8, 30), 5.0)}, **layout)
        element = np.dstack([noise(8, 12, 3, seed=number), np.ones((8, 12))])
        layout["origin"] = (10, 0)
        write_color(f"b.{number}.exr", element, {"Z": np.full((8, 12), 2.0)}, **layout)
    ssfx("a.#.exr --raw-edges merge --with b.1.exr -o still.#.exr")
    ssfx("a.#.exr --raw-edges merge --with b.#.exr -o moving.#.exr")
    for number, left in ((1, 10), (2, 10), (3, 5), (4, 10)):
        close(color(f"still.{number}.exr")[:, left:][:, :12], color("b.1.exr"))
        close(color(f"moving.{number}.exr")[:, left:][:, :12], color(f"b.{number}.exr"))


def test_a_card_without_normals_faces_each_frames_camera():
    """The card is fixed to the camera, at the depth 3 + x / 2. The camera moves, then zooms."""
    across = (np.arange(96) + 0.5) / 48 - 1
    lean = np.tan(np.radians(25)) / 2
    write_color("card.exr", np.ones((64, 96, 4)), {"Z": np.tile(3 / (1 - lean * across), (64, 1))})
    scenes = [Scene(), Scene(eye=(5, -4, 4)), Scene(eye=(5, -4, 4), fov=35), Scene()]
    for number, scene in enumerate(scenes):
        scene.save(f"a.{number}.exr")
    call = "a.#.exr --raw-edges --type float"
    ssfx(f"{call} merge --with card.exr -o merged.#.exr")
    ssfx(f"{call} force-field --with card.exr --width 0.01 --color 1,1,1 -o field.#.exr")
    for number, scene in enumerate(scenes):
        normal = unit(lean / np.tan(np.radians(scene.fov / 2)) * scene.right - scene.forward)
        seen = scene.z > 4
        assert seen.mean() > 0.9
        close(channels(f"merged.{number}.exr", "N.X", "N.Y", "N.Z")[seen], normal, 1e-3)
        rim = (1 - abs(dot(normal, scene.ray))) ** 2
        close(color(f"field.{number}.exr")[seen], (scene.color + rim[..., None])[seen], 1e-3)


@pytest.mark.parametrize(
    "kind, encode",
    [
        ("radial", lambda z: z / dot(S.ray, S.forward)),
        ("inverse", lambda z: 1 / z),
        ("zbuffer --clip 1,100", lambda z: 1 - (1 / z - 0.01) / 0.99),
    ],
)
def test_merge_writes_depth_as_the_frame_encodes_it(kind, encode):
    S.save_camera("c.json")
    ramp = np.broadcast_to(np.linspace(3, 9, 96), (64, 96))
    for name, z in (("a", ramp), ("b", ramp[:, ::-1])):
        write_color(f"{name}.exr", np.ones((64, 96, 4)), {"Z": encode(z)})
    ssfx(f"a.exr --camera c.json --depth-kind {kind} merge --with b.exr -o out.exr")
    close(channels("out.exr", "Z")[..., 0], encode(np.minimum(ramp, ramp[:, ::-1])), 1e-5)


def test_merge_grows_the_window():
    for name, left, z in (("a", 0, 2.0), ("b", 1, 1.0)):
        write_color(
            f"{name}.exr",
            np.dstack([np.full((1, 2, 3), z), np.ones((1, 2))]),
            {"Z": np.full((1, 2), z)},
            origin=(left, 0),
            display=(0, 0, 4, 1),
        )
    ssfx("a.exr merge --with b.exr -o out.exr")
    close(channels("out.exr", "R", "Z")[0].T, [2, 1, 1], 0.02)


def test_distort_takes_pixels_from_where_it_says():
    y, x = np.mgrid[:60, :80] + 0.5
    write_color(
        "in.exr", np.dstack([x, y, x]), {"push.u": 0 * x + 1.5, "push.v": 0 * x - 1, "Z": x}
    )
    inner = np.s_[12:-12, 12:-12]
    close((result("in.exr distort --map push --amount 2") - color("in.exr"))[inner], (3, -2, 3))
    close((channels("result.exr", "Z")[..., 0] - x)[inner], 3)
    close(
        result("in.exr distort --barrel 0.2")[..., 0][inner],
        (40 + (x - 40) * (1 + 0.2 * (np.hypot(x - 40, y - 30) / 50) ** 2))[inner],
    )
    close(
        (result("in.exr distort --fringe 3") - color("in.exr"))[inner],
        ((x - 40)[..., None] / 50 * (-3, 0, 3))[inner],
    )
    close(channels("result.exr", "Z")[..., 0], x, 0)
    haze = (result("in.exr distort --noise 2 --scale 6") - color("in.exr"))[inner]
    assert 0.3 < haze.std() and abs(haze).max() <= 2
    write_color("in.exr", noise(9, 9, 3))
    close(result("in.exr distort --barrel --amount 0"), color("in.exr"), 0)


def test_distort_moves_a_part_with_another_window_by_the_same_offsets():
    display = {"display": (0, 0, 60, 40)}
    y, x = np.mgrid[-7:50, -9:70] + 0.5
    inner = np.s_[7:47, 9:69]
    write(
        "in.exr",
        (named("", "RGB", np.dstack([x, y, x])[inner]), {"name": "beauty", **display}),
        (
            {"wide.a": x, "wide.b": y.astype(np.float16)},
            {"name": "wide", "origin": (-9, -7), **display},
        ),
    )
    smooth = result("in.exr distort --noise 3 --scale 7 --barrel 0.05")[5:-5, 5:-5]
    wide = parts("result.exr")[1][1]
    assert np.abs(smooth[..., 0] - x[inner][5:-5, 5:-5]).max() > 1.5
    close(np.dstack([wide["wide.a"], wide["wide.b"]])[inner][5:-5, 5:-5], smooth[..., :2], 0.501)
