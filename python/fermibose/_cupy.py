"""CuPy's arrays, and any others on a card that CuPy can take without a copy, such as pyAMReX's or Numba's."""

import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _arrays, _out
from ._cuda import arrays
from ._cuda.layout import Form
from ._libraries import is_on_card
from ._request import Prepared, prepare

_FLOATS = (np.dtype(np.float32), np.dtype(np.float64))


class _Holder:
    def __init__(self, cupy: Any, number: int) -> None:
        self._cupy = cupy
        self.number = number
        self.out_of_memory = cupy.cuda.memory.OutOfMemoryError

    def address(self, array: Any) -> int:
        address: int = array.data.ptr
        return address

    def form(self, array: Any) -> Form:
        return Form(array.shape, array.strides, array.dtype)

    def empty(self, form: Form) -> Any:
        return self._cupy.empty(form.shape, form.dtype, "F" if form.ndim > 1 and form.runs_down_first_axis() else "C")

    def stream(self) -> int:
        stream: int = self._cupy.cuda.get_current_stream().ptr
        return stream


def _cupy() -> Any:
    if "cupy" not in sys.modules:
        try:
            import cupy  # noqa: F401
        except ImportError as error:
            raise ImportError(
                "an array on a card needs CuPy, unless it is PyTorch's: pip install cupy-cuda13x"
            ) from error
    return sys.modules["cupy"]


def _as_cupy(cupy: Any, array: Any) -> Any:
    """Either way, CuPy's stream waits for the work that the array's owner has begun."""
    if isinstance(array, cupy.ndarray):
        return array
    return cupy.from_dlpack(array) if hasattr(array, "__dlpack__") else cupy.asarray(array)


def evaluate(prepared: Prepared, values: Mapping[str, Any], strict: bool, out: Any) -> dict[str, Any]:
    """The fields with "status". At least one of the values is on a card."""
    arrays.check_options(prepared.request)
    cupy = _cupy()
    on_card = {name: _as_cupy(cupy, value) for name, value in values.items() if is_on_card(value)}
    first, device = next((name, array.device) for name, array in on_card.items())
    targets = {} if out is None else _out.named(out, prepared.fields)
    for name, array in targets.items():
        if not is_on_card(array):
            raise arrays.on_host_too(f"out[{name!r}]", first)
        targets[name] = _as_cupy(cupy, array)
    for name, array in (*on_card.items(), *targets.items()):
        if array.device.id != device.id:
            raise ValueError(f"{name} is on card {array.device.id}, and {first} on card {device.id}: copy one of them")

    with device:
        plain = {name: on_card.get(name, value) for name, value in values.items()}
        if not all(
            type(value) is float or (name in on_card and value.dtype in _FLOATS) for name, value in plain.items()
        ):
            prepared = prepare(_arrays.with_input_epsilon(prepared.request, plain))
            plain = {name: _floating(name, value, name in on_card, first) for name, value in plain.items()}
        return arrays.evaluate(_Holder(cupy, device.id), prepared, plain, strict, targets)


def _floating(name: str, value: Any, is_array: bool, on_card: str) -> Any:
    """A float, or an array of float32 or float64."""
    if not is_array:
        if np.ndim(value) or np.ma.is_masked(value):
            raise arrays.on_host_too(name, on_card)
        return float(value)
    if value.dtype.kind not in "fiu":
        raise TypeError(f"{name} must be real numbers, not {value.dtype}")
    return value.astype(np.float32 if value.dtype.kind == "f" and value.dtype.itemsize <= 4 else np.float64, copy=False)
