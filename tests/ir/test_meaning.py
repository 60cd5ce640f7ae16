"""What must survive being lifted, copied by a rule and written again."""
import re

import numpy as np
import pytest

FORCED = ["-fbandlimit=sample", "-fbandlimit=gaussian"]
SPECIALISE = ["--freeze-spec-const", "--fold-spec-const-op-composite", "-O"]
TEXTURES = "layout(constant_id = 0) const int m = -1; layout(binding = 0) uniform sampler2D T[4];"


def functions(module):
    return module.text.split("OpFunction ")[1:]


@pytest.mark.parametrize("level", ["-O0", "-O"])
def test_a_second_entry_point_keeps_its_stores(compiled, shaders, level):
    module = compiled(shaders / "two_entries.spvasm", level, "-fbandlimit=gaussian")
    assert [body.count("OpStore") for body in functions(module)] == [1, 1]
    assert sum("OpDPdx" in body for body in functions(module)) == 1


def test_both_entry_points_are_filtered(compiled, shaders, write):
    source = (shaders / "two_entries.spvasm").read_text().replace(
        "OpStore %o %half", "%y = OpLoad %f %u\n%t = OpExtInst %f %glsl Fract %y\nOpStore %o %t")
    module = compiled(write("both.spvasm", source), "-O", "-fbandlimit=gaussian")
    assert [("OpDPdx" in body, body.count("OpStore")) for body in functions(module)] == \
        [(True, 1)] * 2


def test_coverage_goes_to_the_first_source_of_a_blend(compiled, shaders):
    module = compiled(shaders / "dual_source.frag", "-fbandlimit-discard=alpha")
    stored = {words[1]: module.defined[words[2]] for _, words in module.all("OpStore")}
    assert stored["%b"][0] == "OpConstantComposite"
    assert module.defined[stored["%o"][-1]][0] != "OpConstant"


GUARDED = {
    "half uniform": "if (m >= 0 && uv.x > 0.5) o *= textureLod(T[m], uv, 0.0);",
    "implicit level": "if (uv.x > 0.5 && m >= 0) o *= texture(T[m], fract(uv * 3.0));",
    "size": "if (m >= 0) o.x /= float(textureSize(T[m], 0).x);",
    "levels": "if (m >= 0) o.x /= float(textureQueryLevels(T[m]));",
    "after a return": "if (m < 0 || uv.y > 0.7) return; o *= texture(T[m], uv);",
    "cells": "if (m >= 0) o *= textureLod(T[m], floor(uv * 7.0) / 7.0, 0.0);",
    "unbound": "if (m >= 0 && uv.x > 0.5) o *= texture(T[2], uv);",
    "empty buffer": "if (m >= 0) o *= list.at[0];",
}


@pytest.mark.parametrize("rule", FORCED)
@pytest.mark.parametrize("body", GUARDED.values(), ids=GUARDED)
def test_nothing_is_read_once_its_test_is_known_to_fail(compiled, shader, body, rule):
    path = shader(f"o = vec4(stripes()); {body}",
                  TEXTURES + "layout(binding = 1) readonly buffer List { vec4 at[]; } list;")
    reads = re.compile(r"OpImage(Sample|Query)|OpAccessChain %_ptr_Uniform_")
    module = compiled(path, rule)
    assert module.is_filtered and reads.search(module.text)
    assert not reads.search(compiled(path, rule, then=SPECIALISE).text)


def test_a_guarded_descriptor_is_not_read_by_a_driver(wb, shaders):
    """Mesa 26 crashes on T[-1]."""
    wb.write("grey.pgm", b"P5 1 1 255\n\x80")
    scene = ["--scene", "quad", *(f"--texture=T[{i}]=grey.pgm" for i in range(4))]
    for m in (-1, 2):
        words = [shaders / "descriptor_guard.frag", *scene, "--set", f"m={m}"]
        ours = wb.render(*words, "-fbandlimit=sample", "-fbandlimit-sigma=1e-4")
        assert np.abs(ours - wb.plain(*words)).max() < 1 / 255


def test_a_lookup_takes_its_derivatives_before_a_guard_that_splits_the_quad(compiled, shader):
    module = compiled(shader(f"o = vec4(stripes()); {GUARDED['implicit level']}", TEXTURES),
                      "-fbandlimit=gaussian")
    assert module.all("OpImageSampleExplicitLod") and not module.all("OpImageSampleImplicitLod")


def test_samples_do_not_move_the_index_of_a_descriptor(compiled, shader):
    """The shader's own index stays below 4 only because its uv stays below 1."""
    body = "o = stripes() * textureLod(T[nonuniformEXT(int(uv.x * 4.0))], fract(uv * 5.0), 0.0);"
    module = compiled(shader(body, TEXTURES), "-fbandlimit=sample")
    indices = {words[3] for _, words in module.all("OpAccessChain") if words[2] == "%T"}
    assert module.is_filtered and len(indices) == 1

    def reads_derivative(name):
        words = module.defined.get(name, ["OpNop"])
        return words[0].startswith("OpDPd") or any(map(reads_derivative, words[1:]))
    assert not reads_derivative(indices.pop())


def test_samples_stay_inside_an_array_of_uniforms(wb, shader):
    """What follows the array is negative, and so would be any sample that strayed into it."""
    path = shader("o = u.at[int(uv.x * 4.0)];",
                  "layout(binding = 0) uniform U { vec4 before, at[4], after; } u;")
    picture = wb.render(path, "--scene", "quad", "--set", "at=1", "--set", "before=-9",
                        "--set", "after=-9", "-fbandlimit=sample")
    assert np.abs(picture - 1).max() < 1e-3


NON_UNIFORM = ["texture(nonuniformEXT(sampler2D(T[m], s)), uv)",
               "texture(sampler2D(T[nonuniformEXT(m)], s), uv)",
               "texture(nonuniformEXT(sampler2D(T[m], s)), fract(uv * 3.0))"]


@pytest.mark.parametrize("rule", FORCED)
@pytest.mark.parametrize("lookup", NON_UNIFORM)
def test_non_uniform_is_kept(blslc, compiled, shaders, write, lookup, rule):
    source = (shaders / "nonuniform_lost.frag").read_text()
    path = write("shader.frag", source.replace(NON_UNIFORM[0], lookup))
    module = compiled(path, rule, "-O")
    handles = {words[2] for _, words in module.all("OpImageSample")}
    assert module.is_filtered and handles and handles <= module.decorated("NonUniform")
    hlsl = blslc(path, rule, "--emit=hlsl", "--emit-version=5.1", "-o", "-").stdout.decode()
    indices = re.findall(r"\bT\[(\w+)[^;]*\.Sample", hlsl)
    assert indices and set(indices) == {"NonUniformResourceIndex"}


HASHES = {
    "matrix times vector": None,
    "vector times matrix": "floor(uv * 8.0) * mat2(127.1, 269.5, 311.7, 183.3)",
    "three rows": "(mat3(127.1, 269.5, 74.7, 311.7, 183.3, 246.1, 113.5, 271.9, 124.6)"
                  " * vec3(floor(uv * 8.0), 3.0)).xz",
    "products": "vec2(floor(uv.x * 8.0) * 127.1 + floor(uv.y * 8.0) * 311.7)",
    "fma": "fma(floor(uv * 8.0), vec2(127.1), floor(uv.yx * 8.0) * 311.7)",
    "length": "vec2(311.7, 183.3) * length(floor(uv * 8.0) + 0.3)",
    "normalize": "311.7 * normalize(floor(uv * 8.0) + 0.3)",
}


@pytest.mark.parametrize("name, level", [(name, "-O") for name in HASHES] +
                         [("products", "-O0"), ("fma", "-O0")])
def test_a_hash_gives_the_plain_numbers_inside_each_cell(wb, shaders, name, level):
    source = (shaders / "matrix_hash.frag").read_text()
    own = "mat2(127.1, 269.5, 311.7, 183.3) * floor(uv * 8.0)"
    words = [wb.write("hash.frag", source.replace(own, HASHES[name] or own)), "--scene=quad", level]
    plain = wb.plain(*words, size="64x64")
    ours = wb.render(*words, "-fbandlimit=sample", size="64x64")
    assert np.abs(ours - plain).max() > 0.05
    assert np.abs(ours - plain)[4::8, 4::8].max() < 0.01


@pytest.mark.parametrize("rule", ["-fbandlimit=sample", "-fbandlimit=auto"])
def test_a_copied_matrix_product_stays_whole(compiled, shaders, rule):
    module = compiled(shaders / "matrix_hash.frag", rule)
    sines = [words[-1] for _, words in module.all("OpExtInst") if words[3:4] == ["Sin"]]
    sources = [module.defined[module.defined[operand][2]][0] for operand in sines]
    assert module.is_filtered and set(sources) == {"OpMatrixTimesVector"}


@pytest.mark.parametrize("level", ["-O0", "-O"])
def test_precise_is_kept_in_every_sample(compiled, shader, level):
    body = """vec2 cell = floor(uv * 8.0);
              precise float h = cell.x * 127.25 + cell.y;
              precise float k = fma(cell.y, 311.75, h);
              o = vec4(fract(k * 0.37));"""
    module = compiled(shader(body), level, "-fbandlimit=sample")
    exact = module.decorated("NoContraction")
    products = {result for result, words in module.all("OpFMul") if "%float_127_25" in words}
    sums = {result for result, words in module.all("OpFAdd") if products & set(words)}
    assert module.is_filtered and sums and products | sums <= exact
    fused = [words for _, words in module.code if "%float_311_75" in words]
    assert fused and all("Fma" in words for words in fused)


LEFT_ALONE = {
    "invariant": ("invariant o;", "o = vec4(stripes());"),
    "coherent": ("layout(binding = 0) coherent buffer B { float level; } b;",
                 "o = vec4(stripes() * b.level);"),
    "aliased": ("layout(binding = 0) buffer A { float x; } a;"
                "layout(binding = 1) buffer B { float x; } b;",
                "a.x = uv.x; o = vec4(stripes() * b.x);"),
    "helper": ("", "o = vec4(gl_HelperInvocation ? 0.0 : stripes());"),
}


@pytest.mark.parametrize("name", LEFT_ALONE)
def test_what_may_not_move_is_left_alone(compiled, shader, name):
    before, body = LEFT_ALONE[name]
    module = compiled(shader(body, before), "-fbandlimit=sample", silent=False)
    assert not module.is_filtered and "not band-limited" in module.warnings


def test_many_calls_in_one_block_are_lifted_as_any_others(blslc, shader):
    """Such a block is split for the inliner, unless the module has a loop."""
    body = "o = vec4(0.0);" + "".join(f"\no += stripes() * {k}.5;" for k in range(40))
    outputs = []
    for extra in ("", "for (int i = 0; i < 1; i++) {}"):
        done = blslc(shader(body + extra), "-fbandlimit=gaussian", "-fbandlimit-report",
                     "--emit=glsl", "-o", "-")
        outputs.append((done.stdout, done.errors))
    assert b"BANDLIMIT_filtered" in outputs[0][0] and outputs[0] == outputs[1]
