#!/usr/bin/python3
"""Times `bandlimit view` from a save to the new picture, against one run of glslc.

Each save scales the shader's colour by a new constant, so that no cache holds the result. The
viewer is paused, under Xvfb. The two take turns, and the figures are medians.
"""
import argparse
import re
import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from desktop import Viewer, xvfb

SAMPLES = Path(__file__).resolve().parents[2] / "samples"
SHADERS = ["bench/everyday/badge.frag", "bench/everyday/grid.frag", "bench/paper/bricks.frag",
           "lighting/procedural.frag"]


def edited(source):
    output = re.findall(r"(\w+) = vec4", source)[-1]
    head, _, tail = source.rpartition("}")
    return f"{head}{output}.r *= 0.{time.time_ns() % 10 ** 6 + 8 * 10 ** 6};}}{tail}"


def read_past(stream, mark):
    """The viewer prints a comma once the band-limited side is up, and a newline after the other."""
    while (byte := stream.read(1)) != mark:
        if not byte:
            raise SystemExit("the viewer ended")
    return time.perf_counter()


def one_round(viewer, path, source):
    started = time.perf_counter()
    subprocess.run(["glslc", path, "-o", path.with_suffix(".spv")], check=True)
    glslc = time.perf_counter() - started
    started = time.perf_counter()
    path.write_text(edited(source))
    return [glslc, *(read_past(viewer.process.stdout, mark) - started for mark in (b",", b"\n"))]


def measure(command, display, path, rounds):
    source = path.read_text()
    viewer = Viewer([*command, path, "--paused"], display)
    try:
        read_past(viewer.process.stdout, b"\n")
        times = [one_round(viewer, path, source) for _ in range(rounds)]
    finally:
        viewer.close()
    return [statistics.median(column) for column in zip(*times)]


def main():
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--build", type=Path, default="build", help="holds bin/bandlimit")
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--shaders", nargs="+", default=SHADERS, help="relative to samples/")
    options, more = parser.parse_known_args()
    command = [options.build / "bin" / "bandlimit", "view", *more]
    print("| Shader | glslc | Save to band-limited picture | To both sides |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch, xvfb() as display:
        copy = shutil.copytree(SAMPLES, Path(scratch) / "samples")
        for name in options.shaders:
            glslc, *ours = measure(command, display, copy / name, options.rounds)
            cells = [f"{1e3 * seconds:.0f} ms, {seconds / glslc:.2f}×" for seconds in ours]
            print(f"| {Path(name).stem} | {1e3 * glslc:.0f} ms | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
