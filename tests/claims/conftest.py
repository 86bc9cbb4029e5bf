import pytest

import tbcore as tb


@pytest.fixture
def judged(tmp_path):
    """The findings for a model's text and claims, each written as the inside of {...}."""

    def judged(model, *claims):
        path = tmp_path / "mine.yml"
        path.write_text(f"{model}claims:\n" + "".join(f"  - {{{x}}}\n" for x in claims), "utf-8")
        found = tb.check(tb.load(path))
        assert not any(each.fault for each in found), [each.note for each in found]
        return found

    return judged
