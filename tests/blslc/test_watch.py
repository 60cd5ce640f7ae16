"""blslc --watch and the hot-reload sample, while files change under them."""
import contextlib
import json
import os
import subprocess
import threading
import time

import pytest
from shaders import BROKEN, STRIPES, WITH_INCLUDE


@contextlib.contextmanager
def running(words, folder):
    """A process that is killed if the test waits on it for a minute."""
    with subprocess.Popen(words, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          text=True) as process:
        watchdog = threading.Timer(60, process.kill)
        watchdog.start()
        try:
            yield process
        finally:
            watchdog.cancel()
            process.kill()


def save_by_rename(path, text):
    draft = path.with_suffix(".draft")
    draft.write_text(text)
    draft.replace(path)


def test_watch_follows_includes_and_keeps_the_last_good_output(binaries, blslc, write, tmp_path):
    shader = write("my shäders/着.frag", WITH_INCLUDE)
    scale, output = shader.with_name("scale.glsl"), tmp_path / "a.spv"
    words = [binaries / "blslc", "--watch", "--diagnostics=json", "my shäders/着.frag"]
    with running(words, tmp_path) as process:
        def compiled():
            return json.loads(process.stderr.readline())["ok"]

        assert not compiled() and not output.exists()
        save_by_rename(scale, "#define SCALE 4.0\n")
        assert compiled()
        first = output.read_bytes()
        save_by_rename(scale, "#define SCALE 5.0\n")
        assert compiled()
        second = output.read_bytes()
        assert second != first
        save_by_rename(shader, BROKEN)
        assert not compiled() and output.read_bytes() == second
        shader.unlink()
        assert not compiled() and output.read_bytes() == second
        save_by_rename(shader, STRIPES)
        assert compiled() and output.read_bytes() == blslc(shader, "-o", "-").stdout
        if os.environ.get("BANDLIMIT_SYSTEM") != "Windows":
            process.terminate()
            assert process.wait() == 0


def test_watch_follows_the_config_file(binaries, write, tmp_path):
    write("a.frag", STRIPES)
    words = [binaries / "blslc", "--watch", "--diagnostics=json", "-fbandlimit-summary",
             "-fbandlimit-config=c", "a.frag"]
    with running(words, tmp_path) as process:
        assert not json.loads(process.stderr.readline())["ok"]
        save_by_rename(tmp_path / "c", '{"version": 1}')
        assert json.loads(process.stderr.readline())["filtered"]
        save_by_rename(tmp_path / "c", '{"version": 1, "only_approved": true}')
        assert not json.loads(process.stderr.readline())["filtered"]


@pytest.mark.posix
def test_watch_sees_what_no_notification_tells(binaries, write, tmp_path):
    write("one/inner/a.frag", STRIPES)
    write("two/inner/a.frag", BROKEN)
    (tmp_path / "link").symlink_to("one")
    (tmp_path / "next").symlink_to("two")
    words = [binaries / "blslc", "--watch", "--diagnostics=json", "link/inner/a.frag"]
    with running(words, tmp_path) as process:
        assert json.loads(process.stderr.readline())["ok"]
        time.sleep(0.3)
        (tmp_path / "next").replace(tmp_path / "link")
        assert not json.loads(process.stderr.readline())["ok"]


def test_the_sample_reloads_through_the_library(binaries, write, tmp_path):
    write("a.frag", WITH_INCLUDE)
    scale = write("scale.glsl", "#define SCALE 4.0\n")
    with running([binaries / "hot_reload", "a.frag", "-O"], tmp_path) as process:
        assert process.stdout.readline().startswith("loaded")
        save_by_rename(scale, "#define SCALE mistyped\n")
        assert any(line.startswith("kept the last good") for line in process.stdout)
        save_by_rename(scale, "#define SCALE 8.0\n")
        assert any(line.startswith("loaded") for line in process.stdout)
