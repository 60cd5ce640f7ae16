"""Flags and pragmas that steer the planner, and what must happen exactly once."""
import re

import pytest

STRIPES = "fragColor = vec4(step(0.5, fract(uv.x)));"
FRACTAL = """
    vec2 z = uv;
    int turns = 0;
    for (; turns < 40 && dot(z, z) < 4.0; turns++) z = mat2(z, -z.y, z.x) * z + uv;
    fragColor = vec4(float(turns) / 40.0);"""


@pytest.fixture
def report(blslc):
    return lambda path, *flags: blslc(path, "-fbandlimit-report", *flags, "-o", "o.spv").errors


@pytest.fixture
def glsl(blslc, statements):
    return lambda path, *flags: statements(blslc(path, "--emit=glsl", *flags, "-o", "-").stdout)


def cost_in(text):
    """The highest of the last line's figures."""
    assert text.splitlines()[-1].startswith("estimated cost on a GPU: ")
    return float(re.findall(r"([\d.]+)x", text)[-1])


def test_nothing_to_filter_gives_the_bytes_of_glslc(shader, blslc, run):
    path = shader("""
        vec3 n = normalize(vec3(uv, 1.0));
        float light = max(dot(n, vec3(0.6, 0.0, 0.8)), 0.0);
        fragColor = texture(albedo, uv) * light + pow(light, 32.0) * sin(frame.time);""",
                  "layout(binding = 0) uniform sampler2D albedo;")
    assert blslc("-O", path, "-o", "-").stdout == run("glslc", "-O", path, "-o", "-").stdout


@pytest.mark.parametrize("count", ["3", "light_count"])
def test_smooth_lighting_with_a_tone_curve_is_left_alone(shader, report, count):
    text = report(shader(f"""
        vec3 at = vec3(uv, 0.0), n = normalize(texture(maps, uv).xyz - 0.5), sum = vec3(0.03);
        for (int i = 0; i < {count}; i++) {{
            vec3 to_light = normalize(lights[i].xyz - at), halfway = normalize(to_light + n);
            float facing = dot(n, to_light);
            if (facing > 0.0) sum += facing * lights[i].w + pow(max(dot(n, halfway), 0.0), 40.0);
        }}
        sum *= texture(maps, 2.0 * uv).rgb;
        fragColor = vec4(pow(sum / (1.0 + sum), vec3(0.4545)), 1.0);""",
                         "layout(binding = 0) uniform sampler2D maps;\n"
                         "layout(binding = 1) uniform L { int light_count; vec4 lights[8]; };"))
    assert "unchanged" in text


def test_a_toon_terminator_is_an_edge(shader, report):
    text = report(shader("float facing = dot(normalize(vec3(uv, 1.0)), vec3(0.8, 0.6, 0.0));\n"
                         "fragColor = vec4(facing > 0.0 ? 0.9 : 0.2);"))
    assert "edge: filtered" in text


def test_report_names_line_finding_effect_and_cost(shader, report):
    text = report(shader(STRIPES))
    assert re.search(r"shader.frag:7: edge: filtered \w+", text)
    assert re.search(r"shader.frag:7: costs about \d+", text)
    assert 1 < cost_in(text) < 6


def test_quality_raises_the_cost(shader, report):
    path = shader(FRACTAL)
    costs = [cost_in(report(path, f"-fbandlimit-quality={quality}"))
             for quality in ("fast", "balanced", "best")]
    assert costs[0] < costs[1] < costs[2]


@pytest.mark.parametrize("limit", [3, 6, 12])
def test_max_cost_is_kept(shader, report, limit):
    text = report(shader(FRACTAL), "-fbandlimit-quality=best", f"-fbandlimit-max-cost={limit}")
    assert limit / 2 < cost_in(text) <= limit


def test_a_limit_below_every_plan_leaves_the_shader(shader, report):
    assert "unchanged" in report(shader(FRACTAL), "-fbandlimit-max-cost=1.1")


@pytest.mark.parametrize("rule", ["off", "gaussian", "dorn", "box", "tent", "sample"])
def test_pragma_governs_a_function_and_its_callees(shader, report, run, rule):
    path = shader("fragColor = vec4(outer(uv.x), step(0.5, fract(uv.y)), 0.0, 1.0);",
                  "float inner(float x) { return step(0.5, fract(x)); }\n"
                  f"#pragma bandlimit({rule})\n"
                  "float outer(float x) { return inner(x); }")
    text = report(path)
    assert re.search(rf":5: .*{rule}", text)
    assert re.search(r":9: edge: filtered", text)
    run("glslc", path, "-o", "stock.spv")


def test_pragma_governs_the_rest_of_a_block(shader, report):
    text = report(shader("float a;\n{\n#pragma bandlimit(off)\na = fract(uv.x);\n}\n"
                         "fragColor = vec4(a, fract(uv.y), 0.0, 1.0);"))
    assert ":10: discontinuity: left alone, as a pragma turns filtering off" in text
    assert ":12: sawtooth: filtered by a formula" in text


def function_in(text, name):
    return re.search(rf"void {name}\(\)\n\{{\n(.*?)\n\}}", text, re.S)[1]


@pytest.mark.parametrize("rule", ["auto", "sample", "gaussian"])
@pytest.mark.parametrize("declaration, effect, spelling", [
    ("layout(binding = 0) buffer B { uint hits; };",
     "atomicAdd(hits, uint(v * 9.0));", "atomicAdd"),
    ("layout(binding = 0) buffer B { float last; };", "last = v;", ".last ="),
    ("layout(binding = 0, r32f) uniform image2D seen;",
     "imageStore(seen, ivec2(gl_FragCoord), vec4(v));", "imageStore"),
    ("", "gl_FragDepth = v;", "gl_FragDepth ="),
    ("", "gl_SampleMask[0] = int(v * 4.0);", "gl_SampleMask[0] ="),
    ("layout(location = 1) out int id;", "id = int(v * 4.0);", "id ="),
])
def test_effects_happen_once_on_the_original_values(shader, glsl, rule, declaration, effect,
                                                    spelling):
    text = glsl(shader(f"float v = fract(uv.x);\n{effect}\nfragColor = vec4(v);", declaration),
                f"-fbandlimit={rule}")
    effects, main = function_in(text, "bl_side_effects"), function_in(text, "main")
    assert text.count(spelling) == effects.count(spelling) == 1
    assert "fract(uv.x)" in effects and "dFd" not in effects
    assert "dFd" in main and main.count("bl_side_effects()") == 1


def test_colour_from_an_atomic_passes_through_and_is_reported(shader, blslc, run):
    path = shader("fragColor = vec4(fract(uv.x + float(atomicAdd(hits, 1u))));",
                  "layout(binding = 0) buffer B { uint hits; };")
    done = blslc(path, "-o", "-", "-fbandlimit-report")
    assert re.search(r"shader.frag:\d+: not band-limited", done.errors)
    assert done.stdout == run("glslc", path, "-o", "-").stdout


def test_flat_inputs_are_not_filtered(shader, report):
    path = shader("fragColor = vec4(step(0.5, fract(tag)));",
                  "layout(location = 1) flat in float tag;")
    assert "unchanged" in report(path)


def test_no_derivative_stands_in_a_loop_or_after_a_discard(shader, glsl):
    path = shader("if (uv.y < 0.0) discard;" + FRACTAL)
    main = function_in(glsl(path, "-fbandlimit-quality=best"), "main")
    assert "dFd" in main and "dFd" not in main[main.index("discard"):]
    assert not re.search(r"^ {8,}.*dFd", main, re.M)


def test_a_guarded_buffer_read_stays_guarded(shader, glsl):
    main = function_in(glsl(shader(
        "int i = int(uv.x);\nfragColor = vec4(0.0);\nif (i < count) fragColor = tiles[i];",
        "layout(binding = 0) readonly buffer B { int count; vec4 tiles[]; };")), "main")
    reads = re.findall(r"^( *).*\.tiles\[", main, re.M)
    assert reads and all(len(indent) > 4 for indent in reads)


def test_a_shader_whose_jumps_are_all_under_fwidth_is_not_sampled(shader, report):
    body = """
        float saw = fract(uv.x + 0.3 * sin(5.0 * uv.y)), width = fwidth(uv.x);
        float inside = smoothstep(0.0, width, saw) * smoothstep(1.0, 1.0 - width, saw);
        fragColor = vec4(inside * exp(sin(9.0 * saw * saw + JUMP)));"""
    best = "-fbandlimit-quality=best"
    assert " samples" not in report(shader(body), best, "-DJUMP=0.0")
    assert " samples" in report(shader(body), best, "-DJUMP=floor(uv.y) * fract(7.0 * uv.y)")


def test_locals_keep_their_names_and_hide_no_uniform(shader, glsl):
    text = glsl(shader("float saw = fract(uv.x);\nfragColor = vec4(sqrt(saw) * saw * dx_L8);",
                       "layout(binding = 0) uniform B { float dx_L8; };"), "-fbandlimit=sample")
    assert re.search(r"(float|vec\d) saw", text) and not re.search(r"float _\d+ =", text)
    assert len(re.findall(r"float dx_L8\b", text)) == 1
