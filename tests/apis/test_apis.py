"""compare --apis: that the targets agree, and that the check notices when they do not."""
import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from workbench.driver import environment_for

FOLDER = Path(__file__).resolve().parent
TARGETS = ["spv", "glsl", "essl", "hlsl", "msl"]
# The rule is named, so that nothing here depends on what the planner picks.
SAMPLED = ["-fbandlimit=sample", "-fbandlimit-samples=4"]
RINGS = [FOLDER / "rings.frag", "--scene", "quad", "--size", "48x33", *SAMPLED]


@pytest.fixture
def bandlimit(run, binaries, tmp_path):
    def run_bandlimit(*words, status=0, **variables):
        done = run(binaries / "bandlimit", *words, status=None,
                   env={**environment_for(tmp_path), **variables})
        said = done.stdout.decode() + done.errors
        assert done.returncode == status and "Validation" not in said, said
        return done
    return run_bandlimit


@pytest.fixture
def apis(bandlimit):
    return lambda *words, **options: json.loads(
        bandlimit("compare", "--apis", "--json", *words, **options).stdout)


def picture(path):
    return np.asarray(Image.open(path).convert("RGB")) / 255


def rms(a, b):
    return np.sqrt(np.mean((a - b) ** 2))


def members(report, which):
    pairs = [pair for pair in report["pairs"] if pair["round"] == which]
    return {pair[side] for pair in pairs for side in ("first", "second")}


def worst(report):
    return max(pair["difference"] for pair in report["pairs"])


def test_five_targets_agree_on_a_mesh_at_an_odd_height(apis, tmp_path):
    report = apis(FOLDER / "interface.frag", "--pictures", "out", *SAMPLED)
    assert members(report, "common") == set(TARGETS) and len(report["pairs"]) == 10 + 6
    assert members(report, "own") == set(TARGETS) - {"essl"}
    assert worst(report) <= 0.002 < report["between_rounds"]
    assert picture(tmp_path / "out" / "msl-own.png").std() > 0.1
    ran_on = {column["name"]: column["ran_on"] for column in report["columns"]}
    assert "not Metal" in ran_on["msl"] and "not Direct3D" in ran_on["hlsl"]
    assert "OpenGL ES" in ran_on["essl"] and "#version 450" in ran_on["glsl"]


def test_textures_of_every_shape_agree(apis, root):
    flat, sky = (root / "samples" / "lighting" / name for name in ("tiles.png", "sky.png"))
    report = apis(FOLDER / "textures.frag", "--scene", "torus", "--size", "64x48",
                  "-fbandlimit=off", "--texture", f"image={flat}", "--texture", f"sky={sky}",
                  "--texture", f"volume={sky},clamp", "--texture", f"layers={sky},nearest")
    assert len(report["pairs"]) == 10 and worst(report) < 0.004


def test_shadertoy_is_the_right_way_up_everywhere(apis, tmp_path):
    report = apis(FOLDER / "toy.glsl", "--size", "40x31", "--pictures", "out", *SAMPLED)
    assert worst(report) <= 0.002 and members(report, "own") == {"spv", "hlsl", "msl"}
    height = 1 - (np.arange(31) + 0.5) / 31
    for path in (tmp_path / "out").iterdir():
        assert np.abs(picture(path)[:, 7, 0] - height).max() < 0.004, path
        assert np.all(picture(path)[..., 2] == 1), "y must grow upwards for dFdy too"


@pytest.mark.parametrize("target", TARGETS[1:])
def test_a_broken_target_fails(apis, blslc, write, target):
    text = blslc(FOLDER / "rings.frag", "-O", f"--emit={target}", "-o", "-", *SAMPLED).stdout
    down = {"hlsl": b"ddy_fine(", "msl": b"dfdy(", "glsl": b"dFdyFine(", "essl": b"dFdy("}[target]
    broken = text.replace(down, b"0.0 * " + down)
    assert broken != text
    words = [*RINGS, "--targets", target, "--code", f"{target}=code"]
    write("code", text)
    assert target == "msl" or apis(*words)["agrees"]
    write("code", broken)
    report = apis(*words, status=1)
    (wrong,) = [pair for pair in report["pairs"] if not pair["agrees"]]
    assert wrong["second"] == target and wrong["difference"] > 0.01 > wrong["plain"]


def test_a_target_that_cannot_run_fails(bandlimit, write):
    write("junk", "#version 450\njunk")
    done = bandlimit("compare", "--apis", *RINGS, "--targets", "glsl,msl", "--code", "glsl=junk",
                     status=1, BANDLIMIT_CLANG="no-such-compiler")
    report = done.stdout.decode()
    assert "glsl  FAILED: the driver refuses" in report and "install Clang" in report
    assert "All agree" not in report


def test_a_capture_is_one_more_column(apis, bandlimit, tmp_path):
    bandlimit("render", *RINGS, "-o", "metal.png")
    bandlimit("render", *RINGS, "--plain", "-o", "stale.png")
    words = [*RINGS, "--targets", "spv", "--capture", "metal.png", "--capture", "stale.png"]
    report = apis(*words, status=1)
    verdicts = {pair["second"]: pair for pair in report["pairs"] if pair["first"] == "spv"}
    assert verdicts["metal"]["agrees"] and verdicts["metal"]["round"] == "own"
    assert not verdicts["stale"]["agrees"]
    assert apis(*words, "--tolerance", "0.5")["agrees"]
    assert "--size 48x33" in bandlimit("compare", "--apis", *words, "--size", "8x8",
                                       status=1).errors


def test_y_direction_and_quad_parity_change_only_the_noise(apis, bandlimit, tmp_path):
    """Upside down at an odd height, dFdy has the other sign and quads pair other rows."""
    scene = [FOLDER / "rings.frag", "--vertex", FOLDER / "turned.vert", "--size", "96x65"]
    bandlimit("render", *scene, "--set", "way=1", "--truth", "-o", "truth.png")
    truth = picture(tmp_path / "truth.png")[3:-3, 3:-3]
    drawn = {}
    for way in 1, -1:
        apis(*scene, "--set", f"way={way}", "--targets", "glsl,essl", "--pictures", way, *SAMPLED)
        for name in "spv-own", "glsl-own", "essl-common":
            drawn[name, way] = picture(tmp_path / str(way) / f"{name}.png")[::way][3:-3, 3:-3]
    for name in "spv-own", "glsl-own", "essl-common":
        upright, turned = drawn[name, 1], drawn[name, -1]
        assert rms(turned, truth) == pytest.approx(rms(upright, truth), rel=0.1)
        assert rms(turned[..., 2], upright[..., 2]) < 0.002, "the ramp has no noise to change"


@pytest.mark.parametrize("rule", ["sample", "gaussian"])
def test_mediump_adds_no_difference_of_ours(apis, rule):
    report = apis(FOLDER / "mediump.frag", "--scene", "quad", "--size", "96x64", "--targets",
                  "glsl,essl", f"-fbandlimit={rule}")
    assert report["agrees"] and "#version 100" in report["columns"][2]["ran_on"]


@pytest.mark.parametrize("option, value, message", [
    ("--targets", "glsl,dxil", "'dxil' is not"), ("--tolerance", "-1", "below 0"),
    ("--code", "msl", "TARGET=FILE"), ("--code", "spv=a.spv", "the reference")])
def test_bad_options(bandlimit, option, value, message):
    assert message in bandlimit("compare", "--apis", *RINGS, option, value, status=1).errors
