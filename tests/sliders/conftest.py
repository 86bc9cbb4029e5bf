"""A browser's page, with explorers on it."""

import pytest

import tbcore as tb


@pytest.fixture
def page(browser):
    errors = []
    with browser.new_page() as page:
        page.on("pageerror", errors.append)
        yield page
    assert errors == []


@pytest.fixture
def alone(page):
    def alone(*explorers):
        page.set_content("".join(each.html for each in explorers))
        return page.locator(".tb-explorer")

    return alone


@pytest.fixture
def dated():
    """From 2020 on, a tenth is lost each year: the loss is 10 exp(-(year - 2020)/10)."""
    model = tb.parse_model("""
    time_unit: year
    definitions: {loss: k*step(2010 + t - start)*X}
    equations: {X: -loss}
    parameters: {k: 0.1, start: 2020}
    initial: {X: 100}
    """)
    points = {"counted in $ and $": ([2021, 2025], [9, 6]), "target": ([2035], [1])}
    sliders, show = {"start": (2010, 2030)}, {"loss": "lost a year"}
    return tb.explorer(model, sliders, since=2010, until=2030, show=show, points=points)
