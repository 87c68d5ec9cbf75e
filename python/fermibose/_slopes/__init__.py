"""The derivatives of every field by every input. They are more calls of our own kernels in float64, with a little
arithmetic between those, and are written once for any array library: see `library.py`.

A *state* is a dict of arrays that fixes each cell with no search. For `eos` that is the density, the temperature and
the composition, with the solid fraction where ions may melt. For `eval` and `gas` it is the inputs. A *slope* is the
derivative of a field by one input of the call, at fixed values of the other inputs.
"""

from typing import NamedTuple

from .._native import COLD_FIELDS
from .._request import Request
from .._result import Status
from .differences import differences
from .library import NUMPY, Column, Library, State, has_results
from .melting import is_melting, with_melting
from .species import Species
from .stellar import Stellar

__all__ = ["Cells", "Slopes", "first", "model_of", "second"]

Model = Species | Stellar

# A slope that is a difference itself has fewer digits than a field, so a difference of slopes takes a longer step.
_LONGER_FOR_SECOND = 8


class Slopes(NamedTuple):
    """Which slopes are meant: those of one field of a call, by some of its inputs."""

    request: Request
    field: str
    inputs: tuple[str, ...]
    # Whether the call's arrays are float32.
    single: bool


class Cells(NamedTuple):
    """The cells at which derivatives are taken."""

    state: State
    # The call's own statuses and inputs.
    status: Column
    inputs: State


def model_of(request: Request, library: Library = NUMPY) -> Model:
    return Stellar(request, library) if request.command == "eos" else Species(request, library)


def first(library: Library, which: Slopes, cells: Cells) -> list[Column]:
    """The slope by each input. It is NaN where the field is."""
    model = model_of(which.request, library)
    return _first(model, which.field, which.inputs, _state_of(model, which, cells))


def second(library: Library, which: Slopes, variables: tuple[str, ...], cells: Cells) -> list[list[Column]]:
    """For the slope by each input, its derivative by each of these variables of the state."""
    model = model_of(which.request, library)
    state = _state_of(model, which, cells)

    def row(by_input: str) -> list[Column]:
        if same := model.slope_as_field(which.field, by_input):
            other_field, factor = same
            return [factor * slope for slope in _first(model, other_field, variables, state)]
        scales = {name: _LONGER_FOR_SECOND * scale for name, scale in model.scales(variables, state).items()}
        return differences(library, lambda moved: _first(model, which.field, (by_input,), moved)[0], state, scales)

    return [row(by_input) for by_input in which.inputs]


def _state_of(model: Model, which: Slopes, cells: Cells) -> State:
    state = cells.state | {"status": cells.status}
    if not (isinstance(model, Stellar) and model.is_search):
        return state
    if which.single or which.request.precision == "f32":
        state = model.refined(state, cells.inputs)
    if model.can_melt:
        state["is_melting"] = is_melting(state)
    return model.with_cold_temperatures(state, cells.inputs) if which.field in COLD_FIELDS else state


def _first(model: Model, field: str, inputs: tuple[str, ...], state: State) -> list[Column]:
    has_value = has_results(state["status"])
    if field in COLD_FIELDS:
        has_value = has_value | (state["status"] == int(Status.UNDETERMINED))
    slopes = model.slopes(field, inputs, state)
    if isinstance(model, Stellar) and model.can_melt:
        slopes = with_melting(model.request, model.library, field, inputs, state, slopes)
    return [model.library.xp.where(has_value, slope, float("nan")) for slope in slopes]
