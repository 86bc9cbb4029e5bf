import pytest
import yaml

import tbcore as tb


@pytest.fixture
def setting(request):
    """Of one row of a `table` of reference systems."""
    return request.param.setting()


@pytest.fixture
def judged_in(tmp_path):
    """The finding for one theorem, in a paper that is given as a dictionary."""

    def judge(paper, quantity, printed, when=None, **more):
        claim = {"id": "it", "quantity": quantity, "printed": printed}
        claim |= {"when": when} if when else {}
        text = yaml.safe_dump({**paper, **more, "claims": [claim]}, sort_keys=False)
        (path := tmp_path / "paper.yml").write_text(text)
        (found,) = tb.check(tb.load(path))
        assert found.checked, found.note
        return found

    return judge
