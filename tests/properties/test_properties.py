"""What must hold for any shader under any rule; check_shaders.c lists it.

By default each shader gets one rule, in turn. For a longer run:

    BANDLIMIT_EVERY_RULE=1 BANDLIMIT_SEEDS=0:500 ctest --test-dir build -R properties

A breach names its seed, and `python3 generator.py SEED` prints that shader.
"""
import json
import os
import re
import subprocess
from pathlib import Path

from generator import SCENE, generate

BENCH = Path(__file__).resolve().parents[2] / "samples" / "bench"
RULES = [f"-fbandlimit={name}" for name in ("auto", "gaussian", "dorn", "box", "tent", "sample")]
RULES += [f"-fbandlimit=gaussian -fbandlimit-correlation={name}" for name in ("sampled", "affine")]
SEEDS = range(*map(int, os.environ.get("BANDLIMIT_SEEDS", "0:8").split(":")))
EVERY_RULE = bool(os.environ.get("BANDLIMIT_EVERY_RULE"))


def check(*arguments):
    """Returns the share of the compiles that changed their shader."""
    turns = [] if EVERY_RULE else ["--in-turn"]
    program = Path(os.environ["BANDLIMIT_BUILD"]) / "bin" / "check_shaders"
    command = [program, *turns, *(f"--rule={rule}" for rule in RULES), *arguments]
    # Most of the time would go to lavapipe optimizing shaders that draw a few pixels.
    run = subprocess.run(command, capture_output=True, text=True, check=False,
                         env={**os.environ, "GALLIVM_PERF": "nopt"})
    assert run.returncode == 0, run.stdout + run.stderr
    checked, filtered = re.search(r"(\d+) checked, (\d+) filtered", run.stdout).groups()
    return int(filtered) / int(checked)


def test_the_benchmark_shaders(tmp_path):
    paper, everyday = sorted(BENCH.glob("paper/*.frag")), sorted(BENCH.glob("everyday/*.frag"))
    assert len(paper + everyday) == 19
    reliefs = [[], ["-DBUMPS"], ["-DRIPPLES"]]
    cases = [{"name": " ".join([path.stem, *flags]), "shader": str(path), "flags": flags}
             for i, path in enumerate(paper)
             for flags in (reliefs if EVERY_RULE else [reliefs[i % 3]])]
    (tmp_path / "cases.json").write_text(json.dumps({"version": 1, "cases": cases}))
    assert check("--text", "--tolerate=0.02", tmp_path / "cases.json", *everyday) > 0.8


def test_random_shaders(tmp_path):
    paths = [tmp_path / f"seed{seed}.frag" for seed in SEEDS]
    for seed, path in zip(SEEDS, paths):
        path.write_text(generate(seed))
        path.with_suffix(".scene.json").write_text(json.dumps(SCENE))
    for i, name in enumerate(SCENE["texture"].values()):
        texels = bytes((37 * k + 90 * i) % 256 for k in range(12))
        (tmp_path / name).write_bytes(b"P6 2 2 255\n" + texels)
    assert check("--text", "--tolerate=0.02", *paths) > 0.7
