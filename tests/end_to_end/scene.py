"""A ball over a floor, traced in closed form."""

import json
from pathlib import Path

import numpy as np
from support import named, write

CENTER, RADIUS = np.array([0.3, 0, 1.2]), 1.0


def unit(vectors):
    vectors = np.asarray(vectors, float)
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-30)


def dot(first, second):
    return np.sum(first * second, axis=-1)


def sphere_span(origin, direction, center=CENTER, radius=RADIUS):
    """Where a unit ray enters and leaves; NaN if it misses."""
    middle = dot(center - origin, direction)
    inside = radius**2 - dot(center - origin, center - origin) + middle**2
    half = np.sqrt(np.where(inside > 0, inside, np.nan))
    return middle - half, middle + half


class Scene:
    def __init__(
        self,
        eye=(0, -6, 2.5),
        target=(0, 0, 1.4),
        fov=50,
        ortho=None,
        size=(96, 64),
        center=CENTER,
        floor=True,
    ):
        self.eye, self.fov, self.ortho, self.size = np.array(eye, float), fov, ortho, size
        self.forward = unit(target - self.eye)
        self.right = unit(np.cross(self.forward, (0, 0, 1)))
        self.up = np.cross(self.right, self.forward)
        self.axes = np.array([self.right, self.up, self.forward])
        y, x = np.mgrid[: size[1], : size[0]] + 0.5
        across = (x / size[0] - 0.5)[..., None] * self.right + ((size[1] / 2 - y) / size[0])[
            ..., None
        ] * self.up
        self.origin = self.eye + across * (ortho or 0)
        self.ray = unit(self.forward + across * (0 if ortho else 2 * np.tan(np.radians(fov / 2))))
        to_floor = -self.origin[..., 2] / self.ray[..., 2]
        to_floor = np.where((to_floor > 0) & (to_floor < 40) & floor, to_floor, np.inf)
        to_ball = sphere_span(self.origin, self.ray, center)[0]
        self.ball = to_ball < to_floor
        self.distance = np.where(self.ball, to_ball, to_floor)
        self.hit = np.isfinite(self.distance)
        self.floor = self.hit & ~self.ball
        self.z = self.distance * dot(self.ray, self.forward)
        self.position = self.where_hit(
            self.origin + self.ray * np.minimum(self.distance, 1e9)[..., None]
        )
        self.normal = self.where_hit(
            np.where(self.ball[..., None], self.position - center, (0, 0, 1))
        )
        self.albedo = self.where_hit(np.where(self.ball[..., None], (0.8, 0.4, 0.2), 0.5))
        self.color = np.where(self.hit[..., None], 0.6 * self.albedo, (0.1, 0.2, 0.4))

    def where_hit(self, values):
        return np.where(self.hit[..., None], values, 0)

    def project(self, points):
        local = (points - self.eye) @ self.axes.T
        scale = self.size[0] / (2 * np.tan(np.radians(self.fov / 2)) * local[..., 2:])
        return np.array(self.size) / 2 + local[..., :2] * scale * (1, -1)

    def save(self, path="scene.exr", clear=False, **extra):
        """With a position pass, which is all that tells the camera."""
        alpha = np.where(self.hit | (not clear), 1.0, 0.0)
        write(
            path,
            (
                {
                    **named("", "RGB", self.color * alpha[..., None]),
                    "A": alpha,
                    "Z": np.minimum(self.z, 1e10),
                    **named("N.", "XYZ", self.normal),
                    **named("P.", "XYZ", self.position),
                    **named("albedo.", "RGB", self.albedo),
                    **extra,
                },
                {},
            ),
        )
        return self

    def save_camera(self, path):
        lens = {"ortho_width": self.ortho} if self.ortho else {"fov": self.fov}
        Path(path).write_text(
            json.dumps(
                {
                    "position": list(self.eye),
                    "forward": list(self.forward),
                    "up": list(self.up),
                    **lens,
                }
            )
        )


def interior(mask, margin=2):
    """The pixels of a mask that are at least so far from its edge."""
    padded = np.pad(mask, margin, mode="edge")
    return np.lib.stride_tricks.sliding_window_view(padded, (2 * margin + 1,) * 2).all((2, 3))
