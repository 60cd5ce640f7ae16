"""Highlights on a normal map."""
import numpy as np
import pytest

from highlights.lit import FROM_UNIFORM, LOBES, MAP, ROLLED, SET_LIGHTS, TONE_MAPPED, material

UNPACKED = "texture(bumps, uv).xyz * 2.0 - 1.0"
NO_FRAME = f"normalize({UNPACKED})"


@pytest.fixture
def bumps(wb):
    return ["--texture", f"bumps={wb.samples}/bench/materials/textures/normal.png"]


@pytest.mark.parametrize("name, most", [("normal_sparkle", 0.65), ("ggx_normal_map", 0.85)])
def test_the_samples_meet_their_targets(bench, name, most):
    share, cost = bench(name)
    assert share <= most and cost <= 2.6


def test_other_lobes_are_filtered(share, bumps):
    text = material({"lobe": "ggx_tangent"}, {"lobe": "beckmann"}, {"lobe": "phong"},
                    normal=MAP, width="0.003", gain=0.01)
    assert share(text, *bumps).max() <= 0.65


def test_other_materials_are_filtered(share, bumps):
    text = material({"lights": ROLLED}, {"output": TONE_MAPPED},
                    {"normal": f"normalize(derived_frame() * ({UNPACKED}))"},
                    normal=MAP, width="0.003", gain=0.01)
    assert share(text, *bumps, *SET_LIGHTS).max() <= 0.65


def test_each_spelling_is_found_with_roughness_in_the_same_map(changed):
    width = "pow(texture(bumps, uv).a, 4.0)"
    texts = {lobe: material(lobe=lobe, normal=MAP, width=width) for lobe in LOBES}
    for test in "count == 0", "count != 0":
        texts[test] = material(normal=f"{test} ? {MAP} : normalize(normal)",
                               width=f"{test} ? {width} : 1.0")
    assert changed(texts) == set(texts)


def test_a_rough_surface_looks_as_it_did(wb, bumps):
    shader = wb.write("lit.frag", material(normal=MAP, width=FROM_UNIFORM, gain=0.1))
    options = [shader, "--scene", "torus", *bumps, "--set", "roughness=0.45"]
    assert np.abs(wb.render(*options) - wb.plain(*options)).max() < 1e-4


def test_an_image_of_normals_at_its_own_size_is_drawn_as_it_was(wb):
    noise = np.random.default_rng(1).integers(110, 146, (32, 32, 3), np.uint8)
    noise[..., 2] = 255
    wb.write("normals.ppm", b"P6 32 32 255\n" + noise.tobytes())
    shader = wb.write("lit.frag", material(normal=NO_FRAME, width="0.02", gain=0.05))
    options = [shader, "--scene", "quad", "--texture", "bumps=normals.ppm"]
    own_size, smaller = (np.abs(wb.render(*options, size=size) - wb.plain(*options, size=size))
                         for size in ("32x32", "24x24"))
    assert own_size.max() < 1e-4 < smaller.max()


def test_other_normals_are_left_alone(wb, changed):
    cases = {
        "widens itself": {"width": "0.001 + dot(dFdx(n), dFdx(n)) + dot(dFdy(n), dFdy(n))"},
        "Toksvig": {"width": f"0.001 + 1.0 / length({UNPACKED}) - 1.0"},
        "G-buffer positions": {"normal": NO_FRAME, "view": "normalize(texture(surface, uv).xyz)"},
        "G-buffer with no mesh": {"normal": NO_FRAME, "view": "normalize(vec3(uv - 0.5, 1.0))"},
        "G-buffer by pixel": {"normal": "normalize(texture(bumps, gl_FragCoord.xy / 512.0).xyz)"},
        "parallax": {
            "normal": "normalize(texture(bumps, uv + toEye.xy * texture(surface, uv).r).xyz)"},
        "bumps": {"normal": "normalize(normal + tangent * dFdx(texture(bumps, uv).r))"}}
    texts = {name: material(**{"normal": MAP, **case}) for name, case in cases.items()}
    texts["deep parallax"] = (wb.samples / "bench/materials/deep_parallax.frag").read_text()
    assert not changed(texts)
