"""render and compare on Windows, with paths as its users write them."""
import json
import shutil

import numpy as np
from PIL import Image


def test_render_draws_the_shaders_colours(run, binaries, write, tmp_path):
    write("my shäders/着.frag", """#version 450
        layout(location = 0) out vec4 colour;
        void main() { colour = vec4(gl_FragCoord.x < 8.0, gl_FragCoord.y < 4.0, 0, 1); }""")
    run(binaries / "bandlimit", "render", "my shäders\\着.frag", "--scene", "quad",
        "--size", "16x8", "-fbandlimit=off", "-o", "my shäders\\dräwn.png")
    picture = np.array(Image.open(tmp_path / "my shäders/dräwn.png").convert("RGB"))
    expected = np.zeros((8, 16, 3))
    expected[:, :8, 0] = expected[:4, :, 1] = 255
    assert np.array_equal(picture, expected)


def test_compare_measures_the_gain(run, binaries, root, tmp_path):
    shutil.copytree(root / "samples/bench", tmp_path / "my shäders")
    done = run(binaries / "bandlimit", "compare", "my shäders\\everyday\\grid.frag", "--json",
               "--size", "32x32", "--no-timing", "--no-flicker", "--truth-samples", "16",
               "-o", "shéet.png")
    figures = json.loads(done.stdout)
    assert 0 < figures["bandlimited"]["error"] < figures["plain"]["error"] / 2
    assert np.array(Image.open(tmp_path / "shéet.png")).std() > 10


def test_a_review_follows_ninjas_commands(run, binaries, write):
    write("shäders/a.frag", "void main() { gl_FragColor = vec4(sin(gl_FragCoord.x * 3.0)); }")
    write("build/commands.txt", r'cmd.exe /C "cd /D ..\shäders && C:\sdk\glslc.exe .\a.frag"')
    words = binaries / "bandlimit", "review", "--commands=build/commands.txt", "-fbandlimit=sample"
    run(*words, "--approve", "shäders/a.frag")
    assert b"1 shader: 1 approved" in run(*words, "--check").stdout
