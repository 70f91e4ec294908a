import pytest

from tests.compatibility.released import RELEASES

assert RELEASES, "no release is recorded, so these tests would all be skipped"


@pytest.fixture(params=RELEASES, ids=lambda release: release.folder.name)
def release(request):
    return request.param
