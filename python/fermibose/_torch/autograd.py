"""The operator with its derivatives, which are more calls of itself: backwards, forwards, and under `torch.func`.

An operator's own `register_autograd` knows only the first of those, and in forward mode it would give zeros.
"""

import json
from typing import Any

import torch
from torch import Tensor
from torch.autograd import forward_ad

from .._slopes import model_of
from .operator import Call, call_in, cells


def fields(request: str, single: bool, strict: bool, *inputs: Tensor) -> tuple[Tensor, ...]:
    """The fields of a request in JSON, and then the statuses."""
    return _apply(Call(request, single, strict), *inputs)


def _apply(call: Call, *arrays: Tensor) -> tuple[Tensor, ...]:
    results: tuple[Tensor, ...] = _Cells.apply(json.dumps(call), *arrays)
    return results


def _kept_results(call: Call, results: tuple[Tensor, ...]) -> list[Tensor]:
    """What the derivatives of fields need of those: the state that a search has found, and the statuses."""
    if call.field is not None:
        return []
    found = [results[(call.request.fields or ()).index(name)] for name in model_of(call.request).found]
    return [*found, results[-1]]


def _derivatives(call: Call, kept: list[Tensor], result: int, arrays: list[int]) -> dict[int, Tensor]:
    """Those of one result by some of the operator's arrays, all by their indices. Any that is left out is 0."""
    request, model = call.request, model_of(call.request)
    if call.variables:
        raise NotImplementedError(
            f"fermibose has first and second derivatives, and no third derivative of {call.field}"
        )
    if call.field is not None:
        moved = {index: model.variables[index] for index in arrays if index < len(model.variables)}
        further = call._replace(by_inputs=(call.by_inputs[result],), variables=tuple(moved.values()))
        return dict(zip(moved, _apply(further, *kept), strict=True)) if moved else {}

    field = (request.fields or ())[result]
    moved = {index: request.inputs[index] for index in arrays if request.inputs[index] != "temperature_guess"}
    if model.equals_input(field) or not moved:
        return {index: torch.ones_like(kept[-1], dtype=torch.float64) for index in moved if moved[index] == field}
    inputs, status = kept[: len(request.inputs)], kept[-1]
    known = dict(zip((*request.inputs, *model.found), kept[:-1], strict=True))
    state, constants = [known[name] for name in model.variables], [array.detach() for array in inputs]
    slopes = _apply(call._replace(field=field, by_inputs=tuple(moved.values())), *state, status, *constants)
    return dict(zip(moved, slopes, strict=True))


def _times(change: Tensor, slope: Tensor) -> Tensor:
    """A bad cell has NaN slopes. If the user masks it, its cotangent is 0, and it must add nothing to a sum over the
    cells."""
    return change * torch.where((change == 0) & ~slope.isfinite(), 0.0, slope)


class _Cells(torch.autograd.Function):
    @staticmethod
    def forward(text: str, *arrays: Tensor) -> tuple[Tensor, ...]:
        return tuple(cells(text, arrays))

    @staticmethod
    def setup_context(ctx: Any, inputs: tuple[Any, ...], output: tuple[Tensor, ...]) -> None:
        ctx.call, ctx.shape = call_in(inputs[0]), output[0].shape
        kept = [*inputs[1:], *_kept_results(ctx.call, output)]
        ctx.save_for_backward(*kept)
        ctx.save_for_forward(*kept)
        # A field that nothing has read gets no cotangent, and costs nothing.
        ctx.set_materialize_grads(False)

    @staticmethod
    def backward(ctx: Any, *cotangents: Tensor | None) -> tuple[Tensor | None, ...]:
        kept, is_wanted = list(ctx.saved_tensors), ctx.needs_input_grad[1:]
        wanted = [index for index, wants in enumerate(is_wanted) if wants]
        sums: dict[int, Tensor] = {}
        for result, (cotangent, dtype) in enumerate(zip(cotangents, ctx.call.dtypes(), strict=True)):
            if cotangent is not None and dtype.is_floating_point:
                for index, slope in _derivatives(ctx.call, kept, result, wanted).items():
                    sums[index] = _times(cotangent, slope) + sums.get(index, 0.0)
        gradients = {index: total.sum_to_size(kept[index].shape).to(kept[index].dtype) for index, total in sums.items()}
        return None, *(gradients.get(index) for index in range(len(is_wanted)))

    @staticmethod
    def jvp(ctx: Any, _: None, *tangents: Tensor | None) -> tuple[Tensor | None, ...]:
        changes = {index: tangent for index, tangent in enumerate(tangents) if tangent is not None}

        def tangent_of(result: int, dtype: torch.dtype) -> Tensor:
            slopes = _derivatives(ctx.call, kept, result, list(changes))
            zero = torch.zeros(ctx.shape, dtype=torch.float64, device=kept[0].device)
            return sum((_times(changes[index], slope) for index, slope in slopes.items()), zero).to(dtype)

        # PyTorch switches forward mode off in here. A second `jvp` around this one would then get zeros.
        with forward_ad._set_fwd_grad_enabled(True):
            kept = [forward_ad.unpack_dual(array).primal for array in ctx.saved_tensors]
            results = enumerate(ctx.call.dtypes())
            return tuple(tangent_of(result, dtype) if dtype.is_floating_point else None for result, dtype in results)

    @staticmethod
    def vmap(info: Any, axes: tuple[int | None, ...], text: str, *arrays: Tensor) -> tuple[Any, Any]:
        own = list(zip(arrays, axes[1:], strict=True))
        rank = max(array.ndim - (axis is not None) for array, axis in own)

        def in_front(array: Tensor, axis: int) -> Tensor:
            """The new axis goes before all the others."""
            return array.movedim(axis, 0)[(slice(None), *[None] * (rank + 1 - array.ndim))]

        results = _apply(call_in(text), *(array if axis is None else in_front(array, axis) for array, axis in own))
        return results, (0,) * len(results)
