"""Dask arrays in, lazy Dask arrays out: one evaluation per chunk gives all the fields."""

import functools
import operator
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _arrays
from ._request import Request, prepare


def _chunk(request: Request, names: tuple[str, ...], dtype: Any, strict: bool, *blocks: Any) -> dict[str, Any]:
    return _arrays.evaluate(prepare(request), dict(zip(names, blocks, strict=True)), dtype, strict, 1)[0]


def evaluate(request: Request, values: Mapping[str, Any], dtype: np.dtype[Any], strict: bool) -> dict[str, Any]:
    import dask.array as da

    # Dask already runs a task on each core.
    request = request._replace(threads=request.threads or 1)
    arrays = [
        value if hasattr(value, "dask") or not np.ndim(value) else da.from_array(value) for value in values.values()
    ]
    if not any(size != size for array in arrays for size in getattr(array, "shape", ())):
        _arrays.broadcast_shape(values)
    axes = tuple(range(max(getattr(array, "ndim", 0) for array in arrays)))
    indexed = [(array, axes[len(axes) - array.ndim :] if hasattr(array, "dask") else None) for array in arrays]
    masked = any(isinstance(getattr(array, "_meta", array), np.ma.MaskedArray) for array in arrays)

    def meta(dtype: Any) -> Any:
        empty = np.empty((0,) * len(axes), dtype)
        return np.ma.masked_array(empty) if masked else empty

    # Each block of this array is a dict of all the fields.
    work = functools.partial(_chunk, request, tuple(values), dtype, strict)
    arguments = [item for pair in indexed for item in pair]
    both = da.blockwise(work, axes, *arguments, meta=meta(object), token=f"fermibose-{request.command}")
    dtypes = dict.fromkeys(prepare(request).fields, dtype) | {"status": np.dtype(np.uint8)}
    return {
        name: da.blockwise(operator.getitem, axes, both, axes, name, None, meta=meta(kind), token=name)
        for name, kind in dtypes.items()
    }
