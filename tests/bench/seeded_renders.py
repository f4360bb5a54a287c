"""Renders random scenes with Cycles: blender -b -P seeded_renders.py -- FOLDER COUNT

Each scene gets a.exr, b.exr with another seed, and moved.exr, in which one object has moved by two
pixels. The first gets a 4K pair too.
"""

import math
import random
import sys

import bpy

WIDTH, HEIGHT, DISTANCE = 240, 135, 9


def material(rng: random.Random) -> bpy.types.Material:
    made = bpy.data.materials.new("material")
    made.use_nodes = True
    inputs = made.node_tree.nodes["Principled BSDF"].inputs
    inputs["Base Color"].default_value = (*(rng.uniform(0.05, 0.9) for _ in range(3)), 1)
    inputs["Roughness"].default_value = rng.random()
    # Glass and metal make caustics, and so fireflies. A lamp has no noise.
    kind = rng.choice(["matte", "matte", "Metallic", "Transmission", "Emission"])
    if kind == "Emission":
        inputs[kind].default_value = (8, 6, 3, 1)
    elif kind != "matte":
        inputs[kind].default_value = 1
        inputs["Roughness"].default_value *= 0.3
    return made


def build(rng: random.Random) -> bpy.types.Object:
    """Returns an object in the middle of the picture."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    scene = bpy.context.scene
    scene.render.engine = "CYCLES"
    scene.render.film_transparent = rng.random() < 0.2
    scene.render.image_settings.file_format = "OPEN_EXR"
    scene.render.image_settings.color_depth = rng.choice(["16", "32"])
    scene.render.resolution_x, scene.render.resolution_y = WIDTH, HEIGHT
    scene.cycles.samples, scene.cycles.use_denoising = 12, False
    scene.cycles.sample_clamp_indirect = rng.choice([0, 10])
    scene.world = bpy.data.worlds.new("world")
    scene.world.color = [rng.uniform(0, 0.5) for _ in range(3)]
    mesh = bpy.ops.mesh
    mesh.primitive_plane_add(size=40)
    shapes = [mesh.primitive_cube_add, mesh.primitive_uv_sphere_add, mesh.primitive_monkey_add]
    for place in [(rng.uniform(-4, 4), rng.uniform(2, 8), 1) for _ in range(5)] + [(0, 0, 1)]:
        rng.choice(shapes)(location=place, rotation=(0, 0, rng.uniform(-1, 1)))
        middle = bpy.context.object
        middle.scale = [rng.uniform(0.5, 1)] * 3
        middle.data.materials.append(material(rng))
    bpy.ops.object.light_add(type="AREA", location=(rng.uniform(-4, 4), rng.uniform(-4, 2), 6))
    bpy.context.object.data.energy = rng.uniform(200, 1500)
    bpy.context.object.data.size = rng.uniform(0.2, 4)
    bpy.ops.object.camera_add(location=(0, -DISTANCE, 2), rotation=(math.radians(84), 0, 0))
    scene.camera = bpy.context.object
    return middle


def render(path: str, seed: int) -> None:
    bpy.context.scene.cycles.seed = seed
    bpy.context.scene.render.filepath = path
    bpy.ops.render.render(write_still=True)


folder, count = sys.argv[-2], int(sys.argv[-1])
for number in range(count):
    mover = build(random.Random(number))
    render(f"{folder}/{number}/a.exr", 3 * number)
    render(f"{folder}/{number}/b.exr", 3 * number + 1)
    mover.location.x += 2 * DISTANCE * 36 / 50 / WIDTH
    render(f"{folder}/{number}/moved.exr", 3 * number + 2)
build(random.Random(0))
bpy.context.scene.render.resolution_x, bpy.context.scene.render.resolution_y = 3840, 2160
bpy.context.scene.cycles.samples = 2
for seed, name in enumerate("ab"):
    render(f"{folder}/4k/{name}.exr", seed)
