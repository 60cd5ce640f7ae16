"""What the diffraction tests share: running the commands, and the optics worked out afresh."""
import os
import struct
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image

HERE = Path(__file__).parent
SAMPLES = HERE.parents[1] / "samples" / "diffraction"
BIN = Path(os.environ["BANDLIMIT_BUILD"]) / "bin"
FIXTURE = HERE / "version1.ktx2"


def run(*words, program="bandlimit", ok=True):
    done = subprocess.run([BIN / program, *map(str, words)], capture_output=True, text=True,
                          errors="replace")
    assert done.returncode == 0 if ok else done.returncode in (1, 2), done.stderr
    assert "Sanitizer" not in done.stderr and "runtime error" not in done.stderr, done.stderr
    return done


def save_png(path, greys):
    Image.fromarray(np.round(greys * 65535).astype(np.uint16)).save(path)
    return path


def sine(period, patch, pixels, rows=4):
    return np.tile(0.5 + 0.5 * np.cos(2 * np.pi * np.arange(pixels) / pixels * patch / period),
                   (rows, 1))


def probe(source, *options, nm=550, incidence=0):
    lines = run("diffraction", source, *options, "--probe", f"{nm}nm", "--incidence",
                incidence).stdout.splitlines()
    assert lines[0] == "angle_deg,reflectance"
    return np.array([line.split(",") for line in lines[1:]], float).T


def gain(incidence, angle, f0=0.04):
    """The paper's equation 11, with Schlick's Fresnel term. The mirror angle is `incidence`."""
    i, r = np.radians(incidence), np.radians(angle)
    fresnel = f0 + (1 - f0) * (1 - np.cos((i + r) / 2)) ** 5
    return fresnel / f0 * (1 + np.cos(i + r)) ** 2 / ((np.cos(i) + np.cos(r)) ** 2 * np.cos(r))


def orders(period, nm, incidence, most=2):
    """The grating equation: each order that leaves within 75 degrees, and its angle."""
    sines = {m: np.sin(np.radians(incidence)) + m * nm / 1000 / period
             for m in range(-most, most + 1)}
    return {m: np.degrees(np.arcsin(s)) for m, s in sines.items() if abs(s) < 0.966}


def peak_near(angles, values, angle):
    near = np.flatnonzero(abs(angles - angle) < 4)
    best = near[np.argmax(values[near])]
    return angles[best], values[best]


def read_table(path):
    """The patch's size, the amplitude and the terms by [y, x, n], from the documented layout."""
    data = Path(path).read_bytes()
    form, _, width, height = struct.unpack_from("<4I", data, 12)
    start, = struct.unpack_from("<Q", data, 80)
    assert data[:12] == b"\xabKTX 20\xbb\r\n\x1a\n" and form == 97
    texels = np.frombuffer(data, "<f2", offset=start).reshape(width * height, 4)
    head = texels[:5].astype(float)
    terms, first = int(head[0, 1]), width * int(2 + head[1, 2] * head[1, 3])
    size, (amplitude, _), reach = head[2:, :2] + head[2:, 2:] / 2048
    shape = int(reach[1]) + 1, 2 * int(reach[0]) + 1, (terms + 3) // 4 * 4
    pairs = texels[first:first + np.prod(shape)].astype(float) @ [1, 1j, 1 / 2048, 1j / 2048]
    return size, amplitude, pairs.reshape(shape)[..., :terms] / 32768


def render(shader, folder, *options):
    """Linear RGB, top row first."""
    run("render", shader, *options, "-o", folder / "picture.pfm")
    _, size, _, pixels = (folder / "picture.pfm").read_bytes().split(b"\n", 3)
    width, height = map(int, size.split())
    return np.frombuffer(pixels, "<f4").reshape(height, width, 3)[::-1]
