"""PGM and PPM textures of every depth."""
import numpy as np
import pytest
from numpy.testing import assert_allclose

SHADER = ("layout(binding = 0) uniform sampler2D image;",
          "texelFetch(image, ivec2(gl_FragCoord.xy), 0).rgb")
OPTIONS = "--scene=quad", "--texture=image=image.pnm"


@pytest.mark.parametrize("magic, white", [("P5", 65535), ("P6", 65535), ("P5", 1023), ("P6", 256),
                                          ("P5", 255), ("P6", 15), ("P2", 65535), ("P3", 1000)])
def test_a_texel_is_its_sample_over_white(wb, magic, white):
    samples = np.random.default_rng(1).integers(white + 1, size=(3, 4, 3 if magic in "P3P6" else 1))
    data = (" ".join(map(str, samples.flat)).encode() if magic in "P2P3"
            else samples.astype(">u2" if white > 255 else "u1").tobytes())
    wb.write("image.pnm", f"{magic}\n# a comment\n4 3\n{white}\n".encode() + data)
    assert_allclose(wb.plain(wb.shader(*SHADER), *OPTIONS, size="4x3"),
                    np.broadcast_to(samples / white, (3, 4, 3)), atol=1e-6)


@pytest.mark.parametrize("contents, cause", [
    (b"P5 2 1 65535\n\1\2\3", "truncated"), (b"P3 1 1 9\n1 2", "truncated"),
    (b"P6 1 1 100\n\1\2\xff", "brighter than its white"), (b"P5 1 1 65536\n\0\0", "PGM header"),
    (b"P6 1 1 0\n\0\0\0", "PPM header"), (b"P5 1 1 255", "PGM header"),
    (b"P5 0 1 255\n", "out of range"), (b"P5 1 99999999999999999999 255\n\0", "out of range")])
def test_a_damaged_file_is_refused(wb, contents, cause):
    wb.write("image.pnm", contents)
    assert cause in wb.refuse("render", wb.shader(*SHADER), *OPTIONS, "-o", "out.png")
