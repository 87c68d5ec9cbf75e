"""The tangent of a field: each input's tangent times the field's slope by it.

`_slopes` works the slopes out in float64. A slope can be beyond the range of float32 where its product with a tangent
is not, so in float32 it arrives as two factors. The first is near its square root. The second is the rest, and has a
tangent of its own, which gives second derivatives.
"""

import functools
import operator
from collections.abc import Iterable
from typing import Any, NoReturn

import jax
import jax.numpy as jnp
import numpy as np
from jax.custom_derivatives import SymbolicZero

from .. import _slopes
from .._slopes import Cells, Slopes
from .._slopes.library import Column, Library, State
from ._operation import Work, operate
from ._product import product

# Those of one slope: one in float64, and two in float32.
Factors = list[Any]

# The first factor stays within this of 1.
_LARGEST_FACTOR = 2.0**126


def nonzero(tangents: State) -> State:
    return {name: tangent for name, tangent in tangents.items() if not isinstance(tangent, SymbolicZero)}


def needs_host(request: Any) -> bool:
    """Whether the user has asked for a backend or a device of ours."""
    return request.backend not in ("auto", "gpu") or request.device is not None


def tangent(which: Slopes, cells: Cells, changes: State) -> Any:
    """`changes` are the tangents of the inputs of `which`."""
    return _sum_of_products(changes.values(), _first_slopes(which, cells))


def _sum_of_products(changes: Iterable[Any], slopes: Iterable[Factors]) -> Any:
    terms = (functools.reduce(product, factors, change) for change, factors in zip(changes, slopes, strict=True))
    return functools.reduce(operator.add, terms)


def _as_factors(xp: Any, slope: Column, single: bool) -> Factors:
    if not single:
        return [slope]
    root = xp.clip(xp.sqrt(abs(xp.where(xp.isfinite(slope), slope, 1.0))), 1 / _LARGEST_FACTOR, _LARGEST_FACTOR)
    root = root.astype(np.float32)
    return [root, (slope / root).astype(np.float32)]


def _in_float64(cells: Cells) -> Cells:
    state, inputs = (
        {name: own.astype(np.float64) for name, own in each.items()} for each in (cells.state, cells.inputs)
    )
    return Cells(state, cells.status, inputs)


def _compute_first(library: Library, which: Slopes, cells: Cells) -> list[Any]:
    slopes = _slopes.first(library, which, _in_float64(cells))
    return [factor for slope in slopes for factor in _as_factors(library.xp, slope, which.single)]


def _compute_second(library: Library, details: tuple[Slopes, tuple[str, ...]], cells: Cells) -> list[Any]:
    """For each input in turn, the derivatives of the slope's last factor by each variable."""
    (which, variables), xp, cells = details, library.xp, _in_float64(cells)
    rows = _slopes.second(library, which, variables, cells)
    if which.single:
        roots = [_as_factors(xp, slope, True)[0] for slope in _slopes.first(library, which, cells)]
        rows = [[derivative / root for derivative in row] for root, row in zip(roots, rows, strict=True)]
    return [factor for row in rows for derivative in row for factor in _as_factors(xp, derivative, which.single)]


def _computed(compute: Any, details: Any, which: Slopes, count: int, cells: Cells) -> list[Factors]:
    dtypes = (np.dtype(np.float32),) * 2 if which.single else (np.dtype(np.float64),)
    flat = operate(Work(compute, details, dtypes * count, needs_host(which.request)), cells)
    return [flat[start : start + len(dtypes)] for start in range(0, len(flat), len(dtypes))]


@functools.partial(jax.custom_jvp, nondiff_argnums=(0,))
def _first_slopes(which: Slopes, cells: Cells) -> Any:
    return _computed(_compute_first, which, which, len(which.inputs), cells)


@functools.partial(jax.custom_jvp, nondiff_argnums=(0, 1))
def _second_slopes(which: Slopes, variables: tuple[str, ...], cells: Cells) -> Any:
    return _computed(_compute_second, (which, variables), which, len(which.inputs) * len(variables), cells)


def _tangents_of_first_slopes(which: Slopes, primals: Any, tangents: Any) -> tuple[Any, Any]:
    (cells,) = primals
    slopes = _first_slopes(which, cells)
    changes = nonzero(tangents[0].state)
    if not changes:
        return slopes, jax.tree.map(jnp.zeros_like, slopes)
    derivatives = iter(_second_slopes(which, tuple(changes), cells))
    rows = ([next(derivatives) for _ in changes] for _ in slopes)
    return slopes, [
        [*map(jnp.zeros_like, factors[:-1]), _sum_of_products(changes.values(), row)]
        for factors, row in zip(slopes, rows, strict=True)
    ]


def _refuse_third_derivative(which: Slopes, *_: Any) -> NoReturn:
    raise NotImplementedError(f"fermibose has first and second derivatives, and no third derivative of {which.field}")


_first_slopes.defjvp(_tangents_of_first_slopes, symbolic_zeros=True)
_second_slopes.defjvp(_refuse_third_derivative)
