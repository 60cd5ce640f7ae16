import pytest

from workbench.driver import environment_for


@pytest.fixture(scope="session")
def environment(tmp_path_factory):
    """One cache of truths for the whole run, and none of the user's."""
    return environment_for(tmp_path_factory.mktemp("tuning"), validate=False)


@pytest.fixture
def bandlimit(run, binaries, environment):
    """Runs the workbench as `run` would."""
    return lambda *words, **options: run(binaries / "bandlimit", *words, env=environment, **options)
