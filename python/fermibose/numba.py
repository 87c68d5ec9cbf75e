"""Calls for one cell from Numba's compiled code.

>>> import numba, fermibose.numba
>>> eos = fermibose.numba.function("eos", "density,temperature", "pressure,sound_speed", abar=12, zbar=6)
>>> @numba.njit
... def pressure_at(density):
...     pressure, sound_speed, status = eos(density, 1e9)
...     return pressure
>>> print(f"{pressure_at(1e9):.3e}")
4.946e+26
"""

import ctypes
import functools
import os
from collections.abc import Callable, Iterable
from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils, errors
from numba.extending import intrinsic

from . import _native
from ._keywords import input_named, names_of, number, precision_name

__all__ = ["function"]

# The extension module has the functions of the C library.
_LIBRARY = ctypes.CDLL(_native.__file__)
_LIBRARY.fermibose_new.restype = ctypes.c_void_p
_LIBRARY.fermibose_error.restype = ctypes.c_char_p
_DOUBLE_BYTES = ctypes.sizeof(ctypes.c_double)


class _Evaluator:
    """An evaluator of the C library. Compiled code holds its address, so it is never freed. Another process makes its
    own."""

    def __init__(self, *texts: str) -> None:
        self.texts = texts
        self.address = _LIBRARY.fermibose_new(*(text.encode() for text in texts))
        if not self.address:
            raise ValueError(_LIBRARY.fermibose_error().decode())
        self.call = ctypes.cast(_LIBRARY.fermibose_evaluate, ctypes.c_void_p).value

    def __reduce__(self) -> tuple[Any, ...]:
        return _Evaluator, self.texts


def _in_plain_python(evaluator: _Evaluator, inputs: tuple[str, ...], outputs: int) -> Callable[..., tuple[Any, ...]]:
    """The same call with nothing compiled, for NUMBA_DISABLE_JIT=1."""

    def addresses(doubles: Any) -> Any:
        start = ctypes.addressof(doubles)
        return (ctypes.c_void_p * len(doubles))(*range(start, start + ctypes.sizeof(doubles), _DOUBLE_BYTES))

    def cell(*values: float) -> tuple[Any, ...]:
        if len(values) != len(inputs):
            raise TypeError(f"this function takes one real number for each of: {', '.join(inputs)}")
        given = (ctypes.c_double * len(inputs))(*values)
        results = (ctypes.c_double * outputs)()
        status = ctypes.c_uint8()
        handle = ctypes.c_void_p(evaluator.address)
        if _LIBRARY.fermibose_evaluate(
            handle, ctypes.c_size_t(1), addresses(given), addresses(results), ctypes.byref(status)
        ):
            raise RuntimeError("fermibose could not run its backend")
        return (*results, status.value)

    return cell


def _emit_call(evaluator: _Evaluator, context: Any, builder: Any, values: list[Any], outputs: int) -> list[Any]:
    """The code of one call. It gives the C function's return value, the fields and the status."""
    pointer, double = cgutils.voidptr_t, ir.DoubleType()
    inputs = [cgutils.alloca_once_value(builder, value) for value in values]
    results = [cgutils.alloca_once(builder, double) for _ in range(outputs)]
    status = cgutils.alloca_once(builder, ir.IntType(8))
    lists = [cgutils.alloca_once_value(builder, cgutils.pack_array(builder, places)) for places in (inputs, results)]
    # Numba does not cache a function that has addresses of this kind.
    handle, call = (context.add_dynamic_addr(builder, at, "fermibose") for at in (evaluator.address, evaluator.call))
    kind = ir.FunctionType(ir.IntType(32), [pointer, cgutils.intp_t, pointer, pointer, pointer])
    arrays = [builder.bitcast(place, pointer) for place in (*lists, status)]
    failure = builder.call(builder.bitcast(call, kind.as_pointer()), [handle, cgutils.intp_t(1), *arrays])
    return [failure, *(builder.load(place) for place in (*results, status))]


@functools.cache
def _compiled(problem: str, inputs: tuple[str, ...], fields: tuple[str, ...], options: str, version: object) -> Any:
    evaluator = _Evaluator(problem, ",".join(inputs), ",".join(fields), options)
    if numba.config.DISABLE_JIT:
        return _in_plain_python(evaluator, inputs, len(fields))
    result = types.Tuple([types.int32, *[types.float64] * len(fields), types.uint8])

    def typed(typing_context: Any, values: Any) -> Any:
        if len(values) != len(inputs) or not all(isinstance(value, types.Float | types.Integer) for value in values):
            raise errors.TypingError(f"this function takes one real number for each of: {', '.join(inputs)}")

        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            passed = zip(cgutils.unpack_tuple(builder, arguments[0]), values, strict=True)
            doubles = [context.cast(builder, value, kind, types.float64) for value, kind in passed]
            return context.make_tuple(builder, result, _emit_call(evaluator, context, builder, doubles, len(fields)))

        return result(values), emit

    evaluate = intrinsic(typed)

    def cell(*values: float) -> Any:
        results = evaluate(values)
        if results[0]:
            raise RuntimeError("fermibose could not run its backend")
        return results[1:]

    return numba.njit(cell, nogil=True)


def _single_names(argument: str, names: Any) -> tuple[str, ...]:
    """The compiled code has room for one number for each name. So no name may stand for several."""
    single = tuple(names_of(argument, names))
    for name in single:
        if not isinstance(name, str):
            raise TypeError(f"{argument} must be names, not {name!r}")
        if not name.strip() or name.strip().lower() == "all" or any(mark in name.strip() for mark in ",; \t\n\0"):
            raise ValueError(f"each of {argument} must be one name, and {name!r} is not")
    if not single:
        raise ValueError(f"{argument} must have at least one name")
    return tuple(name.strip() for name in single)


def _option(problem: str, name: str, value: Any) -> str:
    if name == "precision":
        value = precision_name(value)
    elif name in ("floor", "ceiling", "mass"):
        value = number(name, value, "MeV" if name == "mass" else "K")
    elif hasattr(value, "unit") or hasattr(value, "units"):
        raise TypeError(f"{name} must be a plain number")
    text = str(value).lower() if str(value) in ("True", "False") else str(value)
    return f'{input_named(problem, name) or name}="{text}"'


def function(
    problem: str, inputs: str | Iterable[str], fields: str | Iterable[str], **options: Any
) -> Callable[..., tuple[Any, ...]]:
    """A function that `njit` code can call, from one number for each of `inputs` to the `fields` and the status.

    Args:
        problem: "eos", "gas" or "eval".
        inputs, fields: names, in the order of the arguments and of the results.
        options: the keywords of `fermibose.eos`, `gas` or `eval`. An input that is given here is a constant.

    A bad cell has NaN fields, and gives no warning: check the status. The function may run in a `prange`.
    """
    names = tuple(input_named(problem, name) or name for name in _single_names("inputs", inputs))
    text = " ".join(_option(problem, name, value) for name, value in options.items() if value is not None)
    fit = options.get("fit")
    version = os.stat(fit).st_mtime_ns if fit is not None and os.path.isfile(fit) else None
    compiled: Callable[..., tuple[Any, ...]] = _compiled(problem, names, _single_names("fields", fields), text, version)
    return compiled
