"""The emitted HLSL, as Microsoft's own compiler and validator take it."""
import re
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent
SAMPLED = "-fbandlimit=sample"


@pytest.fixture
def dxc(run, binaries):
    return lambda *words, **options: run(binaries / "dxc", *words, **options)


def signature(listing, side):
    """Each semantic's mask and register."""
    table = listing.read_text().split(f"; {side} signature:")[1].split(" signature:")[0]
    return {(name, index): (mask, register) for name, index, mask, register
            in re.findall(r"^; (\w+) +(\d+) +([xyzw ]*[xyzw]) +(\d+) ", table, re.M)}


def links(vertex, pixel):
    """Whether each input is in the register, and the components, where the output is."""
    inputs = signature(pixel, "Input")
    assert inputs
    return inputs.items() <= signature(vertex, "Output").items()


@pytest.mark.parametrize("flags, linked", [("-fbandlimit=off", True), ("", True), (SAMPLED, True),
                                           (SAMPLED + " --hlsl-position=input", False)])
def test_signatures_link_whenever_the_plain_ones_do(blslc, dxc, tmp_path, flags, linked):
    blslc(FOLDER / "d3d_link.vert", "--emit=hlsl", "-o", "vertex")
    blslc(FOLDER / "d3d_link.frag", "--emit=hlsl", "-o", "pixel", *flags.split())
    dxc("vs_6_0", "vertex")
    dxc("ps_6_0", "pixel")
    assert links(tmp_path / "vertex.asm", tmp_path / "pixel.asm") == linked


def test_conservative_depth_with_sv_position(blslc, dxc, write):
    text = blslc(FOLDER / "d3d_depth.frag", "--emit=hlsl", SAMPLED, "--hlsl-position=input",
                 "-o", "-").stdout
    dxc("ps_6_0", write("good", text))
    write("bad", text.replace(b"noperspective centroid ", b""))
    assert "centroid" in dxc("ps_6_0", "bad", status=1).errors


@pytest.mark.parametrize("folders", ["samples/bench", "tests/cases tests/hosts samples/materials"])
def test_dxc_accepts_the_benchmark_and_the_cases(blslc, dxc, root, tmp_path, folders):
    sources = sorted(path for folder in folders.split() for path in (root / folder).rglob("*.frag"))
    assert sources
    texts = []
    for number, folder in enumerate(sorted({path.parent for path in sources})):
        output = tmp_path / str(number)
        output.mkdir()
        blslc("-c", "-O", "--emit=hlsl", "--emit-version=6.0", "--target-env=vulkan1.1",
              *(path for path in sources if path.parent == folder), cwd=output)
        texts += [path.relative_to(tmp_path) for path in output.iterdir()]
    assert len(texts) == len(sources)
    dxc("ps_6_0", *texts)


def test_filtered_functions_as_unity_and_unreal_wrap_them(blslc, dxc, root, write):
    """Unity includes the file. Unreal does too, or takes the function's body as a node's code."""
    def filtered(path, names, *flags):
        text = blslc(root / path, f"--function={names}", *flags, "-Werror", "-o", "-").stdout
        return text.decode()

    nodes = filtered("samples/nodes/patterns.hlsl", "Checks_float,Checks_half,Bricks")
    body = re.search(r"(?ms)^float3 Bricks\(.*?\) \{\n(.*?)^\}", nodes)[1]
    sampled = filtered("samples/nodes/patterns.hlsl", "Bricks", "-fbandlimit=sample")
    from_glsl = filtered("samples/three/patterns.glsl", "tiles", "--emit=hlsl")
    main = "float4 main(float2 uv : TEXCOORD0) : SV_Target {{ {} }}\n".format
    shaders = [
        nodes * 2 + main("float3 a; half3 b; Checks_float(uv, 9, a); Checks_half(uv, 9, b);"
                         "return float4(a + b, 1);"),
        "struct FMaterialPixelParameters { float4 SvPosition; };\n"
        f"float3 CustomExpression0(FMaterialPixelParameters Parameters, float2 UV) {{\n{body}}}\n" +
        main("return float4(CustomExpression0((FMaterialPixelParameters)0, uv), 1);"),
        sampled + from_glsl + main("return float4(Bricks(uv) * tiles(uv), 1);")]
    dxc("ps_6_0", *(write(f"node{i}", text) for i, text in enumerate(shaders)))
