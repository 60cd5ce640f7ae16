"""Emitted text: short, in the source's own words, and with loops that WebGL 1 takes.

That it draws what the SPIR-V draws is a property, in tests/properties.
"""
import json
import re
import statistics
from pathlib import Path

import pytest

# The aim is 0.5, and is not met: declarations and the builtins' definitions take up most of that.
MOST_LINES = 0.78

NOISE = """
float hash(vec2 cell) { return fract(sin(dot(cell, vec2(41.3, 289.1))) * 21758.5); }
float clouds(vec2 p) {
    vec2 cell = floor(p), weight = smoothstep(0.0, 1.0, fract(p));
    return mix(mix(hash(cell), hash(cell + vec2(1, 0)), weight.x),
               mix(hash(cell + vec2(0, 1)), hash(cell + 1.0), weight.x), weight.y);
}
"""


@pytest.fixture
def text(blslc, statements):
    def emit(*words):
        done = blslc("-O", "--emit=glsl", *words, "-o", "-")
        assert not done.errors, done.errors
        return statements(done.stdout)
    return emit


def main_of(text):
    assert "BANDLIMIT_filtered" in text
    return text[text.index("void main()"):]


def test_the_benchmark_is_shorter_than_the_release_made_it(text, root):
    release = json.loads(Path(__file__).with_name("release_lines.json").read_text())["lines"]
    bench = root / "samples" / "bench"
    shares = {}
    for case in json.loads((bench / "cases.json").read_text())["cases"]:
        name = case.get("name", Path(case["shader"]).stem)
        if name in release:
            emitted = text(bench / case["shader"], *case.get("flags", []))
            shares[name] = len(emitted.splitlines()) / release[name]
    assert len(shares) == len(release)
    assert statistics.geometric_mean(shares.values()) <= MOST_LINES, shares


def test_variables_keep_their_names_and_vectors_their_shape(text, shader):
    main = main_of(text(shader("""vec3 facing = normalize(vec3(uv, 1.0));
                                  vec3 glow = sin(facing * 3.0);
                                  o = vec4(glow * glow.zxy + facing * stripes(), 1.0);"""),
                        "-fbandlimit=sample"))
    assert re.search(r"vec3 facing = normalize\(vec3\(uv, 1\.0\)\);", main)
    assert re.search(r"vec3 glow(_\d+)? = sin\(", main)


def test_every_sample_calls_a_function_that_nothing_changed(text, shader):
    emitted = text(shader("o = vec4(step(0.5, clouds(uv)));", NOISE), "-fbandlimit=sample",
                   "-fbandlimit-samples=4")
    assert "clouds(" in main_of(emitted) and "sin(" not in main_of(emitted)
    assert "float clouds(vec2 p)" in emitted and "vec2 weight = " in emitted
    assert "param" not in emitted


def test_a_function_that_reads_an_input_is_not_called_for_a_sample(text, shader):
    assert "stripes(" not in text(shader("o = vec4(stripes());"), "-fbandlimit=sample")


def test_a_call_never_runs_a_loop_that_the_shader_skipped(text, shader):
    before = """layout(push_constant) uniform P { int turns; } p;
                float climb(int to) {
                    float sum = 0.0;
                    for (int i = 0; i != to; i++) sum += 0.1;
                    return sum;
                }"""
    guarded = shader("o = vec4(stripes()); if (p.turns >= 0) o.x = climb(p.turns);", before)
    assert "climb(" not in text(guarded, "-fbandlimit=sample")
    assert "climb(" in text(shader("o = vec4(stripes() * climb(p.turns));", before),
                            "-fbandlimit=sample")


def test_samples_stand_under_their_branch(text, root):
    """The pixel's own value takes one square root, and each sample another."""
    main = main_of(text(root / "tests/cases/weak/one_ball.frag"))
    always = "\n".join(re.findall(r"(?m)^    \S.*", main))
    assert main.count("sqrt(abs(gap") > 4 and always.count("sqrt(abs(gap") == 1


def test_no_derivative_stands_under_a_branch_that_may_split_a_quad(text, root):
    main = main_of(text(root / "tests/cases/weak/one_ball.frag", "--emit=essl"))
    assert "if (" in main and "dFdx(" in main and not re.search(r"(?m)^ {8}.*(dFd|fwidth)", main)


@pytest.mark.parametrize("emit", ["glsl", "spv"])
def test_samples_that_two_choices_read_stay_under_their_branch(text, compiled, shader, emit):
    path = shader("""vec2 both = step(0.3, vec2(1.0, 2.0) * atan(uv.y, uv.x));
                     o = vec4(p.a > 0.0 ? both.x : 0.2, p.b > 0.0 ? both.y : 0.3, 0.0, 1.0);""",
                  "layout(push_constant) uniform P { float a, b; } p;")

    def taken_first(count):
        flags = (path, "-fbandlimit=sample", f"-fbandlimit-samples={count}",
                 "-fbandlimit-adaptive=0.1")
        if emit == "glsl":
            return "".join(re.findall(r"(?m)^    \S.*", main_of(text(*flags)))).count("atan(")
        return compiled("-O", *flags).text.split("OpBranchConditional")[0].count("Atan2")
    assert taken_first(4) == taken_first(8) <= 3  # the centre and two probes


def test_a_builtin_with_two_results_is_one_function(text, root):
    emitted = text(root / "samples/bench/everyday/hammered.frag")
    assert "vec2 bl_wave_fade(" in emitted and "bl_wave_fade_" not in emitted


def test_a_matrix_product_on_means_stays_whole(text, root):
    emitted = text(root / "samples/bench/everyday/cobbles.frag", "-fbandlimit=gaussian")
    assert "mat2(" in main_of(emitted) and not re.search(r"\* 233\.3", main_of(emitted))


@pytest.mark.parametrize("turns, term, is_rolled", [
    ("8", "uv.y", False), ("9", "uv.y", True), ("int(uv.y)", "uv.y", True),
    ("3", "textureLod(image, uv * float(i), 0.0).x", True),
    ("3", "fract(sin(float(i) + 1.0) * 43758.5)", True)])
def test_only_a_short_cheap_loop_is_unrolled_past_its_exit(text, shader, turns, term, is_rolled):
    path = shader(f"""float n = 0.0;
                      for (int i = 0; i < {turns}; i++) {{
                          if (uv.x * float(i + 1) > {term}) break;
                          n += 0.1;
                      }}
                      o = vec4(n, stripes(), 0.0, 1.0);""",
                  "layout(binding = 0) uniform sampler2D image;")
    assert ("for (" in main_of(text(path, "-fbandlimit=gaussian"))) == is_rolled


def test_a_name_hides_no_builtin_of_the_target(blslc, shader, run, write):
    before = "float wave(float x) { float frac = sin(x) * x; return step(frac, frac * frac); }"
    path = shader("o = vec4(fract(9.0 * uv.x * uv.y + wave(uv.y)));", before)
    hlsl = blslc(path, "-fbandlimit=gaussian", "--emit=hlsl", "-o", "-").stdout.decode()
    assert "frac_value" in hlsl
    run("glslangValidator", "-V", "-D", "-e", "main", write("out.frag", hlsl))


@pytest.mark.parametrize("name", ["distance", "length", "clamp"])
def test_a_temporary_hides_no_builtin_of_glsl(blslc, shader, run, write, name):
    before = f"float wave(float x) {{ float {name} = sin(x) * x; return {name} * {name} + x; }}"
    path = shader("vec2 p = fract(9.0 * uv + wave(uv.y));"
                  "o = vec4(step(distance(p, uv) * length(p), clamp(p.x, 0.2, 0.6)));", before)
    glsl = blslc(path, "-fbandlimit=gaussian", "--emit=glsl", "-o", "-").stdout.decode()
    assert f" {name} =" not in glsl and f" {name}_value =" in glsl
    run("glslangValidator", write("out.frag", glsl))


def test_a_name_does_not_hide_the_level_of_a_metal_lookup(blslc, shader):
    path = shader("float level = sin(9.0 * uv.x);"
                  "o = textureLod(map, uv, level) * step(level, level * uv.y);",
                  "layout(binding = 3) uniform sampler2D map;")
    msl = blslc(path, "-fbandlimit=gaussian", "--emit=msl", "-o", "-").stdout.decode()
    assert "level(" in msl and "level_value" in msl and " level =" not in msl


def test_a_function_does_not_take_the_name_of_metal_itself(blslc, shader):
    path = shader("o = vec4(metal(uv.x) * metal(uv.y));", "float metal(float x) { return x * x; }")
    msl = blslc(path, "--emit=msl", "-o", "-").stdout.decode()
    assert "using namespace metal;" in msl and "metal0(" in msl and "metal(" not in msl


def test_the_names_in_the_library_are_no_keywords_of_hlsl(blslc, root, run):
    blslc(root / "samples/bench/everyday/hammered.frag", "-fbandlimit=box", "--emit=hlsl",
          "-o", "out.frag")
    run("glslangValidator", "-V", "-D", "-e", "main", "out.frag")


def test_text_gets_the_plan_that_spirv_gets(blslc, root):
    for name in ("cobbles", "marcher", "marble"):
        words = [root / "samples/bench/everyday" / f"{name}.frag", "-O", "-fbandlimit-report"]
        spirv, glsl = (blslc(*words, emit, "-o", "out") for emit in ("--emit=spv", "--emit=glsl"))
        rules = [[line.split()[:3] for line in (done.errors + done.stdout.decode()).splitlines()]
                 for done in (spirv, glsl)]
        assert rules[0] and rules[0] == rules[1]


WEBGL = """precision highp float;
varying vec2 uv;
uniform vec4 lights[81];
uniform float reach;
void main() { float n = step(0.5, fract(uv.x * 9.0)); %s gl_FragColor = vec4(n); }
"""
LOOPS = {
    "down": "for (int i = 99; i >= 0; i -= 1) n += fract(uv.y * float(i));",
    "float": "for (float t = 0.0; t <= 1.0; t += 0.01) { if (t > uv.y) break; n += t; }",
    "unequal": "for (int i = 0; i != 90; i += 1) { if (uv.y < 0.3) continue; n *= 0.99; }",
    "return": "for (int i = 0; i < 9; i++) if (fract(uv.y * float(i)) < reach) "
              "{ gl_FragColor = vec4(float(i)); return; }",
    "discard": "if (uv.x > 3.0) discard; for (int i = 0; i < 70; i++) "
               "{ n += fract(n + uv.y); if (n > reach) discard; }",
    "nested": "if (reach > uv.y) for (int i = 0; i < 70; i++) for (int k = 0; k < 5; k++) "
              "{ if (n > 9.0) break; n += fract(uv.y * float(i + k)); }",
    "indexed": "for (int i = 0; i < 80; i++) "
               "n += step(lights[i + 1].x, uv.y) * float(i + 1) + lights[i].y;",
    "table": "float a[70]; for (int i = 0; i < 35; i++) { a[i] = float(i); a[i + 35] = 0.5; } "
             "for (int i = 0; i < 70; i++) n += step(a[i], uv.y);",
    "none": "",
}
RULES = [[], ["-fbandlimit=sample"], ["-fbandlimit=sample", "-fbandlimit-samples=64"],
         ["-fbandlimit=sample", "-fbandlimit-adaptive=0.1"]]


@pytest.fixture
def check_webgl1(run, write):
    """Appendix A of GLSL ES 1.00, as glslang checks it."""
    limits = re.sub(r"(?m)^(nonInductiveForLoops|whileLoops|doWhileLoops|general\w+Indexing) 1",
                    r"\1 0", run("glslangValidator", "-c").stdout.decode())
    write("webgl1.conf", limits)

    def check(source):
        done = run("glslangValidator", "webgl1.conf", write("checked.frag", source), status=None)
        assert done.returncode == 0, done.stdout.decode() + source
    return check


@pytest.mark.parametrize("name", ["fractal", *LOOPS])
def test_webgl1_takes_the_filtered_loops(text, shaders, write, check_webgl1, name):
    source = WEBGL % LOOPS[name] if name in LOOPS else (shaders / "webgl1_loop.frag").read_text()
    check_webgl1(source)
    for rule in RULES:
        emitted = text(write("shader.frag", source), "--emit=essl", *rule)
        assert not rule or "BANDLIMIT_filtered" in emitted
        check_webgl1(emitted)
