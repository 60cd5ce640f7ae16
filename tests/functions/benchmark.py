#!/usr/bin/python3
"""Each benchmark pattern as a function, filtered, and called from a lit shader that stock glslc
compiles. Prints its share beside the whole shader's, and fails if it is over 0.05 more."""
import argparse
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

BENCH = Path(__file__).resolve().parents[2] / "samples/bench"
MARGIN = 0.05
LIT = "paint * diffuse(s)"
# Where the light can be taken out: what the function returns, and what its caller draws. Under a
# relief, and in `hammered`, the normals are a part of the pattern, so the function lights them.
LIGHTING = {"bricks": ("paint", LIT + " + specular(s, 25.0)"),
            "circles": ("vec3(inside)", LIT),
            "marble": ("mix(vec3(0.1, 0.12, 0.2), vec3(0.95), smoothstep(0.0, 0.6, vein))", LIT),
            "mosaic": ("TILES[hash(uvec2(cell)) & 3u]", LIT)}
HOST = """#version 450
#include "{bench}/surface.glsl"
#include "{name}.filtered.glsl"
void main() {{
    Surface s = surface();
    vec3 paint = pattern({arguments});
    fragColor = vec4({colour}, 1.0);
}}
"""
CENTRED = "(2.0 * gl_FragCoord.xy - frame.resolution) / frame.resolution.y"
CORNERED = "gl_FragCoord.xy / frame.resolution.y"
ARGUMENTS = {"vec2 uv": "uv", "vec3 normal": "normal", "vec3 tangent": "tangent",
             "vec3 toEye": "toEye", "vec2 centred": CENTRED, "vec2 cornered": CORNERED,
             "/* uniform */ float time": "frame.time"}


def as_function(name, source):
    """The shader as a file that declares no input or uniform."""
    shared = (BENCH / "surface.glsl").read_text()
    shared = re.sub(r"\b(LIGHT|Surface|relief|surface|diffuse|specular)\b", r"own_\1",
                    shared[shared.index("const vec3"):] + source.split('glsl"')[1])
    helpers, body = shared.split("void main()")
    helpers = helpers.replace("relief(vec2 p)", "relief(vec2 p, float time)").replace(
        "relief(uv)", "relief(uv, time)").replace(
        "surface()", "surface(vec2 uv, vec3 normal, vec3 tangent, vec3 toEye, float time)")
    body = body.replace("surface()", "surface(uv, normal, tangent, toEye, time)")
    result = LIGHTING[name][0] if name in LIGHTING else r"\1"
    body = re.sub(r"fragColor = vec4\((.*), 1.0\);", f"return {result};", body)
    text = f"{helpers}vec3 pattern({', '.join(ARGUMENTS)}){body}"
    return text.replace(CENTRED, "centred").replace(CORNERED, "cornered").replace("frame.", "")


def measure(case, programs, folder, more):
    source = BENCH / case["shader"]
    name, flags = case.get("name", source.stem), case.get("flags", [])
    (folder / f"{name}.glsl").write_text(as_function(name, source.read_text()))
    (folder / f"{name}.frag").write_text(HOST.format(
        bench=BENCH.as_posix(), name=name, arguments=", ".join(ARGUMENTS.values()),
        colour=LIGHTING[name][1] if name in LIGHTING else "paint"))

    def run(*words):
        return subprocess.run(words, cwd=folder, check=True, stdout=subprocess.PIPE).stdout

    run(programs / "blslc", "-w", "--function=pattern", *flags, f"{name}.glsl")
    run("glslc", "-O", *flags, f"{name}.frag", "-o", f"{name}.spv")
    row = json.loads(run(programs / "bandlimit", "bench", source, *flags, "--errors-only", "--json",
                         "--against", f"{name}.spv", *more))["cases"][0]
    return name, row["aliased"], row["share"], row["others"][0]


def main():
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other flags go to the workbench.")
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument("--only", default="", help="names, with commas between them")
    options, more = parser.parse_known_args()
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        for case in json.loads((BENCH / "cases.json").read_text())["cases"]:
            if not any(word in case["shader"] for word in options.only.split(",")):
                continue
            name, aliased, whole, ours = measure(case, options.build.resolve() / "bin",
                                                 Path(folder), more)
            fails = ours["wrong"] or (aliased and ours["share"] > whole + MARGIN)
            failures += fails
            shares = "smooth"
            if aliased:
                shares = f"{whole:.2f} whole, {ours['share']:.2f} as a function"
            print(f"{name:24}{shares}{' FAILS' * fails}", flush=True)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
