"""Thin bars in front, small lamps behind.

blender -b -P fence.py -- OUT_DIR references|small|edges
"""

import random
import sys
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).parent))
from stage import add, camera, material, move, render, render_references, reset, sun  # noqa: E402

out, job = Path(sys.argv[-2]), sys.argv[-1]
reset(sky=(0.05, 0.07, 0.14))
dice = random.Random(3)

add("plane", material((0.3, 0.4, 0.25), (0.12, 0.16, 0.1), 1.0), size=70)
iron = material((0.75, 0.7, 0.65))
for bar in range(7):
    add("cylinder", iron, smooth=True, radius=0.002 + 0.002 * bar, depth=3,
        location=(-0.9 + 0.28 * bar, -2.5, 1.4), rotation=(0, 0.05 * bar - 0.1, 0))
for wire in range(9):
    add("cylinder", iron, smooth=True, radius=0.004 + 0.001 * wire, depth=6,
        location=(-3 + 0.75 * wire, 6, 3), rotation=(0, 0.2, 0))
add("torus", material((0.15, 0.3, 0.8), (0.8, 0.8, 0.7), 3), smooth=True, major_radius=0.55,
    minor_radius=0.2, location=(-0.4, 0.3, 1.0), rotation=(1.3, 0.2, 0.3))
add("cone", material((0.8, 0.2, 0.3), (0.9, 0.7, 0.5), 2), smooth=True, radius1=0.7, depth=2.2,
    location=(2.0, 4, 1.1))
crate = add("cube", material((0.8, 0.55, 0.2), (0.3, 0.15, 0.05), 4), size=0.6,
            location=(0.9, 1.0, 1.5), rotation=(0.4, 0.3, 0.5))
add("cube", material((0.5, 0.3, 0.25), (0.35, 0.2, 0.18), 2), size=4, location=(-5, 15, 2))
for _ in range(40):
    add("ico_sphere", material((dice.uniform(0.3, 1), 0.8, dice.uniform(0.2, 1)), glow=25),
        lamp=True, radius=dice.uniform(0.02, 0.05),
        location=(dice.uniform(-6, 6), dice.uniform(9, 22), dice.uniform(0.5, 5)))
sun(toward=(0.5, -0.6, 0.6), strength=2.5)
view = camera((0, -5.5, 1.4), (0, 0.3, 1.25), lens=45)
move(view, (0.04, 0, 0.01))
move(crate, (-0.3, 0, 0.25))

lenses = {"subject": {"focus": 5.7, "fstop": 0.5}, "far": {"focus": 14.0, "fstop": 0.8}}
if job == "references":
    render_references(out, "fence", lenses)
elif job == "small":
    render_references(out, "fence", lenses, size=(480, 270))
elif job == "edges":
    render(out / "fence-1080p.exr", (1920, 1080), 16, ("z", "normal", "vector"))
