"""Derivatives and votes are defined only in uniform control flow, and ours stand nowhere else."""
import subprocess
from functools import cache
from pathlib import Path

import pytest

from cases.control_flow import FLATTEN, in_divergent_flow

HERE = Path(__file__).parent
BENCH = HERE.parents[1] / "samples" / "bench"
SHADERS = sorted(path for folder in (BENCH, HERE / "wrong", HERE / "weak")
                 for path in folder.rglob("*.frag") if ".hand" not in path.name)
FLAGS = ["-I", BENCH, "--target-env=vulkan1.1"]


@pytest.fixture
def misplaced(run):
    def find_misplaced(name):
        run("spirv-opt", "--skip-validation", *FLATTEN, name, "-o", "flat.spv")
        return in_divergent_flow(run("spirv-dis", "flat.spv").stdout.decode())
    return find_misplaced


@pytest.mark.parametrize("body, count", [
    ("if (uv.x > 0.5) colour.x = dFdx(uv.y);", 1),
    ("if (frame.time > 0.5) colour.x = dFdx(uv.y);", 0),
    ("colour.x = float(uv.x > 0.5 || dFdy(uv.y) > 0.0);", 1),
    ("for (int i = 0; i < 9; i++) { colour.x += dFdx(uv.y); if (uv.x > i) break; }", 1),
    ("for (int i = 0; i < 9; i++) { colour.x += dFdx(uv.y); if (uv.x > i) colour.y++; }", 0),
    ("float k = 0.0; if (uv.x > 0.5) k = 1.0; if (k > 0.5) colour = texture(image, uv);", 1)])
def test_the_check_itself(run, shader, misplaced, body, count):
    run("glslc", shader(body), "-o", "plain.spv")
    assert len(misplaced("plain.spv")) == count


@pytest.fixture(scope="module")
def compiled(binaries, tmp_path_factory):
    """A shader's modules: plain, ours, and ours by way of text. A compiler takes longer to start
    than to compile, so each run takes all the shaders of a folder."""
    def compile_all(program, *words):
        out = tmp_path_factory.mktemp("compiled")
        subprocess.run([program, "-c", *FLAGS, *words], cwd=out, check=True, timeout=600)
        return out

    @cache
    def compile_folder(folder):
        blslc, paths = binaries / "blslc", [path for path in SHADERS if path.parent == folder]
        texts = compile_all(blslc, "-fbandlimit-subgroups=on", "--emit=glsl",
                            "--emit-version=450vulkan", *paths)
        return (compile_all(blslc, "-fbandlimit=off", *paths), compile_all(blslc, "-O", *paths),
                compile_all("glslc", "-fshader-stage=frag", *texts.iterdir()))
    return lambda path: [out / f"{path.name}.spv" for out in compile_folder(path.parent)]


@pytest.mark.parametrize("path", SHADERS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_what_we_add_stands_in_uniform_flow(compiled, misplaced, path):
    own, ours, in_text = (len(misplaced(module)) for module in compiled(path))
    assert ours <= own
    assert in_text <= own, "in text, `?:`, `&&` and `||` are branches too"
