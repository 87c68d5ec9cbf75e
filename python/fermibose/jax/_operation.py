"""Work on each cell by itself, as one operation of JAX. It is computed where its arrays are, shard by shard.

The work is a function of a `Library`. On the CPU and on CUDA cards that is JAX's, so XLA compiles it in. Anywhere else
NumPy does it on the host.
"""

import functools
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax.experimental.custom_partitioning import custom_partitioning
from jax.extend.core import Primitive
from jax.interpreters import mlir

from .._slopes.library import NUMPY, Library
from ._library import JAX


class Work(NamedTuple):
    # It takes the library, the details and the arrays. Its results may need broadcasting.
    compute: Callable[[Library, Any, Any], list[Any]]
    details: Hashable
    # The type of each result.
    dtypes: tuple[np.dtype[Any], ...]
    # Whether it must run on the host even if its arrays are on a card.
    needs_host: bool


def operate(work: Work, arrays: Any) -> list[Any]:
    """`arrays` is a pytree of arrays that broadcast. The results are constants, with no derivatives."""
    leaves, tree = jax.tree.flatten(jax.lax.stop_gradient(arrays))
    results: list[Any] = _compiled(work, tree)(*leaves)
    return results


@functools.lru_cache(maxsize=1024)
def _compiled(work: Work, tree: Any) -> Any:
    @jax.custom_batching.custom_vmap
    def operation(*leaves: Any) -> Any:
        # Each array becomes a scalar, or has all the cells.
        whole = iter(jnp.broadcast_arrays(*(leaf for leaf in leaves if leaf.ndim)))
        leaves = tuple(next(whole) if leaf.ndim else leaf for leaf in leaves)
        in_place, on_host = (functools.partial(_like_inputs, way, work, tree) for way in (_in_shards, _on_host))
        on_card = on_host if work.needs_host else in_place
        return jax.lax.platform_dependent(*leaves, cpu=in_place, cuda=on_card, default=on_host)

    @operation.def_vmap
    def batched(size: int, are_batched: list[bool], *leaves: Any) -> Any:
        rank = max(leaf.ndim - is_batched for leaf, is_batched in zip(leaves, are_batched, strict=True))
        # The new axis goes in front of all the others.
        leaves = tuple(
            jnp.expand_dims(leaf, range(1, rank + 2 - leaf.ndim)) if is_batched else leaf
            for leaf, is_batched in zip(leaves, are_batched, strict=True)
        )
        return operation(*leaves), [True] * len(work.dtypes)

    return jax.jit(operation)


def _whole(arrays: Any) -> Any:
    """One of these that has all the cells."""
    return max(arrays, key=lambda array: len(array.shape))


def _results(work: Work, library: Library, tree: Any, leaves: Any) -> list[Any]:
    results = work.compute(library, work.details, jax.tree.unflatten(tree, leaves))
    return [library.xp.broadcast_to(result, _whole(leaves).shape) for result in results]


def _on_host(work: Work, tree: Any, *leaves: Any) -> Any:
    def compute(*leaves: Any) -> list[Any]:
        with np.errstate(all="ignore"):
            return _results(work, NUMPY, tree, [np.asarray(leaf) for leaf in leaves])

    results = [jax.ShapeDtypeStruct(_whole(leaves).shape, dtype) for dtype in work.dtypes]
    return [
        jnp.zeros_like(_whole(leaves), result.dtype) + result for result in jax.pure_callback(compute, results, *leaves)
    ]


def _in_shards(work: Work, tree: Any, *leaves: Any) -> Any:
    """Tells XLA that each shard can be done by itself."""

    def in_one_shard(*leaves: Any) -> Any:
        return _PRIMITIVE.bind(*leaves, work=work, tree=tree)

    def of_results(mesh: Any, inputs: Any, results: Any) -> Any:
        return [_whole(inputs).sharding] * len(results)

    def partition(mesh: Any, inputs: Any, results: Any) -> Any:
        sharding = results[0].sharding
        of_inputs = tuple(sharding if each.shape else each.sharding for each in inputs)
        return mesh, in_one_shard, [sharding] * len(results), of_inputs

    if not _whole(leaves).shape:
        return in_one_shard(*leaves)
    rule = ", ".join("..." if leaf.ndim else "" for leaf in leaves) + " -> " + ", ".join(["..."] * len(work.dtypes))
    sharded = custom_partitioning(in_one_shard)
    sharded.def_partition(partition, infer_sharding_from_operands=of_results, sharding_rule=rule)
    return sharded(*leaves)


def _like_inputs(way: Callable[..., Any], work: Work, tree: Any, *leaves: Any) -> Any:
    """Under `shard_map`, marks the results as differing between devices wherever the inputs do."""
    results = way(work, tree, *leaves)
    for array in filter(_varies_between_devices, leaves):
        never = array < array
        results = [jnp.where(never, result, result) for result in results]
    return results


def _varies_between_devices(array: Any) -> bool:
    kind = jax.typeof(array)
    # JAX has renamed this in version 0.10.
    return bool(kind.manual_axis_type.varying if hasattr(kind, "manual_axis_type") else kind.vma)


def _lowered(context: Any, *leaves: Any, work: Work, tree: Any) -> Any:
    """JAX does not look into a primitive, so there is float64 in here even if the user's program has none."""
    # It became public in version 0.8.
    with (jax.enable_x64 if hasattr(jax, "enable_x64") else jax.experimental.enable_x64)(True):
        return mlir.lower_fun(lambda *leaves: _results(work, JAX, tree, leaves))(context, *leaves)


def _at_once(*leaves: Any, **parameters: Any) -> Any:
    """For a program that has switched `jit` off, as to debug."""
    with jax.disable_jit(False):
        return jax.jit(functools.partial(_PRIMITIVE.bind, **parameters))(*leaves)


_PRIMITIVE = Primitive("fermibose")
_PRIMITIVE.multiple_results = True
_PRIMITIVE.def_impl(_at_once)
_PRIMITIVE.def_abstract_eval(
    lambda *leaves, work, tree: [_whole(leaves).update(dtype=dtype, weak_type=False) for dtype in work.dtypes]
)
mlir.register_lowering(_PRIMITIVE, _lowered)
