"""A pragma governs the lookups in its scope, as the flag of the same name does."""
import pytest

SHADER = """#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform sampler2D atlas;
%s
void main() { fragColor = %s; }
"""
PRAGMA = "#pragma bandlimit(sample)"


@pytest.fixture
def lookups(blslc, write):
    def count(pragma, colour, *flags):
        path = write("atlas.frag", SHADER % (pragma, colour))
        return blslc(path, "--emit=glsl", *flags, "-o", "-").stdout.decode().count("(atlas,")
    return count


@pytest.mark.parametrize("colour", ["textureGrad(atlas, fract(uv), dFdx(uv), dFdy(uv))",
                                    "textureLod(atlas, fract(uv), 0.0)"])
def test_the_pragma_samples_a_lookup_as_the_flag_does(lookups, colour):
    assert lookups(PRAGMA, colour) == lookups("", colour, "-fbandlimit=sample") > 1
