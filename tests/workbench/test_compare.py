"""The truth, the rival and the reports, against closed forms and the benchmark's baselines."""
import html
import json
import re
import shutil
import subprocess

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from scipy.stats import norm

Y, X = np.mgrid[:32, :32] + 0.5
INNER = np.s_[3:-3, 3:-3]
UV = "layout(location = 0) in vec2 uv;"
WAVES = "sin(2.0 * gl_FragCoord.x + gl_FragCoord.y), sin(64.0 * uv.x + 32.0 * uv.y), " \
        "1000.0 * (uv.x * 32.0 - gl_FragCoord.x)"
QUICK = ["--size", "48x32", "--truth-samples", "64"]
CORNERS = """#version 450
    layout(location = 0) in vec2 position;
    layout(location = 0) out vec2 uv;
    void main() { uv = 0.5 + 0.5 * position; gl_Position = vec4(position, 0.5, 1.0); }"""


@pytest.mark.parametrize("how, flag, spellings", [("--truth", "sigma", ("0.75", "3/4")),
                                                  ("--reference", "samples", ("8", "010"))])
def test_a_flags_number_is_read_as_the_compiler_reads_it(wb, how, flag, spellings):
    one, other = (wb.render(wb.shader(UV, WAVES), "--scene=quad", how, f"-fbandlimit-{flag}={text}")
                  for text in spellings)
    assert one.std() > 0.01 and np.array_equal(one, other)


@pytest.mark.parametrize("own_vertex_shader, sigma", [(False, 0.5), (True, 0.7)])
def test_the_truth_is_the_gaussian_convolution(wb, own_vertex_shader, sigma):
    scene = ["--vertex", wb.write("v.vert", CORNERS)] if own_vertex_shader else ["--scene", "quad"]
    truth = wb.render(wb.shader(UV, WAVES), *scene, "--truth", f"-fbandlimit-sigma={sigma}")[INNER]
    wave = (np.exp(-2.5 * sigma ** 2) * np.sin(2 * X + Y))[INNER]
    assert_allclose(truth[..., 0], wave, atol=0.003)
    assert_allclose(truth[..., 1], wave, atol=0.003)
    assert_allclose(truth[..., 2], 0, atol=1)


def test_the_truth_clamps_each_sample_only_for_a_unorm_target(wb):
    shader = wb.shader("", "gl_FragCoord.x > 16.0 ? 50.0 : 0.0")
    covered = norm.cdf(X - 16, scale=0.5)
    assert_allclose(wb.render(shader, "--truth")[..., 0], 50 * covered, atol=0.02)
    clamped = wb.render(shader, "--truth", "-fbandlimit-output=unorm")
    assert_allclose(clamped[..., 0], covered, atol=0.001)


def test_the_truth_of_a_mesh_sees_only_the_nearest_surface(wb):
    wb.write("two.obj", "".join(f"v -9 -9 {z}\nv 9 -9 {z}\nv 0 9 {z}\nf -3 -2 -1\n"
                                for z in (1, 2, 0)))
    shader = wb.shader("layout(location = 0) in vec3 position;", "position.z")
    truth = wb.render(shader, "--scene=two.obj", "--eye=0,0,5", "--truth", "--truth-samples=40")
    assert_allclose(truth, 2, atol=1e-5)


@pytest.mark.parametrize("target", ["vulkan1.0", "vulkan1.3"])
def test_the_rival_moves_every_kind_of_input(wb, target):
    wb.write("v.vert", """#version 450
        layout(location = 0) in vec2 position;
        layout(location = 0) out Block { mat2 m; float list[2]; flat int id; } b;
        void main() {
            vec2 pixel = 16.0 + 16.0 * position;
            b.m = mat2(0, 0, pixel); b.list = float[](0, pixel.y); b.id = 3;
            gl_Position = vec4(position, 0.5, 1.0);
        }""")
    shader = wb.write("s.frag", """#version 450
        layout(location = 0) in Block { mat2 m; float list[2]; flat int id; } b;
        layout(location = 0) out vec3 colour;
        float calls = 0.0;
        void main() {
            calls += 1.0;
            colour = sin(2.0 * vec3(b.m[1].x, b.list[1], gl_FragCoord.x)) * calls * float(b.id);
            if (gl_FragCoord.y < 16.0) return;
            colour.z = 0.0;
        }""")
    picture = wb.render(shader, "--vertex", "v.vert", "--rival", "4", f"--target-env={target}")
    offsets = norm.ppf((np.arange(4) + 0.5) / 4, scale=0.5)
    amplitude = 3 * np.cos(2 * offsets).mean()
    assert_allclose(picture[..., :2], amplitude * np.sin(2 * np.dstack([X, Y])), atol=1e-3)
    assert_allclose(picture[:15, :, 2], picture[:15, :, 0], atol=1e-3)
    assert_allclose(picture[17:, :, 2], 0)


@pytest.mark.parametrize("strips, rows", [(1, np.s_[1:-1]), (2, np.s_[1:16])])
def test_a_resolved_frame_weighs_each_sample_into_nine_pixels(wb, strips, rows):
    shader = wb.shader(UV, "sin(2.0 * gl_FragCoord.x + gl_FragCoord.y), sin(20.0 * uv.y), 1.0")
    picture = wb.render(shader, "--scene=quad", "--resolved=4", f"--strips={strips}")
    rotated_grid = np.array([[-3, -1], [-1, 3], [1, -3], [3, 1]]) / 8
    dx, dy = np.concatenate([rotated_grid + (i, j) for i in (-1, 0, 1) for j in (-1, 0, 1)]).T
    weights = norm.pdf(np.hypot(dx, dy), scale=0.5)
    x, y = X[..., None] + dx, Y[..., None] + dy
    for channel, wave in enumerate([np.sin(2 * x + y), np.sin(20 / 32 * y)]):
        assert_allclose(picture[rows, 1:-1, channel],
                        np.average(wave, 2, weights)[rows, 1:-1], atol=0.002)
    assert_allclose(picture[:16, :, 2], 1, atol=1e-6)


def test_the_baselines_are_reproduced(wb):
    figures = wb.figures("compare", wb.samples / "bench/paper/circles.frag", "--no-timing",
                         "--truth-samples", "512", "-fbandlimit=off")
    errors = {rival["samples"]: rival["error"] for rival in figures["rivals"]}
    assert_allclose([figures["plain"]["error"], errors[4], errors[16]], [0.139, 0.057, 0.023], 0.05)
    assert figures["gain"] is None and figures["share"] == 1


def test_errors_leave_out_discards_and_count_nans(wb):
    shader = wb.write("s.frag", """#version 450
        layout(location = 0) out vec4 fragColor;
        void main() {
            if (gl_FragCoord.x > 16.0) discard;
            float away = length(gl_FragCoord.xy - 4.5);
            fragColor = vec4(vec3(away < 1e-4 ? uintBitsToFloat(~0u - uint(away)) : 0.5), 1.0);
        }""")
    figures = wb.figures("compare", shader, *QUICK, "--no-timing", "-fbandlimit=off")
    assert figures["measured_pixels"] == 15 * 32
    assert figures["plain"]["nan_pixels"] == 1
    assert figures["plain"]["error"] == pytest.approx((15 * 32) ** -0.5, rel=1e-4)


def test_the_cache_follows_the_uniforms_and_survives_damage(wb):
    shader = wb.shader("layout(binding = 0) uniform U { float level; };", "level")
    truth = [shader, "--truth", "--truth-samples=2"]
    assert_allclose(wb.render(*truth, "--set", "level=1"), 1)
    entry, = (wb.folder / "cache/bandlimit/v1").iterdir()
    written = entry.stat().st_mtime_ns
    assert_allclose(wb.render(*truth, "--set", "level=1"), 1)
    assert entry.stat().st_mtime_ns == written
    entry.write_bytes(bytes(entry.stat().st_size))
    assert_allclose(wb.render(*truth, "--set", "level=1"), 1)
    assert_allclose(wb.render(*truth, "--set", "level=2"), 2)


def test_the_gain_follows_from_the_figures(wb):
    figures = wb.figures("compare", wb.samples / "bench/everyday/grid.frag", *QUICK, "-o", "s.png")
    ours, ladder = figures["bandlimited"], [figures["plain"], *figures["rivals"]]
    assert ours["cost"] == pytest.approx(ours["milliseconds"] / ladder[0]["milliseconds"], 1e-4)
    assert figures["gain"] == pytest.approx(figures["rival_error"] / ours["error"], 1e-4)
    assert [rival["samples"] for rival in figures["rivals"]] == [2, 4, 8, 16]
    assert Image.open(wb.folder / "s.png").width > 4 * 48


def test_bench_filters_and_averages_and_outlives_a_broken_case(wb):
    wb.shader("", "fract(gl_FragCoord.x * RATE)", "stripes.frag")
    wb.write("cases.json", json.dumps({"version": 1, "cases": [
        {"name": "stripes-broken", "shader": "stripes.frag"}, {"shader": "absent.frag"},
        *({"name": f"stripes-{rate}", "shader": "stripes.frag", "flags": [f"-DRATE={rate}"]}
          for rate in (0.13, 0.31))]}))
    result = wb.start("bench", ".", "--only", "stripes", *QUICK, "--json", "--pictures", "a/b")
    assert result.returncode == 1 and "1 of 3 cases" in result.stderr
    report = json.loads(result.stdout)
    broken, first, second = report["cases"]
    assert "RATE" in broken["failure"]
    assert report["summary"]["gain"] == pytest.approx((first["gain"] * second["gain"]) ** 0.5, 1e-4)
    assert report["summary"]["lead"] == pytest.approx((first["lead"] * second["lead"]) ** 0.5, 1e-4)
    assert len(list((wb.folder / "a/b").iterdir())) == 2


def test_the_lighting_samples_draw_and_are_never_worse(wb):
    table = wb.run("bench", wb.samples / "lighting", "--size=96x64", "--truth-samples=32",
                   "--no-timing", "--no-radeon")
    assert "Never worse: 8 of 8" in table and "NaN pixels: 0" in table
    assert len({line.count("|") for line in table.splitlines() if line.startswith("|")}) == 1


MARKUP = "</script><img id=injected src=x><!--<script>"


def page_of_awkward_shader(wb):
    shader = wb.shader(f"// {MARKUP} @DATA@", "fract(0.3 * gl_FragCoord.x)", "</script>.frag")
    wb.run("compare", shader, *QUICK, "--html", "page.html")
    return wb.folder / "page.html"


def test_the_page_holds_everything_as_data(wb):
    page = page_of_awkward_shader(wb).read_text()
    assert page.count("</script>") == 2 and "<!--" not in page
    data = json.loads(re.search(r'application/json">(.*?)</script>', page, re.S)[1])
    assert data["shader"] == "</script>.frag" and MARKUP in data["sources"][0]["text"]
    assert "metal_stdlib" in data["emitted"]["MSL"] and "OpEntryPoint" in data["emitted"]["SPIR-V"]


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_the_page_builds_itself_in_a_browser(wb):
    page = page_of_awkward_shader(wb)
    shown = subprocess.run(
        ["chromium", "--headless", "--no-sandbox", "--disable-gpu", "--no-first-run",
         "--disable-background-networking", "--disable-component-update", "--dump-dom",
         "--virtual-time-budget=5000", f"--user-data-dir={wb.folder}/profile", page.as_uri()],
        capture_output=True, text=True, check=True, timeout=120).stdout
    shown = shown.split('<script id="data"')[0]
    assert html.escape(MARKUP) in shown and "&lt;/script&gt;.frag</h1>" in shown
    assert 'id="injected"' not in shown
    assert shown.count('<canvas height="32" width="32">') == 4 and shown.count("<circle") == 6
    assert shown.count('src="data:image/png') == 5 and "#version" in shown.split('id="code"')[1]
