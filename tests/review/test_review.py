"""bandlimit review: the page, the decisions that it records, and the check against them."""
import base64
import json
import os
import re
import shlex
import signal
import subprocess

import pytest

HEAD = """#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 colour;
"""
SMOOTH = HEAD + "void main() { colour = vec4(uv, 0.0, 1.0); }\n"
STRIPES = HEAD + "void main() { colour = vec4(vec3(step(0.5, fract(uv.x * 40.0))), 1.0); }\n"
DEARER = STRIPES.replace("fract(uv.x * 40.0)", "fract(uv.x * 40.0) * fract(uv.y * 31.0)")
MARK = b"BANDLIMIT_filtered"
CONFIG = "-fbandlimit-config=bandlimit.json"


@pytest.fixture
def environment(driver, binaries, tmp_path):
    return {**driver, "XDG_CACHE_HOME": str(tmp_path / "cache"),
            "MESA_SHADER_CACHE_DIR": str(binaries.parent / "tests" / "mesa-cache")}


@pytest.fixture
def review(run, program, environment):
    """Gives all that the command prints."""
    def run_review(*words, **options):
        done = run(program("bandlimit"), "review", *words, env=environment, **options)
        return done.stdout.decode() + done.errors
    return run_review


def test_a_shader_that_newly_changes_fails_the_check_and_is_left_alone(review, blslc, run, write):
    shaders = write("a.frag", STRIPES), write("b.frag", SMOOTH)
    assert "cannot read 'bandlimit.json'" in review("--check", *shaders, status=1)
    review(*shaders, "--approve", "*.frag")
    assert "1 unchanged, 1 approved" in review("--check", *shaders)

    write("b.frag", STRIPES)
    said = review("--check", *shaders, status=1)
    assert "b.frag: newly changes" in said and "a.frag" not in said
    assert blslc(CONFIG, "b.frag", "-o", "-").stdout == run("glslc", "b.frag", "-o", "-").stdout
    assert MARK in blslc(CONFIG, "a.frag", "-o", "-").stdout

    review("b.frag", "--refuse", "b.frag")
    assert "1 approved, 1 refused" in review("--check", *shaders)
    write("a.frag", DEARER)
    assert "a.frag: has become dearer" in review("--check", "a.frag", status=1)
    review("--check", "a.frag", "--tolerance", "10000")


def test_commands_give_permutations_folders_and_the_config_file(review, write, tmp_path):
    write("my shaders/a.frag", HEAD + '#include "a.glsl"\n')
    write("inc/a.glsl", f"#if TILED\n{STRIPES[len(HEAD):]}#else\n{SMOOTH[len(HEAD):]}#endif\n")
    write("my shaders/off.frag", STRIPES)
    config = write("team.json", '{"version": 1, "flags": {"**/off.*": ["-fbandlimit=off"]}}')
    write("build/sub/flags.rsp", "-I ../../inc -DTILED=1")
    commands = """mkdir -p out
/usr/bin/glslc -MD -MF a.d -I../inc -fbandlimit-config=../team.json "../my shaders/a.frag" -o a.spv
cd sub && blslc @flags.rsp -DB -c '../../my shaders/a.frag' ../../my\\ shaders/off.frag > log
# glslc absent.frag
"""
    words = "--commands", write("build/commands.txt", commands.encode("utf-16"))
    said = review(*words, "--check", status=1)
    assert "my shaders/a.frag -DB -DTILED=1: newly changes" in said
    assert "3 shaders: 2 unchanged, 1 new" in said
    review(*words, "--approve", "**")
    assert '"my shaders/a.frag": {"decision": "approved", "costs": {"-DB -DTILED=1": [' in (
        config.read_text())
    write("build/commands.txt", commands.replace("-DB", "-DC"))
    assert "a.frag -DC -DTILED=1: newly changes" in review(*words, "--check", status=1)
    write("build/commands.txt", commands.replace("-DB", "-fnonsense"))
    assert "commands.txt:3: error: unknown argument" in review(*words, "--check", status=1)


KEPT = """/* Ours. */ {
  "version": 1, // the first
  "shaders": {
    "b.frag": {"decision": "approved", "costs": {"-DX": [1, 2]}}, // signed off by art
    // too dear on phones
    "d.frag": {"decision": "refused"} // for now
  }
}
"""
WRITTEN = """/* Ours. */ {
  "version": 1, // the first
  "shaders": {
    "a.frag": {"decision": "refused"},
    "b.frag": {"decision": "approved", "costs": {"-DX": [1, 2], "": [2.1, 3.3]}}, // signed off by art
    "c.frag": {"decision": "refused"},
    // too dear on phones
    "d.frag": {"decision": "refused"}, // for now
    "e.frag": {"decision": "refused"}
  }
}
"""  # noqa: E501


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_recording_keeps_comments_and_other_entries(review, write, line_end):
    config = write("bandlimit.json", KEPT.replace("\n", line_end))
    choices = {f"{name}.frag": {"decision": "refused"} for name in "eca"}
    choices["b.frag"] = {"decision": "approved", "costs": {"": [2.1, 3.3]}}
    review("--apply", write("choices.json", json.dumps({"version": 1, "shaders": choices})))
    assert config.read_bytes() == WRITTEN.replace("\n", line_end).encode()


def test_a_failed_review_leaves_the_file_as_it_was(review, write):
    config = write("bandlimit.json", KEPT)
    write("a.frag", STRIPES)
    write("broken.frag", HEAD + "void main() { colour = missing; }\n")
    assert "broken.frag:4: error" in review("a.frag", "broken.frag", "--approve", "**", status=1)
    assert "matches no shader" in review("a.frag", "--approve", "**", "--refuse", "x", status=1)
    assert "choices.json:2: " in review("--apply", write("choices.json", "{\n]"), status=1)
    assert config.read_text() == KEPT
    write("bandlimit.json", KEPT.replace("refused", "refuse"))
    assert "bandlimit.json:6: " in review("a.frag", "--approve", "**", status=1)
    assert config.read_text() == KEPT.replace("refused", "refuse")


@pytest.mark.posix
def test_an_interrupted_review_leaves_the_file_as_it_was(program, environment, write, tmp_path):
    """The shader is a pipe, so the review is under way once its other end opens."""
    config = write("bandlimit.json", KEPT)
    os.mkfifo(tmp_path / "slow.frag")
    words = [program("bandlimit"), "review", write("a.frag", STRIPES), "slow.frag", "--approve=**"]
    with subprocess.Popen(words, cwd=tmp_path, env=environment, start_new_session=True) as process:
        with open(tmp_path / "slow.frag", "w"):
            os.killpg(process.pid, signal.SIGTERM)
            assert process.wait() == -signal.SIGTERM
    assert config.read_text() == KEPT and not list(tmp_path.glob(".*.tmp"))


@pytest.mark.posix
def test_the_page(review, write, tmp_path):
    markup = "<img src=x onerror=alert(1)> '&.frag"
    write(markup, STRIPES.replace("; }\n", "; } // </script><b>\n"))
    write("image.frag", HEAD + "layout(binding = 0, rgba8) readonly uniform image2D tint;\n"
          + DEARER[len(HEAD):].replace("; }", " * imageLoad(tint, ivec2(0)); }"))
    write("smooth.frag", SMOOTH)
    commands = f"glslc {shlex.quote(markup)} --target-env=opengl -S"
    assert "1 unchanged, 2 new" in review("--commands", write("commands.txt", commands),
                                          "image.frag", "smooth.frag")
    page = (tmp_path / "review.html").read_text()
    text = re.search(r'type="application/json">(.*?)</script>', page, re.S)[1]
    assert "<" not in text and "innerHTML" not in page
    image, stripes = json.loads(text)["shaders"]

    assert stripes["shader"] == markup and not stripes["doubts"]
    reason = next(line for line in stripes["report"]["lines"] if "edge: filtered" in line["text"])
    assert reason["line"] == 4 and reason["source"].endswith("// </script><b>")
    plain, ours = stripes["pictures"]["plain"], stripes["pictures"]["bandlimited"]
    assert ours["error"] < plain["error"] / 2
    assert base64.b64decode(ours["picture"].split(",")[1]).startswith(b"\x89PNG")
    assert stripes["cycles"]["bandlimited"]["cycles"] > stripes["cycles"]["plain"]["cycles"] > 0

    assert image["doubts"] == ["cannot be drawn"] and "cannot bind" in image["pictures"]["failure"]
    assert not (tmp_path / "bandlimit.json").exists()
