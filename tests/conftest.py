import os

import pytest

from tests.counting import Counts


@pytest.fixture(scope="session", autouse=True)
def _away_from_home(tmp_path_factory):
    """No test, and no process that one starts, reads or writes the user's own corrections."""
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("STOWLINE_DATA_DIR", raising=False)
        patch.setenv("XDG_DATA_HOME", os.fspath(tmp_path_factory.mktemp("data-home")))
        yield


@pytest.fixture
def counts(monkeypatch, tmp_path):
    return Counts(monkeypatch, tmp_path)
