"""A call on the arrays of a library such as CuPy: the shape and the type of the results, their memory, and `out=`."""

import functools
import math
from collections.abc import Mapping
from typing import Any, NamedTuple, Protocol

import numpy as np

from .. import _arrays, _out
from .._request import Prepared, Request, prepare
from . import launch
from .layout import Form, Shape, dense_strides

_STATUS = np.dtype(np.uint8)


class Holder(Protocol):
    """A library, as the holder of arrays on one card."""

    number: int
    out_of_memory: type[BaseException]

    def address(self, array: Any) -> int: ...
    def form(self, array: Any) -> Form: ...
    def empty(self, form: Form) -> Any: ...
    def stream(self) -> int:
        """The one that the caller's work goes on."""


class _Outline(NamedTuple):
    prepared: Prepared
    # The forms of new arrays for the fields, and then for the statuses.
    results: dict[str, Form]
    dtype: np.dtype[Any]


def check_options(request: Request) -> None:
    if request.backend not in ("auto", "gpu") or request.device is not None:
        option = f"backend={request.backend!r}" if request.device is None else "device="
        raise ValueError(f"arrays on a card are computed there: leave out {option}, or copy them to the host first")


def on_host_too(name: str, on_card: str) -> TypeError:
    return TypeError(
        f"{name} is an array on the host, and {on_card} is on a card: copy one of them to the other's place"
    )


def evaluate(
    holder: Holder,
    prepared: Prepared,
    values: Mapping[str, Any],
    strict: bool,
    out: Mapping[str, Any],
    least: Any = None,
) -> dict[str, Any]:
    """The fields with "status". Each value is a float, or an array of float32 or float64 on the holder's card.

    The results have the type `least` if that is given, or else that of the arrays.
    """
    inputs = [values[name] for name in prepared.inputs]
    forms = tuple(None if type(value) is float else holder.form(value) for value in inputs)
    targets = {name: holder.form(array) for name, array in out.items()}
    is_too_large = any(
        form is None and name != "temperature_guess" and _arrays.is_beyond_float32(value)
        for name, form, value in zip(prepared.inputs, forms, inputs, strict=True)
    )
    if is_too_large or any(form.dtype == np.float64 for form in targets.values()):
        least = np.dtype(np.float64)
    prepared, results, dtype = _outline(prepared, forms, least)

    addresses = [value if form is None else holder.address(value) for value, form in zip(inputs, forms, strict=True)]
    direct = {}
    if out:
        _out.check_fit(targets, results["status"].shape, dtype)
        # A strict call that fails leaves `out` as it was.
        direct = {} if strict else _unshared(holder, out, targets, list(zip(addresses, forms, strict=True)))
    try:
        fields = {name: direct[name] if name in direct else holder.empty(form) for name, form in results.items()}
    except holder.out_of_memory as error:
        size = sum(math.prod(form.shape) * form.dtype.itemsize for name, form in results.items() if name not in direct)
        cure = "name fewer fields=, pass out=, or take fewer cells at a time"
        raise MemoryError(f"the card has no room for the {size:,} bytes of the results: {cure}") from error
    outputs = tuple(targets[name] if name in direct else form for name, form in results.items())
    plan = launch.plan_of(prepared, forms, outputs, dtype)
    launch.run(plan, holder.number, holder.stream(), addresses, list(map(holder.address, fields.values())), strict)
    for name, array in out.items():
        if name not in direct:
            array[...] = fields[name]
    return fields | dict(out)


@functools.lru_cache(maxsize=1024)
def _outline(prepared: Prepared, forms: tuple[Form | None, ...], least: np.dtype[Any] | None) -> _Outline:
    """As NumPy's arrays would have it."""
    arrays = {name: form for name, form in zip(prepared.inputs, forms, strict=True) if form is not None}
    shape: Shape = _arrays.broadcast_shape(arrays)
    dtype = _arrays.result_dtype(arrays, prepared.request.precision) if least is None else least
    whole = [form for form in arrays.values() if form.shape == shape]
    fortran = bool(whole) and all(form.runs_down_first_axis() for form in whole)
    types = dict.fromkeys(prepared.fields, dtype) | {"status": _STATUS}
    results = {name: Form(shape, dense_strides(shape, kind.itemsize, fortran), kind) for name, kind in types.items()}
    return _Outline(prepare(_arrays.with_input_epsilon(prepared.request, arrays)), results, dtype)


def _unshared(holder: Holder, out: Mapping[str, Any], forms: Mapping[str, Form], inputs: list[Any]) -> dict[str, Any]:
    """Those of `out` that the kernel can write straight into. A thread reads its cell before it writes, so one may be
    an input itself."""

    def overlap(one: tuple[int, Form], other: tuple[int, Form]) -> bool:
        (start, end), (other_start, other_end) = (
            [address + edge for edge in form.span()] for address, form in (one, other)
        )
        return start < other_end and other_start < end

    own = {name: (holder.address(array), forms[name]) for name, array in out.items()}
    arrays = [each for each in inputs if each[1] is not None]

    def is_alone(name: str) -> bool:
        others = [each for each in arrays if each != own[name]] + [each for key, each in own.items() if key != name]
        return not any(overlap(own[name], other) for other in others)

    return {name: array for name, array in out.items() if is_alone(name)}
