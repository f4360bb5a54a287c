"""Paints the small images that the looks use: python3 looks/make_images.py."""

from pathlib import Path

import numpy as np
import OpenImageIO as oiio

HERE = Path(__file__).parent


def save(name: str, pixels: np.ndarray) -> None:
    """Takes sRGB values with straight alpha."""
    height, width, channels = pixels.shape
    spec = oiio.ImageSpec(width, height, channels, "uint8")
    spec.attribute("oiio:UnassociatedAlpha", 1)
    output = oiio.ImageOutput.create(name)
    output.open(str(HERE / name), spec)
    output.write_image(np.ascontiguousarray(np.clip(pixels, 0, 1), dtype=np.float32))
    output.close()


def ramp() -> np.ndarray:
    """Rows for skin, hair, cloth and ground: by day, then by night."""
    day = np.array([(0.86, 0.66, 0.66), (0.62, 0.6, 0.8), (0.7, 0.55, 0.7), (0.6, 0.66, 0.78)])
    shade = np.concatenate([day, day * (0.62, 0.7, 0.95)])[:, None, :]
    edge = np.clip((np.linspace(0, 1, 128) - 0.88) * 40, 0, 1)[None, :, None]
    return shade + edge * np.array((0.12, 0.1, 0.02))


def matcap() -> np.ndarray:
    x, y = np.meshgrid(np.linspace(-1, 1, 64), np.linspace(1, -1, 64))
    band = np.clip(4 - 22 * abs(y - 0.35 + 0.3 * x), 0, 1)
    return (0.75 * band + 0.3 * np.clip(-6 * y - 3, 0, 1))[..., None] * np.array((1, 0.92, 0.7))


def face() -> np.ndarray:
    """Shade sweeps straight across the face, and the nose's shadow runs ahead of it."""
    x, y = np.meshgrid(np.linspace(-1, 1, 128), np.linspace(1, -1, 128))
    nose = np.clip(1 - abs(x + 0.08) / 0.09 - abs(y + 0.36) / 0.14, 0, 1)
    return (0.5 + np.arcsin(x) / np.pi - 0.6 * nose)[..., None]


def window() -> np.ndarray:
    """Stained panes, with clear glazing bars."""
    x, y = np.meshgrid(np.linspace(0, 3, 192), np.linspace(0, 3, 192))
    inside = np.clip((0.44 - np.maximum(abs(x % 1 - 0.5), abs(y % 1 - 0.5))) * 30, 0, 1)
    glass = np.array([(1, 0.85, 0.5), (1, 0.45, 0.35), (0.45, 0.75, 1), (0.6, 1, 0.6)])
    return np.dstack([glass[(x.astype(int) + 2 * y.astype(int)) % 4], inside])


for painter in (ramp, matcap, face, window):
    save(f"{painter.__name__}.png", painter())
