"""The fields of a state's cells, in float64."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from .. import _arrays
from .._request import Request, prepare
from .._result import Status

# A flat NumPy array, with one value for each cell.
Column = Any
State = dict[str, Column]


def has_results(status: Column) -> Column:
    return np.isin(status, [Status.GOOD, Status.FLOORED, Status.TWO_STATES, Status.CAPPED])


def evaluate(request: Request, inputs: State, fields: Iterable[str]) -> State:
    """These fields and "status", with the request's options. Nothing is said of bad cells."""
    # Not every GPU has float64.
    backend = request.backend if request.backend in ("reference", "exact") else "cpu"
    request = request._replace(
        inputs=tuple(inputs), fields=tuple(fields), backend=backend, precision="f64", device=None, input_epsilon=0.0
    )
    return _arrays.evaluate(prepare(request), inputs, np.dtype(np.float64), None, 0)[0]


def product(first: Any, second: Any) -> Column:
    """A product that is 0 where either factor is, even if the other is infinite: what does not change adds nothing."""
    return np.where((first == 0) | (second == 0), 0.0, first * second)


def only(state: State, cells: Column) -> State:
    """The state of those cells for which `cells` is true."""
    return {name: column[cells] for name, column in state.items()}
