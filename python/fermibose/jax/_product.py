"""A product in which zero wins, as an operation of JAX.

A bad cell has NaN slopes, and an empty one may have infinite ones. If the user masks such a cell, its cotangent is 0.
An ordinary product would make NaN of that, and a sum over the cells would then spoil the whole gradient.
"""

from typing import Any

import jax
import jax.numpy as jnp
from jax.extend.core import Primitive
from jax.interpreters import ad, batching, mlir

_PRODUCT = Primitive("fermibose_product")


def product(first: Any, second: Any) -> Any:
    """0 where either factor is, even if the other is infinite or NaN. `first` may need broadcasting to `second`."""
    # The factor of ones also gives `first` the sharding of `second`.
    return _PRODUCT.bind(first * jnp.ones_like(second), second)


def _evaluate(first: Any, second: Any) -> Any:
    return jnp.where((first == 0) | (second == 0), 0, first * second)


def _transpose(cotangent: Any, first: Any, second: Any) -> list[Any]:
    if ad.is_undefined_primal(first):
        return [_PRODUCT.bind(cotangent, second) if isinstance(cotangent, jax.Array) else None, None]
    return [None, _PRODUCT.bind(first, cotangent) if isinstance(cotangent, jax.Array) else None]


def _batch(factors: Any, axes: Any) -> tuple[Any, int]:
    in_front = [
        factor[None] if axis is None else jnp.moveaxis(factor, axis, 0)
        for factor, axis in zip(factors, axes, strict=True)
    ]
    return _PRODUCT.bind(*jnp.broadcast_arrays(*in_front)), 0


_PRODUCT.def_impl(_evaluate)
_PRODUCT.def_abstract_eval(lambda first, second: second)
mlir.register_lowering(_PRODUCT, mlir.lower_fun(_evaluate, multiple_results=False))
ad.defjvp(_PRODUCT, lambda change, _, second: product(change, second), lambda change, first, _: product(change, first))
ad.primitive_transposes[_PRODUCT] = _transpose
batching.primitive_batchers[_PRODUCT] = _batch
