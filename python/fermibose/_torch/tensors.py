"""Runs our kernels on the memory of tensors, with no record for autograd. The derivatives do so too."""

import functools
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import torch

from .. import _arrays
from .._cuda import arrays
from .._cuda.layout import Form
from .._request import Prepared, Request, prepare
from .._slopes.library import Column, Library, State

_IN_NUMPY: dict[Any, np.dtype[Any]] = {
    torch.float32: np.dtype(np.float32),
    torch.float64: np.dtype(np.float64),
    torch.uint8: np.dtype(np.uint8),
}
_IN_TORCH = {dtype: own for own, dtype in _IN_NUMPY.items()}


def is_on_card(device: torch.device) -> bool:
    """PyTorch calls AMD's cards "cuda" too."""
    return bool(device.type == "cuda" and not torch.version.hip)


def is_bare(tensor: torch.Tensor) -> bool:
    """Whether it is just its memory: no subclass, no wrapper of `torch.func`, and with no tangent."""
    is_wrapped = torch.func.debug_unwrap(tensor, recurse=False) is not tensor
    has_tangent = torch.autograd.forward_ad.unpack_dual(tensor).tangent is not None
    is_dense = tensor.layout == torch.strided and not tensor.is_neg()
    return type(tensor) in (torch.Tensor, torch.nn.Parameter) and is_dense and not is_wrapped and not has_tangent


@functools.lru_cache(maxsize=1024)
def _in_torch(form: Form) -> tuple[list[int], torch.dtype]:
    return [stride // form.dtype.itemsize for stride in form.strides], _IN_TORCH[form.dtype]


class Holder:
    out_of_memory = torch.cuda.OutOfMemoryError

    def __init__(self, device: torch.device) -> None:
        self._device = device
        self.number = device.index

    def address(self, array: Any) -> int:
        address: int = array.data_ptr()
        return address

    def form(self, array: Any) -> Form:
        size = array.itemsize
        return Form(tuple(array.shape), tuple([stride * size for stride in array.stride()]), _IN_NUMPY[array.dtype])

    def empty(self, form: Form) -> Any:
        strides, dtype = _in_torch(form)
        return torch.empty_strided(form.shape, strides, dtype=dtype, device=self._device)

    def stream(self) -> int:
        stream: int = torch.cuda.current_stream(self._device).cuda_stream
        return stream


def evaluate(
    prepared: Prepared,
    values: Mapping[str, Any],
    device: torch.device,
    single: bool,
    strict: bool | None,
    out: Mapping[str, Any],
) -> tuple[dict[str, Any], str]:
    """The fields with "status", and the backend. If `strict` is None, nothing is said of bad cells."""
    dtype = np.dtype(np.float32 if single else np.float64)
    plain: dict[str, Any] = {
        name: value if type(value) is float else _floating(value, device) for name, value in values.items()
    }
    if is_on_card(device):
        fields, backend = arrays.evaluate(Holder(device), prepared, plain, bool(strict), out, dtype), "cuda"
    else:
        on_host = {name: value if type(value) is float else value.detach().numpy() for name, value in plain.items()}
        targets = {name: tensor.detach().numpy() for name, tensor in out.items()}
        fields, backend = _arrays.evaluate(prepared, on_host, dtype, strict, 4, targets)
        fields = {name: out[name] if name in out else torch.from_numpy(np.asarray(own)) for name, own in fields.items()}
    for tensor in out.values():
        # So that autograd knows of the change.
        torch.autograd.graph.increment_version(tensor)
    return fields, backend


def _floating(tensor: torch.Tensor, device: torch.device) -> Any:
    """A tensor of float32 or float64 on this device, or a float in place of a scalar on another."""
    if tensor.device != device:
        return float(tensor)
    if tensor.dtype in (torch.float32, torch.float64):
        return tensor.resolve_neg()
    return tensor.to(torch.float32 if tensor.is_floating_point() else torch.float64)


class _Torch(Library):
    xp = torch

    def run(self, request: Request, inputs: State, single: bool, strict: bool | None) -> State:
        return evaluate(prepare(request), inputs, inputs[request.inputs[0]].device, single, strict, {})[0]

    def in_cells(self, cells: Column, compute: Callable[[State], Column], state: State, otherwise: Column) -> Column:
        # To pick the cells waits for the card, which is not allowed while it records a graph.
        if not (cells.is_cuda and torch.cuda.is_current_stream_capturing()):
            return super().in_cells(cells, compute, state, otherwise)
        cells, *columns = torch.broadcast_tensors(cells, *state.values())
        every = compute({name: column.reshape(-1) for name, column in zip(state, columns, strict=True)})
        return torch.where(cells, every.reshape(cells.shape), otherwise)


TORCH = _Torch()
