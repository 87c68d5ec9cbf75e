"""The derivatives of every field by every input, worked out in float64 with NumPy. `fermibose.jax` hands them to JAX.

A *state* is a dict of flat arrays that fixes each cell with no search. For `eos` that is the density, the temperature
and the composition, and for `eval` and `gas` it is the inputs. A *slope* is the derivative of a field by one input of
the call, at fixed values of the other inputs.
"""

import numpy as np

from .._native import COLD_FIELDS
from .._request import Request
from .._result import Status
from .cells import Column, State, has_results
from .differences import difference
from .species import Species
from .stellar import Stellar

__all__ = ["Model", "Stellar", "first", "model_of", "second"]

Model = Species | Stellar


def model_of(request: Request) -> Model:
    return Stellar(request) if request.command == "eos" else Species(request)


def first(model: Model, field: str, inputs: tuple[str, ...], state: State) -> list[Column]:
    """The slope of a field by each of these inputs. It is NaN where the field is."""
    with np.errstate(all="ignore"):
        slopes = model.slopes(field, inputs, state)
        has_value = has_results(state["status"]) | ((state["status"] == Status.UNDETERMINED) & (field in COLD_FIELDS))
        return [np.where(has_value, slope, np.nan) for slope in slopes]


def second(model: Model, field: str, by_input: str, variables: tuple[str, ...], state: State) -> list[Column]:
    """The derivative of one slope by each of these variables of the state."""
    if same := model.slope_as_field(field, by_input):
        other_field, factor = same
        return [factor * slope for slope in first(model, other_field, variables, state)]

    def slope(moved: State) -> Column:
        return first(model, field, (by_input,), moved)[0]

    with np.errstate(all="ignore"):
        return [difference(slope, state, variable, model.scale(variable, state)) for variable in variables]
