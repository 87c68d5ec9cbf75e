"""All that the derivatives need of an array library. NumPy's is here, and JAX and PyTorch each have their own."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from .. import _arrays
from .._request import Request, prepare
from .._result import Status

# An array of float64 with a value for each cell, or one that broadcasts to that.
Column = Any
State = dict[str, Column]


def has_results(status: Column) -> Column:
    is_limited = (status == int(Status.FLOORED)) | (status == int(Status.CAPPED))
    return (status == int(Status.GOOD)) | (status == int(Status.TWO_STATES)) | is_limited


class Library:
    # The functions on arrays. The derivatives use only those that have one name and one meaning in all the libraries.
    xp: Any = np

    def run(self, request: Request, inputs: State, single: bool, strict: bool | None) -> State:
        """The request's fields and "status". If `strict` is None, nothing is said of bad cells."""
        dtype = np.dtype(np.float32 if single else np.float64)
        return _arrays.evaluate(prepare(request), inputs, dtype, strict, 0)[0]

    def in_cells(self, cells: Column, compute: Callable[[State], Column], state: State, otherwise: Column) -> Column:
        """`compute` of the state where `cells` is true, and `otherwise` in the rest. It is for cases that are rare:
        `compute` gets flat arrays of those cells alone."""
        if not cells.any():
            return otherwise
        xp = self.xp
        shape = xp.broadcast_shapes(cells.shape, otherwise.shape, *(column.shape for column in state.values()))
        shape, own_shape = shape or (1,), shape
        cells = xp.broadcast_to(cells, shape)
        result = xp.broadcast_to(otherwise, shape) + 0.0
        result[cells] = compute({name: xp.broadcast_to(column, shape)[cells] for name, column in state.items()})
        return result.reshape(own_shape)

    def fields(self, request: Request, inputs: State, names: Iterable[str]) -> State:
        """These fields and "status" in float64, with the request's options."""
        # Not every GPU that wgpu finds has float64. Arrays on a card stay there, whatever the backend.
        backend = request.backend if request.backend in ("reference", "exact") else "cpu"
        fields = tuple(dict.fromkeys(names))
        request = request._replace(
            inputs=tuple(inputs), fields=fields, backend=backend, precision="f64", device=None, input_epsilon=0.0
        )
        return self.run(request, inputs, False, None)

    def product(self, first: Column, second: Column) -> Column:
        """It is 0 where either factor is, even if the other is infinite: what does not change adds nothing."""
        return self.xp.where((first == 0) | (second == 0), 0.0, first * second)

    def at_least(self, values: Column, least: float) -> Column:
        """NaN becomes `least` too."""
        return self.xp.where(values > least, values, least)

    def stacked(self, rows: Iterable[Column], *others: Column) -> Column:
        """The rows along a new first axis, which goes before all the axes of the `others` too."""
        rows = list(rows)
        shape = self.xp.broadcast_shapes(*(column.shape for column in (*rows, *others)))
        return self.xp.stack([self.xp.broadcast_to(row, shape) for row in rows])


NUMPY = Library()
