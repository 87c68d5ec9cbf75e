"""NumPy's habits around the engine: broadcasting, strides, dtypes and masks."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

# NumPy would import this in our first call. A child that another thread forked just then would wait for it for ever.
import numpy.ma
from numpy.typing import NDArray

from . import _out
from ._request import Prepared, Request
from ._result import report


def as_array(name: str, value: Any) -> Any:
    """A plain number as it is, and anything else as an array of real numbers."""
    if type(value) in (float, int):
        return value
    try:
        array = value if isinstance(value, np.ma.MaskedArray) or hasattr(value, "dask") else np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} is no array: {error}") from None
    if array.dtype.kind not in "fiu":
        raise TypeError(f"{name} must be real numbers, not {array.dtype}")
    return array


def refuse_huge_integers(values: Mapping[str, Any]) -> None:
    for name, value in values.items():
        if type(value) is int and value.bit_length() > 1023:
            raise ValueError(f"{name} is too large for a float")


def result_dtype(values: Mapping[str, Any], precision: str | None) -> np.dtype[Any]:
    """float32 if the arrays are; scalars and a guess follow the arrays. Asking for f64 arithmetic gives float64."""
    values = {name: value for name, value in values.items() if name != "temperature_guess"}
    typed = [value for value in values.values() if hasattr(value, "dtype")]
    deciding = [value for value in typed if value.ndim] or typed
    single = bool(deciding) and all(value.dtype.kind == "f" and value.dtype.itemsize <= 4 for value in deciding)
    held = not any(map(is_beyond_float32, _constants(values)))
    return np.dtype(np.float32 if single and held and precision != "f64" else np.float64)


def with_input_epsilon(request: Request, values: Mapping[str, Any]) -> Request:
    """The request, with the rounding of those inputs that are not float64."""
    types = {name: value.dtype for name, value in values.items() if hasattr(value, "dtype")}
    coarse = {name: dtype for name, dtype in types.items() if dtype.kind == "f" and dtype.itemsize < 8}
    return (
        request.coarsened({name: float(np.finfo(dtype).eps) for name, dtype in coarse.items()}) if coarse else request
    )


def is_beyond_float32(constant: float) -> bool:
    """As 1e39 per cm³ is."""
    return 3e38 < abs(constant) < math.inf or 0 < abs(constant) < 2e-38


def _constants(values: Mapping[str, Any]) -> list[float]:
    return [float(value) for value in values.values() if type(value) in (float, int, np.float64)]


def broadcast_shape(values: Mapping[str, Any]) -> tuple[int, ...]:
    shapes = {name: getattr(value, "shape", ()) for name, value in values.items()}
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
        raise ValueError(f"the inputs' shapes do not broadcast: {listed}") from None


def _flat(value: Any, shape: tuple[int, ...], dtype: Any, fortran: bool) -> NDArray[Any]:
    """The cells in memory order. A contiguous array of this shape and dtype is not copied."""
    array = np.broadcast_to(value, shape)
    # What is too large becomes infinite, and the engine judges that.
    with np.errstate(over="ignore"):
        return np.require(array.T if fortran else array, dtype, ["C_CONTIGUOUS", "ALIGNED"]).reshape(-1)


def evaluate(
    prepared: Prepared,
    values: Mapping[str, Any],
    dtype: np.dtype[Any],
    strict: bool | None,
    depth: int,
    out: Mapping[str, NDArray[Any]] | None = None,
) -> tuple[dict[str, Any], str]:
    """The fields with "status", and the backend. If `strict` is None, nothing is said of bad cells."""
    shape, out = broadcast_shape(values), out or {}
    _out.check_fit(out, shape, dtype)
    masks = [np.ma.getmaskarray(value) for value in values.values() if isinstance(value, np.ma.MaskedArray)]
    plain = {name: np.ma.getdata(value) for name, value in values.items()}
    whole = [array for array in plain.values() if array.ndim > 1 and array.shape == shape]
    fortran = bool(whole) and all(array.flags.f_contiguous and not array.flags.c_contiguous for array in whole)

    columns = _mixed(prepared, plain, fortran) | plain
    arrays = [columns[name] for name in prepared.columns]
    inputs = [float(array.item()) if array.size == 1 else _flat(array, shape, dtype, fortran) for array in arrays]
    # A strict call that fails leaves `out` as it was.
    direct = {name: None if strict else _out.flat_view(name, out, plain.values(), fortran) for name in prepared.fields}
    outputs = [np.empty(math.prod(shape), dtype) if view is None else view for view in direct.values()]
    status, backend = prepared.engine.run(inputs, outputs, math.prod(shape), dtype == np.float32)

    flat = zip((*prepared.fields, "status"), (*outputs, status), strict=True)
    fields: dict[str, Any] = {name: array.reshape(shape, order="F" if fortran else "C") for name, array in flat}
    mask = np.zeros(shape, bool) if masks else None
    if mask is not None:
        for each in masks:
            mask |= each
        fields["status"][mask] = 0
    if strict is not None and status.max(initial=0):
        codes = fields["status"] if mask is None else np.ma.masked_array(fields["status"], mask)
        report(prepared.engine, codes, plain, dtype == np.float32, strict, depth + 1)
    for name, array in out.items():
        if direct.get(name) is None:
            array[...] = fields[name]
        fields[name] = array
    if mask is not None:
        return {name: np.ma.masked_array(array, mask.copy()) for name, array in fields.items()}, backend
    return (fields if shape else {name: array[()] for name, array in fields.items()}), backend


def _strided(value: NDArray[Any], shape: tuple[int, ...], fortran: bool) -> NDArray[Any]:
    """The cells in memory order, as floats. They are not copied if one step leads from each to the next."""
    if value.dtype not in (np.float64, np.float32) or not value.flags.aligned:
        with np.errstate(over="ignore"):
            value = value.astype(np.float64)
    array = value if value.shape == shape else np.broadcast_to(value, shape)
    return (array.T if fortran else array).reshape(-1)


def _mixed(prepared: Prepared, values: Mapping[str, Any], fortran: bool) -> dict[str, Any]:
    """sumy and ye, if there are mass fractions."""
    if not prepared.fractions:
        return {}
    shape = broadcast_shape({name: values[name] for name in prepared.fractions})
    fractions = [_strided(values[name], shape, fortran) for name in prepared.fractions]
    mixed = prepared.engine.mix(fractions)
    sumy, ye = (array.reshape(shape, order="F" if fortran else "C") for array in mixed)
    return {"sumy": sumy, "ye": ye}
