"""The ESSL that web libraries write, and Shadertoy sources with mistakes in them."""
import re

import pytest

MARK = "BANDLIMIT_filtered"
STRIPE = "step(0.5, fract(uv.x * 40.0 / uv.y))"
HAS = "-fdialect-extension="
WEBGL1 = "precision highp float;\nvarying vec2 uv;\n"
WEBGL2 = "#version 300 es\nprecision highp float;\nin vec2 uv;\nout vec4 o;\n"


@pytest.fixture
def essl(blslc, run, write):
    """The ESSL for a source, which stock glslangValidator must accept."""
    def compile_to_essl(source, *flags):
        text = blslc("-O", write("a.frag", source), "--emit=essl", "-o", "-", *flags).stdout
        run("glslangValidator", write("checked.frag", text))
        return text.decode()
    return compile_to_essl


@pytest.mark.parametrize("head, condition, flags, holds", [
    (WEBGL2, "#if defined(GL_SPIRV) || defined(GL_EXT_frag_depth)", [], False),
    (WEBGL2, "#ifdef GL_OES_standard_derivatives", [], False),
    (WEBGL2, "#if GL_ES && GL_FRAGMENT_PRECISION_HIGH == 1", [], True),
    (WEBGL2, "#if GL_ANGLE_multi_draw", [HAS + "GL_ANGLE_multi_draw"], True),
    (WEBGL1, "#ifdef GL_OES_standard_derivatives", [], True),
    (WEBGL1, "#ifndef GL_EXT_shader_texture_lod", [], True),
    (WEBGL1, "#if 0\n#elif defined GL_EXT_shader_texture_lod", [], False),
    (WEBGL1, "#ifdef GL_EXT_shader_texture_lod", [HAS + "GL_EXT_shader_texture_lod"], True),
])
def test_extension_macros_are_the_hosts(essl, write, head, condition, flags, holds):
    choice = f"{condition}\nuniform float held;\n#endif\n"
    write("choice.glsl", choice)
    for middle in choice, '#include "choice.glsl"\n':
        assert ("held" in essl(head + middle + "void main() {}\n", *flags)) == holds


def test_a_macro_may_make_in_a_varying(essl):
    text = essl(f"""#ifdef GL_ES
        #define in varying
        #endif
        precision highp float;
        in vec2 uv;
        void main() {{ gl_FragColor = vec4(vec3({STRIPE}), 1.0); }}""")
    assert text.startswith("#version 100\n") and MARK in text


def test_uniforms_keep_their_precision(essl):
    text = essl(WEBGL2 + f"""uniform lowp float a, b[2];
        uniform mediump float c;
        struct Low {{ lowp vec2 d; }};
        struct Medium {{ mediump vec2 d; }};
        uniform Low low;
        uniform Medium medium;
        layout(std140) uniform Block {{ lowp vec4 e; }};
        uniform sampler2D f;
        precision mediump sampler2D;
        uniform sampler2D g;
        precision lowp int;
        uniform ivec2 h;
        void main() {{
            o = e * texture(f, low.d) * texture(g, medium.d) * a * b[h.x] * c;
            o.rgb *= {STRIPE};
        }}""")
    assert MARK in text
    found = re.findall(r"(?m)^(?:uniform| +) ?(lowp|mediump) \w+ ([a-h])\b", text)
    assert sorted(f"{name} {precision}" for precision, name in found) == [
        "a lowp", "b lowp", "c mediump", "d lowp", "d mediump", "e lowp", "f lowp", "g mediump",
        "h lowp"]


@pytest.mark.parametrize("name, call", [("texture", "texture(map, p)"),
                                        ("round", "round(texture(map, p))")])
@pytest.mark.parametrize("flags", [[], ["-fbandlimit=off"]])
def test_a_local_may_have_the_name_of_a_built_in_function(essl, name, call, flags):
    text = essl(WEBGL2 + f"""uniform sampler2D map, glow;
        vec4 dim(vec2 p) {{ vec4 {name} = {call}; return {name} * {name}.a; }}
        vec4 plain(vec2 p) {{ return {call.replace("map", "glow")}; }}
        void main() {{ o = vec4((dim(uv) + plain(uv)).rgb * {STRIPE}, 1.0); }}""", *flags)
    assert (MARK in text) == (not flags)


def test_a_device_without_highp_gets_the_plain_shader(essl, run, write):
    text = essl(WEBGL1.replace("highp", "mediump") +
                f"void main() {{ gl_FragColor = vec4(vec3({STRIPE}), 1.0); }}")
    as_if_absent = write("in.frag", text.replace("GL_FRAGMENT_PRECISION_HIGH", "ABSENT"))
    seen = run("glslangValidator", "-E", as_if_absent).stdout.decode()
    assert MARK in text and "step" in seen and "highp" not in seen


MAIN = "void mainImage(out vec4 c, in vec2 p) {\n"


@pytest.mark.parametrize("source, line, message", [
    (MAIN + "c = vec4(1);\n\n", 2, "unexpected end"),
    (MAIN + "c = vec4(1); }\nfloat x\n", 3, "expecting COMMA or SEMICOLON"),
    ("float f() { return 1.0;\n" + MAIN + "c = vec4(1); }\n", 2, "nested scope"),
    ("\nvoid mainImage(out vec3 c, in vec2 p) {\nc = vec3(1); }\n", 2, "out vec4, in vec2"),
    ("\nvoid mainImage(out vec4 c, in vec2 p);\n", 2, "'mainImage' : No function definition"),
    ("\n\nfloat f();\n" + MAIN + "c = vec4(f()); }\n", 3, "'f' : No function definition"),
    ("\nfloat f() { return f(); }\n" + MAIN + "c = vec4(f()); }\n", 2, "'f' : Recursion"),
    (MAIN + "c = vec4(missing);\n}\n", 2, "undeclared"),
])
def test_shadertoy_errors_stand_at_the_users_lines(blslc, write, source, line, message):
    write("a.frag", source)
    errors = blslc("a.frag", "--emit=essl", "-o", "-", status=1).errors
    assert re.match(rf"a\.frag:{line}: error: .*{message}", errors), errors


@pytest.mark.parametrize("head, output", [(WEBGL1, "gl_FragColor"), (WEBGL2, "o")])
def test_emit_if_filtered_writes_nothing_else(essl, blslc, write, head, output):
    source = head + f"void main() {{ {output} = vec4(vec3({STRIPE}), 1.0); }}"
    assert essl(source, "--emit-if-filtered") == essl(source)
    flat = write("flat.frag", source.replace(STRIPE, "uv.x"))
    assert blslc(flat, "--emit=essl", "--emit-if-filtered", "-o", "-").stdout == b""


@pytest.mark.parametrize("target, is_kept", [
    (["--emit=essl"], False), (["--emit=essl", "--emit-version=100"], False),
    (["--emit=glsl", "--emit-version=110"], False), (["--emit=glsl"], True)])
def test_a_uniform_keeps_its_initial_value_only_where_that_compiles(blslc, run, write, target,
                                                                    is_kept):
    source = write("a.frag", f"""#version 330
        uniform float k = 2.5;
        uniform vec2 pair[2] = vec2[](vec2(1.0), vec2(0.5));
        in vec2 uv; out vec4 o;
        void main() {{ o = vec4(k * {STRIPE}, pair[1], 1.0); }}""")
    done = blslc("-O", source, *target, "-o", "-")
    run("glslangValidator", write("checked.frag", done.stdout))
    assert MARK in done.stdout.decode()
    assert (b"float k = 2.5;" in done.stdout) == is_kept
    assert (b"'k' : the target cannot give" in done.stderr) != is_kept
