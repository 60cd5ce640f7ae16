"""bandlimit tune and bandlimit paper, on small pictures with few candidates."""
import json
import re
import signal
import struct
import subprocess
from pathlib import Path

import pytest
from PIL import Image

SHADER = Path(__file__).with_name("version1.frag")
SMALL = ["--size", "64x48", "--truth-samples", "64"]
QUICK = [*SMALL, "--cost", "model", "--candidates", "36"]
SCALED = """#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(push_constant) uniform Look { float scale; };
layout(binding = 0) uniform sampler2D paint;
void main() { fragColor = texture(paint, 0.01 * uv) * step(0.5, fract(scale * uv.x)); }
"""


@pytest.fixture(scope="module")
def tuned(tmp_path_factory, binaries, environment):
    folder = tmp_path_factory.mktemp("tuned")
    subprocess.run([binaries / "bandlimit", "tune", SHADER, *QUICK, "--plot", "front.png"],
                   cwd=folder, env=environment, check=True, capture_output=True, timeout=300)
    return folder / "version1.plan.json"


def points_of(path):
    return json.loads(path.read_text())["points"]


def errors_by_bench(bandlimit, write, flag_lists, *options):
    cases = [{"name": str(i), "shader": str(SHADER), "flags": flags}
             for i, flags in enumerate(flag_lists)]
    listing = write("cases.json", json.dumps({"version": 1, "cases": cases}))
    done = bandlimit("bench", listing, *SMALL, "--no-timing", "--no-radeon", "--json", *options)
    assert "warning" not in done.errors
    return [case["bandlimited"]["error"] for case in json.loads(done.stdout)["cases"]]


def flags_for(plan, point):
    return [f"-fbandlimit-plan={plan}", f"-fbandlimit-max-cost={point['cost']}"]


def test_the_front_starts_plain_and_falls(tuned):
    points = points_of(tuned)
    assert len(points) >= 3 and points[0]["cost"] == 1 and points[0]["origin"] == "plain"
    assert [p["cost"] for p in points] == sorted(p["cost"] for p in points)
    assert points[-1]["held_out_error"] < 0.4 * points[0]["held_out_error"]
    assert all(p["held_out_error"] != p["error"] for p in points)
    assert min(Image.open(tuned.with_name("front.png")).size) > 200


def test_each_point_compiles_to_the_error_it_claims(tuned, bandlimit, write):
    points = points_of(tuned)
    points = [points[0], points[len(points) // 2], points[-1]]
    for scene in "plane", "sphere":
        errors = errors_by_bench(bandlimit, write, [flags_for(tuned, p) for p in points],
                                 "--scene", scene)
        assert errors == pytest.approx([p["error_on"][scene] for p in points], abs=0.002)
        assert max(errors) <= 1.02 * errors[0] + 0.002


def test_the_plan_is_no_worse_than_the_default(tuned, bandlimit, write):
    usual, planned = errors_by_bench(bandlimit, write, [[], [f"-fbandlimit-plan={tuned}"]])
    assert planned <= 1.1 * usual


def test_a_seed_gives_the_same_file_again(tuned, bandlimit):
    assert bandlimit("tune", SHADER, *QUICK, "-o", "-").stdout == tuned.read_bytes()


def test_a_search_goes_on_from_an_earlier_plan(tuned, bandlimit):
    done = bandlimit("tune", SHADER, *SMALL, "--cost", "model", "--candidates", "1",
                     "--one-geometry", "--from", tuned, "-o", "-")
    again = json.loads(done.stdout)["points"]
    assert again[-1]["error"] == points_of(tuned)[-1]["error"]


def test_a_wave_cost_is_the_one_that_bench_measures(bandlimit, tmp_path):
    scene = [*SMALL, "--scene", "quad", "--uv-scale", "200"]
    bandlimit("tune", SHADER, *scene, "--cost", "wave", "--candidates", "3", "--views", "1",
              "-o", "wave.json")
    point = points_of(tmp_path / "wave.json")[-1]
    done = bandlimit("bench", SHADER, *scene, "--no-timing", "--no-radeon", "--json",
                     *flags_for("wave.json", point))
    measured = json.loads(done.stdout)["summary"]["wave_cost"]
    assert point["cost"] > 1.2 and measured == pytest.approx(point["cost"], rel=0.1)


def test_the_tuner_names_no_rule(blslc, root):
    rules = json.loads(blslc(SHADER, "-fbandlimit-sites", "-o", "out.spv").stdout)["rules"]
    source = "".join(path.read_text() for path in (root / "plugin/workbench/tune").iterdir())
    assert len(rules) > 5
    assert not [rule for rule in rules if re.search(f'["=]{rule["name"]}"', source)]


def test_an_interrupt_keeps_the_best_so_far(binaries, environment, tmp_path, blslc):
    words = [binaries / "bandlimit", "tune", SHADER, *SMALL, "--budget", "3000", "-o", "a.json",
             "--one-geometry"]
    with subprocess.Popen(words, cwd=tmp_path, env=environment, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert any(line.startswith("Tuning") for line in process.stderr)
        process.send_signal(signal.SIGINT)
        printed, _ = process.communicate(timeout=300)
    assert process.returncode == 0 and "interrupted" in printed
    assert len(points_of(tmp_path / "a.json")) >= 2
    assert blslc(SHADER, "-fbandlimit-plan=a.json").errors == ""


def test_ranges_and_textures_reach_the_views(bandlimit, write, tmp_path):
    Image.new("RGB", (4, 4), "white").save(tmp_path / "paint.png")
    words = ["tune", write("scaled.frag", SCALED), *SMALL, "--cost", "model", "--candidates", "1",
             "--one-geometry", "--texture", "paint=paint.png", "-o", "-"]
    assert "--set scale=VALUE" in bandlimit(*words, status=1).errors
    plain = json.loads(bandlimit(*words, "--set", "scale=0", "--range", "scale=1:2").stdout)
    assert plain["points"][0]["error"] > 0.2, "training views must take the range, not the value"


@pytest.mark.parametrize("words, complaint", [
    (["--budget", "0"], "not above 0"),
    (["--cost", "cheap"], "not time, model, radeon or wave"),
    (["--range", "scale=1"], "not a range"),
    (["--range", "scale=1:2"], "no uniform or input 'scale'"),
    (["-fbandlimit=dorn"], "nothing to tune"),
    (["--from", SHADER], "version1.frag:1"),
    (["--plot", "nowhere/front.png"], "cannot write 'nowhere/front.png'")])
def test_a_mistake_is_named_and_spares_the_old_plan(bandlimit, write, words, complaint):
    old = write("old.json", "old")
    assert complaint in bandlimit("tune", SHADER, "-o", old, *words, status=1).errors
    assert old.read_text() == "old"


def test_the_paper_command_tunes_and_moves_plans(bandlimit, root, tmp_path):
    listing = root / "samples/bench/paper/cases.json"
    assert len(json.loads(listing.read_text())["cases"]) == 21
    done = bandlimit("paper", listing, "--only", "checkerboard-flat", "--tune-on", "hyperboloid",
                     *SMALL, "--cost", "model", "--candidates", "1", "-o", "out")
    row = next(line for line in done.stdout.decode().splitlines() if line.startswith("| hyperb"))
    shares = [float(cell.split()[0]) for cell in row.split("|")[2:5]]
    assert all(0 < share < 1 for share in shares)
    assert (tmp_path / "out/checkerboard-flat-hyperboloid.plan.json").exists()


def test_a_plan_of_version_2_applies_whole_and_averages_linearly(blslc, bandlimit, tmp_path):
    """A release tuned it, on lines of value 3 that cover a fifth of the plane."""
    source, plan = SHADER.with_name("version2.frag"), SHADER.with_name("version2.plan.json")
    for point in points_of(plan)[1:]:
        report = blslc(source, *flags_for(plan, point), "-fbandlimit-report", "-o", "o.spv").errors
        assert "warning" not in report and "as the plan file asks" in report
    bandlimit("render", source, f"-fbandlimit-plan={plan}", "--scene", "quad", "--uv-scale", 4000,
              "--size", "16x16", "-o", "far.pfm")
    pixels = (tmp_path / "far.pfm").read_bytes().split(b"\n", 3)[3]
    assert struct.unpack("<3f", pixels[:12])[0] == pytest.approx(0.6, abs=0.01)
