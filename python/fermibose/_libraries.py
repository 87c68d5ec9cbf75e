"""Tells the types of other libraries without importing them."""

import sys
from typing import Any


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
