"""Snapped coordinates and named samplers give even texels, with edges one pixel wide."""
import numpy as np
import pytest
from PIL import Image

from lookups.conftest import TEXTURES, shares

SIZE = "vec2 size = vec2(textureSize(map, 0)), p = uv * size;\n"
SNAP = "textureLod(map, (floor(p) + 0.5) / size, 0.0)"


def art(lookup, texture="art"):
    return f"{SIZE}ink = {lookup}.r;", texture


def by_area(texels, zoom, width, height):
    """Each pixel as the mean of the texels that it covers, which repeat."""
    def weights(pixels, count):
        start = np.arange(pixels)[:, None] / zoom
        cells = np.arange(int(pixels / zoom) + 2)
        cover = np.clip(np.minimum(start + 1 / zoom, cells + 1) - np.maximum(start, cells), 0, None)
        return zoom * cover @ (cells[:, None] % count == np.arange(count))
    return np.einsum("yj,xi,jic->yxc", weights(height, texels.shape[0]),
                     weights(width, texels.shape[1]), texels)


def test_pixel_snap_is_weighted_by_area(bench):
    case = bench.case("pixel_snap")
    texels = np.asarray(Image.open(case.parent / "textures" / "pixel_art.png")) / 255
    np.testing.assert_allclose(bench.render(case, size="240x160"), by_area(texels, 2.3, 240, 160),
                               atol=0.02)


def test_the_report_does_not_call_a_filtered_lookup_left_alone(bench, blslc):
    report = blslc(bench.case("pixel_snap"), "-fbandlimit-report", "-o", "out.spv").stderr.decode()
    assert "pixel art" in report and "left alone" not in report


def test_a_whole_zoom_is_the_plain_picture(bench):
    case = bench.case("pixel_snap_whole")
    assert (bench.render(case, size="240x160") == bench.plain(case, size="240x160")).all()


def test_pixel_nearest_once_named(bench):
    pictures = bench.pictures(bench.case("pixel_nearest"), "-fbandlimit-nearest=art",
                              size="240x160")
    assert shares(*pictures).max() <= 0.4


@pytest.mark.parametrize("lookups, is_named", [
    (["texture(map, (floor(p) + 0.5) / size)", "textureLod(map, (p - fract(p) + 0.5) / size, 0.0)",
      "textureLod(map, uv - mod(uv, 1.0 / size) + 0.5 / size, 0.0)"], False),
    (["textureLod(map, (ceil(p) - 0.5) / vec2(20.0, 12.0), 0.0)",
      "textureLod(map, (vec2(ivec2(p)) + 0.5) / size, 0.0)",
      "texture(map, (round(p - 0.5) + 0.5) / size)"], False),
    (["texture(map, uv)", "texelFetch(map, ivec2(p), 0)", SNAP], True)])
def test_other_spellings_are_weighted_by_area(bench, lookups, is_named):
    cases = [art(lookup, "art,nearest" if is_named else "art") for lookup in lookups]
    flags = [f"-fbandlimit-nearest=map{i}" for i in range(3) if is_named]
    ours = bench.render(*bench.channels(*cases), "--scene", "quad", *flags, size="55x33")
    texels = np.dstack([TEXTURES["art"]()] * 3)
    np.testing.assert_allclose(ours, by_area(texels, 2.75, 55, 33), atol=0.02)


def test_on_a_floor(bench):
    arguments = bench.channels(art(SNAP), art("texture(map, uv.yx * 2.0)", "art,nearest"))
    pictures = bench.pictures(*arguments, "--uv-scale", 0.01, "-fbandlimit-nearest=map1")
    assert shares(*pictures).max() <= 0.45


def test_a_wrong_guess_changes_no_pixel(bench):
    arguments = bench.channels(art(SNAP, "art,nearest"),
                               art("textureLod(map, (floor(uv * 4.0) + 0.5) / 4.0, 0.0)"),
                               art("textureLod(map, (floor(p) + 0.5 + frame.time) / size, 0.0)"))
    ours, plain = (bench.render(*arguments, "--scene", "quad", *more, size="53x31")
                   for more in ([], ["--plain"]))
    np.testing.assert_allclose(ours, plain, atol=1e-6)


def test_no_blend_takes_in_a_neighbouring_tile(bench):
    lookup = "textureLod(map, (floor(fract(uv * 3.3) * 2.0) + 4.5) / size, 0.0)"
    ours = bench.render(*bench.channels(art(lookup)), "--scene", "quad")[..., 0]
    tile = TEXTURES["art"]()[4:6, 4:6]
    assert tile.min() - 0.01 <= ours.min() and ours.max() <= tile.max() + 0.01
    assert len(np.unique(ours)) > 4


def test_a_cut_out_sprite_gets_no_dark_fringe(bench):
    code = f"{SIZE}vec4 c = {SNAP}; if (c.a < 0.5) discard; ink = c.r; fragColor.g = 1.0;"
    ours = bench.render(*bench.channels((code, "sprite")), "--scene", "quad", size="53x31")
    kept = ours[..., 1] > 0.99
    assert 0.5 < kept.mean() < 0.9 and ours[kept, 0].min() > 0.99


@pytest.mark.parametrize("body", [
    "fragColor = vec4(vec3(int(texture(map, uv).r * 255.0) % 3) / 2.0, 1.0);",
    "vec4 c = texture(map, uv); fragColor = c.g > 0.99 ? vec4(0.0) : c;",
    "fragColor = texture(map, uv) + texture(map, uv + 0.01);"])
def test_indices_and_keys_are_left_alone_even_when_named(is_left_alone, body):
    assert is_left_alone(body, "-fbandlimit-nearest=map0")


@pytest.mark.parametrize("body", [
    "fragColor = texture(map, uv);",
    "fragColor = texelFetch(map, ivec2(p), 0);",
    "fragColor = texture(map, (floor(p) + 0.5) / size) + texture(map1, uv);",
    "fragColor = texture(map, floor(p / frame.time) * frame.time / size);",
    "vec2 at = floor(p) - 0.5 + min(fract(p) / fwidth(p), 1.0);\n"
    "fragColor = texture(map, at / size);"])
def test_what_may_not_be_pixel_art_is_left_alone(is_left_alone, body):
    assert is_left_alone(SIZE + body)
