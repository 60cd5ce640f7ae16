import os

import pytest


@pytest.fixture(scope="session")
def environment(tmp_path_factory, binaries):
    """One cache of truths for the whole run, and none of the user's."""
    return {**os.environ,
            "XDG_CACHE_HOME": str(tmp_path_factory.mktemp("cache")),
            "MESA_SHADER_CACHE_DIR": str(binaries.parent / "tests" / "mesa-cache")}


@pytest.fixture
def bandlimit(run, binaries, environment):
    """Runs the workbench as `run` would."""
    return lambda *words, **options: run(binaries / "bandlimit", *words, env=environment, **options)
