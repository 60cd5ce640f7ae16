#!/usr/bin/env python3
"""Writes tiles.png and sky.png, the two synthetic textures of these samples, beside this file."""
import math
from pathlib import Path
from typing import Callable

from PIL import Image

Colour = tuple[float, float, float]
SIDE = 64


def tile(x: float, y: float) -> Colour:
    """A glazed tile with a flower, in its grout."""
    x, y = x - 0.5, y - 0.5
    if max(abs(x), abs(y)) > 0.46:
        return (0.3, 0.28, 0.25)
    radius = math.hypot(x, y)
    if radius < 0.09:
        return (0.95, 0.7, 0.15)
    petals = 0.28 + 0.1 * math.cos(8 * math.atan2(y, x))
    return (0.1, 0.3, 0.65) if radius < petals else (0.93, 0.92, 0.86)


def sky(across: float, down: float) -> Colour:
    """A sun over a checked floor, as the faces +X -X +Y -Y +Z -Z in a row."""
    s, t = 2 * (across % 1) - 1, 2 * down - 1
    rays = [(1, -t, -s), (-1, -t, s), (s, 1, t), (s, -1, -t), (s, -t, 1), (-s, -t, -1)]
    x, y, z = (part / math.hypot(1, s, t) for part in rays[int(across)])
    if y < 0:
        light = (math.floor(2 * x / y) + math.floor(2 * z / y)) % 2
        return (0.85, 0.8, 0.7) if light else (0.3, 0.15, 0.1)
    if -0.45 * x + 0.72 * y + 0.53 * z > 0.985:
        return (1, 1, 0.95)
    return (0.85 - 0.65 * y ** 0.5, 0.9 - 0.45 * y ** 0.5, 0.95)


def save(name: str, squares: int, colour: Callable[[float, float], Colour]) -> None:
    fine = 4 * SIDE
    texels = bytes(round(255 * part) for y in range(fine) for x in range(squares * fine)
                   for part in colour((x + 0.5) / fine, (y + 0.5) / fine))
    picture = Image.frombytes("RGB", (squares * fine, fine), texels)
    picture.reduce(4).save(Path(__file__).with_name(name), optimize=True)


if __name__ == "__main__":
    save("tiles.png", 1, tile)
    save("sky.png", 6, sky)
