import pytest

from workbench.driver import Workbench


@pytest.fixture
def wb(tmp_path):
    return Workbench(tmp_path)
