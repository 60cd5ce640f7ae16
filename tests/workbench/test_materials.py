"""What an engine's material reads, starter scenes, and targets that blend."""
import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from scipy.stats import norm

Y, X = np.mgrid[:32, :32] + 0.5
QUICK = ["--size=48x32", "--truth-samples=64", "--no-timing", "--no-flicker"]

MATERIAL = """#version 450
    layout(location = 0) in Surface { vec3 worldPos; vec2 st; mat3 TBN; vec4 lightSpace[2]; } vs;
    struct Light { vec3 position; vec3 colour; };
    layout(binding = 0) buffer Lights { Light lights[]; };
    layout(binding = 1) uniform Material { vec3 albedo; float shininess; } material;
    layout(binding = 2) uniform sampler2D normalMap;
    layout(binding = 3) uniform sampler2DShadow shadowMap;
    layout(location = 0) out vec4 colour;
    void main() {
        vec3 n = normalize(vs.TBN * (2.0 * texture(normalMap, vs.st).xyz - 1.0));
        float lit = max(dot(n, normalize(lights[0].position - vs.worldPos)), 0.0);
        lit += pow(lit, material.shininess);
        lit *= textureProj(shadowMap, vs.lightSpace[1]);
        colour = vec4(material.albedo * lights[0].colour * lit, 1.0);
    }"""


def picture(wb, name, rows):
    Image.fromarray(np.array(rows, np.uint8)).save(wb.folder / name)
    return name


def test_all_that_is_missing_is_listed_and_the_starter_scene_is_lit(wb):
    shader, starter = wb.write("m.frag", MATERIAL), wb.folder / "m.scene.json"
    assert "--guess" in wb.refuse("render", shader) and not starter.exists()
    message = wb.refuse("compare", shader)
    for name in ("vs.TBN", "vs.lightSpace", "lights[].colour", "material.albedo", "normalMap",
                 "shadowMap=FILE  (sampler2DShadow)", "m.scene.json"):
        assert name in message
    assert starter.read_text().count("// guess") == 9
    drawn = wb.plain(shader, size="48x32")
    assert 0.15 < drawn[drawn.any(axis=2)].mean() < 0.7 and drawn[..., 0].max() > 0.75
    assert wb.figures("compare", shader, *QUICK, "-fbandlimit=off")["measured_pixels"] > 100
    starter.write_text('{"version": 1}')
    assert "normalMap" in wb.refuse("compare", shader)
    assert starter.read_text() == '{"version": 1}'
    assert_allclose(wb.plain(shader, "--guess", size="48x32"), drawn)


def test_an_input_may_be_named_as_the_meshs_attributes_are(wb):
    shader = wb.shader("layout(location = 0) in vec3 inColor;", "inColor")
    drawn = wb.plain(shader, "--scene=torus", "--set=inColor=1,2,3")
    assert_allclose(drawn.max(axis=(0, 1)), [1, 2, 3], 1e-5)


def test_a_scene_file_may_have_comments_and_trailing_commas(wb):
    picture(wb, "a].png", [[51]])
    wb.write("shader.scene.json", """// "version": 2
        {"version": 1, /* a "comma", and
         a second line */ "set": {"v": [1, 2, /* three: */ 3,],}, // {
         "texture": {"t": ".//a].png",
        },}""")
    shader = wb.shader("layout(binding = 0) uniform U { vec3 v; };"
                       "layout(binding = 1) uniform sampler2D t;", "v * texture(t, vec2(0)).r")
    assert_allclose(wb.plain(shader)[0, 0], [0.2, 0.4, 0.6], 1e-5)


def test_storage_buffers_are_as_long_as_their_values(wb):
    shader = wb.shader("""struct S { vec2 a; uint b; };
        layout(binding = 0) buffer A { int head; float list[]; } first;
        layout(set = 1, binding = 0) readonly buffer B { S items[]; };""",
                       "first.list.length() + 10.0 * first.list[2], items.length(), "
                       "items[1].a.y + items[3].a.y + 100u * items[2].b")
    drawn = wb.plain(shader, "--set=first.list=5,6,7", "--set=items[].a=1,2", "--set=items[].b=3",
                     "--set=items[3].a=0,40")
    assert_allclose(drawn[0, 0], [73, 4, 342])


@pytest.mark.parametrize("declaration, sampler", [
    ("layout(binding = 0) uniform sampler2DShadow depth;", "depth"),
    ("layout(binding = 0) uniform texture2D depth; layout(binding = 1) uniform samplerShadow s;",
     "sampler2DShadow(depth, s)")])
def test_a_shadow_sampler_blends_its_tests(wb, declaration, sampler):
    tests = (f"texture({sampler}, vec3(0.375, 0.5, {depth}))" for depth in (0.1, 0.5, 0.9))
    drawn = wb.plain(wb.shader(declaration, ", ".join(tests)),
                     "--texture=depth=" + picture(wb, "d.png", [[51, 204]]))
    assert_allclose(drawn[0, 0], [1, 0.25, 0], atol=0.01)


def test_integers_srgb_and_cube_arrays(wb):
    shader = wb.shader("""layout(binding = 0) uniform usampler2D ids;
        layout(binding = 1) uniform sampler2D paint;
        layout(binding = 2) uniform samplerCubeArray probes;""",
                       "texture(ids, vec2(0.6)).r, texture(paint, vec2(0.5)).r, "
                       "255.0 * texture(probes, vec4(0, 1, 0, 1)).r")
    drawn = wb.plain(shader, "--texture=ids=" + picture(wb, "i.png", [[7, 200]]),
                     "--texture=paint=" + picture(wb, "p.png", [[0, 188]]) + ",srgb",
                     "--texture=probes=" + picture(wb, "c.png", [range(12)]))
    assert_allclose(drawn[0, 0], [200, 0.5029 / 2, 8], atol=0.002)


def cut_out(wb, colour="vec4(1.0, 0.5, 0.0, 0.5)", edge="gl_FragCoord.x > 16.0"):
    return wb.write("s.frag", f"""#version 450
        layout(location = 0) out vec4 colour;
        void main() {{ if ({edge}) discard; colour = {colour}; }}""")


@pytest.mark.parametrize("blend, over", [("straight", [0.5, 0.25, 0.5]),
                                         ("coverage", [0.5, 0.25, 0.5]),
                                         ("premultiplied", [1, 0.5, 0.5])])
def test_the_truth_and_the_rival_blend_each_look(wb, blend, over):
    scene = [cut_out(wb), "--blend", blend, "--background=0,0,1", "--scene=quad"]

    def blended(share):
        return share[..., None] * over + (1 - share[..., None]) * [0, 0, 1]
    assert_allclose(wb.plain(*scene), blended(X < 16), atol=1e-6)
    truth = wb.render(*scene, "--truth", "--truth-samples=256")
    assert_allclose(truth, blended(norm.cdf(16 - X, scale=0.5)), atol=0.005)
    if blend != "coverage":
        assert_allclose(wb.render(*scene, "--rival=4")[0, 15:17],
                        blended(np.array([0.75, 0.25])), atol=1e-5)


def test_a_cut_out_is_measured_blended_and_by_coverage(wb):
    shader = cut_out(wb, "vec4(1)", "fract(dot(gl_FragCoord.xy, vec2(0.09, 0.033))) > 0.5")
    figures = wb.figures("compare", shader, *QUICK, "--scene=quad", "-fbandlimit-discard=alpha")
    assert figures["measured_pixels"] == 48 * 32
    errors = [figures[key]["error"] for key in ("bandlimited", "alpha_to_coverage", "plain")]
    assert errors == sorted(errors) and errors[1] < 0.7 * errors[2]


def test_blending_still_leaves_out_silhouettes(wb):
    counts = [wb.figures("compare", cut_out(wb, edge="false"), *QUICK, "--scene=torus",
                         "--blend", blend, "-fbandlimit=off")["measured_pixels"]
              for blend in ("opaque", "straight")]
    assert 0 < counts[0] == counts[1] < 48 * 32 / 2


def test_the_materials_draw_beside_their_hand_fixes(wb):
    report = wb.figures("bench", wb.samples / "bench/materials",
                        wb.samples / "materials/street.frag",
                        "--only=checker,dash,street", *QUICK[:3], "--no-radeon", "--blend=straight",
                        "-fbandlimit=off")
    checker, dashes, street = report["cases"]
    assert street["aliased"] and not street["others"]
    for case in checker, dashes:
        fix, = case["others"]
        assert fix["share"] < 0.7 and fix["wave_cost"] > 1
        assert fix["difference"] > 0.3 * case["plain"]["error"]
