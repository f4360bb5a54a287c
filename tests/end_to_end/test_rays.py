"""reflect, bounce, subsurface and flood's water, against closed forms."""

import numpy as np
import pytest
from scene import CENTER, RADIUS, Scene, dot, interior, sphere_span
from support import close, color, lerp, named, noise, refused, result, ssfx, write_color

SIZE = (240, 160)


def schlick(reflectance, cosine):
    return reflectance + (1 - reflectance) * (1 - cosine) ** 5


def mirrored(scene, level, sky):
    """What a level mirror shows, and the pixels that are clearly the ball or clearly not."""
    point = (
        scene.origin + scene.ray * ((level - scene.origin[..., 2]) / scene.ray[..., 2])[..., None]
    )
    ray = scene.ray * (1, 1, -1)
    way = sphere_span(point, ray)[0]
    ball = way > 0
    facing = dot(point + ray * way[..., None] - CENTER, -scene.ray) > 0.2
    sure = interior(ball & facing & scene.floor, 3), interior(~ball & scene.floor, 8)
    return np.where(ball[..., None], (0.48, 0.24, 0.12), sky), sure


@pytest.mark.parametrize("view", [{}, {"size": (160, 240), "fov": 35}, {"ortho": 8}])
def test_a_mirror_floor(view):
    scene = Scene(**{"eye": (0, -7, 1.6), "target": (0, 0, 0.3), "size": SIZE, **view}).save()
    seen, (ball, clear) = mirrored(scene, 0, (0.9, 0.1, 0.5))
    expected = lerp(scene.color, seen, schlick(0.3, -scene.ray[..., 2]))
    found = result("scene.exr reflect --reflectance 0.3 --roughness 0 --environment 0.9,0.1,0.5")
    assert ball.sum() > 300
    close(found[ball], expected[ball], 0.02)
    assert (abs(found - expected).max(2)[clear] < 0.005).mean() > 0.99
    close(found[interior(~scene.hit)], scene.color[interior(~scene.hit)], 1e-6)


def test_the_background_is_the_usual_environment_and_sources_stand_for_numbers():
    scene = Scene(size=SIZE).save(gloss=np.full(SIZE[::-1], 0.3), rough=np.full(SIZE[::-1], 0.2))
    plain = result("scene.exr reflect --reflectance 0.3 --roughness 0.2")
    close(result("scene.exr reflect --reflectance gloss --roughness rough"), plain, 1e-3)
    write_color("sky.exr", np.tile([0.1, 0.2, 0.4], (8, 16, 1)))
    for environment in ("0.1,0.2,0.4", "sky.exr"):
        told = result(
            f"scene.exr reflect --reflectance 0.3 --roughness 0.2 --environment {environment}"
        )
        close(told[scene.floor], plain[scene.floor], 0.005)


def ggx_share(point, view, alpha, center):
    """How much of a level floor's GGX lobe meets the ball (Walter and others 2007)."""
    u, turn = (each.ravel() for each in (np.mgrid[:96, :48] + 0.5) / [[[96]], [[48]]])
    slope = alpha * np.sqrt(u / (1 - u))
    facet = np.stack([slope * np.cos(2 * np.pi * turn), slope * np.sin(2 * np.pi * turn), u**0], 1)
    facet /= np.linalg.norm(facet, axis=1, keepdims=True)
    facing = np.maximum(facet @ view, 0)
    ray = 2 * facing[:, None] * facet - view
    up = np.maximum(ray[:, 2], 0)
    weight = facing / facet[:, 2] * 2 * up / (up + np.sqrt(alpha**2 + (1 - alpha**2) * up**2))
    along = ray @ (center - point)
    meets = (along > 0) & (np.sum((center - point) ** 2) - along**2 < RADIUS**2)
    return weight[meets].sum() / weight.sum()


@pytest.mark.parametrize("roughness", [0.15, 0.25])
def test_a_rough_reflection_is_sharp_at_contact_and_spreads_as_ggx_does(roughness):
    center = np.array([0, 0, RADIUS])
    scene = Scene(eye=(0, -7, 1.2), target=(0, 0, 0), size=SIZE, center=center).save()
    found = result(f"scene.exr reflect --reflectance 1 --roughness {roughness} --environment 0")
    contact = int(scene.project(np.zeros(3))[1])
    for y in (contact + 8, contact + 24, contact + 48):
        points = scene.origin[y] - scene.ray[y] * (scene.origin[y, :, 2:] / scene.ray[y, :, 2:])
        shares = [ggx_share(p, -ray, roughness**2, center) for p, ray in zip(points, scene.ray[y])]
        error = abs(found[y, :, 0] - 0.48 * np.array(shares))
        assert error.max() < 0.08 and error.mean() < 0.01


def test_bounce_is_the_form_factor_of_a_ball():
    scene = Scene(eye=(0, -7, 1.6), target=(0, 0, 0.6), size=SIZE)
    scene.color = np.where(scene.ball[..., None], (2.0, 1, 0), 0.0)
    scene.save()
    to_ball = CENTER - scene.position
    factor = RADIUS**2 * to_ball[..., 2] / np.linalg.norm(to_ball, axis=2) ** 3
    # From here, the floor sees the side of the ball that the camera sees.
    front = interior(scene.floor, 4) & (to_ball[..., 1] > 1.5) & (factor > 0.03)
    found = result("scene.exr bounce")
    assert front.sum() > 300 and abs(found[front, 0] / factor[front] - 1).mean() < 0.2
    close(found[front, 1], found[front, 0] / 2)
    close(result("scene.exr bounce --strength 2")[front], 2 * found[front])
    close(result("scene.exr bounce --radius 0.3")[front], 0, 0.005)
    close(found[interior(~scene.hit)], 0, 0)
    # The floor is black, so none of its light may leak onto the ball.
    assert abs(found - scene.color)[interior(scene.ball, 1)].mean() < 0.01


@pytest.mark.parametrize("effect", ["reflect", "bounce", "subsurface"])
def test_depth_is_needed(effect):
    write_color("flat.exr", noise(8, 8, 3))
    refused(f"flat.exr {effect}", 1, "has no depth pass")


@pytest.mark.parametrize(
    "effect", ["reflect --roughness 0.3", "bounce", "subsurface", "flood --reflect --waves"]
)
def test_centimetres_give_the_same_picture(effect):
    scene = Scene(size=SIZE)
    scene.color = scene.color * (0.5 + noise(*SIZE[::-1], 1))
    scene.save("m.exr")
    scene.z, scene.position = scene.z * 100, scene.position * 100
    scene.save("cm.exr")
    assert abs(result(f"m.exr {effect}") - result(f"cm.exr --unit cm {effect}")).mean() < 2e-4


def wall(light, albedo, depth):
    """At a depth of 1, a pixel is a centimetre wide."""
    write_color(
        "wall.exr", light[..., None] * albedo, {"Z": depth, **named("albedo.", "RGB", albedo)}
    )
    return f"wall.exr --fov {np.degrees(2 * np.arctan(light.shape[1] / 200))}"


def test_subsurface_has_its_profile_and_keeps_energy_and_texture():
    x = np.arange(128) - 63.5 + np.zeros((32, 1))
    albedo = 0.2 + 0.7 * noise(32, 128, 3)
    call = wall((x > 0) * 1.0, albedo, np.ones(x.shape))
    light = result(f"{call} subsurface --radius 0.06,0.03,0") / albedo
    for channel, radius in enumerate((6, 3, 1e-3)):
        tail = (np.exp(-abs(x) / radius) + np.exp(-3 * abs(x) / radius)) / 4
        close(light[..., channel], np.where(x > 0, 1 - tail, tail), 0.012)
    close(light.mean((0, 1)), 0.5)


def test_subsurface_does_not_cross_a_step_in_depth():
    right = np.arange(64) + np.zeros((32, 1)) > 31
    call = wall(0.1 + right, np.ones((32, 64, 3)), 1 + 0.15 * right)
    close(result(f"{call} subsurface --radius 0.2"), color("wall.exr"))


def test_water_mirrors_by_fresnel():
    scene = Scene(eye=(0, -7, 1.2), target=(0, 0, 0.3), size=SIZE).save()
    water = "scene.exr flood --level 0.1"
    seen, (ball, clear) = mirrored(scene, 0.1, (0.1, 0.2, 0.4))
    expected = lerp(result(water), seen, schlick(0.02, -scene.ray[..., 2]))
    found = result(f"{water} --reflect")
    close(found[ball], expected[ball], 0.02)
    assert (abs(found - expected).max(2)[clear] < 0.005).mean() > 0.99


def test_waves_bend_only_what_is_under_water_and_move():
    scene = Scene(size=SIZE)
    scene.color = scene.color * (0.5 + noise(*SIZE[::-1], 1))
    for number in (1, 5):
        scene.save(f"s.{number}.exr")
    still = result("s.1.exr flood --level 0.8")
    ssfx("s.#.exr flood --level 0.8 --waves -o o.#.exr")
    first, later = color("o.1.exr"), color("o.5.exr")
    dry = interior(scene.position[..., 2] > 0.8)
    close(first[dry], still[dry], 1e-6)
    assert min(abs(first - other)[scene.floor].mean() for other in (still, later)) > 0.005
    close(first[scene.floor].mean(), still[scene.floor].mean(), 0.003)


def camera_move(size=SIZE):
    """About a quarter of a pixel a frame, sideways and up."""
    for step in 0.006 * np.arange(6):
        yield Scene(eye=(step, -7, 1.6 + step / 2), target=(step, 0, 0.3), size=size)


def change(frames, where):
    return abs(np.diff(frames, axis=0))[:, where].mean()


@pytest.mark.parametrize("roughness", [0, 0.3])
def test_reflections_change_about_as_true_ones_do_as_the_camera_moves(roughness):
    found, truths, floor = [], [], True
    for scene, fine in zip(camera_move(), camera_move((4 * SIZE[0], 4 * SIZE[1]))):
        scene.save()
        floor &= interior(scene.floor, 3)
        found.append(
            result(f"scene.exr reflect --reflectance 1 --roughness {roughness} --environment 0")
        )
        truths.append(mirrored(fine, 0, 0)[0].reshape(SIZE[1], 4, SIZE[0], 4, 3).mean((1, 3)))
    ours, truth = change(found, floor), change(truths, floor)
    print(f"reflect, roughness {roughness}: {ours / truth:.2f} times the change of a true mirror")
    assert ours < 2 * truth  # The frame has one sample a pixel, so its own edges jump.


def test_bounced_light_changes_little_as_the_camera_moves():
    found, truths, floor = [], [], True
    for scene in camera_move():
        scene.color = np.where(scene.ball[..., None], 2.0, 0.0) + np.zeros(3)
        scene.save()
        to_ball = CENTER - scene.position
        floor &= interior(scene.floor, 4) & (to_ball[..., 1] > 1.5)
        found.append(result("scene.exr bounce")[..., 0])
        truths.append(RADIUS**2 * to_ball[..., 2] / np.linalg.norm(to_ball, axis=2) ** 3)
    level = np.mean(truths, 0)[floor].mean()
    ours, truth = change(found, floor) / level, change(truths, floor) / level
    print(f"bounce: {ours:.2%} of the light changes a frame, and {truth:.2%} in truth")
    assert ours < truth + 0.01
