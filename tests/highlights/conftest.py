"""Measures lit materials against the brute-force mean."""
import pytest

from workbench.conftest import wb  # noqa: F401


@pytest.fixture
def bench(wb):  # noqa: F811
    """The share of the plain error that a sample material keeps on a target of floats, and its
    wave cost."""
    def bench_sample(name, samples=128):
        figures = wb.figures("bench", wb.samples / f"bench/materials/{name}.frag", "--size",
                             "240x160", "--no-timing", "--no-radeon", "--truth-samples", samples,
                             "-fbandlimit-output=hdr")
        ours, plain = (figures["cases"][0][key] for key in ("bandlimited", "plain"))
        assert ours["nan_pixels"] == 0
        return ours["error"] / plain["error"], ours["wave_cost"]
    return bench_sample


@pytest.fixture
def share(wb):  # noqa: F811
    """The share of the plain error that is left in each channel of a shader's text, on a torus."""
    def share_of(text, *options):
        options = [wb.write("lit.frag", text), "--scene", "torus", *options]
        truth, plain, ours = (wb.render(*options, *how, size="144x96") for how in (
            ["--truth", "--truth-samples", 64], ["--plain"], []))
        is_inside = wb.render(wb.shader("", "1"), "--scene", "torus", "--truth", "--truth-samples",
                              64, size="144x96")[..., 0] > 0.9999

        def error(picture):
            return ((picture.clip(0, 1) - truth.clip(0, 1))[is_inside] ** 2).mean(0) ** 0.5
        return error(ours) / error(plain)
    return share_of


@pytest.fixture
def changed(blslc, write, tmp_path):
    """The names of those shaders that blslc compiles otherwise than with its pass off."""
    def changed_among(texts):
        paths = {name: write(f"{i}.frag", text) for i, (name, text) in enumerate(texts.items())}

        def compiled(*options):
            blslc("-c", *paths.values(), *options)
            return {name: (tmp_path / f"{path.name}.spv").read_bytes()
                    for name, path in paths.items()}
        ours, plain = compiled(), compiled("-fbandlimit=off")
        return {name for name in texts if ours[name] != plain[name]}
    return changed_among
