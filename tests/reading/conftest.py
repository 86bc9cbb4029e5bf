import pytest

import tbcore as tb


@pytest.fixture
def read(tmp_path):
    """Load a paper file with this content."""

    def read(content):
        path = tmp_path / "mine.yml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return tb.load(path)

    return read


@pytest.fixture
def refusal(read):
    """The message with which this content is refused, from the line number on."""

    def refusal(content):
        with pytest.raises(tb.InputError) as caught:
            read(content)
        assert caught.value.file.name == "mine.yml"
        return f"{caught.value.line}: {caught.value.cause}"

    return refusal
