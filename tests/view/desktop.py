"""A display of our own, and a viewer on it that is driven as a user would drive it."""
import contextlib
import os
import subprocess
import time

import numpy as np
from PIL import ImageGrab

PATIENCE = 120


@contextlib.contextmanager
def xvfb():
    """Gives the name of a new display."""
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", "800x480x24", "-noreset"],
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield ":" + server.stdout.readline().strip()
        finally:
            server.terminate()


class Viewer:
    """With no window manager, the window lies at the top left of the screen."""

    def __init__(self, command, display, **variables):
        self.display = display
        self.environment = {**os.environ, "DISPLAY": display, **variables}
        self.process = subprocess.Popen([str(word) for word in command], env=self.environment,
                                        stdout=subprocess.PIPE, stderr=subprocess.PIPE)

    def screen(self):
        return np.asarray(ImageGrab.grab(xdisplay=self.display)).astype(int)

    def wait_until(self, condition):
        """Returns the first screen that meets the condition."""
        deadline = time.monotonic() + PATIENCE
        while not condition(screen := self.screen()):
            assert self.process.poll() is None, self.process.stderr.read()
            assert time.monotonic() < deadline, "the screen did not change as it should"
            time.sleep(0.05)
        return screen

    def do(self, *words):
        subprocess.run(["xdotool", *map(str, words)], env=self.environment, check=True)

    def drag(self, start, end, until):
        self.do("mousemove", *start, "mousedown", 1, "mousemove", *end)
        try:
            return self.wait_until(until)
        finally:
            self.do("mouseup", 1)

    def close(self):
        """Returns all that it printed."""
        self.process.terminate()
        said = b"".join(self.process.communicate(timeout=PATIENCE)).decode()
        assert self.process.returncode == 0 and "Validation" not in said, said
        return said
