"""Our calls as one operator of PyTorch. A compiler does not look into it. Its tensors are on one device."""

import functools
import json
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import torch
from torch import Tensor

from .. import _slopes
from .._request import Request, prepare, request_in
from .._slopes import Cells, Slopes, model_of
from . import tensors


class Call(NamedTuple):
    """What the operator computes.

    With no `field`, its tensors are the request's inputs, and its results the fields and then the statuses.

    With one, its tensors are the variables of the state, the statuses and the inputs. Its results are the field's slope
    by each of `by_inputs`, in float64; or, if there are `variables`, the derivative of the one slope by each of those.
    """

    request_text: str
    single: bool
    strict: bool = False
    field: str | None = None
    by_inputs: tuple[str, ...] = ()
    variables: tuple[str, ...] = ()

    @property
    def request(self) -> Request:
        return request_in(self.request_text)

    def dtypes(self) -> list[torch.dtype]:
        if self.field is not None:
            return [torch.float64] * len(self.variables or self.by_inputs)
        return [torch.float32 if self.single else torch.float64] * len(self.request.fields or ()) + [torch.uint8]


@functools.lru_cache(maxsize=1024)
def call_in(text: str) -> Call:
    *first, by_inputs, variables = json.loads(text)
    return Call(*first)._replace(by_inputs=tuple(by_inputs), variables=tuple(variables))


@torch.library.custom_op("fermibose::cells", mutates_args=())
def cells(text: str, arrays: Sequence[Tensor]) -> list[Tensor]:
    """`text` is a `Call` in JSON."""
    call = call_in(text)
    if call.field is None:
        values = dict(zip(call.request.inputs, arrays, strict=True))
        fields = tensors.evaluate(prepare(call.request), values, arrays[0].device, call.single, call.strict, {})[0]
        return [field.contiguous() for field in fields.values()]
    which = Slopes(call.request, call.field, call.by_inputs, call.single)
    if call.variables:
        (columns,) = _slopes.second(tensors.TORCH, which, call.variables, _cells(call, arrays))
    else:
        columns = _slopes.first(tensors.TORCH, which, _cells(call, arrays))
    # An operator's results may share no memory.
    return [column.expand(_shape_of(arrays)).clone(memory_format=torch.contiguous_format) for column in columns]


@cells.register_fake
def _(text: str, arrays: Sequence[Tensor]) -> list[Tensor]:
    return [arrays[0].new_empty(_shape_of(arrays), dtype=dtype) for dtype in call_in(text).dtypes()]


def _shape_of(arrays: Iterable[Tensor]) -> torch.Size:
    return torch.broadcast_shapes(*(array.shape for array in arrays))


def _cells(call: Call, arrays: Sequence[Tensor]) -> Cells:
    def widened(names: Iterable[str], own: Sequence[Tensor]) -> dict[str, Tensor]:
        # An input is rounded as it was for the fields.
        rounded = (array.detach().float() if call.single else array.detach() for array in own)
        return {name: array.double() for name, array in zip(names, rounded, strict=True)}

    variables = model_of(call.request).variables
    count = len(variables)
    return Cells(widened(variables, arrays[:count]), arrays[count], widened(call.request.inputs, arrays[count + 1 :]))
