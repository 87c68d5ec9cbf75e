"""The engine as an operation of JAX. On a CPU it writes straight into JAX's buffers."""

import ctypes
import functools
import mmap
from collections.abc import Mapping
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax.experimental.buffer_callback import buffer_callback

from .. import _arrays
from .._request import Request, prepare

Arrays = dict[str, jax.Array]


def as_arrays(inputs: Mapping[str, Any]) -> Arrays:
    """All of one floating type, which a guess follows."""
    plain = {name: v if isinstance(v, jax.Array) else _arrays.as_array(name, v) for name, v in inputs.items()}
    for name, value in plain.items():
        if isinstance(value, np.ma.MaskedArray) or jnp.iscomplexobj(value):
            raise TypeError(f"{name} must be real numbers, with no mask")
    _arrays.broadcast_shape(plain)
    dtype = jnp.result_type(float, *(value for name, value in plain.items() if name != "temperature_guess"))
    return {name: jnp.asarray(value, jnp.promote_types(dtype, jnp.float32)) for name, value in plain.items()}


def like_inputs(results: Any, inputs: Any) -> Any:
    """Under `shard_map`, marks a callback's results as differing between devices wherever its inputs do."""
    for array in jax.tree.leaves(inputs):
        if _varies_between_devices(array):
            never = jnp.zeros_like(array, bool)
            results = jax.tree.map(lambda result, never=never: jnp.where(never, result, result), results)
    return results


def _varies_between_devices(array: Any) -> bool:
    kind = jax.typeof(array)
    # JAX has renamed this in version 0.10.
    return bool(kind.manual_axis_type.varying if hasattr(kind, "manual_axis_type") else kind.vma)


def _with_huge_pages(array: Any) -> Any:
    """NumPy asks Linux for them, and JAX does not. Without them, page faults add a quarter to the time."""
    advice, start = getattr(mmap, "MADV_HUGEPAGE", None), array.ctypes.data
    if advice is not None and array.nbytes >= 1 << 21:
        skipped = -start % mmap.PAGESIZE
        length = (array.nbytes - skipped) // mmap.PAGESIZE * mmap.PAGESIZE
        ctypes.CDLL(None).madvise(ctypes.c_void_p(start + skipped), ctypes.c_size_t(length), advice)
    return array


@functools.lru_cache(maxsize=256)
def _compiled(request: Request, strict: bool | None) -> Any:
    def compute(inputs: Arrays, out: dict[str, Any] | None = None) -> dict[str, Any]:
        arrays = {name: np.asarray(value) for name, value in inputs.items()}
        return _arrays.evaluate(prepare(request), arrays, arrays[request.inputs[0]].dtype, strict, 0, out)[0]

    def fill(context: Any, buffers: dict[str, Any], inputs: Arrays) -> None:
        compute(inputs, {name: _with_huge_pages(np.asarray(buffer)) for name, buffer in buffers.items()})

    def call(inputs: Arrays) -> Any:
        shape, dtype = _arrays.broadcast_shape(inputs), inputs[request.inputs[0]].dtype
        # With equal ranks, the axes that vmap adds in front broadcast too.
        inputs = {name: jax.lax.broadcast_to_rank(value, len(shape)) for name, value in inputs.items()}
        results = {name: jax.ShapeDtypeStruct(shape, dtype) for name in request.fields or ()}
        results["status"] = jax.ShapeDtypeStruct(shape, np.uint8)
        fields = jax.lax.platform_dependent(
            inputs,
            cpu=buffer_callback(fill, results, vmap_method="expand_dims"),
            default=functools.partial(jax.pure_callback, compute, results, vmap_method="expand_dims"),
        )
        return like_inputs(fields, inputs)

    return jax.jit(call)


def evaluate(request: Request, inputs: Arrays, strict: bool | None) -> Arrays:
    """The request's fields and "status", as constants. If `strict` is None, nothing is said of bad cells."""
    fields: Arrays = _compiled(request, strict)(jax.lax.stop_gradient(inputs))
    return fields
