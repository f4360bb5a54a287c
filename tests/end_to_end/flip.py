"""FLIP as its papers state it, with whole two-dimensional kernels: slow, and plain."""

import numpy as np

TO_XYZ = np.array(
    [[0.412387, 0.357591, 0.180451], [0.212637, 0.715183, 0.07218], [0.019331, 0.119197, 0.950373]]
)
RELATIVE = TO_XYZ / TO_XYZ.sum(1, keepdims=True)
OPPONENT = np.array([[0, 116, 0], [500, -500, 0], [0, 200, -200]]) @ RELATIVE
SENSITIVITY = [[(1, 0.0047)], [(1, 0.0053)], [(34.1, 0.04), (13.5, 0.025)]]


def filtered(plane, kernel):
    radius = len(kernel) // 2
    padded = np.pad(plane, radius, mode="edge")
    spectrum = np.fft.rfft2(padded) * np.fft.rfft2(kernel, padded.shape)
    return np.fft.irfft2(spectrum, padded.shape)[2 * radius :, 2 * radius :]


def grid(radius):
    return np.mgrid[-radius : radius + 1, -radius : radius + 1]


def hunt_lab(rgb):
    t, knee = np.asarray(rgb) @ RELATIVE.T, 6 / 29
    x, y, z = np.moveaxis(np.where(t > knee**3, np.cbrt(t), t / (3 * knee**2) + 4 / 29), -1, 0)
    lightness = 116 * y - 16
    return np.array([lightness, 0.01 * lightness * 500 * (x - y), 0.01 * lightness * 200 * (y - z)])


def distance(first, second):
    lightness, a, b = hunt_lab(first) - hunt_lab(second)
    return (np.abs(lightness) + np.hypot(a, b)) ** 0.7


def perceived(rgb, ppd):
    opponent = rgb @ OPPONENT.T
    squares = (grid(int(np.ceil(3 * np.sqrt(0.04 / (2 * np.pi**2)) * ppd))) ** 2).sum(
        0
    ) / ppd**2
    planes = []
    for channel, terms in enumerate(SENSITIVITY):
        kernel = sum(a * np.sqrt(np.pi / b) * np.exp(-np.pi**2 * squares / b) for a, b in terms)
        planes.append(filtered(opponent[..., channel], kernel / kernel.sum()))
    sigma = 0.5 * 0.082 * ppd
    y, x = grid(int(np.ceil(3 * sigma))) / sigma
    features = []
    for factor in (-x, x * x - 1):
        kernel = factor * np.exp(-(x * x + y * y) / 2)
        kernel /= np.where(kernel > 0, kernel[kernel > 0].sum(), -kernel[kernel < 0].sum())
        features.append(
            np.hypot(*(filtered(opponent[..., 0] / 116, k) for k in (kernel, kernel.T)))
        )
    return np.clip(np.dstack(planes) @ np.linalg.inv(OPPONENT).T, 0, 1), np.array(features)


def linear_flip(reference, test, ppd):
    (first, first_features), (second, second_features) = perceived(reference, ppd), perceived(
        test, ppd
    )
    most = distance((0, 1, 0), (0, 0, 1))
    share = distance(first, second) / most
    colour = np.where(share < 0.4, share * 0.95 / 0.4, 0.95 + (share - 0.4) / 0.6 * 0.05)
    return colour ** (1 - np.sqrt(np.abs(first_features - second_features).max(0) / np.sqrt(2)))


def ldr_flip(reference, test, ppd):
    linear = [
        np.where(v <= 0.04045, v / 12.92, ((v + 0.055) / 1.055) ** 2.4) for v in (reference, test)
    ]
    return linear_flip(*linear, ppd)


def hdr_flip(reference, test, ppd):
    def aces(light):
        x = 0.6 * light
        return np.clip(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14), 0, 1)

    light = np.roots([2.51 - 0.85 * 2.43, 0.03 - 0.85 * 0.59, -0.85 * 0.14]).max() / 0.6
    luminance = reference @ TO_XYZ[1]
    start, stop = np.log2(light / luminance.max()), np.log2(light / np.median(luminance))
    gains = 2 ** np.linspace(start, stop, max(int(np.ceil(stop - start)), 2))
    return np.max([linear_flip(aces(reference * g), aces(test * g), ppd) for g in gains], 0)
