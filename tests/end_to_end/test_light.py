"""Lighting, against closed forms on a ball over a floor, and against Cycles."""

import numpy as np
import pytest
from scene import CENTER, Scene, dot, interior, sphere_span, unit
from support import (
    IMAGES,
    channels,
    close,
    color,
    lerp,
    named,
    noise,
    refused,
    result,
    sat,
    shell,
    write_color,
)

S = Scene(size=(192, 128))
L = unit((-0.7, -0.3, 0.6))
LIGHT = "--light -0.7,-0.3,0.6"
LAMBERT = 0.5 * dot(S.normal, L) + 0.5
FLAT = f"toon {LIGHT} --threshold 0.6 --specular-intensity 0"


def applied(chain, **extra):
    S.save(**extra)
    return result(f"scene.exr --raw-edges --up z {chain}")


def agrees(actual, expected, where=S.hit, share=0.998):
    assert (np.abs(actual - expected).max(-1) < 2e-3)[where].mean() >= share


def test_fresnel_rim():
    rim = (1 - sat(dot(S.normal, -S.ray))) ** 3 * S.hit
    close(applied("rim --power 3 --color 1,2,3"), S.color + rim[..., None] * (1, 2, 3), 1e-3)


def disc(radius):
    """A ball against the sky, anti-aliased, and each pixel's distance outside its edge."""
    y, x = np.mgrid[:81, :81] - 40.2
    outside = np.hypot(x, y) - radius
    normal = np.dstack([x, -y, np.sqrt(np.maximum(radius**2 - x * x - y * y, 0))]) / radius
    write_color(
        "disc.exr",
        lerp(np.array([0.2, 0.3, 0.9]), (0.9, 0.5, 0.1), sat(0.5 - outside)),
        {
            "Z": np.where(outside < 0, 10.0, 1e10),
            **named("N.", "XYZ", normal * (outside < 0)[..., None]),
        },
    )
    return outside


@pytest.mark.parametrize("radius", [12, 30])
@pytest.mark.parametrize(
    "chain, inner, outer",
    [
        ("outline --width 3", 0, 3),
        ("outline --width 6 --scale-with-distance", 0, 3),
        ("--fov 10 --normal-space camera rim --mode depth --width 4", -4, 0),
    ],
)
def test_lines_have_their_width_and_are_smooth(radius, chain, inner, outer):
    outside = disc(radius)
    mask = result(f"disc.exr {chain} --only")[..., 0]
    expected = sat(outside - inner + 0.5) * sat(outer - outside + 0.5)
    assert mask.sum() == pytest.approx(expected.sum(), 0.06)
    assert np.abs(mask - expected).max() < 0.4


def test_an_outline_is_hidden_by_nearer_surfaces_and_a_floor_has_no_rim():
    y, x = np.mgrid[:40, :40]
    write_color(
        "in.exr", noise(40, 40, 3), {"Z": np.where(y < 20, 2.0, np.where(x < 20, 5.0, 50.0))}
    )
    mask = result("in.exr --raw-edges outline --width 4 --only")[..., 0]
    assert mask[:20].max() == 0 and mask[30, 20:24].min() == 1 and mask[30, :20].max() == 0
    assert applied("rim --mode depth --only")[interior(S.floor, 5)].max() == 0


def test_toon_bands():
    for bands, tone in ((2, LAMBERT > 0.6), (4, np.minimum(np.floor(LAMBERT / 0.2), 3) / 3)):
        shaded = applied(f"{FLAT} --bands {bands} --shadow-color 0.2,0.3,0.4")
        agrees(shaded, S.albedo * lerp(np.array([0.2, 0.3, 0.4]), 1, tone))
    close(shaded[~S.hit], S.color[~S.hit])


def control(layer=0, shade=0, shine=1, row=0):
    return named("control.", "RGBA", np.ones(S.z.shape + (1,)) * (layer, shade, shine, row))


@pytest.mark.parametrize(
    "options, row, expected",
    [
        (LIGHT, 0, 1),
        (LIGHT, 0.9, 2),
        (f"{LIGHT} --night", 0, 3),
        ("--light 0,0,-1", 0.9, 4),
        ("--light 0,0,-1 --night 0", 0, 1),
    ],
)
def test_toon_ramp_rows(options, row, expected):
    write_color("ramp.exr", np.repeat([0.1, 0.2, 0.3, 0.4], 24).reshape(4, 8, 3))
    agrees(
        applied(f"toon {options} --ramp ramp.exr --control control", **control(shade=1, row=row)),
        S.albedo * expected / 10,
    )


def test_toon_ramp_runs_from_deep_shade_to_the_light():
    write_color("ramp.exr", np.tile((np.arange(256) + 0.5)[None, :, None] / 256, (2, 1, 3)))
    agrees(applied(f"{FLAT} --ramp ramp.exr"), S.albedo * np.minimum(LAMBERT / 0.6, 1)[..., None])


@pytest.mark.parametrize("layer, shine", [(0, 1), (1, 0.5), (2, 1)])
def test_toon_highlights_matcap_and_emission(layer, shine):
    y, x = np.mgrid[1:-1:200j, -1:1:200j] * 0.995
    write_color("matcap.exr", np.dstack([x + 1, y + 1, 0 * x]))
    size, strength = (0.02, 0.4, 0.1)[layer], (1, 2, 3)[layer]
    gleam = (
        (dot(S.normal, unit(L - S.ray)) > 1 - size)
        & (LAMBERT > 0.6)
        & ((dot(S.normal, -S.ray) > 0.6) | (layer != 1))
    )
    matcap = (S.normal @ S.axes.T + 1) * (1, 1, 0) * (layer == 2)
    glow = noise(128, 192, 3)
    agrees(
        applied(
            f"toon {LIGHT} --threshold 0.6 --shadow-color 1 --specular-size 0.02,0.4,0.1 "
            "--specular-intensity 1,2,3 "
            "--control control --matcap matcap.exr --emission glow",
            **control(layer / 2, shine=shine),
            **named("glow.", "RGB", glow),
        ),
        S.albedo + (gleam * strength * shine)[..., None] + matcap + glow,
        share=0.99,
    )


@pytest.mark.parametrize("side", [1, -1])
def test_toon_face_map_is_mirrored_with_the_light(side):
    write_color("face.exr", np.tile((np.arange(256) + 0.5)[None, :, None] / 256, (1, 1, 3)))
    u = sat(0.5 + (S.position[..., 0] - CENTER[0]) / 2)
    shaded = applied(
        f"toon --light {side * np.sin(1)},{-np.cos(1)},2 --threshold 0 --specular-intensity "
        "0 --shadow-color 0 "
        "--face-map face.exr --face-forward 0,-1,0 --face-mask head",
        head=S.ball * 1.0,
        **{"uv.u": u, "uv.v": u},
    )
    agrees(shaded, S.albedo * (S.floor | (0.5 + side * (u - 0.5) > 1 / np.pi))[..., None])


def test_relight_is_lambert_and_ggx():
    way = np.array([2, -2, 3]) - S.position
    ambient = lerp(
        np.full(3, 0.2),
        np.where(S.normal[..., 2:] > 0, (0, 0, 0.5), (0.3, 0, 0)),
        abs(S.normal[..., 2]),
    )
    light = (
        ambient
        + sat(dot(S.normal, L))[..., None] * (1, 2, 3)
        + (5 * sat(dot(S.normal, unit(way))) / dot(way, way))[..., None]
    )
    lights = (
        "--sun -0.7,-0.3,0.6,1,2,3 --point 2,-2,3,5 "
        "--ambient-sky 0,0,0.5 --ambient-horizon 0.2 --ambient-ground 0.3,0,0"
    )
    close(applied(f"relight {lights} --specular 0"), S.color + S.albedo * light, 1e-3)

    half, squared = unit(L - S.ray), 0.4**4
    to_light, to_eye = np.maximum(dot(S.normal, L), 1e-9), np.maximum(dot(S.normal, -S.ray), 1e-9)
    facets = squared / (np.pi * (dot(S.normal, half) ** 2 * (squared - 1) + 1) ** 2)
    smith = 2 / sum(np.sqrt(1 + squared * (1 / cosine**2 - 1)) for cosine in (to_light, to_eye))
    fresnel = lerp(S.albedo, 1, (1 - dot(half, L)) ** 5)
    agrees(
        applied("relight --sun -0.7,-0.3,0.6 --metallic 1 --roughness 0.4 --replace"),
        fresnel * (np.pi * facets * smith / (4 * to_eye))[..., None],
    )


def test_relight_and_ao_against_cycles():
    path = IMAGES / "still-life.exr"
    depth, direct, albedo, openness = channels(
        path, *(f"ViewLayer.{name}" for name in ("Depth.Z", "DiffDir.R", "DiffCol.R", "AO.R"))
    ).transpose(2, 0, 1)
    relit = result(f"'{path}' relight --replace --specular 0 --sun -0.6,-0.45,0.65,{3 / np.pi}")[
        ..., 0
    ]
    errors = [
        np.abs(error)[depth < 1e9].mean()
        for error in (relit - direct * albedo, result(f"'{path}' ao --only")[..., 0] - 1 + openness)
    ]
    print(f"mean errors: relight {errors[0]:.4f}, ao {errors[1]:.4f}")
    assert errors[0] < 0.002 and errors[1] < 0.035


def test_ao_is_a_domes_form_factor_and_nothing_on_an_open_floor():
    dome = Scene(eye=(0, -4, 6), target=(0, 0, 0), center=np.zeros(3), size=(192, 128)).save()
    away = np.maximum(np.linalg.norm(dome.position, axis=2), 1)
    expected = (np.arcsin(1 / away) - np.sqrt(away**2 - 1) / away**2) / np.pi
    occlusion = result("scene.exr ao --radius 5 --only")[..., 0]
    assert np.abs(occlusion - expected)[dome.floor & (away < 2)].mean() < 0.02
    assert result("scene.exr ao --only")[dome.floor & (away > 2.3)].max() < 1e-3


@pytest.mark.parametrize("eye", [(0, -4, 2), (2, -3, 3), (-3, -4, 1.5)])
def test_ao_draws_no_bands_on_a_floor(eye):
    scene = Scene(eye=eye, target=(0, 0, 0), center=np.array([0, 0, 1.0]), size=(640, 360)).save()
    occlusion = result("scene.exr ao --only")[..., 0]
    # A fourth difference is blind to the smooth falloff, and shows bands some pixels wide.
    ripple = np.zeros_like(occlusion)
    for shift, weight in zip(range(-8, 9, 4), (1, -4, 6, -4, 1)):
        ripple += np.roll(occlusion, shift, 1) * weight / 16
    shaded = interior(scene.floor, 12) & (occlusion > 0.01) & (occlusion < 0.2)
    assert ripple[shaded].std() < 0.1 / 255


BLOCKED = (sphere_span(S.position + 1e-3 * S.normal, L)[0] > 0) | (dot(S.normal, L) < 0)


@pytest.mark.parametrize("softness", [0, 1.5, 4])
def test_shadow_cascades_leave_no_acne_and_no_seam(softness):
    for name, width in (("near", 2.2), ("wide", 14)):
        Scene(
            eye=CENTER + 20 * L + (0.6, 0, 0),
            target=CENTER + (0.6, 0, 0),
            ortho=width,
            size=(384, 384),
        ).save(f"{name}.exr")
    sure = (interior(BLOCKED, 4) | interior(~BLOCKED, 4)) & S.hit & (abs(dot(S.normal, L)) > 0.2)
    shadowed = applied(
        f"shadow --map near.exr --map wide.exr --softness {softness} --strength 0.8 --color 0,0,0.5"
    )
    close(shadowed[sure], (S.color * lerp(np.ones(3), (0, 0, 0.5), 0.8 * BLOCKED))[sure], 0.02)


def test_shadow_from_a_spot_light_and_a_map_without_a_camera():
    lamp = np.array([-3, -1, 6])
    Scene(eye=lamp, target=CENTER, fov=70, size=(384, 384)).save("spot.exr")
    toward = unit(lamp - S.position)
    blocked = (sphere_span(S.position + 1e-3 * S.normal, toward)[0] > 0) | (
        dot(S.normal, toward) < 0
    )
    assert ((applied("shadow --map spot.exr --only")[..., 0] > 0.5) == blocked)[S.hit].mean() > 0.99
    write_color("bare.exr", noise(8, 8, 3), {"Z": noise(8, 8) + 2})
    refused("scene.exr shadow --map bare.exr", 1, "bare.exr", "position pass")


def test_contact_shadows():
    mask = applied(f"shadow {LIGHT} --length 4 --thickness 1.5 --only")[..., 0]
    assert (
        mask[interior(BLOCKED & S.floor)].mean() > 0.75
        and mask[interior(~BLOCKED & S.hit, 4)].mean() < 0.02
    )


def test_project():
    projector = Scene(eye=(1, -1, 5), target=(0, 0.5, 0), fov=60, size=(64, 32))
    projector.save_camera("projector.json")
    v, u = (np.mgrid[:32, :64] + 0.5) / np.array([32, 64])[:, None, None]
    write_color("slide.exr", np.dstack([u, v, 0 * u, u]))
    uv = projector.project(S.position) / (64, 32)
    fade = (
        sat((0.5 - abs(uv - 0.5).max(-1)) / 0.2)
        * (dot(S.position - projector.eye, projector.forward) > 0)
        * S.hit
    )
    words = "project --image slide.exr --projector projector.json --strength 0.9 --fade 0.2"
    close(applied(words), S.color * (1 - 0.9 * uv[..., 0] * fade)[..., None], 2e-3)
    facing = sat(dot(S.normal, unit(projector.eye - S.position)))
    close(
        applied(f"{words} --mode light"),
        S.color + S.albedo * np.dstack([uv, 0 * fade]) * (0.9 * fade * facing)[..., None],
        2e-3,
    )


@pytest.mark.parametrize(
    "target", [(0, 9, 2), (9, -5, 6), (-9, -7, -3), (1, -15, 2), (0.1, -5, 20), (0.1, -5, -20)]
)
def test_sky_maps_are_laid_out_as_openexr_defines(target):
    latitude, longitude = np.mgrid[np.pi / 2 : -np.pi / 2 : 128j, np.pi : -np.pi : 256j]
    write_color(
        "latlong.exr",
        1
        + np.dstack(
            [
                np.sin(longitude) * np.cos(latitude),
                np.sin(latitude),
                np.cos(longitude) * np.cos(latitude),
            ]
        ),
    )
    shell("exrenvmap -li -c -w 48 latlong.exr cube.exr")
    for index, face in enumerate(np.split(color("cube.exr"), 6)):
        write_color(f"{index}.exr", face)
    scene = Scene(target=target, fov=80)
    scene.save_camera("camera.json")
    write_color("clear.exr", np.zeros((64, 96, 4)))
    expected = 1 + scene.ray[..., [0, 2, 1]] * (1, 1, -1)
    for maps in ("latlong.exr", "cube.exr", " --map ".join(f"{index}.exr" for index in range(6))):
        close(result(f"clear.exr --up z --camera camera.json sky --map {maps}"), expected, 0.03)
    close(
        result("clear.exr --up z --camera camera.json sky --map latlong.exr --rotate 90"),
        1 + scene.ray[..., [1, 2, 0]],
        0.03,
    )


def test_painted_sky():
    words = "sky --clouds 0 --zenith 0,0,1 --horizon 1,0,0"
    sky = ~S.hit
    expected = lerp(np.array([0, 0, 1.0]), (1, 0, 0), (1 - sat(S.ray[..., 2])) ** 6)
    close(applied(words), np.where(sky[..., None], expected, S.color), 1e-3)
    toward = S.ray[8, 30]
    for body in ("sun", "moon"):
        green = applied(
            f"{words} --{body} {','.join(map(str, toward))} --{body}-size 3 --{body}-color 0,1,0"
        )[..., 1]
        assert ((green > 0.5) == (dot(S.ray, toward) > np.cos(np.radians(1.5))))[sky].mean() > 0.999
    assert applied("sky --hour 0")[sky].mean() < 0.1 * applied("sky --hour 12")[sky].mean()
    assert (
        np.abs(applied("sky --clouds 0.8 --wind 9000,0,0") - applied("sky --clouds 0.8")).max()
        > 0.1
    )


def test_a_new_sky_leaves_no_fringe_of_the_old():
    outside = disc(25)
    close(
        result(
            "disc.exr --fov 40 --normal-space camera sky --clouds 0 --sun-size 0 --zenith "
            "0,1,0 --horizon 0,1,0"
        ),
        lerp(np.array([0, 1.0, 0]), (0.9, 0.5, 0.1), sat(0.5 - outside)),
        0.08,
    )
