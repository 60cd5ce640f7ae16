#!/usr/bin/env python3
"""Checks Bandlimit on other people's shaders, and prints the results as Markdown.

Name the folders where the packages are installed or unpacked; nothing is downloaded or built. Every
shader that stock glslc accepts must compile and validate. Of those that can be drawn, none may
be wrong, 98% must be never worse, and the aliased ones need a mean gain of 1.5. The exit status is
1 if one of these fails. Other options, such as --size or a flag of blslc, go to `bandlimit bench`.
"""
import argparse
import json
import math
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Optional, Sequence, Union

from packages import PACKAGES, Shader, wrap

Row = dict[str, Any]

NEVER_WORSE_SHARE, LEAST_GAIN = 0.98, 1.5
TEXTURES, TEXTURE_SIDE = 4, 128
BATCH, SECONDS_A_SHADER = 12, 120


def run(command: Sequence[Union[str, Path]], shaders: int = 1,
        folder: Optional[Path] = None) -> subprocess.CompletedProcess[str]:
    try:
        return subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace",
                              timeout=SECONDS_A_SHADER * shaders, check=False)
    except subprocess.TimeoutExpired:
        return subprocess.CompletedProcess(command, 1, "", "it took too long")


def write_textures(folder: Path) -> None:
    """Smooth and seamless, so that any aliasing is the shader's own."""
    step = 2 * math.pi / TEXTURE_SIDE
    for n in range(TEXTURES):
        texels = bytes(round(128 + 60 * math.sin(step * ((1 + c) * x + n * y) + n)
                             + 60 * math.cos(step * ((3 - c) * y - n % 2 * x) + 2 * c * n))
                       for y in range(TEXTURE_SIDE) for x in range(TEXTURE_SIDE) for c in range(3))
        header = f"P6 {TEXTURE_SIDE} {TEXTURE_SIDE} 255\n".encode()
        (folder / f"smooth{n}.ppm").write_bytes(header + texels)


def write_shader(folder: Path, name: str, shader: Shader) -> Path:
    scene = {"version": 1, **shader.scene, "size": [192, 120], "time": 3.4,
             "set": shader.values,
             "texture": {s: f"smooth{i % TEXTURES}.ppm" for i, s in enumerate(shader.samplers)}}
    if shader.vertex:
        scene["vertex"] = f"{name}.vert"
        (folder / f"{name}.vert").write_text(shader.vertex, encoding="utf-8")
    (folder / f"{name}.scene.json").write_text(json.dumps(scene) + "\n", encoding="utf-8")
    path = folder / f"{name}.frag"
    path.write_text(shader.source, encoding="utf-8")
    return path


def write_all(options: argparse.Namespace, folder: Path) -> dict[str, list[Path]]:
    """Also lists the shaders in cases.json, for `bandlimit bench FOLDER`."""
    write_textures(folder)
    paths = {}
    for package, shaders in PACKAGES.items():
        if source := vars(options)[package.replace("-", "_")]:
            paths[package] = [write_shader(folder, f"{package}-{s.name}", s)
                              for s in shaders(source)]
            if not paths[package]:
                sys.exit(f"found no shaders of {package} in {source}")
    cases = [{"shader": path.name} for group in paths.values() for path in group]
    (folder / "cases.json").write_text(json.dumps({"version": 1, "cases": cases}, indent=1))
    return {package: [path for path in group if re.search(options.only, path.stem)]
            for package, group in paths.items()}


def stock_accepts(path: Path, scratch: Path) -> bool:
    code = re.sub(r"#version.*", "", path.read_text(encoding="utf-8"))
    dialect = "SHADERTOY" if "mainImage" in code else "LEGACY" if "gl_FragColor" in code else "ES"
    ported = scratch / "stock.frag"
    ported.write_text(wrap("stock.glsl", code.replace("gl_FragColor", "stockColor")), "utf-8")
    return run(["glslc", "--target-env=opengl", "-fauto-map-locations", "-fauto-bind-uniforms",
                f"-D{dialect}", ported, "-o", scratch / "stock.spv"]).returncode == 0


def compile_faults(blslc: list[str], paths: list[Path], scratch: Path) -> dict[Path, str]:
    """Why each shader that fails does. They share one run, unless that run has a complaint."""
    result = run([*blslc, "-O", "-c", *paths], len(paths), scratch)
    if result.returncode or "left unfiltered" in result.stderr:
        if len(paths) == 1:
            return {paths[0]: result.stderr or f"blslc ended with status {result.returncode}"}
        return {path: why for path in paths
                for why in compile_faults(blslc, [path], scratch).values()}
    checks = {path: run(["spirv-val", scratch / f"{path.name}.spv"]) for path in paths}
    return {path: check.stderr for path, check in checks.items() if check.returncode}


def measure(bench: list[str], paths: list[Path]) -> list[Row]:
    """If a run dies, its shaders are measured one by one."""
    result = run([*bench, *paths], len(paths))
    if result.stdout:
        return list(json.loads(result.stdout)["cases"])
    if len(paths) > 1:
        return [row for path in paths for row in measure(bench, [path])]
    why = result.stderr or f"bandlimit ended with status {result.returncode}"
    return [{"name": paths[0].stem, "fault": why}]


def check_batch(paths: list[Path], tools: Path, more: list[str], scratch: Path) -> list[Row]:
    flags = [word for word in more if word.startswith("-f")]
    faults = compile_faults([str(tools / "blslc"), *flags], paths, scratch)
    rows = [{"name": path.stem, "fault" if stock_accepts(path, scratch) else "refused": why}
            for path, why in faults.items()]
    bench = [str(tools / "bandlimit"), "bench", "--json", "--no-radeon", "--no-timing",
             "--truth-samples=128"]
    compiled = [path for path in paths if path not in faults]
    return rows + (measure(bench + more, compiled) if compiled else [])


def mean(rows: list[Row], key: str) -> Optional[float]:
    figures = [row[key] for row in rows if row["aliased"] and row[key]]
    return statistics.geometric_mean(figures) if figures else None


def show(value: Optional[float], decimals: int = 2) -> str:
    return "-" if value is None else f"{value:.{decimals}f}"


def print_table(head: list[str], lines: list[list[Any]]) -> None:
    for cells in [head, ["---"] * len(head), *lines]:
        print("| " + " | ".join(map(str, cells)) + " |")


def drawn(rows: list[Row]) -> list[Row]:
    return [row for row in rows if "plain" in row]


def is_wrong(row: Row) -> bool:
    return bool(row["bandlimited"]["wrong"])


def summarise(name: str, rows: list[Row]) -> list[Any]:
    shown = drawn(rows)
    return [name, len(rows), *(sum(key in row for row in rows) for key in ("refused", "fault")),
            len(shown), sum(is_wrong(row) for row in shown),
            *(sum(row[key] for row in shown) for key in ("harmless", "aliased")),
            *(show(mean(shown, key)) for key in ("share", "wave_gain", "wave_lead"))]


def details(row: Row) -> list[Any]:
    ours = row["bandlimited"]
    four = next(rival for rival in row["rivals"] if rival["samples"] == 4)
    verdict = "unchanged" if row["unchanged"] else "yes" if row["harmless"] else "NO"
    verdict += ": wrong" if is_wrong(row) else ""
    return [row["name"], *(show(score["error"], 4) for score in (row["plain"], ours, four)),
            show(row["share"] if row["aliased"] else None), show(ours["wave_cost"]),
            show(row["wave_gain"]), verdict, ours["nan_pixels"]]


def report(results: dict[str, list[Row]]) -> bool:
    rows = [row for group in results.values() for row in group]
    print_table(["Package", "Shaders", "Refused by glslc too", "Faults", "Drawn", "Wrong",
                 "Never worse", "Aliased", "Share", "Gain", "Lead"],
                [summarise(name, group) for name, group in {**results, "all": rows}.items()])
    for key, title in ("fault", "Fault"), ("refused", "Refused"), ("failure", "Not drawn"):
        for row in (row for row in rows if key in row):
            print(f"\n{title}: {row['name']}: {' '.join(row[key].split())[:300]}")
    print()
    shown = sorted(drawn(rows), key=lambda row: bool(row["harmless"]))
    print_table(["Shader", "Plain", "Ours", "Rival, 4", "Share", "Cost", "Gain", "Never worse",
                 "NaN"], [details(row) for row in shown])
    safe = sum(row["harmless"] for row in shown) >= NEVER_WORSE_SHARE * len(shown) > 0
    safe = safe and not any(is_wrong(row) for row in shown)
    gain = mean(shown, "wave_gain")
    return safe and not any("fault" in row for row in rows) and (not gain or gain >= LEAST_GAIN)


def parse_arguments() -> tuple[argparse.Namespace, list[str]]:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    for package in PACKAGES:
        parser.add_argument(f"--{package}", type=Path, metavar="FOLDER")
    parser.add_argument("--build", type=Path, default="build", help="holds bin/blslc")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="for the wrapped shaders")
    parser.add_argument("--only", default="", metavar="REGEX", help="only shaders with such a name")
    options, more = parser.parse_known_args()
    if not any(vars(options)[package.replace("-", "_")] for package in PACKAGES):
        parser.error("name the folder of at least one package")
    return options, more


def main() -> int:
    options, more = parse_arguments()
    tools = options.build.resolve() / "bin"
    results: dict[str, list[Row]] = {}
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.keep or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        for package, paths in write_all(options, folder).items():
            rows = results.setdefault(package, [])
            for start in range(0, len(paths), BATCH):
                rows += check_batch(paths[start:start + BATCH], tools, more, Path(scratch))
                print(f"{package}: {len(rows)} of {len(paths)}", file=sys.stderr)
    return 0 if report(results) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except OSError as error:
        sys.exit(f"check.py: {error}")
