"""Highlights on a curved mesh."""
import numpy as np
import pytest

from highlights.lit import FROM_UNIFORM, LOBES, ROLLED, SET_LIGHTS, TONE_MAPPED, UNROLLED, material

BOTH_SHAPES = [{"lobe": "ggx"}, {"lobe": "blinn_phong"}, {"lobe": "beckmann"}]


def test_the_sample_meets_its_target(bench):
    share, cost = bench("ggx_curved", samples=512)
    assert share <= 0.4 and cost <= 1.8


@pytest.mark.parametrize("first", range(0, len(LOBES), 3))
def test_each_spelling_is_filtered(share, first):
    lobes = [{"lobe": name, "width": f"0.000{4 + i}"}
             for i, name in enumerate(list(LOBES)[first:first + 3])]
    assert share(material(*lobes)).max() <= 0.4


def test_each_spelling_is_found_in_a_loop_with_roughness_from_a_map(changed):
    width = "pow(texture(surface, uv).g * roughness, 4.0)"
    texts = {lobe: material(lobe=lobe, width=width, lights=ROLLED) for lobe in LOBES}
    assert changed(texts) == set(LOBES)


def test_each_light_of_a_loop_is_filtered(share):
    text = material({"lights": UNROLLED}, {"lights": ROLLED}, {"lights": ROLLED, "lobe": "phong"},
                    width=FROM_UNIFORM)
    assert share(text, *SET_LIGHTS, "--set", "roughness=0.15").max() <= 0.4


def test_a_bright_or_tone_mapped_highlight_gets_no_halo(share):
    text = material({"gain": 0.1, "width": "0.0001"},
                    {"gain": 0.02, "width": "0.0002", "output": TONE_MAPPED},
                    {"lobe": "blinn_phong", "output": TONE_MAPPED})
    assert share(text).max() <= 0.65


def test_a_gamma_encoded_highlight_is_filtered(share):
    text = material({"gain": 0.5, "width": "0.0002"}, {"gain": 0.01, "width": "0.0001"},
                    {"lobe": "beckmann"}, output="pow(colour, 0.4545)")
    bright, dim, gaussian = share(text)
    assert bright <= 0.65 and gaussian <= 0.65
    assert dim <= 0.7  # it is filtered as if it outshone the diffuse light, which it barely does


def test_the_energy_is_kept(wb):
    options = [wb.write("lit.frag", material(*BOTH_SHAPES, gain=1000.0)), "--scene", "torus"]
    finer = wb.plain(*options, size="960x640").mean((0, 1))
    assert wb.render(*options, size="240x160").mean((0, 1)) == pytest.approx(finer, rel=0.1)


def test_a_rough_surface_looks_as_it_did_and_a_mirror_gives_no_nan(wb):
    shader = wb.write("lit.frag", material(*BOTH_SHAPES, width=FROM_UNIFORM, gain=0.1))
    rough, mirror = ([shader, "--scene", "torus", "--set", f"roughness={x}"] for x in (0.45, 0))
    assert np.abs(wb.render(*rough) - wb.plain(*rough)).max() < 1e-4
    assert np.isfinite(wb.render(*mirror)[..., 0]).all()


def test_what_is_no_narrow_highlight_is_left_alone(changed):
    cases = {
        "wide": {"width": "0.06"},
        "widens itself": {"width": "0.001 + dot(fwidth(n), fwidth(n))"},
        "Phong 32": {"lobe": "lobe = pow(max(dot(reflect(-l, n), v), 0.0), 32.0);"},
        "Blinn-Phong 50": {"lobe": "lobe = pow(c, 50.0);"},
        "wide by its map": {"lobe": "lobe = pow(c, 1.0 + 31.0 * texture(surface, uv).a);"},
        "Fresnel": {"lobe": "lobe = pow(1.0 - c, 100.0 * roughness);"},
        "rim": {"lobe": "lobe = pow(max(dot(n, v), 0.0), roughness);"},
        "sun": {"lobe": "lobe = pow(max(dot(v, l), 0.0), 500.0);"},
        "phase function": {"lobe": "float d = 1.0 - 0.99 * dot(v, l); lobe = 1.0 / (d * d);"},
        "not squared": {"lobe": "lobe = 1.0 / (c * c * (a2 - 1.0) + 1.0);"},
        "flat": {"normal": "normalize(cross(dFdx(position), dFdy(position)))"},
        "fetched": {"normal": "normalize(texelFetch(bumps, ivec2(gl_FragCoord.xy), 0).xyz)"}}
    cases["a filter's weight"] = {"view": "normalize(n + tangent)"}
    texts = {name: material(**case) for name, case in cases.items()}
    texts["input attachment"] = material(normal="subpassLoad(normals).xyz").replace(
        "const float PI", "layout(binding = 3, input_attachment_index = 0) "
                          "uniform subpassInput normals;\nconst float PI")
    assert not changed(texts)
