"""The disease-free point: the population at rest with every infected compartment empty."""

from ..errors import NotApplicable
from ..model import Model
from .rest import State, imported
from .state_space import state_space


def disease_free(model: Model) -> State:
    """Find the disease-free equilibrium. Raise NotApplicable if the model has none.

    Parameters
    ----------
    model : Model

    Returns
    -------
    dict
        Each compartment's size, in symbols where it has a closed form.

    Examples
    --------
    >>> tb.disease_free(tb.load("treatment").model)
    {s: lambda/mu, e: 0, i: 0}
    """
    space = state_space(model)
    if imported(space.model, space.rest).xreplace(model.values) != 0:
        raise NotApplicable(
            "infection enters from outside even when nobody is infected, "
            "so there is no disease-free point, no R0 and no threshold"
        )
    return space.rest
