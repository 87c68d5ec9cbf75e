"""From a request and its inputs to a result."""

from typing import Any

import numpy as np

from . import _arrays, _cupy, _dask, _labels, _native, _out, _units
from ._libraries import has_any, is_cupy, is_dask, is_dataarray, is_on_card
from ._request import Prepared, Request, prepare
from ._result import Result, report

_PLAIN = {float, int, np.float64}
_CODES = [np.uint8(code) for code in range(len(_native.STATUS_TEXTS))]


def run(request: Request, inputs: dict[str, Any], strict: bool, out: Any, lazy: bool) -> Result:
    if has_any(inputs.values(), "torch", "Tensor"):
        from . import _torch

        return _torch.run(request, inputs, strict, out)
    prepared = prepare(request)
    if request.inputs != prepared.inputs:
        inputs = {name: inputs[name] if name in inputs else prepared.implied[name] for name in prepared.inputs}
    if out is None and _PLAIN.issuperset(map(type, inputs.values())):
        try:
            numbers, code, backend = prepared.engine.cell(list(inputs.values()))
        except OverflowError:
            _arrays.refuse_huge_integers(inputs)
            raise
        if code:
            report(prepared.engine, code, inputs, False, strict, 2)
        fields: dict[str, Any] = dict(zip(prepared.fields, map(np.float64, numbers), strict=True))
        fields["status"] = _CODES[code]
        return Result(fields, prepared.units, backend, prepared.fit)

    _arrays.refuse_huge_integers(inputs)
    # A card takes only microseconds for a short call, so bare arrays skip the search for units and labels.
    if has_any(inputs.values(), "cupy", "ndarray") and all(type(v) in _PLAIN or is_cupy(v) for v in inputs.values()):
        values = {name: float(value) if type(value) in _PLAIN else value for name, value in inputs.items()}
        return Result(_cupy.evaluate(prepared, values, strict, out), prepared.units, "cuda", prepared.fit)
    stripped = {name: _units.strip(name, value, prepared.units.get(name, "")) for name, value in inputs.items()}
    plain = {name: _as_array(name, inputs[name], pair[0], lazy) for name, pair in stripped.items()}
    arrays, labels = _labels.align(inputs, plain)
    fields, backend = _evaluate(request, prepared, arrays, strict, out)
    # A constant's quantity may be of a library that cannot hold an array on a card.
    kept = (pair[1] for pair in stripped.values() if backend != "cuda" or is_on_card(pair[0]))
    attach = next(filter(None, kept), None)
    if attach:
        fields |= {name: attach(fields[name], prepared.units[name]) for name in prepared.fields}
    return Result(fields, prepared.units, backend, prepared.fit, labels)


def _as_array(name: str, typed: Any, plain: Any, lazy: bool) -> Any:
    if is_on_card(plain):
        return plain
    is_computed_now = is_dataarray(typed) and is_dask(plain) and not lazy
    return _arrays.as_array(name, plain.compute() if is_computed_now else plain)


def _evaluate(
    request: Request, prepared: Prepared, arrays: dict[str, Any], strict: bool, out: Any
) -> tuple[dict[str, Any], str]:
    if any(map(is_on_card, arrays.values())):
        return _cupy.evaluate(prepared, arrays, strict, out), "cuda"
    dtype = _arrays.result_dtype(arrays, request.precision)
    if (coarse := _arrays.with_input_epsilon(request, arrays)) is not request:
        request, prepared = coarse, prepare(coarse)
    if any(hasattr(array, "dask") for array in arrays.values()):
        if out is not None:
            raise TypeError("out cannot be filled lazily, and an input is a Dask array")
        return _dask.evaluate(request, arrays, dtype, strict), request.backend
    targets = {} if out is None else _out.checked(out, prepared.fields, prepared.units)
    if any(array.dtype == np.float64 for array in targets.values()):
        dtype = np.dtype(np.float64)
    return _arrays.evaluate(prepared, arrays, dtype, strict, 3, targets)
