"""Filtered text says what it does: in its names, its comments and lines that fit an editor."""
import re

import pytest

TARGETS = ["glsl", "essl", "hlsl", "msl"]


@pytest.fixture
def text(blslc):
    return lambda *words: blslc("-O", "--emit=glsl", *words, "-o", "-").stdout.decode()


@pytest.fixture
def truchet(root):
    return root / "samples/bench/everyday/truchet.frag"


def declared(text):
    return re.findall(r"(?m)^ +(\w+) (\w+)(?: =|;)", text[text.index("void main()"):])


def test_rules_name_their_values(text, truchet):
    names = {name for _, name in declared(text(truchet))}
    assert {"slope", "footprint", "coverage", "far_field"} <= names
    assert not [name for name in names if re.search(r"_L\d", name)]


@pytest.mark.parametrize("emit", TARGETS)
def test_one_comment_says_what_each_rule_did(text, write, emit):
    path = write("rings.frag", """#version 450
        layout(location = 0) in vec2 uv; layout(location = 0) out vec4 o;
        void main() { o = vec4(step(length(uv), 0.5), 0.0, 0.0, 1.0);
                      o.g = step(length(uv - 0.2), 0.3);
                      o.b = 0.5 + 0.5 * sin(90.0 * uv.x); }""")
    emitted = text(path, f"--emit={emit}")
    assert re.findall(r"(?m)^// Source (lines? [\d, ]+: \w+): ", emitted) == [
        "lines 3, 4: edge", "line 5: wave"]
    assert "rings" not in emitted


def test_a_shader_that_is_left_alone_gets_no_comment(text, shader):
    assert "//" not in text(shader("o = vec4(uv, 0.0, 1.0);"))


@pytest.mark.parametrize("emit", TARGETS)
def test_statements_and_comments_fit_100_columns(text, root, emit):
    for path in sorted((root / "samples/bench/everyday").glob("*.frag")):
        emitted = text(path, f"--emit={emit}")
        lines = re.findall(r"(?m)^(?: |//|\w+ bl_).*", emitted)
        assert "BANDLIMIT_filtered" not in emitted or max(map(len, lines)) <= 100, path


def test_unrelated_values_share_no_vector(text, root):
    """Each ring has a footprint of its own, and the rings have only their centre in common."""
    types = [kind for kind, name in declared(text(root / "samples/bench/everyday/badge.frag"))
             if "footprint" in name]
    assert len(types) > 4 and set(types) == {"float"}


@pytest.mark.parametrize("version", ["450vulkan", "hlsl"])
def test_a_role_hides_no_name_of_the_source(text, shader, write, run, version):
    before = """layout(binding = 0) uniform Block { float slope; };
                float footprint(float x) { return sin(x) * cos(x * x); }
                float coverage(float x) { return cos(x) * sin(x * x); }"""
    path = shader("float a = step(length(uv), 0.5);"
                  "o = vec4(a * footprint(a * 0.0 + slope), a * a * coverage(slope), a, 1.0);",
                  before)
    is_hlsl = version == "hlsl"
    emitted = text(path, "--emit=hlsl" if is_hlsl else f"--emit-version={version}")
    assert "footprint(" in emitted and re.search(r"float\d? \w*(footprint|coverage)\w* =", emitted)
    run("glslangValidator", "-V", *(["-D", "-e", "main"] if is_hlsl else []),
        write("out.frag", emitted))


def main_of(text):
    return text[text.index("void main()"):]


@pytest.mark.parametrize("emit", TARGETS)
def test_the_shaders_own_value_takes_no_else(text, root, emit):
    """It stands in for the mean at few pixels. Older HLSL would work out both sides of a `?:`."""
    emitted = text(root / "samples/bench/paper/circles.frag", f"--emit={emit}")
    assert "else" not in emitted
    assert bool(re.search(r"{\s+\w+ = sign\(", emitted)) == (emit == "hlsl")
    assert bool(re.search(r"\?\s+sign\(", emitted)) == (emit != "hlsl")


def test_a_branch_changes_a_value_in_place(text, root):
    for name in ("grid", "truchet"):
        main = main_of(text(root / f"samples/bench/everyday/{name}.frag"))
        assert "if (" in main and not re.search(r"(?m)^ +\w+ \w+ = [a-z]\w*;", main)


def test_a_dear_side_keeps_its_branch_beside_short_choices(text, root):
    main = main_of(text(root / "samples/bench/paper/checkerboard.frag", "-DRIPPLES"))
    assert re.search(r"if \(0\.0 < facing\w*\)\s+{[^}]*bl_lobe_widening", main)


def test_copies_of_one_variable_share_a_vector(text, root):
    """The light is worked out at three points of the wave."""
    found = declared(text(root / "samples/bench/paper/checkerboard.frag", "-DRIPPLES"))
    # The centre's own copy is a float, and whichever comes second is numbered.
    assert {("vec3", "facing"), ("vec3", "facing_1")} & set(found)
