"""Every form of a height field gives the same table, and bad input names its cause."""
import struct

import numpy as np
import pytest
from PIL import Image

from optics import FIXTURE, read_table, run, save_png

LEVELS = np.array([[0, 51, 255, 102], [204, 17, 34, 153], [85, 170, 68, 119]])
NANOMETRES = LEVELS / 255 * 150 - 20.25
SIZES = "--patch", "0.8um", "--height", "0.15um"


def terms(path, *options):
    run("diffraction", path, *options, "--coherence", "1um", "-o", path.with_name("t.ktx2"))
    size, amplitude, values = read_table(path.with_name("t.ktx2"))
    return np.concatenate([size, [amplitude], values.ravel()])


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    return terms(save_png(tmp_path_factory.mktemp("field") / "h.png", LEVELS / 255), *SIZES)


def matrix(separator, form="{:.4f}", end="\n", values=NANOMETRES):
    return "".join(separator.join(map(form.format, row)) + end for row in values)


TEXTS = {
    "tabs": matrix("\t").encode(),
    "aligned": matrix(" ", "{:14.6e}").encode(),
    "commas, CRLF and a mark": matrix(", ", end=",\r\n").encode("utf-8-sig"),
    "semicolons and decimal commas": matrix(";").replace(".", ",").encode(),
    "spaces and decimal commas": matrix(" ").replace(".", ",").encode(),
    "quoted decimal commas": matrix(",", '"{:.4f}"').replace(".", ",").encode(),
    "UTF-32": ("Höhe\n" + matrix("\t")).encode("utf-32"),
    "UTF-16, no mark": ("Ångström 𝑧\n" + matrix("\t")).encode("utf-16-be"),
    "UTF-16": ("Höhe\n" + matrix("\t")).encode("utf-16"),
    "typographic minus, CR": matrix("|", end="\r").replace("-", "\N{MINUS SIGN}").encode(),
    "header and footer": ("Scan 7 of 12\n\nµm\n4 3\n" + matrix(" ") + "*\n").encode("latin-1"),
    "numbers among the header": ("AFM\n512\n1.5 2.5\nData:\n" + matrix(" ")).encode(),
    "column numbers": ("0,1,2,3\n" + matrix(",")).encode(),
    "coordinates": (",0,0.2,0.4,0.6\n" + "".join(
        f"{i},{row}\n" for i, row in enumerate(matrix(",").split()))).encode(),
}


@pytest.mark.parametrize("form", TEXTS)
def test_text_matrices(tmp_path, expected, form):
    (tmp_path / "h.txt").write_bytes(TEXTS[form])
    found = terms(tmp_path / "h.txt", "--patch", "800 nm", "--unit", "nm")
    assert found == pytest.approx(expected, abs=1e-5)


def test_a_matrix_takes_its_sizes_from_the_header_or_from_height(tmp_path, expected):
    path = tmp_path / "h.txt"
    path.write_text("# Channel: Height\n# Width: 0.8 µm\n# Height: 0.6 µm\n# Value units: m\n" +
                    matrix("\t", "{:.6e}", values=NANOMETRES * 1e-9), encoding="utf-8")
    assert terms(path) == pytest.approx(expected, abs=1e-5)
    assert terms(path, *SIZES) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("name, pixels", [
    ("h.png", LEVELS.astype("u1")), ("h.png", np.dstack([LEVELS] * 3).astype("u1")),
    ("h.bmp", LEVELS.astype("u1")), ("h.pgm", LEVELS.astype("u1")), ("h.tif", LEVELS.astype("u1")),
    ("h.tif", (LEVELS * 257).astype("u2")), ("h.tif", NANOMETRES.astype("f4"))])
def test_images(tmp_path, expected, name, pixels):
    Image.fromarray(pixels).save(tmp_path / name)
    assert terms(tmp_path / name, *SIZES) == pytest.approx(expected, abs=1e-5)


def test_a_deep_pgm_is_scaled_by_its_own_white(tmp_path, expected):
    path = tmp_path / "h.pgm"
    path.write_bytes(b"P5\n# 10 bits\n4 3\n1020\n" + (LEVELS * 4).astype(">u2").tobytes())
    assert terms(path, *SIZES) == pytest.approx(expected, abs=1e-5)


def refusal(path, *options):
    """The message. An output that already exists must survive."""
    output = path.with_name("kept.ktx2")
    output.write_text("before")
    message = run("diffraction", path, *options, "-o", output, ok=False).stderr
    assert output.read_text() == "before"
    return message


@pytest.mark.parametrize("text, cause", [
    ("1 2 3\n4 5\n6 7 8\n", "h.txt:2: ragged rows"),
    ("1.5 2\n4 5 6\n6 7 8\n", "h.txt:1: ragged rows"),
    ("1 2 3\n4 5 6\n6 7 8 9\n", "h.txt:3: ragged rows"),
    ("title\n1 2 3\n4 NaN 6\n", "h.txt:3: column 2: 'NaN' is a NaN height"),
    ("1 2 3\n4 5 1e999\n", "infinite"),
    ("1,2,3\n4,,6\n7,8,9\n", "h.txt:2: column 2: '' is empty"),
    ("1 2 3\n4 five 6\n7 8 9\n", "h.txt:2: column 2: 'five' is not a number"),
    ("1 2 3\n4 5 6\nBad Bad Bad\n7 8 9\n", "h.txt:3"),
    ("#N/A,2,3\n4,5,6\n7,8,9\n", "h.txt:1: column 1: '#N/A' is not a number"),
    ("about 1,2,3\n4,5,6\n7,8,9\n", "h.txt:1: column 1: 'about 1' is not a number"),
    ("1.5;1,250\n2;3\n", "mixes decimal points and commas"),
    ("".join(f"{i % 4} {i // 4} 0.{i}\n" for i in range(16)), "x, y, z points"),
    ("nothing here\n", "rows of numbers"),
    ("", "rows of numbers"),
])
def test_bad_matrices(tmp_path, text, cause):
    (tmp_path / "h.txt").write_text(text)
    assert cause in refusal(tmp_path / "h.txt", *SIZES)


@pytest.mark.parametrize("options, cause", [
    ("--patch 40 --height 0.15um", "--patch: '40' has no unit"),
    ("--patch 40um --height 0.15", "--height: '0.15' has no unit"),
    ("--patch 40um --height 1nm --probe 550", "--probe: '550' has no unit"),
    ("--patch 40px --height 1nm", "unknown unit"),
    ("--patch -4um --height 1nm", "positive"),
    ("--patch 4um --height 0,15um", "decimal point"),
    ("--patch 40m --height 1nm", "out of range"),
    ("--height 1nm", "needs --patch"),
    ("--patch 40um", "needs --height"),
    ("--patch 4um --height 1nm --probe 200nm", "400nm"),
    ("--patch 4um --height 1nm --incidence 90", "between -90 and 90"),
    ("--patch 4um --height 1nm --coherence 1mm", "between 1 and 200 um"),
])
def test_bad_options(tmp_path, options, cause):
    assert cause in refusal(save_png(tmp_path / "h.png", LEVELS / 255), *options.split())


def test_bad_images(tmp_path):
    Image.fromarray(np.full((2, 2), np.nan, "f4")).save(tmp_path / "h.tif")
    assert "NaN" in refusal(tmp_path / "h.tif", *SIZES)
    Image.new("RGB", (2, 2), (200, 90, 0)).save(tmp_path / "h.png")
    assert "false-colour" in refusal(tmp_path / "h.png", *SIZES)
    (tmp_path / "h.png").write_bytes((tmp_path / "h.png").read_bytes()[:45])
    assert "damaged" in refusal(tmp_path / "h.png", *SIZES)


@pytest.mark.parametrize("damage, cause", [
    (lambda d: d[:-1], "truncated"),
    (lambda d: d[:50], "truncated"),
    (lambda d: b"", "truncated"),
    (lambda d: b"JUNK" + d[4:], "identifier is damaged"),
    (lambda d: d[:20] + struct.pack("<I", 1 << 31) + d[24:], "sizes in its header disagree"),
    (lambda d: d[:-999] + bytes([d[-999] ^ 1]) + d[-998:], "checksum"),
    (lambda d: d.replace(b"Version\x001", b"Version\x002"), "version 2"),
    (lambda d: d.replace(b"Version", b"Verzion"), "no version"),
])
def test_damaged_tables(tmp_path, damage, cause):
    (tmp_path / "t.ktx2").write_bytes(damage(FIXTURE.read_bytes()))
    assert cause in refusal(tmp_path / "t.ktx2")
