"""Flat shapes at depths, sampled many times a pixel: frames whose true edges are known."""

import json
import struct

import numpy as np
from support import named, write_color

FINE = 8


def name_hash(name):
    """MurmurHash3_32, made a normal float as the Cryptomatte specification says."""

    def turned(value, bits):
        value &= 0xFFFFFFFF
        return (value << bits | value >> 32 - bits) & 0xFFFFFFFF

    data, state = name.encode(), 0
    for start in range(0, len(data), 4):
        word = data[start:][:4]
        state ^= turned(int.from_bytes(word, "little") * 0xCC9E2D51, 15) * 0x1B873593 & 0xFFFFFFFF
        if len(word) == 4:
            state = (turned(state, 13) * 5 + 0xE6546B64) & 0xFFFFFFFF
    state ^= len(data)
    for shift, factor in (16, 0x85EBCA6B), (13, 0xC2B2AE35), (16, 1):
        state = (state ^ state >> shift) * factor & 0xFFFFFFFF
    return state ^ 1 << 23 if state >> 23 & 255 in (0, 255) else state


class Sampled:
    def __init__(self, width=128, height=96, sky=(0.4, 0.5, 0.7), alpha=1, fine=FINE):
        """With an odd number of samples, one lies exactly at each pixel's centre."""
        self.fine = fine
        self.y, self.x = (np.mgrid[: height * fine, : width * fine] + 0.5) / fine
        self.color = np.tile(np.float32([*sky, alpha]), (*self.x.shape, 1))
        self.depth = np.full(self.x.shape, np.inf)
        self.index = np.zeros(self.x.shape, int)
        self.names = [None]

    def draw(self, name, where, color, depth):
        if name not in self.names:
            self.names.append(name)
        where = where & (depth < self.depth)
        self.color[where, :3] = np.broadcast_to(color, (*where.shape, 3))[where]
        self.color[where, 3] = 1
        self.depth = np.where(where, depth, self.depth)
        self.index[where] = self.names.index(name)
        return self

    def disc(self, name, x, y, radius, color, depth):
        return self.draw(name, np.hypot(self.x - x, self.y - y) < radius, color, depth)

    def across(self, x, y, angle):
        return (self.x - x) * np.cos(angle) + (self.y - y) * np.sin(angle)

    def reduced(self, values):
        (height, width), fine = self.x.shape, self.fine
        return values.reshape(height // fine, fine, width // fine, fine, *values.shape[2:]).mean(
            (1, 3)
        )

    def centres(self, values):
        middle, fine = self.fine // 2, self.fine
        return values[middle::fine, middle::fine]

    def matte(self, *names):
        return np.isin(self.index, [self.names.index(name) for name in names])

    def fogged(self, density, color):
        amount = 1 - np.exp(-density * self.depth[..., None])
        return self.reduced(self.color[..., :3] * (1 - amount) + np.float32(color) * amount)

    def save(self, path, cryptomatte=True, manifest=True, extra=None):
        planes = {"Z": self.centres(self.depth), **(extra or {})}
        attributes = {}
        if cryptomatte:
            names = self.names[1:]
            ids = np.uint32([name_hash(name) for name in names] + [0] * 4).view(np.float32)
            cover = [self.reduced(self.matte(name)) for name in names]
            cover = np.dstack(cover + [0 * cover[0]] * 4)
            order = np.argsort(-cover, kind="stable")[..., :4]
            cover = np.take_along_axis(cover, order, 2)
            ranks = np.stack([ids[order] * (cover > 0), cover], 3).reshape(*cover.shape[:2], 8)
            planes |= named("CryptoObject00.", "RGBA", ranks)
            planes |= named("CryptoObject01.", "RGBA", ranks[..., 4:])
            key = "cryptomatte/3ae39a5/"
            attributes = {
                key + "name": "CryptoObject",
                key + "hash": "MurmurHash3_32",
                key + "conversion": "uint32_to_float32",
            }
            if manifest:
                attributes[key + "manifest"] = json.dumps(
                    {name: struct.pack(">I", name_hash(name)).hex() for name in names}
                )
        write_color(path, self.reduced(self.color), planes, **attributes)
        return self
