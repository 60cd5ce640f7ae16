"""Filtered shaders in Godot 3 itself, under Xvfb, against a supersampled frame."""
import shutil
from pathlib import Path

import numpy as np
import pytest

WIDTH, HEIGHT, SCALE = 128, 96, 10
pytestmark = pytest.mark.skipif(not shutil.which("godot3-runner"), reason="it needs Godot 3")

# What SPIRV-Cross spells in ways that Godot 3 refuses: unsigned numbers, tables, overloads, loops.
AWKWARD = """shader_type canvas_item;
uniform int turns = 3;
uint hash(uvec2 cell) { return (cell.x * uint(73856093) ^ cell.y * uint(19349663)) >> uint(9); }
void fragment() {
    vec3 tiles[3] = {vec3(0.9, 0.2, 0.1), vec3(0.95), vec3(0.1, 0.3, 0.8)};
    vec2 input = UV;
    int turn = 0;
    while (turn < turns) { input += 0.05 * sin(input.yx * 5.0); turn++; }
    COLOR = vec4(tiles[int(hash(uvec2(input * 90.0 + 9.0)) % uint(3))], 1.0);
}
"""


def averaged(large):
    """Under a Gaussian of half a pixel, without the pixels at the rim."""
    offsets = (np.arange(3 * SCALE) + 0.5) / SCALE - 1.5
    weights = np.exp(-2 * offsets ** 2) / np.exp(-2 * offsets ** 2).sum()
    for axis in 0, 1:
        windows = np.lib.stride_tricks.sliding_window_view(large, 3 * SCALE, axis)
        large = np.take(windows, range(0, windows.shape[axis], SCALE), axis) @ weights
    return large


@pytest.mark.parametrize("scene, name, flags, most", [
    ("floor", "floor", [], 0.3), ("dial", "dial", ["--function=rays"], 0.3),
    ("dial", "dial", [], 0.3), ("dial", "awkward", [], 0.7)])
def test_error_against_a_supersampled_frame(blslc, run, write, root, tmp_path, driver, scene, name,
                                            flags, most):
    shutil.copytree(root / "samples/godot", tmp_path, dirs_exist_ok=True)
    shutil.copy(Path(__file__).with_name("draw.gd"), tmp_path)
    write("awkward.shader", AWKWARD)
    blslc(*flags, f"{name}.shader")
    jobs = {"plain": (name, 1), "ours": (f"{name}.filtered", 1), "truth": (name, SCALE)}
    write("jobs.txt", "".join(f"{scene} {shader}.shader {WIDTH * scale} {HEIGHT * scale} {key}\n"
                              for key, (shader, scale) in jobs.items()))
    done = run("xvfb-run", "-a", "godot3-runner", "--audio-driver", "Dummy", "--resolution",
               "64x64", "--path", ".", "-s", "draw.gd", env={**driver, "HOME": str(tmp_path)})
    assert "SHADER ERROR" not in done.errors + done.stdout.decode()
    plain, ours, large = (
        np.fromfile(tmp_path / picture, np.float32).reshape(HEIGHT * scale, -1, 4)[..., :3]
        for picture, (_, scale) in jobs.items())
    plain, ours = (np.sqrt(np.mean((each[1:-1, 1:-1] - averaged(large)) ** 2))
                   for each in (plain, ours))
    print(f"{name}: {ours:.4f} of {plain:.4f}, a share of {ours / plain:.2f}")
    assert plain > 0.03 and ours <= most * plain
