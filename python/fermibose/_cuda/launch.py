"""Launches the kernel of a call on arrays that are known by their addresses and their forms."""

import ctypes
import functools
import math
import struct
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._request import Prepared
from .._result import Status, report
from . import driver
from .layout import Form, merged_axes

# CUDA's limit for the arguments of a kernel, from version 12.1 on.
_MOST_ARGUMENT_BYTES = 32764

# The text of the header, by its coefficient set.
_HEADERS: dict[object, str] = {}


class Plan(NamedTuple):
    """All of a launch but the addresses and the constants."""

    prepared: Prepared
    # An input with no form is a constant. The last output has the statuses.
    inputs: tuple[Form | None, ...]
    outputs: tuple[Form, ...]
    single: bool
    source: tuple[str, str]
    cells: int
    # The address of the kernel's argument, and then that: `Arguments` of crates/kernels/header/arrays.cuh.
    words: list[float]
    packer: struct.Struct
    # The index of the word for each array's address, or for its constant.
    places: list[int]


@functools.lru_cache(maxsize=1024)
def plan_of(
    prepared: Prepared, inputs: tuple[Form | None, ...], outputs: tuple[Form, ...], dtype: np.dtype[Any]
) -> Plan:
    """The inputs are in the order of `prepared.inputs`, and the outputs have the whole shape."""
    shape, forms, single = outputs[-1].shape, (*inputs, *outputs), dtype == np.float32
    strides = [(0,) * len(shape) if form is None else form.strides_in(shape) for form in forms]
    extents, strides_of_arrays = merged_axes(shape, strides, outputs[0].strides)
    are_single = [single if form is None else form.dtype == np.float32 for form in inputs]
    kernel, settings = prepared.engine.cuda_kernel(are_single, single, len(extents))

    words, places = [0, math.prod(shape), *extents, *settings], []
    for form, own in zip(forms, strides_of_arrays, strict=True):
        places.append(len(words) + (form is None))
        words += [0, 0.0, *own]
    packer = struct.Struct(f"=Qq{len(extents)}q3d" + f"Qd{len(extents)}q" * len(forms))
    if packer.size - 8 > _MOST_ARGUMENT_BYTES:
        most = _MOST_ARGUMENT_BYTES // (16 + 8 * len(extents)) - 3
        raise ValueError(
            f"a kernel takes at most {most} such arrays, and this has {len(forms)}: pass sumy and ye instead"
        )
    return Plan(prepared, inputs, outputs, single, (_header(prepared), kernel), math.prod(shape), words, packer, places)


def _header(prepared: Prepared) -> str:
    key = prepared.fit, prepared.version, prepared.engine.statistics
    if key not in _HEADERS:
        _HEADERS[key] = prepared.engine.header()
    return _HEADERS[key]


def run(
    plan: Plan, number: int | None, stream: int, inputs: Sequence[float], outputs: Sequence[int], strict: bool
) -> None:
    """Puts the kernel on the stream, of the card with this `number` if that is given. Each input is an address, or a
    constant. It waits for the card only if `strict`."""
    if plan.cells == 0:
        return
    card = driver.card_of_stream(stream) if number is None else driver.card_numbered(number)
    arguments = ctypes.create_string_buffer(plan.packer.size)
    words = plan.words.copy()
    words[0] = ctypes.addressof(arguments) + 8
    for place, value in zip(plan.places, (*inputs, *outputs), strict=True):
        words[place] = value
    plan.packer.pack_into(arguments, 0, *words)
    card.launch(plan.source, plan.cells, stream, ctypes.addressof(arguments))
    if strict:
        _raise_on_bad_cells(plan, card, stream, inputs, outputs[-1])


def _raise_on_bad_cells(plan: Plan, card: driver.Card, stream: int, inputs: Sequence[Any], statuses: int) -> None:
    def on_host(address: Any, form: Form | None) -> Any:
        if form is None:
            return address
        first, end = form.span()
        return np.ndarray(
            form.shape, form.dtype, card.download(address + first, end - first, stream), -first, form.strides
        )

    status = on_host(statuses, plan.outputs[-1])
    if status.any() and not np.isin(status, [Status.GOOD, Status.FLOORED, Status.CAPPED]).all():
        values = dict(zip(plan.prepared.inputs, map(on_host, inputs, plan.inputs), strict=True))
        report(plan.prepared.engine, status, values, plan.single, True, 6)
