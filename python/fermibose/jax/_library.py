"""JAX as the library of the derivatives. XLA compiles their arithmetic, between the calls of our kernels."""

import math
from collections.abc import Callable

import jax
import jax.numpy as jnp

from .._request import Request
from .._slopes.library import Column, Library, State
from ._custom_call import custom_call

# Rare cells are computed in pieces of one size, since XLA needs to know every shape: this share of all the cells, but
# no fewer than this many.
_SHARE_IN_PIECE = 1 / 64
_LEAST_IN_PIECE = 256


class _Jax(Library):
    xp = jnp

    def run(self, request: Request, inputs: State, single: bool, strict: bool | None) -> State:
        return custom_call(request, inputs, single, strict)

    def in_cells(self, cells: Column, compute: Callable[[State], Column], state: State, otherwise: Column) -> Column:
        shape = jnp.broadcast_shapes(cells.shape, otherwise.shape, *(column.shape for column in state.values()))
        total = math.prod(shape)
        if total == 0:
            return otherwise
        piece = min(total, max(_LEAST_IN_PIECE, math.ceil(total * _SHARE_IN_PIECE)))

        def mended(result: Column) -> Column:
            counts = _running_count(jnp.broadcast_to(cells, shape).ravel())

            def with_piece(number: Column, result: Column) -> Column:
                # The last piece is filled up with the last of the cells.
                places = jnp.searchsorted(counts, jnp.minimum(number * piece + jnp.arange(1, piece + 1), counts[-1]))
                indices = jnp.unravel_index(places, shape)
                values = compute({name: _at(column, indices, piece) for name, column in state.items()})
                return result.at[places].set(values)

            return jax.lax.fori_loop(0, (counts[-1] + piece - 1) // piece, with_piece, result.ravel()).reshape(shape)

        return jax.lax.cond(cells.any(), mended, lambda result: result, jnp.broadcast_to(otherwise, shape))


def _running_count(cells: Column) -> Column:
    return jnp.cumsum(cells, dtype=jnp.int32 if cells.size < 2**31 else jnp.int64)


def _at(column: Column, indices: tuple[Column, ...], count: int) -> Column:
    """The values of a column that broadcasts, with no copy of its whole."""
    own = zip(indices[len(indices) - column.ndim :], column.shape, strict=True)
    return jnp.broadcast_to(column[tuple(index if length > 1 else 0 for index, length in own)], (count,))


JAX = _Jax()
