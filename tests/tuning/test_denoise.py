"""The denoiser, against non-local means written out pixel by pixel."""
import json

import numpy as np
from scipy import ndimage

GRAIN = """#version 450
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Frame { vec2 resolution; };
void main() {
    vec2 uv = gl_FragCoord.xy / resolution;
    vec3 grain = fract(sin(dot(uv, vec2(580.5, 2424.2)) + vec3(0, 1, 2)) * 437.5) - 0.5;
    fragColor = vec4((gl_FragCoord.x < 22.0 ? 0.25 : 0.75) + 0.1 * grain, 1.0);
}
"""
BINOMIAL = np.array([1, 4, 6, 4, 1]) / 16


def read_pfm(path):
    _, extent, _, data = path.read_bytes().split(b"\n", 3)
    width, height = map(int, extent.split())
    return np.frombuffer(data, "<f4").reshape(height, width, 3)[::-1].astype(float)


def blur(image):
    for axis in 0, 1:
        image = ndimage.convolve1d(image, BINOMIAL, axis, mode="nearest")
    return image


def expand(coarse, shape):
    padded = np.pad(coarse, [(1, 1), (1, 1), (0, 0)], "edge")
    spread = np.zeros((2 * padded.shape[0], 2 * padded.shape[1], 3))
    spread[::2, ::2] = 4 * padded
    return blur(spread)[2:2 + shape[0], 2:2 + shape[1]]


def non_local_means(image, h):
    padded = np.pad(image, [(2, 2), (2, 2), (0, 0)], "edge")
    patches = np.lib.stride_tricks.sliding_window_view(padded, (5, 5), (0, 1))
    result = np.empty_like(image)
    for y, x in np.ndindex(image.shape[:2]):
        near = np.s_[max(y - 10, 0):y + 11, max(x - 10, 0):x + 11]
        distance = ((patches[near] - patches[y, x]) ** 2).mean((2, 3, 4))
        result[y, x] = np.average(image[near], (0, 1), np.exp(-distance / (h / 255) ** 2)
                                  [..., None].repeat(3, 2))
    return result


def denoise(image, h, levels=3):
    if levels == 1:
        return non_local_means(image, h)
    coarse = blur(image)[::2, ::2]
    detail = non_local_means(image - expand(coarse, image.shape), h)
    return detail + expand(denoise(coarse, 10, levels - 1), image.shape)


def test_it_is_non_local_means_on_a_pyramid(bandlimit, write, tmp_path):
    words = ["render", write("grain.frag", GRAIN), "--plain", "--size", "45x31"]
    bandlimit(*words, "-o", "noisy.pfm")
    bandlimit(*words, "--denoise-strength", "14", "-o", "clean.pfm")
    noisy, clean = read_pfm(tmp_path / "noisy.pfm"), read_pfm(tmp_path / "clean.pfm")
    assert np.abs(clean - denoise(noisy, 14)).max() < 0.0003
    ideal = np.where(np.arange(45) < 22, 0.25, 0.75)[None, :, None]
    assert (clean - ideal).std() < 0.4 * (noisy - ideal).std()


def test_compare_scores_the_denoised_picture_and_counts_its_time(bandlimit, write):
    words = ["compare", write("grain.frag", GRAIN), "--size", "45x31", "--truth-samples", "64",
             "-fbandlimit=off", "--no-flicker", "--json", "--denoise"]
    figures = json.loads(bandlimit(*words).stdout)
    assert figures["bandlimited"]["error"] < 0.9 * figures["plain"]["error"]
    assert figures["bandlimited"]["milliseconds"] > figures["denoise_milliseconds"] > 0
