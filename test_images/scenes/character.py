"""A figure with the passes that toon reads: blender -b -P character.py -- OUT_DIR."""

import sys
from pathlib import Path

import bpy

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).parent))
from stage import add, camera, material, render, reset, sun  # noqa: E402

PLAIN, HAIR, METAL = 0.0, 0.5, 1.0

scene = reset(sky=(0.3, 0.4, 0.6))
for name, kind in (("Control", "COLOR"), ("Row", "VALUE"), ("Face", "VALUE"), ("Glow", "COLOR")):
    aov = scene.view_layers[0].aovs.add()
    aov.name, aov.type = name, kind


def painted(color: tuple[float, float, float], layer: float = PLAIN, shade: float = 0,
            shine: float = 0, row: float = 0, face: float = 0, glow: float = 0) -> object:
    """A diffuse material that also writes toon's control passes."""
    result = material(color)
    for name, value in (("Control", (layer, shade, shine, 1)), ("Row", row), ("Face", face),
                        ("Glow", (*(glow * part for part in color), 1))):
        node = result.node_tree.nodes.new("ShaderNodeOutputAOV")
        node.name = name
        node.inputs["Color" if isinstance(value, tuple) else "Value"].default_value = value
    return result


add("plane", painted((0.5, 0.62, 0.4), row=0.9), size=30)
head = add("uv_sphere", painted((0.95, 0.68, 0.52), face=1), smooth=True, radius=0.4,
           segments=64, ring_count=32, location=(0, 0, 1.5))
for corner in head.data.loops:  # A face map is painted as seen from the front.
    point = head.data.vertices[corner.vertex_index].co
    head.data.uv_layers[0].data[corner.index].uv = (0.5 + point.x / 0.8, 0.5 + point.z / 0.8)
hair = painted((0.25, 0.2, 0.6), layer=HAIR, shine=1, row=0.4)
add("uv_sphere", hair, smooth=True, radius=0.44, segments=64, ring_count=32,
    location=(0, 0.07, 1.61))
for side in (-1, 1):
    add("uv_sphere", hair, smooth=True, radius=0.19, location=(0.47 * side, 0.1, 1.85))
    add("uv_sphere", painted((0.03, 0.03, 0.08), shine=1), smooth=True, radius=0.055,
        location=(0.15 * side, -0.345, 1.44))
    add("uv_sphere", painted((0.95, 0.68, 0.52)), smooth=True, radius=0.11,
        location=(0.47 * side, -0.15, 0.65))
add("cone", painted((0.8, 0.15, 0.2), shine=1, row=0.6), smooth=True, vertices=64, radius1=0.55,
    radius2=0.14, depth=1.1, location=(0, 0, 0.55))
add("cylinder", painted((0.95, 0.68, 0.52), shade=1), smooth=True, radius=0.11, depth=0.2,
    location=(0, 0, 1.12))
add("torus", painted((0.9, 0.65, 0.2), layer=METAL, shine=1), smooth=True, major_radius=0.33,
    minor_radius=0.065, minor_segments=24, location=(0, 0, 0.62))
add("ico_sphere", painted((0.2, 0.9, 1), glow=4), radius=0.09, location=(0.62, -0.3, 0.95))
sun(toward=(-0.6, -0.6, 0.5), strength=3)
camera((0.5, -5.2, 1.6), (0, 0, 1.08), lens=42)
bpy.context.view_layer.update()
render(Path(sys.argv[-1]) / "character.exr", (480, 270), 32,
       ("z", "normal", "position", "diffuse_color", "uv"))
