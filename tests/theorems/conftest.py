import pytest


@pytest.fixture
def setting(request):
    """Of one row of a `table` of reference systems."""
    return request.param.setting()
