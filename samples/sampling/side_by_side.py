#!/usr/bin/env python3
"""Draws the sampling choices side by side. Usage: side_by_side.py BANDLIMIT OUTPUT.png"""

import io
import subprocess
import sys
from pathlib import Path

from PIL import Image, ImageDraw

SIDE, CAPTION, GAP, COLUMNS = 128, 16, 4, 7
SHUTTER = "-fbandlimit-time=frame.time:1/60"
PATTERNS = "quad regular rotated jittered stratified random poisson halton weighted"
FILTERS = "gaussian box tent bspline hexagonal sinc"


def tiles() -> list[tuple[str, str, str]]:
    """Each tile's caption, shader and options."""
    sample = "-fbandlimit=sample -fbandlimit-samples="
    return [
        ("plain", "zone_plate", "--plain"),
        *((f"{name}, 4", "zone_plate", f"{sample}4 -fbandlimit-pattern={name}")
          for name in PATTERNS.split()),
        ("no flags", "zone_plate", ""),
        ("wheel, plain", "wheel", "--plain"),
        ("wheel, 1/60 s", "wheel", SHUTTER),
        ("wheel, truth", "wheel", f"--truth {SHUTTER}"),
        *((f"{name}, 256", "zone_plate", f"{sample}256 -fbandlimit-filter={name}")
          for name in FILTERS.split()),
        ("samples per pixel", "wheel", "--adaptive 0.05 --sample-map - -o /dev/null"),
    ]


def main(bandlimit: str, output: str) -> None:
    rows = -(-len(tiles()) // COLUMNS)
    sheet = Image.new("RGB", (COLUMNS * (SIDE + GAP), rows * (SIDE + CAPTION)), "white")
    for index, (caption, shader, options) in enumerate(tiles()):
        command = [bandlimit, "render", str(Path(__file__).with_name(f"{shader}.frag")),
                   "--size", f"{SIDE}x{SIDE}", "-o", "-", *options.split()]
        png = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
        x, y = index % COLUMNS * (SIDE + GAP), index // COLUMNS * (SIDE + CAPTION)
        sheet.paste(Image.open(io.BytesIO(png)), (x, y + CAPTION))
        ImageDraw.Draw(sheet).text((x + 2, y + 4), caption, "black")
    sheet.quantize(64, Image.Quantize.MAXCOVERAGE).save(output, optimize=True)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2])
