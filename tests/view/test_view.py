"""bandlimit view under Xvfb, judged by what is on the screen."""
import os

import numpy as np
import pytest
from desktop import Viewer, xvfb

SHADER = """#version 450
#include "ink.glsl"
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 colour;
layout(binding = 0) uniform Knobs { float gain; };
void main() { colour = vec4(gain * INK * step(0.5, fract(11.3 * uv.x + 1.7 * uv.y)), 1); }
"""
OPTIONS = ["--scene", "quad", "--size", "240x200", "--set", "gain=1", "--paused",
           "-fbandlimit=sample", "-fbandlimit-samples=4"]
# Rows and columns of the screen that captions and the split's handle keep clear of.
LEFT, RIGHT, BANNER = np.s_[150:200, :60], np.s_[150:200, 180:240], np.s_[34:50, 6:100]
GREEN, BLUE = [0, 255, 0], [0, 0, 255]


@pytest.fixture(scope="module")
def display():
    with xvfb() as name:
        yield name


@pytest.fixture
def view(binaries, display, tmp_path, write):
    write("ink.glsl", "#define INK vec3(0, 1, 0)\n")
    viewers = []

    def start(source, *words, name="a.frag"):
        viewers.append(Viewer(
            [binaries / "bandlimit", "view", write(name, source), *words], display,
            XDG_CACHE_HOME=str(tmp_path / "cache"),
            VK_INSTANCE_LAYERS="VK_LAYER_KHRONOS_validation",
            MESA_SHADER_CACHE_DIR=str(binaries.parent / "tests" / "mesa-cache")))
        return viewers[-1]
    yield start
    for viewer in viewers:
        viewer.process.kill()
        viewer.process.wait()


def inked(screen, colour):
    return all(list(screen[side].max((0, 1))) == colour for side in (LEFT, RIGHT))


def shades(part):
    return len(np.unique(part[..., 1]))


def is_magnified(part):
    """Whether it is made of 8x8 blocks, away from its outline."""
    inner = part[8:-8]
    return shades(inner) > 1 and np.array_equal(inner, inner[::8, ::8].repeat(8, 0).repeat(8, 1))


def shows_error(screen):
    red, green, _ = np.moveaxis(screen[BANNER], 2, 0)
    return np.mean((red > 120) & (green < 40)) > 0.5


def test_reloads_and_keeps_the_picture_under_an_error(view, write):
    viewer = view(SHADER, *OPTIONS)
    screen = viewer.wait_until(lambda screen: inked(screen, GREEN))
    assert shades(screen[LEFT]) == 2 < shades(screen[RIGHT]) and not shows_error(screen)

    write("new.glsl", "#define INK vec3(0, 0, 1)\n").rename(write("ink.glsl", ""))
    good = viewer.wait_until(lambda screen: inked(screen, BLUE) and not shows_error(screen))

    write("a.frag", SHADER.replace("gain * INK", "gain * * INK"))
    screen = viewer.wait_until(shows_error)
    assert np.array_equal(screen[150:200, :240], good[150:200, :240])

    write("a.frag", SHADER.replace("INK", "INK.gbr"))
    viewer.wait_until(lambda screen: inked(screen, GREEN) and not shows_error(screen))
    assert "a.frag:6: error" in viewer.close()


def test_a_deep_folder_does_not_make_the_error_hide_the_picture(view, write, tmp_path):
    deep = "/".join(["a-folder-with-a-long-name"] * 12)
    (tmp_path / deep).mkdir(parents=True)
    source = SHADER.replace('#include "ink.glsl"', "#define INK vec3(0, 1, 0)")
    viewer = view(source, *OPTIONS, name=f"{deep}/a.frag")
    viewer.wait_until(lambda screen: inked(screen, GREEN))
    write(f"{deep}/a.frag", source.replace("gain * INK", "gain * * INK"))
    assert inked(viewer.wait_until(shows_error), GREEN)
    assert f"{deep}/a.frag:6: error" in viewer.close()


def test_opens_on_a_broken_shader_and_waits_for_its_include(view, write):
    viewer = view(SHADER.replace("ink.glsl", "later.glsl"), *OPTIONS)
    viewer.wait_until(shows_error)
    write("later.glsl", "#define INK vec3(0, 0, 1)\n")
    viewer.wait_until(lambda screen: inked(screen, BLUE) and not shows_error(screen))
    viewer.close()


def test_controls(view):
    viewer = view(SHADER, *OPTIONS)
    first = viewer.wait_until(lambda screen: inked(screen, GREEN))
    viewer.drag((120, 100), (10, 100), until=lambda screen: shades(screen[LEFT]) > 2)

    for key, wanted in ("1", lambda n: n == 2), ("3", lambda n: n == 5), ("4", lambda n: n > 30):
        viewer.do("key", key)
        viewer.wait_until(lambda screen: wanted(shades(screen[RIGHT])))
    viewer.do("key", "1", "key", "e")
    viewer.wait_until(lambda screen: np.median(screen[RIGHT]) == 0 < screen[RIGHT][..., 0].max())
    viewer.do("key", "e", "key", "2")
    viewer.wait_until(lambda screen: np.array_equal(screen[RIGHT], first[RIGHT]))

    sigma_of_zero, gain = (250, 183), (350, 298)
    viewer.drag(sigma_of_zero, (240, 183), until=lambda screen: shades(screen[RIGHT]) == 2)
    viewer.drag(gain, (320, 298), until=lambda screen: 50 < screen[RIGHT].max() < 240)

    viewer.do("mousemove", 120, 20, "key", "m")
    viewer.wait_until(lambda screen: is_magnified(screen[34:162, 8:120]))
    viewer.do("key", "m")
    viewer.drag((200, 60), (150, 60), until=lambda screen: screen[150:200, 14:38].max() == 0)
    viewer.close()


def test_time_runs_and_is_scrubbed(view):
    toy = "void mainImage(out vec4 c, vec2 p) { c = vec4(0, iTime < 0.0, iTime > 0.6, 1); }"
    viewer = view(toy, "--size", "240x200")
    viewer.wait_until(lambda screen: inked(screen, BLUE))
    viewer.close()
    viewer = view(toy, "--size", "240x200", "--paused", "--time", "0.7")
    viewer.wait_until(lambda screen: inked(screen, BLUE))
    viewer.drag((400, 231), (250, 231), until=lambda screen: inked(screen, GREEN))
    viewer.close()


def test_without_a_display_it_points_to_compare(run, binaries, write):
    bare = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    errors = run(binaries / "bandlimit", "view", write("a.frag", SHADER), env=bare, status=1).errors
    assert "no display" in errors and "bandlimit compare" in errors
