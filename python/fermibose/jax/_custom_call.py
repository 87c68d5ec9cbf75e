"""A call of our kernels from a program that XLA has compiled. It reads and writes XLA's own buffers, on the CPU or on a
CUDA card."""

import ctypes
import functools
import json
import math
import mmap
from typing import Any, NamedTuple

import jax
import numpy as np

from .. import _arrays, _native
from .._cuda import launch
from .._cuda.layout import Form, dense_strides
from .._request import Prepared, Request, prepare, request_in
from .._slopes.library import State

_TARGET = "fermibose"
# The addresses of some buffers, and their shapes.
Buffers = tuple[list[int], list[list[int]]]


def custom_call(request: Request, inputs: State, single: bool, strict: bool | None) -> State:
    """The inputs must all have the results' type."""
    prepared = prepare(request)
    shape = _arrays.broadcast_shape(inputs)
    results = [jax.ShapeDtypeStruct(shape, dtype) for dtype in _types(len(prepared.fields), single)]
    call = json.dumps([request.as_text(), single, strict])
    fields = jax.ffi.ffi_call(_TARGET, results)(*(inputs[name] for name in prepared.inputs), call=call)
    return dict(zip((*prepared.fields, "status"), fields, strict=True))


def _types(fields: int, single: bool) -> list[np.dtype[Any]]:
    return [np.dtype(np.float32 if single else np.float64)] * fields + [np.dtype(np.uint8)]


class _Call(NamedTuple):
    prepared: Prepared
    dtype: np.dtype[Any]
    strict: bool | None
    inputs: tuple[Form, ...]
    outputs: tuple[Form, ...]


@functools.lru_cache(maxsize=1024)
def _parsed(text: str) -> tuple[Request, bool, bool | None]:
    request, single, strict = json.loads(text)
    return request_in(request), single, strict


def _receive(text: str, inputs: Buffers, outputs: Buffers, stream: int | None) -> None:
    request, single, strict = _parsed(text)
    dtype, of_statuses = _types(1, single)
    input_forms = tuple(_form(tuple(shape), dtype) for shape in inputs[1])
    shape = tuple(outputs[1][0])
    output_forms = (_form(shape, dtype),) * (len(outputs[0]) - 1) + (_form(shape, of_statuses),)
    call = _Call(prepare(request), dtype, strict, input_forms, output_forms)
    if stream is None:
        _on_host(call, inputs[0], outputs[0])
    else:
        _on_card(call, inputs[0], outputs[0], stream)


def _on_card(call: _Call, inputs: list[int], outputs: list[int], stream: int) -> None:
    plan = launch.plan_of(call.prepared, call.inputs, call.outputs, call.dtype)
    launch.run(plan, None, stream, inputs, outputs, bool(call.strict))


def _on_host(call: _Call, inputs: list[int], outputs: list[int]) -> None:
    values = dict(zip(call.prepared.inputs, map(_array_at, inputs, call.inputs), strict=True))
    buffers = map(_with_huge_pages, map(_array_at, outputs, call.outputs))
    out = dict(zip((*call.prepared.fields, "status"), buffers, strict=True))
    _arrays.evaluate(call.prepared, values, call.dtype, call.strict, 0, out)


@functools.lru_cache(maxsize=1024)
def _form(shape: tuple[int, ...], dtype: np.dtype[Any]) -> Form:
    return Form(shape, dense_strides(shape, dtype.itemsize, fortran=False), dtype)


def _array_at(address: int, form: Form) -> Any:
    size = math.prod(form.shape) * form.dtype.itemsize
    memory: Any = (ctypes.c_char * size).from_address(address) if size else None
    return np.ndarray(form.shape, form.dtype, memory)


def _with_huge_pages(array: Any) -> Any:
    """NumPy asks Linux for them, and JAX does not. Without them, page faults add a quarter to the time."""
    advice = getattr(mmap, "MADV_HUGEPAGE", None)
    if advice is not None and array.nbytes >= 1 << 21:
        start = array.ctypes.data
        skipped = -start % mmap.PAGESIZE
        length = (array.nbytes - skipped) // mmap.PAGESIZE * mmap.PAGESIZE
        ctypes.CDLL(None).madvise(ctypes.c_void_p(start + skipped), ctypes.c_size_t(length), advice)
    return array


for _platform, _handler in zip(("cpu", "CUDA"), _native.xla_handlers(_receive), strict=True):
    jax.ffi.register_ffi_target(_TARGET, _handler, platform=_platform)
