"""The tangent of a field: each input's tangent times the field's slope by it.

The slopes come from the host, where `_slopes` works them out in float64. Each arrives as two factors, since a slope can
be beyond the range of float32 where its product with a tangent is not. The first factor is a power of two near the
slope's square root. The second is the rest, and has a tangent of its own, which gives second derivatives.
"""

import functools
import operator
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, NoReturn

import jax
import jax.numpy as jnp
import numpy as np
from jax.custom_derivatives import SymbolicZero

from .. import _slopes
from .._request import Request
from .._slopes.cells import Column, State
from ._callback import Arrays, like_inputs
from ._product import product

# A power of two, and what is left of a slope.
Factors = tuple[Any, Any]


class Slopes(NamedTuple):
    """Which slopes are meant: those of one field of a call, by some of its inputs."""

    request: Request
    field: str
    inputs: tuple[str, ...]


class Cells(NamedTuple):
    """The cells at which derivatives are taken."""

    # The variables that fix each cell with no search.
    state: Arrays
    # These two have no tangents.
    status: Any
    inputs: Arrays


def nonzero(tangents: Arrays) -> Arrays:
    return {name: tangent for name, tangent in tangents.items() if not isinstance(tangent, SymbolicZero)}


def tangent(request: Request, field: str, cells: Cells, changes: Arrays) -> Any:
    """`changes` are the tangents of the inputs that have one."""
    slopes = _first_slopes(Slopes(request, field, tuple(changes)), cells)
    return _sum_of_products(changes.values(), slopes)


def _sum_of_products(changes: Iterable[Any], slopes: Iterable[Factors]) -> Any:
    terms = (product(product(change, power), rest) for change, (power, rest) in zip(changes, slopes, strict=True))
    return functools.reduce(operator.add, terms)


def _as_factors(slope: Column, dtype: Any) -> Factors:
    half = np.frexp(np.where(np.isfinite(slope), slope, 1))[1] // 2
    limit = np.finfo(dtype).maxexp - 2
    power = np.ldexp(1.0, np.clip(half, -limit, limit))
    with np.errstate(over="ignore"):
        return power.astype(dtype), (slope / power).astype(dtype)


def _on_host(
    request: Request, cells: Cells, count: int, compute: Callable[[_slopes.Model, State], list[Column]]
) -> Any:
    """Calls `compute` with the state as flat arrays of float64. Gives each of its `count` results as two factors."""
    dtype = cells.state[next(iter(cells.state))].dtype

    def callback(cells: Cells) -> list[Factors]:
        shape = np.shape(cells.status)
        state, inputs = (
            {name: np.broadcast_to(np.asarray(value, np.float64), shape).ravel() for name, value in arrays.items()}
            for arrays in (cells.state, cells.inputs)
        )
        state["status"] = np.ravel(np.asarray(cells.status))
        model = _slopes.model_of(request)
        if model.is_search and (dtype == np.float32 or request.precision == "f32"):
            state = model.refined(state, inputs)
        if isinstance(model, _slopes.Stellar) and model.is_search:
            state = model.with_cold_temperatures(state, inputs)
        return [_as_factors(slope.reshape(shape), dtype) for slope in compute(model, state)]

    shape = cells.status.shape
    result = jax.ShapeDtypeStruct(shape, dtype)
    # With equal ranks, the axes that vmap adds in front broadcast too.
    cells = jax.tree.map(lambda array: jax.lax.broadcast_to_rank(array, len(shape)), jax.lax.stop_gradient(cells))
    factors = jax.pure_callback(callback, [(result, result)] * count, cells, vmap_method="broadcast_all")
    return like_inputs(factors, cells)


@functools.partial(jax.jit, static_argnums=0)
def _first_on_host(which: Slopes, cells: Cells) -> Any:
    def compute(model: _slopes.Model, state: State) -> list[Column]:
        return _slopes.first(model, which.field, which.inputs, state)

    return _on_host(which.request, cells, len(which.inputs), compute)


@functools.partial(jax.jit, static_argnums=(0, 1))
def _second_on_host(which: Slopes, variables: tuple[str, ...], cells: Cells) -> Any:
    """For each input in turn, the derivatives of the slope by each variable, over the slope's power of two."""

    def compute(model: _slopes.Model, state: State) -> list[Column]:
        slopes = _slopes.first(model, which.field, which.inputs, state)
        powers = [_as_factors(slope, dtype)[0] for slope in slopes]
        rows = (_slopes.second(model, which.field, by_input, variables, state) for by_input in which.inputs)
        return [derivative / power for power, row in zip(powers, rows, strict=True) for derivative in row]

    dtype = cells.state[variables[0]].dtype
    return _on_host(which.request, cells, len(which.inputs) * len(variables), compute)


def _tangents_of_first_slopes(which: Slopes, primals: Any, tangents: Any) -> tuple[Any, Any]:
    (cells,) = primals
    slopes = _first_slopes(which, cells)
    changes = nonzero(tangents[0].state)
    if not changes:
        return slopes, jax.tree.map(jnp.zeros_like, slopes)
    derivatives = iter(_second_slopes(which, tuple(changes), cells))
    rows = ([next(derivatives) for _ in changes] for _ in slopes)
    return slopes, [
        (jnp.zeros_like(power), _sum_of_products(changes.values(), row))
        for (power, _), row in zip(slopes, rows, strict=True)
    ]


def _refuse_third_derivative(which: Slopes, *_: Any) -> NoReturn:
    raise NotImplementedError(f"fermibose has first and second derivatives, and no third derivative of {which.field}")


_first_slopes = jax.custom_jvp(lambda which, cells: _first_on_host(which, cells), nondiff_argnums=(0,))
_first_slopes.defjvp(_tangents_of_first_slopes, symbolic_zeros=True)
_second_slopes = jax.custom_jvp(
    lambda which, variables, cells: _second_on_host(which, variables, cells), nondiff_argnums=(0, 1)
)
_second_slopes.defjvp(_refuse_third_derivative)
