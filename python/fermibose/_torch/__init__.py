"""PyTorch's tensors, on the CPU or on a CUDA card. This is imported when the first one is met.

`torch.compile` traces this file, so it has no call of the extension module but in functions with a constant result.
"""

from typing import Any

import numpy as np
import torch

from .. import _arrays, _labels, _out, _units
from .._cuda.arrays import check_options, evaluate, on_host_too
from .._libraries import constant_under_torch_compile, is_on_card
from .._request import Request, prepare
from .._result import Result
from .._slopes import model_of
from . import autograd, tensors

_NUMBERS = (float, int, np.float64)
_FLOATS = (torch.float32, torch.float64)


def run(request: Request, inputs: dict[str, Any], strict: bool, out: Any) -> Result:
    if torch.compiler.is_compiling():
        from .in_graph import with_fixed_numbers

        request = with_fixed_numbers(request)
    elif out is None and (result := _of_short_call(request, inputs, strict)):
        return result
    names, implied, fields, units, fit = _described(*request)
    values = {name: _plain(name, value, dict(units)) for name, value in (*implied, *inputs.items())}
    values = {name: values[name] for name in names}
    device = _device_of(values, request)
    targets = {} if out is None else _checked(_out.named(out, fields), device)
    held = {name: value for name, value in values.items() if isinstance(value, torch.Tensor)}
    coarse = {
        name: torch.finfo(own.dtype).eps for name, own in held.items() if own.is_floating_point() and own.itemsize < 8
    }
    request = request.coarsened(coarse)
    single = request.precision != "f64" and _is_single(values, held, targets)

    if _is_recorded([*held.values(), *targets.values()]):
        results = _through_operator(request, values, device, single, strict, targets)
        backend = "cuda" if tensors.is_on_card(device) else request.backend
    else:
        results, backend = tensors.evaluate(prepare(request), values, device, single, strict, targets)
    return Result(results, dict(units), backend, fit)


def _of_short_call(request: Request, inputs: dict[str, Any], strict: bool) -> Result | None:
    """A card takes only microseconds for a short call. So numbers and bare floats on one card skip the checks."""
    held = [value for value in inputs.values() if type(value) not in _NUMBERS]
    if not all(isinstance(value, torch.Tensor) and value.dtype in _FLOATS for value in held) or _is_recorded(held):
        return None
    device = held[0].device
    if not tensors.is_on_card(device) or any(tensor.device != device for tensor in held):
        return None
    check_options(request)
    prepared = prepare(request)
    _arrays.refuse_huge_integers(inputs)
    values = prepared.implied | {name: float(own) if type(own) in _NUMBERS else own for name, own in inputs.items()}
    return Result(evaluate(tensors.Holder(device), prepared, values, strict, {}), prepared.units, "cuda", prepared.fit)


@constant_under_torch_compile
def _described(*request: Any) -> tuple[Any, ...]:
    """The inputs, those that are implied, the fields, the units and the set."""
    prepared = prepare(Request(*request))
    return (
        prepared.inputs,
        tuple(prepared.implied.items()),
        prepared.fields,
        tuple(prepared.units.items()),
        prepared.fit,
    )


@constant_under_torch_compile
def _for_operator(*options: Any) -> tuple[str, tuple[str, ...], tuple[str, ...]]:
    """The request as text, the fields that the operator gives, and those that were asked for. The derivatives are taken
    at the state that a search has found, so that is computed too."""
    prepared = prepare(Request(*options))
    request = prepared.request._replace(inputs=prepared.inputs, fields=prepared.fields)
    computed = tuple(dict.fromkeys((*prepared.fields, *model_of(request).found)))
    return request._replace(fields=computed).as_text(), computed, prepared.fields


def _plain(name: str, value: Any, units: dict[str, str]) -> Any:
    """A float, or a dense tensor of real numbers."""
    if type(value) in _NUMBERS:
        _arrays.refuse_huge_integers({name: value})
        return float(value)
    if not isinstance(value, torch.Tensor):
        if _labels.is_labelled(value) or is_on_card(value):
            raise TypeError(f"{name} cannot go with a tensor, since it has labels or is another library's on a card")
        value = _arrays.as_array(name, _units.strip(name, value, units.get(name, ""))[0])
        if not isinstance(value, np.ndarray) or isinstance(value, np.ma.MaskedArray):
            raise TypeError(f"{name} cannot go with a tensor, since it is masked or lazy")
        return (
            float(value) if value.ndim == 0 and value.dtype.itemsize == 8 else torch.tensor(value.copy(), device="cpu")
        )
    if value.is_complex() or value.dtype == torch.bool or value.layout != torch.strided:
        raise TypeError(f"{name} must be a dense tensor of real numbers, not {value.dtype} with {value.layout}")
    return value


def _device_of(values: dict[str, Any], request: Request) -> torch.device:
    """As in PyTorch's own functions, a scalar on the CPU goes with any device."""
    held = {name: value for name, value in values.items() if isinstance(value, torch.Tensor)}
    placed = [name for name, value in held.items() if value.ndim or value.device.type != "cpu"] or list(held)
    first = ([name for name in placed if held[name].device.type != "cpu"] or placed)[0]
    device: torch.device = held[first].device
    for name in placed:
        if held[name].device.type == "cpu" and device.type != "cpu":
            raise on_host_too(name, first)
        if held[name].device != device:
            raise ValueError(f"{name} is on {held[name].device}, and {first} on {device}: copy one of them")
    if device.type not in ("cpu", "cuda") or (device.type == "cuda" and not tensors.is_on_card(device)):
        raise TypeError(f"{first} is on {device}, which is no CPU and no card of NVIDIA's: copy it with .cpu()")
    if tensors.is_on_card(device):
        check_options(request)
    return device


def _checked(out: dict[str, Any], device: torch.device) -> dict[str, Any]:
    for name, tensor in out.items():
        if not isinstance(tensor, torch.Tensor) or tensor.device != device:
            raise TypeError(f"out[{name!r}] must be a tensor on {device}, as the inputs are")
        if tensor.dtype not in ((torch.uint8,) if name == "status" else (torch.float32, torch.float64)):
            raise TypeError(f"out[{name!r}] is {tensor.dtype}, which is not the type of a result")
    return out


def _is_single(values: dict[str, Any], held: dict[str, Any], out: dict[str, Any]) -> bool:
    """Whether the results are float32, by the rule for NumPy's arrays."""
    typed = [tensor for name, tensor in held.items() if name != "temperature_guess"]
    deciding = [tensor for tensor in typed if tensor.ndim] or typed
    constants = [value for name, value in values.items() if name not in held and name != "temperature_guess"]
    are_single = len(deciding) > 0 and all(tensor.is_floating_point() and tensor.itemsize <= 4 for tensor in deciding)
    is_too_large = any(_arrays.is_beyond_float32(value) for value in constants)
    return are_single and not is_too_large and all(tensor.dtype != torch.float64 for tensor in out.values())


def _is_recorded(held: list[torch.Tensor]) -> bool:
    """Whether autograd, a compiler or a transformation must see the call. If not, it saves the dispatcher's time."""
    if torch.compiler.is_compiling() or torch.jit.is_tracing():
        return True
    is_differentiated = torch.is_grad_enabled() and any(tensor.requires_grad for tensor in held)
    return is_differentiated or not all(map(tensors.is_bare, held))


def _through_operator(
    request: Request, values: dict[str, Any], device: torch.device, single: bool, strict: bool, out: dict[str, Any]
) -> dict[str, Any]:
    text, computed, asked = _for_operator(*request)
    inputs = [
        value.to(device)
        if isinstance(value, torch.Tensor)
        else torch.ones((), dtype=torch.float64, device=device) * value
        for value in values.values()
    ]
    if torch.compiler.is_compiling():
        from .in_graph import fields
    else:
        fields = autograd.fields
    results = dict(zip((*computed, "status"), fields(text, single, strict, *inputs), strict=True))
    for name, tensor in out.items():
        if tensor.shape != results[name].shape or tensor.dtype != results[name].dtype:
            raise ValueError(f"out[{name!r}] must have the result's shape and type")
    return {name: out[name].copy_(results[name]) if name in out else results[name] for name in (*asked, "status")}
