"""Tells the types of other libraries without importing them."""

import sys
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

# The kinds of memory in DLPack that are a card's own, and that CUDA manages.
_DLPACK_CARDS = (2, 13)


def is_instance(value: Any, module: str, name: str) -> bool:
    """A library that has not been imported cannot have made the value."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_dataarray(value: Any) -> bool:
    return is_instance(value, "xarray", "DataArray")


def is_series(value: Any) -> bool:
    return is_instance(value, "pandas", "Series")


def is_table(value: Any) -> bool:
    return is_instance(value, "pandas", "DataFrame")


def is_dask(value: Any) -> bool:
    return is_instance(value, "dask.array", "Array")


def is_cupy(value: Any) -> bool:
    return is_instance(value, "cupy", "ndarray")


def is_on_card(value: Any) -> bool:
    """Whether it is in the memory of a CUDA card. JAX's arrays do not count: `fermibose.jax` is for those."""
    if is_cupy(value):
        return True
    if isinstance(value, (float, int, np.ndarray)) or is_instance(value, "jax", "Array"):
        return False
    if hasattr(value, "__dlpack_device__"):
        return value.__dlpack_device__()[0] in _DLPACK_CARDS
    return hasattr(value, "__cuda_array_interface__") and not hasattr(value, "__array_interface__")


def has_any(values: Iterable[Any], module: str, name: str) -> bool:
    """Whether one of these is of that type. It is quick if the library has not been imported."""
    kind = getattr(sys.modules[module], name, ()) if module in sys.modules else None
    return kind is not None and any(isinstance(value, kind) for value in values)


def constant_under_torch_compile(function: Function) -> Function:
    """`torch.compile` then calls it as it traces, and does not look into it. Its arguments must be plain constants.

    This is all that `torch.compiler.assume_constant_result` does, but for an import that takes seconds.
    """
    function._dynamo_marked_constant = True  # type: ignore[attr-defined]
    return function
