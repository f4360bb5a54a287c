"""Cycles' own direct light and ambient occlusion: blender -b -P still_life.py -- OUT_DIR."""

import sys
from pathlib import Path

import bpy

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).parent))
from stage import add, camera, material, render, reset, sun  # noqa: E402

scene = reset(sky=(0, 0, 0))
scene.world.light_settings.distance = 1.0
add("plane", material((0.6, 0.6, 0.6)), size=30)
add("uv_sphere", material((0.8, 0.3, 0.2)), smooth=True, radius=0.6, location=(-1.1, 0, 0.6))
add("cube", material((0.2, 0.5, 0.8)), size=1, location=(0.9, 0.4, 0.5), rotation=(0, 0, 0.6))
add("torus", material((0.3, 0.7, 0.3)), smooth=True, major_radius=0.45, minor_radius=0.17,
    location=(0, -1.2, 0.17))
add("cube", material((0.7, 0.7, 0.5)), size=5, location=(0, 4.2, 0))
sun(toward=(-0.6, -0.45, 0.65), strength=3)
bpy.data.objects["sun"].data.cycles.cast_shadow = False
camera((0, -6, 3), (0, 0, 0.5), lens=45)
render(Path(sys.argv[-1]) / "still-life.exr", (320, 180), 512,
       ("z", "normal", "position", "diffuse_color", "diffuse_direct", "ambient_occlusion"))
