"""What only a trace of `torch.compile` needs. To import this imports the compiler, which takes seconds."""

from typing import Any

import torch
from torch.fx.experimental.symbolic_shapes import guard_scalar

from .._request import Request
from . import autograd

# It cannot trace a function that has a rule for forward mode, so it is told to take ours whole.
fields = torch.compiler.allow_in_graph(autograd.fields)


def with_fixed_numbers(request: Request) -> Request:
    """The compiler makes a symbol of a number that changes between calls, and an option must be known."""
    options: list[Any] = [guard_scalar(option) if isinstance(option, (float, int)) else option for option in request]
    return Request(*options)
