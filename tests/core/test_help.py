"""`help` on a public name is enough: it gives parameters, the result and an example that runs."""

import doctest
import inspect
import re

import matplotlib
import matplotlib.pyplot as plt
import pytest
import sympy as sp

import tbcore as tb

NAMES = [x for x in tb.__all__ if Exception not in getattr(getattr(tb, x), "__mro__", ())]


@pytest.mark.parametrize("name", NAMES)
def test_help_describes_each_parameter_and_the_result(name):
    thing = getattr(tb, name)
    text, signature = inspect.getdoc(thing), inspect.signature(thing)
    if not inspect.isclass(thing):
        described = text.partition("Parameters\n---")[2].partition("\n\n")[0]
        headings = " ".join(re.findall(r"(?m)^\S.*", described))
        assert set(signature.parameters) <= set(re.findall(r"\w+", headings))
        assert "Returns\n---" in text or signature.return_annotation is None
    assert "Examples\n---" in text


@pytest.mark.parametrize("name", NAMES)
def test_its_examples_print_what_is_shown(name):
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    with matplotlib.rc_context():
        for test in doctest.DocTestFinder().find(
            getattr(tb, name), name, globs={"tb": tb, "sp": sp}
        ):
            runner.run(test)
    plt.close("all")
    assert (runner.failures, runner.tries > 0) == (0, True)
