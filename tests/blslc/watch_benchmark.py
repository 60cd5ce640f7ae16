"""watch_benchmark.py BLSLC SHADER...: the time from a save to its new output under --watch, as a
multiple of a cold `glslc -O`. They take turns. A save's time is the median, glslc's the least."""
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROUNDS = 7


def cold_glslc(shader):
    start = time.perf_counter()
    subprocess.run(["glslc", "-O", shader, "-o", "/dev/null"], check=True)
    return time.perf_counter() - start


def save_to_output(watcher, shader):
    """blslc speaks only once the output is in place."""
    start = time.perf_counter()
    shader.write_bytes(shader.read_bytes() + b"\n")
    if '"ok":true' not in watcher.stderr.readline():
        sys.exit(f"{shader.name} did not compile")
    return time.perf_counter() - start


def measure(blslc, shader):
    words = [blslc, "--watch", "--diagnostics=json", "-O", shader, "-o", f"{shader}.spv"]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as watcher:
        try:
            watcher.stderr.readline()
            times = [(cold_glslc(shader), save_to_output(watcher, shader)) for _ in range(ROUNDS)]
        finally:
            watcher.terminate()
    return min(cold for cold, _ in times), statistics.median(save for _, save in times)


def main(blslc, *shaders):
    print(f"{'':24} {'glslc -O':>9} {'save':>9} {'ratio':>6}")
    for shader in map(Path, shaders):
        with tempfile.TemporaryDirectory() as copy:
            # The shaders include files from the folder above their own.
            shutil.copytree(shader.resolve().parent.parent, copy, dirs_exist_ok=True)
            cold, save = measure(blslc, Path(copy, shader.resolve().parent.name, shader.name))
        print(f"{shader.name:24} {1e3 * cold:6.0f} ms {1e3 * save:6.1f} ms {save / cold:6.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
