#!/usr/bin/env python3
"""Writes the samples' height fields, meshes and tables into generated/, for their scenes.

Every field is synthetic: drawn from typical dimensions, not measured.
"""
import argparse
import math
import random
import struct
import subprocess
import zlib
from pathlib import Path
from typing import Callable, NamedTuple

Vector = tuple[float, float, float]
Relief = Callable[[float, float], float]


class Field(NamedTuple):
    relief: Relief  # from 0 to 1, at a point given in micrometres
    patch: float
    height: float
    pixels: int
    coherence: float  # of the light: 65 um for the sun, and less for a wider lamp


def ramp(low: float, high: float, x: float) -> float:
    t = min(max((x - low) / (high - low), 0.0), 1.0)
    return t * t * (3 - 2 * t)


def sine() -> Field:
    return Field(lambda x, _: 0.5 + 0.5 * math.cos(math.tau * x / 1.6), 6.4, 0.15, 128, 12)


def blazed() -> Field:
    """A sawtooth half a green wavelength deep, which sends most light into one first order."""
    return Field(lambda x, _: (x / 2.0 % 1.0) * 64 / 63, 4.0, 0.27, 128, 6)


def disc() -> Field:
    """Tracks 1.6 um apart along x, with pits 0.5 um wide and 3 to 11 clock periods long."""
    chance, tracks, clock = random.Random(1), 16, 0.278
    pits: list[list[tuple[float, float]]] = []
    for _ in range(tracks):
        edges = [clock * (1 + 4 * chance.random())]
        while edges[-1] < 1.6 * tracks - 0.2:
            edges.append(edges[-1] + clock * (3 + int(9 * chance.random() ** 2)))
        pits.append(list(zip(edges[:-1:2], edges[1:-1:2])))

    def relief(x: float, y: float) -> float:
        across = x % 1.6 - 0.8
        if abs(across) > 0.3:
            return 1.0
        along = min(max(start + 0.25 - y, y - end + 0.25, 0.0) for start, end in pits[int(x / 1.6)])
        return ramp(0.2, 0.3, math.hypot(across, along))

    return Field(relief, 1.6 * tracks, 0.12, 384, 65)


def scales() -> Field:
    """Rows of cells that overlap like tiles, each edged with uneven fingers, as on a snake."""
    chance, rows, fingers, patch = random.Random(2), 8, 22, 16.0
    shifts = [chance.random() for _ in range(rows)]
    lengths = [[0.3 + 0.2 * chance.random() for _ in range(fingers)] for _ in range(rows)]

    def relief(x: float, y: float) -> float:
        along = x / patch * rows + 0.12 * math.sin(math.tau * y / patch)
        row, up = int(along // 1) % rows, along % 1.0
        across = y / patch * fingers + shifts[row]
        finger = lengths[row][int(across) % fingers] * math.sin(math.pi * across) ** 2
        cover = 1 - ramp(finger - 0.05, finger + 0.05, up - 0.05)
        return (up + cover) / 1.5

    return Field(relief, patch, 0.2, 256, 12)


def write_png(path: Path, field: Field) -> None:
    """A 16-bit grey image."""
    step, rows = field.patch / field.pixels, b""
    for y in range(field.pixels):
        greys = [field.relief(x * step + 1e-9, y * step) for x in range(field.pixels)]
        rows += struct.pack(f">B{len(greys)}H", 0, *(round(65535 * min(g, 1.0)) for g in greys))
    header = struct.pack(">IIBBBBB", field.pixels, field.pixels, 16, 0, 0, 0, 0)
    chunks = [b"IHDR" + header, b"IDAT" + zlib.compress(rows), b"IEND"]
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks))


def write_mesh(path: Path, point: Callable[[float, float], Vector], size: tuple[int, int]) -> None:
    """A surface over the unit square, which is also its texture coordinates."""
    lines = []
    for i in range(size[0] + 1):
        for j in range(size[1] + 1):
            u, v, tiny = i / size[0], j / size[1], 1e-5
            here = point(u, v)
            a = [p - q for p, q in zip(point(u + tiny, v), here)]
            b = [p - q for p, q in zip(point(u, v + tiny), here)]
            normal = [a[k - 2] * b[k - 1] - a[k - 1] * b[k - 2] for k in range(3)]
            length = math.hypot(*normal)
            lines.append("v {:.5f} {:.5f} {:.5f}".format(*here))
            lines.append("vn {:.5f} {:.5f} {:.5f}".format(*(n / length for n in normal)))
            lines.append(f"vt {u:.5f} {v:.5f}")
    for i in range(size[0]):
        for j in range(size[1]):
            first = i * (size[1] + 1) + j + 1
            corners = (first, first + size[1] + 1, first + size[1] + 2, first + 1)
            lines.append("f " + " ".join(f"{c}/{c}/{c}" for c in corners))
    path.write_text("\n".join(lines) + "\n")


def disc_point(u: float, v: float) -> Vector:
    """u runs outwards across the tracks. The disc is slightly warped."""
    radius, turn = 0.125 + 0.875 * u, math.tau * v
    x, y = radius * math.cos(turn), radius * math.sin(turn)
    return x, y, -0.03 * (x * x + y * y)


def snake_point(u: float, v: float) -> Vector:
    """u runs along a winding body that tapers at both ends."""
    slope = 0.45 * 9 * math.cos(9 * u) / 3.2
    girth = 0.002 + 0.17 * math.sin(math.pi * min(u, 1.0) ** 0.7) ** 0.5
    side = girth * math.cos(math.tau * v) / math.hypot(1, slope)
    return (3.2 * (u - 0.5) - side * slope, 0.45 * math.sin(9 * u) + side,
            -girth * math.sin(math.tau * v))


FIELDS = {"sine": sine, "blazed": blazed, "disc": disc, "scales": scales}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bandlimit", default="bandlimit", help="the command to make tables with")
    parser.add_argument("--output", type=Path, default=Path(__file__).parent / "generated")
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    write_mesh(arguments.output / "disc.obj", disc_point, (8, 128))
    write_mesh(arguments.output / "snake.obj", snake_point, (160, 32))
    for name, make in FIELDS.items():
        field, image = make(), arguments.output / f"{name}.png"
        write_png(image, field)
        subprocess.run([arguments.bandlimit, "diffraction", image, "--patch", f"{field.patch}um",
                        "--height", f"{field.height}um", "--coherence", f"{field.coherence}um",
                        "-o", image.with_suffix(".ktx2")], check=True)


if __name__ == "__main__":
    main()
